"""A run's deletions and bibliographic records, which bear on records anywhere in the input."""

import os
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from marc2zh.batch.sorting import BIBLIOGRAPHIC, Identity, header_id
from marc2zh.batch.store import temporary_database

_TABLES = """
CREATE TABLE deletions (serial INTEGER PRIMARY KEY, kind, system, id, envelope_id, is_header, file, position);
CREATE INDEX deletions_by_id ON deletions (id);
CREATE INDEX deletions_by_envelope ON deletions (envelope_id) WHERE envelope_id != '';
CREATE TABLE matches (deletion, kind, system, PRIMARY KEY (deletion, kind, system)) WITHOUT ROWID;
CREATE TABLE bibs (serial INTEGER PRIMARY KEY, title, system, id, envelope_id, checksum);
CREATE INDEX bibs_by_title ON bibs (title);
CREATE INDEX bibs_by_id ON bibs (id);
CREATE INDEX bibs_by_envelope ON bibs (envelope_id) WHERE envelope_id != ''
"""
# A header's own identifier is exact, so its end stands for a 001 only with a record that came without a header.
_DELETING = """
SELECT serial FROM deletions WHERE envelope_id = :envelope_id AND envelope_id != '' AND serial > :serial
UNION SELECT serial FROM deletions WHERE id = :id AND id != '' AND serial > :serial AND kind IN (:kind, '')
    AND (:system = '' OR system IN (:system, '')) AND NOT (is_header AND :envelope_id != '')
"""
_NAMED_BIBS = """
SELECT serial, title, system, id, envelope_id FROM bibs WHERE id = :id AND id != ''
UNION SELECT serial, title, system, id, envelope_id FROM bibs WHERE envelope_id = :envelope_id AND envelope_id != ''
"""
_DOUBTFUL = """
SELECT count(deletion), file, position, iif(is_header, envelope_id, id)
FROM deletions LEFT JOIN matches ON deletion = serial
GROUP BY serial HAVING NOT count(deletion) OR count(DISTINCT matches.kind) > 1 OR sum(matches.system != '') > 1
"""


class DoubtfulDeletion(NamedTuple):
    matches: int  # none, or of several systems or kinds
    file: str
    position: int
    id: str


class Register:
    def __init__(self) -> None:
        self._database = temporary_database()
        for statement in _TABLES.split(";"):
            self._database.execute(statement)
        self.has_deletions = False

    def close(self) -> None:
        self._database.close()

    def add_bibliographic(self, identity: Identity, serial: int, title: str, content: bytes) -> bool:
        """Returns whether the title's last record was a different one."""
        checksum, execute = zlib.crc32(content), self._database.execute
        last = execute("SELECT checksum FROM bibs WHERE title = ? ORDER BY serial DESC LIMIT 1", (title,)).fetchone()
        row = serial, title, identity.system, identity.id, identity.envelope_id, checksum
        execute("INSERT INTO bibs VALUES (?, ?, ?, ?, ?, ?)", row)
        return last is not None and last[0] != checksum

    def add_deletion(self, identity: Identity, serial: int, file: str, position: int) -> list[str]:
        """Returns the titles whose bibliographic records it deletes."""
        self.has_deletions, is_header = True, not identity.id
        if is_header:
            identity = identity._replace(id=header_id(identity.envelope_id))
        row = serial, *identity, is_header, os.fsencode(file), position
        self._database.execute("INSERT INTO deletions VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)
        titles = []
        for earlier, title, *own in self._database.execute(_NAMED_BIBS, identity._asdict()).fetchall():
            if self.is_deleted(Identity(BIBLIOGRAPHIC, *own), earlier):
                self._database.execute("DELETE FROM bibs WHERE serial = ?", (earlier,))
                titles.append(title)
        return titles

    def is_deleted(self, identity: Identity, serial: int) -> bool:
        """Whether a deletion came after this record. The deletion then counts as matched."""
        found = self._database.execute(_DELETING, identity._asdict() | {"serial": serial}).fetchall()
        rows = [(deletion, identity.kind, identity.system) for (deletion,) in found]
        self._database.executemany("INSERT OR IGNORE INTO matches VALUES (?, ?, ?)", rows)
        return bool(found)

    def doubtful_deletions(self) -> Iterator[DoubtfulDeletion]:
        for matches, file, position, own_id in self._database.execute(_DOUBTFUL):
            yield DoubtfulDeletion(matches, os.fsdecode(file), position, own_id)
