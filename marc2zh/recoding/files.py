"""Recode each record of a file that has a statement, and count what is left as it is."""

from collections.abc import Callable

from marc2zh.batch.worker import Job
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.formats.marc_holdings.writers import in_mnemonics
from marc2zh.readers.frames import Damaged, Frame
from marc2zh.recoding.outcomes import Cause, Left, Recoded
from marc2zh.recoding.records import RecordRecoder


class FileRecoder:
    """It recodes the records of one file as they are copied, and counts."""

    def __init__(self, job: Job, *, replaces_text: bool, on_left: Callable[[Left], None]) -> None:
        self._records, self._on_left = RecordRecoder(job, replaces_text=replaces_text), on_left
        self.counts = Recoded()

    def _leave(self, record_id: str, cause: Cause, found: str) -> None:
        self.counts.left[cause.value] += 1
        self._on_left(Left(self.counts.records, record_id, cause.value, found))

    def _recoded(self, frame: Frame, record: bytes) -> bytes | None:
        record, coded, left = self._records.recode(record, frame)
        for statement, cause in left:
            self._leave(self._records.record_id(frame), cause, in_mnemonics(statement))
        self.counts.changed += bool(coded)
        self.counts.statements += coded
        return record if coded else None

    def edit(self, frame: Frame | Damaged, record: bytes | None) -> bytes | None:
        self.counts.records += 1
        if isinstance(frame, Damaged):
            self._leave(frame.record_id, Cause.DAMAGED, frame.cause)
        elif not self._records.has_statements(frame):
            pass
        elif repairs := [note.detail for note in frame.notes if note.code == WarningCode.REPAIRED_RECORD]:
            self._leave(self._records.record_id(frame), Cause.DAMAGED, repairs[0])
        elif record is None:
            self._leave(self._records.record_id(frame), Cause.NOT_EDITABLE, "")
        else:
            return self._recoded(frame, record)
        return None
