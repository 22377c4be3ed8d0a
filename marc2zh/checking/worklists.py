"""Write findings as a CSV file or a workbook."""

import codecs
from collections.abc import Iterable
from typing import IO

from marc2zh.checking.findings import Finding
from marc2zh.errors import UsageError
from marc2zh.text import FORBIDDEN_IN_XML, csv_lines

_WIDTHS = (20, 36, 24, 7, 22, 10, 60, 70, 50, 20, 9)
_MOST_ROWS = (1 << 20) - 1


def write_csv(findings: Iterable[Finding], file: IO[bytes]) -> None:
    """The text starts with a byte-order mark, by which a spreadsheet knows UTF-8."""
    file.write(codecs.BOM_UTF8 + csv_lines([Finding._fields]))
    for finding in findings:
        # A field starts with =, which a spreadsheet would take for a formula.
        file.write(
            csv_lines([finding._replace(found=finding.found.removeprefix("="), corrected=finding.corrected[1:])])
        )


def write_workbook(findings: Iterable[Finding], file: IO[bytes]) -> None:
    """Every cell but the record's position is text, so that no id is rounded and no field is run as a formula."""
    import openpyxl  # slow to import, and seldom needed
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Worklist")
    sheet.freeze_panes = "A2"
    for number, width in enumerate(_WIDTHS, 1):
        sheet.column_dimensions[get_column_letter(number)].width = width

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return value
        made = WriteOnlyCell(sheet, FORBIDDEN_IN_XML.sub(" ", value)[:32_000])
        made.data_type, made.number_format = "s", "@"
        return made

    sheet.append(Finding._fields)
    rows = 0
    for rows, finding in enumerate(findings, 1):
        if rows > _MOST_ROWS:
            raise UsageError(f"a workbook has room for {_MOST_ROWS:,} findings, and there are more; write a .csv file")
        sheet.append([cell(value) for value in finding])
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(_WIDTHS))}{rows + 1}"
    book.save(file)
