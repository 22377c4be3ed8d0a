"""The links of a holding, and which of them says where it is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pymarc import Field

from marc2zh.holdings.holding import HeldPiece, Holding
from marc2zh.holdings.locations_852 import names_place
from marc2zh.holdings.records import TitleRecord
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields


class Address(NamedTuple):
    url: str
    label: str
    note: str
    is_locator: bool
    is_shown: bool  # a description of the title is no part of a holding

    @property
    def in_words(self) -> str:
        if not self.url:
            return ": ".join(filter(None, (self.label, self.note)))
        return f"{self.label}: " * bool(self.label) + self.url + f" ({self.note})" * bool(self.note)


def _of_field(field: Field, fields: Fields, record: TitleRecord, has_pieces: bool, tables: Tables) -> Iterator[Address]:
    rows, own = tables.rows["address"], {field.tag: [field]}
    is_of_title = record.is_bibliographic and field.tag not in (*tables.record.item_tags, *tables.companion_tags)
    is_of_title = is_of_title and not names_place(field, fields, tables)
    is_description = bool(rows["isDescription"].read(own))
    is_locator = not is_description and not rows["isPart"].read(own)
    if is_of_title and (has_pieces or not rows["isResource"].read(own)):
        is_locator = False
    label, note = rows["label"].read(own) or "", rows["note"].read(own) or ""
    urls = rows["url"].values(own)
    for url in urls:
        yield Address(url, label, note, is_locator, not (is_of_title and is_description))
    if not urls and not is_of_title and (label or note):
        yield Address("", label, note, False, True)


def _read(fields: Fields, record: TitleRecord, has_pieces: bool, tables: Tables) -> list[Address]:
    found = (field for tag in sorted(record.plan.address_tags) for field in fields.get(tag, ()))
    return [address for field in found for address in _of_field(field, fields, record, has_pieces, tables)]


def addresses(holding: Holding, pieces: Sequence[HeldPiece], tables: Tables) -> list[Address]:
    """The holding's own, and those of its live local items among the pieces."""
    tags = holding.record.plan.address_tags
    if not tags:
        return []
    fields = {tag: some for tag, some in holding.fields.items() if tag not in tables.record.item_tags}
    for tag in tags.intersection(tables.record.item_tags):
        fields[tag] = [field for piece in pieces if not piece.is_gone for field in piece.own.get(tag, ())]
    return _read(fields, holding.record, bool(holding.pieces), tables)


def locators(found: list[str], known: list[Address]) -> list[str]:
    """Of what the locator row found: the call numbers, else one address that leads to the resource."""
    urls = {address.url for address in known}
    call_numbers = [text for text in found if text not in urls]
    if call_numbers or not found:
        return call_numbers
    return [address.url for address in known if address.is_locator][:1]


def locator_of_piece(piece: HeldPiece, found: str, tables: Tables) -> str | None:
    if piece.record.plan.address_tags.isdisjoint(piece.fields):
        return found
    return next(iter(locators([found], _read(piece.fields, piece.record, True, tables))), None)
