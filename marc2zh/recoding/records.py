"""Recode one record, and keep the change only if it reads back as it was meant and holds the same."""

from typing import NamedTuple

from pymarc import Field

from marc2zh.batch.single_records import SingleRecords
from marc2zh.batch.worker import Job
from marc2zh.errors import InputError
from marc2zh.readers.decoding import decode
from marc2zh.readers.frames import Frame
from marc2zh.readers.inputs import Inputs
from marc2zh.recoding.answers import hold_the_same
from marc2zh.recoding.outcomes import Cause
from marc2zh.recoding.pairs import Change, coding_of
from marc2zh.recoding.splicing import CannotSplice, spliced


class RecodedRecord(NamedTuple):
    data: bytes
    coded: int  # statements
    left: list[tuple[Field, Cause]]


def _changed(fields: list[Field], change: Change) -> list[str]:
    own = ([*change.added.get(at, ()), *([] if at in change.removed else [field])] for at, field in enumerate(fields))
    return [str(field) for some in own for field in some]


class RecordRecoder:
    def __init__(self, job: Job, *, replaces_text: bool) -> None:
        self._reader, self._replaces_text = SingleRecords(job, with_suppressed=True), replaces_text
        self._tables, self._encoding = self._reader.tables, job.encoding
        self._text_tags = {family.text for family in self._tables.families}
        self.record_id = self._reader.sorter.record_id

    def has_statements(self, frame: Frame) -> bool:
        return not frame.is_deleted and not self._text_tags.isdisjoint(frame.tags)

    def _checked(self, record: bytes, frame: Frame, fields: list[Field], change: Change) -> bytes:
        changed = spliced(record, frame, change, self._encoding)
        try:
            (_, again), *_ = Inputs(changed, self._encoding)
        except (InputError, ValueError):
            raise CannotSplice(Cause.NOT_EDITABLE) from None
        if not isinstance(again, Frame) or [*map(str, decode(again, self._encoding).fields)] != _changed(
            fields, change
        ):
            raise CannotSplice(Cause.NOT_EDITABLE)
        before, after = self._reader.read(frame), self._reader.read(again)
        if not (
            before
            and after
            and hold_the_same(before.title, after.title, self._tables, notes_have_moved=bool(change.removed))
        ):
            raise CannotSplice(Cause.CHANGES_ANSWER)
        return changed

    def recode(self, record: bytes, frame: Frame) -> RecodedRecord:
        """`record` has the frame's bytes as they stand in its file."""
        fields = decode(frame, self._encoding).fields
        change, coded, left = coding_of(fields, self._tables, replaces_text=self._replaces_text)
        try:
            return RecodedRecord(self._checked(record, frame, fields, change) if coded else record, len(coded), left)
        except CannotSplice as error:
            others = [(field, cause) for field, cause in left if field not in coded]
            return RecodedRecord(record, 0, others + [(field, error.cause) for field in coded])
