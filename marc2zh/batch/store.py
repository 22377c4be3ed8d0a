"""The store has the records of a run, or of a catalogue, by title. Its tables are part of a catalogue's format."""

import json
import marshal
import os
import sqlite3
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from marc2zh.batch.sorting import BIBLIOGRAPHIC, HOLDINGS, Identity
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.readers.frames import Frame, RecordWarning

# This is the kind of a record that describes a title and holds nothing, such as one from --bib.
DESCRIPTION = "description"

_TABLES = """
CREATE TABLE IF NOT EXISTS records (serial INTEGER PRIMARY KEY, kind TEXT, system TEXT, id TEXT, envelope_id TEXT,
    key TEXT, file BLOB, position INTEGER, leader TEXT, tags TEXT, charset TEXT, notes TEXT, data BLOB);
CREATE TABLE IF NOT EXISTS links (title TEXT, serial INTEGER, place INTEGER, titles INTEGER,
    PRIMARY KEY (title, serial)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS guests (guest TEXT, host TEXT, serial INTEGER,
    PRIMARY KEY (guest, host, serial)) WITHOUT ROWID;
CREATE TEMP TABLE touches (title TEXT);
CREATE TEMP TABLE touched (first INTEGER PRIMARY KEY, title TEXT);
CREATE TEMP TABLE originals (serial INTEGER PRIMARY KEY, raw BLOB, serialization TEXT);
CREATE TEMP TABLE marks (mark TEXT, kind TEXT, key TEXT, PRIMARY KEY (mark, kind, key)) WITHOUT ROWID
"""
_INDEXES = """
CREATE INDEX IF NOT EXISTS records_by_key ON records (key);
CREATE INDEX IF NOT EXISTS records_by_id ON records (id) WHERE id != key;
CREATE INDEX IF NOT EXISTS records_by_envelope ON records (envelope_id) WHERE envelope_id != '';
CREATE INDEX IF NOT EXISTS links_by_record ON links (serial);
CREATE INDEX IF NOT EXISTS guests_by_record ON guests (serial)
"""
_ABOUT = "serial, kind, system, id, envelope_id, key, file, position"
_NAMED = f"""
SELECT {_ABOUT} FROM records WHERE key = :name AND serial <= :last
UNION SELECT {_ABOUT} FROM records WHERE id = :name AND id != key AND serial <= :last
UNION SELECT {_ABOUT} FROM records WHERE envelope_id = :envelope_id AND envelope_id != '' AND serial <= :last
"""
_STORED = "title, serial, kind, system, id, file, position, leader, tags, charset, notes, data, place, titles"
_OF_HOSTS = f"""
SELECT {_STORED}, NULL, NULL FROM links JOIN records USING (serial)
WHERE title IN (SELECT host FROM guests WHERE guest = ?) ORDER BY title, serial
"""
_OF_TITLES = f"""
SELECT touched.{_STORED}, raw, serialization
FROM touched CROSS JOIN links USING (title) CROSS JOIN records USING (serial) LEFT JOIN originals USING (serial)
ORDER BY first, links.serial
"""
_SAME_KEYS = f"""
SELECT {_ABOUT} FROM records WHERE kind != '{HOLDINGS}' AND position AND key IN (
    SELECT key FROM records WHERE kind != '{HOLDINGS}' AND position AND key != '' GROUP BY key HAVING count(*) > 1)
ORDER BY key, serial
"""
_HANDED_OVER = "serial IN (SELECT serial FROM touched CROSS JOIN links USING (title))"
_FORGETTING = f"""
UPDATE records SET kind = '{DESCRIPTION}' WHERE {_HANDED_OVER} AND kind = '{BIBLIOGRAPHIC}';
DELETE FROM records WHERE {_HANDED_OVER} AND kind = '{HOLDINGS}';
DELETE FROM links WHERE title IN (SELECT title FROM touched) AND serial NOT IN (SELECT serial FROM records)
"""
_INSERTS = {
    "records": "INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
    "links": "INSERT INTO links VALUES (?, ?, ?, ?)",
    "guests": "INSERT OR IGNORE INTO guests VALUES (?, ?, ?)",
    "touches": "INSERT INTO touches VALUES (?)",
    "originals": "INSERT INTO originals VALUES (?, ?, ?)",
}
_MOST_PENDING, _MOST_PENDING_BYTES = 500, 4 << 20
_ANY_SERIAL = 1 << 62
_NO_NOTES = "[]"


class About(NamedTuple):
    """A record is known by this, and came from here."""

    serial: int
    identity: Identity
    key: str  # by which a later record replaces it: its title's for a bibliographic record, else its own id
    file: str
    position: int


class Stored(NamedTuple):
    """A record stands in the store as this row, under one of its titles."""

    title: str
    serial: int
    kind: str
    system: str
    id: str
    file: bytes
    position: int
    leader: str
    tags: str
    charset: str
    notes: str
    data: bytes
    place: int  # of this title among its titles
    titles: int
    raw: bytes | None
    serialization: str | None

    def frame(self) -> Frame:
        """The frame is as it came, since other tables may read a catalogue's records later."""
        notes: tuple[RecordWarning, ...] = ()
        if self.notes != _NO_NOTES:
            notes = tuple(RecordWarning(WarningCode(code), *rest) for code, *rest in json.loads(self.notes))
        raw = b"" if self.place else self.raw or b""
        return Frame(self.leader, self.tags.split(), self.data, self.charset, notes, raw, "", self.serialization or "")


def unpacked(packed: bytes) -> list[Stored]:
    return list(map(Stored._make, marshal.loads(packed)))


def _about(row: tuple[Any, ...]) -> About:
    serial, kind, system, own_id, envelope_id, key, file, position = row
    return About(serial, Identity(kind, system, own_id, envelope_id), key, os.fsdecode(file), position)


class Store:
    """Records are written many at a time, and are indexed only once one is looked for. Most runs look for none."""

    def __init__(self, database: sqlite3.Connection, *, keeps_raw: bool) -> None:
        self._database, self._keeps_raw = database, keeps_raw
        for statement in _TABLES.split(";"):
            database.execute(statement)
        self._pending: dict[str, list[tuple[object, ...]]] = {table: [] for table in _INSERTS}
        self._pending_bytes, self._is_indexed = 0, False

    def _flush(self) -> None:
        for table, rows in self._pending.items():
            if rows:
                self._database.executemany(_INSERTS[table], rows)
                rows.clear()
        self._pending_bytes = 0

    def _execute(self, statement: str, *values: object) -> sqlite3.Cursor:
        self._flush()
        return self._database.execute(statement, values)

    def index(self) -> None:
        self._flush()
        if not self._is_indexed:
            self._is_indexed = True
            for statement in _INDEXES.split(";"):
                self._database.execute(statement)

    def add(self, about: About, frame: Frame, titles: list[str], guests: Iterable[str] = ()) -> None:
        """`guests` are the titles that are bound with this record's."""
        serial, identity, key, file, position = about
        notes = json.dumps(frame.notes) if frame.notes else _NO_NOTES
        content = frame.leader, " ".join(frame.tags), frame.charset, notes, frame.data
        pending = self._pending
        pending["records"].append((serial, *identity, key, os.fsencode(file), position, *content))
        for place, title in enumerate(titles):
            pending["links"].append((title, serial, place, len(titles)))
        pending["guests"] += [(guest, titles[0], serial) for guest in guests if guest not in titles]
        if self._keeps_raw:
            pending["originals"].append((serial, frame.raw, frame.serialization))
        self._pending_bytes += len(frame.data)
        if len(pending["records"]) >= _MOST_PENDING or self._pending_bytes > _MOST_PENDING_BYTES:
            self._flush()

    def remove(self, serial: int) -> None:
        self.index()
        self._execute("INSERT INTO touches SELECT title FROM links WHERE serial = ?", serial)
        self._execute("INSERT INTO touches SELECT guest FROM guests WHERE serial = ?", serial)
        for table in ("links", "guests", "records", "originals"):
            self._execute(f"DELETE FROM {table} WHERE serial = ?", serial)

    def named(self, name: str, envelope_id: str, last_serial: int = _ANY_SERIAL) -> list[About]:
        """These records have this key or id, or came under this OAI-PMH identifier."""
        self.index()
        values = {"name": name or None, "envelope_id": envelope_id, "last": last_serial}
        return list(map(_about, self._database.execute(_NAMED, values)))

    def without_key(self, title: str, last_serial: int) -> list[About]:
        query = f"SELECT {_ABOUT} FROM links JOIN records USING (serial) WHERE title = ? AND serial <= ? AND +key = ''"
        return list(map(_about, self._execute(query, title, last_serial)))

    def with_same_keys(self) -> Iterator[About]:
        """These are the input's bibliographic records that share their key with another, by key and in order."""
        return map(_about, self._execute(_SAME_KEYS))

    def frame(self, serial: int) -> Frame:
        query = "SELECT leader, tags, data, charset FROM records WHERE serial = ?"
        leader, tags, data, charset = self._execute(query, serial).fetchone()
        return Frame(leader, tags.split(), data, charset, (), b"")

    def mark(self, mark: str, kind: str, key: str) -> bool:
        """A mark lasts for this run. The result says whether it is new."""
        return bool(self._execute("INSERT OR IGNORE INTO marks VALUES (?, ?, ?)", mark, kind, key).rowcount)

    def is_marked(self, mark: str, kind: str, key: str) -> bool:
        return bool(
            self._execute("SELECT 1 FROM marks WHERE (mark, kind, key) = (?, ?, ?)", mark, kind, key).fetchone()
        )

    def touch(self, titles: list[str]) -> None:
        """These titles are to be converted."""
        self._pending["touches"] += zip(titles)

    def touch_all(self) -> None:
        self._execute("INSERT INTO touches SELECT DISTINCT title FROM links")

    def gather(self) -> None:
        """The titles that were touched since the last time are put in order, and their guests after them."""
        self._execute("INSERT INTO touches SELECT guest FROM guests WHERE host IN touches ORDER BY serial")
        self._execute("DELETE FROM touched")
        self._execute("INSERT INTO touched SELECT min(rowid), title FROM touches GROUP BY title ORDER BY 1")
        self._execute("DELETE FROM touches")

    def count_gathered(self) -> int:
        """The result counts their records."""
        return int(self._execute("SELECT count(*) FROM touched CROSS JOIN links USING (title)").fetchone()[0])

    def has_guests(self) -> bool:
        return bool(self._execute("SELECT 1 FROM guests LIMIT 1").fetchone())

    def gathered(self) -> Iterator[tuple[str, bytes]]:
        """Each title comes with its records and those of its hosts, packed for a worker."""
        has_guests = self.has_guests()
        for title, rows in groupby(self._execute(_OF_TITLES), itemgetter(0)):
            of_hosts = self._execute(_OF_HOSTS, title).fetchall() if has_guests else []
            yield title, marshal.dumps([*rows, *of_hosts])

    def hand_over(self, titles: Iterable[str]) -> Iterator[tuple[str, bytes]]:
        """These titles are given out and forgotten. A bibliographic record stays, should its title come again."""
        self._execute("DELETE FROM touches")
        self._execute("DELETE FROM touched")
        self._database.executemany("INSERT INTO touched VALUES (?, ?)", enumerate(titles))
        yield from self.gathered()
        for statement in _FORGETTING.split(";"):
            self._execute(statement)
