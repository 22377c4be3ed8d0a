"""Each 856 is a link of its holding. The link to the whole resource may also say where a copy is."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from pymarc import Field

from marc2zh.holdings.as_coded import as_coded
from marc2zh.holdings.holding import HeldPiece, Holding
from marc2zh.holdings.labels import read_label
from marc2zh.holdings.locations_852 import names_place
from marc2zh.holdings.records import TitleRecord
from marc2zh.model import Link, LinkKind
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields, without_tags


class Links(NamedTuple):
    shown: tuple[Link, ...] = ()
    urls: frozenset[str] = frozenset()  # with those of the title's descriptions, which are no part of a holding

    @property
    def resource(self) -> str | None:
        return next((link.url for link in self.shown if link.kind is LinkKind.RESOURCE), None)


_NO_LINKS = Links()


def _is_of_title(field: Field, fields: Fields, record: TitleRecord, tables: Tables) -> bool:
    if not record.is_bibliographic or field.tag in (*tables.record.item_tags, *tables.companion_tags):
        return False
    return not names_place(field, fields, tables)


def _of_field(field: Field, is_of_title: bool, has_pieces: bool, tables: Tables) -> Iterator[Link]:
    rows, own = tables.rows["address"], {field.tag: [field]}
    label, note, urls = rows["label"].read(own) or "", rows["note"].read(own) or "", rows["url"].values(own)
    if rows["isDescription"].read(own):
        kind = LinkKind.DESCRIPTION
    elif rows["isPart"].read(own):
        kind = LinkKind.PART
    elif not urls or rows["isArchive"].read(own) or (is_of_title and (has_pieces or not rows["isResource"].read(own))):
        kind = LinkKind.RELATED
    else:
        kind = LinkKind.RESOURCE
    coverage = read_label(label, tables).runs if any(map(str.isdigit, label)) else ()
    yield from (Link(url, kind, label, note, coverage) for url in urls)
    if not urls and not is_of_title and (label or note):
        yield Link("", kind, label, note, coverage)


def _with_coding(link: Link, field: Field, tables: Tables) -> Link:
    rows = [tables.rows["address"][name] for name in ("url", "label", "note")]
    published = " ".join([link.label, link.note, *rows[0].values({field.tag: [field]})])
    return replace(link, coded=as_coded(field, rows, published, tables))


def _read(fields: Fields, record: TitleRecord, has_pieces: bool, tables: Tables) -> Links:
    shown, urls = [], set()
    for field in (field for tag in sorted(record.plan.address_tags) for field in fields.get(tag, ())):
        is_of_title = _is_of_title(field, fields, record, tables)
        for link in _of_field(field, is_of_title, has_pieces, tables):
            urls.add(link.url)
            if record.plan.keeps_coding and not is_of_title:  # the title's indicators are not true of a holding
                shown.append(_with_coding(link, field, tables))
            elif not (is_of_title and link.kind is LinkKind.DESCRIPTION):
                shown.append(link)
    return Links(tuple(dict.fromkeys(shown)), frozenset(urls))


def links_of(holding: Holding, pieces: Sequence[HeldPiece], tables: Tables) -> Links:
    """The result has the holding's own, and those of the live local items among the pieces."""
    tags, item_tags = holding.record.plan.address_tags, tables.record.item_tags
    if not tags or (tags.isdisjoint(holding.fields) and not holding.group.items):
        return _NO_LINKS
    fields = without_tags(holding.fields, item_tags)
    for tag in tags.intersection(item_tags):
        fields[tag] = [field for piece in pieces if not piece.is_gone for field in piece.own.get(tag, ())]
    return _read(fields, holding.record, bool(holding.pieces), tables)


def links_of_piece(piece: HeldPiece, tables: Tables, known: dict[tuple[int, ...], Links]) -> Links:
    """A holding's pieces share its lists of fields, by which `known` has the links that were read for others."""
    tags = piece.record.plan.address_tags
    if tags.isdisjoint(piece.fields):
        return _NO_LINKS
    lists = tuple([id(piece.fields.get(tag)) for tag in (tables.record.location, *tags)])
    if lists not in known:
        known[lists] = _read(piece.fields, piece.record, True, tables)
    return known[lists]
