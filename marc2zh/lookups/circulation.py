"""The --circulation file says where each piece is now."""

import re
from collections.abc import Iterator
from datetime import datetime

from marc2zh.holdings.loans import CirculationRow, loan_key
from marc2zh.lookups.sheets import Sheet, SheetSource
from marc2zh.tables.compiled import Tables

_TIME = re.compile(
    r"(?:T|,? )(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([AP]M)?(?: ?(?:Z|UTC|[+-]\d\d:?\d\d))?$", re.IGNORECASE
)
_MANGLED_NUMBER = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)


class _Dates:
    """It reads a sheet's dates. 01/02/2024 is read only if other dates of the sheet show the order."""

    def __init__(self, sheet: Sheet, tables: Tables) -> None:
        self._sheet, self._vocabulary = sheet, tables.vocabulary
        self._day_first: set[bool] | None = None

    def _order(self) -> set[bool]:
        if self._day_first is None:
            cells = (row.get(column, "") for _, row in self._sheet for column in ("since", "until"))
            pairs = (found.groups() for cell in cells if (found := re.match(r"(\d\d?)[/-](\d\d?)[/-]\d{4}", cell)))
            self._day_first = {int(first) > 12 for first, second in pairs if max(int(first), int(second)) > 12}
        return self._day_first

    def _day(self, text: str) -> tuple[str, str, str]:
        if re.fullmatch(r"\d{8}", text):
            return text[:4], text[4:6], text[6:]
        parts = re.findall(r"\d+|[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
        if len(parts) != 3:
            raise ValueError("is not a date" + ", but may be a spreadsheet's day number" * text.isdigit())
        months = [self._vocabulary.month(part) for part in parts]
        first, second, last = (month or part for month, part in zip(months, parts, strict=True))
        if len(first) == 4:
            return first, second, last
        if len(last) != 4:
            raise ValueError("is ambiguous, since its year has only two digits")
        if any(months) or not (first + second).isdigit():
            is_day_first = not months[0]
        elif max(int(first), int(second)) > 12 or int(first) == int(second):
            is_day_first = int(first) > 12
        elif "." in text:
            is_day_first = True  # no country writes month.day.year
        elif len(self._order()) == 1:
            (is_day_first,) = self._order()
        else:
            raise ValueError("is ambiguous, since either number may be the month")
        return (last, second, first) if is_day_first else (last, first, second)

    def read(self, line: int, text: str) -> str:
        time = _TIME.search(text)
        hour, minute, second, half = time.groups("0") if time else ("0", "0", "0", "0")
        hours = int(hour) if half == "0" else int(hour) % 12 + 12 * (half.upper() == "PM")
        try:
            day = self._day(text[: time.start()] if time else text)
        except ValueError as error:
            raise self._sheet.error(line, f"{text!r} {error}; write it as YYYY-MM-DD") from None
        try:
            return datetime(int(day[0]), int(day[1]), int(day[2]), hours, int(minute), int(second)).isoformat()
        except (ValueError, OverflowError):
            raise self._sheet.error(line, f"{text!r} is not a date; write it as YYYY-MM-DD") from None


def circulation_sheet(path: SheetSource, tables: Tables) -> Sheet:
    return Sheet(path, tables.circulation_columns, (["barcode"], ["status"]))


def read_loans(sheet: Sheet, tables: Tables) -> Iterator[tuple[int, str, CirculationRow]]:
    dates = _Dates(sheet, tables)
    for line, row in sheet:
        # Spreadsheets keep leading zeros by '0123 or ="0123".
        barcode = re.sub(r"""^'|^="(.*)"$""", r"\1", row.get("barcode", ""))
        if not barcode:
            raise sheet.error(line, "the row has no barcode")
        if _MANGLED_NUMBER.fullmatch(barcode):
            raise sheet.error(line, f"a spreadsheet has rounded the barcode to {barcode}; format the column as text")
        holds = re.fullmatch(r"(\d{1,9})(?:[.,]0{1,2})?", row.get("holds", "0"), re.ASCII)
        if not holds:
            raise sheet.error(line, f"holds is {row['holds']!r}, which is not a count")
        since, until = (dates.read(line, row[column]) if column in row else "" for column in ("since", "until"))
        count = int(holds[1]) if "holds" in row else None
        yield (
            line,
            loan_key(barcode),
            CirculationRow(
                row.get("status", ""), since, until, row.get("restrictions", ""), count, row.get("notes", "")
            ),
        )
