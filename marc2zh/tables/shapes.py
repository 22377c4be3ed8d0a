"""What a value in a local field looks like, and the marks by which a library system is known."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from pymarc import Field

from marc2zh.tables.sources import Source, field_text
from marc2zh.tables.transforms import CodeList

FLAG, STATUS, TITLE_NUMBER, TEXT = "flag", "status", "titleNumber", "text"
_ITEM_POINTS = 3
_LONGEST_SHAPED = 200


class Mark(NamedTuple):
    """This is a field with all these subfields, whose text (`$aMAIN$p123`) matches the pattern."""

    source: Source
    pattern: re.Pattern[str]

    def fits(self, field: Field) -> bool:
        codes = {code for code, _ in field.subfields}
        if not codes.issuperset(self.source.codes) or not self.source.of_field(field):
            return False
        return bool(self.pattern.search(field_text(field)))


def mark_of(written: str) -> Mark:
    source, _, pattern = re.sub(r" +(?=\$[A-Za-z0-9]+(?: |$))", "", written.strip(), count=1).partition(" ")
    return Mark(Source(source), re.compile(pattern))


def _is_isbn10(value: str) -> bool:
    if not re.fullmatch("[0-9]{9}[0-9Xx]", value):
        return False
    from stdnum import isbn  # imported here, since it takes a tenth of a second

    return isbn.is_valid(value)


class Shapes:
    def __init__(self, patterns: Mapping[str, re.Pattern[str]], points: Mapping[str, int], statuses: CodeList) -> None:
        self._patterns, self._points, self._statuses = patterns, points, statuses

    def of(self, value: str) -> str:
        if len(value) > _LONGEST_SHAPED:
            return TEXT
        if _is_isbn10(value):
            return TITLE_NUMBER
        shape = next((name for name, pattern in self._patterns.items() if pattern.fullmatch(value)), TEXT)
        is_status = shape != FLAG and value[:1].isalpha() and self._statuses.lists(value)
        return STATUS if is_status else shape

    def look_like_item(self, values: Iterable[str]) -> bool:
        return sum(self._points.get(shape, 0) for shape in set(map(self.of, values))) >= _ITEM_POINTS


class LocalFields(NamedTuple):
    tags: re.Pattern[str]
    libraries: re.Pattern[str]
    shelves: re.Pattern[str]
    not_places: re.Pattern[str]
    logins: re.Pattern[str]
    statements: re.Pattern[str]
    not_holdings: re.Pattern[str]

    def has(self, tag: str) -> bool:
        return bool(self.tags.fullmatch(tag))
