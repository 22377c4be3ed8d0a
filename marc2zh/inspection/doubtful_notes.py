"""Notes that put an extent in doubt are counted by their words, so that one line of a profile can settle many."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from marc2zh.extent.note_patterns import Effect
from marc2zh.extent.notes.reading import Finding, findings_in
from marc2zh.holdings.actions_583 import read_action
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields

_MAX_PHRASES, _LONGEST_PHRASE = 5000, 80


class Phrase(NamedTuple):
    words: str  # in lower case
    is_public: bool


def _may_be_settled(finding: Finding) -> bool:
    """A note that plainly names lacking parts, or an end, has been understood."""
    is_vague = finding.effect in (Effect.GONE, Effect.IN_DOUBT) and not finding.names_parts
    return (is_vague or finding.effect is Effect.UNCLEAR) and 0 < len(finding.words) <= _LONGEST_PHRASE


class DoubtfulNotes:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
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
                yield finding, field.indicator1 == "1"

    def add(self, fields: Fields) -> None:
        if self._tables.stating_tags.isdisjoint(fields):
            return
        found = {
            Phrase(each.words.lower(), is_public) for each, is_public in self._findings(fields) if _may_be_settled(each)
        }
        self.records.update(sorted(each for each in found if each in self.records or len(self.records) < _MAX_PHRASES))
