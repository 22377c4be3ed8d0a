"""Holdings that have no 852: those of a system's local item fields, and those of 850."""

from collections.abc import Mapping

from marc2zh.holdings.account import Holding, Path
from marc2zh.holdings.records import TitleRecord
from marc2zh.holdings.ties import Split
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Row
from marc2zh.tables.sources import Fields

_BySublocation = dict[Path, list[Holding]]


def place_of(rows: Mapping[str, Row], fields: Fields) -> tuple[list[str], list[str]]:
    """The institution, if one is named, and the sublocations."""
    return rows["institutionOrSiteId"].values(fields)[:1], rows["subLocation"].values(fields)


def _content(holding: Holding) -> list[str]:
    return [str(field) for some in holding.fields.values() for field in some]


class ItemPlacer:
    def __init__(self, tables: Tables, institution: str) -> None:
        self._institution = [institution] if institution else []
        self._tables, self._layout, self._rows = tables, tables.record, tables.rows["location"]
        self._not_shared = {tables.record.location, *tables.record.item_tags, *tables.record.tied_tags}
        self._not_shared -= tables.rows["address"]["url"].tags.difference(tables.record.item_tags)

    def _joined(self, root: list[str], number: str | None, candidates: list[Holding]) -> Holding | None:
        """Of the 852s with an item's sublocations, the one that it belongs to, whatever the order of the records."""
        roots = {holding: place_of(self._rows, holding.fields)[0] or self._institution for holding in candidates}
        found = [holding for holding, own in roots.items() if own == (root or self._institution)]
        if not found and not root and len({tuple(own) for own in roots.values()}) == 1:
            found = candidates
        own_number = self._tables.rows["copy"]["copyDesignation"].read
        return min(found, key=lambda each: (own_number(each.fields) != number, _content(each)), default=None)

    def _item_holdings(self, record: TitleRecord, whole: Fields, placed: _BySublocation) -> list[Holding]:
        """Local item fields, by location. They join an 852 of the title that has that location."""
        shared = {tag: fields for tag, fields in whole.items() if tag not in self._not_shared}
        created: dict[Path, Holding] = {}
        joined: dict[tuple[Path, str | None], Holding | None] = {}
        for item in (item for tag in self._layout.item_tags for item in whole.get(tag, ())):
            own = {item.tag: [item]}
            root, below = place_of(self._rows, own)
            if not (root or below or self._tables.rows["piece"]["pieceDesignation"].read(own)):
                continue  # the tag serves some other local purpose here
            path, holding = (*root, *below), None
            if candidates := placed.get(tuple(below)):
                number = self._tables.rows["piece"]["copyDesignation"].read(own)
                if (path, number) not in joined:
                    joined[path, number] = self._joined(root, number, candidates)
                holding = joined[path, number]
            holding = holding or created.get(path)
            if holding is None:
                holding = created[path] = Holding(record, shared | own, has_own_count=False)
            holding.items.append(item)
            if holding.record is not record and record not in holding.item_records:
                holding.item_records.append(record)
        return list(created.values())

    def _is_blank(self, holding: Holding) -> bool:
        return self._layout.location not in holding.fields and self._tables.stating_tags.isdisjoint(holding.fields)

    def _add_items(self, splits: Mapping[TitleRecord, Split]) -> None:
        placed: _BySublocation = {}
        for holding in (holding for split in splits.values() for holding in split.holdings):
            if self._layout.location in holding.fields:
                placed.setdefault(tuple(place_of(self._rows, holding.fields)[1]), []).append(holding)
        for record, (holdings, whole, _) in splits.items():
            if not whole.keys().isdisjoint(self._layout.item_tags) and (
                created := self._item_holdings(record, whole, placed)
            ):
                holdings[:] = [holding for holding in holdings if not self._is_blank(holding)] + created

    def _add_institutions(self, splits: Mapping[TitleRecord, Split]) -> None:
        """An 850 says that an institution has the title, and nothing of its copy."""
        row = self._rows["holdingInstitution"]
        for record, (holdings, whole, _) in splits.items():
            if codes := dict.fromkeys(row.values(whole)):
                own = {tag: fields for tag, fields in whole.items() if tag in row.tags}
                holdings[:] = [Holding(record, own, (code,)) for code in codes]

    def add_to(self, splits: Mapping[TitleRecord, Split]) -> None:
        # In a system with items, an 850 came with the cataloguing.
        if self._layout.item_tags:
            self._add_items(splits)
        elif all(
            record.is_bibliographic and self._layout.location not in split.whole for record, split in splits.items()
        ):
            self._add_institutions(splits)

    def stand_for_items(self, holding: Holding) -> None:
        """Rows for a location or a unit read its first item, which must be one that is there."""
        for first in sorted(holding.pieces, key=lambda piece: piece.is_gone)[:1]:
            for fields in (holding.fields, *(share.fields for share in holding.shares)):
                fields.update({tag: first.fields.get(tag, [])[:1] for tag in self._layout.item_tags})
