"""Compile mappings/checks.toml."""

import re
from typing import NamedTuple

from marc2zh.checking.findings import Severity
from marc2zh.errors import TableError
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Source, tag_range


class Position(NamedTuple):
    source: Source
    name: str
    codes: re.Pattern[str]


class Wording(NamedTuple):
    severity: Severity
    suggestion: str


class Rules:
    def __init__(self, tables: Tables) -> None:
        written = tables.written
        try:
            self.positions = [
                Position(Source(place), name, re.compile(codes.replace("#", " ")))
                for place, (name, codes) in written["checkPositions"].items()
            ]
            self.indicators = {
                tag: (first.replace("#", " "), second.replace("#", " "))
                for tag, (first, second) in written["checkIndicators"].items()
            }
            self.once: dict[str, str] = {
                tag: codes for tags, codes in written["checkOnce"].items() for tag in tag_range(tags)
            }
            self.actions = {
                name.casefold(): {each[0]: each[2:] for each in needed}
                for name, needed in written["checkActions"].items()
            }
            self.wordings = {
                code: Wording(Severity(severity), text) for code, (severity, text) in written["findings"].items()
            }
            self.of_warnings = {
                code: Severity(severity) for severity, codes in written["findingsOfWarnings"].items() for code in codes
            }
        except (ValueError, IndexError, re.error) as error:
            raise TableError(f"a profile's entry for marc2zh check is not as checks.toml has them: {error}") from None
