"""The rows of the circulation file wait in a temporary database, so that its size does not matter."""

import marshal
from collections.abc import Iterable, Iterator

from marc2zh.batch.database import temporary_database
from marc2zh.batch.report import Reporter
from marc2zh.holdings.loans import CirculationRow
from marc2zh.lookups.circulation import circulation_sheet, read_loans
from marc2zh.lookups.sheets import SheetSource
from marc2zh.tables.compiled import Tables


class Loans:
    def __init__(self) -> None:
        self._database = temporary_database()
        self._database.execute(
            "CREATE TABLE loans (barcode TEXT PRIMARY KEY, line, loan, matched DEFAULT 0) WITHOUT ROWID"
        )

    def close(self) -> None:
        self._database.close()

    def load(self, path: SheetSource, tables: Tables, reporter: Reporter) -> None:
        sheet = circulation_sheet(path, tables)
        reporter.report.unread_columns += sheet.own_columns
        for code, detail in sheet.warnings:
            reporter.warn(code, path, detail)
        for line, barcode, loan in read_loans(sheet, tables):
            if earlier := self._add(line, barcode, loan):
                raise sheet.error(line, f"the barcode {barcode} is also in line {earlier}, with other values")

    def _add(self, line: int, barcode: str, loan: CirculationRow) -> int | None:
        """The result is the line of an earlier row that says something else of this barcode, if there is one."""
        packed = marshal.dumps(tuple(loan))
        if self._database.execute("INSERT OR IGNORE INTO loans VALUES (?, ?, ?, 0)", (barcode, line, packed)).rowcount:
            return None
        earlier, other = self._database.execute("SELECT line, loan FROM loans WHERE barcode = ?", (barcode,)).fetchone()
        return None if marshal.loads(other) == tuple(loan) else int(earlier)

    def of(self, barcodes: Iterable[str]) -> dict[str, CirculationRow]:
        found = {}
        for barcode in barcodes:
            if row := self._database.execute("SELECT loan FROM loans WHERE barcode = ?", (barcode,)).fetchone():
                found[barcode] = CirculationRow(*marshal.loads(row[0]))
                self._database.execute("UPDATE loans SET matched = 1 WHERE barcode = ?", (barcode,))
        return found

    def all(self) -> Iterator[tuple[int, str, CirculationRow]]:
        for line, barcode, packed in self._database.execute("SELECT line, barcode, loan FROM loans"):
            yield line, barcode, CirculationRow(*marshal.loads(packed))

    def unmatched(self) -> Iterator[tuple[int, str]]:
        return self._database.execute("SELECT line, barcode FROM loans WHERE NOT matched ORDER BY line")
