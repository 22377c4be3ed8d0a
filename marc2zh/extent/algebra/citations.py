"""A citation names a volume, an issue or a year, and runs answer whether it is held.

A citation is taken as true. It is held if its numbering or its date is wholly covered, and neither is contradicted.
"""

import re
from collections.abc import Iterable, Sequence
from enum import StrEnum
from math import inf
from typing import NamedTuple

from marc2zh.errors import UsageError
from marc2zh.extent.algebra.order import Bounds, bounds, series_of, years_of
from marc2zh.extent.algebra.uniting import numberings, summed_up, unite, with_captions
from marc2zh.extent.algebra.volume_years import Yearly, is_certain_year, volume_of, yearly
from marc2zh.extent.numerals import FIRST_YEAR, LAST_YEAR, ROMAN, Span, full_year, numbers
from marc2zh.extent.runs import Part, Run
from marc2zh.extent.vocabulary import ISSUE_RANK, MONTH, SERIES_RANK, YEAR, Lexicon
from marc2zh.text import is_empty_cell


class Answer(StrEnum):
    YES = "yes"
    NO = "no"
    UNKNOWN = "unknown"

    def __bool__(self) -> bool:
        """Only "yes" is true, so `if holds(...)` never passes on "no" or "unknown"."""
        return self is Answer.YES


YES, NO, UNKNOWN = Answer
# A number may come as a cell of a spreadsheet or a data frame has it.
Number = int | float | str | None


def _span(cell: Number, name: str) -> Span | None:
    text = str(cell).strip()
    if not text or is_empty_cell(cell):
        return None
    if whole := re.fullmatch(r"(-?\d{1,18})(\.0*)?", text):
        return int(whole[1]), int(whole[1])
    pieces = re.split(r" ?[-/–] ?", text)
    if name == "year":
        pieces[1:] = [full_year(piece, pieces[0]) or piece for piece in pieces[1:]]
    span = numbers("/".join(pieces), ROMAN) if len(text) < 40 else None
    if span is None or span[0] > span[1]:
        raise UsageError(f"{name} must be a whole number, a Roman numeral, or two such as 3/4, not {cell!r}")
    return span


class Citation(NamedTuple):
    """Each fact is its first and last number, since an issue may be combined."""

    volume: Span | None
    issue: Span | None
    year: Span | None

    @classmethod
    def of(cls, volume: Number, issue: Number, year: Number) -> "Citation":
        asked = cls(_span(volume, "volume"), _span(issue, "issue"), _span(year, "year"))
        if asked == (None, None, None):
            raise UsageError("ask for a volume, an issue or a year")
        return asked


def best_of(answers: Iterable[Answer]) -> Answer:
    """Several copies hold a part if one does, and lack it only if all do."""
    given = set(answers)
    return next((answer for answer in (YES, UNKNOWN) if answer in given), NO)


def _agreed(answers: Iterable[Answer]) -> Answer:
    given = set(answers)
    return given.pop() if len(given) == 1 else UNKNOWN


def _is_gregorian(year: int) -> bool:
    return FIRST_YEAR <= year <= LAST_YEAR


class _Placed(NamedTuple):
    """A run stands among the others of its numbering, which may know more of its years than it does."""

    run: Run
    by_year: Yearly | None
    not_before: int | None
    not_after: int | None


def _placed(runs: Sequence[Run]) -> list[_Placed]:
    placed = {}
    for numbering in numberings(runs):
        own = [run for _, run, _ in numbering.runs]
        of_all = yearly(own)
        earlier: list[int | None] = [None]
        later: list[int | None] = [None]
        for run in own:
            earlier.append(when[0] if (when := years_of(run.start)) else earlier[-1])
        for run in reversed(own):
            when = years_of(run.end)
            later.append(when[1] if when else later[-1] if run.end else None)
        for (place, run, _), first, last in zip(numbering.runs, earlier[1:], later[:0:-1], strict=True):
            placed[place] = _Placed(run, yearly([run]) or of_all, first, last)
    return [placed[place] for place in range(len(runs))]


def _wanted(run: Run, asked: Citation, lexicon: Lexicon) -> Bounds | None:
    """Return where the citation lies in the run's levels, or None if the run does not count what is cited."""
    numbered = [part for part in (run.start, run.end) if part and part.enumeration]
    if not numbered:
        return None
    top = numbered[0].enumeration[0].key
    lower = [part.enumeration[1].key for part in numbered if len(part.enumeration) > 1]
    has_issues = not run.by_months and all(not key or lexicon.rank(key) == ISSUE_RANK for key in lower)
    if top == YEAR:
        path = [asked.year, asked.issue] if asked.year and asked.issue and has_issues else []
    elif asked.volume and lexicon.counts_volumes(top):
        path = [asked.volume, asked.issue] if asked.issue and has_issues else [asked.volume]
    else:
        # Beside a volume, an issue's number may count within that volume.
        path = [asked.issue] if asked.issue and not asked.volume and lexicon.rank(top) == ISSUE_RANK else []
    if not path:
        return None
    return Bounds(tuple([span[0] for span in path]), (*(span[1] for span in path), inf), ())


def _lies(span: Bounds, wanted: Bounds) -> Answer:
    if span.low[1:] == (1,):
        span = span._replace(low=span.low[:1])
    return YES if span.covers(wanted) else UNKNOWN if span.overlaps(wanted) else NO


def _by_number(run: Run, wanted: Bounds) -> Answer:
    if span := bounds(run):
        return _lies(span, wanted)
    if run.end is None or bool(run.start.enumeration) == bool(run.end.enumeration):
        return UNKNOWN
    # One end is only a date, so the other says all that is known of the numbers.
    known = run.start if run.start.enumeration else run.end
    span = bounds(Run(known, known, pattern=run.pattern))
    if span is None:
        return UNKNOWN
    is_outside = wanted.high < span.low if known is run.start else wanted.low > span.high
    is_whole = len(known.chronology) < 2 or len(known.enumeration) > 1
    return NO if is_outside else YES if is_whole and span.covers(wanted) else UNKNOWN


def _has_whole_year(part: Part, placed: _Placed, lexicon: Lexicon, *, is_end: bool) -> bool:
    """At an end, a month, an issue or one of several volumes may be only some of the year."""
    if len(part.chronology) > 1:
        month, is_one_month = numbers(part.chronology[1].value), len(part.chronology) == 2
        return bool(month and is_one_month and part.chronology[1].key == MONTH and month[is_end] == (1, 12)[is_end])
    if len(part.enumeration) > 1 and (is_end or any(level.value != "1" for level in part.enumeration[1:])):
        return False
    if not part.enumeration or part.enumeration[0].key == YEAR:
        return True
    key = part.enumeration[0].key
    is_first_of_all = not is_end and volume_of(part) == 1 and ":" not in key and not placed.run.is_single
    return is_first_of_all or (placed.by_year is not None and lexicon.counts_volumes(key))


def _is_past(part: Part | None, year: int, placed: _Placed, lexicon: Lexicon, *, is_end: bool) -> bool:
    """Tell whether this end of the run leaves the whole year inside it."""
    if part is None:
        return True
    when = years_of(part)
    if when is None:
        return False
    # v.1(1990/1991) has all of 1991 that the next volume does not have, but its last issue has not.
    is_spread = is_certain_year(part) and len(part.levels) == 1 and len(part.chronology) == 1
    edge = when[is_end] if is_spread else when[not is_end]
    if year < edge if is_end else year > edge:
        return True
    return when == (year, year) and _has_whole_year(part, placed, lexicon, is_end=is_end)


def _may_have_come_out_in(run: Run, year: int) -> bool:
    """A citation may give the year of publication, which in `1953(1954)-1970(1972)` goes on to 1972."""
    ends = [part for part in (run.start, run.end) if part and part.enumeration and part.enumeration[0].key == YEAR]
    known = [
        each for part in ends for span in (years_of(part), years_of(Part((), part.chronology))) for each in span or ()
    ]
    return bool(known) and min(known) <= year <= max(known)


def _by_year(placed: _Placed, year: int, lexicon: Lexicon) -> Answer:
    run, _, first, last = placed
    if _is_gregorian(year) and not all(map(_is_gregorian, filter(None, (first, last)))):
        return UNKNOWN  # the years are of another calendar
    if (first and year < first) or (last and year > last):
        return UNKNOWN if _may_have_come_out_in(run, year) else NO
    is_inside = _is_past(run.start, year, placed, lexicon, is_end=False)
    return YES if is_inside and _is_past(run.end, year, placed, lexicon, is_end=True) else UNKNOWN


def _years_of_volume(placed: _Placed, volume: Span) -> tuple[Span, int] | None:
    """Return the years that the run gives a volume, and by how many they may be off."""
    for part in (placed.run.start, placed.run.end):
        if part and part.enumeration and numbers(part.enumeration[0].value) == volume and (when := years_of(part)):
            return when, int(len(part.enumeration) > 1 or len(part.chronology) > 1 or part in placed.run.inferred)
    if placed.by_year and placed.run.end and volume[0] == volume[1]:
        return placed.by_year.years(volume[0]), 1
    return None


def _is_past_last_issue(run: Run, asked: Citation, lexicon: Lexicon) -> bool:
    """An issue's number within its volume is never above its running number."""
    wanted = _wanted(run, Citation(None, asked.issue, None), lexicon) if asked.issue else None
    span = bounds(run) if wanted else None
    return bool(wanted and span and wanted.low > span.high)


def _has_by_second_numbering(run: Run, asked: Citation, lexicon: Lexicon) -> bool:
    """`1=36.1950 - 22=57.1971` has a volume 40 too."""
    ends = [Part(part.alternative) for part in (run.start, run.end) if part and part.alternative]
    return bool(ends) and lies_in(Run(ends[0], run.end and ends[-1]), asked, lexicon) not in (None, NO)


def _with_series_in_caption(run: Run, lexicon: Lexicon) -> Run:
    """An 853 may give the series a level of its own, and then a cited volume is of the level below."""
    levels = [part.enumeration for part in (run.start, run.end) if part]
    if not all(len(own) > 1 and lexicon.rank(own[0].key) == SERIES_RANK and own[0] == levels[0][0] for own in levels):
        return run

    def folded(part: Part) -> Part:
        series, top, *below = part.enumeration
        return part._replace(enumeration=(top._replace(key=f"{series.key}{series.value}:{top.key}"), *below))

    return run._replace(start=folded(run.start), end=run.end and folded(run.end), pattern=None)


def _answer(placed: _Placed, asked: Citation, lexicon: Lexicon, *, needs_date: bool) -> Answer:
    by_year = _agreed(_by_year(placed, year, lexicon) for year in asked.year or ())
    wanted = _wanted(placed.run, asked, lexicon)
    by_number = _by_number(placed.run, wanted) if wanted else UNKNOWN
    if by_number is NO and _has_by_second_numbering(placed.run, asked, lexicon):
        by_number = UNKNOWN
    if wanted is None and _is_past_last_issue(placed.run, asked, lexicon):
        return NO if by_year is NO else UNKNOWN
    if NO in (by_number, by_year):
        return UNKNOWN if YES in (by_number, by_year) else NO
    known = _years_of_volume(placed, asked.volume) if wanted and asked.volume and asked.year else None
    if known and asked.year and _is_gregorian(known[0][0]):
        (first, last), margin = known
        if asked.year[1] < first - margin or asked.year[0] > last + margin:
            return UNKNOWN
    if needs_date and not known:
        return by_year
    return YES if YES in (by_number, by_year) else UNKNOWN


def lies_in(run: Run, asked: Citation, lexicon: Lexicon) -> Answer | None:
    """Whether a run's numbers cover the citation, or None if the run does not count what is cited."""
    wanted = _wanted(run, asked, lexicon)
    return _by_number(run, wanted) if wanted else None


def holds_each(runs: Sequence[Run], asked: Citation, lexicon: Lexicon) -> list[Answer]:
    """Answer for each run by itself, whatever doubt it is in."""
    runs = [_with_series_in_caption(run, lexicon) for run in runs]
    named = with_captions(runs, runs)
    # With several series, a volume's number alone does not say which is meant.
    series = {series_of(run) for run in named if run.start.enumeration}
    return [_answer(each, asked, lexicon, needs_date=len(series) > 1) for each in _placed(named)]


def holds(runs: Sequence[Run], asked: Citation, lexicon: Lexicon) -> Answer:
    """Answer for runs that are not in doubt. Two that meet may have a volume between them."""
    return best_of(holds_each([*map(summed_up, unite(runs))], asked, lexicon)) if runs else UNKNOWN
