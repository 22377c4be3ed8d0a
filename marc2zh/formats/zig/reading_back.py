"""The way back: the runs that a converted unit or copy states."""

from collections.abc import Iterator

from marc2zh.extent.algebra.lacking import all_in_doubt
from marc2zh.extent.algebra.order import with_months_counted
from marc2zh.extent.runs import Level, Levels, Part, Run
from marc2zh.extent.statements.notes import reading_of, under_notes
from marc2zh.extent.vocabulary import MONTH, Vocabulary
from marc2zh.schema.models import BibPart, ChildEnumChronSummary, Chronology, CopyLocation, Enumeration, SummaryEnum
from marc2zh.tables.compiled import Tables
from marc2zh.text import SEPARATOR

# Each run, and None for extent that is not understood.
Stated = list[Run | None]


def levels_of(top: Enumeration | Chronology | None, vocabulary: Vocabulary) -> Levels:
    if top is None:
        return ()
    depth, caption, value, below = top.__dict__.values()
    key = vocabulary.key(caption or "")
    if not key and isinstance(top, Chronology) and depth == 2:
        key = MONTH
    return Level(caption or "", value, key), *levels_of(below[0] if below else None, vocabulary)


def _part(numbers: Levels, dates: Levels) -> Part:
    only_dates = not dates and all(level.key.startswith("(") for level in numbers)
    return Part((), numbers) if only_dates else Part(numbers, dates)


def run_of(summary: SummaryEnum, vocabulary: Vocabulary) -> Run:
    start = _part(levels_of(summary.startingEnum, vocabulary), levels_of(summary.startingChron, vocabulary))
    end = _part(levels_of(summary.endingEnum, vocabulary), levels_of(summary.endingChron, vocabulary))
    return with_months_counted(Run(start, end if summary.endingEnum else None), vocabulary)


def _of_text(text: str, vocabulary: Vocabulary) -> Stated:
    return [*reading_of(text, "", vocabulary).runs] or [None]


def _of_range(summary: SummaryEnum, vocabulary: Vocabulary) -> Stated:
    return (
        [run_of(summary, vocabulary)]
        if summary.startingEnum
        else _of_text(summary.unstructuredSummaryEnum or "", vocabulary)
    )


def _of_summary(summary: ChildEnumChronSummary, vocabulary: Vocabulary) -> Stated:
    if summary.childEnumChronSummaryStructured:
        return _of_range(summary.childEnumChronSummaryStructured.primaryEnum, vocabulary)
    return _of_text(summary.childEnumChronSummaryUnstructured or "", vocabulary)


def under(stated: Stated, notes: str | None, tables: Tables) -> Stated:
    """An address may be labelled with years, but says nothing of what is on the shelf."""
    said = [note for note in (notes or "").split(SEPARATOR) if note and "://" not in note]
    runs = under_notes(list(filter(None, stated)), said, tables.vocabulary)
    if any(tables.periods.retained in note for note in said):
        runs = [run._replace(doubtful=True) if run.end is None else run for run in runs]
    return [*runs, *[None] * (None in stated)]


def _of_parts(parent: BibPart, above: Levels, tables: Tables) -> Iterator[Run | None]:
    vocabulary = tables.vocabulary
    for part in parent.childBibParts:
        numbers = (*above, *levels_of(part.bibPartEnumeration, vocabulary))
        own = _part(numbers, levels_of(part.bibPartChronology, vocabulary))
        if part.childEnumChronSummary:
            stated = _of_summary(part.childEnumChronSummary, vocabulary)
        elif part.childBibParts:
            stated = list(_of_parts(part, numbers, tables))
        else:
            stated = [with_months_counted(Run(own, own), vocabulary) if own.levels else None]
        if not part.numberOfPieces:  # it is stated, but its only pieces are gone
            stated = [*all_in_doubt(list(filter(None, stated))), *[None] * (None in stated)]
        yield from under(stated, part.bibPartNotes, tables)


def of_unit(unit: BibPart, tables: Tables) -> Stated:
    summary = unit.childEnumChronSummary
    stated = _of_summary(summary, tables.vocabulary) if summary else list(_of_parts(unit, (), tables))
    return under(stated or [None], unit.bibPartNotes, tables)


def of_copy(copy: CopyLocation, tables: Tables) -> Stated:
    summary = copy.copySummaryEnumeration
    return under(_of_range(summary.primaryEnum, tables.vocabulary), copy.copyNotes, tables) if summary else [None]
