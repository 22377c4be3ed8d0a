"""This module has what users are told, and the headings that they may write."""

import re
from typing import NamedTuple


class WarningText(NamedTuple):
    text: str
    mend: str


class Messages(NamedTuple):
    warnings: dict[str, WarningText]
    reasons: dict[str, str]
    advice: dict[str, str]
    labels: dict[str, str]

    def label(self, name: str) -> str:
        """Return one of the schema's names in words."""
        return self.labels.get(name) or re.sub("(?<=[a-z])(?=[A-Z])", " ", name).lower()


# Each column of a lookup file, with the other headings that it may have.
Columns = dict[str, list[str]]
