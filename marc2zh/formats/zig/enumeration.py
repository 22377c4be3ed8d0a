"""Runs become the schema's Enumeration, Chronology and summary objects."""

from functools import lru_cache

from marc2zh.extent.runs import Levels, Run
from marc2zh.schema.declaration import trusted
from marc2zh.schema.models import ChildEnumChronSummary, Chronology, Enumeration, SummaryEnum, SummaryEnumSeq

# An 853 puts this before a caption whose number is displayed as an ordinal.
_ORDINAL = "+"


@lru_cache(4096)
def enumeration(levels: Levels, depth: int = 1) -> Enumeration | None:
    if not levels:
        return None
    below = enumeration(levels[1:], depth + 1)
    return trusted(
        Enumeration,
        {
            "enumLevel": depth,
            "enumCaption": levels[0].caption.replace(_ORDINAL, "") or None,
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
