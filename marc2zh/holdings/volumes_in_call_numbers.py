"""A volume at the end of a call number is a part: `100 ALP v.1` and `100 ALP v.2` are one copy.

A number that all of a book's items share is its number in a series, and no part.
"""

from collections.abc import Iterator

from marc2zh.holdings.holding import FieldGroup
from marc2zh.holdings.labels import NO_LABEL, Label, read_label
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields


def split_call_number(text: str, tables: Tables) -> tuple[str, str]:
    """Return what stands before the volume, and the volume if there is one."""
    found = tables.extent.part_in_call_number.search(text)
    return (text[: found.start()].rstrip(), found[1]) if found else (text, "")


def volume_in(fields: Fields, tables: Tables) -> Label:
    volume = split_call_number(tables.rows["piece"]["locator"].read(fields) or "", tables)[1]
    return read_label(volume, tables) if volume else NO_LABEL


def _shelved(groups: list[FieldGroup], tables: Tables) -> Iterator[Fields]:
    location = tables.record.location
    for group in groups:
        if group.items:
            yield from ({item.tag: [item]} for item in group.items)
        elif location in group.fields:
            yield {location: group.fields[location]}


def call_numbers_name_volumes(groups: list[FieldGroup], tables: Tables) -> bool:
    """They do if two differ only in their volume. Of a serial's items, one is enough."""
    if len(groups) < 2 and not (groups and groups[0].items):
        return False
    is_serial = any(group.items and group.record.leader[7] in tables.record.serial_levels for group in groups)
    volumes: dict[str, set[object]] = {}
    for fields in _shelved(groups, tables):
        stem, volume = split_call_number(tables.rows["piece"]["locator"].read(fields) or "", tables)
        label = read_label(volume, tables) if volume else NO_LABEL
        own = volumes.setdefault(stem.casefold().replace(" ", ""), set())
        own.add((label.runs, label.words))
        if len(own) > 1 or (is_serial and volume and tables.record.location not in fields):
            return True
    return False
