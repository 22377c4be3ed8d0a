"""Converting, for programs and for the command line alike."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import chain, islice
from typing import IO, Any

from marc2zh.batch.executors import usable_cores
from marc2zh.batch.output import PathLike, atomic, check_distinct, write_split
from marc2zh.batch.report import WARNING, Diagnostic, Report, ReportFile
from marc2zh.batch.run import Progress, Run
from marc2zh.batch.worker import Job, Worker
from marc2zh.errors import UsageError
from marc2zh.holdings.places import Places
from marc2zh.lookups.locations import read_locations
from marc2zh.readers import charsets
from marc2zh.readers.inputs import Source, input_files
from marc2zh.schema.models import HoldingsStructure
from marc2zh.tables.compiled import Tables
from marc2zh.text import tidy
from marc2zh.writers import WriterOptions, find_writer

OnDiagnostic = Callable[[Diagnostic], None]


class Conversion(Iterator[HoldingsStructure]):
    """The titles of one input. `report` is complete once they have all been taken."""

    def __init__(self, run: Run) -> None:
        self.report = run.report
        self._structures = (structure for titles in run.results() for _, structure in titles)

    def __next__(self) -> HoldingsStructure:
        structure: HoldingsStructure = next(self._structures)
        return structure


class Converter:
    """One set of options, with the tables compiled. Reusable and picklable."""

    def __init__(
        self,
        level: str | None = None,
        *,
        institution: str | None = None,
        profiles: PathLike | Sequence[PathLike] = (),
        locations: PathLike | None = None,
        circulation: PathLike | None = None,
        bib: Source | None = None,
        remote_url: str | None = None,
        encoding: str | None = None,
        grouped: bool = False,
    ) -> None:
        profiles = [profiles] if isinstance(profiles, str | os.PathLike) else list(profiles)
        tables = Tables.load(profiles)
        try:
            encoding = encoding and charsets.codec_name(encoding)
        except (LookupError, UnicodeError):
            raise UsageError(f"{encoding!r} is not an encoding; try marc-8, utf-8 or cp1252") from None
        if level is not None:
            level = tables.level(level, tables.element_set_with(level)).name
        places, self._remark = read_locations(locations, tables) if locations is not None else (Places(), None)
        self._job = Job(
            tables,
            level or "",
            institution=tidy(institution or tables.institution),
            locations=places,
            remote_url=tidy(remote_url or tables.remote_url),
            encoding=encoding,
        )
        self._locations, self._circulation, self._bib, self._grouped = locations, circulation, bib, grouped
        self._profiles = profiles
        self._worker: Worker | None = None

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_worker": None}

    def _run(self, worker: Worker, source: Source, on_diagnostic: OnDiagnostic | None, **options: Any) -> Run:
        report = Report(self._job.tables, on_diagnostic)
        if self._remark:
            report._add((WARNING, "encoding-guessed", str(self._locations), 0, "", "", self._remark))
        return Run(worker, source, report, self._bib, self._circulation, self._grouped, **options)

    def _preview_run(self, source: Source) -> Run:
        worker = Worker(replace(self._job, level=self._job.level or "B-2"))
        return self._run(worker, source, None, keeps_bibliographic=True)

    def _files_read(self, source: Source) -> list[PathLike]:
        return [
            *input_files(source),
            *input_files(self._bib),
            *input_files([self._locations, self._circulation, *self._profiles]),
        ]

    def convert(self, source: Source, *, on_diagnostic: OnDiagnostic | None = None) -> Conversion:
        """One HoldingsStructure for each title. `on_diagnostic` gets every warning, skip and rejection."""
        if self._worker is None:
            self._worker = Worker(replace(self._job, level=self._job.level or "B-2"))
        return Conversion(self._run(self._worker, source, on_diagnostic))

    def write(
        self,
        source: Source,
        output: PathLike | IO[bytes],
        *,
        format: str = "zig",
        split: bool = False,
        namespace: str | None = None,
        pretty: bool = False,
        report: PathLike | None = None,
        rejects: PathLike | None = None,
        jobs: int | None = 1,
        executor: Executor | None = None,
        on_diagnostic: OnDiagnostic | None = None,
        on_progress: Progress | None = None,
    ) -> Report:
        """Converts to a file or stream, or with `split` to a folder. `jobs=None` uses every core."""
        writer_type = find_writer(format)
        level = self._job.tables.level(self._job.level or writer_type.default_level, writer_type.element_set)
        writer = writer_type(WriterOptions(level.name, namespace, pretty, self._job.remote_url or None))
        job = replace(self._job, level=level.name, element_set=level.element_set, writer=writer, standalone=split)
        path = output if isinstance(output, str | os.PathLike) else None
        if (split and path is None) or (jobs is not None and jobs < 1):
            raise UsageError("split needs the path of a folder, and jobs must be 1 or more")
        inputs = self._files_read(source)
        check_distinct([each for each in (path, report, rejects) if each is not None], inputs)
        with ExitStack() as stack:
            listeners = [on_diagnostic] if on_diagnostic else []
            if report is not None:
                report_file = stack.enter_context(atomic(report))
                lists = stack.enter_context(closing(ReportFile()))
                listeners.append(lists.add)
            rejects_file = None if rejects is None else stack.enter_context(atomic(rejects))
            run = self._run(Worker(job), source, _to_all(listeners), rejects=rejects_file, progress=on_progress)
            batches = stack.enter_context(closing(run.results(jobs or usable_cores(), executor)))
            if split and path is not None:
                write_split(path, writer.extension, chain.from_iterable(batches), inputs)
            else:
                file = output if not isinstance(output, str | os.PathLike) else stack.enter_context(atomic(output))
                _write_batches(file, writer.header(), batches, writer.footer())
            if report is not None:
                lists.write(run.report, report_file)
                report_file.flush()
        return run.report


def _to_all(listeners: list[OnDiagnostic]) -> OnDiagnostic | None:
    def tell(diagnostic: Diagnostic) -> None:
        for listener in listeners:
            listener(diagnostic)

    return tell if listeners else None


def _write_batches(
    file: IO[bytes], header: bytes, batches: Iterable[list[tuple[str | None, bytes]]], footer: bytes
) -> None:
    batches = iter(batches)
    # An input that cannot be read must leave standard output empty.
    first = list(islice(batches, 1))
    file.write(header)
    for titles in chain(first, batches):
        file.write(b"".join([text for _, text in titles]))
    file.write(footer)
    file.flush()


def convert(
    source: Source, level: str = "B-2", *, on_diagnostic: OnDiagnostic | None = None, **options: Any
) -> Conversion:
    """The titles of a path, a stream, bytes or pymarc records. The options are Converter's."""
    return Converter(level, **options).convert(source, on_diagnostic=on_diagnostic)
