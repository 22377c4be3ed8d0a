"""The run's temporary database, which keeps memory flat whatever the size and order of the input."""

import marshal
import sqlite3
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

from marc2zh.holdings.loans import CirculationRow

_PENDING = 500
_PENDING_BYTES = 4 << 20


def temporary_database() -> sqlite3.Connection:
    # With an empty name SQLite unlinks the file at once, so not even a kill leaves it behind.
    database = sqlite3.connect("", isolation_level=None, check_same_thread=False)
    database.executescript("PRAGMA journal_mode=OFF; PRAGMA synchronous=OFF; PRAGMA cache_size=-8000; BEGIN;")
    return database


class Store:
    def __init__(self) -> None:
        self._database = temporary_database()
        for table in (
            "records (title TEXT, record BLOB)",
            "bibs (title TEXT PRIMARY KEY, record BLOB)",
            "suppressed (title TEXT PRIMARY KEY) WITHOUT ROWID",
            "loans (barcode TEXT PRIMARY KEY, line INTEGER, loan BLOB, matched INTEGER DEFAULT 0) WITHOUT ROWID",
        ):
            self._database.execute(f"CREATE TABLE {table}")
        self._pending: list[tuple[str, bytes]] = []
        self._pending_bytes = 0

    def close(self) -> None:
        self._database.close()

    def add(self, title: str, record: bytes) -> None:
        self._pending.append((title, record))
        self._pending_bytes += len(record)
        if len(self._pending) >= _PENDING or self._pending_bytes > _PENDING_BYTES:
            self._flush()

    def _flush(self) -> None:
        self._database.executemany("INSERT INTO records VALUES (?, ?)", self._pending)
        self._pending, self._pending_bytes = [], 0

    def titles(self) -> Iterator[tuple[str, list[bytes]]]:
        """Each title with its records, both in the order of the input."""
        self._flush()
        execute = self._database.execute
        execute("CREATE INDEX by_title ON records (title)")
        execute("CREATE TABLE titles (first INTEGER PRIMARY KEY, title TEXT)")
        execute("INSERT INTO titles SELECT min(rowid), title FROM records GROUP BY title ORDER BY 1")
        rows = execute(
            "SELECT titles.title, record FROM titles CROSS JOIN records ON records.title = titles.title "
            "ORDER BY first, records.rowid"
        )
        for title, group in groupby(rows, itemgetter(0)):
            yield title, [row[1] for row in group]

    def add_bib(self, title: str, record: bytes) -> None:
        self._database.execute("INSERT OR REPLACE INTO bibs VALUES (?, ?)", (title, record))

    def drop_bib(self, title: str) -> None:
        self._database.execute("DELETE FROM bibs WHERE title = ?", (title,))

    def bib(self, title: str) -> bytes | None:
        row = self._database.execute("SELECT record FROM bibs WHERE title = ?", (title,)).fetchone()
        return row[0] if row else None

    def suppress(self, title: str) -> None:
        self._database.execute("INSERT OR IGNORE INTO suppressed VALUES (?)", (title,))

    def is_suppressed(self, title: str) -> bool:
        return bool(self._database.execute("SELECT 1 FROM suppressed WHERE title = ?", (title,)).fetchone())

    def add_loan(self, line: int, barcode: str, loan: CirculationRow) -> int | None:
        """The line of an earlier row that says something else of this barcode, if there is one."""
        packed = marshal.dumps(tuple(loan))
        if self._database.execute("INSERT OR IGNORE INTO loans VALUES (?, ?, ?, 0)", (barcode, line, packed)).rowcount:
            return None
        earlier, other = self._database.execute("SELECT line, loan FROM loans WHERE barcode = ?", (barcode,)).fetchone()
        return None if marshal.loads(other) == tuple(loan) else int(earlier)

    def loans(self, barcodes: Iterable[str]) -> dict[str, CirculationRow]:
        found = {}
        for barcode in barcodes:
            if row := self._database.execute("SELECT loan FROM loans WHERE barcode = ?", (barcode,)).fetchone():
                found[barcode] = CirculationRow(*marshal.loads(row[0]))
                self._database.execute("UPDATE loans SET matched = 1 WHERE barcode = ?", (barcode,))
        return found

    def all_loans(self) -> Iterator[tuple[int, str, CirculationRow]]:
        for line, barcode, packed in self._database.execute("SELECT line, barcode, loan FROM loans"):
            yield line, barcode, CirculationRow(*marshal.loads(packed))

    def unmatched(self) -> Iterator[tuple[int, str]]:
        return self._database.execute("SELECT line, barcode FROM loans WHERE NOT matched ORDER BY line")
