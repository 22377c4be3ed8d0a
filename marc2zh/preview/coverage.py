"""The volumes or years held at each location are laid on one scale."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from marc2zh.extent.algebra.order import bounds, years_of
from marc2zh.extent.numerals import numbers
from marc2zh.extent.patterns.counting import at_volume_edge
from marc2zh.extent.runs import Part, Run
from marc2zh.extent.vocabulary import YEAR

HELD, PARTLY, GAP, OPEN = "held", "partly", "gap", "open"


class Stretch(NamedTuple):
    first: int
    last: int
    state: str


class Coverage(NamedTuple):
    caption: str  # empty for years
    first: int
    last: int
    rows: list[tuple[str, list[Stretch]]]


def _is_whole(part: Part, run: Run, *, end: bool) -> bool:
    if not part.enumeration:
        return len(part.chronology) == 1
    starts_at_one = not end and all(level.value == "1" for level in part.enumeration[1:])
    return starts_at_one or at_volume_edge(part, run.pattern, end=end)


def _stretches(run: Run, by_number: bool) -> Iterator[Stretch]:
    end = run.end or run.start
    first, last = (numbers(part.levels[0].value) if by_number else years_of(part) for part in (run.start, end))
    if not first or not last or first[0] > last[1]:
        return
    low, high = first[0], last[1]
    if not _is_whole(run.start, run, end=False):
        yield Stretch(low, low, PARTLY)
        low += 1
    if run.end is None:
        yield Stretch(high + 1, high + 1, OPEN)
    elif not _is_whole(end, run, end=True):
        yield Stretch(high, high, PARTLY)
        high -= 1
    if low <= high:
        yield Stretch(low, high, PARTLY if run.doubtful else HELD)


def _with_gaps(stretches: list[Stretch]) -> list[Stretch]:
    gaps, furthest = [], None
    for stretch in sorted(set(stretches)):
        if furthest is not None and stretch.first > furthest + 1:
            gaps.append(Stretch(furthest + 1, stretch.first - 1, GAP))
        furthest = max(stretch.last, stretch.last if furthest is None else furthest)
    # Later ones are drawn on top.
    return gaps + sorted(set(stretches), key=lambda stretch: (stretch.state == HELD, stretch))


def coverage(places: Sequence[tuple[str, list[Run]]]) -> Coverage | None:
    """The scale is by volume if all runs count alike, else by year. There is none if some run fits neither."""
    runs = [run for _, own in places for run in own]
    keys = {run.start.levels[0].key for run in runs}
    by_number = len(keys) == 1 and YEAR not in keys and all(map(bounds, runs))
    if not runs or not all(any(_stretches(run, by_number)) for run in runs):
        return None
    rows = [(name, [stretch for run in own for stretch in _stretches(run, by_number)]) for name, own in places if own]
    first = min(stretch.first for _, stretches in rows for stretch in stretches)
    last = max(stretch.last for _, stretches in rows for stretch in stretches)
    reaching = [(name, [s._replace(last=last) if s.state == OPEN else s for s in found]) for name, found in rows]
    caption = runs[0].start.levels[0].caption.lstrip("+") if by_number else ""
    return Coverage(caption, first, last, [(name, _with_gaps(found)) for name, found in reaching])
