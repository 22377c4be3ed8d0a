"""Give each stated run the claims that reach it. Answers and derived runs both start from here."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from marc2zh.extent.algebra.order import bounds, volumes_of, years_spanned
from marc2zh.extent.claims.claim import Among, Cause, Claim, Kind, Region, Side
from marc2zh.extent.claims.derived_runs import derived_runs
from marc2zh.extent.claims.ends import ended
from marc2zh.extent.claims.placing import Placer, Reach, top_key
from marc2zh.extent.numerals import copy_numbers, overlap
from marc2zh.extent.runs import Run
from marc2zh.extent.vocabulary import Lexicon

# Up to so many pairs, each claim is tried on every run. Past the second number, the claims put all in doubt.
_FEW_PAIRS, _MOST_PAIRS = 2500, 20_000
_PAIRS_FOR_EACH = 3


class JudgedRun(NamedTuple):
    """A stated run, closed if its record knows an end, with the claims that reach it."""

    run: Run
    reaches: tuple[Reach, ...] = ()
    ends: tuple[Claim, ...] = ()  # that closed it
    left: Sequence[Run] = ()  # under those claims, held or in doubt
    is_undated: bool = False  # it only gives numbers to some of a run that ends at a year

    @property
    def is_gone(self) -> bool:
        """Whether claims take all of it out."""
        return bool(self.reaches) and not self.left


def _is_about(claim: Claim, stated: Run) -> bool:
    """A note on one copy says nothing of another."""
    if claim.region.among is (Among.OPEN if stated.end else Among.CLOSED):
        return False
    return not (claim.copy and stated.copy) or not set(copy_numbers(claim.copy)).isdisjoint(copy_numbers(stated.copy))


def _touches(reach: Reach, run: Run) -> bool:
    own, named = bounds(run), reach.numbers and bounds(reach.numbers._replace(pattern=run.pattern))
    if own and named and own.keys[0] == named.keys[0]:
        if own.keys[1:2] != named.keys[1:2] and all((*own.keys[1:2], *named.keys[1:2])):
            return own.low[0] <= named.high[0] and named.low[0] <= own.high[0]  # such as a month against an issue
        return own.overlaps(named)
    when = years_spanned(run)
    return not (when and reach.years) or overlap(when, reach.years)


def _only_meets(reach: Reach, run: Run) -> bool:
    """`missing v.7-13` beside `v.13-26` may mean a gap that ends within v.13, since the statement names that volume."""
    if not reach.takes_out or reach.numbers is None:
        return False
    own, named = bounds(volumes_of(run)), bounds(volumes_of(reach.numbers))
    if not own or not named or own.keys != named.keys or named.low[0] == named.high[0]:
        return False
    first, last = reach.numbers.start, reach.numbers.end
    ends_in_first = named.high[0] == own.low[0] and last is not None and len(last.levels) == 1
    return ends_in_first or (named.low[0] == own.high[0] and len(first.levels) == 1 and last is not None)


def _reaches(claim: Claim, stated: Run, run: Run, placer: Placer) -> list[Reach]:
    if claim.region.wall and run is not stated:
        return [Reach(claim._replace(kind=Kind.IN_DOUBT, region=Region()))]  # the wall may have passed its end
    if claim.region.parts is None and claim.region.among is Among.OPEN:
        return [Reach(claim)]
    on = stated if claim.region.parts is None else run
    touching = [each for each in placer.reaches(claim, on) if _touches(each, run)]
    return [each._replace(is_exact=False) if _only_meets(each, run) else each for each in touching]


class _Nearby:
    """Finds the runs near a claim's volumes, so that thousands of notes on thousands of runs cost little."""

    def __init__(self, runs: Sequence[Run], lexicon: Lexicon) -> None:
        self._key, self._lexicon, self._all = top_key(runs[0]), lexicon, range(len(runs))
        spans = [(self._span(run), place) for place, run in enumerate(runs)]
        self._anywhere = [place for span, place in spans if span is None]
        known = sorted((span, place) for span, place in spans if span)
        self._places = [place for _, place in known]
        self._lows = [span[0] for span, _ in known]
        self._highs = list(accumulate((span[1] for span, _ in known), max))

    def _span(self, run: Run) -> tuple[float, float] | None:
        span, key = bounds(volumes_of(run)), top_key(run)
        is_alike = key == self._key or (None not in (key, self._key) and "" in (key, self._key))
        return (span.low[0], span.high[0]) if span and is_alike else None

    def places(self, claim: Claim) -> Sequence[int]:
        named = claim.region.parts
        key = top_key(named) if named and not named.start.chronology else None
        is_issue = bool(key and key != self._key and not self._lexicon.counts_volumes(key))
        spans = [self._span(run) for run in (claim.source.runs if named is None or is_issue else [named])]
        if not spans or None in spans or claim.region.side is not Side.AT or claim.region.among is Among.OPEN:
            return self._all
        near = (self._places[bisect_left(self._highs, s[0]) : bisect_right(self._lows, s[1])] for s in spans if s)
        return [*{place for places in near for place in places}, *self._anywhere]


def _claims_by_run(runs: Sequence[Run], limits: Sequence[Claim], lexicon: Lexicon) -> list[Sequence[Claim]]:
    if len(runs) * len(limits) <= _FEW_PAIRS:
        return [limits] * len(runs)
    nearby, pairs_left = _Nearby(runs, lexicon), _MOST_PAIRS + _PAIRS_FOR_EACH * (len(runs) + len(limits))
    found: list[list[Claim]] = [[] for _ in runs]
    for claim in limits:
        places = nearby.places(claim)
        if (pairs_left := pairs_left - len(places)) < 0:
            source = claim.source._replace(cause=Cause.CONFLICT, words="", runs=())
            return [[Claim(Kind.IN_DOUBT, source=source)]] * len(runs)
        for place in places:
            found[place].append(claim)
    return list(found)


def judge(runs: Sequence[Run], limits: Sequence[Claim], lexicon: Lexicon) -> list[JudgedRun]:
    """Place the limits on the runs."""
    placer, judged = Placer(runs, lexicon), []
    for stated, near in zip(runs, _claims_by_run(runs, limits, lexicon), strict=True):
        claims = [claim for claim in near if _is_about(claim, stated)]
        run, ends = ended(stated, [claim for claim in claims if claim.kind is Kind.ENDS], placer)
        reaches = [each for claim in claims if claim not in ends for each in _reaches(claim, stated, run, placer)]
        judged.append(JudgedRun(run, tuple(reaches), ends, derived_runs(run, reaches)))
    return judged
