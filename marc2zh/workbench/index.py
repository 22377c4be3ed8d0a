"""Hold an export's records and findings in a database, so that any page comes at once. Each start makes it anew."""

import sqlite3
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from marc2zh.batch.setup import Setup
from marc2zh.batch.sorting import HOLDINGS, Sorter
from marc2zh.batch.unread_fields import UnreadFields
from marc2zh.checking.findings import Finding, Severity
from marc2zh.checking.records import RecordChecker
from marc2zh.checking.run import checked_records
from marc2zh.errors import InputError, Marc2zhError
from marc2zh.holdings.account.bibliographic import name_in, search_values
from marc2zh.readers.decoding import decode
from marc2zh.readers.frames import Damaged, Frame
from marc2zh.readers.inputs import Inputs
from marc2zh.tables.sources import by_tag
from marc2zh.workbench.record_text import lines_of, one_record
from marc2zh.workbench.workspace import Export, connected

PAGE = 50
_COLUMNS = ", ".join(Finding._fields)
_SCHEMA = f"""
PRAGMA journal_mode=OFF; PRAGMA synchronous=OFF;
CREATE TABLE records (record INTEGER PRIMARY KEY, file, position, id, title_id, name, has_holdings, raw);
CREATE TABLE findings (record, {_COLUMNS});
CREATE INDEX by_title ON records (title_id);
CREATE INDEX by_record ON findings (record);
"""
# An edit of one record cannot tell whether another still has the barcode.
_OF_BARCODES = ("shared-barcode", "barcode-twice")


class Stored(NamedTuple):
    record: int
    file: str
    position: int
    id: str
    title_id: str
    name: str
    has_holdings: bool
    raw: bytes  # as it was read


class Listed(NamedTuple):
    record: int  # 0 for a finding about a whole file
    finding: Finding


class Filter(NamedTuple):
    words: str = ""
    severity: str = ""
    code: str = ""


def check_is_marc(name: str, path: Path) -> None:
    try:
        next(iter(Inputs(path)), None)
    except InputError as error:
        raise InputError(str(error).replace(str(path), name)) from None


def _like(words: str) -> str:
    return "%" + words.strip().replace("!", "!!").replace("%", "!%").replace("_", "!_") + "%"


def _text(value: object) -> object:
    """SQLite takes no lone surrogate, which a file's name may have."""
    return value.encode("utf-8", "replace").decode() if isinstance(value, str) else value


class Index:
    """It starts to read at once, in the background. `progress` is 1 when it has ended, well or with a `fault`."""

    def __init__(self, export: Export, profiles: tuple[str, ...]) -> None:
        about = export.about
        self.export, self.progress, self.fault = export, 0.0, ""
        self.suggested_profiles: list[str] = []
        self.profiles = (*filter(None, [about.profile]), *profiles)
        self.setup = Setup(profiles=self.profiles, institution=about.institution)
        self._checker, self._sorter = RecordChecker(self.setup.job), Sorter(self.setup.job.tables, None)
        self._path, self._lock = export.folder / "index.sqlite", threading.Lock()
        self.reading = threading.Thread(target=self._read, daemon=True)
        self.reading.start()

    def _title_of(self, frame: Frame | Damaged, record: int) -> tuple[str, str]:
        """Return the title's id and name. A record without an id is a title of its own."""
        if isinstance(frame, Damaged):
            return f"#{record}", ""
        sorter, tables, frame = self._sorter, self.setup.job.tables, self._sorter.normalized(frame)
        ids = (
            sorter.of_holdings(frame, None, 0)[0]
            if sorter.kind(frame) == HOLDINGS
            else sorter.of_bibliographic(frame, 0)
        )
        name = name_in(
            search_values(by_tag(decode(frame, None, tables.rows["search"]["title"].tags).fields), tables, ["title"])
        )
        return ids[0] if ids[0].isprintable() else f"#{record}", name or ""

    def _add_findings(self, database: sqlite3.Connection, record: int, findings: list[Finding]) -> None:
        rows = [(record, *map(_text, finding)) for finding in findings]
        database.executemany(f"INSERT INTO findings VALUES (?{', ?' * len(Finding._fields)})", rows)

    def _fill(self, database: sqlite3.Connection) -> None:
        files, record = self.export.files, 0
        names = dict(zip(map(str, files), self.export.about.names, strict=True))
        inputs, size = Inputs(files), sum(file.stat().st_size for file in files)
        unread = UnreadFields(self.setup.job.tables, None)
        for frame, checked in checked_records(inputs, self.setup.job):
            blank = checked.blank
            name = next(
                (
                    blank.file.replace(path, name, 1)
                    for path, name in reversed(names.items())
                    if blank.file.startswith(path)
                ),
                "",
            )
            record += frame is not None
            self._add_findings(
                database, record * (frame is not None), [each._replace(file=name) for each in checked.findings]
            )
            if frame is not None:
                row = (
                    record,
                    name,
                    blank.position,
                    blank.id,
                    *self._title_of(frame, record),
                    bool(checked.paths),
                    frame.raw,
                )
                database.execute("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?)", [*map(_text, row)])
            if isinstance(frame, Frame):
                unread.watch(self._sorter.normalized(frame), name, blank.position)
            self.progress = min(inputs.bytes_read / size, 0.99)
        self.suggested_profiles = unread.suggested_profiles()

    def _read(self) -> None:
        try:
            self._path.unlink(missing_ok=True)
            with connected(self._path) as database:
                database.executescript(_SCHEMA + "BEGIN;")
                self._fill(database)
                database.execute("COMMIT")
            for record in self.export.edits():
                self.check_again(record)
        except (Marc2zhError, OSError, sqlite3.Error) as error:
            self.fault = str(error)
        finally:
            self.progress = 1.0

    def _ask(self, query: str, *values: object) -> list[sqlite3.Row]:
        with connected(self._path) as database:
            return database.execute(query, values).fetchall()

    def stored(self, record: int) -> Stored | None:
        return next((Stored(*row) for row in self._ask("SELECT * FROM records WHERE record = ?", record)), None)

    def of_title(self, title_id: str) -> list[Stored]:
        return [Stored(*row) for row in self._ask("SELECT * FROM records WHERE title_id = ? ORDER BY record", title_id)]

    def check_again(self, record: int) -> None:
        """Bring a record's findings and title up to date, after an edit or its undoing."""
        stored, text = self.stored(record), self.export.edits().get(record)
        assert stored is not None
        frame = one_record(text.encode() if text else stored.raw)
        with self._lock, connected(self._path) as database:
            checked, lines = self._checker.check(frame, stored.file, stored.position), lines_of(frame)
            kept = [each for each in self.findings_of(record) if each.code in _OF_BARCODES and each.found in lines]
            database.execute("DELETE FROM findings WHERE record = ?", (record,))
            self._add_findings(database, record, checked.findings + kept)
            row = (checked.blank.id, *self._title_of(frame, record), bool(checked.paths), record)
            database.execute(
                "UPDATE records SET id = ?, title_id = ?, name = ?, has_holdings = ? WHERE record = ?", row
            )

    def _listed(self, condition: str, *values: object) -> Iterator[Listed]:
        with connected(self._path) as database:
            for record, *row in database.execute(f"SELECT * FROM findings {condition}", values):
                finding = Finding(*row)
                yield Listed(record, finding._replace(severity=Severity(finding.severity)))

    def findings_of(self, record: int) -> list[Finding]:
        return [each.finding for each in self._listed("WHERE record = ? ORDER BY rowid", record)]

    def all_findings(self) -> Iterator[Finding]:
        return (each.finding for each in self._listed("ORDER BY record, rowid"))

    def findings(self, wanted: Filter, page: int) -> tuple[int, list[Listed]]:
        """Return how many findings pass the filter, and one page of them."""
        text = "id || ' ' || title || ' ' || location || ' ' || found || ' ' || suggestion"
        condition = f"WHERE ?1 IN ('', severity) AND ?2 IN ('', code) AND (?3 = '%%' OR {text} LIKE ?3 ESCAPE '!')"
        values = wanted.severity, wanted.code, _like(wanted.words)
        ((count,),) = self._ask(f"SELECT count(*) FROM findings {condition}", *values)
        return count, list(
            self._listed(f"{condition} ORDER BY record, rowid LIMIT {PAGE} OFFSET {(page - 1) * PAGE}", *values)
        )

    def titles(self, words: str, page: int) -> tuple[int, list[sqlite3.Row]]:
        """Return how many titles with holdings have these words, and a page of their first record, id and name."""
        condition = (
            "GROUP BY title_id HAVING max(has_holdings) AND max(title_id || ' ' || id || ' ' || name LIKE ? ESCAPE '!')"
        )
        columns = "min(record) AS first, title_id, max(name), count(*) OVER ()"
        query = f"SELECT {columns} FROM records {condition} ORDER BY first"
        rows = self._ask(f"{query} LIMIT {PAGE} OFFSET {(page - 1) * PAGE}", _like(words))
        return rows[0][3] if rows else 0, rows

    def counts(self) -> tuple[int, list[sqlite3.Row]]:
        """Return the number of records, and each severity and code with its count and one suggestion."""
        rows = self._ask("SELECT severity, code, count(*), min(suggestion) FROM findings GROUP BY severity, code")
        order = list(Severity)
        return self._ask("SELECT count(*) FROM records")[0][0], sorted(
            rows, key=lambda row: (order.index(row[0]), -row[2])
        )
