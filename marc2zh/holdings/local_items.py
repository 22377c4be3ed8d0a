"""Holdings that have no 852: those of a system's local item fields, and those of 850."""

import dataclasses
from collections.abc import Mapping, Sequence

from pymarc import Field

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.holdings.holding import Holding, Path
from marc2zh.holdings.locations_852 import Split, names_in
from marc2zh.holdings.records import TitleRecord
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Row
from marc2zh.tables.sources import Fields, by_tag


@dataclasses.dataclass(slots=True)
class _Places:
    """A title's 852s, as its items look for them."""

    hidden_ids: set[str]
    by_sublocation: dict[Path, list[Holding]] = dataclasses.field(default_factory=dict)
    by_id: dict[str, list[Holding]] = dataclasses.field(default_factory=dict)
    # By location and copy number, the choices already made.
    joined: dict[tuple[Path, str | None], Holding | None] = dataclasses.field(default_factory=dict)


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
        self._not_shared |= tables.companion_tags

    def _joined(self, root: list[str], number: str | None, candidates: list[Holding]) -> Holding | None:
        """Of the 852s with an item's sublocations, the one that it belongs to, whatever the order of the records."""
        roots = {holding: place_of(self._rows, holding.fields)[0] or self._institution for holding in candidates}
        found = [holding for holding, own in roots.items() if own == (root or self._institution)]
        if not found and not root and len({tuple(own) for own in roots.values()}) == 1:
            found = candidates
        own_number = self._tables.rows["copy"]["copyDesignation"].read
        return min(found, key=lambda each: (own_number(each.fields) != number, _content(each)), default=None)

    def _by_place(self, own: Fields, places: _Places) -> Holding | None:
        """The 852 of the title that has the item's location."""
        root, below = place_of(self._rows, own)
        candidates = places.by_sublocation.get(tuple(below))
        if not candidates:
            return None
        key = (*root, *below), self._tables.rows["piece"]["copyDesignation"].read(own)
        if key not in places.joined:
            places.joined[key] = self._joined(root, key[1], candidates)
        return places.joined[key]

    def _by_id(self, record: TitleRecord, item: Field, name: str, places: _Places) -> Holding | None:
        """The 852 that the item names."""
        named = places.by_id.get(name, [])
        if not named and places.by_id:
            record.warn(WarningCode.UNKNOWN_HOLDING, item.tag, name)
        if len(named) > 1 and (holding := self._by_place({item.tag: [item]}, places)) in named:
            return holding
        return next(iter(named), None)

    def _items_of(self, whole: Fields) -> list[Field]:
        fields = (field for tag in self._layout.item_tags for field in whole.get(tag, ()))
        return [field for field in fields if self._layout.is_item(field.tag, field.indicator1 + field.indicator2)]

    def _item_holdings(self, record: TitleRecord, split: Split, places: _Places) -> list[Holding]:
        """Gives each local item to its 852, and returns the locations of those that have none."""
        shared = {tag: fields for tag, fields in split.whole.items() if tag not in self._not_shared}
        stated = [holding for holding in split.holdings if self._layout.location in holding.fields]
        created: dict[Path, Holding] = {}
        for item in self._items_of(split.whole):
            own = {item.tag: [item]}
            root, below = place_of(self._rows, own)
            path, name = (*root, *below), (self._tables.rows["piece"]["holding"].read(own) or "").casefold()
            if not (path or name or self._tables.rows["piece"]["pieceDesignation"].read(own)):
                continue  # the tag serves some other local purpose here
            if name in places.hidden_ids:
                continue
            holding = self._by_id(record, item, name, places) if name else None
            if not holding and not path and not name and len(stated) == 1:
                holding = stated[0]
            holding = holding or self._by_place(own, places) or created.get(path)
            if holding is None:
                holding = created[path] = Holding(record, shared | own, has_own_count=False)
            holding.items.append(item)
            if holding.record is not record and record not in holding.item_records:
                holding.item_records.append(record)
        return list(created.values())

    def _is_blank(self, holding: Holding) -> bool:
        return self._layout.location not in holding.fields and self._tables.stating_tags.isdisjoint(holding.fields)

    def _record_id(self, record: TitleRecord) -> str:
        return str(self._tables.rows["title"]["recordId"].read(by_tag(record.marc.fields)) or "").casefold()

    def _ids(self, holding: Holding) -> list[str]:
        ids = names_in(holding.fields[self._layout.location][0], self._tables)
        if not holding.record.is_bibliographic:
            ids.append(self._record_id(holding.record))
        return list(dict.fromkeys(filter(None, ids)))

    def _places(self, splits: Mapping[TitleRecord, Split], hidden: Sequence[TitleRecord]) -> _Places:
        places = _Places(hidden_ids={self._record_id(record) for record in hidden} - {""})
        has_ties = bool(self._tables.rows["piece"]["holding"].choices)
        for holding in (holding for split in splits.values() for holding in split.holdings):
            if self._layout.location in holding.fields:
                places.by_sublocation.setdefault(tuple(place_of(self._rows, holding.fields)[1]), []).append(holding)
                for name in self._ids(holding) if has_ties else ():
                    places.by_id.setdefault(name, []).append(holding)
        return places

    def _add_items(self, splits: Mapping[TitleRecord, Split], hidden: Sequence[TitleRecord]) -> None:
        places = self._places(splits, hidden)
        for record, split in splits.items():
            if not split.whole.keys().isdisjoint(self._layout.item_tags) and (
                created := self._item_holdings(record, split, places)
            ):
                split.holdings[:] = [holding for holding in split.holdings if not self._is_blank(holding)] + created

    def _drop_echoes(self, splits: Mapping[TitleRecord, Split], hidden: Sequence[TitleRecord]) -> None:
        """A field such as AVA only sums up a holdings record, and gives way to it."""
        ids = {self._record_id(record) for record in (*splits, *hidden) if not record.is_bibliographic}
        for record, split in splits.items() if ids else ():
            if record.is_bibliographic:
                split.holdings[:] = [
                    holding
                    for holding in split.holdings
                    if self._tables.companion_tags.isdisjoint(holding.fields)
                    or self._layout.location not in holding.fields
                    or ids.isdisjoint(self._ids(holding))
                ]

    def _add_institutions(self, splits: Mapping[TitleRecord, Split]) -> None:
        """An 850 says that an institution has the title, and nothing of its copy."""
        row = self._rows["holdingInstitution"]
        for record, (holdings, whole, _) in splits.items():
            if codes := dict.fromkeys(row.values(whole)):
                own = {tag: fields for tag, fields in whole.items() if tag in row.tags}
                holdings[:] = [Holding(record, own, (code,)) for code in codes]

    def add_to(self, splits: Mapping[TitleRecord, Split], hidden: Sequence[TitleRecord]) -> None:
        """`hidden` are the title's suppressed holdings records, which hide the items that name them."""
        if self._tables.companion_tags:
            self._drop_echoes(splits, hidden)
        # In a system with items, an 850 came with the cataloguing.
        if self._layout.item_tags:
            self._add_items(splits, hidden)
        elif all(
            record.is_bibliographic and self._layout.location not in split.whole for record, split in splits.items()
        ):
            self._add_institutions(splits)

    def stand_for_items(self, holding: Holding) -> None:
        """Rows for a location or a unit read its first item, which must be one that is there."""
        for first in sorted(holding.pieces, key=lambda piece: piece.is_gone)[:1]:
            for fields in (holding.fields, *(share.fields for share in holding.shares)):
                fields.update({tag: first.fields.get(tag, [])[:1] for tag in self._layout.item_tags})
