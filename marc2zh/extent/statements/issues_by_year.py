"""Some libraries list each year with its volume and its issues: `1983: 5 (7-30 [Jan 28-Dec 29])1984: 6 (1, 4)`."""

import re
from collections.abc import Iterator

from marc2zh.extent.statements.tokens import NotUnderstood

_YEAR = re.compile(r"\s*(?P<year>(?:1[5-9]|20)\d\d): ?(?P<volume>\d{1,3})?\s*\((?P<issues>[^()]+)\)")
_ISSUES = re.compile(r"\s*(?:(?P<first>\d{1,5})(?:-(?P<last>\d{1,5}))?)?\s*(?:\[(?P<dates>[^\W\d][\w ./-]*)\])?\s*")


def lists_issues_by_year(text: str) -> bool:
    return bool(_YEAR.match(text))


def _ranges(listed: re.Match[str]) -> Iterator[str]:
    year, volume = listed["year"], f"v.{listed['volume']}:" if listed["volume"] else ""
    for text in listed["issues"].split(","):
        found = _ISSUES.fullmatch(text)
        if not found or not (found["first"] or found["dates"]):
            raise NotUnderstood(at=listed.start("issues"))
        dates = [f"{year}:{date}" for date in (found["dates"] or "").split("-") if date]
        numbers = [f"{volume}no.{number}" for number in found.group("first", "last") if number]
        if not numbers:
            yield "-".join(f"{volume[:-1]}({date})" if volume else date for date in dates)
        else:
            # Issues of one volume may reach over a new year, so their months are kept only for a single one.
            yield "-".join(f"{number}({dates[0] if len(dates) == len(numbers) == 1 else year})" for number in numbers)


def in_usual_notation(text: str) -> str:
    at = 0
    ranges: list[str] = []
    while text[at:].strip():
        listed = _YEAR.match(text, at)
        if not listed:
            raise NotUnderstood(at=at)
        at = listed.end()
        ranges += _ranges(listed)
    return ",".join(ranges)
