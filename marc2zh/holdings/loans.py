"""The circulation file says what has become of a piece since the export."""

import re
from typing import NamedTuple

# As a data frame writes a column of numbers that has an empty cell.
_WHOLE_FLOAT = re.compile(r"([1-9]\d{4,14})[.,]00?")


def loan_key(barcode: str) -> str:
    """A row of the circulation file and a piece are matched by this key."""
    as_float = _WHOLE_FLOAT.fullmatch(barcode)
    return as_float[1] if as_float else barcode


# What the report calls the source of its values.
CIRCULATION_FILE = "circulation file"


class CirculationRow(NamedTuple):
    """Its dates are in ISO 8601."""

    status: str = ""
    since: str = ""
    until: str = ""
    restrictions: str = ""
    holds: int | None = None
    notes: str = ""
