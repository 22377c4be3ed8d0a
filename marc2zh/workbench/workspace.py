"""Keep a copy of each export that was opened, with its settings and every edit, so that they outlast a restart.

Each export has a folder that is named for its bytes. So the same files, opened again, have their edits again.
"""

import hashlib
import json
import re
import sqlite3
import tempfile
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, closing
from pathlib import Path
from typing import IO, NamedTuple

from marc2zh.errors import InputError, UsageError

FORMAT = 1
MOST_BYTES = 1 << 30
TOO_LARGE = f"The files are larger than the limit of {MOST_BYTES >> 30} GiB. Check them with marc2zh check instead."
_CHUNK = 1 << 20
_SCHEMA = f"""
PRAGMA user_version = {FORMAT};
CREATE TABLE about (names TEXT, profile TEXT, institution TEXT);
CREATE TABLE edits (number INTEGER PRIMARY KEY, record INTEGER, text TEXT);
CREATE INDEX by_record ON edits (record);
"""


class About(NamedTuple):
    names: list[str]  # of the files
    profile: str  # the name of a shipped one
    institution: str


def connected(path: Path) -> AbstractContextManager[sqlite3.Connection]:
    return closing(sqlite3.connect(path, isolation_level=None, timeout=30))


class Export:
    """An export's files, settings and edits. Its records are numbered from 1, through all its files."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.id = folder, folder.name

    def _ask(self, query: str, *values: object) -> list[sqlite3.Row]:
        with connected(self.folder / "edits.sqlite") as database:
            if database.execute("PRAGMA user_version").fetchone()[0] != FORMAT:
                raise UsageError(f"{self.folder}: a later release of marc2zh made these edits; upgrade to open them")
            return database.execute(query, values).fetchall()

    @property
    def about(self) -> About:
        ((names, profile, institution),) = self._ask("SELECT * FROM about")
        return About(json.loads(names), profile, institution)

    @property
    def name(self) -> str:
        return ", ".join(self.about.names)

    @property
    def files(self) -> list[Path]:
        return [self.folder / f"input-{number}" for number in range(len(self.about.names))]

    def choose(self, profile: str, institution: str) -> None:
        self._ask("UPDATE about SET profile = ?, institution = ?", profile, institution)

    def edits(self) -> dict[int, str]:
        """Return the latest text of each changed record, as MarcEdit writes it."""
        return {row[0]: row[1] for row in self._ask("SELECT record, text FROM edits ORDER BY number")}

    def add_edit(self, record: int, text: str) -> None:
        self._ask("INSERT INTO edits (record, text) VALUES (?, ?)", record, text)

    def undo(self, record: int) -> None:
        self._ask("DELETE FROM edits WHERE number = (SELECT max(number) FROM edits WHERE record = ?)", record)


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)  # records have staff notes

    def export(self, export_id: str) -> Export | None:
        is_there = re.fullmatch("[0-9a-f]{16}", export_id) and (self.folder / export_id).is_dir()
        return Export(self.folder / export_id) if is_there else None

    def exports(self) -> list[Export]:
        """Return them with the latest first."""
        found = filter(None, (self.export(each.name) for each in self.folder.iterdir()))
        return sorted(found, key=lambda each: -each.folder.stat().st_mtime)

    def add(self, files: Iterable[tuple[str, IO[bytes]]], check: Callable[[str, Path], None]) -> Export:
        """Copy named files in. `check` raises InputError for one that is not MARC, and then nothing is kept."""
        with tempfile.TemporaryDirectory(dir=self.folder) as temporary:
            new, digest, size = Path(temporary, "new"), hashlib.sha256(), 0
            names: list[str] = []
            new.mkdir()
            for number, (name, file) in enumerate(files):
                with open(path := new / f"input-{number}", "wb") as copy:
                    while chunk := file.read(_CHUNK):
                        if (size := size + copy.write(chunk)) > MOST_BYTES:
                            raise InputError(TOO_LARGE)
                        digest.update(chunk)
                digest.update(b"%d" % size)
                check(name, path)
                names.append(name)
            with connected(new / "edits.sqlite") as database:
                database.executescript(_SCHEMA)
                database.execute("INSERT INTO about VALUES (?, '', '')", (json.dumps(names),))
            if not (folder := self.folder / digest.hexdigest()[:16]).exists():
                new.rename(folder)
        return Export(folder)
