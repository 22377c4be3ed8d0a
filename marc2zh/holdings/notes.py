"""A holding has notes from 506, 538, 562, 563, 583 and 842, and on the condition of pieces that it does not name."""

from collections.abc import Sequence

from pymarc import Field

from marc2zh.extent.runs import Run
from marc2zh.holdings.as_coded import as_coded
from marc2zh.holdings.extents import display_of
from marc2zh.holdings.holding import HeldPiece, Holding
from marc2zh.holdings.locations_852 import names_in, names_place
from marc2zh.holdings.records import TitleRecord
from marc2zh.holdings.stated_units import StatedUnits
from marc2zh.model import Note, NoteKind
from marc2zh.schema.codes import PhysicalForm
from marc2zh.tables.compiled import Tables

# These subfields mean something only within their own record.
_LINKING = "0689"
# In a bibliographic record with several holdings, nothing says whose copy such a note is about.
_OF_ONE_COPY = (NoteKind.SYSTEM, NoteKind.COPY, NoteKind.BINDING)


def _is_about(holding: Holding, field: Field, kind: NoteKind, tables: Tables) -> bool:
    """Where one record has several libraries' holdings, a note that names a holding or a library is only theirs."""
    names, record = names_in(field, tables), holding.record
    if not names and not (record.is_bibliographic and kind in _OF_ONE_COPY):
        return True
    is_alone = record.number_of(tables.record.location) == 1
    if not names:
        return is_alone and len(holding.group.items) < 2
    if not record.is_bibliographic and (is_alone or tables.record.location not in holding.fields):
        return True
    return names_place(field, holding.fields, tables) or holding.path[0].casefold() in names


def _details(field: Field, tables: Tables) -> tuple[tuple[str, str], ...]:
    if field.tag != tables.extent.action.tag:
        return ()
    public = [(code, value) for code, value in field.subfields if not tables.privacy.is_staff_note(field, code)]
    return tuple([(code, value) for code, value in public if value and code not in _LINKING and code.isalnum()])


def with_note_fields(holding: Holding, tables: Tables) -> Holding:
    notes = []
    for row in holding.record.plan.note_rows:
        for field in (field for tag in sorted(row.tags) for field in holding.fields.get(tag, ())):
            text = row.read({field.tag: [tables.privacy.for_rows(field)]})
            if text and _is_about(holding, field, NoteKind(row.name), tables):
                coded = as_coded(field, [row], text, tables) if holding.record.plan.keeps_coding else None
                notes.append(Note(text, NoteKind(row.name), details=_details(field, tables), coded=coded))
    return holding._replace(notes=(*holding.notes, *notes)) if notes else holding


def with_further_forms(holding: Holding, tables: Tables) -> Holding:
    """The schema has room for one form, so those of further 007s are a note."""
    row = holding.record.plan.rows["unit"]["physicalFormDesignator"]
    fields = [field for tag in row.tags for field in holding.fields.get(tag, ()) if field.control_field]
    if len(fields) < 2:
        return holding
    others = dict.fromkeys(row.read({field.tag: [field]}) for field in fields)
    forms = [form for form in others if form not in (None, row.read(holding.fields), PhysicalForm.unspecifiedForm)]
    if not forms:
        return holding
    label = tables.messages.label
    note = Note(f"{label('furtherForms')}: {', '.join(label(form.name) for form in forms)}", NoteKind.FORM)
    return holding._replace(notes=(*holding.notes, note))


def part_titles(stated: StatedUnits, tables: Tables) -> tuple[Note, ...]:
    titled = [each for coded in stated.coded.values() for each in coded if each.part_title]
    return tuple(
        [
            Note(each.part_title, NoteKind.NAME, display_of(stated.fields, tables).runs(each.runs), each.runs)
            for each in titled
        ]
    )


def conditions(
    record: TitleRecord, stated: StatedUnits, pieces: Sequence[HeldPiece], tables: Tables
) -> tuple[Note, ...]:
    """An 852 or 863 may describe the state of a piece without naming one, and then no piece can say it."""
    row = record.plan.rows["piece"]["pieceNotes"]
    if not row.choices:
        return ()
    found: list[tuple[Field, tuple[Run, ...], str]] = []
    found += [(field, (), "") for field in stated.fields.get(tables.record.location, ())]
    found += [(each.field, each.runs, family.label) for family, coded in stated.coded.items() for each in coded]
    of_pieces = {field for piece in pieces for some in piece.own.values() for field in some}
    notes = []
    for field, runs, heading in found:
        if field not in of_pieces and (text := row.read({field.tag: [field]})):
            about = ": ".join(filter(None, (heading, display_of(stated.fields, tables).runs(runs))))
            notes.append(Note(text, NoteKind.CONDITION, about, runs))
    return tuple(notes)
