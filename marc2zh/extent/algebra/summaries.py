"""A format that gives each run its own note needs its runs united in another way."""

from collections.abc import Sequence

from marc2zh.extent.algebra.uniting import at_top_level, distinct, unite
from marc2zh.extent.runs import Run


def with_notes_apart(runs: Sequence[Run], *, is_index: bool, in_detail: bool) -> list[Run]:
    """A run with a note is joined to no other. Without detail, only the top level and its gaps show."""
    if is_index:
        return distinct(runs if in_detail else map(at_top_level, runs))
    shown = runs if in_detail else map(_summarized, runs)
    return unite([run.in_doubt() if run.note else run for run in shown])


def _summarized(run: Run) -> Run:
    """A summary gives a volume of which any issue is held, so neither a gap nor a doubt inside one shows."""
    top = at_top_level(run)
    if run.end is None or len(run.end.enumeration) < 2:
        return top
    is_within_volume = top.start.enumeration == run.end.enumeration[:1]
    return top._replace(break_after="", doubt=None if is_within_volume else run.doubt)
