"""Runs as the schema's Enumeration, Chronology and summary objects."""

from collections.abc import Sequence
from functools import lru_cache

from marc2zh.extent.display import Display
from marc2zh.extent.numerals import is_number
from marc2zh.extent.runs import Levels, Run
from marc2zh.extent.uniting import distinct, summed_up, unite
from marc2zh.holdings.account import Unit
from marc2zh.schema.codes import UnitType
from marc2zh.schema.declaration import trusted
from marc2zh.schema.models import ChildEnumChronSummary, Chronology, Enumeration, SummaryEnum, SummaryEnumSeq


@lru_cache(4096)
def enumeration(levels: Levels, depth: int = 1) -> Enumeration | None:
    if not levels:
        return None
    below = enumeration(levels[1:], depth + 1)
    return trusted(
        Enumeration,
        {
            "enumLevel": depth,
            "enumCaption": levels[0].caption or None,
            "specificEnumeration": levels[0].value,
            "childEnumeration": (below,) if below else (),
        },
    )


@lru_cache(4096)
def chronology(levels: Levels, depth: int = 1) -> Chronology | None:
    if not levels:
        return None
    below = chronology(levels[1:], depth + 1)
    return trusted(
        Chronology,
        {
            "chronLevel": depth,
            "chronCaption": levels[0].caption or None,
            "specificChronology": levels[0].value,
            "childChronology": (below,) if below else (),
        },
    )


def _range(start: tuple[Levels, Levels], end: tuple[Levels, Levels]) -> SummaryEnum:
    # The XSD demands an enumeration, so dates alone stand in its place.
    return trusted(
        SummaryEnum,
        {
            "startingEnum": enumeration(start[0] or start[1]),
            "startingChron": chronology(start[1]) if start[0] else None,
            "endingEnum": enumeration(end[0] or end[1]),
            "endingChron": chronology(end[1]) if end[0] else None,
        },
    )


def structured(run: Run) -> SummaryEnumSeq:
    start, end = run.start, run.end or ((), (), (), ())
    # An alternative range without its ending would read as open.
    has_alternative = any(start[2:]) and (run.end is None or any(end[2:]))
    return trusted(
        SummaryEnumSeq,
        {
            "primaryEnum": _range(start[:2], end[:2]),
            "alternativeEnum": _range(start[2:], end[2:]) if has_alternative else None,
        },
    )


def summary(stated: Run | str) -> ChildEnumChronSummary:
    if isinstance(stated, str):
        return trusted(ChildEnumChronSummary, {"childEnumChronSummaryUnstructured": stated})
    return trusted(ChildEnumChronSummary, {"childEnumChronSummaryStructured": structured(stated)})


def united(units: Sequence[Unit]) -> list[Run]:
    runs = [run for unit in units for run in unit.runs]
    return distinct(runs) if units[0].family.unit is UnitType.indexUnit else [summed_up(run) for run in unite(runs)]


def texts_of(units: Sequence[Unit]) -> list[str]:
    return list(dict.fromkeys(text for unit in units for text in unit.texts))


def in_words(units: Sequence[Unit], runs: Sequence[Run], display: Display) -> str:
    stating = [unit for unit in units if unit.runs or unit.texts]
    if len({unit.words for unit in stating}) == 1 and stating[0].words:
        return stating[0].words
    return "; ".join(filter(None, [display.runs(runs), *texts_of(units)]))


def one_run_or_words(units: Sequence[Unit], runs: Sequence[Run], display: Display) -> Run | str:
    """The XSD has room for one range only."""
    return runs[0] if len(runs) == 1 and not texts_of(units) else in_words(units, runs, display)


def count_of_parts(units: Sequence[Unit], runs: Sequence[Run]) -> int | None:
    """How many top-level parts the runs hold, if that is plain arithmetic."""
    total = 0
    for run in runs:
        if run.end is None or run.doubtful or not len(run.start.enumeration) == len(run.end.enumeration) == 1:
            return None
        first, last = run.start.enumeration[0], run.end.enumeration[0]
        if (
            first.key != last.key
            or not is_number(first.value)
            or not is_number(last.value)
            or (run.pattern and run.pattern.rules)
        ):
            return None
        if int(last.value) < int(first.value) or (first != last and units[0].family.unit is UnitType.indexUnit):
            return None
        total += int(last.value) - int(first.value) + 1
    return None if texts_of(units) else total or None
