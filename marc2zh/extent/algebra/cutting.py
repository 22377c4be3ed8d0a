"""Cutting finds the parts of some runs that lie inside other runs, or outside them. No cut adds a part."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from marc2zh.extent.algebra.order import Bounds, bounds, comparable, dates_agree, years_of, years_spanned
from marc2zh.extent.algebra.sweeping import Change, changed
from marc2zh.extent.algebra.uniting import unite, with_captions
from marc2zh.extent.algebra.volume_years import volume_of, yearly
from marc2zh.extent.numerals import numbers, spelled
from marc2zh.extent.runs import Part, Run
from marc2zh.extent.vocabulary import DAY, MONTH, SEASON, YEAR


class _Pair(NamedTuple):
    """This is a run and a named range on one scale."""

    run: Run
    span: Bounds
    named: Run
    named_span: Bounds


def _by_dates(run: Run) -> Run | None:
    if not run.start.chronology or (run.end and not run.end.chronology):
        return None
    return run._replace(
        start=Part((), run.start.chronology), end=run.end and Part((), run.end.chronology), by_months=False
    )


def _paired(run: Run, named: Run) -> _Pair | None:
    """The two are paired by numbers if both count alike, else by dates."""
    named = named._replace(pattern=run.pattern)
    for one, other in ((run, named), (_by_dates(run), _by_dates(named))):
        span, named_span = bounds(one) if one else None, bounds(other) if other else None
        if one and other and span and named_span and comparable(span.keys, named_span.keys) and dates_agree(one, other):
            return _Pair(one, span, other, named_span)
    return None


def count_alike(run: Run, other: Run) -> bool:
    """Tell whether the two can be compared as they stand, without going by their dates."""
    span, named_span = bounds(run), bounds(other)
    return bool(span and named_span and comparable(span.keys, named_span.keys) and dates_agree(run, other))


def may_overlap(run: Run, other: Run) -> bool:
    if pair := _paired(run, other):
        return pair.span.overlaps(pair.named_span)
    own, others = years_spanned(run), years_spanned(other)
    return not (own and others) or (own[0] <= others[1] and others[0] <= own[1])


def _cut(run: Run, named: Run, start: Part, end: Part | None) -> Run:
    if end and not run.by_months and start.enumeration == end.enumeration != ():
        start = end = max(start, end, key=lambda part: len(part.chronology))
    # A named range has no dates for a pattern to go by.
    inferred = tuple([part for part in (*run.inferred, *named.inferred) if part in (start, end)])
    run = run._replace(
        start=start, end=end, detailed=False, inferred=inferred, break_after=run.break_after if end == run.end else ""
    )
    return run._replace(by_months=True) if named.by_months and (start == named.start or end == named.end) else run


def _inside(run: Run, pair: _Pair) -> Run:
    own, span, named, named_span = pair
    if named_span.covers(span):
        return run
    if own.is_single and not span.covers(named_span):
        return run.in_doubt()  # such as v.5/6 under v.1-5
    start = own.start if span.low >= named_span.low else named.start
    return _with_years(_cut(own, named, start, own.end if span.high <= named_span.high else named.end), own, named)


def within(runs: Sequence[Run], ranges: Sequence[Run]) -> list[Run]:
    """Return what certainly lies inside the named ranges."""
    ranges = unite(with_captions(ranges, runs))
    return [
        _inside(run, pair).in_doubt(named.doubt) if named.doubt else _inside(run, pair)
        for run in with_captions(runs, ranges)
        for named in ranges
        if (pair := _paired(run, named)) and pair.span.overlaps(pair.named_span)
    ]


def _neighbour(part: Part, depth: int, step: int) -> Part | None:
    """Return the part before or after, at one of its levels."""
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


def _with_years(piece: Run, whole: Run, named: Run) -> Run:
    """The volumes beside a cut get their years, if the run shows one volume a year."""
    by_year = yearly([whole]) or yearly([whole, named])
    if by_year is None or years_of(whole.start) is None:
        return piece

    def dated(part: Part) -> Part:
        number = volume_of(part)
        if part.chronology or number is None or part in (whole.start, whole.end):
            return part
        return part._replace(chronology=(by_year.date(number),))

    start, end = dated(piece.start), piece.end and dated(piece.end)
    inferred = [new for new, old in ((start, piece.start), (end, piece.end)) if new and new != old]
    return piece._replace(start=start, end=end, inferred=(*piece.inferred, *inferred))


def _outside(run: Run, named: Run) -> list[Run]:
    pair = _paired(run, named)
    if pair and not pair.span.overlaps(pair.named_span):
        return [run]
    if pair and pair.named_span.covers(pair.span):
        return []
    if pair is None or pair.run.is_single:
        return [run.in_doubt()]
    own, span, named, named_span = pair
    left = []
    if span.low < named_span.low:
        before = _neighbour(named.start, len(named_span.low), -1)
        if before is None:
            return [run.in_doubt()]
        left.append(_cut(own, named, own.start, before))
    if span.high > named_span.high and named.end:
        after = _neighbour(named.end, len(named_span.high) - 1, +1)
        if after is None:
            return [run.in_doubt()]
        # The named range may end with its volume's last issue, and then there is no next one.
        may_not_exist = len(after.enumeration) > 1 and span.high[:1] != named_span.high[:1]
        rest = _cut(own, named, after, own.end)
        left.append(rest.in_doubt() if may_not_exist else rest)
    return [_with_years(each, own, named) for each in left if bounds(each)]


def _all_outside(named: Run, runs: list[Run]) -> list[Run]:
    return [piece for run in runs for piece in _outside(run, named)]


def without(runs: Sequence[Run], ranges: Sequence[Run]) -> list[Run]:
    """Return what lies outside the named ranges. A run that may lie partly inside is in doubt."""
    changes = [Change([named], partial(_all_outside, named)) for named in unite(with_captions(ranges, runs))]
    return changed(with_captions(runs, ranges), changes)
