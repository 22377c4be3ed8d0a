"""Notes that no single row can give."""

from collections.abc import Mapping

from pymarc import Field, Subfield

from marc2zh.extent.algebra.display import Display
from marc2zh.extent.runs import Run
from marc2zh.holdings.holding import Holding, Share
from marc2zh.holdings.locations_852 import names_in, names_place
from marc2zh.holdings.units_863 import Coded
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.rows import SEPARATOR
from marc2zh.tables.sources import Fields, subfield_values


def display_of(share: Share, tables: Tables) -> Display:
    """Writes extent in the language of the share's record."""
    return Display(tables.vocabulary.lexicon(tables.rows["unit"]["language"].read(share.fields) or "eng"))


def extent_fields(share: Share, tables: Tables, *, is_alone: bool = True) -> Fields:
    """The share's 863-868, with each note that is not about all the unit's extent labelled with its own."""
    family, layout = share.family, tables.extent
    fields = {tag: share.fields[tag] for tag in (family.values, family.text) if tag in share.fields}
    if not share.has_notes or (is_alone and not share.is_portion and sum(map(len, fields.values())) < 2):
        return fields
    by_note: dict[str, list[Run]] = {}
    for run in share.runs:
        by_note.setdefault(run.note, []).append(run)
    display = display_of(share, tables)
    labels = {note: display.runs(runs) for note, runs in by_note.items() if note}

    def labelled(field: Field) -> Field:
        note = SEPARATOR.join(subfield_values(field, layout.note))
        label = labels.get(note) or (field.get(layout.text) if field.tag == family.text else "")
        if not note or not label or (is_alone and not share.texts and set(by_note) == {note}):
            return field
        others = [subfield for subfield in field.subfields if subfield.code != layout.note]
        return Field(field.tag, field.indicators, [*others, Subfield(layout.note, f"{label}: {note}")])

    return {tag: [labelled(field) for field in some] for tag, some in fields.items()}


def retention_note(holding: Holding, share: Share, tables: Tables, *, is_alone: bool) -> str:
    if is_alone or not share.runs or not holding.retention:
        return holding.retention
    return f"{display_of(share, tables).runs(share.runs)}: {holding.retention}"


def _has_several_places(holding: Holding, tables: Tables) -> bool:
    return len(holding.record.marc.get_fields(tables.record.location)) > 1


def _is_about(holding: Holding, field: Field, tables: Tables) -> bool:
    """Where one record has several libraries' holdings, a note that names a holding or a library is only theirs."""
    names = names_in(field, tables)
    if not names or (not holding.record.is_bibliographic and not _has_several_places(holding, tables)):
        return True
    return names_place(field, holding.fields, tables) or holding.path[0].casefold() in names


def read_notes(holding: Holding, tables: Tables) -> None:
    for row in holding.record.plan.note_rows:
        for field in (field for tag in sorted(row.tags) for field in holding.fields.get(tag, ())):
            if _is_about(holding, field, tables) and (note := row.read({field.tag: [field]})):
                holding.notes += (note,)


def read_conditions(holding: Holding, coded: Mapping[Family, list[Coded]], tables: Tables) -> None:
    """An 852 or 863 may describe the state of a piece without naming one, and then no piece can say it."""
    row = holding.record.plan.rows["piece"]["pieceNotes"]
    if not row.choices:
        return
    places = holding.fields.get(tables.record.location, ())
    found: list[tuple[Field, list[Run], str]] = [(field, [], "") for field in places]
    found += [(item.field, item.runs, family.label) for family, items in coded.items() for item in items]
    of_pieces = {id(field) for piece in holding.pieces for some in piece.own.values() for field in some}
    for field, runs, unit in found:
        if id(field) not in of_pieces and (note := row.read({field.tag: [field]})):
            part = display_of(holding.shares[0], tables).runs(runs)
            holding.notes += (": ".join(filter(None, (unit, part, note))),)
