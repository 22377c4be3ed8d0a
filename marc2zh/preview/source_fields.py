"""A value's source is named as the export has it, and not as the field that an alias made of it."""

from pymarc import Field

from marc2zh.readers.aliasing import ORIGIN
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Row
from marc2zh.tables.sources import Fields


def name_of(field: Field, codes: str, tables: Tables) -> str:
    tag, number = field.tag, field.get(ORIGIN)
    if number and number.isdigit() and int(number) < len(tables.aliases):
        alias = tables.aliases[int(number)]
        old_codes = {new: old for old, new in alias.renamed.items()}
        tag, codes = alias.source.tag, "".join(old_codes.get(code, code) for code in codes)
    return " ".join([tag, *(f"${code}" for code in codes)])


def source_of(row: Row, fields: Fields, tables: Tables) -> str | None:
    choice = row.choice_in(fields)
    if choice is None or not all(source.codes for source in choice.sources) or not choice.sources:
        return row.source_in(fields)
    return ", ".join(
        dict.fromkeys(name_of(each, choice.codes_read(each), tables) for each in choice.fields_read(fields))
    )


def subfield_with(value: str | None, row: Row, fields: Fields, tables: Tables) -> str | None:
    """Of a row that gives several values, such as the sublocations, find where one comes from."""
    for choice in row.choices:
        if value in choice.values(fields):
            for field in choice.fields_read(fields):
                for code in choice.codes_read(field):
                    if value in field.get_subfields(code):
                        return name_of(field, code, tables)
    return None
