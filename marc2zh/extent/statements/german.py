"""In German catalogues, `3.1971,5 - 12.1980` is volume.year,issue, and `2001,3` year,issue."""

import re
from collections.abc import Callable, Iterator, Sequence

from marc2zh.extent.algebra.order import runs_backwards, with_months_counted, years_of
from marc2zh.extent.claims.claim import BY_NOTATION
from marc2zh.extent.runs import GAP, Levels, Part, Run
from marc2zh.extent.statements.tokens import NotUnderstood
from marc2zh.extent.vocabulary import Vocabulary

_NUMBER = r"\d{1,5}(?:/\d{1,5})?"
_YEAR = r"(?:1[5-9]|20)\d\d(?:/\d{4}|/\d\d)?"
_MONTH = r"[^\W\d]{2,9}\.?(?:/[^\W\d]{2,9}\.?)?"
_ISSUE = rf"{_NUMBER}(?![\d/]|\.\d)"
_POINT = re.compile(
    rf"""\s*(?P<series>\[?(?:\d{{1,2}}\.\s?)?[^\W\d][^\d;,=()-]{{0,20}}(?:\d{{1,2}},?\s(?:[^\W\d]{{1,9}}\.?\s?)?)?)?
    (?:(?P<volume>{_NUMBER}|\[{_NUMBER}\])(?P<whole>={_NUMBER})?\.\s?)?
    (?P<year>{_YEAR}|\[{_YEAR}\])(?!\d)
    (?:\s?\({_YEAR}\))?  # the year of publication
    (?:,\s?(?:(?P<month>(?:\d\d?\.\s?)?{_MONTH})|(?P<issues>(?!{_YEAR}\b){_ISSUE}(?:[-,](?!{_YEAR}\b){_ISSUE})*)))?
    (?:\s?\((?:{_YEAR}|(?P<issued>(?:\d\d?\.\s?)?{_MONTH}))\))?
    (?:\s?=\s?(?P<counted>[^\W\d]{{1,9}}\.?)\s?(?P<running>{_NUMBER}(?:-{_NUMBER}(?=\s*(?:;|$)))?))?\s*""",
    re.VERBOSE,
)
_VOLUME_AND_YEAR = re.compile(rf"(?<![\d.])\d{{1,4}}\]?\.\]?\[?{_YEAR}(?!\d)")
_YEAR_AND_ISSUE = re.compile(rf"{_YEAR}(?:\({_YEAR}\))?,\w")
_YEAR_AND_MONTH = re.compile(rf"{_YEAR},{_MONTH}(?:[(;]| -|$)")
_SUPPLIED = re.compile(rf"\[({_NUMBER})([.=])\]")  # `[1.]1950`, whose number is not printed on the piece

Plain = Callable[[str], Sequence[Run]]


def looks_german(text: str) -> bool:
    """Whether it has `3.1971` or `1971,Mai`."""
    return bool(_VOLUME_AND_YEAR.search(text) or _YEAR_AND_MONTH.search(text))


def has_issues(text: str) -> bool:
    return bool(_YEAR_AND_ISSUE.search(text))


class _Reader:
    """It says each point again in the usual notation, where it can mean only one thing."""

    def __init__(self, text: str, plain: Plain, vocabulary: Vocabulary) -> None:
        self._text, self._plain, self._vocabulary = _SUPPLIED.sub(r"[\1]\2", text.rstrip(" .;")), plain, vocabulary
        self._at, self._prefix = 0, ""
        self._first_number: Levels = ()  # of `= Nr. 1-3`, which the last point gives for all its range

    def _month_of_issue(self, found: re.Match[str]) -> str | None:
        """`3.1971,5(Mai)` dates its issue. Under `1971/72` the month could be of either year."""
        if not (found["issued"] and found["volume"] and found["year"].isdigit() and (found["issues"] or "").isdigit()):
            return None
        try:
            runs = self._plain(f"{found['issued']} {found['year']}")
        except NotUnderstood:
            return None
        return found["issued"] if len(runs) == 1 and not runs[0].start.enumeration else None

    def _part(self, found: re.Match[str], issue: str) -> Part:
        volume, year = found["volume"], found["year"].strip("[]")
        month = found["month"] or self._month_of_issue(found)
        date = f"{month} {year}" if month else year
        running = f"={found['counted']} {found['running'].rpartition('-')[2]}" if found["running"] else ""
        below = (f":{issue}" if issue else "") + (found["whole"] or running)
        try:
            runs = self._plain(f"{self._prefix} {volume}{below}({date})" if volume else f"{date}{below}")
        except NotUnderstood as fault:
            raise NotUnderstood(fault.reason, found.start()) from None
        if len(runs) != 1 or not runs[0].is_single:
            raise NotUnderstood(at=found.start())
        return runs[0].start

    def _point(self) -> list[tuple[Part, Part]]:
        """Return the point's ranges of issues, or just the point."""
        found = _POINT.match(self._text, self._at)
        if not found or (found["series"] and not found["volume"]):
            raise NotUnderstood(at=self._at)
        self._at = found.end()
        self._prefix = (found["series"] or self._prefix).replace("[", "").replace("]", "")
        ranges = [each.split("-") for each in (found["issues"] or "").split(",")]
        if any(len(ends) > 2 for ends in ranges):
            raise NotUnderstood(at=found.start("issues"))
        parts = [(self._part(found, ends[0]), self._part(found, ends[-1])) for ends in ranges]
        first, is_range, _ = (found["running"] or "").partition("-")
        if is_range and (len(parts) > 1 or not parts[0][1].alternative):
            raise NotUnderstood(at=found.start("running"))
        self._first_number = (parts[0][1].alternative[0]._replace(value=first),) if is_range else ()
        return parts

    def _take(self, marks: str) -> bool:
        is_there = self._at < len(self._text) and self._text[self._at] in marks
        self._at += is_there
        return is_there

    def _item(self) -> list[Run]:
        runs = [Run(*ends, GAP) for ends in self._point()]
        if self._take("-–"):
            if not self._text[self._at :].strip():
                self._at = len(self._text)
                return [*runs[:-1], Run(runs[-1].start, None)]
            (first, end), *others = self._point()
            # Of `1.1950 - 5.1954,3-4`, it is not said that 5.1954,1 is held.
            has_hole = first.levels != end.levels and first.levels[-1].value != "1"
            runs[-1:] = [
                Run(runs[-1].start, end, GAP, BY_NOTATION if has_hole else None),
                *(Run(*ends, GAP) for ends in others),
            ]
        if self._first_number:
            runs[-1] = runs[-1]._replace(start=runs[-1].start._replace(alternative=self._first_number))
        return runs

    def runs(self) -> Iterator[Run]:
        while True:
            began = self._at
            for run in self._item():
                first, last = years_of(run.start), years_of(run.end)
                if runs_backwards(run) or (first and last and first[0] > last[1]):
                    raise NotUnderstood("backwards", began)
                yield with_months_counted(run, self._vocabulary)
            if self._at == len(self._text):
                return
            if not self._take(";,"):
                raise NotUnderstood(at=self._at)


def read_german(text: str, plain: Plain, vocabulary: Vocabulary) -> list[Run]:
    """A semicolon is a gap here."""
    *runs, last = _Reader(text, plain, vocabulary).runs()
    return [*runs, last._replace(break_after="")]
