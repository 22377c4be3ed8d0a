"""Notes that put an extent in doubt are counted by their words, so that one line of a profile can settle many."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from marc2zh.batch.entries import Entry, UnpackedTitle
from marc2zh.batch.worker import Job, Worker
from marc2zh.extent.note_patterns import Effect
from marc2zh.extent.notes.reading import Finding, findings_in
from marc2zh.holdings.actions_583 import read_action
from marc2zh.readers.frames import Frame
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields

_MAX_PHRASES, _LONGEST_PHRASE = 5000, 80
_MAX_TITLES = 200_000


class Phrase(NamedTuple):
    words: str  # in lower case
    is_public: bool
    has_loss: bool  # so no profile should call it harmless


def _may_be_settled(finding: Finding) -> bool:
    """A note that plainly names lacking parts, or an end, has been understood."""
    is_vague = finding.effect in (Effect.GONE, Effect.IN_DOUBT) and not finding.names_parts
    return (is_vague or finding.effect is Effect.UNCLEAR) and 0 < len(finding.words) <= _LONGEST_PHRASE


class DoubtfulNotes:
    def __init__(self, tables: Tables, encoding: str | None) -> None:
        self._tables = tables
        self._worker = Worker(Job(tables, "B-2", institution="?", encoding=encoding))
        self.titles = 0  # in doubt, for any cause
        self._counted: set[str] = set()
        self.records: Counter[Phrase] = Counter()

    def _findings(self, fields: Fields) -> Iterator[tuple[Finding, bool]]:
        layout = self._tables.extent
        for source in layout.notes:
            if source.tag == layout.action.tag:
                continue
            for text in source.values(fields):
                for finding in findings_in(text, self._tables.vocabulary):
                    yield finding, source in layout.public_notes
        for field in fields.get(layout.action.tag, ()):
            for finding in read_action(field, self._tables).findings:
                yield finding, not self._tables.privacy.is_private(field)

    def _is_in_doubt(self, frame: Frame, *, is_bibliographic: bool) -> bool:
        """Read the record as convert does, but by itself."""
        entry = Entry(frame, "", "", "", 0, is_bibliographic, serial=0, titles=1, is_first_title=True, is_earlier=False)
        title = UnpackedTitle("", [entry], None, False, {})
        try:
            return self._worker.holdings(title, self._worker.records(title)).is_in_doubt
        except Exception:  # convert rejects such a record, and says why
            return False

    def add(self, frame: Frame, fields: Fields, *, is_bibliographic: bool) -> None:
        if not self._worker.sorter.has_holdings(frame) or not self._is_in_doubt(
            frame, is_bibliographic=is_bibliographic
        ):
            return
        ids = self._worker.sorter.linked_ids(frame)
        self.titles += len(set(ids) - self._counted) if ids else 1
        if len(self._counted) < _MAX_TITLES:
            self._counted.update(ids)
        found = {
            Phrase(each.words.lower(), is_public, each.has_loss)
            for each, is_public in self._findings(fields)
            if _may_be_settled(each)
        }
        self.records.update(sorted(each for each in found if each in self.records or len(self.records) < _MAX_PHRASES))
