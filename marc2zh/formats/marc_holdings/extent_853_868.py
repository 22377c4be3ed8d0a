"""One record's units become 853-855 with 863-865, and 866-868 for what cannot be coded."""

import re
from collections.abc import Container, Iterator, Sequence
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from pymarc import Field

from marc2zh.extent.algebra.display import Display
from marc2zh.extent.runs import Run
from marc2zh.formats.marc_holdings.fields import Subfields, data_field
from marc2zh.formats.marc_holdings.item_links import ItemLinks, LinkedRun
from marc2zh.formats.marc_holdings.pairs_853_863 import Pair, pair_of
from marc2zh.formats.marc_holdings.stated_runs import Stated, stated_runs, with_breaks
from marc2zh.model import Extent
from marc2zh.schema.codes import UnitType
from marc2zh.tables.marc_codes import MarcCodes
from marc2zh.tables.messages import Messages

NO_EXTENT, SUMMARY, DETAILED = "2", "3", "4"
_PLAIN_VALUE = re.compile(r"[\w?/\[\]]+")
_WHOLE_HOLDINGS = "0"
# Even at four bytes a character, so many fit into a field of ISO 2709.
_LONGEST_TEXT = 2000


class Statements(StrEnum):
    CODED = "coded"
    TEXT = "text"


class UnitExtent(NamedTuple):
    kind: UnitType
    name: str  # that tells it from others of its kind
    extent: Extent


class _Text(NamedTuple):
    text: str
    note: str
    is_standard: bool


class WrittenExtent(NamedTuple):
    fields: list[Field]
    level: str  # for Leader/17
    coded: int  # runs
    left_as_text: list[str]
    links: ItemLinks


def is_detailed(run: Run) -> bool:
    return any(len(part.enumeration) > 1 or len(part.chronology) > 1 for part in (run.start, run.end) if part)


def _is_plain(run: Run) -> bool:
    """A value such as `7 PT.1` would be read as something else in a statement."""
    parts = [part for part in (run.start, run.end) if part]
    return all(_PLAIN_VALUE.fullmatch(level.value) for part in parts for level in part.enumeration + part.chronology)


def _stands_alone(run: Run) -> bool:
    """In a list, a number without a caption may be a volume or an issue."""
    return is_detailed(run) and not all(level.key for level in run.start.enumeration)


def _lists(stated: Sequence[Stated], display: Display) -> Iterator[_Text]:
    """Runs of one numbering that say the same share a statement, while it is not too long."""

    def kind(each: Stated) -> tuple[str, str, str, int]:
        return each.note, each.copy, each.run.start.levels[0].key, id(each) if _stands_alone(each.run) else 0

    for (note, copy, _, _), alike in groupby(stated, kind):
        lists: list[list[Run]] = [[]]
        length = 0
        for run, _, _ in alike:
            if (length := length + len(display.run(run)) + 1) > _LONGEST_TEXT and lists[-1]:
                lists.append([])
                length = len(display.run(run))
            lists[-1].append(run)
        yield from (_Text(f"c.{copy}: " * bool(copy) + display.runs(runs), note, True) for runs in lists)


def _in_pieces(text: str) -> list[str]:
    return [text[at : at + _LONGEST_TEXT].strip() for at in range(0, len(text), _LONGEST_TEXT)]


def pair_fields(
    kind: UnitType, name: str, pairs: Sequence[tuple[Pair, Stated]], level: str, link: int, codes: MarcCodes
) -> tuple[list[Field], list[LinkedRun]]:
    """Return the fields, and each run with its link. `link` is the last link number that is taken.

    Readers list by 853, so each change of captions starts a link.
    """
    tags, is_index = codes.tags[kind], kind is UnitType.indexUnit
    fields, linked = [], []
    for number, (captions, alike) in enumerate(groupby(pairs, lambda both: both[0].captions), link + 1):
        subfields: Subfields = [("8", str(number)), *captions.subfields, ("o", name)]
        fields.append(data_field(tags.captions, "  " if is_index else captions.indicators, subfields))
        for sequence, (pair, (run, note, copy)) in enumerate(alike, 1):
            linked.append(LinkedRun(kind, name, run, copy, f"{number}.{sequence}"))
            subfields = [("8", linked[-1].link), *pair.values, ("t", copy), ("w", run.break_after), ("z", note)]
            # An index is one thing, whatever volumes it covers, so MARC has no summary or compressed form of it.
            indicators = level.replace(SUMMARY, " ") + "1" if is_index else level + "10"[pair.is_range]
            fields.append(data_field(tags.values, indicators, subfields))
    return fields, linked


class ExtentWriter:
    def __init__(
        self, codes: MarcCodes, messages: Messages, statements: Statements, *, needs_enumeration: bool
    ) -> None:
        self._codes, self._messages = codes, messages
        self._statements, self._needs_enumeration = statements, needs_enumeration

    def _pair(self, run: Run) -> Pair | None:
        if self._statements is Statements.TEXT:
            return None
        return pair_of(run, self._codes, needs_enumeration=self._needs_enumeration)

    def _divided(self, stated: list[Stated]) -> tuple[list[tuple[Pair, Stated]], list[Stated]]:
        """Return the runs to code and the others. A coded gap may not have one of those others in it."""
        coded, others = [], []
        ordered = with_breaks(stated)
        pairs = [self._pair(each.run) for each in ordered]
        for each, pair, following in zip(ordered, pairs, [*pairs[1:], True], strict=False):
            if pair:
                coded.append((pair, each if following else each._replace(run=each.run._replace(break_after=""))))
            else:
                others.append(each)
        return coded, others

    def _texts(self, unit: UnitExtent, stated: list[Stated]) -> list[_Text]:
        display = Display(unit.extent.lexicon)
        odd = [display.run(each.run) for each in stated if not _is_plain(each.run)]
        unread = [piece for text in (*odd, *unit.extent.texts) for piece in _in_pieces(text)]
        texts = list(_lists([each for each in stated if _is_plain(each.run)], display))
        return texts + [_Text(text, self._messages.label("notInterpreted"), False) for text in unread]

    def write(self, units: Sequence[UnitExtent], said: Container[str], *, names_copies: bool) -> WrittenExtent:
        """`said` has the notes that the record gives elsewhere."""
        if not units:
            return WrittenExtent([], NO_EXTENT, 0, [], ItemLinks())
        stated = [stated_runs(unit.extent, said, self._messages, names_copies=names_copies) for unit in units]
        is_coded = self._statements is Statements.CODED
        runs = [each.run for own in stated for each in own]
        level = DETAILED if any(is_detailed(run) or (is_coded and run.detailed) for run in runs) else SUMMARY
        fields: list[Field] = []
        texts: list[tuple[UnitType, _Text]] = []
        linked: list[LinkedRun] = []
        links = dict.fromkeys(self._codes.tags, 0)
        for unit, own in zip(units, stated, strict=True):
            to_code, others = self._divided(own)
            coded, own_links = pair_fields(unit.kind, unit.name, to_code, level, links[unit.kind], self._codes)
            linked += own_links
            links[unit.kind] += sum(field.tag == self._codes.tags[unit.kind].captions for field in coded)
            fields += coded
            texts += [(unit.kind, text) for text in self._texts(unit, others)]
        count = len(fields) - sum(links.values())
        for kind, (text, note, is_standard) in texts:
            # Beside coded fields, a link of 0 would hide them.
            link = str(links[kind] + 1) if links[kind] else _WHOLE_HOLDINGS
            subfields = [("8", link), ("a", text), ("z", note)]
            fields.append(data_field(self._codes.tags[kind].text, level + "01"[is_standard], subfields))
        left = [text.text for _, text in texts if is_coded or not text.is_standard]
        return WrittenExtent(sorted(fields, key=lambda field: field.tag), level, count, left, ItemLinks(linked))
