"""An extent as a few figures: where it starts and ends, and whether it has gaps."""

from collections.abc import Sequence
from typing import NamedTuple

from marc2zh.extent.algebra.citations import Answer
from marc2zh.extent.algebra.gaps import gaps_between
from marc2zh.extent.algebra.order import years_of
from marc2zh.extent.numerals import Span, numbers
from marc2zh.extent.runs import NO_GAP, Part, Run
from marc2zh.extent.vocabulary import Lexicon


class Reach(NamedTuple):
    """None is not known. An open extent has no last volume or year."""

    first_volume: int | None = None
    last_volume: int | None = None
    first_year: int | None = None
    last_year: int | None = None
    is_open: Answer | None = None
    has_gaps: Answer | None = None


def _volumes(part: Part | None, lexicon: Lexicon) -> Span | None:
    has_volume = part and part.enumeration and lexicon.counts_volumes(part.enumeration[0].key)
    return numbers(part.enumeration[0].value) if part and has_volume else None


def _ends(starts: list[Span | None], ends: list[Span | None]) -> tuple[int | None, int | None]:
    """Only if the first run, or the last, shows its own: the others cannot stand in for it."""
    first = min(span[0] for span in starts if span) if starts[0] else None
    return first, max(span[1] for span in ends if span) if ends[-1] else None


def _has_gaps(runs: Sequence[Run]) -> Answer:
    if len(runs) > 1 and gaps_between(runs):
        return Answer.YES
    is_unbroken = all(run.break_after == NO_GAP for run in runs[:-1]) and not any(run.doubtful for run in runs)
    return Answer.NO if is_unbroken else Answer.UNKNOWN


def reach_of(runs: Sequence[Run], has_text: bool, lexicon: Lexicon) -> Reach:
    """Of united runs. Beside text that was not understood, nothing is known."""
    if has_text or not runs:
        return Reach(is_open=Answer.UNKNOWN, has_gaps=Answer.UNKNOWN) if has_text else Reach()
    first_year, last_year = _ends([years_of(run.start) for run in runs], [years_of(run.end) for run in runs])
    first = last = None
    if len({run.start.levels[0].key for run in runs}) == 1:  # the volumes of two series do not compare
        first, last = _ends(
            [_volumes(run.start, lexicon) for run in runs], [_volumes(run.end, lexicon) for run in runs]
        )
    if any(run.end is None for run in runs):
        return Reach(first, None, first_year, None, Answer.YES, _has_gaps(runs))
    return Reach(first, last, first_year, last_year, Answer.NO, _has_gaps(runs))
