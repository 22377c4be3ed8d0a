"""Runs become lists of parts, as far as these are certain."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from marc2zh.extent.algebra.order import Bounds, Cover, bounds, years_of
from marc2zh.extent.algebra.uniting import Numbered, in_input_order, numberings, prepared, summed_up, unite
from marc2zh.extent.numerals import Span, numbers, spelled
from marc2zh.extent.patterns.budget import Budget, TooLong
from marc2zh.extent.patterns.counting import counters
from marc2zh.extent.patterns.prediction import NoLanding, expand
from marc2zh.extent.runs import Level, Levels, Part, Run
from marc2zh.extent.vocabulary import DATE_KEYS, YEAR

OnFailure = Callable[[Run, NoLanding | TooLong], None]
_Number = tuple[tuple[str, str], ...]

_MOST_YEARS_OFF = 2


def _inner_dates(start: Levels, end: Levels, count: int) -> Callable[[int], Levels]:
    """Return the date of the n-th of count parts, as far as the ends imply it."""
    shared = 0
    while shared < min(len(start), len(end)) and start[shared] == end[shared]:
        shared += 1
    if not shared and start and end and start[0].key == end[0].key == YEAR:
        first, last = numbers(start[0].value), numbers(end[0].value)
        if first and last and last[0] - first[0] == last[1] - first[1] == count - 1:
            return lambda n: (start[0]._replace(value=spelled((first[0] + n, first[1] + n), "1", "")),)
    return lambda n: start[:shared]


def _inner_alternative(start: Levels, end: Levels, count: int) -> Callable[[int], Levels]:
    if start and len(start) == len(end) and start[:-1] == end[:-1]:
        first, last = numbers(start[-1].value), numbers(end[-1].value)
        if first and last and first[0] == first[1] and last[0] - first[0] == count - 1:
            value = start[-1].value
            return lambda n: (*start[:-1], start[-1]._replace(value=spelled((first[0] + n,) * 2, value, "")))
    return lambda n: start if start == end else ()


def _numbers_between(run: Run, first: Level, last: Level, limit: int) -> list[Span] | None:
    pattern, depth = run.pattern, len(run.start.enumeration) - 1
    style = pattern.style(first.key) if pattern else ""
    start, end = numbers(first.value, style), numbers(last.value, style)
    lone_letters = not style and first.value in ("V", "X") and len(last.value) == 1
    if start is None or end is None or lone_letters or start[1] >= end[0] or start[0] > start[1]:
        return None
    if end[0] - start[1] >= limit:
        raise TooLong
    scheme = counters(pattern) if pattern else ()
    if depth >= len(scheme) or not scheme[depth].has_rules:
        if start[0] < start[1] and end[0] < end[1] and start[1] + 1 < end[0]:
            return None  # between no.1/2 and no.7/8, the numbers may be combined too
        return [(number, number) for number in range(start[1] + 1, end[0])]
    found = [start]
    while found[-1][1] < end[0]:
        found.append(scheme[depth].after(found[-1][1]))
    return found[1:-1] if found[-1] == end else None


def _at_one_level(run: Run, end: Part, limit: int) -> list[Part] | None:
    """List volumes, or the issues of one volume: these need no pattern."""
    start = run.start
    if len(start.enumeration) != len(end.enumeration) or start.enumeration[:-1] != end.enumeration[:-1]:
        return None
    first, last = start.enumeration[-1], end.enumeration[-1]
    if first == last:
        return _one_part(start, end)
    if first.key != last.key or first.key in DATE_KEYS:
        return None
    inner = _numbers_between(run, first, last, limit)
    if inner is None:
        return None
    dates = _inner_dates(start.chronology, end.chronology, len(inner) + 2)
    alternative = _inner_alternative(start.alternative, end.alternative, len(inner) + 2)
    style = run.pattern.style(first.key) if run.pattern else ""
    above = start.enumeration[:-1]
    parts = [
        Part((*above, first._replace(value=spelled(span, first.value, style))), dates(n), alternative(n))
        for n, span in enumerate(inner, 1)
    ]
    return [start, *parts, end]


def _one_part(start: Part, end: Part) -> list[Part] | None:
    """`v.1(1873-1879)` is one volume and `v.1:no.2(1990:Jan.-Mar.)` one issue. A volume with months may be less."""
    depth = len(start.chronology)
    if start.alternative != end.alternative or depth != len(end.chronology) or depth > 1 == len(start.enumeration):
        return None
    chronology = tuple(
        one if one == other else one._replace(value=f"{one.value.partition('/')[0]}/{other.value.rpartition('/')[2]}")
        for one, other in zip(start.chronology, end.chronology, strict=True)
    )
    return [start._replace(chronology=chronology)]


def _bare_years(run: Run, end: Part, limit: int) -> list[Part] | None:
    """Years are listed only with an issue every year, since the title may be a biennial."""
    if not (run.pattern and run.pattern.frequency.per_year and len(run.start.levels) == len(end.levels) == 1):
        return None
    level = run.start.levels[0]
    first, last = numbers(level.value), numbers(end.levels[0].value)
    if level.key != YEAR or not first or not last or not 0 < last[0] - first[0] == last[1] - first[1] < 1000:
        return None
    if last[0] - first[0] >= limit:
        raise TooLong
    dates = _inner_dates(run.start.levels, end.levels, last[0] - first[0] + 1)
    return [Part((), dates(n)) for n in range(last[0] - first[0] + 1)]


def _listed(run: Run, end: Part, budget: Budget, on_failure: OnFailure | None) -> list[Part] | None:
    pattern, listed = run.pattern, run
    is_issue = pattern is None or len(end.levels) >= len(pattern.levels or pattern.dates)
    if pattern and pattern.expands and run.detailed and not (run.is_single and is_issue):
        try:
            if (parts := expand(run.start, end, pattern, max(budget.issues, 1), budget)) is not None:
                return parts
        except (NoLanding, TooLong) as failure:
            listed = summed_up(run) if isinstance(failure, TooLong) else run  # volumes in place of issues
            if on_failure:
                on_failure(run, failure)
                on_failure = None
    if listed.is_single:
        return [listed.start]
    try:
        at_one_level = _at_one_level if run.start.enumeration else _bare_years
        return at_one_level(listed, listed.end or end, max(budget.parts, 1))
    except TooLong as failure:
        if on_failure:
            on_failure(run, failure)
        return None


def is_one_part(run: Run) -> bool:
    """Whether a run stands in a list as one part. `v.3` does under `Scattered`, but not under `v.3 incomplete`."""
    return run.is_single and not (run.doubt and run.doubt.names_parts)


def parts_of(run: Run, budget: Budget | None = None, on_failure: OnFailure | None = None) -> list[Part] | None:
    """Return the parts of one run, or None if they cannot be listed with certainty.

    The run itself is not charged for.
    """
    if run.end is None or run.doubt:
        return [run.start] if is_one_part(run) else None
    budget = budget or Budget()
    parts = _listed(run, run.end, budget, on_failure)
    budget.spend(len(parts) - 1 if parts else 0)
    return parts


def _spans(runs: Sequence[Run]) -> list[Bounds]:
    return [span for run in runs if (span := bounds(run))]


def _once_each(numbering: Numbered) -> list[tuple[int, Run]]:
    """Return those of one numbering's parts and ranges that no other one stands for."""
    if len(numbering.runs) == 1:
        return [numbering.runs[0][:2]]
    singles = [run for _, run, _ in numbering.runs if run.is_single]
    ranges = unite([run for _, run, _ in numbering.runs if not run.is_single], neighbours=False)
    # A whole volume gives way to its issues only if all of them are listed.
    depth = max((len(run.start.levels) for run in singles), default=0)
    coarse = [run for run in singles if len(run.start.levels) < depth]
    if coarse:
        opened = Cover(_spans(unite([run for run in singles if len(run.start.levels) == depth])))
        coarse = [run for run in coarse if (span := bounds(run)) and span not in opened]
    in_range = Cover(_spans([run for run in ranges if not run.doubtful]))
    kept = [run for run in singles if len(run.start.levels) == depth] + coarse
    wider = [Cover(_spans([run for run in coarse if len(run.start.levels) < n])) for n in range(depth + 1)]
    chosen = [
        run
        for run in kept
        if (span := bounds(run)) and span not in in_range and span not in wider[len(run.start.levels)]
    ]
    chosen += [run for run in ranges if (span := bounds(run)) and span not in wider[depth]]
    chosen.sort(key=lambda run: bounds(run) or ())
    places = sorted(place for place, _, _ in numbering.runs)
    return list(zip(places, chosen, strict=False))


def _number_of(part: Part) -> _Number:
    return tuple([(level.key, level.value) for level in part.enumeration])


def _stated_dates(runs: Sequence[Run]) -> dict[_Number, Part]:
    ends = (part for run in runs for part in (run.start, run.end) if part and part not in run.inferred)
    return {_number_of(part): part for part in ends if len(part.enumeration) == len(part.chronology) == 1}


def _as_stated(part: Part, stated: Mapping[_Number, Part]) -> Part:
    """A date that some copy states beats one that is inferred, unless it is so far off that it is another series'."""
    other = stated.get(_number_of(part))
    own, when = years_of(part), years_of(other)
    if other and own and when and abs(own[0] - when[0]) <= _MOST_YEARS_OFF:
        return part._replace(chronology=other.chronology)
    return part


def follow_one_another(runs: Sequence[Run]) -> bool:
    """Tell whether they are of one numbering, and each begins after the last. Their parts then need no sorting."""
    if len(runs) < 2:
        return True
    first, *others = numberings(runs)
    if others or any(run.doubtful for run in runs):
        return False
    pairs = pairwise(first.runs)
    return all(place < later and one and other and one.high < other.low for (place, _, one), (later, _, other) in pairs)


def itemize(runs: Sequence[Run], budget: Budget | None = None, on_failure: OnFailure | None = None) -> list[Run]:
    """Return single parts where these are certain and ranges where not, in order.

    A part comes once for each holder that has it, and never beside a range that covers it.
    """
    listed: list[Run] = []
    budget, runs = budget or Budget(), prepared(runs)
    stated = _stated_dates(runs) if len(runs) > 1 else {}
    for run in runs:
        parts = parts_of(run, budget, on_failure)
        if parts is None:
            listed.append(run)
            continue
        if stated:
            ends = [part for part in (run.start, run.end) if part not in run.inferred]
            parts = [part if part in ends else _as_stated(part, stated) for part in parts]
        described = run[3:]
        listed += [Run(part, part, "", *described) for part in parts]
    if follow_one_another(runs):
        return listed
    return in_input_order(_once_each(numbering) for numbering in numberings(listed))
