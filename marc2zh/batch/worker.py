"""Decodes, maps and writes batches of titles. The same code runs in this process, in a pool and on a cluster."""

import pickle
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from marc2zh.batch.report import WARNING
from marc2zh.batch.titles import ANONYMOUS, Sorted, Sorter, is_deleted, unpack
from marc2zh.errors import TitleRejected
from marc2zh.holdings import title as account
from marc2zh.holdings.account import Loan
from marc2zh.holdings.places import Places
from marc2zh.holdings.records import CONVERTED, REJECTED, SKIPPED, TitleRecord
from marc2zh.holdings.settling import TitleReader
from marc2zh.readers.decoding import decode
from marc2zh.readers.frames import Frame, Outline, fields_in, outline_of
from marc2zh.tables.compiled import Tables
from marc2zh.tables.plans import Plan, Planner
from marc2zh.views.structure import Arranger
from marc2zh.views.trace import Trace
from marc2zh.writers import Writer

_MAX_DETAIL = 300

Outcome = tuple[Any, ...]  # a Diagnostic's values


class Title(NamedTuple):
    key: str
    records: list[bytes]
    bibliographic: bytes | None
    loans: dict[str, tuple[Any, ...]]

    @property
    def id(self) -> str | None:
        return None if self.key.startswith(ANONYMOUS) else self.key


@dataclass(frozen=True)
class Job:
    """All that a worker must know."""

    tables: Tables
    level: str
    element_set: str = "zig"
    institution: str = ""
    locations: Places = field(default_factory=Places)
    remote_url: str = ""
    encoding: str | None = None
    writer: Writer | None = None  # without one, the results are schema objects
    standalone: bool = False


@dataclass
class Result:
    titles: list[tuple[str | None, Any]] = field(default_factory=list)
    records: int = 0
    converted: int = 0
    diagnostics: list[Outcome] = field(default_factory=list)
    rejects: list[bytes] = field(default_factory=list)
    # Records of several titles: serial number, how many titles, the outcome under this one, raw bytes.
    shared: list[tuple[int, int, Outcome, bytes]] = field(default_factory=list)
    outlines: Counter[tuple[Outline, bool]] = field(default_factory=Counter)  # and whether bibliographic
    codes: Counter[tuple[str, str]] = field(default_factory=Counter)


class Worker:
    def __init__(self, job: Job) -> None:
        self.job, tables = job, job.tables
        level = tables.level(job.level, job.element_set)
        self.arranger = Arranger(tables, level, job.locations, job.remote_url)
        self._reader, self._planner = TitleReader(tables, job.institution), Planner(tables, level)
        self.sorter = Sorter(tables, job.encoding)
        self._plan = lru_cache(1024)(self._plan_for)
        self._padded = tables.embedded.field

    def _plan_for(self, outline: Outline, is_bibliographic: bool) -> Plan:
        return self._planner.plan(fields_in(outline), is_bibliographic)

    def entries(self, records: list[Sorted]) -> list[TitleRecord]:
        """Decodes a title's records, and sets aside the deleted and the repeated."""
        entries, seen, contents = [], set(), {}  # type: ignore[var-annotated]
        by_id: dict[tuple[bool, str], list[TitleRecord]] = {}
        for item in records:
            frame = item.frame
            outline = outline_of(frame)
            plan = self._plan(outline, item.is_bibliographic)
            record, notes, text = decode(frame, self.job.encoding, plan.tags, self._padded)
            entries.append(entry := TitleRecord(record, plan, item.is_bibliographic, notes))
            if is_deleted(frame):
                entry.set_aside(SKIPPED, "deleted")
            if len(records) == 1:
                break
            own_id = self.record_id(frame)
            namesakes = by_id.setdefault((item.is_bibliographic, own_id), []) if own_id else []
            content = frame.leader[6:9], frame.leader[17:19], *frame.tags, text
            if is_deleted(frame):
                for earlier in namesakes:
                    earlier.set_aside(SKIPPED, "deleted-later")
                    seen.discard(contents[earlier])
                namesakes.clear()
            elif content in seen:
                entry.set_aside(SKIPPED, "duplicate")
            else:
                if namesakes and self.sorter.linked_ids(frame):
                    entry.warn("repeated-id", "001")
                contents[entry] = content
                seen.add(content)
                namesakes.append(entry)
        return entries

    def record_id(self, frame: Frame) -> str:
        return next(iter(self.sorter.record_ids(frame)), "")

    def map(self, title: Title, entries: list[TitleRecord], trace: Trace | None = None) -> tuple[Any, account.Title]:
        """The title's schema object, or None if nothing of it is held."""
        live = [entry for entry in entries if entry.outcome == CONVERTED]
        loans = {barcode: Loan(*loan) for barcode, loan in title.loans.items()} if title.loans else {}
        holdings = self._reader.read(title.id, live, loans)
        if not holdings.holdings:
            return None, holdings
        bibliographic = None
        if title.bibliographic and self.arranger.needs_bibliographic:
            bibliographic = decode(unpack(title.bibliographic).frame, self.job.encoding).record
        return self.arranger.arrange(holdings, bibliographic, trace), holdings

    def _output(self, title: Title, entries: list[TitleRecord]) -> Any:
        live, writer = [entry for entry in entries if entry.outcome == CONVERTED], self.job.writer
        try:
            structure, _ = self.map(title, entries)
            if structure is None or writer is None:
                return structure
            return writer.document(structure) if self.job.standalone else writer.title(structure)
        except TitleRejected as error:
            reason, cause = "unwritable", str(error)
        except MemoryError:
            raise
        except Exception as error:  # one title must not end a run of millions
            reason, cause = "failed", f"{type(error).__name__}: {error}"
        for entry in live:
            if entry.outcome not in (SKIPPED, REJECTED):
                entry.set_aside(REJECTED, reason, cause)
        return None

    def account(self, title: Title, item: Sorted, entry: TitleRecord, result: Result) -> None:
        is_counted = item.is_first_title and entry.outcome != SKIPPED
        if is_counted:
            result.outlines[outline_of(item.frame), item.is_bibliographic] += 1
            for source, text, cause in sorted(entry.misses) if entry.misses else ():
                if cause:
                    entry.warn("unreadable-value", source, f"{text}: {cause}")
                else:
                    result.codes[source, text[:50]] += 1
        if entry.outcome == CONVERTED and item.titles == 1:
            result.converted += 1
            if not entry.warnings:
                return
        place = item.file, item.position, self.record_id(item.frame) or title.id or ""
        for code, tag, detail in dict.fromkeys(entry.warnings) if is_counted else ():
            result.diagnostics.append((WARNING, code, *place, tag, detail[:_MAX_DETAIL]))
        outcome = entry.outcome, entry.reason, *place, "", entry.cause[:_MAX_DETAIL]
        if item.titles > 1:
            result.shared.append((item.serial, item.titles, outcome, item.frame.raw))
        elif entry.outcome != CONVERTED:
            result.diagnostics.append(outcome)
            result.rejects += [item.frame.raw] * (entry.outcome == REJECTED)

    def convert(self, titles: list[tuple[Any, ...]]) -> Result:
        result = Result()
        for title in map(Title._make, titles):
            records = [unpack(blob) for blob in title.records]
            entries = self.entries(records)
            output = self._output(title, entries)
            if output is not None:
                result.titles.append((title.id, output))
            result.records += len(records)
            for item, entry in zip(records, entries, strict=True):
                self.account(title, item, entry, result)
        return result


@lru_cache(4)
def _worker(job: bytes) -> Worker:
    return Worker(pickle.loads(job))


def convert_batch(job: bytes, titles: list[tuple[Any, ...]]) -> Result:
    """What an executor runs. The job comes with every batch, since any worker may be a new one."""
    return _worker(job).convert(titles)
