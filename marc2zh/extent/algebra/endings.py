"""An open run may have an end that its record knows: a last part, a last date, or a moving wall."""

from collections.abc import Sequence
from datetime import date, timedelta

from marc2zh.extent.algebra.cutting import count_alike, without
from marc2zh.extent.algebra.lacking import explained, less
from marc2zh.extent.algebra.order import bounds, years_of
from marc2zh.extent.algebra.uniting import with_captions
from marc2zh.extent.runs import Cause, MovingWall, Part, Run, Why

_DAYS = {"day": 1.0, "week": 7.0, "month": 365.25 / 12, "year": 365.25}
_MOST_DAYS = 200_000


def _closed(run: Run, last: Part) -> Run | None:
    """The run ends at that part by its numbers, or else by its date. One that starts after it cannot."""
    (named,) = with_captions([Run(last, last)], [run])
    if count_alike(run, named):
        closed = run._replace(end=named.start)
        return closed if bounds(closed) else None
    first, when = years_of(run.start), years_of(last)
    if not first or not when or not last.chronology or when[1] < first[0]:
        return None
    return run._replace(end=Part((), last.chronology), by_months=False)


def ended(runs: Sequence[Run], last: Part | None, *, is_last_held: bool = True, is_sure: bool = True) -> list[Run]:
    """Each open run ends at `last`, or is in doubt if that is not known. If it is not sure, more may follow."""
    left = []
    for run in runs:
        if run.end is not None:
            left.append(run)
            continue
        closed = _closed(run.in_doubt() if run.doubtful else run, last) if last else None
        if closed is None or closed.end is None:
            left += explained([run.in_doubt()], Cause.ENDED)
            continue
        own = [closed] if is_last_held else less([closed], incomplete=[Run(closed.end, closed.end)])
        if not is_sure:
            own += without([run._replace(start=closed.end).in_doubt()], [Run(closed.end, closed.end)])
        left += explained(own, Cause.ENDED)
    return left


def in_doubt_after(run: Run, last: Part) -> list[Run]:
    """Whatever a closed run has after that part is in doubt."""
    if run.end is None:
        return [run]
    (named,) = with_captions([Run(last, last)], [run])
    later = without([Run(named.start, None)], [named])
    return less([run], incomplete=later, mark=Run.in_doubt)


def behind_wall(run: Run, why: Why) -> Run:
    """The run is in doubt, and the wall says how far. That holds only if nothing else puts it in doubt."""
    if run.doubtful and run.why and run.why.wall == why.wall:
        return run
    if run.doubtful:
        return explained([run.in_doubt()], why.cause)[0]
    return run._replace(doubtful=True, why=why)


def is_held_today(year: int, wall: MovingWall, today: date) -> bool | None:
    """Tell whether the wall leaves a whole year held, or none of it. A wall that counts issues leaves it open."""
    if wall.unit not in _DAYS:
        return None
    edge = (today - timedelta(min(wall.length * _DAYS[wall.unit], _MOST_DAYS))).year
    if wall.is_embargo:
        return None if year == edge else year < edge
    # Libraries discard once in a while, so the year before the wall may still be there.
    return None if edge - 1 <= year <= edge else year > edge
