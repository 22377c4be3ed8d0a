"""Read the numbering in a note, where each member of a list stands for itself.

In `v.2; v.5:JAN,OCT-DEC; v.7 issue 4`, the second member is not understood. That costs only a doubt on v.5.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from marc2zh.extent.algebra.order import bounds, volumes_of, years_spanned
from marc2zh.extent.algebra.volume_years import year_part
from marc2zh.extent.claims.claim import BY_NOTATION
from marc2zh.extent.claims.placing import renamed, top_key
from marc2zh.extent.note_vocabulary import WORD, Role, plain
from marc2zh.extent.numerals import is_year, numbers
from marc2zh.extent.runs import Part, Run
from marc2zh.extent.statements.numbering import parse
from marc2zh.extent.vocabulary import VOLUME_RANK, Vocabulary

YEAR_IN_TEXT = re.compile(r"(?<!\d)(?:1[5-9]|20)\d\d(?!\d)")
AND_AFTER = "+"
BARE = ("NUMBER", "SHORT_DATE")  # kinds of numbering that may be no part at all

_OUTSIDE_BRACKETS = r"(?![^()]*\))"
_STRONG_MARK = re.compile(rf"(?:[;&]|\band\b|(?<=\+),){_OUTSIDE_BRACKETS}", re.IGNORECASE)
_COMMA = re.compile(rf",{_OUTSIDE_BRACKETS}")
_HYPHEN = re.compile(rf"[-–]{_OUTSIDE_BRACKETS}")
_HEAD = re.compile(r"\D*\d+")
_BELOW_VOLUME = re.compile(r"\D*\d+ *[^\d (]")
_BARE_VOLUME = re.compile(r"\s*\d+\s*[:(]")
_SHORT_DATE = re.compile(r"(?:0?[1-9]|1[0-2])/\d\d")
_EDGES = " .,:"


class NamedParts(NamedTuple):
    """The members of a list. One that is in doubt is only the volume or the years that could be made out."""

    runs: tuple[Run, ...] = ()
    has_caption: bool = False
    is_complete: bool = True  # else some member may name any part
    of_units: tuple[tuple[Role, Run | None], ...] = ()  # the members that are a supplement or an index


def _is_plain_caption(word: re.Match[str], vocabulary: Vocabulary) -> bool:
    """The T of `T4` may be a code's, and `bind 2` may be English."""
    role = vocabulary.of_notes.roles.get((plain(word[0]),))
    is_code = len(word[0]) == 1 and word.string[word.end() : word.end() + 1] not in (".", " ")
    return role is Role.NUMBERING or (vocabulary.is_caption(word[0]) and role is not Role.TOPIC and not is_code)


def _unsure(run: Run) -> Run:
    return run._replace(doubt=BY_NOTATION)


class _List:
    """Reads the members of one list in turn, since a bare number goes on from the member before it."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self._vocabulary, self._has_semicolons = vocabulary, ";" in text
        self.runs: list[Run] = []
        self.of_units: list[tuple[Role, Run | None]] = []
        self.is_complete = True
        self._last: Run | None = None  # the last member with a number
        groups = [group for each in _STRONG_MARK.split(text) if (group := each.strip(_EDGES))]
        for place, group in enumerate(groups, 1):
            self._read_group(group.removesuffix(AND_AFTER).strip(_EDGES))
            if group.endswith(AND_AFTER) and self.runs:
                self._open_last(is_end_of_list=place == len(groups))

    def _open_last(self, *, is_end_of_list: bool) -> None:
        """`v.31+` is all from v.31 on, while `v.5:56+` may be only the rest of v.5."""
        last = self.runs[-1]
        if len((last.end or last.start).levels) == 1:
            self.runs[-1] = last._replace(end=None)
        else:
            end = last.end or last.start
            self.runs.append(_unsure(Run(end, None) if is_end_of_list else volumes_of(Run(end, end))))

    def _unit_in(self, text: str) -> re.Match[str] | None:
        return next((word for word in WORD.finditer(text) if self._vocabulary.unit_of(word[0])), None)

    def _pieces(self, group: str) -> Iterator[str]:
        """Split at commas, but not within `v.103, no. 2620`, and before a caption that comes again: `v.2 v.4`."""
        first, piece = WORD.match(group), ""
        if first:
            group = re.sub(rf"(?<=[\d)]) (?={first[0]}\b)", ", ", group)
        for each in _COMMA.split(group):
            word = WORD.match(each.strip())
            is_lower = word and self._vocabulary.rank(word[0].lower()) > VOLUME_RANK and word[0] not in piece
            if piece and is_lower and piece[-1].isdigit():
                piece += "," + each
                continue
            yield piece
            piece = each.strip(_EDGES)
        yield piece

    def _read_group(self, group: str) -> None:
        may_be_issue = group[:1].isdigit() and self._last is not None and self._ends_in_issue()
        is_plain = not self._unit_in(group) and not may_be_issue and not (self._has_semicolons and "," in group)
        if is_plain and (runs := parse(group, self._vocabulary)):
            self._add(runs)
            return
        for place, piece in enumerate(filter(None, self._pieces(group))):
            if unit := self._unit_in(piece):
                self._read_unit(piece, unit)
            else:
                self._read_member(piece, follows_comma=place > 0)

    def _read_unit(self, piece: str, word: re.Match[str]) -> None:
        unit, runs = self._vocabulary.unit_of(word[0]), self._salvaged(piece[: word.start()] or piece[word.end() :])
        assert unit is not None
        self.of_units += [(unit, run) for run in runs] or [(unit, None)]

    def _add(self, runs: tuple[Run, ...] | list[Run]) -> None:
        for run in runs:
            own = renamed(run, self._last) if self._last and top_key(run) == "" else run
            self.runs.append(own._replace(break_after=""))
            self._last = own if top_key(own) is not None or len(own.start.enumeration) > 1 else None

    def _ends_in_issue(self) -> bool:
        end = self._last and self._last.end
        return bool(end and len(end.enumeration) > 1 and not end.chronology)

    def _as_issue(self, run: Run) -> Run:
        assert self._last and self._last.end
        *above, lowest = self._last.end.enumeration

        def part(old: Part) -> Part:
            return old._replace(enumeration=(*above, lowest._replace(value=old.enumeration[0].value)))

        return run._replace(start=part(run.start), end=run.end and part(run.end), by_months=False)

    def _read_bare_number(self, run: Run, *, follows_comma: bool) -> None:
        """After `v.7:1-21`, a 24 may be an issue or a volume. If it can be both, both are in doubt."""
        assert self._last and self._last.end
        levels = self._last.end.enumeration
        number, volume, issue = (
            numbers(each.value) or (0, 0) for each in (run.start.enumeration[0], levels[0], levels[-1])
        )
        may_be_volume = number > volume and top_key(self._last) is not None
        if not may_be_volume or (follows_comma and self._has_semicolons and number > issue):
            self._add([self._as_issue(run)])
        elif number <= issue:
            self._add([run])
        else:
            self.runs += [_unsure(self._as_issue(run)), _unsure(renamed(run, self._last))]

    def _read_member(self, piece: str, *, follows_comma: bool) -> None:
        runs = parse(piece, self._vocabulary)
        if not runs:
            runs = tuple(map(_unsure, self._salvaged(piece)))
            if (
                not runs and self.runs and (follows_comma or not any(map(str.isdigit, piece)))
            ):  # such as the months after `v.5:Jan.`
                runs = (_unsure(volumes_of(self.runs[-1])),)
            self.is_complete = self.is_complete and bool(runs)
        first = runs[0] if len(runs) == 1 else None
        is_one_level = first and all(len(part.enumeration) == 1 for part in (first.start, first.end) if part)
        if not first or not is_one_level or not self._ends_in_issue():
            self._add(runs)
        elif top_key(first) == "":
            self._read_bare_number(first, follows_comma=follows_comma)
        elif follows_comma and self._last and self._last.end and top_key(first) == self._last.end.levels[-1].key:
            self._add([self._as_issue(first)])
        else:
            self._add(runs)

    def _head(self, text: str) -> Run | None:
        found = _HEAD.match(text)
        runs = parse(found[0].strip(_EDGES), self._vocabulary) if found else None
        return runs[0] if runs and top_key(runs[0]) is not None else None

    def _salvaged(self, piece: str) -> list[Run]:
        """Return the volumes that a member begins and ends with, or else its years."""
        first, *others = _HYPHEN.split(piece)
        dates = [int(year) for year in YEAR_IN_TEXT.findall(piece) if is_year(year)]
        by_years = [Run(year_part(min(dates)), year_part(max(dates)))] if dates else []
        start = None if first.lstrip()[:1] == "(" else self._head(first)
        if start is None:
            return by_years
        end, has_issue = start, bool(_BELOW_VOLUME.match(first))
        for text in others:
            own = self._head(text)
            if own and (top_key(own) == top_key(start) != "" or not has_issue or _BARE_VOLUME.match(text)):
                end, has_issue = renamed(own, start), bool(_BELOW_VOLUME.match(text))
        volumes = Run(start.start, end.end)
        return [volumes] if bounds(volumes) else by_years


@lru_cache(4096)
def named_parts(text: str, vocabulary: Vocabulary) -> NamedParts:
    """Read a list of parts, in which a plus sign stands for "and after"."""
    has_caption = "№" in text or any(_is_plain_caption(word, vocabulary) for word in WORD.finditer(text))
    members = _List(text, vocabulary)
    is_complete = members.is_complete and bool(members.runs or members.of_units)
    return NamedParts(tuple(members.runs), has_caption, is_complete, tuple(members.of_units))


def kind_of(text: str, vocabulary: Vocabulary) -> str:
    """Return the class of words that patterns know these parts by."""
    if _SHORT_DATE.fullmatch(text):
        return "SHORT_DATE"
    named, lexicon = named_parts(text, vocabulary), vocabulary.lexicon()
    runs = named.runs
    if not named.has_caption and not named.of_units and not any(map(years_spanned, runs)):
        return "NUMBER"
    is_one = len(runs) == 1 and named.is_complete and not named.of_units and not runs[0].doubt
    if runs and all((key := top_key(run)) and not lexicon.counts_volumes(key) for run in runs):
        return "ISSUE" if is_one and runs[0].is_single else "ISSUES"
    if not is_one or not runs[0].is_single:
        return "OPEN" if is_one and runs[0].end is None else "LIST"
    part = runs[0].start
    if not part.enumeration:
        return "YEAR" if len(part.chronology) == 1 else "MONTH"
    return "VOLUME" if len(part.enumeration) == 1 and not runs[0].by_months else "PART"
