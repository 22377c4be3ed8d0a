"""Schema objects are put into a cataloguer's words."""

from datetime import datetime
from decimal import Decimal
from enum import Enum
from typing import Any

from marc2zh.extent.algebra.display import Display
from marc2zh.extent.runs import Part
from marc2zh.formats.zig.reading_back import levels_of, run_of
from marc2zh.schema import models
from marc2zh.tables.compiled import Tables


class Wording:
    def __init__(self, tables: Tables) -> None:
        self.label, self._vocabulary = tables.messages.label, tables.vocabulary
        self.display = Display(tables.vocabulary.lexicon())

    def _range(self, summary: models.SummaryEnum) -> str:
        return self.display.run(run_of(summary, self._vocabulary))

    def value(self, value: Any) -> str | None:
        """Return one line, or None for an object that needs lines of its own."""
        match value:
            case Enum():
                return f"{value.value}, {self.label(value.name)}"
            case datetime():
                return value.isoformat(" ").removesuffix(" 00:00:00")
            case str() | int():
                return str(value)
            case models.IntUnit():
                return f"{value.unit} {Decimal(value.value).scaleb(value.scaleFactor):f}"
            case models.ServiceInfo():
                return "; ".join(filter(None, map(self.value, value.__dict__.values())))
            case models.ReservationInfo():
                return f"{value.reservationQueueLength} waiting"
            case models.Enumeration():
                return self.display.part(Part(levels_of(value, self._vocabulary)))
            case models.Chronology():
                return self.display.part(Part((), levels_of(value, self._vocabulary)))
            case models.SummaryEnumSeq():
                return " = ".join(map(self._range, filter(None, (value.primaryEnum, value.alternativeEnum))))
            case models.ChildEnumChronSummary():
                return value.childEnumChronSummaryUnstructured or self.value(value.childEnumChronSummaryStructured)
        return None
