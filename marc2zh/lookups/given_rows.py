"""A program may give a lookup table as a data frame or as any iterable of rows. It is read as the CSV that it makes."""

import csv
import io
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from marc2zh.errors import UsageError
from marc2zh.text import is_empty_cell

# Each row is a mapping or a named tuple. Plain sequences need the headings as their first row.
Table = Iterable[Any]


@dataclass(frozen=True)
class GivenRows:
    """They are kept as text, since an iterator can be read only once and a converter may be reused or pickled."""

    name: str
    data: bytes

    def __str__(self) -> str:
        return self.name


def _text(cell: object) -> str:
    if is_empty_cell(cell):
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell)) if abs(cell) < 10**15 else f"{cell:.5E}"
    return cell.isoformat() if isinstance(cell, date) else " ".join(str(cell).split())


def _rows_of(table: Any) -> Iterable[Any]:
    """Iterating a data frame would give its columns."""
    if hasattr(table, "itertuples"):
        frame = table.reset_index() if any(table.index.names) else table
        return [list(frame.columns), *frame.itertuples(index=False, name=None)]
    for method in ("to_dicts", "to_pylist"):
        if hasattr(table, method):
            return list(getattr(table, method)())
    return list(table)


def given_rows(
    table: Table | str | os.PathLike[str], name: str, headings: list[str]
) -> GivenRows | str | os.PathLike[str]:
    """A path stays as it is. `headings` are those of a table without any row."""
    if isinstance(table, str | os.PathLike):
        return table
    if isinstance(table, bytes | Mapping) or not (isinstance(table, Iterable) or hasattr(table, "to_pylist")):
        raise UsageError(f"{name} must be a path, a data frame or rows, not {type(table).__name__}")
    rows = [row._asdict() if hasattr(row, "_asdict") else row for row in _rows_of(table)]
    if all(isinstance(row, Mapping) for row in rows):
        headings = list(dict.fromkeys(key for row in rows for key in row)) or headings
        rows = [headings, *([row.get(key) for key in headings] for row in rows)]
    elif any(isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable) for row in rows):
        raise UsageError(f"the rows of {name} must be all mappings, or all sequences under a row of headings")
    text = io.StringIO()
    csv.writer(text).writerows([map(_text, row) for row in rows])
    return GivenRows(f"<{name}>", text.getvalue().encode(errors="replace"))
