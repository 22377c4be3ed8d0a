"""A finding is one thing to mend in one field."""

from enum import StrEnum
from typing import NamedTuple

from pymarc import Field


class Severity(StrEnum):
    ERROR = "error"  # MARC 21 forbids it, or it cannot be true
    WARNING = "warning"  # it makes an answer wrong or unknown, or may be a mistake
    NOTICE = "notice"


class Finding(NamedTuple):
    """One row of a worklist. `found` and `corrected` are fields as MarcEdit writes them."""

    id: str  # the record's
    title: str
    location: str
    field: str  # its tag
    code: str
    severity: Severity
    found: str
    suggestion: str
    corrected: str  # empty unless it is certain
    file: str
    position: int  # of the record in its file, from 1


class Fault(NamedTuple):
    """What a rule says of a field. The tables have the severity and the words for its code."""

    code: str
    field: Field
    particulars: str = ""
    corrected: Field | None = None
