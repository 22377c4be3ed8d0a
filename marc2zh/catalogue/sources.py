"""The source records of a catalogue, by title, with its loans and options. This schema is part of its format."""

import json
import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from marc2zh.batch.sorting import BIBLIOGRAPHIC, Identity
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.holdings.loans import CirculationRow
from marc2zh.readers.frames import Frame, RecordWarning

FILE = "sources.sqlite"
# The kind of a record from --bib, which describes a title and holds nothing.
DESCRIPTION = "description"

_SCHEMA = """
CREATE TABLE IF NOT EXISTS options (name TEXT PRIMARY KEY, json TEXT);
CREATE TABLE IF NOT EXISTS records (serial INTEGER PRIMARY KEY, kind TEXT, system TEXT, id TEXT, envelope_id TEXT,
    key TEXT, file BLOB, position INTEGER, leader TEXT, tags TEXT, charset TEXT, notes TEXT, data BLOB);
CREATE INDEX IF NOT EXISTS records_by_key ON records (key);
CREATE INDEX IF NOT EXISTS records_by_id ON records (id) WHERE id != key;
CREATE INDEX IF NOT EXISTS records_by_envelope ON records (envelope_id) WHERE envelope_id != '';
CREATE TABLE IF NOT EXISTS links (title TEXT, serial INTEGER, place INTEGER, titles INTEGER,
    PRIMARY KEY (title, serial)) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS links_by_record ON links (serial);
CREATE TABLE IF NOT EXISTS served (title TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS loans (barcode TEXT PRIMARY KEY, json TEXT) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS barcodes (title TEXT, barcode TEXT, PRIMARY KEY (title, barcode)) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS barcodes_by_barcode ON barcodes (barcode);
CREATE TEMP TABLE touched (title TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TEMP TABLE rendered (title TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TEMP TABLE awaited (serial INTEGER PRIMARY KEY, raw BLOB, serialization TEXT);
CREATE TEMP TABLE shared (kind TEXT, key TEXT, PRIMARY KEY (kind, key)) WITHOUT ROWID;
CREATE TEMP TABLE fresh_loans (barcode TEXT PRIMARY KEY, json TEXT, line INTEGER) WITHOUT ROWID;
"""
_ABOUT = "serial, kind, system, id, envelope_id, key, file, position"
_NAMED = f"""
SELECT {_ABOUT} FROM records WHERE key = :name
UNION SELECT {_ABOUT} FROM records WHERE id = :name AND id != key
UNION SELECT {_ABOUT} FROM records WHERE envelope_id = :envelope_id AND envelope_id != ''
"""
_CHANGED_LOANS = """
INSERT OR IGNORE INTO touched SELECT title FROM barcodes WHERE barcode IN (
    SELECT barcode FROM (SELECT barcode, json FROM loans EXCEPT SELECT barcode, json FROM fresh_loans)
    UNION SELECT barcode FROM (SELECT barcode, json FROM fresh_loans EXCEPT SELECT barcode, json FROM loans))
"""


class About(NamedTuple):
    """What a record is known by, and where it came from."""

    serial: int
    identity: Identity
    key: str  # by which a later record replaces it: its title's for a bibliographic record, else its own id
    file: str
    position: int


class Stored(NamedTuple):
    about: About
    frame: Frame
    is_first_title: bool
    titles: int


def _about(row: tuple[Any, ...]) -> About:
    serial, kind, system, own_id, envelope_id, key, file, position = row
    return About(serial, Identity(kind, system, own_id, envelope_id), key, os.fsdecode(file), position)


def first_title(edition: Path) -> tuple[str, list[list[str]]]:
    """Of an edition that is being served: the id of one title, and the element sets."""
    with closing(sqlite3.connect(f"{(edition / FILE).absolute().as_uri()}?mode=ro", uri=True)) as database:
        title = database.execute("SELECT min(title) FROM served WHERE title > ' '").fetchone()[0]
        (chosen,) = database.execute("SELECT json FROM options WHERE name = 'elementSets'").fetchone()
    return title or "ID", json.loads(chosen)


class Sources:
    """Of an edition that is not yet current, so a failed run needs no journal: its file is thrown away."""

    def __init__(self, edition: Path) -> None:
        self._database = sqlite3.connect(edition / FILE, isolation_level=None)
        self._database.executescript(
            f"PRAGMA journal_mode=OFF; PRAGMA synchronous=OFF; PRAGMA cache_size=-8000; {_SCHEMA}"
        )
        self._execute = self._database.execute
        self._execute("BEGIN")

    def commit(self) -> None:
        self._execute("COMMIT")

    def close(self) -> None:
        self._database.close()

    def options(self) -> dict[str, Any]:
        return {name: json.loads(text) for name, text in self._execute("SELECT name, json FROM options")}

    def keep_options(self, options: dict[str, Any]) -> None:
        rows = [(name, json.dumps(value)) for name, value in options.items()]
        self._database.executemany("INSERT OR REPLACE INTO options VALUES (?, ?)", rows)

    def add(self, about: About, frame: Frame, titles: list[str]) -> None:
        content = frame.leader, " ".join(frame.tags), frame.charset, json.dumps(frame.notes), frame.data
        row = about.serial, *about.identity, about.key, os.fsencode(about.file), about.position, *content
        self._execute("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)
        for place, title in enumerate(titles):
            self._execute("INSERT INTO links VALUES (?, ?, ?, ?)", (title, about.serial, place, len(titles)))
            self._execute("INSERT OR IGNORE INTO touched VALUES (?)", (title,))

    def await_outcome(self, serial: int, frame: Frame, *, with_raw: bool) -> None:
        """This run has read the record, and must yet report what became of it."""
        row = serial, frame.raw if with_raw else b"", frame.serialization
        self._execute("INSERT INTO awaited VALUES (?, ?, ?)", row)

    def is_awaited(self, serial: int) -> bool:
        return bool(self._execute("SELECT 1 FROM awaited WHERE serial = ?", (serial,)).fetchone())

    def remove(self, serial: int) -> None:
        self._execute("INSERT OR IGNORE INTO touched SELECT title FROM links WHERE serial = ?", (serial,))
        self._execute("DELETE FROM links WHERE serial = ?", (serial,))
        self._execute("DELETE FROM records WHERE serial = ?", (serial,))

    def named(self, name: str, envelope_id: str) -> list[About]:
        """The records that have this key or id, or came under this OAI-PMH identifier."""
        return list(map(_about, self._execute(_NAMED, {"name": name or None, "envelope_id": envelope_id})))

    def without_key(self, title: str, last_serial: int) -> list[About]:
        query = f"SELECT {_ABOUT} FROM links JOIN records USING (serial) WHERE title = ? AND serial <= ? AND +key = ''"
        return list(map(_about, self._execute(query, (title, last_serial))))

    def content(self, serial: int) -> bytes:
        return bytes(self._execute("SELECT data FROM records WHERE serial = ?", (serial,)).fetchone()[0])

    def share(self, kind: str, key: str) -> None:
        self._execute("INSERT OR IGNORE INTO shared VALUES (?, ?)", (kind, key))

    def is_shared(self, kind: str, key: str) -> bool:
        return bool(self._execute("SELECT 1 FROM shared WHERE kind = ? AND key = ?", (kind, key)).fetchone())

    def of_title(self, title: str) -> list[Stored]:
        """In an order that does not depend on when each came."""
        columns = f"{_ABOUT}, leader, tags, charset, notes, data, raw, serialization, place, titles"
        tables = "links JOIN records USING (serial) LEFT JOIN awaited USING (serial)"
        order = f"kind != '{DESCRIPTION}', kind != '{BIBLIOGRAPHIC}', length(id), id, system, data"
        found = []
        for row in self._execute(f"SELECT {columns} FROM {tables} WHERE title = ? ORDER BY {order}", (title,)):
            about, (leader, tags, charset, notes, data, raw, serialization, place, titles) = _about(row[:8]), row[8:]
            said = tuple(RecordWarning(WarningCode(code), *rest) for code, *rest in json.loads(notes))
            frame = Frame(
                leader, tags.split(), data, charset, said, raw or b"", about.identity.envelope_id, serialization or ""
            )
            found.append(Stored(about, frame, not place, titles))
        return found

    def touch_all(self) -> None:
        self._execute("INSERT OR IGNORE INTO touched SELECT title FROM links")

    def touched(self) -> Iterator[str]:
        return (title for (title,) in self._execute("SELECT title FROM touched"))

    def count_touched(self) -> int:
        """Their records."""
        return int(self._execute("SELECT count(*) FROM touched CROSS JOIN links USING (title)").fetchone()[0])

    def replace_loans(self, loans: Iterable[tuple[int, str, CirculationRow]]) -> None:
        rows = ((barcode, json.dumps(loan), line) for line, barcode, loan in loans)
        self._database.executemany("INSERT INTO fresh_loans VALUES (?, ?, ?)", rows)
        self._execute(_CHANGED_LOANS)
        self._execute("DELETE FROM loans")
        self._execute("INSERT INTO loans SELECT barcode, json FROM fresh_loans")

    def loans_of(self, title: str, barcodes: set[str]) -> dict[str, CirculationRow]:
        """Also notes that these are the title's barcodes now."""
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
        """The titles that were served, and have nothing to show now."""
        gone = "FROM served WHERE title IN (SELECT title FROM touched EXCEPT SELECT title FROM rendered)"
        yield from (title for (title,) in self._execute(f"SELECT title {gone}"))
        self._execute(f"DELETE {gone}")

    def count_served(self) -> int:
        return int(self._execute("SELECT count(*) FROM served").fetchone()[0])
