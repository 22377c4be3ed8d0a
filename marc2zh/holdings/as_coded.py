"""Keep a field's indicators and subfields for MARC output, as far as they are public."""

from collections.abc import Iterable, Iterator

from pymarc import Field

from marc2zh.holdings.holding import Holding
from marc2zh.model.notes import CodedField
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Row
from marc2zh.tables.sources import LINKAGE, Fields


def _coded(field: Field, codes: str, tables: Tables) -> CodedField:
    if field.control_field:
        return CodedField(field.tag, "", (("", field.data or ""),))
    kept = [(code, value) for code, value in field.subfields if value and code in codes]
    public = [(code, value) for code, value in kept if not tables.privacy.is_staff_note(field, code)]
    return CodedField(field.tag, field.indicator1 + field.indicator2, tuple(public))


def as_coded(field: Field, rows: Iterable[Row], published: str, tables: Tables) -> CodedField | None:
    """Return the field that these rows have made a text of.

    There is none if a row has left some of its words out, or if an 880 has added to them.
    """
    if field.tag not in tables.marc.as_coded or field.get(LINKAGE):
        return None
    read = "".join([source.codes for row in rows for source in row.sources if field.tag in source.tags])
    coded = _coded(field, read + tables.marc.as_coded[field.tag], tables)
    return coded if all(value in published for code, value in coded.subfields if code in read) else None


def all_as_coded(row: Row, fields: Fields, tables: Tables) -> tuple[CodedField, ...]:
    """Return every field that gives the row's text, or none if one of them cannot be kept."""
    texts = row.texts(fields, set())
    published = " ".join([text for text, _ in texts])
    found = [as_coded(field, [row], published, tables) if field else None for _, field in texts]
    return tuple(dict.fromkeys(filter(None, found))) if all(found) else ()


def identity_fields(holding: Holding, tables: Tables) -> Iterator[CodedField]:
    """Yield the record's 003, 005, 035 and the like. A record of several titles has only its control fields."""
    record = holding.record
    for tag, codes in () if record.is_bibliographic else tables.marc.identity.items():
        for field in holding.fields.get(tag, ()):
            if field.control_field or not record.is_of_several_titles:
                yield _coded(field, codes, tables)


def place_codes(holding: Holding, tables: Tables) -> str:
    """Return the subfield codes of the sublocations, such as `bbc`, if the 852 has just these."""
    places = holding.fields.get(tables.record.location, ())
    levels = [each for place in places[:1] for each in place.subfields if each.code in "bc" and each.value]
    return "".join([each.code for each in levels]) * (tuple([each.value for each in levels]) == holding.path[1:])
