"""This module has the grammar of dates.

spans = span {("," | ";") span}
span  = date ["-" [date]]
date  = simple {"/" simple}
simple = a year, a month and a day in any usual order; what is left out comes from its neighbour
"""

from typing import NamedTuple

from marc2zh.extent.numerals import full_year, is_number, years
from marc2zh.extent.runs import Level, Levels
from marc2zh.extent.statements.tokens import NotUnderstood, Token, Tokens
from marc2zh.extent.vocabulary import DAY, MONTH, SEASON, YEAR


class Date(NamedTuple):
    year: str = ""
    month: str = ""
    day: str = ""
    last: str = ""  # the field written last, which a bare number after it continues

    def levels(self) -> Levels:
        if self.day and not "01" <= self.month < "13":
            raise NotUnderstood
        keys = (YEAR, SEASON if self.month > "20" else MONTH, DAY)
        return tuple(Level(key, value, key) for key, value in zip(keys, self[:3], strict=True) if value)


class DateSpan(NamedTuple):
    start: Date
    end: Date | None  # None if open


def _is_day(token: Token) -> bool:
    return token.kind in ("number", "ordinal") and is_number(token.text) and 1 <= int(token.text) <= 31


def _is_coded_month(tokens: Tokens, token: Token) -> bool:
    """`1990:1` and `1990:12` may be issues. A leading zero shows that the statement writes months as numbers."""
    if token.kind != "number" or len(token.text) != 2 or not "01" <= token.text <= "12":
        return False
    tokens.has_coded_months = tokens.has_coded_months or token.text < "10"
    return tokens.has_coded_months


def starts_date(tokens: Tokens, ahead: int = 0) -> bool:
    token = tokens.peek(ahead)
    return token.is_year or token.kind == "month" or (_is_day(token) and tokens.kind(ahead + 1) == "month")


def _continuation(tokens: Tokens, before: Date) -> Date:
    """Read a bare number: the short year of `1957-65`, or the day of `May 1-15`."""
    token = tokens.next()
    if token.kind == "number" and before.last == "year" and (year := full_year(token.text, before.year)):
        return Date(year=year, last="year")
    if before.last == "day" and _is_day(token):
        return Date(day=token.text.zfill(2), last="day")
    raise NotUnderstood


def _has_own_year(tokens: Tokens, ahead: int) -> bool:
    """The months of `1990, Jan.-Mar. 1991` have a year of their own, while those of `1990, Jan.-Mar.` are of 1990."""
    while tokens.kind(ahead) in ("month", "-", "/") or _is_day(tokens.peek(ahead)):
        ahead += 1
    skip = tokens.kind(ahead) == "(" or (tokens.kind(ahead) == "," and _is_day(tokens.peek(ahead - 1)))
    return tokens.peek(ahead + skip).is_year and tokens.kind(ahead - 1) not in "-/"


def _simple(tokens: Tokens, before: Date | None, enclosed: bool) -> Date:
    date = Date() if starts_date(tokens) or before is None else _continuation(tokens, before)
    while True:
        skip = int(tokens.kind() == ":" and bool(date.last))
        if tokens.kind() == "," and date.last and not date.year and tokens.kind(2) != ":":
            skip = int(tokens.peek(1).is_year)
        elif tokens.kind() == "," and date.last == "year" and not date.month:
            skip = int(tokens.kind(1) == "month" and not _has_own_year(tokens, 1))
        token = tokens.peek(skip)
        if token.is_year and not date.year:
            date = date._replace(year=token.text, last="year")
        elif not date.month and (token.kind == "month" or (enclosed and skip and _is_coded_month(tokens, token))):
            date = date._replace(month=token.meaning or token.text, last="month")
        elif _is_day(token) and not date.day and (date.last == "month" or tokens.kind(skip + 1) == "month"):
            date = date._replace(day=token.text.zfill(2), last="day")
        elif date.last:
            return date
        else:
            raise NotUnderstood
        tokens.index += skip + 1


def _either(first: str, last: str) -> str:
    return f"{first}/{last}" if first and last and first != last else first or last


def read_date(tokens: Tokens, before: Date | None = None, enclosed: bool = False) -> Date:
    date = _simple(tokens, before, enclosed)
    for _ in range(12):
        if not tokens.take("/"):
            break
        other = _simple(tokens, date, enclosed)
        date = Date(*map(_either, date[:3], other[:3]), other.last)  # type: ignore[call-arg]
    span = years(date.year)
    if span and span[0] > span[1]:
        raise NotUnderstood
    return date


def completed(date: Date, before: Date | None) -> Date:
    """Return a date with the year and month that it leaves to the one before it."""
    if before is None or (date.year and not (date.day and not date.month)):
        return date
    month = date.month or before.month.rpartition("/")[2]
    year = date.year or before.year
    if (
        not date.year
        and "/" not in year
        and (month < before.month[:2] <= "12" or (date.day and before.last == "year" and not before.day))
    ):
        raise NotUnderstood  # Nov.-Feb. hides a new year, and the 05 of "Jan.1990-Dec.05" may be one
    return date._replace(year=year, month=month)


def ordered(start: Date, end: Date) -> DateSpan:
    """Return both ends of a range, completed from each other."""
    if not start.year and end.year:
        if end.month[:2] < start.month[:2] <= "12" and end.month and "/" not in end.year:
            raise NotUnderstood
        start = start._replace(year=end.year.partition("/")[0] if start.month < "20" else end.year)
    end = completed(end, start)
    first, last = years(start.year), years(end.year)
    if first and last and first[0] > last[1]:
        raise NotUnderstood
    if first and last == (first[1] + 1,) * 2 and start.month == "24" and start.last == "year" and not end.month:
        winter = start._replace(year=f"{start.year}/{end.year}")
        return DateSpan(winter, winter)
    return DateSpan(start, end)


def read_enclosed(tokens: Tokens) -> list[DateSpan]:
    """Return the dates after an opening parenthesis. The closing one may be cut off by the end of the text."""
    spans: list[DateSpan] = []
    before = None
    while True:
        start = completed(read_date(tokens, before, True), before)
        if not tokens.take("-"):
            spans.append(DateSpan(start, start))
        elif tokens.take("open") or tokens.kind() in (")", "end"):
            spans.append(DateSpan(start, None))
        else:
            spans.append(ordered(start, read_date(tokens, start, True)))
        before = spans[-1].end
        if before is None or not tokens.take(",", ";"):
            break
    if not tokens.take(")") and tokens.kind() != "end":
        raise NotUnderstood
    if not spans[0].start.year and (year := spans[-1].start.year):
        if any(span.start.year not in ("", year) for span in spans):
            raise NotUnderstood
        spans = [DateSpan(s._replace(year=year), e and e._replace(year=e.year or year)) for s, e in spans]
    return spans
