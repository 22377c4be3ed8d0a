"""A system's local item fields join their 852, or make locations of their own. An 850 only names an institution."""

from collections.abc import Mapping, Sequence
from operator import attrgetter

from pymarc import Field

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.holdings.holding import FieldGroup, Holding, Path
from marc2zh.holdings.locations_852 import Split, names_in
from marc2zh.holdings.records import TitleRecord
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Row
from marc2zh.tables.sources import Fields, by_tag

Splits = Mapping[TitleRecord, Split]


def place_of(rows: Mapping[str, Row], fields: Fields) -> tuple[list[str], list[str]]:
    """The result is the institution, if one is named, and the sublocations."""
    return rows["institutionOrSiteId"].values(fields)[:1], rows["subLocation"].values(fields)


def _record_id(record: TitleRecord, tables: Tables) -> str:
    return str(tables.rows["title"]["recordId"].read(by_tag(record.fields)) or "").casefold()


def _ids(group: FieldGroup, tables: Tables) -> list[str]:
    ids = names_in(group.fields[tables.record.location][0], tables)
    if not group.record.is_bibliographic:
        ids.append(_record_id(group.record, tables))
    return list(dict.fromkeys(filter(None, ids)))


def _content(group: FieldGroup) -> list[str]:
    return [str(field) for some in group.fields.values() for field in some]


class _StatedPlaces:
    """Items look for their place among these 852s of their title."""

    def __init__(self, splits: Splits, tables: Tables, institution: list[str]) -> None:
        self._tables, self._rows, self._institution = tables, tables.rows["location"], institution
        self._by_sublocation: dict[Path, list[FieldGroup]] = {}
        self._by_id: dict[str, list[FieldGroup]] = {}
        self._chosen: dict[tuple[Path, str | None], FieldGroup | None] = {}  # by location and copy number
        self._by_barcode: dict[str, FieldGroup] = {}
        items_name_ids = bool(tables.rows["piece"]["holding"].choices)
        for group in (group for split in splits.values() for group in split.groups):
            if tables.record.location not in group.fields:
                continue
            self._by_sublocation.setdefault(tuple(place_of(self._rows, group.fields)[1]), []).append(group)
            if barcode := self._barcode({tables.record.location: group.fields[tables.record.location]}):
                self._by_barcode.setdefault(barcode, group)
            if items_name_ids:
                for name in _ids(group, tables):
                    self._by_id.setdefault(name, []).append(group)

    def _barcode(self, fields: Fields) -> str:
        return str(self._tables.rows["piece"]["pieceDesignation"].read(fields) or "")

    def with_barcode_of(self, item: Fields) -> FieldGroup | None:
        """An item that stands in an 852 too is one piece."""
        return self._by_barcode.get(self._barcode(item)) if self._by_barcode else None

    def _choose(self, root: list[str], number: str | None, candidates: list[FieldGroup]) -> FieldGroup | None:
        """Of the 852s with an item's sublocations, the same is chosen whatever the order of the records."""
        roots = {group: place_of(self._rows, group.fields)[0] or self._institution for group in candidates}
        found = [group for group, own in roots.items() if own == (root or self._institution)]
        if not found and not root and len({tuple(own) for own in roots.values()}) == 1:
            found = candidates
        own_number = self._tables.rows["copy"]["copyDesignation"].read
        return min(found, key=lambda each: (own_number(each.fields) != number, _content(each)), default=None)

    def with_location_of(self, item: Fields) -> FieldGroup | None:
        root, below = place_of(self._rows, item)
        candidates = self._by_sublocation.get(tuple(below))
        if not candidates:
            return None
        key = (*root, *below), self._tables.rows["piece"]["copyDesignation"].read(item)
        if key not in self._chosen:
            self._chosen[key] = self._choose(root, key[1], candidates)
        return self._chosen[key]

    def named_by(self, record: TitleRecord, item: Field, name: str) -> FieldGroup | None:
        named = self._by_id.get(name, [])
        if not named and self._by_id:
            record.warn(WarningCode.UNKNOWN_HOLDING, item.tag, name)
        if len(named) > 1 and (group := self.with_location_of({item.tag: [item]})) in named:
            return group
        return next(iter(named), None)


# For each group, its items with the records that they stand in.
_Placed = dict[FieldGroup, list[tuple[Field, TitleRecord]]]


class ItemPlacer:
    def __init__(self, tables: Tables, institution: str) -> None:
        self._institution = [institution] if institution else []
        self._tables, self._layout, self._rows = tables, tables.record, tables.rows["location"]
        self._not_shared = {tables.record.location, *tables.record.item_tags, *tables.record.tied_tags}
        self._not_shared -= tables.rows["address"]["url"].tags.difference(tables.record.item_tags)
        self._not_shared |= tables.companion_tags

    def _items_of(self, whole: Fields) -> list[Field]:
        fields = (field for tag in self._layout.item_tags for field in whole.get(tag, ()))
        return [field for field in fields if self._layout.is_item(field.tag, field.indicator1 + field.indicator2)]

    def _have_one_place(self, items: list[Field]) -> bool:
        """Then an extent in a record without an 852 is that place's."""
        return len({str(place_of(self._rows, {item.tag: [item]})) for item in items}) == 1

    def _place(
        self, record: TitleRecord, split: Split, places: _StatedPlaces, hidden_ids: set[str], placed: _Placed
    ) -> list[FieldGroup]:
        """Each of a record's items is noted in `placed`. The result has the locations that no 852 states."""
        shared = {tag: fields for tag, fields in split.whole.items() if tag not in self._not_shared}
        stated = [group for group in split.groups if self._layout.location in group.fields]
        created: dict[Path, FieldGroup] = {}
        items = self._items_of(split.whole)
        if not stated and self._have_one_place(items):
            shared |= {tag: fields for tag, fields in split.whole.items() if tag in self._tables.extent_tags}
        for item in items:
            own = {item.tag: [item]}
            root, below = place_of(self._rows, own)
            path, name = (*root, *below), (self._tables.rows["piece"]["holding"].read(own) or "").casefold()
            if not (path or name or self._tables.rows["piece"]["pieceDesignation"].read(own)):
                continue  # the tag serves some other local purpose here
            if name in hidden_ids:
                continue
            group = places.with_barcode_of(own) or (places.named_by(record, item, name) if name else None)
            if not group and not path and not name and len(stated) == 1:
                group = stated[0]
            group = group or places.with_location_of(own) or created.get(path)
            if group is None:
                group = created[path] = FieldGroup(record, shared | own, has_own_count=False)
            placed.setdefault(group, []).append((item, record))
        return list(created.values())

    def _is_blank(self, group: FieldGroup, created: list[FieldGroup]) -> bool:
        """A group without an 852 is blank if the items' locations have all that it states."""
        left = self._tables.stating_tags.intersection(group.fields).difference(created[0].fields)
        return self._layout.location not in group.fields and not left

    def _at_institution_of(self, created: list[FieldGroup], group: FieldGroup) -> FieldGroup:
        """An extent that may be of any of the items' locations is their institution's."""
        roots = {tuple(place_of(self._rows, each.fields)[0]) for each in created}
        if self._layout.location in group.fields or len(roots) > 1:
            return group
        return group._replace(institution="".join(roots.pop()))

    def _with_items(self, splits: Splits, hidden: Sequence[TitleRecord]) -> Splits:
        places = _StatedPlaces(splits, self._tables, self._institution)
        hidden_ids = {_record_id(record, self._tables) for record in hidden} - {""}
        placed: _Placed = {}
        groups = {record: split.groups for record, split in splits.items()}
        for record, split in splits.items():
            if split.whole.keys().isdisjoint(self._layout.item_tags):
                continue
            if created := self._place(record, split, places, hidden_ids, placed):
                stated = [group for group in split.groups if not self._is_blank(group, created)]
                groups[record] = [self._at_institution_of(created, group) for group in stated] + created

        def with_its_items(group: FieldGroup) -> FieldGroup:
            if group not in placed:
                return group
            others = dict.fromkeys(record for _, record in placed[group] if record is not group.record)
            return group._replace(items=tuple([item for item, _ in placed[group]]), item_records=tuple(others))

        return {
            record: split._replace(groups=[*map(with_its_items, groups[record])]) for record, split in splits.items()
        }

    def _without_summaries(self, splits: Splits, hidden: Sequence[TitleRecord]) -> Splits:
        """A field such as AVA only sums up a holdings record, and gives way to it."""
        tables = self._tables
        ids = {_record_id(record, tables) for record in (*splits, *hidden) if not record.is_bibliographic}
        if not ids:
            return splits

        def sums_up(group: FieldGroup) -> bool:
            is_made = not tables.companion_tags.isdisjoint(group.fields) and self._layout.location in group.fields
            return group.record.is_bibliographic and is_made and not ids.isdisjoint(_ids(group, tables))

        return {
            record: split._replace(groups=[group for group in split.groups if not sums_up(group)])
            for record, split in splits.items()
        }

    def _with_institutions(self, record: TitleRecord, split: Split) -> Split:
        """An 850 says that an institution has the title, and nothing of its copy."""
        row = self._rows["holdingInstitution"]
        own = {tag: fields for tag, fields in split.whole.items() if tag in row.tags}
        groups = [FieldGroup(record, own, institution=code) for code in dict.fromkeys(row.values(split.whole))]
        return split._replace(groups=groups) if groups else split

    def applies_to(self, splits: Splits) -> bool:
        """Holdings records alone, under tables that know no local fields, have nothing to place."""
        return bool(self._layout.item_tags or self._tables.companion_tags) or any(
            map(attrgetter("is_bibliographic"), splits)
        )

    def placed(self, splits: Splits, hidden: Sequence[TitleRecord]) -> Splits:
        """`hidden` are the title's suppressed holdings records, which hide the items that name them."""
        if self._tables.companion_tags:
            splits = self._without_summaries(splits, hidden)
        # In a system with items, an 850 came with the cataloguing.
        if self._layout.item_tags:
            return self._with_items(splits, hidden)
        if any(not record.is_bibliographic or self._layout.location in split.whole for record, split in splits.items()):
            return splits
        return {record: self._with_institutions(record, split) for record, split in splits.items()}


def described_by_live_item(holding: Holding, tables: Tables) -> Holding:
    """Without an 852, the rows for a location or a unit read its first item, which must be one that is there."""
    if not holding.pieces or tables.record.location in holding.fields:
        return holding
    first = min(holding.pieces, key=lambda piece: piece.is_gone)
    item = {tag: first.fields.get(tag, [])[:1] for tag in tables.record.item_tags}
    if all(holding.fields.get(tag, []) == fields for tag, fields in item.items()):
        return holding
    units = tuple(unit._replace(fields=unit.fields | item) for unit in holding.units)
    return holding._replace(fields=holding.fields | item, units=units)
