"""Within one record, detail beats summary."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import itemgetter

from marc2zh.extent.algebra.cutting import count_alike, within, without
from marc2zh.extent.algebra.order import Position, bounds, consecutive, volumes_of
from marc2zh.extent.algebra.uniting import unite, with_captions
from marc2zh.extent.claims.claim import Cause, doubt
from marc2zh.extent.patterns.counting import at_volume_edge
from marc2zh.extent.runs import GAP, NO_GAP, Run

# Past this many pairs of a summary and a detail, the summary is in doubt.
_MAX_PAIRS = 20_000


def _gaps(detail: Sequence[Run]) -> Iterator[Run]:
    """Return each stated gap, from the last part before it to the first after."""
    for before, after in pairwise(detail):
        if before.break_after == GAP and before.end and not consecutive(before, after):
            yield Run(before.end, after.start, pattern=before.pattern, by_months=before.by_months or after.by_months)


def _reaches_into(run: Run, gap: Run) -> bool:
    """A run that only lies inside a gap is a further statement, not a summary."""
    edges = [bool(within([run], [volumes_of(Run(part, part))])) for part in (gap.start, gap.end) if part]
    if all(edges) or not any(edges):
        return all(edges) and (not run.is_single or volumes_of(gap).is_single)
    span, (before, after) = bounds(run), (bounds(volumes_of(Run(part, part))) for part in (gap.start, gap.end) if part)
    if not (span and before and after and count_alike(run, volumes_of(gap))):
        return False
    return span.high > before.high and span.low < after.low


def _with_gaps_kept(summary: Sequence[Run], detail: Sequence[Run]) -> list[Run]:
    """Take out what would fill a gap of the detail. The detail itself has the parts on either side."""
    gaps = [gap for gap in with_captions(list(_gaps(detail)), summary) if bounds(volumes_of(gap))]
    if len(gaps) * (len(summary) + len(gaps)) > _MAX_PAIRS:
        return [run.in_doubt() for run in summary]
    left = []
    for run in with_captions(summary, gaps) if gaps else summary:
        spanned = [volumes_of(gap) for gap in gaps if _reaches_into(run, gap) and not _has_gap_too(run, gap)]
        left += without([run], spanned) if spanned else [run]
    return left


def _has_gap_too(run: Run, gap: Run) -> bool:
    """Tell whether the run is as fine as the gap, and stays on one side of it."""
    span, hole = bounds(run), bounds(gap)
    if not (span and hole and count_alike(run, gap)) or gap.end is None:
        return False
    before, after = (bounds(gap._replace(start=part, end=part)) for part in (gap.start, gap.end))
    return bool(before and after and (span.high <= before.high or span.low >= after.low))


def _partial_volumes(detail: Sequence[Run]) -> Iterator[Run]:
    for run in unite(detail):
        starts_whole = all(level.value == "1" for level in run.start.enumeration[1:])
        for part, is_end in ((run.start, False), (run.end, True)):
            is_whole = part is None or at_volume_edge(part, run.pattern, end=is_end) or (starts_whole and not is_end)
            if part and len(part.enumeration) > 1 and not is_whole:
                yield volumes_of(Run(part, part))


def _with_some_issues(volume: Run) -> Run:
    return volume._replace(doubt=doubt(Cause.SOME_ISSUES, parts=volume))


def _start(run: Run) -> Position:
    span = bounds(run)
    return span.low if span else ()


def _with_issues_kept(summary: Sequence[Run], detail: Sequence[Run]) -> list[Run]:
    """A volume of which the detail has only some issues is in doubt. An open summary goes on past any check-in."""
    partial = list(dict.fromkeys(_partial_volumes(detail)))
    if len(partial) * (len(summary) + len(partial)) > _MAX_PAIRS:
        return [run.in_doubt() for run in summary]
    left = []
    for run in with_captions(summary, partial) if partial else summary:
        is_whole_volumes = run.end and not run.by_months and len(run.start.levels) == len(run.end.levels) == 1
        own = [volume for volume in partial if count_alike(run, volume)] if is_whole_volumes else []
        if own:
            left += sorted([*without([run], own), *map(_with_some_issues, within([run], own))], key=_start)
        else:
            left.append(run)
    return left


def without_unpublished(runs: Sequence[Run], unpublished: Sequence[Run]) -> list[Run]:
    """A part that never came out is a break, but no gap. An issue is left to the pattern that lists its volume."""
    left = list(runs)
    for part in unpublished[: _MAX_PAIRS // max(len(runs), 1)]:
        if len(part.start.levels) == 1:
            cut = (without([run], [part]) if count_alike(run, part) else [run] for run in left)
            left = [run._replace(break_after=NO_GAP) if more else run for runs in cut for run, more in _with_more(runs)]
    return left


def _with_more(runs: list[Run]) -> Iterator[tuple[Run, bool]]:
    return ((run, index < len(runs)) for index, run in enumerate(runs, 1))


def by_precedence(coded: list[Run], stated: list[Run], detailed_text: list[Run]) -> list[Run]:
    """Return the coded runs and those of the text, with each summary held to the gaps and issues of the detail."""
    if len(coded) + len(stated) < 2:
        return coded + stated
    exact = [run for run in coded if run.detailed]
    rough = [run for run in coded if not run.detailed]
    is_detailed = set(map(id, detailed_text))
    rough_text = [run for run in stated if id(run) not in is_detailed]
    if sum(map(bool, (exact, rough, detailed_text, rough_text))) < 2:
        return coded + stated
    before = rough, rough_text, detailed_text
    details = [each for each in (exact, detailed_text) if each]
    rough_text = _with_gaps_kept(rough_text, rough)
    for detail in details:
        rough, rough_text = _with_gaps_kept(rough, detail), _with_gaps_kept(rough_text, detail)
    rough, rough_text = (_with_issues_kept(runs, exact + detailed_text) for runs in (rough, rough_text))
    detailed_text = _with_gaps_kept(detailed_text, coded)
    after = rough, rough_text, detailed_text
    if all(_same_parts(*pair) for pair in zip(before, after, strict=True)):
        return coded + stated
    return exact + rough + detailed_text + rough_text


def _same_parts(before: list[Run], after: list[Run]) -> bool:
    """Tell whether nothing was cut. A run may have been given captions."""

    def numbers(runs: list[Run]) -> list[object]:
        return [
            (run.doubtful, [level.value for part in (run.start, run.end) if part for level in part.levels])
            for run in runs
        ]

    return numbers(before) == numbers(after)


def with_rival_patterns_dropped(runs: Sequence[Run]) -> list[Run]:
    """A run that is a whole volume by its pattern loses that pattern if another pattern starts or ends there."""
    ends = {
        volumes_of(Run(part, part))._replace(pattern=run.pattern)
        for run in runs
        for part in (run.start, run.end)
        if part and part.enumeration and run.pattern
    }
    if len(ends) * len(runs) > _MAX_PAIRS * 10:
        return [run._replace(pattern=None) for run in runs]
    volumes = sorted([(own, volume) for volume in ends if (own := bounds(volume))], key=itemgetter(0))
    lows = [own.low for own, _ in volumes]

    def has_rival(run: Run) -> bool:
        span = bounds(run)
        if span is None:
            return False
        near = volumes[bisect_left(lows, span.low) : bisect_right(lows, span.high)]
        return any(span.covers(own) and each.pattern != run.pattern and count_alike(run, each) for own, each in near)

    return [run._replace(pattern=None) if run.pattern and has_rival(run) else run for run in runs]
