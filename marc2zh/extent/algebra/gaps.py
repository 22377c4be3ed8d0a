"""A gap is what certainly lies between two runs."""

from collections.abc import Sequence
from itertools import pairwise

from marc2zh.extent.algebra.cutting import count_alike, without
from marc2zh.extent.algebra.uniting import numberings, unite
from marc2zh.extent.runs import NO_GAP, Run


def gaps_between(runs: Sequence[Run]) -> list[Run]:
    """Each numbering has its own gaps, wherever the runs of another stand in the list."""
    united = unite([run._replace(doubtful=False) for run in runs])
    gaps: list[Run] = []
    for numbering in numberings(united):
        own = [run for _, run, _ in numbering.runs]
        for before, after in pairwise(own):
            if before.end and before.break_after != NO_GAP and count_alike(before, after):
                gaps += without([Run(before.end, after.start)], [before, after])
    return [gap for gap in gaps if not gap.doubtful]
