"""Derive the runs that summaries and lists of parts show: `v.1-9` less `v.3` is `v.1-v.2,v.4-v.9`.

Runs cannot say all that claims can, so they say less: a lacking issue puts its whole volume in doubt here.
"""

from collections import deque
from collections.abc import Iterable, Sequence

from marc2zh.extent.algebra.cutting import count_alike, may_overlap, within, without
from marc2zh.extent.algebra.order import NO_END, Position, bounds, volumes_of, years_of, years_spanned
from marc2zh.extent.algebra.volume_years import year_part
from marc2zh.extent.claims.claim import Cause, Claim
from marc2zh.extent.claims.placing import Reach, top_key
from marc2zh.extent.numerals import Span, overlap
from marc2zh.extent.runs import Run

# Past so many cuts for each claim, they lie within one another, and all that is left is put in doubt.
_CUTS_FOR_EACH, _FEW_CUTS = 4, 2500


def _weight(claim: Claim) -> tuple[object, ...]:
    """Of two doubts on one part, the one shows that a reader could not tell from the public notes."""
    source = claim.source
    is_unsaid = not source.words or source.cause in (Cause.ENDED, Cause.RETENTION, Cause.NOTATION)
    return claim.region.wall is None, is_unsaid, claim.names_parts, source.cause, source.words, source.field


def _marked(run: Run, claim: Claim) -> Run:
    return run if run.doubt and _weight(run.doubt) >= _weight(claim) else run._replace(doubt=claim)


def _depth(run: Run) -> int:
    return max(len(part.levels) for part in (run.start, run.end) if part) + run.by_months


def _cut_by_numbers(run: Run, reach: Reach) -> list[Run]:
    named = reach.numbers
    assert named is not None
    volumes = volumes_of(named)
    if not may_overlap(run, named if count_alike(run, named) else volumes):
        return [run]
    # An issue can be taken out of a list of issues, but not out of a volume, whose issues are not known.
    is_as_fine = _depth(named) == 1 or (_depth(run) >= _depth(named) and volumes_of(run).is_single)
    if reach.takes_out and is_as_fine and count_alike(run, named):
        left = without([run._replace(doubt=None)], [named])
        return [
            _marked(each._replace(doubt=run.doubt), reach.claim) if each.doubt else each._replace(doubt=run.doubt)
            for each in left
        ]
    inside, outside = within([run], [volumes]), without([run], [volumes])
    if not inside or any(each.doubt != run.doubt for each in outside):
        return [_marked(run, reach.claim)]
    before = outside[:1] if outside and outside[0].start == run.start else []
    marked = [_marked(each._replace(doubt=run.doubt), reach.claim) for each in inside]
    return [*before, *marked, *outside[len(before) :]]


def _cut_by_years(run: Run, reach: Reach) -> list[Run]:
    """Divide a run where its numbers are not known: `v.1(1990)-1992,1993,1994-v.9(2005)`."""
    first, last, when = years_of(run.start), years_of(run.end), reach.years
    if first is None or when is None or (run.end and last is None):
        return [_marked(run, reach.claim)]
    if not overlap(when, (first[0], last[1] if last else NO_END)):
        return [run]
    plain = run._replace(detailed=False, by_months=False)
    before, inside, after = [], run, []
    if first[1] < when[0]:
        before = [plain._replace(end=year_part(when[0] - 1), break_after="")]
        inside = plain._replace(start=year_part(when[0]))
    if when[1] < NO_END and (last is None or last[0] > when[1]):
        after = [plain._replace(start=year_part(when[1] + 1))]
        inside = plain._replace(start=inside.start, end=year_part(when[1]), break_after="")
    own, whole = years_spanned(inside), reach.whole_years
    is_gone = reach.takes_out and own and whole and whole[0] <= own[0] and own[1] <= whole[1]
    return [*before, *([] if is_gone else [_marked(inside, reach.claim)]), *after]


def _extent(run: Run | None, years: Span | None, by_numbers: bool) -> tuple[Position, Position]:
    span = bounds(volumes_of(run)) if run and by_numbers else None
    if span:
        return span.low, span.high
    return ((years[0],), (years[1],)) if years and not by_numbers else ((), (float("inf"),))


def _cut(runs: Sequence[Run], reaches: Iterable[Reach], *, by_numbers: bool) -> list[Run]:
    """Cut from the first part to the last, so that the order of the claims has no say and each meets few runs."""
    in_order = sorted(
        [(_extent(each.numbers, each.years, by_numbers), each) for each in reaches],
        key=lambda pair: (
            pair[0],
            not pair[1].takes_out,
            pair[1].numbers and pair[1].numbers.start,
            _weight(pair[1].claim),
        ),
    )
    done: list[Run] = []
    ahead, cuts_left = deque(runs), _FEW_CUTS + _CUTS_FOR_EACH * len(in_order)
    for (low, _), reach in in_order:
        while ahead and _extent(ahead[0], years_spanned(ahead[0]), by_numbers)[1] < low:
            done.append(ahead.popleft())
        if (cuts_left := cuts_left - len(ahead)) < 0:
            return done + [
                run._replace(doubt=reach.claim._replace(source=reach.claim.source._replace(words=""))) for run in ahead
            ]
        cut = _cut_by_numbers if by_numbers else _cut_by_years
        ahead = deque([piece for run in ahead for piece in cut(run, reach)])
    return [*done, *ahead]


def derived_runs(run: Run, reaches: Sequence[Reach]) -> list[Run]:
    """Return what is left of a run under the claims that reach it, held or in doubt."""
    if not reaches:
        return [run]
    by_numbers, by_years, on_all = [], [], []
    for reach in reaches:
        if reach.numbers and count_alike(run, volumes_of(reach.numbers)):
            by_numbers.append(reach)
        elif reach.years and (top_key(run) is None or not reach.numbers or top_key(reach.numbers) is None):
            by_years.append(reach)
        else:
            on_all.append(reach)
    left = _cut(_cut([run], by_numbers, by_numbers=True), by_years, by_numbers=False)
    if on_all:
        claim = max((reach.claim for reach in on_all), key=_weight)
        left = [_marked(each, claim) for each in left]
    return left
