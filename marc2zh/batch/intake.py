"""The parent's work: reading the input and gathering its records into titles."""

import sqlite3
from collections import Counter, OrderedDict
from collections.abc import Callable, Container, Generator, Iterator
from contextlib import closing
from typing import NamedTuple

from marc2zh.batch.entries import ANONYMOUS, Entry, PackedTitle, pack, unpack
from marc2zh.batch.output import PathLike
from marc2zh.batch.register import Register
from marc2zh.batch.report import Diagnostic, Reporter
from marc2zh.batch.setup import Setup
from marc2zh.batch.sorting import BIBLIOGRAPHIC, HOLDINGS, OTHER, Preceding, Sorter
from marc2zh.batch.store import Store
from marc2zh.errors import Marc2zhError
from marc2zh.holdings.account import Loan
from marc2zh.holdings.records import REJECTED, SKIPPED
from marc2zh.lookups.circulation import circulation_sheet, read_loans
from marc2zh.readers.frames import Damaged, Frame, Note, Notice, Outline, outline_of, raw_of
from marc2zh.readers.inputs import Inputs, Source
from marc2zh.text import tidy

_PROGRESS_EVERY = 2000
_RECENT_TITLES = 50_000

# The stage ("reading", "sorted" or "converting"), its records so far, and the bytes of input read.
Progress = Callable[[str, int, int], None]
# One record: for the key of each of its titles, its packed entry.
_Keyed = dict[str, bytes]


class _Read(NamedTuple):
    frame: Frame
    file: str
    position: int
    serial: int


class Intake:
    _store: Store
    _register: Register

    def __init__(
        self, setup: Setup, source: Source, reporter: Reporter, progress: Progress | None, *, keeps_bibliographic: bool
    ) -> None:
        self._setup, self._reporter, self._progress = setup, reporter, progress
        self._keeps_bibliographic = keeps_bibliographic
        self._sorter = Sorter(setup.job.tables, setup.job.encoding)
        self._inputs = Inputs(source, setup.job.encoding)
        self._before: Preceding | None = None
        self._skipped: Counter[Outline] = Counter()

    def tell_progress(self, stage: str, records: int) -> None:
        if self._progress:
            self._progress(stage, records, self._inputs.bytes_read)

    def _load_loans(self, path: PathLike) -> None:
        tables = self._setup.job.tables
        sheet = circulation_sheet(path, tables)
        for code, detail in sheet.remarks:
            self._reporter.warn(code, path, detail)
        for line, barcode, loan in read_loans(sheet, tables):
            if earlier := self._store.add_loan(line, barcode, loan):
                raise sheet.error(line, f"the barcode {barcode} is also in line {earlier}, with other values")

    def _load_bibliographic(self, source: Source) -> None:
        for position, (file, found) in enumerate(Inputs(source, self._setup.job.encoding), 1):
            if not self._keeps_bibliographic and not self._sorter.may_suppress:
                break  # opened all the same, so that a wrong path is noticed
            if isinstance(found, Damaged):
                self._reporter.warn("bib-unreadable", file, found.cause, position=position)
            elif isinstance(found, Frame) and self._sorter.kind(found) == BIBLIOGRAPHIC and not found.is_deleted:
                self._keep_bibliographic(found, self._sorter.of_bibliographic(found, 0))

    def _keep_bibliographic(self, frame: Frame, titles: list[str]) -> None:
        is_suppressed = self._sorter.is_suppressed(frame)
        for title in titles:
            if is_suppressed:
                self._store.suppress(title)
            elif self._keeps_bibliographic:
                self._store.add_bib(title, pack(Entry(frame)))

    def _frames(self) -> Iterator[_Read]:
        """Each record that could be cut out. The others are rejected here."""
        current, position, serial = "", 0, 0
        for file, found in self._inputs:
            if isinstance(found, Notice):
                self._reporter.warn(found.code, file, found.detail)
                continue
            if file is not current:
                current, position, self._before = file, 0, None
            position, serial = position + 1, serial + 1
            if serial % _PROGRESS_EVERY == 0:
                self._tally()
                self.tell_progress("reading", serial)
            if isinstance(found, Frame):
                yield _Read(found, file, position, serial)
                continue
            self._reporter.add(Diagnostic(REJECTED, "damaged", file, position, tidy(found.record_id), "", found.cause))
            self._reporter.keep_rejected(raw_of(found))
            # It may have been the bibliographic record of the holdings that follow.
            self._before = None
        self._tally()

    def _tally(self) -> None:
        self._reporter.unread.add_outlines(self._skipped)
        self._skipped.clear()

    def _skip(self, read: _Read, reason: str) -> None:
        own_id = self._sorter.record_id(read.frame) or read.frame.envelope_id
        self._reporter.add(Diagnostic(SKIPPED, reason, read.file, read.position, own_id, "", ""))

    def _take_deletion(self, read: _Read, kind: str) -> None:
        self._skip(read, "deleted")
        if self._sorter.is_deletion(read.frame):
            identity = self._sorter.identity(read.frame, kind)
            for title in self._register.add_deletion(identity, read.serial, read.file, read.position):
                self._store.drop_bib(title)
        if kind == BIBLIOGRAPHIC:
            self._before = Preceding(self._sorter.of_bibliographic(read.frame, read.serial), read.frame)

    def _take_bibliographic(self, read: _Read) -> list[str]:
        """Returns its titles."""
        frame = read.frame
        titles = self._sorter.of_bibliographic(frame, read.serial)
        self._before = Preceding(titles, frame)
        self._keep_bibliographic(frame, titles)
        identity = self._sorter.identity(frame, BIBLIOGRAPHIC)
        is_another = self._register.add_bibliographic(identity, read.serial, titles[0], frame.data)
        # A record that links to its title carries holdings for it, as many others may.
        if is_another and not self._sorter.linked_ids(frame):
            self._reporter.warn("repeated-title-id", read.file, titles[0], position=read.position, id=identity.id)
        return titles

    def _sorted(self) -> Iterator[_Keyed]:
        """Each record that may hold something."""
        sorter, with_raw = self._sorter, self._reporter.keeps_rejected
        for read in self._frames():
            frame, file, position, serial = read
            frame = sorter.normalized(frame)
            kind = sorter.kind(frame)
            if frame.is_deleted:
                self._take_deletion(read, kind)
                continue
            self._reporter.overlooked.watch(frame, file, position)
            if kind == HOLDINGS:
                titles, is_linked = sorter.of_holdings(frame, self._before, serial)
            elif kind == BIBLIOGRAPHIC:
                titles, is_linked = self._take_bibliographic(read), True
            if kind == OTHER or (kind == BIBLIOGRAPHIC and not sorter.has_holdings(frame)):
                self._skip(read, "not-holdings" if kind == OTHER else "bibliographic")
                self._skipped[outline_of(frame, True)] += 1
                continue
            if not is_linked or titles[0].startswith(ANONYMOUS):
                note = Note("no-title-id") if is_linked else Note("no-title-link", "004")
                frame = frame._replace(notes=(*frame.notes, note))
            place = file, position, kind == BIBLIOGRAPHIC, serial, len(titles)
            yield {title: pack(Entry(frame, *place, title is titles[0]), with_raw=with_raw) for title in titles}

    def _spilled(self) -> Iterator[tuple[str, list[bytes]]]:
        count = 0
        for keyed in self._sorted():
            for title, entry in keyed.items():
                self._store.add(title, entry)
                count += 1
        self.tell_progress("sorted", count)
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
                    self._reporter.warn("not-grouped", entry.file, title, position=entry.position, id=own_id)
                gathering.setdefault(title, []).append(packed)
        yield from gathering.items()

    def _loans(self, packed: list[bytes]) -> dict[str, Loan]:
        frames = (unpack(entry).frame for entry in packed)
        return self._store.loans(barcode for frame in frames for barcode in self._sorter.barcodes.everywhere(frame))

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
            self._load_loans(setup.circulation)
        if setup.bib is not None:
            self._load_bibliographic(setup.bib)
        for key, packed in self._streamed() if setup.grouped else self._spilled():
            yield self._title(key, packed)
        for tag, count, file, position in self._reporter.overlooked.unread_fields():
            detail = f"{count:,} field{'s' * (count > 1)}, from record {position} on"
            self._reporter.warn("unread-field", file, detail, field=tag)
        for line, barcode in self._store.unmatched():
            self._reporter.warn("unmatched-barcode", setup.circulation, barcode, field=f"line {line}")
        for deletion in self._register.doubtful_deletions():
            code = "ambiguous-deletion" if deletion.matches else "unmatched-deletion"
            self._reporter.warn(code, deletion.file, "", position=deletion.position, id=deletion.id)

    def titles(self) -> Generator[PackedTitle, None, None]:
        """In order of first appearance."""
        try:
            with closing(Store()) as self._store, closing(Register()) as self._register:
                yield from self._titles()
        except sqlite3.OperationalError as error:
            raise Marc2zhError(f"the temporary database failed: {error}; set TMPDIR to a folder with room") from None
