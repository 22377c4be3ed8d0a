"""In one run of publish, an export is applied to a new edition, and the titles that it touches are rendered."""

import shutil
import sqlite3
from collections.abc import Generator
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from pathlib import Path
from typing import NamedTuple

from marc2zh.batch.changes import Changes
from marc2zh.batch.entries import PackedTitle
from marc2zh.batch.loans import Loans
from marc2zh.batch.output import PathLike, check_distinct
from marc2zh.batch.reading import Progress
from marc2zh.batch.report import Report
from marc2zh.batch.run import Run
from marc2zh.batch.setup import Setup
from marc2zh.batch.side_files import SideFiles
from marc2zh.catalogue import rendering, zebra
from marc2zh.catalogue.folder import Folder
from marc2zh.catalogue.options import Shown, job_for, kept_of
from marc2zh.catalogue.sources import FILE, Sources
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.errors import Marc2zhError, UsageError
from marc2zh.readers.inputs import Source


class Published(NamedTuple):
    report: Report
    served: int  # all the catalogue's titles
    withdrawn: int
    was_damaged: bool  # so its register was made anew from the stored records


class _Publishing(Run):
    sources: Sources
    last_serial: int  # of the records that earlier runs have read
    renders_all: bool  # into an empty register
    was_damaged: bool

    def _take_changes(self) -> None:
        setup, sources = self.setup, self.sources
        if setup.circulation is not None:
            with closing(Loans()) as loans:
                loans.load(setup.circulation, setup.job.tables, self.reporter)
                sources.replace_loans(loans.all())
        changes = Changes(sources.store, self.reading, self.reporter, last_serial=self.last_serial)
        if setup.bib is not None:
            changes.describe(setup.bib)
        for read in self.reading.records(changes.last_serial):
            changes.take(read)
        if not self.last_serial:
            self.reading.inputs.check_harvest_is_whole()
            changes.warn_of_shared_ids()
        sources.keep_options({"lastSerial": max(changes.last_serial, 1)})

    def titles(self) -> Generator[PackedTitle, None, None]:
        setup, sources, sorter = self.setup, self.sources, self.reading.sorter
        self._take_changes()
        if self.renders_all:
            sources.store.touch_all()
        sources.store.gather()
        self.reading.tell_sorted(sources.store)
        for key, records in sources.store.gathered():
            title = PackedTitle(key, records, {}, 0 if self.renders_all else self.last_serial, is_ordered_by_id=True)
            yield title._replace(loans=sources.loans_of(key, title.unpack(sorter).loan_keys(sorter)))
        for line, barcode in sources.unmatched_loans():
            self.warn(WarningCode.UNMATCHED_BARCODE, setup.circulation, barcode, field=f"line {line}")


class Publisher:
    def __init__(self, setup: Setup, into: PathLike, shown: Shown, *, is_update: bool) -> None:
        self._setup, self._folder, self._shown, self._is_update = setup, Folder(into), shown, is_update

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
        last_serial, checksums = kept.pop("lastSerial", 0), kept.pop("register", None)
        self._setup.job = job = job_for(self._setup, self._shown, kept or None, self._folder.current / FILE)
        sources.keep_options(kept_of(job))
        is_damaged = checksums is not None and checksums != zebra.checksums(self._folder.current)
        renders_all = is_damaged or checksums is None or kept != kept_of(job)
        zebra.prepare(edition, self._folder.current, job.element_sets, keeps_titles=not renders_all)
        run = _Publishing(
            self._setup,
            job.worker(),
            source,
            side.on_diagnostic,
            may_be_empty=self._is_update,
            rejects=side.rejects,
            progress=progress,
        )
        run.sources, run.last_serial, run.was_damaged = sources, last_serial, is_damaged
        run.sees_all_titles = run.renders_all = renders_all
        return run

    def _index(self, run: _Publishing, indexer: zebra.Indexer, jobs: int, executor: Executor | None) -> Published:
        if run.renders_all:
            for document in rendering.seed():
                indexer.add(document)
        with closing(run.results(jobs, executor)) as batches:
            for output in (output for outputs in batches for output in outputs):
                run.sources.serve(output.content.key)
                indexer.add(output.content.document)
        withdrawn = 0
        for title in run.sources.withdraw_unrendered():
            withdrawn += 1
            if not run.renders_all:
                indexer.add(rendering.deletion(title))
        served = run.sources.count_served()
        if not served and not self._is_update and self._folder.current.exists():
            raise UsageError(
                f"{self._folder.path}: the input gives no title, so nothing was changed; try marc2zh inspect"
            )
        indexer.finish()
        return Published(run.report, served, withdrawn, run.was_damaged)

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
                sources = stack.enter_context(closing(Sources(edition, keeps_raw=rejects is not None)))
                run = self._run(edition, sources, source, side, on_progress)
                published = self._index(run, stack.enter_context(closing(zebra.Indexer(edition))), jobs, executor)
                sources.keep_options({"register": zebra.checksums(edition)})
                sources.commit()
                side.write(run.report)
        except sqlite3.Error as error:
            raise Marc2zhError(f"{self._folder.path}: its database failed, so nothing was published: {error}") from None
        return published
