"""A record is split into groups, each an 852 with the fields that go with it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from pymarc import Field

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.holdings.further_852s import join_further_852s
from marc2zh.holdings.holding import FieldGroup
from marc2zh.holdings.records import TitleRecord
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import LEADER, LINKAGE, TITLE_LEADER, Fields, by_tag, control_field

LINK, LIBRARY = "8", "5"
# A shorter $8 is a link or sequence number; a longer one that an 85X has is a system id all the same.
_SHORTEST_SYSTEM_ID, _LONGEST_LINK = 3, 5
_COLLAPSED = re.compile(r"(\S{8})(\S{4}| )(\S)(\S{3}| )(\S\d{3}\S\S)(\S{3}| )(\S{0,7})")
_WIDTHS = (8, 4, 1, 3, 6, 3, 7)


def _with_blanks(fixed: str) -> str:
    """Restore an 008 whose runs of blanks have each become one, as in `1501014u 8 1001uu 0901128`."""
    found = _COLLAPSED.fullmatch(fixed) if len(fixed) < sum(_WIDTHS) else None
    return "".join(map(str.ljust, found.groups(), _WIDTHS)) if found else fixed


class Split(NamedTuple):
    groups: list[FieldGroup]
    whole: Fields  # all the record's fields
    untied: set[Field]  # the fields that could belong to several of its 852s


@dataclass(slots=True, eq=False)
class _Cluster:
    """A cluster is an 852 and the fields that go with it."""

    place: Field
    fields: list[Field]


class _Name(NamedTuple):
    code: str
    value: str


class _Clusters:
    """These are the 852s of one record, and the ways in which a field can name one."""

    def __init__(self, fields: list[Field], tables: Tables) -> None:
        self._layout, self._tables = tables.record, tables
        self.all = [_Cluster(field, [field]) for field in fields if field.tag == self._layout.location]
        captions = {family.captions for family in tables.families}
        links = (link for field in fields if field.tag in captions for link in field.get_subfields(LINK))
        self._links = {link for link in links if len(link) <= _LONGEST_LINK}
        self._named: dict[str, list[_Cluster]] = {}
        self._libraries: dict[str, list[_Cluster]] = {}
        self._labelled: dict[_Name, list[_Cluster]] = {}
        self._named_by_library: set[bool] = set()
        for cluster in self.all:
            for name in self.names(cluster.place):
                self._named.setdefault(name.value, []).append(cluster)
                self._named_by_library.add(name.code == LIBRARY)
            for library in cluster.place.get_subfields(*self._layout.library_subfields):
                self._libraries.setdefault(library.casefold(), []).append(cluster)
            for label in _labels(cluster.place, self._layout.label_ties + tables.extent.copy):
                self._labelled.setdefault(label, []).append(cluster)

    def names(self, field: Field) -> list[_Name]:
        """Return the system ids and libraries that a field names."""
        names = []
        may_use_letters = field.tag == self._layout.location or field.tag in self._tables.piece_tags
        for code, value in field.subfields:
            if value and code in self._layout.ties and (code.isdigit() or may_use_letters):
                name = value.partition(".")[0] if code == LINK else value
                if code != LINK or (len(name) >= _SHORTEST_SYSTEM_ID and name not in self._links):
                    names.append(_Name(code, name.casefold()))
        return names

    def named(self, names: list[_Name]) -> list[_Cluster]:
        for code, value in names:
            if found := self._named.get(value) or (self._libraries.get(value) if code == LIBRARY else None):
                return list(dict.fromkeys(found))
        return []

    def could_be_named(self, names: list[_Name]) -> bool:
        """Tell whether the 852s have names of this kind, so that one which fits none is another's."""
        return any((name.code == LIBRARY) in self._named_by_library for name in names)

    def narrowed(self, targets: list[_Cluster], field: Field, codes: str) -> list[_Cluster]:
        """Return those of the targets that share a label with the field, if any do."""
        if len(targets) < 2:
            return targets
        for label in _labels(field, codes):
            same = self._labelled.get(label, [])
            if found := same if targets is self.all else [cluster for cluster in same if cluster in targets]:
                targets = found
        return targets


def names_place(field: Field, fields: Fields, tables: Tables) -> bool:
    """Tell whether a field has a system id or library that the 852 among the fields has too."""
    layout = tables.record
    places = fields.get(layout.location, ())
    codes = layout.ties + layout.library_subfields
    own = {value.casefold() for place in places for value in place.get_subfields(*codes)}
    return not own.isdisjoint(names_in(field, tables))


def names_in(field: Field, tables: Tables) -> list[str]:
    """Return the field's system ids and libraries. A short $8 is a link number."""
    ties = [(code, value) for code, value in field.subfields if code in tables.record.ties and code.isdigit()]
    names = [(code, value.partition(".")[0] if code == LINK else value) for code, value in ties]
    return [name.casefold() for code, name in names if name and (code != LINK or len(name) >= _SHORTEST_SYSTEM_ID)]


def _spelling(label: str) -> str:
    return label.casefold().replace(" ", "").rstrip(".")


def _labels(field: Field, codes: str) -> Iterable[_Name]:
    return dict.fromkeys(_Name(code, _spelling(value)) for code, value in field.subfields if code in codes and value)


class Ties:
    def __init__(self, tables: Tables) -> None:
        self._tables, self._layout, self._embedded = tables, tables.record, tables.embedded
        self._of_copy = tables.piece_tags | {family.values for family in tables.families}

    def split(self, record: TitleRecord) -> Split:
        layout, fields = self._layout, record.fields
        leader = None if record.is_bibliographic else record.leader
        if record.is_bibliographic:
            fields = [field for field in fields if field.tag not in self._embedded.ignored]
        whole = by_tag(fields, leader)
        # A companion is known by the number of 852s before it.
        if len(whole.get(layout.location, ())) > 1 and self._tables.companion_tags.isdisjoint(whole):
            fields = join_further_852s(fields, self._tables, is_bibliographic=record.is_bibliographic)
            whole = by_tag(fields, leader)
        if record.is_bibliographic:
            whole[TITLE_LEADER] = [control_field(record.leader)]
        places = whole.get(layout.location, ())
        if len(places) < 2 and not record.is_bibliographic and not layout.item_tags:
            return Split([FieldGroup(record, whole)], whole, set())
        shared = {tag: found for tag, found in whole.items() if tag not in layout.item_tags}
        if not places:
            states_extent = not record.is_bibliographic or not self._tables.stating_tags.isdisjoint(whole)
            return Split([self._group(record, shared, True)] if states_extent else [], whole, set())
        shared = {tag: found for tag, found in shared.items() if tag not in layout.tied_tags and tag != layout.location}
        relevant = [field for field in fields if field.tag in layout.tied_tags or field.tag == layout.location]
        clusters = _Clusters(relevant, self._tables)
        untied = self._tie(relevant, clusters, record)
        if companions := self._tables.companion_tags.intersection(shared):
            shared = {tag: found for tag, found in shared.items() if tag not in companions}
            self._add_companions(fields, clusters)
        if len(places) > 1:
            shared = self._tie_notes(shared, clusters)
        groups = [self._group(record, shared | by_tag(each.fields), len(places) == 1) for each in clusters.all]
        return Split(groups, whole, untied)

    def _tie_notes(self, shared: Fields, clusters: _Clusters) -> Fields:
        """Give a field such as `561 1# $822002` to the 852 that it names. Return the tags that all 852s share."""
        left = {}
        for tag, fields in shared.items():
            targets = [clusters.named(clusters.names(field)) for field in fields]
            if not any(targets):
                left[tag] = fields
                continue
            for field, named in zip(fields, targets, strict=True):
                for cluster in named or clusters.all:
                    cluster.fields.append(field)
        return left

    def _add_companions(self, fields: list[Field], clusters: _Clusters) -> None:
        """Each follows the 852 that was made from it."""
        current = -1
        for field in fields:
            current += field.tag == self._layout.location
            if field.tag in self._tables.companion_tags and current >= 0:
                clusters.all[current].fields.append(field)

    def _group(self, record: TitleRecord, own: Fields, is_alone: bool) -> FieldGroup:
        if record.is_bibliographic and self._embedded.field in own:
            own, coded, leader = dict(own), own[self._embedded.field][0], " " * 24
            for code, value in coded.subfields:
                if code in self._embedded.leader:
                    at = self._embedded.leader[code]
                    leader = leader[:at] + value + leader[at + len(value) :]
                elif code in self._embedded.control:
                    own[self._embedded.control[code]] = [control_field(_with_blanks(value))]
            own[LEADER] = [control_field(leader)]
            is_alone = is_alone or bool(coded.get(LIBRARY))
        is_alone = is_alone or not self._tables.companion_tags.isdisjoint(own)
        return FieldGroup(record, own, has_own_count=is_alone)

    def _tie(self, fields: list[Field], clusters: _Clusters, record: TitleRecord) -> set[Field]:
        """Each field is given to its 852s. The result has those that could belong to several."""
        location = self._layout.location
        order = "".join("L" if field.tag == location else "<" if field.tag < location else ">" for field in fields)
        alternate = len(order.strip("<>")) > len(clusters.all)
        leads = order.startswith("<")  # 841-845 stand before their 852
        current, untied = -1, set()
        for field in fields:
            if field.tag == location:
                current += 1
                continue
            names, is_piece = clusters.names(field), field.tag in self._tables.piece_tags
            targets = clusters.named(names)
            is_orphan = not targets and clusters.could_be_named(names)
            if is_orphan and not is_piece:
                record.warn(WarningCode.ORPHAN_FIELD, field.tag, f"it names {names[0].value}")
                continue
            targets = clusters.narrowed(targets or clusters.all, field, self._layout.label_ties)
            beside = current + (leads and field.tag < location)
            # What was an 880 stands at the record's end, whichever 852 it is about.
            is_in_place = alternate and not is_orphan and not (field.get(LINKAGE) or "").startswith(field.tag)
            if len(targets) > 1 and is_in_place and 0 <= beside < len(clusters.all):
                is_target = targets is clusters.all or clusters.all[beside] in targets
                targets = [clusters.all[beside]] if is_target else targets
            if field.tag in self._of_copy:
                targets = clusters.narrowed(targets, field, self._tables.extent.copy)
            if len(targets) > 1:
                untied.add(field)
            for cluster in targets[:1] if is_piece else targets:
                cluster.fields.append(field)
        return untied
