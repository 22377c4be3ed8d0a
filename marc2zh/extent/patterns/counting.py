"""A pattern numbers its issues by $u, $v and the $y rules on enumeration."""

from collections.abc import Sequence
from functools import lru_cache

from marc2zh.extent.numerals import Span, numbers, spelled
from marc2zh.extent.pattern import Numbering, Pattern
from marc2zh.extent.runs import Level, Levels, Part
from marc2zh.extent.vocabulary import YEAR

_MAX_SKIPPED = 1000

Numbers = tuple[Span, ...]


class Counter:
    """A counter gives the numbers of one level."""

    def __init__(self, level: Numbering, pattern: Pattern, kind: str) -> None:
        self.level = level
        published, combined, omitted = (
            [(int(item[0]), int(item[-1])) for item in pattern.items(action, (kind,))] for action in "pco"
        )
        self.has_rules = bool(published or combined or omitted)
        self._published = {first for first, _ in published}
        self._omitted = omitted
        self._widths = {first: last - first for first, last in published + combined if last > first}
        self.last = max((last for _, last in published), default=0) if kind != "e1" else 0
        if level.units and not self.last:
            # $u should count pieces. Where it agrees with the frequency, it counts numbers.
            highest = max((last for _, last in combined + omitted), default=0)
            per_year = pattern.frequency.per_year
            counts_numbers = highest <= level.units and per_year and per_year % level.units == 0
            extra = sum(self._widths.values()) + sum(last - first + 1 for first, last in omitted)
            self.last = level.units + (0 if counts_numbers else extra)

    def _place(self, number: int) -> int:
        return (number - 1) % self.last + 1 if self.last and self.level.restarts is False else number

    def after(self, number: int) -> Span:
        for following in range(number + 1, number + _MAX_SKIPPED):
            place = self._place(following)
            if self._published and place not in self._published:
                continue
            if not any(first <= place <= last for first, last in self._omitted):
                return following, following + self._widths.get(place, 0)
        return number + 1, number + 1

    def final(self) -> Span:
        """Return the last issue of a volume whose numbers restart."""
        for first in range(self.last, max(self.last - _MAX_SKIPPED, 0), -1):
            inside = any(start < first <= start + width for start, width in self._widths.items())
            if not inside and (span := self.after(first - 1))[0] == first:
                return span
        return self.last, self.last

    def closes(self, number: int) -> bool:
        """Tell whether this number is the last of the level above."""
        if not self.last or self.level.restarts is None:
            return False
        if self.level.restarts:
            return number <= self.last < self.after(number)[0] or number == self.last
        return self._place(self.after(number)[0]) <= self._place(number)


@lru_cache(1024)
def counters(pattern: Pattern, alternative: bool = False) -> tuple[Counter, ...]:
    if alternative:
        return tuple(Counter(level, pattern, "") for level in pattern.alternative)
    return tuple(Counter(level, pattern, f"e{depth}") for depth, level in enumerate(pattern.levels, 1))


def read_numbers(levels: Levels, scheme: Sequence[Counter]) -> Numbers | None:
    """Return None unless the levels are the pattern's first ones, and all numbers."""
    found = []
    for level, counter in zip(levels, scheme, strict=False):
        span = numbers(level.value, counter.level.style)
        if span is None or level.key != counter.level.key or span[0] > span[1]:
            return None
        found.append(span)
    return tuple(found) if len(found) == len(levels) else None


def write_numbers(issue: Numbers, scheme: Sequence[Counter], like: Levels) -> Levels:
    levels = []
    for depth, span in enumerate(issue):
        level = scheme[depth].level
        model = like[depth].value if depth < len(like) else {"": "1", "roman": "I", "letter": "A"}[level.style]
        levels.append(Level(level.caption, spelled(span, model, level.style), level.key))
    return tuple(levels)


def advance(issue: Numbers, scheme: Sequence[Counter], new_volume: bool | None = None) -> Numbers:
    """Return the next issue. The calendar may say whether it opens a volume; otherwise the counts do."""
    following = list(issue)
    for depth in range(len(issue) - 1, 0, -1):
        counter, number = scheme[depth], issue[depth][1]
        wraps = new_volume if new_volume or (new_volume is not None and depth == 1) else counter.closes(number)
        following[depth] = counter.after(0 if wraps and counter.level.restarts else number)
        if not wraps:
            return tuple(following)
    first, last = issue[0]
    following[0] = (first + 1, last + 1) if scheme[0].level.key == YEAR else scheme[0].after(last)
    return tuple(following)


def at_volume_edge(part: Part, pattern: Pattern | None, *, end: bool) -> bool:
    """Tell whether the pattern shows that a part starts, or ends, a whole volume."""
    if len(part.enumeration) < 2:
        return bool(part.enumeration)
    if pattern is None or pattern.fault or not pattern.compresses:
        return False
    scheme = counters(pattern)
    issue = read_numbers(part.enumeration, scheme)
    if issue is None:
        return False
    for counter, (first, last), (above, _) in zip(scheme[1:], issue[1:], issue, strict=False):
        if counter.level.restarts:
            at_edge = counter.closes(last) if end else first == counter.after(0)[0]
        else:
            # Running numbers show a volume's edge only if every earlier volume was full,
            # and volumes that the calendar cuts out of weeks or days differ in size.
            if pattern.changes and pattern.frequency.per_year > 24:
                return False
            expected = above * counter.last if end else (above - 1) * counter.last + 1
            at_edge = counter.level.restarts is False and bool(counter.last) and (last if end else first) == expected
        if not at_edge:
            return False
    return True
