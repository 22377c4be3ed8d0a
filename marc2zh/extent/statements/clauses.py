"""A statement is read with its labels, remarks, other units and lists of lacking parts.

Each clause is blanked out of the text, so that what is left is plain numbering with every character in its place.
"""

import re
from typing import NamedTuple

from marc2zh.extent.algebra.cutting import count_alike, may_overlap
from marc2zh.extent.algebra.order import bounds, years_of
from marc2zh.extent.algebra.uniting import with_captions
from marc2zh.extent.claims.claim import Cause, Claim, Kind, Region, Source
from marc2zh.extent.claims.holding_claims import Claims
from marc2zh.extent.notes.reading import findings_in
from marc2zh.extent.runs import Run
from marc2zh.extent.statements.markers import Marker, markers_in
from marc2zh.extent.statements.numbering import parse, runs_in
from marc2zh.extent.statements.tokens import NotUnderstood
from marc2zh.extent.vocabulary import (
    INDEX,
    LABEL,
    LACKING,
    LIMITING,
    REMARK,
    SUPPLEMENT,
    Vocabulary,
    words_of,
)

_MAX_CLAUSES = 100
_CLOSERS = {"(": ")", "[": "]", "<": ">", "{": "}"}
_EDGES = " .,;:*"
_EMPTY_BRACKETS = re.compile(r"[(\[<{][ .,;:]*[)\]>}]")
_CLAUSE_END = re.compile(r";|\) ?,")
_LIST_MARK = re.compile(r"[,;](?![^()]*\))")
_JOINT = re.compile(r"(?:[,;+&]|,? and) *$")
_SQUARE_BRACKETS = re.compile(r"\[[^][]*\]")
_AFTER_PART = re.compile(r"(?:\d,|\)) *$")
_REST_OF_CLAUSE = re.compile(r"(?:[^,;()[\]]|\(\d[^()]*\))*")
_CAPTION_FIRST = re.compile(r". *[^\W\d]{1,9}\. ?\d{1,3}\b")
_DIGIT = re.compile(r"\d")
_NUMBERING_NEXT = re.compile(r"[ .:]*[\w#\[(]")
# After a label, a bare number may be a shelf mark or a count of reels.
_CAPTION_OR_YEAR = re.compile(r"[^;]*?(?:[^\W\d][. ]*\d|\b(?:1[5-9]|20)\d\d\b)")


class Fault(NamedTuple):
    at: int  # the index of the character where reading stopped
    reason: str  # a key of [advice]


class Clause(NamedTuple):
    kind: str  # INDEX or SUPPLEMENT
    text: str


class Statement(NamedTuple):
    """What an 866 $a says: `v.1-9 (lacks v.3)` is the run v.1-v.9 and one claim."""

    runs: tuple[Run, ...] = ()  # as they are stated, whatever its claims take away
    claims: tuple[Claim, ...] = ()
    others: tuple[Clause, ...] = ()
    has_remarks: bool = False  # words that the runs do not show
    last_words: str = ""  # those of a clause that reaches the end, and so may go on in the next field
    is_heading: bool = False  # it has nothing but those words
    fault: Fault | None = None
    unread: tuple[str, ...] = ()  # stretches that may hold more than its runs

    @property
    def is_whole(self) -> bool:
        """Whether its runs are all that it holds."""
        return bool(self.runs) and not self.unread

    def judged(self, text: str, vocabulary: Vocabulary, field: str = "statement") -> Claims:
        """Return its runs and claims, each with the statement's own words as its source."""
        source = Source(Cause.STATEMENT, field, text, self.runs)
        runs = [run._replace(doubt=run.doubt.said_by(source)) if run.doubt else run for run in self.runs]
        claims = [claim.said_by(source._replace(runs=claim.source.runs or self.runs)) for claim in self.claims]
        return Claims(tuple(runs), tuple(claims), (source,), vocabulary.lexicon())


def _steps_back(before: Run, last: Run) -> bool:
    (last,) = with_captions([last], [before])
    span, own = bounds(before), bounds(last)
    if span and own and count_alike(before, last):
        return own.low <= span.high
    earlier, when = years_of(before.end), years_of(last.start)
    return bool(earlier and when and when[0] <= earlier[1])


class Clauses:
    """`unit` is INDEX or SUPPLEMENT, if the statement's field is for such a unit."""

    def __init__(self, text: str, vocabulary: Vocabulary, unit: str) -> None:
        self._text, self._vocabulary, self._unit = text, vocabulary, unit
        self._unread: list[str] = []
        self._lacking: list[Run] = []
        self._incomplete: list[Run] = []
        self._others: list[Clause] = []
        self._is_limited, self._last_words = False, ""
        self._lists_from = len(text)  # what follows a list of parts may be more of it
        self._last_label: Marker | None = None

    def _blank(self, start: int, end: int) -> None:
        self._text = self._text[:start] + " " * (end - start) + self._text[end:]

    def _before(self, index: int) -> str:
        return self._text[:index].rstrip(" .")[-1:]

    def _brackets(self, marker: Marker) -> tuple[int, int] | None:
        """Return the start and end of the innermost pair around a marker."""
        opened: list[int] = []
        for index, char in enumerate(self._text):
            if char in _CLOSERS:
                opened.append(index)
            elif opened and char == _CLOSERS[self._text[opened[-1]]] and (start := opened.pop()) < marker.start < index:
                return start, index + 1
        return None

    def _take_remark(self, marker: Marker) -> None:
        """Take a remark with the one part or year that may follow it: "ceased 1998"."""
        after = _REST_OF_CLAUSE.match(self._text, marker.end)
        assert after is not None
        if text := after[0].strip(_EDGES):
            runs = parse(text, self._vocabulary)
            if not runs or len(runs) > 1 or not runs[0].is_single:
                raise NotUnderstood("word", marker.start)
        self._blank(marker.start, after.end())

    def _take_label(self, marker: Marker) -> None:
        brackets = self._brackets(marker)
        if brackets and self._before(brackets[0]) and _CAPTION_FIRST.match(self._text, brackets[0]):
            # "(v.3 in storage)" is all remark.
            parts = self._text[brackets[0] + 1 : marker.start] + self._text[marker.end : brackets[1] - 1]
            if not parse(parts.strip(_EDGES), self._vocabulary):
                raise NotUnderstood("word", marker.start)
            self._blank(*brackets)
            return
        if _NUMBERING_NEXT.match(self._text, marker.end):
            is_label = self._before(marker.start) in ",;)" and _CAPTION_OR_YEAR.match(self._text, marker.end)
            last_word = self._text[marker.start : marker.end].split()[-1].casefold()
            # "Bound in v.6" does not say that v.6 is held.
            is_joined = self._vocabulary.is_filler(last_word) and not self._text[marker.end :].lstrip().startswith(":")
            if (not is_label or is_joined) and self._text[marker.end :].lstrip(" .")[:1] not in "([":
                raise NotUnderstood("word", marker.start)
            self._last_label = marker
        rest = self._text[marker.end :]
        self._blank(marker.start, len(self._text) - len(rest.lstrip(" .:")))

    def _take_parts(self, kind: str, start: int, end: int) -> None:
        text = self._text[start:end].strip(_EDGES)
        if kind in (INDEX, SUPPLEMENT):
            if not _DIGIT.search(text):
                raise NotUnderstood("word", self._text.index(text, start))
            self._others.append(Clause(kind, text))
        elif kind != LIMITING and (runs := parse(text, self._vocabulary)):
            (self._lacking if kind == LACKING else self._incomplete).extend(runs)
        elif any(map(str.isalpha, text)) and not _DIGIT.search(text):
            raise NotUnderstood("word", self._text.index(text, start))
        else:
            self._is_limited = True

    def _start_of_last_unit(self, head: str, kind: str) -> int:
        """A supplement takes the last clause of a list if that steps back. Else it may take any number of them."""
        start = max((found.end() for found in _LIST_MARK.finditer(head)), default=0)
        if kind == self._unit or not head[:start].strip(_EDGES):
            return 0
        before, last = (parse(text.strip(_EDGES), self._vocabulary) for text in (head[:start], head[start:]))
        whole = parse(head.strip(_EDGES), self._vocabulary)
        if not before or not last or (whole and whole[-1].start.levels[0].key != before[-1].start.levels[0].key):
            raise NotUnderstood("word", len(head))
        if whole and len(whole[-1].start.levels) != len(last[0].start.levels):
            raise NotUnderstood("word", len(head))  # the last clause is an issue of the one before
        self._is_limited = self._is_limited or not _steps_back(before[-1], last[0])
        return start

    def _start_of_parts_before(self, marker: Marker) -> int:
        """Find where the parts start that a word at their end is about: "v.8 suppl."."""
        head = self._text[: marker.start].rstrip(" .,;")
        if marker.kind != LACKING:
            return self._start_of_last_unit(head, marker.kind)
        start = max((found.end() for found in _CLAUSE_END.finditer(head)), default=0)
        if not start or "," in head[start:] or head[start - 1] == ",":
            raise NotUnderstood("lacking", marker.start)
        return start

    def _take_enclosed(self, marker: Marker, start: int, end: int) -> None:
        has_caption = any(map(str.isalpha, self._text[start : marker.start]))
        if not self._text[start + 1 : marker.start].strip():
            self._take_parts(marker.kind, marker.end, end - 1)
        elif has_caption and not self._text[marker.end : end - 1].strip(" ."):
            self._take_parts(marker.kind, start + 1, marker.start)
        elif marker.kind in (INDEX, SUPPLEMENT):
            raise NotUnderstood("word", marker.start)
        else:
            self._is_limited = True
        self._blank(start, end)

    def _take_clause(self, marker: Marker, limit: int) -> None:
        is_unit = marker.kind in (INDEX, SUPPLEMENT)
        brackets = self._brackets(marker)
        if brackets and is_unit and not _DIGIT.search(self._text, *brackets):
            self._blank(*brackets)
            marker, brackets = marker._replace(start=brackets[0], end=brackets[1]), None
        if brackets:
            self._take_enclosed(marker, *brackets)
            return
        before, words = self._before(marker.start), self._text[marker.start : marker.end]
        after = self._text[marker.end : limit].lstrip(" .:")
        if marker.starts_with_caption and before.isdigit():
            raise NotUnderstood("word", marker.start)
        if after.strip(_EDGES) and after[0] not in ",;":
            # In `7, suppl.1` and `7(1990) suppl.1` the supplement may be all that is held of 7.
            is_below = self._vocabulary.is_caption(words) and _AFTER_PART.search(self._text, 0, marker.start)
            if is_unit and (before not in ",;)" or is_below):
                raise NotUnderstood("word", marker.start)
            if marker.kind == LIMITING and not before:
                self._is_limited, limit = True, marker.end  # "Scattered issues: v.1-9"
            else:
                self._take_parts(marker.kind, marker.end, limit)
                self._lists_from = min(self._lists_from, marker.start)
            self._last_words = words if limit == len(self._text) else ""
            self._blank(marker.start, limit)
            return
        if not before:
            self._last_words = words
        # In a statement, "incomplete" at the end may be about all of it.
        names_parts = is_unit or marker.kind == LACKING
        if names_parts and before not in ",;" and not marker.starts_with_caption:
            start = self._start_of_parts_before(marker)
            self._take_parts(marker.kind, start, marker.start)
            self._blank(start, marker.end)
            return
        if is_unit and before == ",":
            raise NotUnderstood("word", marker.start)  # "v.3, suppl." may be v.3 with it, or only it
        joint = _JOINT.search(self._text, 0, marker.start)
        if marker.kind == LIMITING and joint and not self._vocabulary.further.isdisjoint(words_of(words)):
            self._unread.append(words)
            self._blank(joint.start(), marker.end)
            return
        self._is_limited = self._is_limited or not is_unit
        self._blank(marker.start, marker.end)

    def _take_codes(self) -> None:
        """Take a pair of brackets that has only codes for what is lacking, such as `[N=3; L=5]`."""
        codes = self._vocabulary.of_notes.codes.values()
        for found in _SQUARE_BRACKETS.finditer(self._text):
            findings = findings_in(found[0], self._vocabulary) if any(code.search(found[0]) for code in codes) else ()
            for claim in (claim for finding in findings for claim in finding.claims):
                if claim.region.parts is None:
                    self._is_limited = True
                else:
                    (self._lacking if claim.kind is Kind.LACKING else self._incomplete).append(claim.region.parts)
                self._blank(*found.span())

    def _without_repeated(self, markers: list[Marker]) -> list[Marker]:
        """The second "Suppl." of `Suppl. no.1-Suppl. no.3` starts no clause, and leaves no range open."""
        kept: list[Marker] = []
        for marker in markers:
            ends_range = self._text[: marker.start].rstrip(" ").endswith("-") and marker.kind in (INDEX, SUPPLEMENT)
            if ends_range and kept and kept[-1].kind == marker.kind:
                self._blank(marker.start, marker.end + self._text.startswith(".", marker.end))
            else:
                kept.append(marker)
        return kept

    def _take_words(self) -> None:
        self._take_codes()
        for pattern in (self._vocabulary.remark_pattern, self._vocabulary.limiting_pattern):
            for found in pattern.finditer(self._text):
                self._is_limited = self._is_limited or pattern is self._vocabulary.limiting_pattern
                self._blank(*found.span())
        markers = self._without_repeated(markers_in(self._text, self._vocabulary))
        if len(markers) > _MAX_CLAUSES:
            raise NotUnderstood("length", markers[_MAX_CLAUSES].start)
        for marker in markers:
            if marker.kind == REMARK:
                self._take_remark(marker)
            elif marker.kind == LABEL and self._text[marker.start : marker.end].strip():
                self._take_label(marker)
        self._text = _EMPTY_BRACKETS.sub(lambda found: " " * len(found[0]), self._text)
        clauses = [marker for marker in markers if marker.kind not in (LABEL, REMARK)]
        for marker, following in zip(clauses, [*clauses[1:], None], strict=False):
            limit = len(self._text)
            if following:
                brackets = self._brackets(following)
                limit = brackets[0] if brackets else following.start
            if self._text[marker.start : marker.end].strip():  # else it was inside the clause before
                self._take_clause(marker, limit)
        if self._last_label and self._last_label.start > self._lists_from:
            raise NotUnderstood("word", self._last_label.start)  # it may have ended the list

    def _held(self) -> list[Run]:
        text = self._text.rstrip(" ,;:")
        if not text.strip(_EDGES):
            return self._incomplete
        if text[self._lists_from :].strip(_EDGES):
            raise NotUnderstood("lacking", self._lists_from)
        runs = runs_in(text.lstrip(_EDGES).rjust(len(text)), self._vocabulary)
        # A part after the last that is held may be where the list of lacking parts ended.
        for part in with_captions(self._lacking[1:], runs):
            last, span = bounds(runs[-1]), bounds(part)
            if last and span and count_alike(runs[-1], part) and span.low > last.high:
                raise NotUnderstood("lacking", len(text))
        # Of a part that is called incomplete, something is held.
        named = with_captions(self._incomplete, runs)
        return runs + [part for part in named if not any(may_overlap(run, part) for run in runs)]

    def statement(self) -> Statement:
        self._take_words()
        runs = self._held()
        is_heading = bool(self._last_words) and not (runs or self._lacking or self._incomplete or self._others)
        claims = [Claim(Kind.IN_DOUBT if part.doubt else Kind.LACKING, Region(part)) for part in self._lacking]
        claims += [Claim(Kind.IN_DOUBT, Region(part)) for part in self._incomplete]
        claims += [Claim(Kind.IN_DOUBT)] * self._is_limited
        others, unread = tuple(self._others), tuple(self._unread)
        return Statement(tuple(runs), tuple(claims), others, True, self._last_words, is_heading, unread=unread)
