"""This module decodes, maps and writes batches of titles.

The same code runs in this process, in a pool and on a cluster.
"""

import pickle
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from pymarc import Field, Record

from marc2zh.batch.duplicates import Duplicates
from marc2zh.batch.entries import Batch, Entry, UnpackedTitle
from marc2zh.batch.formatting import Formatting
from marc2zh.batch.not_written import not_written
from marc2zh.batch.report import WARNING, Diagnostic, StatementsOfTitle
from marc2zh.batch.sorting import Sorter
from marc2zh.batch.unmapped import UnknownCode
from marc2zh.diagnostic_codes import Reason, WarningCode
from marc2zh.errors import TitleRejected
from marc2zh.formats.marc_holdings.records import MarcTitle
from marc2zh.formats.writer import Writer, as_bytes
from marc2zh.holdings.bound_withs import add_host
from marc2zh.holdings.chosen_locations import only
from marc2zh.holdings.gate import Gate
from marc2zh.holdings.holding import Path, TitleHoldings
from marc2zh.holdings.outcomes import decide_outcomes
from marc2zh.holdings.own_identity import warn_of_different_serials
from marc2zh.holdings.places import Places
from marc2zh.holdings.records import CONVERTED, REJECTED, SKIPPED, TitleRecord
from marc2zh.holdings.steps import TitleReader
from marc2zh.holdings.taken_out import TakenOut, taken_out
from marc2zh.readers.decoding import decode
from marc2zh.readers.frames import Outline, Raw, RecordWarning, outline_of, raw_of
from marc2zh.tables.compiled import Tables
from marc2zh.tables.plans import Plan, Planner
from marc2zh.tables.transforms import NO_CURRENCY

_MAX_DETAIL = 300
# A batch ends once its output has about this size. A part takes some 2 kB as objects.
_BATCH_OUTPUT_BYTES, _BYTES_OF_A_PART = 4 << 20, 2000


@dataclass(frozen=True)
class Job:
    """This is all that a worker must know."""

    tables: Tables
    level: str
    element_set: str = "zig"
    institution: str = ""
    places: Places = field(default_factory=Places)
    remote_url: str = ""
    encoding: str | None = None
    writer: Writer | None = None
    standalone: bool = False
    statements: str = "coded"
    nowhere: str = ""  # what a preview calls the location of a record without an 852
    only_locations: tuple[str, ...] = ()

    def worker(self) -> "Worker":
        return Worker(self)


class Output(NamedTuple):
    title_id: str | None
    content: Any  # the job's writer's bytes, or without one the schema object


class PartialOutcome(NamedTuple):
    """This is what became of a record of several titles under one of them."""

    serial: int
    titles: int
    outcome: Diagnostic
    raw: Raw


@dataclass
class Result:
    outputs: list[Output] = field(default_factory=list)
    titles_done: int = 0  # of the batch; the rest is still to do
    records: int = 0
    titles_in_doubt: int = 0
    taken_out: list[TakenOut] = field(default_factory=list)
    statements: list[StatementsOfTitle] = field(default_factory=list)
    converted: int = 0
    diagnostics: list[Diagnostic] = field(default_factory=list)
    rejects: list[Raw] = field(default_factory=list)
    partial: list[PartialOutcome] = field(default_factory=list)
    outlines: Counter[Outline] = field(default_factory=Counter)
    suppressed: Counter[str] = field(default_factory=Counter)  # titles, locations and pieces
    codes: Counter[UnknownCode] = field(default_factory=Counter)
    paths: dict[Path, bool] = field(default_factory=dict)  # for the locations file, and whether each is written


def _check_whole(title: TitleHoldings) -> None:
    institutions = {holding.path[0] for holding in title.holdings}
    for holding, reason in title.left_out:
        if reason is Reason.OTHER_LOCATION and holding.path[0] in institutions:
            raise TitleRejected(f"--only-location leaves out {'/'.join(holding.path)}, and a load would delete it")
        if reason not in (Reason.SUPPRESSED, Reason.OTHER_LOCATION):
            raise TitleRejected("another of the title's holdings has no location, and a load would delete it")


class Worker:
    def __init__(self, job: Job) -> None:
        self.job, tables = job, job.tables
        level = tables.level(job.level, job.element_set)
        self.sorter = Sorter(tables, job.encoding, marks_origins=bool(job.nowhere))
        self.formatting = Formatting(tables, level, job.places, job.remote_url, statements=job.statements)
        self._reader = TitleReader(tables, job.institution, job.places, job.nowhere)
        self._planner = Planner(tables, level)
        self._statements: list[StatementsOfTitle] = []  # of the batch, where MARC is written
        self._plan = lru_cache(1024)(self._plan_for)

    def _plan_for(self, outline: Outline) -> tuple[Plan, Outline]:
        """The plan comes with the outline itself, so that records alike keep one between them."""
        return self._planner.plan(outline.fields(), outline.is_bibliographic), outline

    def records(self, unpacked: UnpackedTitle) -> list[TitleRecord]:
        """A title's records are decoded, and the repeated and the suppressed are set aside."""
        job, records = self.job, []
        duplicates = Duplicates(self.sorter) if len(unpacked.entries) > 1 else None
        needs_identity = self.formatting.needs_bibliographic or duplicates is not None
        for entry in unpacked.entries:
            plan, outline = self._plan(outline_of(entry.frame, entry.is_bibliographic))
            tags = plan.tags_with_identity if needs_identity and not entry.is_bibliographic else plan.tags
            leader, fields, notes, text = decode(entry.frame, job.encoding, tags, job.tables.embedded.field)
            record = TitleRecord(
                leader,
                fields,
                plan,
                outline,
                entry.is_bibliographic,
                notes,
                entry.titles > 1 or bool(entry.host),
                entry.host,
            )
            records.append(record)
            if duplicates and not entry.host:
                duplicates.add(record, entry, text)
            if record.outcome == CONVERTED and (unpacked.is_suppressed or self.sorter.is_suppressed(entry.frame)):
                record.set_aside(SKIPPED, Reason.SUPPRESSED)
        return records

    def holdings(self, unpacked: UnpackedTitle, records: list[TitleRecord]) -> TitleHoldings:
        """Each record also learns what becomes of it."""
        live = [record for record in records if record.outcome == CONVERTED]
        read = self._reader.read(unpacked.id, [record for record in records if not record.host], unpacked.loans)
        for host in dict.fromkeys([record.host for record in records if record.host]):
            of_host = self._reader.read(host, [record for record in records if record.host == host], unpacked.loans)
            read = read._replace(holdings=add_host(read.holdings, of_host, self.job.tables))
        if self.job.only_locations:
            read = only(self.job.only_locations, read)
        if len(live) > 1 and sum(not record.is_bibliographic for record in live) > 1:
            warn_of_different_serials(read.holdings, self.job.tables)
        decide_outcomes(live, read, self.job.tables.record.location, with_gone=self.formatting.scope.gone)
        return read

    def bibliographic(self, unpacked: UnpackedTitle, read: TitleHoldings) -> Record | None:
        """Return what is public of the title's own record, if the format has a use for it."""
        frame = unpacked.bibliographic if self.formatting.needs_bibliographic else None
        return Gate(read, self.job.tables).public(decode(frame, self.job.encoding).record) if frame else None

    def content(self, unpacked: UnpackedTitle, read: TitleHoldings, warnings: list[RecordWarning]) -> Any:
        """`warnings` takes warnings about the title as a whole."""
        title, writer = self.formatting.maker.title(read, self.bibliographic(unpacked, read)), self.job.writer
        arranged = self.formatting.arrangement.arrange(title)
        if writer is None:
            return arranged
        if writer.needs_whole_title:
            _check_whole(read)
        written = writer.document(arranged) if self.job.standalone else writer.title(arranged)
        if isinstance(arranged, MarcTitle):
            lacking = not_written(self._source_fields(unpacked), arranged, self.job.tables)
            self._statements.append(StatementsOfTitle(arranged.id, arranged.coded, arranged.left_as_text, lacking))
        return written

    def _source_fields(self, unpacked: UnpackedTitle) -> Iterator[Field]:
        """Yield the fields of a title's holdings, as its records have them. A bibliographic description is none."""
        for entry in unpacked.entries:
            if entry.is_first_title and not entry.host:
                fields = decode(entry.frame, self.job.encoding).fields
                yield from (
                    each for each in fields if not entry.is_bibliographic or self.job.tables.is_of_holdings(each.tag)
                )

    def size_of(self, content: Any, parts: int) -> int:
        return len(content) if isinstance(content, bytes) else parts * _BYTES_OF_A_PART

    def _add_paths(self, title: TitleHoldings, result: Result) -> None:
        for holding in (*title.holdings, *(each.holding for each in title.left_out)):
            result.paths.setdefault(holding.path, False)
            for piece in holding.suppressed:
                for path in self._reader.temporary_paths(holding.path, piece.fields):
                    result.paths.setdefault(path, False)
        result.paths.update({holding.path: True for holding in title.shown(with_gone=self.formatting.scope.gone)})

    def _output(self, unpacked: UnpackedTitle, records: list[TitleRecord], result: Result) -> Output | None:
        try:
            title = self.holdings(unpacked, records)
            if self._reader.suppresses:
                result.suppressed.update(locations=len(title.suppressed_holdings), pieces=len(title.suppressed_pieces))
            if self.job.places.is_given or self.job.only_locations:
                self._add_paths(title, result)
            warnings: list[RecordWarning] = []
            is_shown = any(record.outcome == CONVERTED for record in records)
            output = Output(title.id, self.content(unpacked, title, warnings)) if is_shown else None
            result.titles_in_doubt += is_shown and title.is_in_doubt
            result.taken_out += taken_out(title) if is_shown else ()
            result.diagnostics += [
                Diagnostic(WARNING, code, "", 0, title.id or "", tag, detail) for code, tag, detail in warnings
            ]
            return output
        except TitleRejected as error:
            reason, cause = Reason.UNWRITABLE, str(error)
        except MemoryError:
            raise
        except Exception as error:  # one title must not end a run of millions
            reason, cause = Reason.FAILED, f"{type(error).__name__}: {error}"
        for record in records:
            if record.outcome not in (SKIPPED, REJECTED):
                record.set_aside(REJECTED, reason, cause)
        return None

    def _add_outcome(self, unpacked: UnpackedTitle, entry: Entry, record: TitleRecord, result: Result) -> None:
        if entry.host or (entry.is_earlier and record.reason != Reason.FAILED):
            return
        titles = 1 if entry.is_earlier else entry.titles  # an earlier record's other titles may not come up
        is_counted = entry.is_first_title and record.outcome != SKIPPED
        if is_counted:
            result.outlines[record.outline] += 1
            if record.misses:
                for source, text, cause in sorted(record.misses):
                    if cause == NO_CURRENCY:
                        record.warn(WarningCode.NO_CURRENCY, source, text)
                    elif cause:
                        record.warn(WarningCode.UNREADABLE_VALUE, source, f"{text}: {cause}")
                    else:
                        result.codes[UnknownCode(source, text[:50])] += 1
        if record.outcome == CONVERTED and titles == 1:
            result.converted += 1
            if not record.warnings:
                return
        place = entry.file, entry.position, entry.id or unpacked.id or ""
        if is_counted:
            for code, tag, detail in dict.fromkeys(record.warnings):
                result.diagnostics.append(Diagnostic(WARNING, str(code), *place, tag, detail[:_MAX_DETAIL]))
        if record.outcome == CONVERTED and titles == 1:
            return
        outcome = Diagnostic(record.outcome, record.reason or "", *place, "", record.cause[:_MAX_DETAIL])
        if titles > 1:
            result.partial.append(PartialOutcome(entry.serial, titles, outcome, raw_of(entry.frame)))
        elif record.outcome != CONVERTED:
            result.diagnostics.append(outcome)
            if record.outcome == REJECTED:
                result.rejects.append(raw_of(entry.frame))

    def convert(self, batch: Batch) -> Result:
        """Convert the batch's titles in order, as many as fit into one result."""
        result, size = Result(), 0
        for packed in batch:
            if size > _BATCH_OUTPUT_BYTES:
                break
            result.titles_done += 1
            parts = self.formatting.maker.parts_listed
            unpacked = packed.unpack(self.sorter)
            entries, records = unpacked.entries, self.records(unpacked)
            if not entries:
                continue  # all that it held has been deleted
            if unpacked.is_suppressed:
                result.suppressed["titles"] += 1
            elif self.sorter.may_suppress:
                result.suppressed["locations"] += sum(
                    record.reason == Reason.SUPPRESSED and not record.host for record in records
                )
            if output := self._output(unpacked, records, result):
                if self.job.writer and type(output.content) is not bytes:
                    output = output._replace(content=as_bytes(output.content, self.job.writer, "title"))
                result.outputs.append(output)
                size += self.size_of(output.content, self.formatting.maker.parts_listed - parts)
            for entry, record in zip(entries, records, strict=True):
                result.records += not entry.host
                self._add_outcome(unpacked, entry, record, result)
        result.statements, self._statements = self._statements, []
        return result


@lru_cache(4)
def _worker(job: bytes) -> Worker:
    unpacked: Job = pickle.loads(job)
    return unpacked.worker()


def convert_batch(job: bytes, batch: Batch) -> Result:
    """This is what an executor runs. The job comes with every batch, since any worker may be a new one."""
    return _worker(job).convert(batch)
