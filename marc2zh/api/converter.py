"""Programs and the command line convert through the same Converter."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import chain, islice
from typing import IO, Any, Self, TypedDict, TypeVar, Unpack

from marc2zh.batch.executors import usable_cores
from marc2zh.batch.output import PathLike, atomic, check_distinct, write_split
from marc2zh.batch.reading import Progress
from marc2zh.batch.report import OnDiagnostic, Report
from marc2zh.batch.run import Run
from marc2zh.batch.setup import Setup
from marc2zh.batch.side_files import SideFiles
from marc2zh.batch.worker import Output, Worker
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.errors import UsageError
from marc2zh.formats.csv_rows.columns import FlatRow
from marc2zh.formats.marc_holdings.extent_853_868 import Statements
from marc2zh.formats.writer import WriterOptions, as_bytes, find_writer
from marc2zh.lookups.given_rows import Table
from marc2zh.lookups.locations import LocationMapping
from marc2zh.model import Title
from marc2zh.readers.inputs import Source
from marc2zh.schema.models import HoldingsStructure
from marc2zh.tables.loading import Profiles

_T = TypeVar("_T")


class Options(TypedDict, total=False):
    """These are the options of Converter."""

    institution: str | None
    profiles: Profiles
    locations: PathLike | LocationMapping | Table | None
    circulation: PathLike | Table | None
    bib: Source | None
    remote_url: str | None
    encoding: str | None
    grouped: bool
    only_locations: str | Iterable[str]


class _Results(Iterator[_T]):
    """`report` is complete once all have been taken. Closing it earlier frees its files."""

    def __init__(self, run: Run, unpack: Callable[[Any], Iterable[_T]]) -> None:
        self.report: Report = run.report
        self._batches = run.results()
        self._items: Iterator[_T] = (
            item for outputs in self._batches for each in outputs for item in unpack(each.content)
        )

    def __next__(self) -> _T:
        return next(self._items)

    def close(self) -> None:
        self._items = iter(())
        self._batches.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Conversion(_Results[HoldingsStructure]):
    """These are the titles of one input."""

    def __init__(self, run: Run) -> None:
        super().__init__(run, lambda structure: [structure])


class Rows(_Results[FlatRow]):
    """These are the rows of one input."""

    def __init__(self, run: Run) -> None:
        super().__init__(run, iter)


class Titles(_Results[Title]):
    """These are the titles of one input, as the model has them."""

    def __init__(self, run: Run) -> None:
        super().__init__(run, lambda title: [title])


class Converter:
    """A converter is one set of options, with the tables compiled. It can be reused and pickled."""

    def __init__(
        self,
        level: str | None = None,
        *,
        institution: str | None = None,
        profiles: Profiles = (),
        locations: PathLike | LocationMapping | Table | None = None,
        circulation: PathLike | Table | None = None,
        bib: Source | None = None,
        remote_url: str | None = None,
        encoding: str | None = None,
        grouped: bool = False,
        only_locations: str | Iterable[str] = (),
    ) -> None:
        self._setup = Setup(
            level=level,
            institution=institution,
            profiles=profiles,
            locations=locations,
            circulation=circulation,
            bib=bib,
            remote_url=remote_url,
            encoding=encoding,
            grouped=grouped,
            only_locations=only_locations,
        )
        self._workers: dict[str, Worker] = {}  # by element set

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_workers": {}}

    def _run(self, source: Source, element_set: str, on_diagnostic: OnDiagnostic | None) -> Run:
        self._setup.check_files(source)
        if element_set not in self._workers:
            self._workers[element_set] = Worker(replace(self._setup.job, element_set=element_set))
        return Run(self._setup, self._workers[element_set], source, on_diagnostic)

    def convert(self, source: Source, *, on_diagnostic: OnDiagnostic | None = None) -> Conversion:
        """Return one HoldingsStructure for each title. `on_diagnostic` gets every warning, skip and rejection."""
        return Conversion(self._run(source, "zig", on_diagnostic))

    def rows(self, source: Source, *, on_diagnostic: OnDiagnostic | None = None) -> Rows:
        """Return the rows of the csv format as dicts, with numbers as int and None for an empty cell."""
        return Rows(self._run(source, "rows", on_diagnostic))

    def read_holdings(self, source: Source, *, on_diagnostic: OnDiagnostic | None = None) -> Titles:
        """Each title comes as the model has it, with its locations, units, extents, copies and pieces."""
        return Titles(self._run(source, "holdings", on_diagnostic))

    def write(
        self,
        source: Source,
        output: PathLike | IO[bytes],
        *,
        format: str = "zig",
        split: bool = False,
        namespace: str | None = None,
        pretty: bool = False,
        statements: str = "coded",
        report: PathLike | None = None,
        rejects: PathLike | None = None,
        jobs: int | None = 1,
        executor: Executor | None = None,
        on_diagnostic: OnDiagnostic | None = None,
        on_progress: Progress | None = None,
    ) -> Report:
        """It converts to a file or stream, or with `split` to a folder. `jobs=None` uses every core."""
        setup = self._setup
        if statements not in tuple(Statements):
            raise UsageError(f"statements must be {' or '.join(Statements)}, not {statements!r}")
        writer_type = find_writer(format)
        level = setup.job.tables.level(setup.level or writer_type.default_level, writer_type.element_set)
        writer = writer_type(WriterOptions(level.name, namespace, pretty, setup.job.remote_url or None))
        job = replace(
            setup.job,
            level=level.name,
            element_set=level.element_set,
            writer=writer,
            standalone=split,
            statements=statements,
        )
        path = output if isinstance(output, str | os.PathLike) else None
        if (split and path is None) or (jobs is not None and jobs < 1):
            raise UsageError("split needs the path of a folder, and jobs must be 1 or more")
        setup.check_files(source)
        inputs = setup.files_read(source)
        check_distinct([each for each in (path, report, rejects) if each is not None], inputs)
        with ExitStack() as stack:
            side = SideFiles(stack, report, rejects, job.tables.messages, on_diagnostic)
            run = Run(setup, Worker(job), source, side.on_diagnostic, rejects=side.rejects, progress=on_progress)
            batches = stack.enter_context(closing(run.results(jobs or usable_cores(), executor)))
            if split and path is not None:
                if stale := write_split(path, writer.extension, chain.from_iterable(batches), inputs):
                    run.warn(WarningCode.STALE_TITLES, path, f"{stale.files:,}, such as {stale.example}")
            else:
                file = output if not isinstance(output, str | os.PathLike) else stack.enter_context(atomic(output))
                header, footer = (
                    as_bytes(writer.header(), writer, "header"),
                    as_bytes(writer.footer(), writer, "footer"),
                )
                _write_batches(file, header, batches, footer)
            side.write(run.report)
        return run.report


def _write_batches(file: IO[bytes], header: bytes, batches: Iterable[list[Output]], footer: bytes) -> None:
    batches = iter(batches)
    # An input that cannot be read must leave standard output empty.
    first = list(islice(batches, 1))
    file.write(header)
    for outputs in chain(first, batches):
        file.write(b"".join([output.content for output in outputs]))
    file.write(footer)
    file.flush()


def convert(
    source: Source,
    level: str = "B-2",
    *,
    on_diagnostic: OnDiagnostic | None = None,
    **options: Unpack[Options],
) -> Conversion:
    """Return the titles of a path, a stream, bytes, pymarc records or MARC-in-JSON dicts."""
    return Converter(level, **options).convert(source, on_diagnostic=on_diagnostic)


def read_holdings(
    source: Source,
    level: str = "B-2",
    *,
    on_diagnostic: OnDiagnostic | None = None,
    **options: Unpack[Options],
) -> Titles:
    """This reads what `convert` does, and gives each title as the model has it. B-3 and B-4 also list its parts."""
    return Converter(level, **options).read_holdings(source, on_diagnostic=on_diagnostic)
