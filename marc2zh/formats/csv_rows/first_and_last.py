"""An extent is said in a few columns: where it starts and ends, and whether it has gaps."""

from collections.abc import Sequence

from marc2zh.extent.algebra.citations import Answer
from marc2zh.extent.algebra.gaps import gaps_between
from marc2zh.extent.algebra.order import years_of
from marc2zh.extent.numerals import Span, numbers
from marc2zh.extent.runs import NO_GAP, Part, Run
from marc2zh.extent.vocabulary import Lexicon
from marc2zh.formats.csv_rows.columns import FIRST_AND_LAST, FlatRow


def _volumes(part: Part | None, lexicon: Lexicon) -> Span | None:
    has_volume = part and part.enumeration and lexicon.counts_volumes(part.enumeration[0].key)
    return numbers(part.enumeration[0].value) if part and has_volume else None


def _ends(starts: list[Span | None], ends: list[Span | None]) -> tuple[int | None, int | None]:
    """An end is given only if the first run, or the last, shows its own: the others cannot stand in for it."""
    first = min(span[0] for span in starts if span) if starts[0] else None
    return first, max(span[1] for span in ends if span) if ends[-1] else None


def _has_gaps(runs: Sequence[Run]) -> Answer:
    if len(runs) > 1 and gaps_between(runs):
        return Answer.YES
    is_unbroken = all(run.break_after == NO_GAP for run in runs[:-1]) and not any(run.doubtful for run in runs)
    return Answer.NO if is_unbroken else Answer.UNKNOWN


def first_and_last(runs: Sequence[Run], has_text: bool, lexicon: Lexicon) -> FlatRow:
    """The runs must be united. Beside text that was not understood, nothing is known."""
    row: FlatRow = dict.fromkeys(FIRST_AND_LAST)
    if has_text:
        return row | {"open": str(Answer.UNKNOWN), "gaps": str(Answer.UNKNOWN)}
    if not runs:
        return row
    years = [years_of(run.start) for run in runs], [years_of(run.end) for run in runs]
    row["first_year"], row["last_year"] = _ends(*years)
    if len({run.start.levels[0].key for run in runs}) == 1:  # the volumes of two series do not compare
        volumes = [_volumes(run.start, lexicon) for run in runs], [_volumes(run.end, lexicon) for run in runs]
        row["first_volume"], row["last_volume"] = _ends(*volumes)
    is_open = any(run.end is None for run in runs)
    if is_open:
        row["last_volume"] = row["last_year"] = None
    return row | {"open": str(Answer.YES if is_open else Answer.NO), "gaps": str(_has_gaps(runs))}
