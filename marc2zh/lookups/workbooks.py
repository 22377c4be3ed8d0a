"""The first sheet of an .xlsx workbook is read as the CSV that it would be saved as."""

import csv
import io
import warnings
import zipfile
from datetime import date, datetime, time
from typing import IO, Any

from marc2zh.readers.containers import FREE_EXPANSION, MAX_EXPANSION

# A spreadsheet keeps 15 digits of a number, and makes zeros of the rest.
_ROUNDED_FROM = 10**15
_MOST_COLUMNS = 200
_MOST_ROWS = 1 << 20


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime | date | time):
        return value.isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float) or value != int(value):
        return "" if value is None else str(value)
    if abs(value) >= _ROUNDED_FROM:
        return f"{value:.5E}"
    # A format of zeros shows the leading zeros of a barcode.
    return str(int(value)).zfill(len(cell.number_format) if set(cell.number_format) == {"0"} else 0)


def copy_as_csv(workbook: IO[bytes], target: IO[bytes]) -> None:
    """It raises ValueError if it cannot be read."""
    import openpyxl  # slow to import, and seldom needed

    try:
        members = zipfile.ZipFile(workbook).infolist()
        if sum(m.file_size for m in members) > FREE_EXPANSION + MAX_EXPANSION * sum(m.compress_size for m in members):
            raise ValueError(f"it unpacks to more than the limit of {MAX_EXPANSION} times its size")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            sheets = openpyxl.load_workbook(workbook, read_only=True, data_only=True).worksheets
            sheet: Any = next(each for each in sheets if each.sheet_state == "visible")
            sheet.reset_dimensions()  # many programs state them wrongly
            text = io.TextIOWrapper(target, encoding="utf-8", errors="replace", newline="")
            for number, row in enumerate(sheet.iter_rows(max_col=_MOST_COLUMNS), 1):
                if number > _MOST_ROWS:
                    raise ValueError(f"it has more than the limit of {_MOST_ROWS:,} rows")
                # One line for each row, so that a message gives the row's number.
                cells = [" ".join(_text(cell).split()) for cell in row]
                while cells and not cells[-1]:
                    cells.pop()
                csv.writer(text).writerow(cells)
            text.detach()
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise ValueError(str(error) or type(error).__name__) from None
