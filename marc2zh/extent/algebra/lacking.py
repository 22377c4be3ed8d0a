"""Lacking and incomplete parts divide some runs into held, not held and unknown.

A part is held if a run that is not in doubt covers it, not held if no run touches it, and else unknown.
"""

from collections.abc import Iterable, Sequence

from marc2zh.extent.algebra.cutting import count_alike, may_overlap, within, without
from marc2zh.extent.algebra.uniting import with_captions
from marc2zh.extent.runs import Cause, Part, Run, Why

# Past this many pairs of a run and a named part, everything is in doubt.
_MAX_PAIRS = 20_000


def all_in_doubt(runs: Sequence[Run]) -> list[Run]:
    return [run._replace(doubtful=True) for run in runs]


def explained(runs: Iterable[Run], cause: Cause, words: str = "") -> list[Run]:
    """Each step gives its cause to the doubts that have none yet, which are those that it has raised."""
    return [run._replace(why=Why(cause, words)) if run.doubtful and not run.why else run for run in runs]


def questioned(run: Run) -> Run:
    return run._replace(doubtful=True, is_questioned=True)


def volumes_of(run: Run) -> Run:
    """Return the run's top-level parts, whole."""

    def top(part: Part) -> Part:
        return Part(part.enumeration[:1], part.chronology[:1])

    return Run(top(run.start), run.end and top(run.end))


def _depth(run: Run) -> int:
    return max(len(part.levels) for part in (run.start, run.end) if part) + run.by_months


def _with_doubt(run: Run, named: Run) -> list[Run]:
    """The doubt covers only the volumes that the named parts lie in, if the run's numbering shows them."""
    volumes = volumes_of(named)
    if not count_alike(run, volumes):
        return [questioned(run) if may_overlap(run, named) else run]
    if not may_overlap(run, named if count_alike(run, named) else volumes):
        return [run]
    inside, outside = within([run], [volumes]), without([run], [volumes])
    before = outside[:1] if outside and outside[0].start == run.start else []
    return [*before, *map(questioned, inside), *outside[len(before) :]]


def _without_lacking(run: Run, lacking: Run) -> list[Run]:
    # An issue can be taken out of a list of issues, but not out of a volume, whose issues are not known.
    is_as_fine = _depth(lacking) == 1 or (_depth(run) >= _depth(lacking) and volumes_of(run).is_single)
    if count_alike(run, lacking) and is_as_fine and not lacking.doubtful:
        return [questioned(each) if each.doubtful and not run.doubtful else each for each in without([run], [lacking])]
    return _with_doubt(run, lacking)


def less(runs: Sequence[Run], lacking: Sequence[Run] = (), incomplete: Sequence[Run] = ()) -> list[Run]:
    """Return the runs without the lacking parts, and in doubt where a part is incomplete or cannot be taken out."""
    named = len(lacking) + len(incomplete)
    if named * (len(runs) + named) > _MAX_PAIRS:
        return list(map(questioned, runs))
    left = list(runs)
    for parts, apply in ((lacking, _without_lacking), (incomplete, _with_doubt)):
        for part in with_captions(parts, runs):
            left = [each for run in left for each in apply(run, part)]
    return left
