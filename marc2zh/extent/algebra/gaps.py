"""A gap is what certainly lies between two runs."""

from collections.abc import Sequence
from itertools import pairwise

from marc2zh.extent.algebra.cutting import count_alike, without
from marc2zh.extent.algebra.order import volumes_of
from marc2zh.extent.algebra.uniting import numberings, unite
from marc2zh.extent.runs import NO_GAP, Run


def gaps_between(runs: Sequence[Run]) -> list[Run]:
    """Each numbering has its own gaps, wherever the runs of another stand in the list."""
    united = unite([run._replace(doubt=None) for run in runs])
    gaps: list[Run] = []
    for numbering in numberings(united):
        own = [run for _, run, _ in numbering.runs]
        for before, after in pairwise(own):
            if before.end and before.break_after != NO_GAP and count_alike(before, after):
                gaps += _between(before, after, Run(before.end, after.start))
    return gaps


def _between(before: Run, after: Run, ends: Run) -> list[Run]:
    """Where a run may end with its volume's last issue, only the whole volumes between are certain."""
    gaps = without([ends], [before, after])
    if any(gap.doubtful for gap in gaps):
        gaps = without([volumes_of(ends)], [volumes_of(before), volumes_of(after)])
    return [gap for gap in gaps if not gap.doubtful]
