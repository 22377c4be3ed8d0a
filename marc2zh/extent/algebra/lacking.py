"""Lacking and incomplete parts divide some runs into held, not held and unknown.

A part is held if a run that is not in doubt covers it, not held if no run touches it, and else unknown.
"""

from collections.abc import Callable, Iterable, Sequence

from marc2zh.extent.algebra.cutting import count_alike, may_overlap, within, without
from marc2zh.extent.algebra.order import years_of, years_spanned
from marc2zh.extent.algebra.uniting import with_captions
from marc2zh.extent.algebra.volume_years import Yearly, volume_of, year_part, yearly
from marc2zh.extent.runs import Cause, Part, Run, Why

# Past this many pairs of a run and a named part, everything is in doubt.
_MAX_PAIRS = 20_000

Mark = Callable[[Run], Run]  # puts a run in doubt


def all_in_doubt(runs: Sequence[Run]) -> list[Run]:
    return [run.in_doubt() for run in runs]


def explained(runs: Iterable[Run], cause: Cause, words: str = "") -> list[Run]:
    """Each step gives its cause to the doubts that have none yet, which are those that it has raised."""
    return [run._replace(why=Why(cause, words)) if run.doubtful and not run.why else run for run in runs]


def questioned(run: Run) -> Run:
    return run.in_doubt()._replace(is_questioned=True)


def volumes_of(run: Run) -> Run:
    """Return the run's top-level parts, whole."""

    def top(part: Part) -> Part:
        return Part(part.enumeration[:1], part.chronology[:1])

    return Run(top(run.start), run.end and top(run.end))


def _depth(run: Run) -> int:
    return max(len(part.levels) for part in (run.start, run.end) if part) + run.by_months


def _in_volumes(named: Run, run: Run, by_year: Yearly | None) -> tuple[Run, bool] | None:
    """Return the volumes of some years, and whether they are nothing but those years."""
    when = years_spanned(named)
    if by_year is None or when is None or count_alike(run, named) or volume_of(run.start) is None:
        return None
    if run.start.enumeration[0].key != by_year.like.key or years_of(run.start) is None:
        return None
    ends = [part for part in (named.start, named.end) if part]
    lengths = {own[1] - own[0] for part in ends if (own := years_of(part))}
    is_exact = lengths == {by_year.extra} and all(not part.enumeration and len(part.chronology) == 1 for part in ends)
    margin = 0 if is_exact else by_year.extra
    first, last = when[0] - by_year.offset - margin, when[1] - by_year.offset - by_year.extra + margin
    if last < 1:
        return None
    start, end = by_year.volume(max(first, 1)), by_year.volume(last) if named.end else None
    return Run(start, end, inferred=tuple(filter(None, (start, end)))), is_exact


def _by_years(run: Run, named: Run) -> tuple[list[Run], list[Run], list[Run]] | None:
    """Return what a run has before the named parts' years, in them and after them, if both are dated."""
    first, last, when = years_of(run.start), years_of(run.end), years_spanned(named)
    if first is None or when is None or (run.end and last is None):
        return None
    plain = run._replace(detailed=False, by_months=False)
    before, inside, after = [], run, []
    if first[1] < when[0]:
        before = [plain._replace(end=year_part(when[0] - 1), break_after="")]
        inside = plain._replace(start=year_part(when[0]))
    if named.end and (last is None or last[0] > when[1]):
        after = [plain._replace(start=year_part(when[1] + 1))]
        inside = plain._replace(start=inside.start, end=year_part(when[1]), break_after="")
    return before, [inside], after


def _with_doubt(run: Run, named: Run, mark: Mark) -> list[Run]:
    """The doubt covers only the volumes that the named parts lie in, or else their years, if the run shows those."""
    volumes = volumes_of(named)
    if not may_overlap(run, named if count_alike(run, named) or not count_alike(run, volumes) else volumes):
        return [run]
    if count_alike(run, volumes):
        inside, outside = within([run], [volumes]), without([run], [volumes])
        before = outside[:1] if outside and outside[0].start == run.start else []
        return [*before, *map(mark, inside), *outside[len(before) :]]
    before, inside, after = _by_years(run, named) or ([], [run], [])
    return [*before, *map(mark, inside), *after]


def _without_lacking(run: Run, lacking: Run, mark: Mark) -> list[Run]:
    # An issue can be taken out of a list of issues, but not out of a volume, whose issues are not known.
    is_as_fine = _depth(lacking) == 1 or (_depth(run) >= _depth(lacking) and volumes_of(run).is_single)
    if count_alike(run, lacking) and is_as_fine and not lacking.doubtful:
        return [mark(each) if each.doubtful and not run.doubtful else each for each in without([run], [lacking])]
    return _with_doubt(run, lacking, mark)


def _undated(run: Run) -> Run:
    return Run(Part(run.start.enumeration), run.end and Part(run.end.enumeration))


def _is_misdated(named: Run, runs: Sequence[Run]) -> bool:
    """Its years fit none of the runs that have its numbers, so either may be the slip."""
    if not named.start.enumeration or (named.end and not named.end.enumeration):
        return False
    return not any(count_alike(run, named) for run in runs) and any(count_alike(run, _undated(named)) for run in runs)


def less(
    runs: Sequence[Run], lacking: Sequence[Run] = (), incomplete: Sequence[Run] = (), mark: Mark = questioned
) -> list[Run]:
    """Return the runs without the lacking parts, and in doubt where a part is incomplete or cannot be taken out."""
    count = len(lacking) + len(incomplete)
    if count * (len(runs) + count) > _MAX_PAIRS:
        return list(map(mark, runs))
    left = list(runs)
    named = [(part, True) for part in with_captions(lacking, runs)]
    named += [(part, False) for part in with_captions(incomplete, runs)]
    named += [(_undated(part), False) for part, _ in named if _is_misdated(part, runs)]
    of_all = yearly(runs) if named else None
    # Numbers go first, since a run that is cut at a year may lose its numbers.
    for part, is_lacking in sorted(named, key=lambda each: not each[0].start.enumeration):
        cut = []
        for run in left:
            own, is_exact = _in_volumes(part, run, yearly([run]) or of_all) or (part, True)
            cut += (_without_lacking if is_lacking and is_exact else _with_doubt)(run, own, mark)
        left = cut
    return left
