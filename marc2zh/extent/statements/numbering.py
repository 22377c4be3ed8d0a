"""A statement's words become the runs that coded fields would give."""

import itertools
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from marc2zh.extent.algebra.order import runs_backwards, with_months_counted, years_of
from marc2zh.extent.claims.claim import BY_NOTATION
from marc2zh.extent.numerals import Span, numbers, years
from marc2zh.extent.runs import GAP, Level, Levels, Part, Run
from marc2zh.extent.statements import german
from marc2zh.extent.statements.bare_numbers import MOST_VOLUMES_A_YEAR, assign_levels
from marc2zh.extent.statements.dates import Date, DateSpan, ordered
from marc2zh.extent.statements.grammar import Grammar, Item, Point
from marc2zh.extent.statements.issues_by_year import in_usual_notation, lists_issues_by_year
from marc2zh.extent.statements.pages import read_with_pages
from marc2zh.extent.statements.tokens import NotUnderstood
from marc2zh.extent.vocabulary import OTHER_RANK, YEAR, Vocabulary

# Twice what an ISO 2709 field can hold.
MAX_LENGTH = 20_000
_YEARS_TO_PUBLISH = 5
_MONTH_NUMBER = re.compile(r"<<(0?[1-9]|1[0-2])>>")
_FULL_WIDTH = re.compile("[\uff01-\uff5e\u3000]")
_ONLY_GERMAN = re.compile(r"\d\.\d{4}(?:/\d+)?(?: ?\(\d{4}|,\d)")


@dataclass(slots=True)
class _Range:
    item: Item
    first: Point
    last: Point | None
    start: Date | None = None
    end: Date | None = None


def _alternative_ranges(items: list[Item]) -> None:
    """In `an.27=no.283-284,290` the bare numbers go on with the alternative numbering."""
    model = None
    for item in items:
        for place, point in enumerate(item.points):
            is_bare = len(point.levels) == 1 and not point.levels[0].key and not point.alternative
            if model and is_bare:
                point.alternative = [
                    *model.alternative[:-1],
                    model.alternative[-1]._replace(value=point.levels[0].value),
                ]
                if runs_backwards(Run(Part(tuple(model.alternative)), Part(tuple(point.alternative)))):
                    raise NotUnderstood
                point.levels = list(model.levels)
                if place > 1:
                    # an.39-60=no.423-686: each side of the sign is a range.
                    item.points[0].alternative = model.alternative
                    del item.points[1]
                    point.levels = list(model.levels)
                else:
                    item.doubtful = True  # only these numbers of the volume
            model = point if point.alternative and not point.dates else None


def _split_at_hole(item: Item) -> list[Item]:
    """`v.1-5:no.2-3` is v.1-4, and then two issues of v.5."""
    if len(item.points) != 3 or item.open:
        return [item]
    first, middle, last = item.points
    if (
        len(first.levels) != 1
        or len(middle.levels) != 2
        or middle.levels[1].value == "1"
        or first.levels[0].key == YEAR
    ):
        return [item]
    start, volume = numbers(first.levels[0].value), numbers(middle.levels[0].value)
    if not start or not volume or volume[0] <= start[1] or middle.dates or middle.after_comma:
        return [item]
    end = Point(first.series, [first.levels[0]._replace(value=str(volume[0] - 1))])
    return [Item([first, end], False, item.doubtful, GAP), replace(item, points=[middle, last])]


def _ends(item: Item) -> _Range:
    points = item.points
    is_numbered = bool(points[0].levels) and points[0].levels[0].key != YEAR
    if len(points) == 2 and is_numbered and not points[0].dates and not points[1].levels:
        # v.1- (1977-)
        spans = points[1].dates
        if len(spans) > 1 or (spans[0].end and not (item.open and spans[0].start == spans[0].end)):
            raise NotUnderstood
        points[0].dates, item.open = spans, True
        del points[1]
    if len(points) > 2:
        # v.1-5:no.1-3 is one run, but 1-5-9 has no meaning.
        for before, point in itertools.pairwise(points[:-1]):
            enters_volume = len(point.levels) > 1 and point.levels[:-1] != before.levels[:-1]
            if point.dates or len(point.levels) < 2 or (enters_volume and point.levels[-1].value != "1"):
                raise NotUnderstood
    if item.open and len(points) > 1 and not any(point.dates for point in points) and len(points[-1].levels) < 2:
        raise NotUnderstood
    return _Range(item, points[0], None if item.open else points[-1])


def _as_one_date(spans: list[DateSpan], side: int) -> Date | None:
    """Return the date of one end of a range. `(1880-81)` there is a split year."""
    if not spans:
        return None
    start, end = spans[0]
    if len(spans) > 1 or end is None:
        raise NotUnderstood
    if start.year != end.year and not start.month and not end.month:
        return Date(f"{start.year.partition('/')[0]}/{end.year.rpartition('/')[2]}")
    return (start, end)[side]


def _date_range(held: _Range, span: DateSpan) -> None:
    held.start, held.end = span
    if span.end is None:
        if held.last not in (None, held.first) and held.last and held.last.levels != held.first.levels:
            raise NotUnderstood
        held.last = None
    elif held.last is None and held.first is held.item.points[-1]:
        held.start = _as_one_date([span], 0)


def _count(first: Point, last: Point | None) -> int | None:
    start = numbers(first.levels[0].value) if first.levels else None
    end = numbers(last.levels[0].value) if last and last.levels else None
    return end[1] - start[0] if start and end else None


def _share_dates(group: list[_Range], spans: list[DateSpan], *, is_only_date: bool) -> None:
    """Dates may stand once, after a list of ranges."""
    final = group[-1]
    if len(spans) == len(group) > 1:
        for held, span in zip(group, spans, strict=True):
            _date_range(held, span)
        return
    start, end = spans[0].start, spans[-1].end
    first, last = years(start.year), years(end.year) if end else None
    own_series = [held for held in group if held.first.series == final.first.series]
    if start == end:
        group = own_series
        # One date is the last volume's. `v.1-5(1994)` gives it to both ends, as $a1-5$i1994 does.
        volume = (final.last or final.first).levels[0]
        for held in group:
            if held is final or not start.month:
                held.start = start if held.first.levels[0] == volume else None
                held.end = start if held.last and held.last.levels[0] == volume else None
        if len(group) == 1 and is_only_date and not final.item.points[-1].repeats_caption:
            final.start = start
        return
    if len(group) == len(spans) == 1:
        _date_range(final, spans[0])
        return
    # The dates are the whole list's, unless they fit just its last range or series.
    # Without captions, that may be chance, so the whole list must have too many volumes for them.
    volumes = _count(group[0].first, final.last)
    most = MOST_VOLUMES_A_YEAR * (last[0] - first[0] + 1) if first and last else 0
    is_bare_list = 0 < (volumes or 0) < most and not final.first.levels[0].key and own_series == group
    if len(spans) == 1 and not is_bare_list:
        for tail in ([final], own_series):
            if first and last and _count(tail[0].first, final.last) == last[0] - first[0] > 0:
                group = tail
                break
    if len(spans) > len(group):
        for held in group:
            held.item.doubtful = True  # the dates have a gap that the numbers do not show
    if first and first == last:
        for held in group:
            held.start = held.end = Date(start.year)
    if end is None:
        _date_range(final, DateSpan(final.start or Date(), None))
    group[0].start, final.end = start, end
    if len(group) > 1:
        group[0].end = start if group[0].last is group[0].first else group[0].end
        final.start = end if final.last is final.first else final.start


def _dated(ranges: list[_Range]) -> list[_Range]:
    result: list[_Range] = []
    waiting: list[_Range] = []
    # Where some range dates its start, a date after a range belongs to its end alone.
    has_end_dates = any(len(held.item.points) > 1 and held.item.points[0].dates for held in ranges)
    for held in ranges:
        first, final = held.item.points[0], held.item.points[-1]
        if not first.levels and first is final:
            # Dates alone: each span in the parentheses is a run.
            for span in first.dates:
                is_last = span is first.dates[-1]
                item = held.item if is_last else replace(held.item, break_after=GAP)
                result.append(alone := _Range(item, first, held.last if is_last else first))
                _date_range(alone, span)
            waiting = []
            continue
        result.append(held)
        if first is not final and first.dates:
            held.start, held.end = _as_one_date(first.dates, 0), _as_one_date(final.dates, 1)
            if held.start and held.end:
                held.start, held.end = ordered(held.start, held.end)
            waiting = []
        elif final.dates and final.levels:
            _share_dates([*waiting, held], final.dates, is_only_date=not has_end_dates)
            waiting = []
        elif final.dates:
            held.end, waiting = _as_one_date(final.dates, 1), []
        else:
            waiting.append(held)
    return result


def _may_be_published(covered: Span, year: int) -> bool:
    """In `1802(1970)` the 1802 is a number. A cumulation such as `1868/1943(1970)` may come out much later."""
    return covered[0] - _YEARS_TO_PUBLISH <= year and (
        year <= covered[1] + _YEARS_TO_PUBLISH or covered[1] - covered[0] > 1
    )


def _part(point: Point, date: Date | None, vocabulary: Vocabulary) -> Part:
    levels: Levels = tuple(point.levels)
    chronology = date.levels() if date else ()
    by_year = bool(levels) and levels[0].key == YEAR
    if chronology and chronology[0].key != YEAR and not by_year:
        raise NotUnderstood
    if by_year and chronology and chronology[0].key == YEAR:
        one, other = years(levels[0].value), years(chronology[0].value)
        if not one or not other or not _may_be_published(one, other[0]):
            raise NotUnderstood
    elif by_year and len(levels) == 1:
        return Part((), levels + chronology)
    if point.series and levels and not by_year:
        prefix = point.series + ":"
        key = vocabulary.series_key(point.series) + ":" + levels[0].key
        levels = (Level(prefix + levels[0].caption, levels[0].value, key), *levels[1:])
    return Part(levels, chronology, tuple(point.alternative))


def _run(held: _Range, vocabulary: Vocabulary) -> Run:
    first, last = held.first, held.last
    if last and first.levels and last.levels and first is not last:
        if first.levels[0].caption == "+" and last.levels[0].caption.startswith("+"):
            first.levels[0] = last.levels[0]._replace(value=first.levels[0].value)  # 1st-5th ed.
        if first.levels[0].key != last.levels[0].key and not (held.start and held.end) and first.series == last.series:
            raise NotUnderstood
    run = Run(
        _part(first, held.start, vocabulary),
        _part(last, held.end, vocabulary) if last else None,
        held.item.break_after,
        BY_NOTATION if held.item.doubtful else None,
    )
    start, end = years_of(run.start), years_of(run.end)
    if runs_backwards(run) or (start and end and start[0] > end[1]):
        raise NotUnderstood("backwards", first.at)
    return with_months_counted(run, vocabulary)


def _check_schemes(runs: list[Run], vocabulary: Vocabulary) -> None:
    """`1978-79, Vol.1` is one thing and not two: other numbering needs its own date or series."""
    for before, run in itertools.pairwise(runs):
        key, earlier = run.start.levels[0].key, (before.end or before.start).levels[0].key
        if key != earlier and ":" not in key and not years_of(run.start) and not years_of(run.end):
            raise NotUnderstood
        # In `7, suppl.1(1963)` the supplement may be all that is held of 7.
        if (
            key != earlier
            and vocabulary.rank(key) == OTHER_RANK
            and before.break_after == GAP
            and not years_of(before.end)
        ):
            raise NotUnderstood


def _plain(text: str, vocabulary: Vocabulary) -> list[Run]:
    items = Grammar(text, vocabulary).statement()
    _alternative_ranges(items)
    assign_levels(items, vocabulary)
    runs = [_run(held, vocabulary) for held in _dated([_ends(each) for item in items for each in _split_at_hole(item)])]
    _check_schemes(runs, vocabulary)
    return runs


def _rewritten(text: str, vocabulary: Vocabulary) -> str:
    text = unicodedata.normalize("NFKC", text) if _FULL_WIDTH.search(text) else text
    for pattern, replacement in vocabulary.rewritings:
        text = pattern.sub(replacement, text)
    return _MONTH_NUMBER.sub(lambda found: vocabulary.lexicon().months[int(found[1])], text)


def _in_other_notation(text: str, vocabulary: Vocabulary) -> list[Run]:
    plain = partial(_plain, vocabulary=vocabulary)
    if lists_issues_by_year(text):
        return plain(in_usual_notation(text))
    with suppress(NotUnderstood):
        return read_with_pages(text, lambda rest: parse(rest, vocabulary) or (), vocabulary)
    if (usual := _rewritten(text, vocabulary)) != text:
        return plain(usual)
    if german.has_issues(text):
        return german.read_german(text, plain, vocabulary)
    raise NotUnderstood


def runs_in(text: str, vocabulary: Vocabulary) -> list[Run]:
    """Return the runs of a statement without remarks. Each character must be accounted for in just one way."""
    if len(text) > MAX_LENGTH:
        raise NotUnderstood("length", MAX_LENGTH)
    if german.looks_german(text):
        try:
            return german.read_german(text, partial(_plain, vocabulary=vocabulary), vocabulary)
        except NotUnderstood:
            # The usual grammar would misread a year of publication, or issues after a comma.
            if _ONLY_GERMAN.search(text):
                raise
    try:
        return _plain(text, vocabulary)
    except NotUnderstood as fault:
        with suppress(NotUnderstood):
            return _in_other_notation(text, vocabulary)
        raise fault


@lru_cache(4096)
def parse(text: str, vocabulary: Vocabulary) -> tuple[Run, ...] | None:
    try:
        return tuple(runs_in(text, vocabulary))
    except NotUnderstood:
        return None
