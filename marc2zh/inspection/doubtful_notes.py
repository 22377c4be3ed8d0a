"""Notes that put an extent in doubt are counted by their words, so that one line of a profile can settle many."""

from collections import Counter
from typing import NamedTuple

from marc2zh.batch.single_records import SingleRecords
from marc2zh.batch.worker import Job
from marc2zh.holdings.unclear_notes import unclear_notes
from marc2zh.readers.frames import Frame
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import by_tag

_MAX_PHRASES, _LONGEST_PHRASE = 5000, 80
_MAX_TITLES = 200_000


class Phrase(NamedTuple):
    words: str  # in lower case
    is_public: bool
    has_loss: bool  # so no profile should call it harmless


class DoubtfulNotes:
    def __init__(self, tables: Tables, encoding: str | None) -> None:
        self._tables = tables
        self._reader = SingleRecords(Job(tables, "B-2", encoding=encoding), with_suppressed=False)
        self.titles = 0  # in doubt, for any cause
        self._counted: set[str] = set()
        self.records: Counter[Phrase] = Counter()

    def add(self, frame: Frame) -> None:
        try:
            read = self._reader.read(frame)
        except Exception:  # convert rejects such a record, and says why
            return
        if read is None or not read.title.is_in_doubt:
            return
        ids = self._reader.sorter.linked_ids(read.frame)
        self.titles += len(set(ids) - self._counted) if ids else 1
        if len(self._counted) < _MAX_TITLES:
            self._counted.update(ids)
        found = {
            Phrase(finding.words.lower(), is_public, finding.has_loss)
            for _, finding, is_public in unclear_notes(by_tag(read.record.fields), self._tables)
            if len(finding.words) <= _LONGEST_PHRASE
        }
        self.records.update(sorted(each for each in found if each in self.records or len(self.records) < _MAX_PHRASES))
