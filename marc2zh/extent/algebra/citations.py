"""A citation names a volume, an issue or a year, and runs answer whether it is held."""

import re
from collections.abc import Iterable, Sequence
from enum import StrEnum
from math import inf
from typing import NamedTuple

from marc2zh.errors import UsageError
from marc2zh.extent.algebra.order import Bounds, bounds, years_of
from marc2zh.extent.algebra.uniting import unite
from marc2zh.extent.numerals import numbers
from marc2zh.extent.runs import Part, Run
from marc2zh.extent.vocabulary import ISSUE_RANK, YEAR, Lexicon
from marc2zh.text import is_empty_cell


class Answer(StrEnum):
    YES = "yes"
    NO = "no"
    UNKNOWN = "unknown"

    def __bool__(self) -> bool:
        """Only "yes" is true, so `if holds(...)` never passes on "no" or "unknown"."""
        return self is Answer.YES


# A number may come as a cell of a spreadsheet or a data frame has it.
Number = int | float | str | None


def _number(cell: Number, name: str) -> int | None:
    text = str(cell).strip()
    if not text or is_empty_cell(cell):
        return None
    if whole := re.fullmatch(r"(-?\d{1,18})(\.0*)?", text):
        return int(whole[1])
    raise UsageError(f"{name} must be a whole number, not {cell!r}")


class Citation(NamedTuple):
    volume: int | None
    issue: int | None
    year: int | None

    @classmethod
    def of(cls, volume: Number, issue: Number, year: Number) -> "Citation":
        asked = cls(_number(volume, "volume"), _number(issue, "issue"), _number(year, "year"))
        if asked == (None, None, None):
            raise UsageError("ask for a volume, an issue or a year")
        return asked


def best_of(answers: Iterable[Answer]) -> Answer:
    """Several copies hold a part if one does, and lack it only if all do."""
    given = set(answers)
    return next((answer for answer in (Answer.YES, Answer.UNKNOWN) if answer in given), Answer.NO)


def _by_number(run: Run, path: tuple[int, ...]) -> Answer:
    span = bounds(run)
    if span is None:
        return Answer.UNKNOWN
    # Which issues the months at an end come to is not known.
    wanted = Bounds(path[:1], (path[0], inf), ()) if run.by_months else Bounds(path, (*path, inf), ())
    if span.low[1:] == (1,):
        span = span._replace(low=span.low[:1])
    if not span.overlaps(wanted):
        return Answer.NO
    return Answer.YES if span.covers(wanted) and not run.doubtful else Answer.UNKNOWN


def _is_yearly(run: Run) -> bool:
    """Tell whether the run shows one number a year."""
    if run.end is None or run.is_single or not run.start.enumeration or not run.end.enumeration:
        return False
    first, last = numbers(run.start.enumeration[0].value), numbers(run.end.enumeration[0].value)
    since, until = years_of(run.start), years_of(run.end)
    return bool(first and last and since and until and last[0] - first[0] == until[0] - since[0] > 0)


def _is_whole_year(part: Part, run: Run, year: int, lexicon: Lexicon) -> bool:
    """At an end, a month, an issue or one of several volumes may be only some of the year."""
    if len(part.enumeration) > 1 or len(part.chronology) > 1 or years_of(part) != (year, year):
        return False
    return not part.enumeration or (lexicon.counts_volumes(part.enumeration[0].key) and _is_yearly(run))


def _by_year(run: Run, year: int, lexicon: Lexicon) -> Answer:
    first, last = years_of(run.start), years_of(run.end)
    if (first and year < first[0]) or (last and year > last[1]):
        return Answer.NO
    if run.doubtful or not first or (run.end and not last):
        return Answer.UNKNOWN
    after_start = year > first[1] or _is_whole_year(run.start, run, year, lexicon)
    before_end = not (run.end and last) or year < last[0] or _is_whole_year(run.end, run, year, lexicon)
    return Answer.YES if after_start and before_end else Answer.UNKNOWN


def _is_of_year(run: Run, number: int, year: int) -> bool:
    """Tell whether the run shows that this one of its top-level parts came out in that year."""
    for part in (run.start, run.end):
        if (
            part
            and part.enumeration
            and numbers(part.enumeration[0].value) == (number, number)
            and (own := years_of(part))
        ):
            return own[0] <= year <= own[1]
    first, since = numbers(run.start.enumeration[0].value), years_of(run.start)
    if not first or not since:
        return False
    if since == years_of(run.end) == (year, year):
        return True
    return _is_yearly(run) and since[0] <= year - (number - first[0]) <= since[1]


def _path(run: Run, asked: Citation, lexicon: Lexicon) -> tuple[int, ...] | None:
    """Return the question's numbers in the run's levels, or None if the run does not count what is asked for."""
    top = run.start.levels[0].key
    lower = [part.enumeration[1].key for part in (run.start, run.end) if part and len(part.enumeration) > 1]
    has_issues = all(not key or lexicon.rank(key) == ISSUE_RANK for key in lower)
    if asked.volume is not None:
        if not lexicon.counts_volumes(top) or (asked.issue is not None and not has_issues):
            return None
        return (asked.volume,) if asked.issue is None else (asked.volume, asked.issue)
    if asked.issue is not None and top == YEAR and run.start.enumeration:
        return (asked.year, asked.issue) if asked.year is not None and has_issues else None
    return (asked.issue,) if asked.issue is not None and lexicon.rank(top) == ISSUE_RANK else None


def _answer(run: Run, asked: Citation, lexicon: Lexicon) -> Answer:
    by_year = Answer.UNKNOWN if asked.year is None else _by_year(run, asked.year, lexicon)
    if asked.volume is None and asked.issue is None:
        return by_year
    path = _path(run, asked, lexicon)
    by_number = Answer.UNKNOWN if path is None else _by_number(run, path)
    if by_number is Answer.UNKNOWN:
        return Answer.NO if by_year is Answer.NO else by_number
    if path is None or by_number is Answer.NO or asked.year is None or run.start.levels[0].key == YEAR:
        return by_number
    return Answer.YES if _is_of_year(run, path[0], asked.year) else Answer.UNKNOWN


def holds(runs: Sequence[Run], asked: Citation, lexicon: Lexicon) -> Answer:
    united = unite(runs)
    answers = [_answer(run, asked, lexicon) for run in united]
    # With several series, a volume number alone does not say which is meant.
    series = {run.start.levels[0].key.rpartition(":")[0] for run in united}
    if Answer.YES in answers and (len(series) == 1 or asked.year is not None):
        return Answer.YES
    return Answer.NO if answers and all(answer is Answer.NO for answer in answers) else Answer.UNKNOWN
