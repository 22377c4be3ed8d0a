"""Many notes or cuts meet many runs in the order of their volumes, so that each meets only the runs near it."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from math import inf
from operator import attrgetter
from typing import NamedTuple

from marc2zh.extent.algebra.order import bounds
from marc2zh.extent.runs import Run

# Up to this many pairs, each change sees all the runs, and so knows the years of their neighbours.
_FEW_PAIRS = 2500
# Past so many pairs that may touch, and some more for each run and change, the runs are put in doubt instead.
_MOST_PAIRS, _PAIRS_FOR_EACH = 20_000, 3
_EVERYWHERE = -inf, inf


class Change(NamedTuple):
    parts: Sequence[Run]  # that it is about; without any, it may touch every run
    apply: Callable[[list[Run]], list[Run]]


class _Placed(NamedTuple):
    first: float  # of its top-level numbers
    last: float
    place: int
    run: Run


def _span(runs: Iterable[Run], key: str) -> tuple[float, float]:
    """Runs that count in another way may lie anywhere."""
    spans = [bounds(run) for run in runs]
    known = [span for span in spans if span and span.keys[0] in (key, "")]
    if not spans or len(known) < len(spans):
        return _EVERYWHERE
    return min(span.low[0] for span in known), max(span.high[0] for span in known)


def changed(runs: list[Run], changes: Sequence[Change]) -> list[Run]:
    if not runs or len(changes) * (len(runs) + len(changes)) <= _FEW_PAIRS:
        for change in changes:
            runs = change.apply(runs)
        return runs
    key = runs[0].start.levels[0].key
    placed = [_Placed(*_span([run], key), place, run) for place, run in enumerate(runs)]
    ahead = deque(sorted(placed, key=attrgetter("first")))
    near: list[_Placed] = []
    behind: list[_Placed] = []
    pairs_left = _MOST_PAIRS + _PAIRS_FOR_EACH * (len(runs) + len(changes))
    for (first, last), change in sorted([(_span(each.parts, key), each) for each in changes], key=lambda pair: pair[0]):
        while ahead and ahead[0].first <= last:
            near.append(ahead.popleft())
        behind += [each for each in near if each.last < first]
        near = [each for each in near if each.last >= first]
        if (pairs_left := pairs_left - len(near)) < 0:
            behind += [each._replace(run=each.run.in_doubt()) for each in (*near, *ahead)]
            near, ahead = [], deque()
            break
        near = [_Placed(*_span([run], key), each.place, run) for each in near for run in change.apply([each.run])]
    return [each.run for each in sorted([*behind, *near, *ahead], key=attrgetter("place", "first"))]
