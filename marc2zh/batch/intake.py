"""The parent's work: reading the input and gathering its records into titles."""

import sqlite3
from collections import OrderedDict
from collections.abc import Container, Generator, Iterator
from contextlib import closing

from marc2zh.batch.entries import Entry, PackedTitle, pack, unpack
from marc2zh.batch.output import PathLike
from marc2zh.batch.reading import Read, Reading
from marc2zh.batch.register import Register
from marc2zh.batch.report import Reporter
from marc2zh.batch.setup import Setup
from marc2zh.batch.sorting import BIBLIOGRAPHIC, HOLDINGS
from marc2zh.batch.store import Store
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.errors import Marc2zhError
from marc2zh.holdings.loans import CirculationRow
from marc2zh.lookups.circulation import circulation_sheet, read_loans
from marc2zh.readers.frames import Frame
from marc2zh.readers.inputs import Source
from marc2zh.tables.compiled import Tables

_RECENT_TITLES = 50_000

# One record: for the key of each of its titles, its packed entry.
_Keyed = dict[str, bytes]


def load_loans(path: PathLike, store: Store, tables: Tables, reporter: Reporter) -> None:
    sheet = circulation_sheet(path, tables)
    for code, detail in sheet.remarks:
        reporter.warn(code, path, detail)
    for line, barcode, loan in read_loans(sheet, tables):
        if earlier := store.add_loan(line, barcode, loan):
            raise sheet.error(line, f"the barcode {barcode} is also in line {earlier}, with other values")


class Intake:
    _store: Store
    _register: Register

    def __init__(self, setup: Setup, reading: Reading, reporter: Reporter, *, keeps_bibliographic: bool) -> None:
        self._setup, self._reading, self._sorter, self._reporter = setup, reading, reading.sorter, reporter
        self._keeps_bibliographic = keeps_bibliographic

    def _load_bibliographic(self, source: Source) -> None:
        for frame in self._reading.bibliographic(source):
            if not self._keeps_bibliographic and not self._sorter.may_suppress:
                break  # opened all the same, so that a wrong file is noticed
            self._keep_bibliographic(frame, self._sorter.of_bibliographic(frame, 0))

    def _keep_bibliographic(self, frame: Frame, titles: list[str]) -> None:
        is_suppressed = self._sorter.is_suppressed(frame)
        for title in titles:
            if is_suppressed:
                self._store.suppress(title)
            elif self._keeps_bibliographic:
                self._store.add_bib(title, pack(Entry(frame)))

    def _take_deletion(self, read: Read) -> None:
        identity = self._sorter.identity(read.frame, read.kind)
        for title in self._register.add_deletion(identity, read.serial, read.file, read.position):
            self._store.drop_bib(title)

    def _take_bibliographic(self, read: Read) -> None:
        frame, title = read.original, read.titles[0]
        self._keep_bibliographic(frame, read.titles)
        identity = self._sorter.identity(frame, BIBLIOGRAPHIC)
        is_another = self._register.add_bibliographic(identity, read.serial, title, frame.data)
        # A record that links to its title carries holdings for it, as many others may.
        if is_another and not self._sorter.linked_ids(frame):
            self._reporter.warn(WarningCode.REPEATED_TITLE_ID, read.file, title, position=read.position, id=identity.id)

    def _sorted(self) -> Iterator[_Keyed]:
        """Each record that may hold something."""
        with_raw = self._reporter.keeps_rejected
        for read in self._reading.records():
            frame, _, file, position, serial, kind, titles, holds = read
            if frame.is_deleted:
                if self._sorter.is_deletion(frame):
                    self._take_deletion(read)
            elif kind == BIBLIOGRAPHIC:
                self._take_bibliographic(read)
            if holds:
                place = file, position, kind == BIBLIOGRAPHIC, serial, len(titles)
                keyed = dict.fromkeys(titles, pack(Entry(frame, *place, False)) if len(titles) > 1 else b"")
                yield keyed | {titles[0]: pack(Entry(frame, *place), with_raw=with_raw)}

    def _spilled(self) -> Iterator[tuple[str, list[bytes]]]:
        count = 0
        for keyed in self._sorted():
            for title, entry in keyed.items():
                self._store.add(title, entry)
                count += 1
        self._reading.tell_progress("sorted", count)
        yield from self._store.titles()

    def _streamed(self) -> Iterator[tuple[str, list[bytes]]]:
        gathering: dict[str, list[bytes]] = {}
        recent: OrderedDict[str, None] = OrderedDict()
        for keyed in self._sorted():
            # A record that is bound with another title must not end the one being gathered.
            if gathering.keys().isdisjoint(keyed):
                yield from gathering.items()
                recent.update(dict.fromkeys(gathering))
                gathering = {}
                while len(recent) > _RECENT_TITLES:
                    recent.popitem(last=False)
            for title, packed in keyed.items():
                if title in recent and title not in gathering:
                    entry = unpack(packed)
                    own_id = self._sorter.record_id(entry.frame)
                    self._reporter.warn(WarningCode.NOT_GROUPED, entry.file, title, position=entry.position, id=own_id)
                gathering.setdefault(title, []).append(packed)
        yield from gathering.items()

    def _loans(self, packed: list[bytes]) -> dict[str, CirculationRow]:
        frames = (unpack(entry).frame for entry in packed)
        return self._store.loans(key for frame in frames for key in self._sorter.loan_keys(frame))

    def _is_deleted(self, entry: Entry) -> bool:
        identity = self._sorter.identity(entry.frame, BIBLIOGRAPHIC if entry.is_bibliographic else HOLDINGS)
        return self._register.is_deleted(identity, entry.serial)

    def _title(self, key: str, packed: list[bytes]) -> PackedTitle:
        loans = {} if self._setup.circulation is None else self._loans(packed)
        is_suppressed = self._sorter.may_suppress and self._store.is_suppressed(key)
        bibliographic = self._store.bib(key) if self._keeps_bibliographic and not is_suppressed else None
        deleted: Container[int] = ()
        if self._register.has_deletions:
            deleted = {entry.serial for entry in map(unpack, packed) if self._is_deleted(entry)}
        return PackedTitle(key, packed, bibliographic, loans, is_suppressed, deleted)

    def _titles(self) -> Iterator[PackedTitle]:
        setup = self._setup
        if setup.circulation is not None:
            load_loans(setup.circulation, self._store, setup.job.tables, self._reporter)
        if setup.bib is not None:
            self._load_bibliographic(setup.bib)
        for key, packed in self._streamed() if setup.grouped else self._spilled():
            yield self._title(key, packed)
        for line, barcode in self._store.unmatched():
            self._reporter.warn(WarningCode.UNMATCHED_BARCODE, setup.circulation, barcode, field=f"line {line}")
        for deletion in self._register.doubtful_deletions():
            code = WarningCode.AMBIGUOUS_DELETION if deletion.matches else WarningCode.UNMATCHED_DELETION
            self._reporter.warn(code, deletion.file, "", position=deletion.position, id=deletion.id)

    def titles(self) -> Generator[PackedTitle, None, None]:
        """In order of first appearance."""
        try:
            with closing(Store()) as self._store, closing(Register()) as self._register:
                yield from self._titles()
        except sqlite3.OperationalError as error:
            raise Marc2zhError(f"the temporary database failed: {error}; set TMPDIR to a folder with room") from None
