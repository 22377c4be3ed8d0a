"""A field is made here of those of its subfields that have a value."""

from collections.abc import Iterable

from pymarc import Field, Indicators, Subfield

# In bytes, as ISO 2709 has them.
LONGEST_FIELD, LONGEST_RECORD, DIRECTORY_ENTRY = 9_999, 99_999, 12

Subfields = list[tuple[str, str | None]]


def data_field(tag: str, indicators: str, subfields: Iterable[tuple[str, str | None]]) -> Field:
    return Field(tag, Indicators(*indicators), [Subfield(code, value) for code, value in subfields if value])


def size_of(field: Field) -> int:
    """The size is in bytes, as ISO 2709 has the field."""
    return len(field.as_marc("utf-8"))
