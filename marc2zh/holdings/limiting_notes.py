"""These are the notes of a holding that say something of its extent, each with what it stands by."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pymarc import Field

from marc2zh.extent.claims.claim import Cause, Source
from marc2zh.extent.note_patterns import Effect
from marc2zh.extent.notes.effects import OF_OPEN_RUNS
from marc2zh.extent.notes.reading import Finding, findings_in
from marc2zh.extent.runs import Run
from marc2zh.holdings.actions_583 import read_action
from marc2zh.holdings.holding import HeldPiece
from marc2zh.holdings.locations_852 import names_place
from marc2zh.holdings.records import TitleRecord
from marc2zh.model import NoteKind
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import OTHER_SCRIPT, Fields, stands_for, subfield_values


class LimitingNote(NamedTuple):
    text: str
    findings: tuple[Finding, ...]
    source: Source
    copy: str = ""  # that its field names
    is_of_unit: bool = False  # its field belongs to one kind of unit, as an 867 does


def _source(field: Field, text: str, runs: tuple[Run, ...], *, is_public: bool) -> Source:
    """Name the field, as in `866 $z`. The words of a staff note go no further."""
    name = next((f"{field.tag} ${code}" for code, value in field.subfields if value == text), field.tag)
    return Source(Cause.NOTE, name, text, runs) if is_public else Source(Cause.STAFF_NOTE, name, "", runs)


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
    return () if _is_of_another_place(field, record, fields, tables) else tuple(map(Finding.as_doubt, findings))


def _actions(record: TitleRecord, fields: Fields, tables: Tables) -> Iterator[LimitingNote]:
    for field in fields.get(tables.extent.action.tag, ()):
        text, findings, reviewed = read_action(field, tables)
        if findings and not _is_of_another_place(field, record, fields, tables):
            shown = record.plan.rows["notes"][NoteKind.ACTION].read({field.tag: [tables.privacy.for_rows(field)]}) or ""
            is_public = all(
                words in shown for words in subfield_values(field, tables.extent.action.fault + tables.extent.note)
            )
            yield LimitingNote(text, findings, _source(field, text, reviewed, is_public=bool(shown) and is_public))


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
                if text in field.get_subfields(*read):
                    continue  # it is read with its kind of fault
                if stated.get(field):
                    text = text.removesuffix(tables.messages.label("inDoubt"))  # which is about those very runs
                findings = _of_this_place(findings_in(text, tables.vocabulary), field, record, fields, tables)
                if findings:
                    copy = field.get(layout.copy, "") if is_of_unit else ""
                    own = _source(field, text, stated.get(field, ()), is_public=source in layout.public_notes)
                    yield LimitingNote(text, findings, own, copy, is_of_unit)
    if record.plan.may_have_actions:
        yield from _actions(record, fields, tables)


def _limits_an_item(finding: Finding) -> bool:
    """Of an item, an end or a part in unknown words says nothing."""
    return finding.has_loss if finding.effect is Effect.UNCLEAR else finding.effect not in (*OF_OPEN_RUNS, Effect.HELD)


def notes_of_piece(piece: HeldPiece, tables: Tables) -> Iterator[LimitingNote]:
    plan, local = piece.record.plan, tables.record.item_tags
    texts: list[tuple[Field, str, bool]] = []
    for tag, fields in piece.own.items():
        if tag in local:
            texts += [(fields[0], text, True) for text in plan.rows["piece"]["pieceNotes"].values({tag: fields})]
        elif tag in tables.piece_tags:
            for source in plan.extent_notes:
                texts += [
                    (fields[0], text, source in tables.extent.public_notes) for text in source.values({tag: fields})
                ]
    for field, text, is_public in texts:
        if findings := tuple(filter(_limits_an_item, findings_in(text, tables.vocabulary))):
            yield LimitingNote(text, findings, _source(field, text, piece.runs, is_public=is_public), piece.copy, True)
