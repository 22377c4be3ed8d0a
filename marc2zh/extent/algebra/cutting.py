"""The parts of some runs that lie inside other runs, and those that lie outside. No cut adds a part."""

from collections.abc import Sequence
from typing import NamedTuple

from marc2zh.extent.algebra.order import Bounds, bounds, comparable, dates_agree
from marc2zh.extent.algebra.uniting import unite, with_captions
from marc2zh.extent.numerals import numbers, spelled
from marc2zh.extent.runs import Part, Run
from marc2zh.extent.vocabulary import DAY, MONTH, SEASON, YEAR


class _Pair(NamedTuple):
    """A run and a limit on one scale."""

    run: Run
    span: Bounds
    limit: Run
    reach: Bounds


def _by_dates(run: Run) -> Run | None:
    if not run.start.chronology or (run.end and not run.end.chronology):
        return None
    return run._replace(
        start=Part((), run.start.chronology), end=run.end and Part((), run.end.chronology), by_months=False
    )


def _paired(run: Run, limit: Run) -> _Pair | None:
    """By numbers if both count alike, else by dates."""
    limit = limit._replace(pattern=run.pattern)
    for one, other in ((run, limit), (_by_dates(run), _by_dates(limit))):
        span, reach = bounds(one) if one else None, bounds(other) if other else None
        if one and other and span and reach and comparable(span.keys, reach.keys) and dates_agree(one, other):
            return _Pair(one, span, other, reach)
    return None


def count_alike(run: Run, other: Run) -> bool:
    """Whether the two can be compared as they stand, without going by their dates."""
    span, reach = bounds(run), bounds(other)
    return bool(span and reach and comparable(span.keys, reach.keys) and dates_agree(run, other))


def may_overlap(run: Run, other: Run) -> bool:
    pair = _paired(run, other)
    return pair is None or pair.span.overlaps(pair.reach)


def _cut(run: Run, limit: Run, start: Part, end: Part | None) -> Run:
    if end and not run.by_months and start.enumeration == end.enumeration != ():
        start = end = max(start, end, key=lambda part: len(part.chronology))
    # A limit has no dates for a pattern to go by.
    run = run._replace(start=start, end=end, detailed=False, break_after=run.break_after if end == run.end else "")
    return run._replace(by_months=True) if limit.by_months and (start == limit.start or end == limit.end) else run


def _inside(run: Run, pair: _Pair) -> Run:
    own, span, limit, reach = pair
    if reach.covers(span):
        return run
    if own.is_single and not span.covers(reach):
        return run._replace(doubtful=True)  # such as v.5/6 under v.1-5
    start = own.start if span.low >= reach.low else limit.start
    return _cut(own, limit, start, own.end if span.high <= reach.high else limit.end)


def within(runs: Sequence[Run], limits: Sequence[Run]) -> list[Run]:
    """What certainly lies inside the limits."""
    limits = unite(with_captions(limits, runs))
    return [
        _inside(run, pair)._replace(doubtful=True) if limit.doubtful else _inside(run, pair)
        for run in with_captions(runs, limits)
        for limit in limits
        if (pair := _paired(run, limit)) and pair.span.overlaps(pair.reach)
    ]


def _neighbour(part: Part, depth: int, step: int) -> Part | None:
    """The part before or after, at one of its levels."""
    if depth > len(part.levels):
        return None  # a month of a volume
    *above, level = part.levels[:depth]
    span = numbers(level.value)
    if span is None or level.key in (SEASON, DAY) or (level.key == YEAR and span[0] != span[1]):
        return None
    number = span[1] + 1 if step > 0 else span[0] - 1
    if above and (number < 1 or (level.key == MONTH and number > 12)):
        return _neighbour(part, depth - 1, step)
    levels = (*above, level._replace(value=spelled((number, number), level.value, "")))
    return Part(levels) if part.enumeration else Part((), levels)


def _outside(run: Run, limit: Run) -> list[Run]:
    pair = _paired(run, limit)
    if pair and not pair.span.overlaps(pair.reach):
        return [run]
    if pair and pair.reach.covers(pair.span):
        return []
    if pair is None or pair.run.is_single:
        return [run._replace(doubtful=True)]
    own, span, limit, reach = pair
    left = []
    if span.low < reach.low:
        before = _neighbour(limit.start, len(reach.low), -1)
        if before is None:
            return [run._replace(doubtful=True)]
        left.append(_cut(own, limit, own.start, before))
    if span.high > reach.high and limit.end:
        after = _neighbour(limit.end, len(reach.high) - 1, +1)
        if after is None:
            return [run._replace(doubtful=True)]
        # The limit may end with its volume's last issue, and then there is no next one.
        may_not_exist = len(after.enumeration) > 1 and span.high[:1] != reach.high[:1]
        left.append(_cut(own, limit, after, own.end)._replace(doubtful=own.doubtful or may_not_exist))
    return [each for each in left if bounds(each)]


def without(runs: Sequence[Run], limits: Sequence[Run]) -> list[Run]:
    """What lies outside the limits. A run that may lie partly inside is in doubt."""
    left = with_captions(runs, limits)
    for limit in unite(with_captions(limits, runs)):
        left = [piece for run in left for piece in _outside(run, limit)]
    return left
