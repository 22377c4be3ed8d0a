"""Close an open run where its record says that it ends: `v.1(1990)-` with `Ceased with v.15(2004)`."""

from collections.abc import Sequence
from typing import NamedTuple

from marc2zh.extent.algebra.cutting import count_alike
from marc2zh.extent.algebra.order import bounds, years_of
from marc2zh.extent.algebra.volume_years import volume_of
from marc2zh.extent.claims.claim import Claim
from marc2zh.extent.claims.placing import Placer, renamed, top_key
from marc2zh.extent.numerals import spelled
from marc2zh.extent.runs import Part, Run

# Few serials take longer over a volume, so v.2 of `v.1(1990)-1997` is surely held.
_MOST_YEARS_OF_A_VOLUME = 3


class Ended(NamedTuple):
    run: Run
    claims: tuple[Claim, ...] = ()  # that close it


def _closed(run: Run, named: Run, placer: Placer) -> Run | None:
    """End the run at a part, by its number or else by its date. One that starts after the part cannot end there."""
    last = named.start
    if placer.counts_alike(named, run):
        named = renamed(named, run)
    if count_alike(run, named):
        closed = run._replace(end=named.start)
        return closed if bounds(closed) else None
    first, when = years_of(run.start), years_of(last)
    if not first or not when or not last.chronology or when[1] < first[0]:
        return None
    return run._replace(end=Part((), last.chronology), by_months=False)


def _lateness(closed: Run) -> tuple[object, ...]:
    span = bounds(closed)
    return span.high if span else (), years_of(closed.end) or (0, 0), closed.end or ()


def ended(run: Run, ends: Sequence[Claim], placer: Placer) -> Ended:
    """Close an open run at the latest of its ends. An earlier one is left to put what follows it in doubt."""
    closings = {claim: _closed(run, claim.region.parts, placer) for claim in ends if claim.region.parts}
    latest = max(filter(None, closings.values()), key=_lateness, default=run)
    return Ended(latest, tuple([claim for claim, closed in closings.items() if closed == latest]))


def early_volumes(run: Run) -> Run | None:
    """Return the volumes that surely came out before the year that ends a run such as `v.1(1990)-1997`."""
    first, start, end = volume_of(run.start), years_of(run.start), years_of(run.end)
    if top_key(run) is None or first is None or not start or not end or run.end is None or run.end.enumeration:
        return None
    count = (end[0] - start[1] + 1) // _MOST_YEARS_OF_A_VOLUME
    if count < 2:
        return None
    top = run.start.enumeration[0]
    return run._replace(end=Part((top._replace(value=spelled((first + count - 1,) * 2, top.value, "")),)))
