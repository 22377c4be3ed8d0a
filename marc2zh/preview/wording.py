"""Schema objects in a cataloguer's words."""

from datetime import datetime
from decimal import Decimal
from enum import Enum
from typing import Any

from marc2zh.extent.display import Display
from marc2zh.extent.runs import Level, Levels, Part, Run
from marc2zh.extent.vocabulary import MONTH
from marc2zh.schema import models
from marc2zh.tables.compiled import Tables


class Wording:
    def __init__(self, tables: Tables) -> None:
        self.label, self._vocabulary = tables.messages.label, tables.vocabulary
        self.display = Display(tables.vocabulary)

    def _levels(self, top: models.Enumeration | models.Chronology | None) -> Levels:
        if top is None:
            return ()
        depth, caption, value, below = top.__dict__.values()
        key = self._vocabulary.key(caption or "")
        if not key and isinstance(top, models.Chronology) and depth == 2:
            key = MONTH
        return Level(caption or "", value, key), *self._levels(below[0] if below else None)

    def _part(self, numbers: models.Enumeration | None, dates: models.Chronology | None) -> Part:
        levels = self._levels(numbers)
        only_dates = not dates and all(level.key.startswith("(") for level in levels)
        return Part((), levels) if only_dates else Part(levels, self._levels(dates))

    def _range(self, summary: models.SummaryEnum) -> str:
        end = self._part(summary.endingEnum, summary.endingChron) if summary.endingEnum else None
        return self.display.run(Run(self._part(summary.startingEnum, summary.startingChron), end))

    def value(self, value: Any) -> str | None:
        """One line, or None for an object that needs lines of its own."""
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
                return self.display.part(Part(self._levels(value)))
            case models.Chronology():
                return self.display.part(Part((), self._levels(value)))
            case models.SummaryEnumSeq():
                return " = ".join(map(self._range, filter(None, (value.primaryEnum, value.alternativeEnum))))
            case models.ChildEnumChronSummary():
                return value.childEnumChronSummaryUnstructured or self.value(value.childEnumChronSummaryStructured)
        return None
