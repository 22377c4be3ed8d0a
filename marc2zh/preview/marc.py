"""A preview shows a title's records without staff notes, and without what is suppressed."""

from typing import NamedTuple

from pymarc import Field

from marc2zh.batch.entries import Entry, UnpackedTitle
from marc2zh.batch.worker import Worker
from marc2zh.diagnostic_codes import Reason
from marc2zh.holdings.gate import Gate
from marc2zh.holdings.holding import TitleHoldings
from marc2zh.readers.aliasing import ORIGIN
from marc2zh.readers.decoding import decode
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import stands_for

_STAFF_NOTE = "x"


class Subfield(NamedTuple):
    code: str  # empty for a control field's data
    text: str
    is_used: bool


class MarcField(NamedTuple):
    tag: str
    indicators: str
    subfields: list[Subfield]


class MarcRecord(NamedTuple):
    file: str
    position: int
    fields: list[MarcField]


def _is_for_staff(marc: Field, code: str, tables: Tables) -> bool:
    """What a library keeps in a field of its own is not known to be public, unless a row reads it."""
    tag, privacy = stands_for(marc), tables.privacy
    if privacy.is_staff_note(marc, code):
        return True
    return code not in tables.used.get(tag, "") and (code == _STAFF_NOTE or bool(privacy.local_tags.fullmatch(tag)))


def _field(marc: Field, tables: Tables, *, is_private: bool, with_staff_notes: bool) -> MarcField:
    if marc.control_field:
        return MarcField(marc.tag, "", [Subfield("", marc.data or "", marc.tag in tables.used)])
    subfields = [
        Subfield(code, "(withheld)", False)
        if not with_staff_notes and (is_private or _is_for_staff(marc, code, tables))
        else Subfield(code, value, code in tables.used.get(marc.tag, ""))
        for code, value in marc.subfields
        if code != ORIGIN
    ]
    return MarcField(marc.tag, marc.indicator1 + marc.indicator2, subfields)


def _withheld(tag: str) -> MarcField:
    return MarcField(tag, "", [Subfield("", "(suppressed)", True)])


def _record(entry: Entry, worker: Worker, gate: Gate, with_staff_notes: bool) -> MarcRecord:
    tables, wanted = worker.job.tables, None
    if entry.is_bibliographic:
        wanted = (tables.used.keys() | tables.record.tied_tags) - set(tables.embedded.ignored)
    record = decode(entry.frame, worker.job.encoding, wanted, tables.embedded.field).record
    hidden, private = gate.hidden_among(record.fields), gate.private_among(record.fields)
    fields = [
        _withheld(marc.tag)
        if marc in hidden
        else _field(marc, tables, is_private=marc in private, with_staff_notes=with_staff_notes)
        for marc in record.fields
    ]
    leader = MarcField("LDR", "", [Subfield("", str(record.leader), True)])
    return MarcRecord(entry.file, entry.position, [leader, *fields])


def shown_records(
    title: UnpackedTitle, worker: Worker, *, has_failed: bool, with_staff_notes: bool
) -> list[MarcRecord]:
    entries, records = title.entries, worker.records(title)
    gate = Gate(TitleHoldings(title.id, [], []) if has_failed else worker.holdings(title, records), worker.job.tables)
    return [
        MarcRecord(entry.file, entry.position, [_withheld("LDR")])
        if record.reason == Reason.SUPPRESSED
        else _record(entry, worker, gate, with_staff_notes)
        for entry, record in zip(entries, records, strict=True)
        if not entry.host
    ]
