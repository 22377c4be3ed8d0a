"""These are the notes of a holding that say something of its extent, each with what it stands by."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pymarc import Field

from marc2zh.extent.runs import Run
from marc2zh.extent.statements.findings import Effect, Finding, only_doubt
from marc2zh.extent.statements.note_grammar import findings_in
from marc2zh.holdings.actions_583 import read_action
from marc2zh.holdings.holding import HeldPiece
from marc2zh.holdings.locations_852 import names_place
from marc2zh.holdings.records import TitleRecord
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import OTHER_SCRIPT, Fields, stands_for

# Of an item, an end or a part in unknown words says nothing.
_OF_ITEMS = (Effect.LACKING, Effect.INCOMPLETE, Effect.ONLY)


class LimitingNote(NamedTuple):
    text: str
    findings: tuple[Finding, ...]
    is_public: bool
    own: tuple[Run, ...] = ()  # the parts that its field states
    copy: str = ""  # that its field names
    is_of_unit: bool = False  # its field belongs to one kind of unit, as an 867 does


def _is_of_another_place(field: Field, record: TitleRecord, fields: Fields, tables: Tables) -> bool:
    location = tables.record.location
    places = {location: [each for each in record.fields if each.tag == location]}
    return names_place(field, places, tables) and not names_place(field, fields, tables)


def _of_this_place(
    findings: tuple[Finding, ...], field: Field, record: TitleRecord, fields: Fields, tables: Tables
) -> tuple[Finding, ...]:
    """A title's note on a copy is about the library that it names. Otherwise it may be about any one of them."""
    layout = tables.record
    if not findings or not record.is_bibliographic or field.tag == layout.location or field.tag in layout.tied_tags:
        return findings
    if names_place(field, fields, tables) or record.number_of(layout.location) < 2:
        return findings
    return () if _is_of_another_place(field, record, fields, tables) else tuple(map(only_doubt, findings))


def _actions(record: TitleRecord, fields: Fields, tables: Tables) -> Iterator[LimitingNote]:
    for field in fields.get(tables.extent.action.tag, ()):
        text, findings, reviewed = read_action(field, tables)
        if findings and not _is_of_another_place(field, record, fields, tables):
            yield LimitingNote(text, findings, False, reviewed)


def notes_of_holding(
    record: TitleRecord, fields: Fields, stated: Mapping[Field, tuple[Run, ...]], tables: Tables
) -> Iterator[LimitingNote]:
    layout = tables.extent
    for source in record.plan.extent_notes:
        for field in (field for tag in source.tags if tag not in tables.piece_tags for field in fields.get(tag, ())):
            if field.tag == OTHER_SCRIPT and stands_for(field) not in tables.note_tags:
                continue
            read = (layout.action.fault, layout.note) if field.tag == layout.action.tag else ()
            is_of_unit = field.tag in tables.extent_tags
            for text in source.of_field(field):
                if stated.get(field):
                    text = text.removesuffix(tables.messages.label("inDoubt"))  # which is about those very runs
                findings = _of_this_place(findings_in(text, tables.vocabulary), field, record, fields, tables)
                if findings and text not in field.get_subfields(*read):
                    copy = field.get(layout.copy, "") if is_of_unit else ""
                    yield LimitingNote(
                        text, findings, source in layout.public_notes, stated.get(field, ()), copy, is_of_unit
                    )
    if record.plan.may_have_actions:
        yield from _actions(record, fields, tables)


def notes_of_piece(piece: HeldPiece, tables: Tables) -> Iterator[LimitingNote]:
    plan, local = piece.record.plan, tables.record.item_tags
    texts: list[tuple[str, bool]] = []
    for tag, fields in piece.own.items():
        if tag in local:
            texts += [(text, True) for text in plan.rows["piece"]["pieceNotes"].values({tag: fields})]
        elif tag in tables.piece_tags:
            for source in plan.extent_notes:
                texts += [(text, source in tables.extent.public_notes) for text in source.values({tag: fields})]
    for text, is_public in texts:
        if findings := tuple([each for each in findings_in(text, tables.vocabulary) if each.effect in _OF_ITEMS]):
            yield LimitingNote(text, findings, is_public, piece.runs, piece.copy, True)
