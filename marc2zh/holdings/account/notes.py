"""A row's texts become notes, and a note that is about only some of an extent says which."""

from collections.abc import Sequence

from pymarc import Field

from marc2zh.extent.algebra.order import bounds, dates_agree, volumes_of
from marc2zh.extent.algebra.uniting import distinct
from marc2zh.extent.claims.claim import Cause, Region, Side
from marc2zh.extent.runs import Run
from marc2zh.holdings.extents import display_of
from marc2zh.holdings.holding import HeldUnit, Holding
from marc2zh.holdings.records import TitleRecord
from marc2zh.model import Note, NoteKind
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields, subfield_values
from marc2zh.text import SEPARATOR

_SAID_IN_WORDS = (Cause.NOTE, Cause.STATEMENT, Cause.RETENTION, Cause.EMBARGO)


def once_each(notes: Sequence[Note]) -> tuple[Note, ...]:
    if len(notes) < 2:
        return tuple(notes)
    found: dict[tuple[str, str], Note] = {}
    for note in notes:
        found.setdefault((note.about, note.text), note)
    return tuple(found.values())


def row_notes(record: TitleRecord, section: str, fields: Fields, kind: NoteKind = NoteKind.GENERAL) -> list[Note]:
    row = record.plan.sections[section].notes
    return [Note(text, kind) for text, _ in row.texts(fields, record.misses)] if row else []


def _labelled(unit: HeldUnit, tables: Tables, is_alone: bool) -> dict[Field, Note]:
    """The result has the notes of those 863-868 that state only some of the extent."""
    family, layout = unit.family, tables.extent
    fields = [field for tag in (family.values, family.text) for field in unit.fields.get(tag, ())]
    if not unit.has_notes or (is_alone and not unit.is_portion and len(fields) < 2):
        return {}
    by_note: dict[str, list[Run]] = {}
    for run in unit.runs:
        by_note.setdefault(run.note, []).append(run)
    if is_alone and not unit.texts and len(by_note) == 1:
        (about_all,) = by_note
    else:
        about_all = ""
    display = display_of(unit.fields, tables)
    with_runs = {
        text: Note(text, NoteKind.EXTENT, display.runs(runs), tuple(runs)) for text, runs in by_note.items() if text
    }
    labelled = {}
    for field in fields:
        text = SEPARATOR.join(subfield_values(field, layout.note))
        if not text or text == about_all:
            continue
        if text in with_runs:
            labelled[field] = with_runs[text]
        elif field.tag == family.text and (statement := field.get(layout.text)):
            labelled[field] = Note(text, NoteKind.EXTENT, statement)
    return labelled


def unit_notes(
    record: TitleRecord, section: str, unit: HeldUnit, fields: Fields, tables: Tables, *, is_alone: bool = True
) -> list[Note]:
    """A unit is not alone if another holding has a different extent of it at the same location."""
    row = record.plan.sections[section].notes
    found = row.texts(fields, record.misses) if row else []
    labelled = _labelled(unit, tables, is_alone) if found else {}
    notes = []
    for text, field in found:
        if field is None or field.tag not in tables.extent_tags:
            notes.append(Note(text))
        elif field in labelled and text in subfield_values(field, tables.extent.note):
            notes.append(labelled[field])
        else:
            notes.append(Note(text, NoteKind.EXTENT))
    return notes


def remarks(unit: HeldUnit) -> list[Note]:
    return [Note(unit.remark, NoteKind.REMARK)] if unit.remarks else []


def _is_plainly_named(run: Run, region: Region) -> bool:
    """`v.3 incomplete` plainly names v.3, but `Lacks v.9(1992)` does not, though v.3 is of that year."""
    named = region.parts
    if named is None or region.side is not Side.AT or not named.start.enumeration:
        return True
    own, span = bounds(volumes_of(run)), bounds(volumes_of(named))
    return bool(own and span and span.covers(own)) and dates_agree(run, named)


def _is_explained(run: Run, holding: Holding, beside: Sequence[Note]) -> bool:
    """Whether a reader of the notes would doubt this run too."""
    assert run.doubt is not None
    cause, _, words, _ = run.doubt.source
    if not words or cause not in _SAID_IN_WORDS:
        return bool(holding.retention) and run.end is None and not holding.wall
    if (cause is Cause.RETENTION and run.end) or not _is_plainly_named(run, run.doubt.region):
        return False
    return words == holding.retention or any(
        words in note.text and (not note.parts or run in note.parts) for note in beside
    )


def doubt_notes(
    holding: Holding, unit: HeldUnit, beside: Sequence[Note], tables: Tables, *, is_alone: bool = True
) -> list[Note]:
    """A doubt whose cause no note beside it gives gets a note of its own, or a summary would claim all its parts."""
    own = unit.claims.runs
    by_label: dict[str, list[Run]] = {}
    for run in own:
        if run.doubt and not _is_explained(run, holding, beside):
            label = "unstated" if run.doubt.source.cause is Cause.UNSTATED else "inDoubt"
            by_label.setdefault(label, []).append(run._replace(break_after=""))
    notes = []
    for label, runs in by_label.items():
        is_about_all = is_alone and own == unit.runs and all(run.doubt for run in own)
        about = "" if is_about_all else display_of(unit.fields, tables).runs(distinct(runs))
        notes.append(Note(tables.messages.label(label), NoteKind.DOUBT, about, tuple(runs)))
    return notes


def retention_notes(holding: Holding, unit: HeldUnit, tables: Tables, *, is_alone: bool = True) -> list[Note]:
    if not holding.retention:
        return []
    if is_alone:
        return [Note(holding.retention, NoteKind.RETENTION)]
    return [Note(holding.retention, NoteKind.RETENTION, display_of(unit.fields, tables).runs(unit.runs), unit.runs)]
