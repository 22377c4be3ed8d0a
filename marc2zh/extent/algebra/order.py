"""Runs are compared by where they lie in their numbering."""

from bisect import bisect_right
from calendar import monthrange
from collections.abc import Sequence
from functools import lru_cache
from math import inf
from typing import NamedTuple

from marc2zh.extent.numerals import Span, numbers, years
from marc2zh.extent.pattern import Pattern
from marc2zh.extent.patterns.counting import at_volume_edge
from marc2zh.extent.patterns.prediction import is_next
from marc2zh.extent.runs import Level, Levels, Part, Run
from marc2zh.extent.vocabulary import DAY, MONTH, SEASON, YEAR, Vocabulary

Position = tuple[float, ...]
NO_END = 9999  # the last year of an open run


class Bounds(NamedTuple):
    """(5,) lies before all issues of v.5, and (5, inf) after them."""

    low: Position
    high: Position
    keys: tuple[str, ...]

    def covers(self, other: "Bounds") -> bool:
        return self.low <= other.low and other.high <= self.high

    def overlaps(self, other: "Bounds") -> bool:
        return self.low <= other.high and other.low <= self.high


class Cover:
    """It tells whether any of some bounds contains another."""

    def __init__(self, spans: Sequence[Bounds]) -> None:
        self._spans = sorted(spans)
        self._lows = [span.low for span in self._spans]
        for index in range(1, len(self._spans)):
            self._spans[index] = max(self._spans[index - 1 : index + 1], key=lambda span: span.high)

    def __contains__(self, span: Bounds) -> bool:
        index = bisect_right(self._lows, span.low)
        return bool(index) and self._spans[index - 1].high >= span.high

    def touches(self, span: Bounds) -> bool:
        """Tell whether any of them has some of it."""
        index = bisect_right(self._lows, span.high)
        return bool(index) and self._spans[index - 1].high >= span.low


def comparable(keys: tuple[str, ...], others: tuple[str, ...]) -> bool:
    """Tell whether two runs count in the same units. Below the top, a missing caption fits any."""
    if keys == others:
        return True
    return keys[0] == others[0] and all(
        a == b or (not (a and b) and not (a or b).startswith("(")) for a, b in zip(keys, others, strict=False)
    )


def _spans(levels: Levels, pattern: Pattern | None) -> list[tuple[float, float]] | None:
    spans: list[tuple[float, float]] = []
    for depth, level in enumerate(levels, 1):
        span = numbers(level.value, pattern.style(level.key) if pattern else "")
        # Winter may open or close its year.
        if span is None or span[0] > span[1] or (level.key == SEASON and span[1] == 24):
            return None
        # 1990/1991 is neither 1990 nor 1991, and issue 3 of v.1/2 is in neither v.1 nor v.2.
        if span[0] != span[1] and (depth < len(levels) or (level.key == YEAR and span[1] == span[0] + 1)):
            spans.append((span[0] + 0.5, span[0] + 0.5))
        else:
            spans.append(span)
    return spans


@lru_cache(8192)
def _edges(levels: Levels, is_numbered: bool, pattern: Pattern | None) -> Bounds | None:
    """A part starts and ends here. Its date has no say, so many titles share the result."""
    spans = _spans(levels, pattern)
    if not spans:
        return None
    part = Part(levels) if is_numbered else Part((), levels)
    low = tuple([span[0] for span in spans])[: 1 if at_volume_edge(part, pattern, end=False) else None]
    high = tuple([span[1] for span in spans])[: 1 if at_volume_edge(part, pattern, end=True) else None]
    return Bounds(low, (*high, inf), tuple([level.key for level in levels]))


@lru_cache(4096)
def _bounds(start: Part, end: Part | None, pattern: Pattern | None) -> Bounds | None:
    first = _edges(start.levels, bool(start.enumeration), pattern)
    if first is None:
        return None
    if end is None:
        return Bounds(first.low, (inf,), first.keys)
    last = _edges(end.levels, bool(end.enumeration), pattern)
    if last is None or not comparable(first.keys, last.keys) or first.low > last.high:
        return None
    return Bounds(first.low, last.high, first.keys if len(first.keys) >= len(last.keys) else last.keys)


def bounds(run: Run) -> Bounds | None:
    """Return None if the run's values are not numbers, run backwards or change their captions."""
    span = _bounds(run.start, run.end, run.pattern)
    if not run.by_months or span is None:
        return span
    first, last = month_in_volume(run.start, 1), month_in_volume(run.end, 0)
    low = (*span.low, first) if first else span.low
    high = (span.high[0], last, inf) if last else span.high
    return Bounds(low, high, (span.keys[0], MONTH)) if low <= high else None


def month_in_volume(part: Part | None, side: int) -> int | None:
    """Return the month of a volume that has no issue, as YYYYMM.

    Of a split year, `side` picks the first or the last.
    """
    if part is None or len(part.enumeration) != 1 or len(part.chronology) < 2:
        return None
    year, month = years(part.chronology[0].value), numbers(part.chronology[1].value)
    if not year or not month or part.chronology[1].key not in (MONTH, SEASON):
        return None
    # Jan./Feb. starts with its first month and ends with its last, and so does Dec./Jan. with its years.
    own = 1 - side
    return year[own if month[0] > month[1] else side] * 100 + month[own]


def with_months_counted(run: Run, vocabulary: Vocabulary) -> Run:
    """It marks a run whose ends are months of volumes. The month of an issue is only its date."""
    parts = [part for part in (run.start, run.end) if part and part.enumeration]
    if not parts or any(len(part.enumeration) > 1 for part in parts):
        return run
    has_month = any(month_in_volume(part, 0) for part in parts)
    return (
        run._replace(by_months=True)
        if has_month and vocabulary.lexicon().counts_volumes(parts[0].levels[0].key)
        else run
    )


def _months_meet(before: Run, after: Run, one: Bounds, other: Bounds) -> bool:
    last, first = month_in_volume(before.end, 0), month_in_volume(after.start, 1)
    if not last and not first:
        return other.low[0] == one.high[0] + 1
    if not last or not first or not 0 <= other.low[0] - one.high[0] <= 1:
        return False
    has_days = len(after.start.chronology) > 2 or (before.end is not None and len(before.end.chronology) > 2)
    return not has_days and first == last + (89 if last % 100 == 12 else 1)


def runs_backwards(run: Run) -> bool:
    ends = [_bounds(part, part, None) for part in (run.start, run.end) if part]
    start, end = ends[0], ends[-1]
    return bool(start and end and comparable(start.keys, end.keys) and end.high < start.low)


def volumes_of(run: Run) -> Run:
    """Return the run's top-level parts, whole."""
    return _volumes(run.start, run.end)


@lru_cache(4096)
def _volumes(*ends: Part | None) -> Run:
    start, end = (part and Part(part.enumeration[:1], part.chronology[:1]) for part in ends)
    assert start is not None
    return Run(start, end)


def series_of(run: Run) -> str:
    """Return the key of the run's series, such as `ns`, or nothing."""
    return run.start.levels[0].key.rpartition(":")[0]


def years_of(part: Part | None) -> Span | None:
    """Return the years that a part covers. `1953(1954)` covers 1953, and came out in 1954."""
    if part is None:
        return None
    for level in part.enumeration + part.chronology:
        if level.key == YEAR:
            return years(level.value)
    return None


def years_spanned(run: Run) -> Span | None:
    first, last = years_of(run.start), years_of(run.end) if run.end else (NO_END, NO_END)
    return (first[0], last[1]) if first and last else None


@lru_cache(4096)
def _dated_ends(start: Part, end: Part | None, pattern: Pattern | None) -> tuple[tuple[Bounds, Span], ...]:
    parts = [part for part in dict.fromkeys((start, end)) if part and part.enumeration]
    return tuple((span, when) for part in parts if (when := years_of(part)) and (span := _bounds(part, part, pattern)))


def dates_agree(one: Run, other: Run) -> bool:
    """Return False if numbers and years tell different stories, as when the numbering started again."""
    ends = _dated_ends(one.start, one.end, one.pattern)
    if ends:
        for there, other_when in _dated_ends(other.start, other.end, other.pattern):
            for here, when in ends:
                if when[0] > other_when[1] and here.low <= there.high:
                    apart = when[0] - other_when[1]
                elif other_when[0] > when[1] and there.low <= here.high:
                    apart = other_when[0] - when[1]
                else:
                    continue
                # A volume may reach into the next year; the same single part may not change its date.
                if apart > 1 or not here.overlaps(there) or (one.is_single and other.is_single and here == there):
                    return False
    return True


def _is_last(levels: Levels) -> bool:
    """Tell whether a date ends the month or the year above it."""
    *above, (_, last) = [numbers(level.value) or (0, 0) for level in levels]
    if levels[-1].key == DAY and len(above) == 2 and 1 <= above[1][1] <= 12 and 0 < above[0][1] < 10_000:
        return last == monthrange(above[0][1], above[1][1])[1]
    return levels[-1].key == MONTH and last == 12


def _is_first(level: Level) -> bool:
    return level.key != SEASON and (numbers(level.value) or (0, 0))[0] == 1


def consecutive(before: Run, after: Run) -> bool:
    """Tell whether it is certain that no part lies between two runs of one numbering."""
    one, other = bounds(before), bounds(after)
    if one is None or other is None or before.end is None:
        return False
    if before.by_months or after.by_months:
        return len(before.end.levels) == len(after.start.levels) == 1 and _months_meet(before, after, one, other)
    high = one.high[:-1]
    while not before.end.enumeration and len(high) > 1 and _is_last(before.end.levels[: len(high)]):
        high = high[:-1]
    depth = len(high)
    if other.low[:depth] == (*high[:-1], high[-1] + 1) and all(
        map(_is_first, after.start.levels[depth : len(other.low)])
    ):
        return True
    pattern = before.pattern
    return pattern is not None and after.pattern in (None, pattern) and is_next(before.end, after.start, pattern)
