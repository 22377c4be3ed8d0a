"""This module decides which level a number without a caption belongs to.

In `7:1,8-26` the 8 may be an issue or a volume. Every reading that ascends is charged for what is absurd in it, or
against the way that it is written. One is taken only if all others cost clearly more. Otherwise the statement stays
text.
"""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from marc2zh.extent.numerals import numbers, years
from marc2zh.extent.runs import Level, Levels
from marc2zh.extent.statements.dates import Date
from marc2zh.extent.statements.grammar import Item, Point
from marc2zh.extent.statements.tokens import NotUnderstood
from marc2zh.extent.vocabulary import OTHER_RANK, YEAR, Vocabulary

_CLEAR_MARGIN = 2
_LEAVES_CAPTIONED_LEVEL = 4
_LEAVES_LEVEL_IN_RANGE = 2
_MONTH_ON_A_VOLUME = 4
_LONG_VOLUME = 3
_ODD_JUMP = 4
_ABSURD_DATES = 8
# A gap in a list of issues that ends above this is no ordinary gap.
_USUAL_ISSUES = 12
MOST_VOLUMES_A_YEAR = 3
_MAX_READINGS = 8


class _Step(NamedTuple):
    point: Point
    in_range: bool  # after a hyphen
    after_date: bool
    written_before: int  # how many levels the point before it spells out
    uncarried: Container[str]


@dataclass(slots=True)
class _Reading:
    levels: Levels
    cost: float = 0
    rival: float = inf  # the cost of the next best way to the same place
    before: "_Reading | None" = None


def _ascends(before: Levels, after: Levels, strictly: bool, is_bare: bool) -> bool:
    for one, other in zip(before, after, strict=False):
        first, second = numbers(one.value), numbers(other.value)
        if first is None or second is None:
            return one.value <= other.value or len(one.value) < len(other.value) or first != second
        if first != second:
            return first < second
    return len(after) > len(before) or (not strictly and (len(after) == len(before) or not is_bare))


def _placed(written: list[Level], before: Levels, offset: int, uncarried: Container[str]) -> Levels:
    """Return the levels as written, from `offset` down, with what they leave to the point before."""
    levels = list(before[:offset])
    for depth, level in enumerate(written, offset):
        # The caption of a supplement to one volume does not carry over to another.
        is_carried = depth < len(before) and (before[depth].key not in uncarried or tuple(levels) == before[:depth])
        if depth < len(before) and ((not level.key and is_carried) or level.key == before[depth].key):
            model = before[depth]
            keeps_own = level.caption.startswith("+") != model.caption.startswith("+") and level.key
            level = level if keeps_own else model._replace(value=level.value)
        levels.append(level)
    return tuple(levels)


def _offsets(written: list[Level], before: Levels) -> list[int]:
    keys = [level.key for level in before]
    for depth, level in enumerate(written):
        if level.key and level.key in keys:
            return [keys.index(level.key) - depth] if keys.index(level.key) >= depth else [0]
    if written[0].key or not before:
        return [0]
    if len(written) > 1 and any(level.key for level in written):
        return [0]
    return list(range(max(len(before) - len(written), 0), -1, -1))


def _jumps_to_volumes(levels: Levels, before: Levels) -> bool:
    """Issue 21 after issue 3 is absurd where volume 21 is next, or nearly."""
    issue, earlier, volume = (numbers(level.value) for level in (levels[-1], before[-1], before[0]))
    if not issue or not earlier or not volume or (before[-1].key and before[0].key):
        return False
    is_far = issue[0] > _USUAL_ISSUES and issue[0] - earlier[1] > _USUAL_ISSUES // 2
    return is_far and issue[0] > volume[1] and issue[0] - volume[1] < issue[0] - earlier[1] - _USUAL_ISSUES // 3


def _options(step: _Step, before: Levels) -> Iterator[tuple[Levels, float]]:
    written = step.point.levels
    is_bare = not written[0].key
    offsets = _offsets(written, before)
    for offset in offsets:
        levels = _placed(written, before, offset, step.uncarried)
        keys = [level.key for level in levels if level.key]
        same_scheme = bool(before) and levels[0].key == before[0].key
        if len(set(keys)) < len(keys) or (levels[0].key == YEAR and not years(levels[0].value)):
            continue
        # A caption or a date of its own may start the numbering again; a bare number may not.
        restarts = not step.in_range and not offset and (not is_bare or (step.after_date and len(offsets) == 1))
        if same_scheme and not restarts and not _ascends(before, levels, not step.in_range, is_bare):
            continue
        cost = 0
        if offset != offsets[0] and not step.after_date:
            if step.in_range and step.written_before < len(before):
                continue  # in `8:1,5-9` the 9 is of the same kind as the 5
            cost = _LEAVES_CAPTIONED_LEVEL if before[-1].key else _LEAVES_LEVEL_IN_RANGE * step.in_range
        if same_scheme and is_bare and offset and not step.in_range and _jumps_to_volumes(levels, before):
            cost += _ODD_JUMP + _LEAVES_CAPTIONED_LEVEL * bool(before[-1].key)
        yield levels, cost


def _misfit(anchor: tuple[Levels, Date], levels: Levels, date: Date) -> int:
    """A reading costs so much if it has far too few volumes for its years, or far too many."""
    start, end = numbers(anchor[0][0].value), numbers(levels[0].value)
    first, last = years(anchor[1].year), years(date.year)
    if not (start and end and first and last):
        return 0
    volumes, elapsed = end[1] - start[0], max(last[0] - first[0], 0)
    if len(levels) == len(anchor[0]) == 2 and (volumes, elapsed) == (0, 1) and not date.month:
        # In `v.8:no.2(1970),9(1971)` both the next volume and the next year have come.
        issue, earlier = numbers(levels[1].value), numbers(anchor[0][1].value)
        if issue and earlier and issue[0] == start[1] + 1 and issue[0] - earlier[1] > _USUAL_ISSUES // 3:
            return _ODD_JUMP
    if elapsed - volumes >= max(3, elapsed / 2):
        return _ABSURD_DATES
    # A volume that has issues may reach into the next year, but seldom further.
    if elapsed - volumes >= 2 and len(levels) > 1 and not (levels[-1].key and levels[0].key):
        return _LONG_VOLUME
    if elapsed and len(levels) > 1 and levels == anchor[0] and not date.month:
        return _ODD_JUMP  # the same issue in another year
    return _ODD_JUMP if volumes >= MOST_VOLUMES_A_YEAR * (elapsed + 1) else 0


def _best(steps: list[_Step], before: Levels, anchor: tuple[Levels, Date] | None) -> list[Levels]:
    """Return the levels of each of some points, of which only the last may have dates."""
    readings = [_Reading(before)]
    dates, fork = steps[-1].point.dates, None
    for index, step in enumerate(steps):
        following: dict[Levels, _Reading] = {}
        for reading in readings:
            for levels, cost in _options(step, () if step.point.series else reading.levels):
                new = _Reading(levels, reading.cost + cost, reading.rival + cost, reading)
                old = following.setdefault(levels, new)
                if old is not new:
                    best, other = (new, old) if new.cost < old.cost else (old, new)
                    best.rival = min(best.rival, other.cost)
                    following[levels] = best
        readings = list(following.values())
        if not 0 < len(readings) <= _MAX_READINGS:
            raise NotUnderstood("ambiguous" if readings else "backwards", step.point.at)
        if len(readings) > 1 and fork is None:
            fork = step.point.at
        if dates and not index and len(readings) == 1 and not step.in_range:
            anchor = readings[0].levels, dates[0].start
    if dates and len(readings) > 1:
        date = dates[-1].end or dates[-1].start
        for reading in readings:
            extra = _misfit(anchor, reading.levels, date) if anchor else 0
            extra += _MONTH_ON_A_VOLUME * (bool(date.month) and len(reading.levels) == 1)
            reading.cost, reading.rival = reading.cost + extra, reading.rival + extra
    readings.sort(key=lambda reading: reading.cost)
    if min([readings[0].rival, *(other.cost for other in readings[1:])]) - readings[0].cost < _CLEAR_MARGIN:
        raise NotUnderstood("ambiguous", fork)
    path, chosen = [], readings[0]
    while chosen.before:
        path.append(chosen.levels)
        chosen = chosen.before
    return path[::-1]


def _is_new_numbering(step: _Step, levels: Levels, anchor: tuple[Levels, Date] | None) -> bool:
    """In `v.5:no.4(1954), no.21(1960)` the last number is too late to belong to v.5."""
    if not (anchor and step.after_date and step.point.dates and step.point.levels[0].key) or step.in_range:
        return False
    span = step.point.dates[0]
    then, now = years(anchor[1].year), years((span.end or span.start).year)
    return len(levels) > len(step.point.levels) and bool(then and now and now[0] - then[1] > 1)


def _years_as_volumes(points: list[Point]) -> None:
    """In `1950-1960(1951-1961)` the first year, too, is a volume's number."""
    if any(point.levels and point.levels[0].key == YEAR and point.dates for point in points):
        for point in points:
            if not point.levels and len(point.dates) == 1 and point.dates[0].start == point.dates[0].end:
                date = point.dates[0].start
                if not date.month:
                    point.levels, point.dates = [Level(YEAR, date.year, YEAR)], []


def assign_levels(items: list[Item], vocabulary: Vocabulary) -> None:
    """It gives every point its full levels, and the series in force."""
    _years_as_volumes([point for item in items for point in item.points])
    keys = {level.key for item in items for point in item.points for level in point.levels}
    uncarried = {key for key in keys if vocabulary.rank(key) == OTHER_RANK}
    steps: list[_Step] = []
    before: Levels = ()
    anchor = None
    series, after_date = "", False
    points = [(point, bool(place)) for item in items for place, point in enumerate(item.points)]
    for index, (point, in_range) in enumerate(points):
        if point.series == series:
            point.series = None
        series = point.series or series
        if point.levels:
            steps.append(_Step(point, in_range, after_date, len(points[index - 1][0].levels), uncarried))
        after_date = bool(point.dates)
        if steps and (point.dates or index == len(points) - 1):
            path = _best(steps, before, anchor)
            if _is_new_numbering(steps[0]._replace(point=_dated(steps[0].point, point)), path[0], anchor):
                path = _best(steps, (), None)
            for step, levels in zip(steps, path, strict=True):
                step.point.levels = list(levels)
            before, steps = path[-1], []
            anchor = (before, point.dates[-1].end or point.dates[-1].start) if point.dates else None
    series = ""
    for point, _ in points:
        point.series = series = point.series or series


def _dated(point: Point, like: Point) -> Point:
    return Point(point.series, point.levels, point.alternative, like.dates)
