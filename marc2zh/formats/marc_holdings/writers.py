"""pymarc writes the records as ISO 2709, MARCXML or MarcEdit's text. None is ever too large for its form."""

from collections.abc import Iterator
from xml.etree.ElementTree import indent, tostring

from pymarc import Field, Leader, Record, Subfield, record_to_xml_node

from marc2zh.errors import TitleRejected
from marc2zh.formats.marc_holdings.fields import DIRECTORY_ENTRY, LONGEST_FIELD, LONGEST_RECORD, size_of
from marc2zh.formats.marc_holdings.records import HoldingsRecord, MarcTitle
from marc2zh.formats.writer import Writer

# For the leader, the terminators, and the number of a further record.
_SPARE_BYTES = 50
_MOST_OF_ONE_TITLE_IN_OCLC = 10_000
_MNEMONICS = str.maketrans({"$": "{dollar}", "{": "{lcub}", "}": "{rcub}", "\\": "{bsol}"})


def _record(own: HoldingsRecord, title_id: str) -> Record:
    ids = [Field("001", data=own.id), Field("004", data=title_id), Field("008", data=own.fixed)]
    record = Record(fields=sorted([*ids, *own.fields], key=lambda field: field.tag) + own.items, force_utf8=True)
    record.leader = Leader(f"00000n{own.type_of_record}  a2200000{own.level}{'ni'[bool(own.items)]} 4500")
    return record


def _size(field: Field, own: HoldingsRecord) -> int:
    if (size := size_of(field)) > LONGEST_FIELD:
        raise TitleRejected(
            f"the {field.tag} of {own.id} would be longer than ISO 2709 allows; --format marcxml has room"
        )
    return size + DIRECTORY_ENTRY


def _within_limits(own: HoldingsRecord, title_id: str) -> Iterator[HoldingsRecord]:
    """Items that do not fit go into further records, which repeat all else so that each is true by itself."""
    room = LONGEST_RECORD - _SPARE_BYTES - sum(_size(field, own) for field in _record(own._replace(items=[]), title_id))
    if room < (LONGEST_FIELD + DIRECTORY_ENTRY) * bool(own.items):
        raise TitleRejected(f"the record {own.id} would be longer than ISO 2709 allows; --format marcxml has room")
    shares: list[list[Field]] = [[]]
    used = 0
    for item in own.items:
        if (used := used + _size(item, own)) > room:
            shares.append([])
            used = _size(item, own)
        shares[-1].append(item)
    for number, items in enumerate(shares, 1):
        yield own._replace(id=f"{own.id}+{number}" if number > 1 else own.id, items=items)


def _iso_2709(title: MarcTitle, title_id: str) -> list[bytes]:
    written = []
    for own in title.records:
        whole = _record(own, title_id).as_marc()
        if len(whole) <= LONGEST_FIELD:
            written.append(whole)
        else:
            written += [_record(each, title_id).as_marc() for each in _within_limits(own, title_id)]
    return written


def in_mnemonics(field: Field) -> str:
    """pymarc would write a dollar sign in the data as it stands, where it starts a subfield."""
    if field.control_field:
        return str(Field(field.tag, data=(field.data or "").translate(_MNEMONICS)))
    return str(
        Field(
            field.tag,
            field.indicators,
            [Subfield(code, value.translate(_MNEMONICS)) for code, value in field.subfields],
        )
    )


class MarcWriter(Writer):
    extension = "mrc"
    element_set = "marc"

    def title(self, structure: MarcTitle) -> bytes:
        return b"".join(_iso_2709(structure, structure.id))


class OclcWriter(MarcWriter):
    """A load replaces all of a title's local holdings records, so a title goes whole or not at all."""

    element_set = "oclc"
    needs_whole_title = True

    def title(self, structure: MarcTitle) -> bytes:
        if not structure.oclc:
            raise TitleRejected(
                "the title has no OCLC number; give it one in 035 or 014, or give its record with --bib"
            )
        records = _iso_2709(structure, structure.oclc)
        if len(records) > _MOST_OF_ONE_TITLE_IN_OCLC:
            raise TitleRejected(f"OCLC takes at most {_MOST_OF_ONE_TITLE_IN_OCLC:,} records for one title")
        return b"".join(records)


class MarcXmlWriter(MarcWriter):
    extension = "xml"

    def header(self) -> bytes:
        return b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'

    def title(self, structure: MarcTitle) -> bytes:
        nodes = [record_to_xml_node(_record(each, structure.id)) for each in structure.records]  # type: ignore[no-untyped-call]
        if self.options.pretty:
            for node in nodes:
                indent(node)
        return "".join([tostring(node, encoding="unicode") + "\n" for node in nodes]).encode()

    def footer(self) -> bytes:
        return b"</collection>\n"


class MrkWriter(MarcWriter):
    extension = "mrk"

    def title(self, structure: MarcTitle) -> bytes:
        lines = []
        for record in (_record(each, structure.id) for each in structure.records):
            lines += [f"=LDR  {record.leader}", *map(in_mnemonics, record.fields), ""]
        return "".join([f"{line}\n" for line in lines]).encode()
