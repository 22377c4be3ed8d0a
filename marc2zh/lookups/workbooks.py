"""The first sheet of an .xlsx workbook is read as the CSV that it would be saved as."""

import csv
import io
import os
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time
from typing import IO, Any

from marc2zh.readers.containers import FREE_EXPANSION, MAX_EXPANSION

# A spreadsheet keeps 15 digits of a number, and makes zeros of the rest.
_ROUNDED_FROM = 10**15
_MOST_COLUMNS = 200
# This noncharacter stands before the name of a cell whose formula has no saved value.
UNSAVED = "\ufdd0"
_MOST_ROWS = 1 << 20


def _text(cell: Any, as_written: Any) -> str:
    value = cell.value
    # A formula whose result is an empty text has that type.
    if value is None and as_written.data_type == "f" and cell.data_type != "str":
        return UNSAVED + str(as_written.coordinate)
    if isinstance(value, datetime | date | time):
        return value.isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float) or value != int(value):
        return "" if value is None else str(value)
    if abs(value) >= _ROUNDED_FROM:
        return f"{value:.5E}"
    # A format of zeros shows the leading zeros of a barcode.
    return str(int(value)).zfill(len(cell.number_format) if set(cell.number_format) == {"0"} else 0)


def _rows(workbook: IO[bytes], *, saved_values: bool) -> Iterator[tuple[Any, ...]]:
    import openpyxl  # slow to import, and seldom needed

    sheets = openpyxl.load_workbook(workbook, read_only=True, data_only=saved_values).worksheets
    sheet: Any = next(each for each in sheets if each.sheet_state == "visible")
    sheet.reset_dimensions()  # many programs state them wrongly
    yield from sheet.iter_rows(max_col=_MOST_COLUMNS)


def visible_sheets(path: str | os.PathLike[str]) -> list[str]:
    """Name the sheets of a workbook that has been read."""
    import openpyxl

    with open(path, "rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return [
            each.title
            for each in openpyxl.load_workbook(file, read_only=True).worksheets
            if each.sheet_state == "visible"
        ]


def copy_as_csv(workbook: IO[bytes], target: IO[bytes]) -> None:
    """It raises ValueError if it cannot be read."""
    try:
        members = zipfile.ZipFile(workbook).infolist()
        if sum(m.file_size for m in members) > FREE_EXPANSION + MAX_EXPANSION * sum(m.compress_size for m in members):
            raise ValueError(f"it unpacks to more than the limit of {MAX_EXPANSION} times its size")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            workbook.seek(0)
            saved = workbook.read()
            text = io.TextIOWrapper(target, encoding="utf-8", errors="replace", newline="")
            rows = (_rows(io.BytesIO(saved), saved_values=each) for each in (True, False))
            for number, (row, formulas) in enumerate(zip(*rows, strict=True), 1):
                if number > _MOST_ROWS:
                    raise ValueError(f"it has more than the limit of {_MOST_ROWS:,} rows")
                # One line for each row, so that a message gives the row's number.
                cells = [" ".join(_text(*cell).split()) for cell in zip(row, formulas, strict=True)]
                while cells and not cells[-1]:
                    cells.pop()
                csv.writer(text).writerow(cells)
            text.detach()
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise ValueError(str(error) or type(error).__name__) from None
