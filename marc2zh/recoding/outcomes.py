"""What a run of recode tells its caller."""

from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple


class Cause(StrEnum):
    """Why a statement or a record is left as it is. mappings/checks.toml has the words for each."""

    NOT_UNDERSTOOD = "not-understood"
    SAYS_MORE = "says-more"
    NO_PAIR = "no-pair"
    TIED = "tied"
    CHANGES_ANSWER = "changes-answer"
    TEXT_KEPT = "text-kept"
    DAMAGED = "damaged"
    TOO_LONG = "too-long"
    NOT_EDITABLE = "not-editable"


class Left(NamedTuple):
    """A statement that was not coded, or a damaged record."""

    position: int  # of the record in its file, from 1
    id: str
    cause: str
    found: str  # the field, or what is damaged


@dataclass
class Recoded:
    """The counts of one run of recode."""

    records: int = 0
    changed: int = 0  # records
    statements: int = 0  # that were coded
    left: Counter[str] = field(default_factory=Counter)  # by cause
