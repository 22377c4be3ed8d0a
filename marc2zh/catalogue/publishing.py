"""One run of publish: an export is applied to a new edition, and the titles that it touches are rendered."""

import shutil
import sqlite3
from collections.abc import Generator
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from pathlib import Path
from typing import NamedTuple

from marc2zh.batch.entries import Entry, PackedTitle, pack
from marc2zh.batch.intake import load_loans
from marc2zh.batch.output import PathLike, check_distinct
from marc2zh.batch.reading import Progress
from marc2zh.batch.report import Report
from marc2zh.batch.run import Run
from marc2zh.batch.setup import Setup
from marc2zh.batch.side_files import SideFiles
from marc2zh.batch.sorting import BIBLIOGRAPHIC, HOLDINGS
from marc2zh.batch.store import Store
from marc2zh.catalogue import rendering, zebra
from marc2zh.catalogue.changes import Changes
from marc2zh.catalogue.element_sets import ElementSet
from marc2zh.catalogue.folder import Folder
from marc2zh.catalogue.options import job_for, kept_of
from marc2zh.catalogue.sources import DESCRIPTION, FILE, Sources
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.errors import Marc2zhError, UsageError
from marc2zh.readers.inputs import Source


class Published(NamedTuple):
    report: Report
    served: int  # all the catalogue's titles
    withdrawn: int


class _Publishing(Run):
    sources: Sources
    last_serial: int  # of the records that earlier runs have read
    renders_all: bool

    def _packed(self, key: str) -> PackedTitle:
        sorter = self.reading.sorter
        entries, bibliographic, is_suppressed, barcodes = [], None, False, set()
        for about, original, is_first_title, titles in self.sources.of_title(key):
            kind, frame = about.identity.kind, sorter.normalized(original)
            if kind != HOLDINGS:
                bibliographic, is_suppressed = original, is_suppressed or sorter.is_suppressed(frame)
            if kind == HOLDINGS or (kind != DESCRIPTION and sorter.has_holdings(frame)):
                is_earlier = about.serial <= self.last_serial and not self.renders_all
                place = about.file, about.position, kind == BIBLIOGRAPHIC, about.serial
                # An earlier record's other titles may not come up in this run.
                entry = Entry(frame, *place, 1 if is_earlier else titles, is_first_title, is_earlier)
                entries.append(pack(entry, with_raw=is_first_title))
                barcodes |= sorter.loan_keys(frame)
        described = pack(Entry(bibliographic)) if bibliographic and not is_suppressed else None
        return PackedTitle(key, entries, described, self.sources.loans_of(key, barcodes), is_suppressed, ())

    def titles(self) -> Generator[PackedTitle, None, None]:
        setup, sources = self.setup, self.sources
        if setup.circulation is not None:
            with closing(Store()) as store:
                load_loans(setup.circulation, store, setup.job.tables, self.reporter)
                sources.replace_loans(store.all_loans())
        changes = Changes(sources, self.reading, self.reporter, self.last_serial)
        if setup.bib is not None:
            changes.describe(setup.bib)
        changes.apply()
        sources.keep_options({"lastSerial": max(changes.last_serial, 1)})
        if self.renders_all:
            sources.touch_all()
        self.reading.tell_progress("sorted", sources.count_touched())
        yield from (title for title in map(self._packed, sources.touched()) if title.packed)
        for line, barcode in sources.unmatched_loans():
            self.warn(WarningCode.UNMATCHED_BARCODE, setup.circulation, barcode, field=f"line {line}")


class Publisher:
    def __init__(self, setup: Setup, into: PathLike, chosen: tuple[ElementSet, ...] | None, *, is_update: bool) -> None:
        self._setup, self._folder, self._chosen, self._is_update = setup, Folder(into), chosen, is_update

    def _check(self, source: Source, outputs: list[PathLike]) -> None:
        zebra.program("zebraidx")
        self._setup.check_files(source)
        check_distinct(outputs, self._setup.files_read(source))
        if self._is_update:
            self._folder.check_published()

    def _run(
        self, edition: Path, sources: Sources, source: Source, side: SideFiles, progress: Progress | None
    ) -> _Publishing:
        kept = sources.options() if self._is_update else {}
        last_serial = kept.pop("lastSerial", 0)
        self._setup.job = job = job_for(self._setup, self._chosen, kept or None, self._folder.current / FILE)
        sources.keep_options(kept_of(job))
        zebra.prepare(edition, self._folder.current, job.element_sets, keeps_titles=self._is_update)
        run = _Publishing(
            self._setup, job.worker(), source, side.on_diagnostic, rejects=side.rejects, progress=progress
        )
        run.sources, run.last_serial, run.renders_all = sources, last_serial, kept != kept_of(job)
        run.sees_all_titles = run.renders_all
        return run

    def _index(self, run: _Publishing, indexer: zebra.Indexer, jobs: int, executor: Executor | None) -> Published:
        for document in () if self._is_update else rendering.seed():
            indexer.add(document)
        with closing(run.results(jobs, executor)) as batches:
            for output in (output for outputs in batches for output in outputs):
                run.sources.serve(output.content.key)
                indexer.add(output.content.document)
        withdrawn = 0
        for title in run.sources.withdraw_unrendered():
            indexer.add(rendering.deletion(title))
            withdrawn += 1
        served = run.sources.count_served()
        if not served and not self._is_update and self._folder.current.exists():
            raise UsageError(
                f"{self._folder.path}: the input gives no title, so nothing was changed; try marc2zh inspect"
            )
        indexer.finish()
        return Published(run.report, served, withdrawn)

    def publish(
        self,
        source: Source,
        *,
        report: PathLike | None,
        rejects: PathLike | None,
        jobs: int,
        executor: Executor | None = None,
        on_progress: Progress | None = None,
    ) -> Published:
        self._check(source, [path for path in (report, rejects) if path is not None])
        try:
            with ExitStack() as stack:
                side = SideFiles(stack, report, rejects, self._setup.job.tables.messages, None)
                edition = stack.enter_context(self._folder.new_edition())
                if self._is_update:
                    shutil.copyfile(self._folder.current / FILE, edition / FILE)
                sources = stack.enter_context(closing(Sources(edition)))
                run = self._run(edition, sources, source, side, on_progress)
                published = self._index(run, stack.enter_context(closing(zebra.Indexer(edition))), jobs, executor)
                sources.commit()
                side.write(run.report)
        except sqlite3.Error as error:
            raise Marc2zhError(f"{self._folder.path}: its database failed, so nothing was published: {error}") from None
        return published
