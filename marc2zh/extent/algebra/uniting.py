"""Many runs become one extent, and no part is ever added."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from operator import itemgetter

from marc2zh.extent.algebra.order import (
    Bounds,
    Cover,
    Position,
    bounds,
    comparable,
    consecutive,
    dates_agree,
    years_of,
    years_spanned,
)
from marc2zh.extent.claims.claim import Cause, doubt
from marc2zh.extent.patterns.counting import at_volume_edge
from marc2zh.extent.runs import Part, Run
from marc2zh.extent.vocabulary import YEAR

# Runs are compared with this many numberings at most, which keeps the work linear.
_MAX_NUMBERINGS = 20
# Past this many pairs of a coded run and a gap, a run that no run of the text covers is in doubt.
_MAX_PAIRS = 20_000
# Several steps unite the same runs, so short lists are remembered.
_MOST_REMEMBERED = 16


@dataclass
class Numbered:
    """These are runs of one numbering in its order, each with its place in the input. A run without bounds is alone."""

    keys: tuple[str, ...]
    furthest: Run
    runs: list[tuple[int, Run, Bounds | None]] = field(default_factory=list)
    high: Position = ()  # where the furthest ends


def with_captions(runs: Sequence[Run], models: Iterable[Run]) -> list[Run]:
    """Runs without captions take those of the models, if these all have the same."""
    if all(run.start.levels[0].key for run in runs):
        return list(runs)
    captioned = [run for run in models if run.start.enumeration and run.start.enumeration[0].key]
    if len({run.start.enumeration[0].key for run in captioned}) != 1:
        return list(runs)
    like = max((run.start.enumeration for run in captioned), key=len)

    def named(part: Part) -> Part:
        levels = [
            like[depth]._replace(value=level.value) if depth < len(like) and not level.key else level
            for depth, level in enumerate(part.enumeration)
        ]
        return part._replace(enumeration=tuple(levels))

    def renamed(run: Run) -> Run:
        candidate = run._replace(start=named(run.start), end=run.end and named(run.end))
        fits = like[0].key != YEAR and all(dates_agree(candidate, model) for model in captioned[:_MAX_NUMBERINGS])
        return candidate if fits else run

    return [run if run.start.levels[0].key else renamed(run) for run in runs]


def numberings(runs: Sequence[Run]) -> list[Numbered]:
    found: list[Numbered] = []
    placed = []
    for place, run in enumerate(runs):
        if span := bounds(run):
            placed.append((place, run, span))
        else:
            found.append(Numbered((), run, [(place, run, None)]))
    by_caption: dict[str, list[Numbered]] = {}
    # The wider run first, then the one that says more about its start.
    placed.sort(key=lambda entry: (entry[2].high, len(entry[1].start.chronology)), reverse=True)
    for place, run, span in sorted(placed, key=lambda entry: entry[2].low):
        known = by_caption.setdefault(span.keys[0], [])
        for numbering in known[-_MAX_NUMBERINGS:]:
            if comparable(numbering.keys, span.keys) and dates_agree(numbering.furthest, run):
                break
        else:
            known.append(numbering := Numbered(span.keys, run))
            found.append(numbering)
        if len(span.keys) > len(numbering.keys):
            numbering.keys = span.keys
        numbering.runs.append((place, run, span))
        if span.high > numbering.high:
            numbering.furthest, numbering.high = run, span.high
    return found


def in_input_order(groups: Iterable[Sequence[tuple[int, Run]]]) -> list[Run]:
    """Each numbering stays sorted, in the places that its runs had among the others."""
    slots = []
    for group in groups:
        places, last, place = iter(sorted([place for place, _ in group])), None, 0
        for _, run in group:
            # The same part from two sources needs one place only.
            span = bounds(run) if run.is_single else None
            if span is None or span != last:
                place = next(places)
            last = span
            slots.append((place, run))
    return [run for _, run in sorted(slots, key=itemgetter(0))]


def _joined(numbering: Numbered, neighbours: bool) -> list[tuple[int, Run]]:
    joined: list[tuple[int, Run]] = []
    growing, last, so_far = -1, numbering.furthest, None
    seen = set()
    for place, run, span in numbering.runs:
        if run.doubtful or span is None:
            if (run.start, run.end) not in seen and not (so_far and span and so_far.covers(span)):
                seen.add((run.start, run.end))
                joined.append((place, run))
            continue
        broken = last.break_after and last.holder == run.holder
        if not (so_far and (span.low <= so_far.high or (neighbours and not broken and consecutive(last, run)))):
            growing, last, so_far = len(joined), run, span
            joined.append((place, run))
            continue
        first_place, whole = joined[growing]
        if span.high > so_far.high or (span.high == so_far.high and run.break_after and run.end == whole.end):
            pattern = (whole.pattern or run.pattern) if None in (whole.pattern, run.pattern) else None
            pattern = whole.pattern if whole.pattern == run.pattern else pattern
            whole = whole._replace(end=run.end, break_after=run.break_after, pattern=pattern)
            whole = whole._replace(by_months=True) if run.by_months else whole
            last, so_far = run, so_far._replace(high=span.high)
        joined[growing] = min(place, first_place), whole
    return joined


def _without_repeated_years(runs: list[Run]) -> list[Run]:
    """`1990-1994` beside `v.1(1990)-v.5(1994)` is the same holding, said twice."""
    numbered = [
        (first[0], last[1])
        for run in runs
        if run.start.enumeration and not run.doubtful and _whole_volumes(run)
        if (first := years_of(run.start)) and (last := years_of(run.end))
    ][:100]

    def repeated(run: Run) -> bool:
        first, last = years_of(run.start), years_of(run.end)
        if run.start.enumeration or not first or not last:
            return False
        return any(start <= first[0] and last[1] <= end for start, end in numbered)

    return [run for run in runs if not repeated(run)] if numbered else runs


def distinct(runs: Iterable[Run]) -> list[Run]:
    """Return each run once, as it stands. Indexes are never joined."""
    found: dict[object, Run] = {}
    for run in runs:
        found.setdefault((run.start, run.end), run)
    return list(found.values())


def prepared(runs: Sequence[Run]) -> list[Run]:
    """Make runs from several fields and records fit to compare."""
    named = with_captions(runs, runs)
    return named if all(run.start.enumeration for run in named) else _without_repeated_years(named)


def unite(runs: Sequence[Run], *, neighbours: bool = True) -> list[Run]:
    """Overlapping runs become one, and so do provably consecutive ones with no break between them."""
    if len(runs) < 2:
        return list(runs)
    if len(runs) > _MOST_REMEMBERED:
        return _united.__wrapped__(runs, neighbours)
    return list(_united(tuple(runs), neighbours))


@lru_cache(2048)
def _united(runs: Sequence[Run], neighbours: bool) -> list[Run]:
    return distinct(in_input_order(_joined(numbering, neighbours) for numbering in numberings(prepared(runs))))


def _whole_volumes(run: Run) -> bool:
    return (
        run.end is not None
        and not run.by_months
        and at_volume_edge(run.start, run.pattern, end=False)
        and at_volume_edge(run.end, run.pattern, end=True)
    )


def at_top_level(run: Run) -> Run:
    def top(part: Part) -> Part:
        # Alternative numbers that count issues mean nothing for a volume.
        alternative = part.alternative if len(part.enumeration) == 1 else ()
        return Part(part.enumeration[:1], part.chronology[:1], alternative, part.alternative_chronology)

    return run._replace(start=top(run.start), end=run.end and top(run.end))


def summed_up(run: Run) -> Run:
    """The run loses its lower levels if the pattern shows that it starts and ends on whole volumes."""
    if run.pattern and run.end and max(len(run.start.enumeration), len(run.end.enumeration)) > 1:
        return at_top_level(run) if _whole_volumes(run) and not run.start.alternative else run
    return run


def keep_gaps(coded: Sequence[Run], text: Sequence[Run]) -> tuple[list[Run], bool]:
    """Return the coded runs, less what would fill a gap of the text that replaces them; and whether any did."""
    text = unite(with_captions(text, coded))
    kept, changed = [], False
    gaps = [(a, b) for a, b in itertools.pairwise(text) if a.end is not None]
    if len(gaps) * len(coded) > _MAX_PAIRS:
        kept = _doubting_uncovered(with_captions(coded, text), text)
        return kept, any(run.doubtful for run in kept)
    for run in with_captions(coded, text) if gaps else coded:
        span, pieces = bounds(run), [run]
        for before, after in gaps:
            one, other = bounds(before), bounds(after)
            if span and one and other and comparable(span.keys, one.keys) and comparable(span.keys, other.keys):
                if span.high > one.high and span.low < other.low:
                    pieces = _outside(run, span, text)
                    break
            elif _spans_gap_in_years(run, before, after):
                pieces = []
                break
        changed = changed or pieces != [run]
        kept += pieces
    return kept, changed


def _doubting_uncovered(coded: Sequence[Run], text: Sequence[Run]) -> list[Run]:
    spans = [span for run in text if (span := bounds(run))]
    keys = spans[0].keys if spans else ("",)
    cover = Cover([span for span in spans if comparable(span.keys, keys)])
    covered = ((run, (span := bounds(run)) and comparable(span.keys, keys) and span in cover) for run in coded)
    return [run if is_covered else run.in_doubt(doubt(Cause.CONFLICT, parts=run)) for run, is_covered in covered]


def _outside(run: Run, span: Bounds, text: Sequence[Run]) -> list[Run]:
    """Return what a coded run holds before the text's first part and after its last."""
    alike = [(b, each) for each in text if (b := bounds(each)) and comparable(b.keys, span.keys)]
    (low, first), (high, last) = min(alike, key=lambda e: e[0].low), max(alike, key=lambda e: e[0].high)
    pieces = []
    if span.low < low.low:
        pieces.append(run._replace(end=first.start, break_after=""))
    if span.high > high.high and last.end:
        pieces.append(run._replace(start=last.end))
    return pieces


def _spans_gap_in_years(run: Run, before: Run, after: Run) -> bool:
    own, left, right = years_spanned(run), years_of(before.end), years_of(after.start)
    return bool(own and left and right and own[0] < right[0] and own[1] > left[1])
