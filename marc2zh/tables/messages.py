"""What users are told, and the headings that they may write."""

from typing import NamedTuple


class WarningText(NamedTuple):
    text: str
    mend: str


class Messages(NamedTuple):
    warnings: dict[str, WarningText]
    reasons: dict[str, str]
    labels: dict[str, str]


# Each column of a lookup file, with the other headings that it may have.
Columns = dict[str, list[str]]
