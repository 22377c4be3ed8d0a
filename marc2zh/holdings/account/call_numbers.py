"""A call number says where a copy or a piece is. Without one, an address may."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from marc2zh.holdings.account.links_856 import Links
from marc2zh.holdings.holding import HeldPiece, Holding
from marc2zh.holdings.volumes_in_call_numbers import split_call_number
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Row
from marc2zh.tables.sources import TITLE_LEADER, Fields
from marc2zh.text import joined

_URI_SUBFIELD = "u"


class Locator(NamedTuple):
    text: str | None = None
    url: str | None = None  # the same, if it is an address


def fields_to_read(row: Row, holding: Holding, pieces: Sequence[HeldPiece], tables: Tables) -> list[Fields]:
    """The 852 has a call number, and so has each live local item. The title's stands in only where both lack one."""
    if not holding.group.items or not holding.pieces:
        return [holding.fields]
    place = {tag: some for tag, some in holding.fields.items() if tag in (tables.record.location, TITLE_LEADER)}
    is_stated, found = bool(row.read(place)), [place]
    for piece in [piece for piece in pieces if not piece.is_gone] or pieces:
        item = {tag: piece.fields[tag][:1] for tag in (*tables.record.item_tags, TITLE_LEADER) if tag in piece.fields}
        found.append(item if is_stated or row.read(item) else piece.fields)
    return found


def without_volume(call_number: str, holding: Holding, tables: Tables) -> str:
    """Only a piece's own call number keeps the volume that has become its part."""
    is_of_items = holding.group.has_volumes_in_call_numbers and holding.group.items
    return split_call_number(call_number, tables)[0] if is_of_items else call_number


def call_numbers(holding: Holding, pieces: Sequence[HeldPiece], tables: Tables) -> list[str]:
    row = tables.rows["statement"]["unionCatShelfMark"]
    texts = filter(None, map(row.read, fields_to_read(row, holding, pieces, tables)))
    return [without_volume(text, holding, tables) for text in texts]


def call_numbers_of(holdings: Iterable[Holding], tables: Tables) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for holding in holdings for text in call_numbers(holding, holding.pieces, tables)))


def locator(row: Row, described: Sequence[Fields], links: Links, trimmed: Callable[[str], str] = str) -> Locator:
    """Of what the row finds, the call numbers count, else one address that leads to the resource."""
    found = {trimmed(text): fields for fields in described if (text := row.read(fields))}
    others = [text for text in found if text not in links.urls]
    if not others:
        return Locator(links.resource, links.resource) if found else Locator()
    # A profile's row may read an address from a field that its [address] does not name.
    choice = row.choice_in(found[others[0]])
    is_address = choice is not None and [source.codes for source in choice.sources] == [_URI_SUBFIELD]
    return Locator(joined(others), others[0] if is_address else None)
