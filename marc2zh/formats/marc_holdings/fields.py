"""A field is made here of those of its subfields that have a value."""

from collections.abc import Iterable

from pymarc import Field, Indicators, Subfield

from marc2zh.model.notes import CodedField

# In bytes, as ISO 2709 has them.
LONGEST_FIELD, LONGEST_RECORD, DIRECTORY_ENTRY = 9_999, 99_999, 12

Subfields = list[tuple[str, str | None]]


def data_field(tag: str, indicators: str, subfields: Iterable[tuple[str, str | None]]) -> Field:
    return Field(tag, Indicators(*indicators), [Subfield(code, value) for code, value in subfields if value])


def coded_field(coded: CodedField) -> Field:
    if not coded.indicators:
        return Field(coded.tag, data=coded.subfields[0][1])
    # Some systems export a fill character or a letter for a blank.
    indicators = "".join([each if each in "0123456789" else " " for each in coded.indicators])
    return data_field(coded.tag, indicators, coded.subfields)


def size_of(field: Field) -> int:
    """The size is in bytes, as ISO 2709 has the field."""
    return len(field.as_marc("utf-8"))
