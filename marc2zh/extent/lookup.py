"""Is it held?"""

from collections.abc import Sequence
from enum import StrEnum
from math import inf

from marc2zh.extent.order import Bounds, bounds, years_of
from marc2zh.extent.runs import Part, Run
from marc2zh.extent.uniting import unite
from marc2zh.extent.vocabulary import DATE_KEYS, ISSUE_RANK, YEAR, Vocabulary


class Answer(StrEnum):
    YES = "yes"
    NO = "no"
    UNKNOWN = "unknown"

    def __bool__(self) -> bool:
        """So that `if holds(...)` is never true for "no" or "unknown"."""
        return self is Answer.YES


def _by_number(run: Run, wanted: Bounds) -> Answer:
    span = bounds(run)
    if span is None:
        return Answer.UNKNOWN
    if span.low[1:] == (1,):
        span = span._replace(low=span.low[:1])
    if not span.overlaps(wanted):
        return Answer.NO
    return Answer.YES if span.covers(wanted) and not run.doubtful else Answer.UNKNOWN


def _is_whole_year(part: Part, year: int) -> bool:
    return len(part.enumeration) <= 1 and len(part.chronology) <= 1 and years_of(part) == (year, year)


def _by_year(run: Run, year: int, vocabulary: Vocabulary) -> Answer:
    first, last = years_of(run.start), years_of(run.end)
    if (first and year < first[0]) or (last and year > last[1]):
        return Answer.NO
    if run.doubtful or not first or (run.end and not last):
        return Answer.UNKNOWN
    # At an end, a month or an issue may be only some of the year.
    by_issue = bool(run.start.enumeration) and vocabulary.rank(run.start.enumeration[0].key) >= ISSUE_RANK
    after_start = year > first[1] or (_is_whole_year(run.start, year) and not by_issue)
    before_end = not (run.end and last) or year < last[0] or (_is_whole_year(run.end, year) and not by_issue)
    return Answer.YES if after_start and before_end else Answer.UNKNOWN


def _answer(run: Run, volume: int | None, issue: int | None, year: int | None, vocabulary: Vocabulary) -> Answer:
    by_year = Answer.UNKNOWN if year is None else _by_year(run, year, vocabulary)
    key = run.start.levels[0].key
    counts_issues = vocabulary.rank(key) == ISSUE_RANK
    path: tuple[int | None, ...] | None = None
    if key == YEAR and run.start.enumeration and volume is None and issue is not None:
        path = (year, issue)
    elif key not in DATE_KEYS and counts_issues == (volume is None):
        path = (issue,) if counts_issues else (volume,) if issue is None else (volume, issue)
    if path is None or None in path:
        return by_year
    low = tuple(float(number or 0) for number in path)
    by_number = _by_number(run, Bounds(low, (*low, inf), ()))
    if by_number is Answer.UNKNOWN:
        return Answer.NO if by_year is Answer.NO else by_number
    return Answer.UNKNOWN if by_number is Answer.YES and by_year is Answer.NO else by_number


def holds(
    runs: Sequence[Run], volume: int | None, issue: int | None, year: int | None, vocabulary: Vocabulary
) -> Answer:
    united = unite(runs)
    answers = [_answer(run, volume, issue, year, vocabulary) for run in united]
    # With several series, a volume number alone does not say which is meant.
    series = {run.start.levels[0].key.rpartition(":")[0] for run in united}
    if Answer.YES in answers and (len(series) == 1 or year is not None):
        return Answer.YES
    return Answer.NO if answers and all(answer is Answer.NO for answer in answers) else Answer.UNKNOWN
