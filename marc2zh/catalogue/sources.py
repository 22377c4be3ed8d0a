"""A catalogue keeps its store of records, its loans and its options in one database, whose tables are its format."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from marc2zh.batch.store import Store
from marc2zh.catalogue.element_sets import ElementSet
from marc2zh.holdings.loans import CirculationRow

FILE = "sources.sqlite"
_SCHEMA = """
CREATE TABLE IF NOT EXISTS options (name TEXT PRIMARY KEY, json TEXT);
CREATE TABLE IF NOT EXISTS served (title TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS loans (barcode TEXT PRIMARY KEY, json TEXT) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS barcodes (title TEXT, barcode TEXT, PRIMARY KEY (title, barcode)) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS barcodes_by_barcode ON barcodes (barcode);
CREATE TEMP TABLE rendered (title TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TEMP TABLE fresh_loans (barcode TEXT PRIMARY KEY, json TEXT, line INTEGER) WITHOUT ROWID;
"""
_CHANGED_LOANS = """
INSERT INTO touches SELECT title FROM barcodes WHERE barcode IN (
    SELECT barcode FROM (SELECT barcode, json FROM loans EXCEPT SELECT barcode, json FROM fresh_loans)
    UNION SELECT barcode FROM (SELECT barcode, json FROM fresh_loans EXCEPT SELECT barcode, json FROM loans))
"""


def first_title(edition: Path) -> tuple[str, tuple[ElementSet, ...]]:
    """Return the id of one title of an edition that is being served, and the element sets."""
    with closing(sqlite3.connect(f"{(edition / FILE).absolute().as_uri()}?mode=ro", uri=True)) as database:
        title = database.execute("SELECT min(title) FROM served WHERE title > ' '").fetchone()[0]
        (chosen,) = database.execute("SELECT json FROM options WHERE name = 'elementSets'").fetchone()
    return title or "ID", tuple(ElementSet(*each) for each in json.loads(chosen))


class Sources:
    """They belong to an edition that is not yet current, so a failed run needs no journal: its file is thrown away."""

    def __init__(self, edition: Path, *, keeps_raw: bool) -> None:
        self._database = sqlite3.connect(edition / FILE, isolation_level=None)
        self._database.executescript(
            f"PRAGMA journal_mode=OFF; PRAGMA synchronous=OFF; PRAGMA cache_size=-8000; {_SCHEMA}"
        )
        self._execute = self._database.execute
        self._execute("BEGIN")
        self.store = Store(self._database, keeps_raw=keeps_raw)

    def commit(self) -> None:
        self.store.index()  # so that an update need not
        self._execute("COMMIT")

    def close(self) -> None:
        self._database.close()

    def options(self) -> dict[str, Any]:
        return {name: json.loads(text) for name, text in self._execute("SELECT name, json FROM options")}

    def keep_options(self, options: dict[str, Any]) -> None:
        rows = [(name, json.dumps(value)) for name, value in options.items()]
        self._database.executemany("INSERT OR REPLACE INTO options VALUES (?, ?)", rows)

    def replace_loans(self, loans: Iterable[tuple[int, str, CirculationRow]]) -> None:
        rows = ((barcode, json.dumps(loan), line) for line, barcode, loan in loans)
        self._database.executemany("INSERT INTO fresh_loans VALUES (?, ?, ?)", rows)
        self._execute(_CHANGED_LOANS)
        self._execute("DELETE FROM loans")
        self._execute("INSERT INTO loans SELECT barcode, json FROM fresh_loans")

    def loans_of(self, title: str, barcodes: set[str]) -> dict[str, CirculationRow]:
        """It also notes that these are the title's barcodes now."""
        self._execute("DELETE FROM barcodes WHERE title = ?", (title,))
        self._database.executemany("INSERT INTO barcodes VALUES (?, ?)", [(title, barcode) for barcode in barcodes])
        query = "SELECT barcode, json FROM barcodes JOIN loans USING (barcode) WHERE title = ?"
        return {barcode: CirculationRow(*json.loads(text)) for barcode, text in self._execute(query, (title,))}

    def unmatched_loans(self) -> Iterator[tuple[int, str]]:
        query = (
            "SELECT line, barcode FROM fresh_loans WHERE barcode NOT IN (SELECT barcode FROM barcodes) ORDER BY line"
        )
        return self._execute(query)

    def serve(self, title: str) -> None:
        self._execute("INSERT OR IGNORE INTO served VALUES (?)", (title,))
        self._execute("INSERT OR IGNORE INTO rendered VALUES (?)", (title,))

    def withdraw_unrendered(self) -> Iterator[str]:
        """Withdraw the titles that were served, and have nothing to show now."""
        gone = "FROM served WHERE title IN (SELECT title FROM touched EXCEPT SELECT title FROM rendered)"
        yield from (title for (title,) in self._execute(f"SELECT title {gone}"))
        self._execute(f"DELETE {gone}")

    def count_served(self) -> int:
        return int(self._execute("SELECT count(*) FROM served").fetchone()[0])
