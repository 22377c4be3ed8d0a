"""Holdings that have no 852: those of a system's local item fields, and those of 850."""

from collections.abc import Mapping

from marc2zh.holdings.account import Holding
from marc2zh.holdings.records import TitleRecord
from marc2zh.holdings.ties import Split
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Row
from marc2zh.tables.sources import Fields


def place_of(rows: Mapping[str, Row], fields: Fields) -> tuple[list[str], list[str]]:
    """The institution, if one is named, and the sublocations."""
    return rows["institutionOrSiteId"].values(fields)[:1], rows["subLocation"].values(fields)


class ItemPlacer:
    def __init__(self, tables: Tables) -> None:
        self._tables, self._layout, self._rows = tables, tables.record, tables.rows["location"]
        self._not_shared = {tables.record.location, *tables.record.item_tags, *tables.record.tied_tags}
        self._not_shared -= tables.rows["address"]["url"].tags.difference(tables.record.item_tags)

    def _item_holdings(self, record: TitleRecord, whole: Fields, placed: list[Holding]) -> list[Holding]:
        """Local item fields, by location. They join an 852 of the title that has that location."""
        shared = {tag: fields for tag, fields in whole.items() if tag not in self._not_shared}
        by_place = {tuple(place_of(self._rows, other.fields)[1]): other for other in reversed(placed)}
        created = []
        for item in (item for tag in self._layout.item_tags for item in whole.get(tag, ())):
            own = {item.tag: [item]}
            root, below = place_of(self._rows, own)
            if not (root or below or self._tables.rows["piece"]["pieceDesignation"].read(own)):
                continue  # the tag serves some other local purpose here
            holding = by_place.get((*root, *below))
            if holding is None:
                holding = by_place[(*root, *below)] = Holding(record, shared | own, has_own_count=False)
                created.append(holding)
            holding.items.append(item)
            if holding.record is not record and record not in holding.item_records:
                holding.item_records.append(record)
        return created

    def _is_blank(self, holding: Holding) -> bool:
        return self._layout.location not in holding.fields and self._tables.stating_tags.isdisjoint(holding.fields)

    def _add_items(self, splits: Mapping[TitleRecord, Split]) -> None:
        placed = [each for split in splits.values() for each in split.holdings if self._layout.location in each.fields]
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
