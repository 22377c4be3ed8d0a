"""A gap is what certainly lies between two runs."""

from collections.abc import Sequence
from itertools import pairwise

from marc2zh.extent.algebra.cutting import count_alike, without
from marc2zh.extent.algebra.uniting import unite
from marc2zh.extent.runs import NO_GAP, Run


def gaps_between(runs: Sequence[Run]) -> list[Run]:
    """The parts that certainly lie between runs of one numbering."""
    gaps: list[Run] = []
    for before, after in pairwise(unite([run._replace(doubtful=False) for run in runs])):
        if before.end and before.break_after != NO_GAP and count_alike(before, after):
            gaps += without([Run(before.end, after.start)], [before, after])
    return [gap for gap in gaps if not gap.doubtful]
