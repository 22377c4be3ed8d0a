"""The parent's work: reading the input and gathering its records into titles."""

import sqlite3
from collections import Counter, OrderedDict
from collections.abc import Callable, Iterator
from contextlib import closing

from marc2zh.batch.entries import Entry, PackedTitle, pack, unpack
from marc2zh.batch.output import PathLike
from marc2zh.batch.report import Diagnostic, Reporter
from marc2zh.batch.setup import Setup
from marc2zh.batch.sorting import BIBLIOGRAPHIC, HOLDINGS, OTHER, Preceding, Sorter
from marc2zh.batch.store import Store
from marc2zh.errors import Marc2zhError
from marc2zh.holdings.account import Loan
from marc2zh.holdings.records import REJECTED, SKIPPED
from marc2zh.lookups.circulation import circulation_sheet, read_loans
from marc2zh.readers.frames import Damaged, Frame, Note, Notice, Outline, outline_of
from marc2zh.readers.inputs import Inputs, Source
from marc2zh.text import tidy

_PROGRESS_EVERY = 2000
_RECENT_TITLES = 50_000

# The stage ("reading", "sorted" or "converting"), its records so far, and the bytes of input read.
Progress = Callable[[str, int, int], None]
# One record: for the key of each of its titles, its packed entry.
_Keyed = dict[str, bytes]


class Intake:
    def __init__(
        self, setup: Setup, source: Source, reporter: Reporter, progress: Progress | None, *, keeps_bibliographic: bool
    ) -> None:
        self._setup, self._reporter, self._progress = setup, reporter, progress
        self._keeps_bibliographic = keeps_bibliographic
        self._sorter = Sorter(setup.job.tables, setup.job.encoding)
        self._inputs = Inputs(source, setup.job.encoding)

    def tell_progress(self, stage: str, records: int) -> None:
        if self._progress:
            self._progress(stage, records, self._inputs.bytes_read)

    def _load_loans(self, store: Store, path: PathLike) -> None:
        tables = self._setup.job.tables
        sheet = circulation_sheet(path, tables)
        if sheet.remark:
            self._reporter.warn("encoding-guessed", path, sheet.remark)
        for line, barcode, loan in read_loans(sheet, tables):
            if earlier := store.add_loan(line, barcode, loan):
                raise sheet.error(line, f"the barcode {barcode} is also in line {earlier}, with other values")

    def _load_bibliographic(self, store: Store, source: Source) -> None:
        for position, (file, found) in enumerate(Inputs(source, self._setup.job.encoding), 1):
            if not self._keeps_bibliographic and not self._sorter.may_suppress:
                break  # opened all the same, so that a wrong path is noticed
            if isinstance(found, Damaged):
                self._reporter.warn("bib-unreadable", file, found.cause, position=position)
            elif isinstance(found, Frame) and self._sorter.kind(found) == BIBLIOGRAPHIC:
                self._keep_bibliographic(store, found, self._sorter.of_bibliographic(found, 0))

    def _keep_bibliographic(self, store: Store, frame: Frame, titles: list[str]) -> None:
        if frame.is_deleted:
            return
        is_suppressed = self._sorter.is_suppressed(frame)
        for title in titles:
            if is_suppressed:
                store.suppress(title)
            elif self._keeps_bibliographic:
                store.add_bib(title, pack(Entry(frame)))

    def _sorted(self, store: Store) -> Iterator[_Keyed]:
        """Each record that may hold something."""
        reporter, sorter = self._reporter, self._sorter
        current, position, serial = "", 0, 0
        before: Preceding | None = None
        outlines: Counter[Outline] = Counter()
        for file, frame in self._inputs:
            if isinstance(frame, Notice):
                reporter.warn(frame.code, file, frame.detail)
                continue
            if file is not current:
                current, position, before = file, 0, None
            position, serial = position + 1, serial + 1
            if serial % _PROGRESS_EVERY == 0:
                reporter.unread.add_outlines(outlines)
                outlines.clear()
                self.tell_progress("reading", serial)
            if isinstance(frame, Damaged):
                reporter.add(Diagnostic(REJECTED, "damaged", file, position, tidy(frame.record_id), "", frame.cause))
                reporter.keep_rejected(frame.raw)
                # It may have been the bibliographic record of the holdings that follow.
                before = None
                continue
            kind = sorter.kind(frame)
            if kind == HOLDINGS:
                titles, is_linked = sorter.of_holdings(frame, before, serial)
                if not is_linked:
                    frame = frame._replace(notes=(*frame.notes, Note("no-title-link", "004")))
            elif kind == BIBLIOGRAPHIC:
                titles = sorter.of_bibliographic(frame, serial)
                before = Preceding(titles, frame)
                self._keep_bibliographic(store, frame, titles)
            if kind == OTHER or (kind == BIBLIOGRAPHIC and not sorter.has_holdings(frame) and not frame.is_deleted):
                reason = "deleted" if frame.is_deleted else "not-holdings" if kind == OTHER else "bibliographic"
                reporter.add(Diagnostic(SKIPPED, reason, file, position, sorter.record_id(frame), "", ""))
                outlines[outline_of(frame, True)] += 1
                continue
            place = file, position, kind == BIBLIOGRAPHIC, serial, len(titles)
            with_raw = reporter.keeps_rejected
            yield {title: pack(Entry(frame, *place, title is titles[0]), with_raw=with_raw) for title in titles}
        reporter.unread.add_outlines(outlines)

    def _spilled(self, store: Store) -> Iterator[tuple[str, list[bytes]]]:
        count = 0
        for keyed in self._sorted(store):
            for title, entry in keyed.items():
                store.add(title, entry)
                count += 1
        self.tell_progress("sorted", count)
        yield from store.titles()

    def _streamed(self, store: Store) -> Iterator[tuple[str, list[bytes]]]:
        gathering: dict[str, list[bytes]] = {}
        recent: OrderedDict[str, None] = OrderedDict()
        for keyed in self._sorted(store):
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

    def _loans(self, store: Store, packed: list[bytes]) -> dict[str, Loan]:
        frames = (unpack(entry).frame for entry in packed)
        return store.loans(barcode for frame in frames for barcode in self._sorter.barcodes.everywhere(frame))

    def _titles(self, store: Store) -> Iterator[PackedTitle]:
        setup = self._setup
        if setup.circulation is not None:
            self._load_loans(store, setup.circulation)
        if setup.bib is not None:
            self._load_bibliographic(store, setup.bib)
        for key, packed in self._streamed(store) if setup.grouped else self._spilled(store):
            loans = {} if setup.circulation is None else self._loans(store, packed)
            is_suppressed = self._sorter.may_suppress and store.is_suppressed(key)
            bibliographic = store.bib(key) if self._keeps_bibliographic and not is_suppressed else None
            yield PackedTitle(key, packed, bibliographic, loans, is_suppressed)
        for line, barcode in store.unmatched():
            self._reporter.warn("unmatched-barcode", setup.circulation, barcode, field=f"line {line}")

    def titles(self) -> Iterator[PackedTitle]:
        """In order of first appearance."""
        try:
            with closing(Store()) as store:
                yield from self._titles(store)
        except sqlite3.OperationalError as error:
            raise Marc2zhError(f"the temporary database failed: {error}; set TMPDIR to a folder with room") from None
