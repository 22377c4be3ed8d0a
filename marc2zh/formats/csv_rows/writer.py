"""This format writes CSV for a spreadsheet or a data frame."""

import codecs

from marc2zh.formats.csv_rows.columns import COLUMNS, FlatRow
from marc2zh.formats.writer import Writer
from marc2zh.text import csv_lines


class CsvWriter(Writer):
    extension = "csv"
    element_set = "rows"

    def header(self) -> bytes:
        """By the byte-order mark a spreadsheet knows UTF-8."""
        return codecs.BOM_UTF8 + csv_lines([COLUMNS[self.options.level]])

    def title(self, structure: list[FlatRow]) -> bytes:
        return csv_lines(row.values() for row in structure)
