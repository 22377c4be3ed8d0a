"""One pass over an input: records are sorted into titles, converted in batches, and accounted for."""

import os
import sqlite3
from collections import Counter, OrderedDict
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from typing import IO, Any

from marc2zh.batch.executors import Batch, run_batches
from marc2zh.batch.report import WARNING, Report
from marc2zh.batch.store import Store
from marc2zh.batch.titles import BIBLIOGRAPHIC, HOLDINGS, OTHER, is_deleted, pack, unpack
from marc2zh.batch.worker import Outcome, Result, Worker
from marc2zh.errors import Marc2zhError
from marc2zh.holdings.records import CONVERTED, REJECTED, SKIPPED
from marc2zh.lookups.circulation import circulation_sheet, read_loans
from marc2zh.readers.frames import Damaged, Frame, Note, Notice, Outline, outline_of
from marc2zh.readers.inputs import Inputs, Source
from marc2zh.text import tidy

_BATCH_BYTES = 192 << 10
_PROGRESS_EVERY = 2000
_RECENT_TITLES = 50_000
_GRAVITY = {SKIPPED: 0, CONVERTED: 1, REJECTED: 2}

# The stage ("reading" or "converting"), its records so far, and the bytes of input read.
Progress = Callable[[str, int, int], None]


@dataclass
class Run:
    worker: Worker
    source: Source
    report: Report
    bib: Source | None = None
    circulation: str | os.PathLike[str] | None = None
    grouped: bool = False
    keeps_bibliographic: bool = False
    rejects: IO[bytes] | None = None
    progress: Progress | None = None

    def __post_init__(self) -> None:
        self._tables, self._sorter = self.worker.job.tables, self.worker.sorter
        self._inputs = Inputs(self.source, self.worker.job.encoding)
        self._shared: dict[int, tuple[int, Outcome]] = {}
        self.keeps_bibliographic = self.keeps_bibliographic or self.worker.arranger.needs_bibliographic

    def _load_lookups(self, store: Store) -> None:
        if self.circulation is not None:
            sheet = circulation_sheet(self.circulation, self._tables)
            if sheet.remark:
                self.report._add((WARNING, "encoding-guessed", str(sheet.path), 0, "", "", sheet.remark))
            for line, barcode, loan in read_loans(sheet, self._tables):
                if earlier := store.add_loan(line, barcode, loan):
                    raise sheet.error(line, f"the barcode {barcode} is also in line {earlier}, with other values")
        if self.bib is not None:
            for position, (file, found) in enumerate(Inputs(self.bib, self.worker.job.encoding), 1):
                if not self.keeps_bibliographic:
                    break  # opened all the same, so that a wrong path is noticed
                if isinstance(found, Damaged):
                    self.report._add((WARNING, "bib-unreadable", file, position, "", "", found.cause))
                elif isinstance(found, Frame) and self._sorter.kind(found) == BIBLIOGRAPHIC:
                    self._keep_bibliographic(store, found, self._sorter.of_bibliographic(found, 0))

    def _keep_bibliographic(self, store: Store, frame: Frame, titles: list[str]) -> None:
        if self.keeps_bibliographic and not is_deleted(frame):
            for title in titles:
                store.add_bib(title, pack(frame._replace(raw=b""), "", 0, True, 0, 1, True))

    def _sorted(self, store: Store) -> Iterator[tuple[list[str], list[bytes]]]:
        """Each record that may hold something: its titles, and its packed form for each."""
        report, sorter = self.report, self._sorter
        current, position, serial = "", 0, 0
        nearest: list[str] = []
        outlines: Counter[tuple[Outline, bool]] = Counter()
        for file, frame in self._inputs:
            if isinstance(frame, Notice):
                report._add((WARNING, frame.code, file, 0, "", "", frame.detail))
                continue
            if file is not current:
                current, position, nearest = file, 0, []
            position, serial = position + 1, serial + 1
            if serial % _PROGRESS_EVERY == 0:
                report._tally(outlines, {})
                outlines.clear()
                if self.progress:
                    self.progress("reading", serial, self._inputs.bytes_read)
            if isinstance(frame, Damaged):
                self._settle((REJECTED, "damaged", file, position, tidy(frame.record_id), "", frame.cause), frame.raw)
                # It may have been the bibliographic record of the holdings that follow.
                nearest = []
                continue
            kind = sorter.kind(frame)
            if kind == HOLDINGS:
                titles, is_linked = sorter.of_holdings(frame, nearest, serial)
                if not is_linked:
                    frame = frame._replace(notes=(*frame.notes, Note("no-title-link", "004")))
            elif kind == BIBLIOGRAPHIC:
                titles = nearest = sorter.of_bibliographic(frame, serial)
                self._keep_bibliographic(store, frame, titles)
            if kind == OTHER or (kind == BIBLIOGRAPHIC and not sorter.has_holdings(frame) and not is_deleted(frame)):
                reason = "deleted" if is_deleted(frame) else "not-holdings" if kind == OTHER else "bibliographic"
                report._add((SKIPPED, reason, file, position, self.worker.record_id(frame), "", ""))
                outlines[outline_of(frame), True] += 1
                continue
            kept = frame if self.rejects else (*frame[:5], b"")
            place = file, position, kind == BIBLIOGRAPHIC, serial, len(titles)
            yield titles, [pack(kept, *place, title is titles[0]) for title in titles]
        report._tally(outlines, {})

    def _spilled(self, store: Store) -> Iterator[tuple[str, list[bytes]]]:
        count = 0
        for titles, records in self._sorted(store):
            for title, record in zip(titles, records, strict=True):
                store.add(title, record)
                count += 1
        if self.progress:
            self.progress("sorted", count, self._inputs.bytes_read)
        yield from store.titles()

    def _streamed(self, store: Store) -> Iterator[tuple[str, list[bytes]]]:
        gathering: dict[str, list[bytes]] = {}
        recent: OrderedDict[str, None] = OrderedDict()
        for titles, records in self._sorted(store):
            # A record that is bound with another title must not end the one being gathered.
            if gathering.keys().isdisjoint(titles):
                yield from gathering.items()
                recent.update(dict.fromkeys(gathering))
                gathering = {}
                while len(recent) > _RECENT_TITLES:
                    recent.popitem(last=False)
            for title, record in zip(titles, records, strict=True):
                if title in recent and title not in gathering:
                    item = unpack(record)
                    self.report._add(
                        (WARNING, "not-grouped", item.file, item.position, self.worker.record_id(item.frame), "", title)
                    )
                gathering.setdefault(title, []).append(record)
        yield from gathering.items()

    def titles(self) -> Iterator[tuple[Any, ...]]:
        """The values of each Title, in order of first appearance."""
        try:
            with closing(Store()) as store:
                self._load_lookups(store)
                for key, records in self._streamed(store) if self.grouped else self._spilled(store):
                    loans = {}
                    if self.circulation is not None:
                        frames = (unpack(record).frame for record in records)
                        loans = store.loans(
                            barcode for frame in frames for barcode in self._sorter.barcodes.everywhere(frame)
                        )
                    yield key, records, store.bib(key) if self.keeps_bibliographic else None, loans
                for line, barcode in store.unmatched():
                    self.report._add(
                        (WARNING, "unmatched-barcode", str(self.circulation), 0, "", f"line {line}", barcode)
                    )
        except sqlite3.OperationalError as error:
            raise Marc2zhError(f"the temporary database failed: {error}; set TMPDIR to a folder with room") from None

    def _batches(self) -> Iterator[Batch]:
        batch, size = [], 0
        for title in self.titles():
            batch.append(title)
            size += sum(map(len, title[1])) + len(title[2] or b"")
            if size >= _BATCH_BYTES:
                yield batch
                batch, size = [], 0
        if batch:
            yield batch

    def _settle(self, outcome: Outcome, raw: bytes) -> None:
        if outcome[0] == CONVERTED:
            self.report.converted += 1
            return
        self.report._add(outcome)
        if self.rejects and outcome[0] == REJECTED:
            self.rejects.write(raw)

    def account(self, result: Result) -> None:
        report = self.report
        report.converted += result.converted
        report.titles += len(result.titles)
        report._tally(result.outlines, result.codes)
        for diagnostic in result.diagnostics:
            report._add(diagnostic)
        if self.rejects:
            self.rejects.writelines(result.rejects)
        # A record of several titles is counted once, when the last of them is done.
        for serial, count, outcome, raw in result.shared:
            left, earlier = self._shared.pop(serial, (count, outcome))
            outcome = max(earlier, outcome, key=lambda each: _GRAVITY[each[0]])
            if left > 1:
                self._shared[serial] = left - 1, outcome[:1] if outcome[0] == CONVERTED else outcome
            else:
                self._settle(outcome, raw)

    def results(
        self, jobs: int = 1, executor: Executor | None = None
    ) -> Generator[list[tuple[str | None, Any]], None, None]:
        """Each batch's titles, with their ids."""
        done = 0
        with closing(run_batches(self.worker, self._batches(), jobs, executor)) as results:
            for result in results:
                self.account(result)
                done += result.records
                if self.progress and not self.grouped:
                    self.progress("converting", done, self._inputs.bytes_read)
                yield result.titles
