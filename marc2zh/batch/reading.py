"""A run's input is read as records, each with its place. Those that cannot be cut out are rejected here."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from marc2zh.batch.report import Diagnostic, Reporter
from marc2zh.batch.sorting import ANONYMOUS, BIBLIOGRAPHIC, HOLDINGS, OTHER, Preceding, Sorter
from marc2zh.batch.store import Store
from marc2zh.batch.worker import Job
from marc2zh.diagnostic_codes import Reason, WarningCode
from marc2zh.holdings.records import REJECTED, SKIPPED
from marc2zh.readers.frames import Damaged, FileWarning, Frame, Outline, RecordWarning, outline_of, raw_of
from marc2zh.readers.inputs import Inputs, Source
from marc2zh.text import tidy

_PROGRESS_EVERY = 2000
_MANY_TITLES = 10

# The stage ("reading", "sorted" or "converting"), its records so far, and the bytes of input read.
Progress = Callable[[str, int, int], None]


class Read(NamedTuple):
    frame: Frame  # as the tables read it
    original: Frame
    file: str
    position: int
    serial: int
    kind: str
    titles: list[str]  # their keys
    holds: bool  # whether it may hold something; if not, it has been reported as skipped


class Reading:
    def __init__(
        self, job: Job, source: Source, reporter: Reporter, progress: Progress | None, *, may_be_empty: bool = False
    ) -> None:
        self._encoding, self._reporter, self._progress = job.encoding, reporter, progress
        self.sorter = Sorter(job.tables, job.encoding)
        self.inputs = Inputs(source, job.encoding, may_be_empty=may_be_empty)
        self._before: Preceding | None = None
        self._skipped: Counter[Outline] = Counter()

    def tell_progress(self, stage: str, records: int) -> None:
        if self._progress:
            self._progress(stage, records, self.inputs.bytes_read)

    def tell_sorted(self, store: Store) -> None:
        if self._progress:
            self.tell_progress("sorted", store.count_gathered())

    def bibliographic(self, source: Source) -> Iterator[Frame]:
        """Return the live records of a --bib file."""
        for position, (file, found) in enumerate(Inputs(source, self._encoding), 1):
            if isinstance(found, Damaged):
                self._reporter.warn(WarningCode.BIB_UNREADABLE, file, found.cause, position=position)
            elif isinstance(found, Frame) and self._is_live_title(found):
                yield found

    def _is_live_title(self, frame: Frame) -> bool:
        return self.sorter.kind(frame) == BIBLIOGRAPHIC and not self.sorter.normalized(frame).is_deleted

    def _tally(self) -> None:
        self._reporter.unmapped.add_outlines(self._skipped)
        self._skipped.clear()

    def _sorted(self, original: Frame, file: str, position: int, serial: int) -> Read:
        sorter = self.sorter
        frame = sorter.normalized(original)
        kind, titles, is_linked, is_deleted = sorter.kind(frame), [], True, frame.is_deleted
        if kind == BIBLIOGRAPHIC:
            titles = sorter.of_bibliographic(frame, serial)
            self._before = Preceding(titles, frame)
        elif kind == HOLDINGS and not is_deleted:
            titles, is_linked = sorter.of_holdings(frame, self._before, serial)
        if not is_deleted:
            self._reporter.unread_fields.watch(frame, file, position)
        holds = not is_deleted and kind != OTHER and (kind == HOLDINGS or sorter.has_holdings(frame))
        if not holds:
            reason = Reason.DELETED if is_deleted else Reason.NOT_HOLDINGS if kind == OTHER else Reason.BIBLIOGRAPHIC
            own_id = sorter.record_id(frame) or frame.envelope_id
            self._reporter.add(Diagnostic(SKIPPED, reason, file, position, own_id, "", ""))
            for note in frame.notes:
                if note.code is WarningCode.RELATED_HOLDING:
                    self._reporter.warn(note.code, file, "", position=position, id=own_id, field=note.field)
            if not is_deleted:
                self._skipped[outline_of(frame, True)] += 1
        elif not is_linked or titles[0].startswith(ANONYMOUS):
            note = (
                RecordWarning(WarningCode.NO_TITLE_ID) if is_linked else RecordWarning(WarningCode.NO_TITLE_LINK, "004")
            )
            frame = frame._replace(notes=(*frame.notes, note))
        if len(titles) > _MANY_TITLES:
            frame, original = sorter.with_one_link(frame), sorter.with_one_link(original)
        return Read(frame, original, file, position, serial, kind, titles, holds)

    def records(self, last_serial: int = 0) -> Iterator[Read]:
        current, position, serial = "", 0, last_serial
        for file, found in self.inputs:
            if isinstance(found, FileWarning):
                self._reporter.warn(found.code, file, found.detail)
                continue
            if file is not current:
                current, position, self._before = file, 0, None
            position, serial = position + 1, serial + 1
            if serial % _PROGRESS_EVERY == 0:
                self._tally()
                self.tell_progress("reading", serial - last_serial)
            if isinstance(found, Frame):
                yield self._sorted(found, file, position, serial)
                continue
            self._reporter.add(
                Diagnostic(REJECTED, Reason.DAMAGED, file, position, tidy(found.record_id), "", found.cause)
            )
            self._reporter.keep_rejected(raw_of(found))
            # It may have been the bibliographic record of the holdings that follow.
            self._before = None
        self._tally()
        for tag, count, file, position in self._reporter.unread_fields.found():
            detail = f"{count:,} field{('s' if count > 1 else '')}, from record {position} on"
            self._reporter.warn(WarningCode.UNREAD_FIELD, file, detail, field=tag)
