"""Reads a holding's 853-868 into its shares of units, and their runs."""

import itertools
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from pymarc import Field

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.precedence import by_precedence, with_rival_patterns_dropped, without_unpublished
from marc2zh.extent.algebra.uniting import keep_gaps
from marc2zh.extent.numerals import is_number
from marc2zh.extent.pattern import Pattern
from marc2zh.extent.patterns.captions_853 import read_pattern
from marc2zh.extent.runs import GAP, NO_GAP, Run
from marc2zh.extent.statements.clauses import Fault
from marc2zh.extent.statements.values_863 import read_values
from marc2zh.holdings.holding import Holding, Share
from marc2zh.holdings.notes_on_extent import weigh_notes
from marc2zh.holdings.records import TitleRecord
from marc2zh.holdings.statements_866 import StatementReader, Written, where_it_stopped
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.sources import LEADER, Fields, subfield_values

_DETAILED, _UNPUBLISHED, _SHOW_TEXT = ("4", "5"), "4", ("2", "3")
_REPLACES_ALL = "0"


@dataclass(slots=True)
class Coded:
    """One 863-865 and what it says."""

    field: Field
    link: str  # link.sequence
    runs: list[Run]
    name: str = ""
    text: str = ""  # its values, if they could not be read
    unpublished: tuple[Run, ...] = ()


class _Stated(NamedTuple):
    share: Share  # before any note is weighed, and with only those fields that are its alone
    written: list[Written]


class _Read(NamedTuple):
    """The extent fields of one holding."""

    record: TitleRecord
    source: list[object]  # all that the reading depends on
    fields: Fields
    coded: dict[Family, list[Coded]]
    stated: list[_Stated]


@lru_cache(4096)
def link_of(text: str) -> str | None:
    """`01.2\\a` is `1.2`. None for anything else, such as a system id."""
    numbers = text.replace(" ", "").partition("\\")[0].rstrip(".").split(".")
    if len(numbers) > 2 or len(numbers[0]) > 8 or not all(map(is_number, numbers)):
        return None
    return ".".join(str(int(number)) for number in numbers)


def _in_link_order(item: Coded) -> list[int]:
    return [int(number) for number in item.link.split(".") if number]


def _places_by_link(items: list[Coded]) -> dict[str, list[int]]:
    """Under its whole link, and under the link number alone."""
    places: dict[str, list[int]] = {}
    for place, item in enumerate(items):
        for link in {item.link, item.link.partition(".")[0]}:
            places.setdefault(link, []).append(place)
    return places


class ShareReader:
    def __init__(self, tables: Tables) -> None:
        self._tables, self._vocabulary, self._codes = tables, tables.vocabulary, tables.extent
        self._level_codes = "".join(tables.vocabulary.subfields)
        self._statements = StatementReader(tables)
        self._stating = tables.stating_tags
        self._source_tags = [LEADER, *tables.extent_tags]
        self._last: _Read | None = None
        self._of_family = {tag: family for family in tables.families for tag in family[1:5]}

    def links(self, field: Field) -> list[str]:
        wanted = self._codes.link
        return [link for code, value in field.subfields if code == wanted and (link := link_of(value))]

    def _read(self, holding: Holding, source: list[object]) -> _Read:
        written = self._statements.read(holding)
        fields, families = holding.fields, self._tables.families
        present = [
            family for family in families if family.values in fields or family.text in fields or family.items in fields
        ]
        if holding.items and families[0] not in present:
            present.insert(0, families[0])
        coded = {family: self._coded(holding, family) for family in present}
        stated = [each for f in present for each in self._stated(holding, f, coded[f], written.get(f, []))]
        return _Read(holding.record, source, fields, coded, stated)

    def read(self, holding: Holding) -> dict[Family, list[Coded]]:
        """Gives the holding its shares, and returns the coded fields for pieces to be tied to."""
        fields, tables = holding.fields, self._tables
        if self._stating.isdisjoint(fields):
            holding.shares = [Share(tables.families[0], fields)]
            return {}
        # The 852s of a record often have the same extent fields, which are then read once.
        source: list[object] = [
            *map(fields.get, self._source_tags),
            *(tag in fields for tag in tables.piece_tags),
            not holding.items,
        ]
        read = self._last
        if read and read.record is holding.record and read.source == source:
            texts = {tag: some for tag, some in read.fields.items() if tag in tables.extent_tags}
            holding.fields = {tag: some for tag, some in fields.items() if tag not in tables.extent_tags} | texts
        else:
            read = self._last = self._read(holding, source)
        for stated, written in read.stated:
            own = holding.fields
            if len(read.coded) > 1:
                own = {
                    tag: some for tag, some in own.items() if self._of_family.get(tag, stated.family) is stated.family
                }
            share = copy(stated)
            share.fields = own | stated.fields if stated.fields else own
            weigh_notes(holding, share, own, written, tables)
            holding.shares.append(share)
        return read.coded

    def _patterns(self, fields: Fields, family: Family) -> dict[str, tuple[Pattern, str]]:
        patterns: dict[str, tuple[Pattern, str]] = {}
        for place, field in enumerate(fields.get(family.captions, ())):
            subfields = tuple(s for s in field.subfields if s[0] != self._codes.link)
            pattern = read_pattern(subfields, field.indicator1, self._vocabulary)
            link = next(iter(self.links(field)), f"#{place}").partition(".")[0]
            patterns.setdefault(link, (pattern, field.get(self._codes.unit_name) or ""))
        return patterns

    def _coded(self, holding: Holding, family: Family) -> list[Coded]:
        fields, codes, warn = holding.fields, self._codes, holding.record.warn
        if family.values not in fields:
            return []
        patterns = self._patterns(fields, family)
        level = (fields[LEADER][0].data or "")[17:18] if LEADER in fields else ""
        detailed = (*_DETAILED, " ") if level and level in codes.detailed_levels else _DETAILED
        found = []
        for field in fields[family.values]:
            link = next(iter(self.links(field)), "")
            pattern, name = patterns.get(link.partition(".")[0], (None, ""))
            if len(patterns) == 1 and (not link or "#0" in patterns):
                ((own_link, (pattern, name)),) = patterns.items()
                link = link or own_link.lstrip("#")
            values = dict(field.subfields)
            found.append(item := Coded(field, link, [], values.get(codes.unit_name, name)))
            first, second = field.indicators or "  "
            levels = tuple([subfield for subfield in field.subfields if subfield[0] in self._level_codes])
            runs, faulty = read_values(levels, pattern, self._vocabulary)
            if second == _UNPUBLISHED:
                item.unpublished = runs
                continue
            if pattern is None:
                warn(WarningCode.NO_CAPTIONS, field.tag, f"$8 {link}" if link else "")
            if faulty:
                item.text = "" if runs else faulty
                warn(WarningCode.BACKWARD_RANGE if runs else WarningCode.TEXT_NOT_UNDERSTOOD, field.tag, faulty)
            elif not runs and not item.name:
                warn(WarningCode.EMPTY_EXTENT, field.tag, f"$8 {link}" if link else "")
            mark = values.get(codes.break_mark, "").lower()
            mark = mark if mark in (NO_GAP, "") else GAP
            note = "; ".join(subfield_values(field, codes.note)) if codes.note in values else ""
            described = pattern, first in detailed, note, values.get(codes.copy, "")
            item.runs = [
                Run(run.start, run.end, run.break_after or mark, run.doubtful, *described, by_months=run.by_months)
                for run in runs
            ]
        found.sort(key=_in_link_order)
        for before, item in itertools.pairwise(found):
            if item.field.indicator2 == _UNPUBLISHED and before.runs and not before.runs[-1].break_after:
                mark = item.field.get(codes.break_mark) or ""
                before.runs[-1] = before.runs[-1]._replace(break_after=GAP if mark == GAP else NO_GAP)
        return found

    def _stated(
        self, holding: Holding, family: Family, items: list[Coded], written: list[Written]
    ) -> Iterator[_Stated]:
        fields = holding.fields
        by_name: dict[str, list[Coded]] = {"": []} if family.text in fields or not items else {}
        for item in items:
            by_name.setdefault(item.name, []).append(item)
        if len(by_name) == 2 and by_name.get("") == []:
            by_link, texts = _places_by_link(items), {tuple(self.links(each)): each for each in fields[family.text]}
            if all(self._replaces(each, items, by_link) for each in texts.values()):
                del by_name[""]  # the text is that of the named unit
        for name, items in by_name.items():
            share = Share(family, {}, name, texts=[item.text for item in items if item.text])
            share.unpublished = [run for item in items for run in item.unpublished]
            own = written if len(by_name) == 1 or not name else []
            if len(by_name) > 1:
                share.fields = {
                    family.values: [item.field for item in items],
                    family.text: fields.get(family.text, []) * (not name),
                }
            share.has_notes = any(run.note for item in items for run in item.runs) or any(each.note for each in own)
            if items or own:
                self._add_runs(holding, share, items, own)
            yield _Stated(share, own)

    def _replaces(self, field: Field, items: list[Coded], by_link: dict[str, list[int]]) -> list[Coded]:
        links = self.links(field)
        if _REPLACES_ALL in links:
            return items
        if not links:
            return [item for item in items if item.field.indicator2 in _SHOW_TEXT]
        return [items[place] for place in sorted({place for link in links for place in by_link.get(link, ())})]

    def _keep_as_text(self, holding: Holding, share: Share, written: list[Written]) -> None:
        """Remarks and lacking parts with nothing held beside them are all that is known of the extent."""
        share.remark = ""
        for field, text, _, read in written:
            if text and not read.fault and not read.others:
                share.texts.append(text)
                detail = where_it_stopped(text, Fault(0, "nothing-held"), self._tables.messages)
                holding.record.warn(WarningCode.TEXT_NOT_UNDERSTOOD, field.tag, detail)

    def _add_runs(self, holding: Holding, share: Share, items: list[Coded], written: list[Written]) -> None:
        stated: list[Run] = []
        detailed: list[Run] = []  # those of them that give detailed holdings
        replacing: dict[tuple[str, ...], tuple[list[Coded], list[Run]]] = {}
        unread: set[tuple[str, ...]] = set()  # the links of text that stays text
        by_link = _places_by_link(items)
        words, was_understood = "", False
        for field, text, note, read in written:
            if not text:
                continue
            links = tuple(self.links(field))
            if links not in replacing:
                replacing[links] = self._replaces(field, items, by_link), []
            if words:
                words += " " if words[-1] in ",;:" else ", " if read.runs and was_understood else "; "
            words, was_understood = words + text, bool(read.runs) and not read.last_words
            if read.fault:
                share.texts.append(text)
                detail = where_it_stopped(text, read.fault, self._tables.messages)
                holding.record.warn(WarningCode.TEXT_NOT_UNDERSTOOD, field.tag, detail)
                unread.add(links)
                continue
            if read.has_remarks or any(run.doubtful for run in read.runs):
                share.remark = f"{share.remark}; {text}".removeprefix("; ").replace(":; ", ": ")
            held = [run._replace(note=note) for run in read.runs] if note else read.runs
            stated += held
            detailed += held if field.indicator1 in _DETAILED else ()
            replacing[links][1].extend(held)
        hidden = {id(item) for links in unread for item in replacing[links][0]}
        shown = {id(item): item.runs for item in items if id(item) not in hidden}
        for replaced, text_runs in replacing.values():
            if len(text_runs) > 1 and replaced:
                gone = [run for item in replaced for run in shown.pop(id(item), ())]
                shown[id(replaced[0])], changed = keep_gaps(gone, text_runs)
                if changed:
                    holding.record.warn(WarningCode.GAP_IN_TEXT, share.family.text)
        if not stated and not any(shown.values()):
            self._keep_as_text(holding, share, written)
        from_coded = [run for runs in shown.values() for run in runs]
        if len(items) > 1 and len({run.pattern for run in from_coded}) > 1:
            from_coded = with_rival_patterns_dropped(from_coded)
        share.runs = by_precedence(from_coded, stated, detailed)
        is_changed = share.runs != from_coded + stated
        if is_changed:
            holding.record.warn(
                WarningCode.SUMMARY_AGAINST_DETAIL, share.family.text if stated else share.family.values
            )
        if share.unpublished:
            share.runs = without_unpublished(share.runs, share.unpublished)
            is_changed = is_changed or share.runs != stated
        has_others = any(each.statement.others for each in written)
        if not from_coded and not any(item.text for item in items) and not has_others and not is_changed:
            share.words = words
