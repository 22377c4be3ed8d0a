"""A group's notes, and its statements of what is lacking, take parts out of a unit's runs or put them in doubt."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.lacking import all_in_doubt, explained, less
from marc2zh.extent.algebra.order import bounds
from marc2zh.extent.algebra.uniting import unite
from marc2zh.extent.runs import Cause, Run
from marc2zh.extent.statements.notes import under_notes, verdict_of
from marc2zh.holdings.copies import copy_numbers
from marc2zh.holdings.holding import HeldUnit
from marc2zh.holdings.records import TitleRecord
from marc2zh.holdings.statements_866 import Written
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields


class _FieldNote(NamedTuple):
    text: str
    copy: str  # that its field names


def _notes(record: TitleRecord, fields: Fields, tables: Tables, *, public: bool) -> Iterator[_FieldNote]:
    for source in record.plan.extent_notes:
        if (source in tables.extent.public_notes) != public:
            continue
        for field in (field for tag in source.tags for field in fields.get(tag, ())):
            is_item = field.tag in tables.piece_tags
            copy = field.get(tables.extent.copy) if is_item or field.tag in tables.extent_tags else None
            for text in source.of_field(field):
                if not is_item or verdict_of(text, tables.vocabulary).says_lacking:
                    yield _FieldNote(text, copy or "")


def _under(runs: list[Run], notes: Iterable[_FieldNote], cause: Cause, tables: Tables) -> list[Run]:
    """A note on one copy says nothing of another."""
    for text, copy in notes:
        numbers = set(copy_numbers(copy))
        others = [run for run in runs if numbers and run.copy and numbers.isdisjoint(copy_numbers(run.copy))]
        own = [run for run in runs if run not in others] if others else runs
        left = under_notes(own, [text], tables.vocabulary, cause)
        if left != own:
            runs = left + others
    return runs


def _has_less(left: Sequence[Run], runs: Sequence[Run]) -> bool:
    """It has less if a part was taken out, and not only put in doubt."""

    def spans(some: Sequence[Run]) -> list[object]:
        return [bounds(run) for run in unite([run._replace(doubtful=False, break_after="") for run in some])]

    return spans(left) != spans(runs)


def _under_statements(runs: list[Run], written: list[Written], tables: Tables) -> list[Run]:
    """One field's word on lacking parts holds for the runs of the others too."""
    for _, text, _, read in written:
        if read.fault and (verdict := verdict_of(text, tables.vocabulary)).is_limited and verdict.says_lacking:
            runs = under_notes(runs, [text], tables.vocabulary, Cause.STATEMENT)
        elif read.has_remarks and (len(runs) > len(read.runs) or not read.runs):
            is_about_all = read.is_limited and not read.runs
            left = less(all_in_doubt(runs) if is_about_all else runs, read.lacking, read.incomplete)
            runs = explained(left, Cause.STATEMENT, text)
    return runs


def under_its_notes(
    unit: HeldUnit, record: TitleRecord, fields: Fields, written: list[Written], tables: Tables
) -> HeldUnit:
    has_words = any(each.statement.has_remarks or each.statement.fault for each in written)
    if not unit.runs or not (has_words or record.plan.extent_notes):
        return unit
    runs = _under_statements(list(unit.runs), written, tables)
    # Older tables name the statements themselves among the notes.
    statements = {each.text for each in written}
    notes = [note for note in dict.fromkeys(_notes(record, fields, tables, public=True)) if note.text not in statements]
    public = _under(runs, notes, Cause.NOTE, tables)
    staff_notes = dict.fromkeys(_notes(record, fields, tables, public=False))
    left = _under(public, staff_notes, Cause.STAFF_NOTE, tables)
    if tuple(left) == unit.runs:
        return unit
    if left != public:
        record.warn(WarningCode.STAFF_NOTE_LIMITS, unit.family.text)
    words = unit.words
    if _has_less(left, unit.runs):
        words, starts = "", {run.start for run in left}
        if any(run.is_single and run.start not in starts for run in unit.runs):
            record.warn(WarningCode.NAMED_AS_LACKING, unit.family.text)
    named = [run for note in (*notes, *staff_notes) for run in verdict_of(note.text, tables.vocabulary).lacking]
    return unit._replace(runs=tuple(left), words=words, lacking=(*unit.lacking, *named))
