"""Read one record by itself, as convert would read it among the others of its title."""

import copy
from typing import NamedTuple

from marc2zh.batch.entries import Entry, UnpackedTitle
from marc2zh.batch.sorting import BIBLIOGRAPHIC, HOLDINGS
from marc2zh.batch.worker import Job, Worker
from marc2zh.holdings.holding import TitleHoldings
from marc2zh.holdings.records import TitleRecord
from marc2zh.readers.frames import Frame
from marc2zh.tables.compiled import SUPPRESS, Tables

# It stands for the institution of a record that names none.
NO_INSTITUTION = "?"


class SingleRecord(NamedTuple):
    frame: Frame  # as the tables read it
    record: TitleRecord
    title: TitleHoldings


def _hiding_nothing(tables: Tables) -> Tables:
    sections = ("title", "location", "piece")
    if not tables.privacy.hidden_fields and not any(tables.rows[name][SUPPRESS].choices for name in sections):
        return tables
    written = copy.deepcopy(tables.written)
    written["privacy"]["hiddenFields"] = []
    for name in sections:
        written[name][SUPPRESS] = {}
    return Tables(written, tables.origins)


class SingleRecords:
    def __init__(self, job: Job, *, with_suppressed: bool) -> None:
        """`with_suppressed` is for work on a library's own records, which go back to it."""
        self.tables = _hiding_nothing(job.tables) if with_suppressed else job.tables
        self.encoding = job.encoding
        self._worker = Worker(
            Job(self.tables, "B-2", institution=job.institution or NO_INSTITUTION, encoding=job.encoding)
        )
        self.sorter = self._worker.sorter

    def read(self, source: Frame) -> SingleRecord | None:
        """Return None for a deletion, and for a record that has no holdings."""
        frame = self.sorter.normalized(source)
        kind = self.sorter.kind(frame)
        if frame.is_deleted or not (kind == HOLDINGS or (kind == BIBLIOGRAPHIC and self.sorter.has_holdings(frame))):
            return None
        entry = Entry(frame, "", "", "", 0, kind != HOLDINGS, serial=0, titles=1, is_first_title=True, is_earlier=False)
        unpacked = UnpackedTitle("", [entry], None, False, {})
        records = self._worker.records(unpacked)
        return SingleRecord(frame, records[0], self._worker.holdings(unpacked, records))
