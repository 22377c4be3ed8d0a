"""Splits a record into holdings: which fields go with which 852."""

from pymarc import Field

from marc2zh.holdings.account import Holding
from marc2zh.holdings.records import TitleRecord
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import LEADER, Fields, by_tag, control_field

_LINK, _LIBRARY = "8", "5"
# A shorter $8 is a link or sequence number; a longer one that an 85X has is a system id all the same.
_SHORTEST_SYSTEM_ID, _LONGEST_LINK = 3, 5


class Ties:
    def __init__(self, tables: Tables) -> None:
        self._record, self._embedded = tables.record, tables.embedded
        self._location = tables.record.location
        self._tied = tables.record.tied_tags
        self._item_tags = set(tables.record.item_tags)
        self._piece_tags = tables.piece_tags
        self._caption_tags = {family.captions for family in tables.families}
        self._stating = tables.stating_tags

    def split(self, record: TitleRecord) -> tuple[list[Holding], Fields]:
        """The holdings, and the fields that hold for the whole record."""
        fields = record.marc.fields
        leader = None if record.is_bibliographic else record.marc.leader.leader
        if record.is_bibliographic:
            fields = [field for field in fields if field.tag not in self._embedded.ignored]
        whole = by_tag(fields, leader)
        places = whole.get(self._location, ())
        if len(places) < 2 and not record.is_bibliographic and not self._item_tags:
            return [Holding(record, whole)], whole
        shared = {tag: found for tag, found in whole.items() if tag not in self._item_tags}
        if not places:
            states_extent = not record.is_bibliographic or not self._stating.isdisjoint(whole)
            holdings = [self._holding(record, shared, True)] if states_extent else []
        else:
            shared = {tag: found for tag, found in shared.items() if tag not in self._tied and tag != self._location}
            holdings = [
                self._holding(record, shared | by_tag(cluster), len(places) == 1)
                for cluster in self._clusters(fields, record)
            ]
        return holdings, whole

    def _holding(self, record: TitleRecord, own: Fields, is_alone: bool) -> Holding:
        for coded in own.get(self._embedded.field, ())[:1] if record.is_bibliographic else ():
            leader = " " * 24
            for code, value in coded.subfields:
                if code in self._embedded.leader:
                    at = self._embedded.leader[code]
                    leader = leader[:at] + value + leader[at + len(value) :]
                elif code in self._embedded.control:
                    own[self._embedded.control[code]] = [control_field(value)]
            own[LEADER] = [control_field(leader)]
            is_alone = is_alone or bool(coded.get(_LIBRARY))
        return Holding(record, own, has_own_count=is_alone)

    def _names(self, field: Field, links: set[str]) -> list[tuple[str, str]]:
        """The system ids and libraries that a field names, each with its subfield."""
        names = []
        for code, value in field.subfields:
            if (
                value
                and code in self._record.ties
                and (code.isdigit() or field.tag in (self._location, *self._piece_tags))
            ):
                name = value.partition(".")[0] if code == _LINK else value
                if code != _LINK or (len(name) >= _SHORTEST_SYSTEM_ID and name not in links):
                    names.append((code, name.casefold()))
        return names

    def _clusters(self, fields: list[Field], record: TitleRecord) -> list[list[Field]]:
        relevant = [field for field in fields if field.tag in self._tied or field.tag == self._location]
        clusters = [[field] for field in relevant if field.tag == self._location]
        links = {
            link
            for field in relevant
            if field.tag in self._caption_tags
            for link in field.get_subfields(_LINK)
            if len(link) <= _LONGEST_LINK
        }
        named: dict[str, list[int]] = {}
        kinds = set()
        for index, (place,) in enumerate(clusters):
            for code, name in self._names(place, links):
                named.setdefault(name, []).append(index)
                kinds.add(code == _LIBRARY)
        libraries: dict[str, list[int]] = {}
        for index, (place,) in enumerate(clusters):
            for name in place.get_subfields(*self._record.library_subfields):
                libraries.setdefault(name.casefold(), []).append(index)
        order = "".join("L" if f.tag == self._location else "<" if f.tag < self._location else ">" for f in relevant)
        alternate = len(order.strip("<>")) > len(clusters)
        leads = order.startswith("<")  # 841-845 stand before their 852
        current = -1
        for field in relevant:
            if field.tag == self._location:
                current += 1
                continue
            beside = current + (leads and field.tag < self._location)
            names = self._names(field, links)
            chosen = next(
                (
                    found
                    for code, name in names
                    if (found := named.get(name) or (code == _LIBRARY and libraries.get(name)))
                ),
                None,
            )
            is_piece = field.tag in self._piece_tags
            is_orphan = not chosen and any((code == _LIBRARY) in kinds for code, _ in names)
            if is_orphan and not is_piece:
                record.warn("orphan-field", field.tag, f"it names {names[0][1]}")
                continue
            targets = chosen or range(len(clusters))
            if len(targets) > 1 and alternate and not is_orphan and beside in targets:
                targets = [beside]
            if is_piece and len(targets) > 1:
                record.warn("untied-piece", field.tag, field.get("p") or "")
                targets = targets[:1]
            for index in dict.fromkeys(targets):
                clusters[index].append(field)
        return clusters
