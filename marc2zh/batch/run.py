"""A run is one pass over an input: its titles are converted in batches, and every record's outcome is reported."""

from collections.abc import Generator, Iterator
from concurrent.futures import Executor
from contextlib import closing

from marc2zh.batch.entries import Batch, PackedTitle
from marc2zh.batch.executors import run_batches
from marc2zh.batch.intake import Intake
from marc2zh.batch.reading import Progress, Reading
from marc2zh.batch.rejects import Rejects
from marc2zh.batch.report import OnDiagnostic, Reporter
from marc2zh.batch.setup import Setup
from marc2zh.batch.worker import Output, PartialOutcome, Result, Worker
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.holdings.chosen_locations import lies_under
from marc2zh.holdings.records import CONVERTED, REJECTED, SKIPPED
from marc2zh.lookups.locations import LocationCheck
from marc2zh.readers.inputs import Source

_BATCH_BYTES = 192 << 10
_GRAVITY = {SKIPPED: 0, CONVERTED: 1, REJECTED: 2}


def _batches(titles: Iterator[PackedTitle]) -> Iterator[Batch]:
    batch, size = [], 0
    for title in titles:
        batch.append(title)
        size += len(title.records)
        if size >= _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


class Run:
    sees_all_titles = True  # so a row of the locations file that none has matches nothing

    def __init__(
        self,
        setup: Setup,
        worker: Worker,
        source: Source,
        on_diagnostic: OnDiagnostic | None = None,
        *,
        keeps_bibliographic: bool = False,
        may_be_empty: bool = False,
        rejects: Rejects | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.worker, self.setup = worker, setup
        self.reporter = Reporter(setup.job.tables, setup.job.encoding, on_diagnostic, rejects)
        self.report, self.warn = self.reporter.report, self.reporter.warn
        for warning in setup.profile_warnings:
            self.warn(warning.code, warning.file, warning.detail, field=warning.key)
        self._locations = setup.locations and LocationCheck(setup.locations)
        self._locations_file = setup.locations and setup.locations.file
        if setup.locations:
            self.report.unread_columns += setup.locations.own_columns
            for code, detail in setup.locations.warnings:
                self.warn(code, self._locations_file, detail)
        self._keeps_bibliographic = keeps_bibliographic or worker.formatting.needs_bibliographic
        self.reading = Reading(setup.job, source, self.reporter, progress, may_be_empty=may_be_empty)
        self._unmet = list(setup.job.only_locations)  # by any holding so far
        self._waiting: dict[int, PartialOutcome] = {}

    def titles(self) -> Generator[PackedTitle, None, None]:
        return Intake(self.setup, self.reading, self.reporter, needs_bibliographic=self._keeps_bibliographic).titles()

    def _add_partial(self, partial: PartialOutcome) -> None:
        """A record of several titles is counted once, when the last of them is done."""
        earlier = self._waiting.pop(partial.serial, partial)
        outcome = max(earlier.outcome, partial.outcome, key=lambda each: _GRAVITY[each.kind])
        raw = max(earlier.raw, partial.raw)  # only its first title has the bytes
        if earlier.titles > 1:
            self._waiting[partial.serial] = earlier._replace(titles=earlier.titles - 1, outcome=outcome, raw=raw)
        elif outcome.kind == CONVERTED:
            self.report.converted += 1
        else:
            self.reporter.add(outcome)
            if outcome.kind == REJECTED:
                self.reporter.keep_rejected(raw)

    def add_to_report(self, result: Result) -> None:
        self.report.converted += result.converted
        self.report.titles += len(result.outputs)
        self.report.suppressed.update(result.suppressed)
        self.report.titles_in_doubt += result.titles_in_doubt
        self.reporter.add_taken_out(result.taken_out)
        self.reporter.unmapped.add_outlines(result.outlines)
        self.reporter.unmapped.add_codes(result.codes)
        if self._locations:
            self._locations.add(result.paths)
        self._unmet = [each for each in self._unmet if not any(lies_under(path, each) for path in result.paths)]
        for title in result.statements:
            self.reporter.add_statements(title)
        for diagnostic in result.diagnostics:
            self.reporter.add(diagnostic)
        for raw in result.rejects:
            self.reporter.keep_rejected(raw)
        for partial in result.partial:
            self._add_partial(partial)

    def results(self, jobs: int = 1, executor: Executor | None = None) -> Generator[list[Output], None, None]:
        """Return each batch's titles."""
        done = 0
        with (
            closing(self.titles()) as titles,
            closing(run_batches(self.worker, _batches(titles), jobs, executor)) as results,
        ):
            for result in results:
                self.add_to_report(result)
                done += result.records
                if not self.setup.grouped:
                    self.reading.tell_progress("converting", done)
                yield result.outputs
        if self.sees_all_titles:
            for chosen in self._unmet:
                self.warn(WarningCode.NOTHING_AT_LOCATION, "--only-location", chosen)
        if self._locations:
            for code, detail in self._locations.findings(self.sees_all_titles):
                self.warn(code, self._locations_file, detail)
