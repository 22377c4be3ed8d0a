"""This module watches the input for items and holdings that no table reads, and for the marks of a library system."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pymarc import Field

from marc2zh.extent.statements.reading import read_statement
from marc2zh.readers.decoding import decode
from marc2zh.readers.frames import Frame, with_fields
from marc2zh.tables.compiled import Tables

# An export has few layouts, and the first fields of each tell as much as all would.
_JUDGED_BY_LAYOUT, _MARKED_BY_TAG = 100, 500
ITEM_SHARE = 0.2
_MAX_LAYOUTS, _MAX_TAGS = 5000, 2000
_CODES = re.compile(rb"\x1f([^\x1f])")


class _Layout(NamedTuple):
    tag: str
    indicators: bytes
    codes: frozenset[bytes]


@dataclass(slots=True)
class _Tally:
    is_read: bool
    file: str
    position: int
    fields: int = 0
    judged: int = 0
    like_items: int = 0
    statements: int = 0


class UnreadField(NamedTuple):
    tag: str
    fields: int  # that look like items or holdings
    file: str  # where the first of them stands
    position: int


class UnreadFields:
    def __init__(self, tables: Tables, encoding: str | None) -> None:
        self._tables, self._encoding = tables, encoding
        self._marks = [(profile, mark) for profile, marks in tables.hints.items() for mark in marks]
        self._tallies: dict[_Layout, _Tally] = {}
        self._statement_endings = {family.text[-2:] for family in tables.families}
        self._file = ""
        self._tried: Counter[str] = Counter()
        self._dull_tags: set[str] = set()  # nothing more can be learnt from these
        self._suggested: set[str] = set()
        rows = tables.rows["location"], tables.rows["piece"]
        placing = (
            rows[0]["institutionOrSiteId"],
            rows[0]["subLocation"],
            rows[1]["pieceDesignation"],
            rows[1]["holding"],
        )
        self._placing = [source for row in placing for source in row.sources]

    def is_read(self, field: Field) -> bool:
        """Tell whether a local field counts as an item or a holding, or the profile says that it is neither."""
        tables = self._tables
        if field.tag in tables.companion_tags or field.tag in tables.record.ignored_tags:
            return True
        is_item = tables.record.is_item(field.tag, field.indicator1 + field.indicator2)
        return is_item and any(field.tag in source.tags and source.of_field(field) for source in self._placing)

    def _decoded(self, frame: Frame, tag: str, body: bytes) -> Field:
        return decode(with_fields(frame, [(tag, body)]), self._encoding).fields[0]

    def _has_mark(self, field: Field) -> bool:
        found = {profile for profile, mark in self._marks if field.tag in mark.source.tags and mark.fits(field)}
        self._suggested |= found
        return bool(found)

    def _is_statement(self, tag: str, text: str) -> bool:
        """Years or volumes alone may be anything, unless the tag ends like that of a statement."""
        if not self._tables.local.statements.match(text):
            return False
        runs = read_statement(text, self._tables.vocabulary).runs
        is_dated_range = any(run.start.enumeration and run.start.chronology and not run.is_single for run in runs)
        return is_dated_range or (bool(runs) and tag[-2:] in self._statement_endings)

    def _judge(self, frame: Frame, tag: str, body: bytes, file: str, position: int) -> None:
        layout = _Layout(tag, body[:2], frozenset(_CODES.findall(body)))
        if layout not in self._tallies and len(self._tallies) >= _MAX_LAYOUTS:
            layout = _Layout(tag, b"", frozenset())
            if layout not in self._tallies and len(self._tallies) >= _MAX_LAYOUTS + _MAX_TAGS:
                return
        if (tally := self._tallies.get(layout)) is None:
            tally = self._tallies[layout] = _Tally(self.is_read(self._decoded(frame, tag, body)), file, position)
        tally.fields += 1
        if tally.judged < _JUDGED_BY_LAYOUT and not tally.is_read:
            field = self._decoded(frame, tag, body)
            own_id = next((data.strip() for each, data in frame.fields() if each == "001"), b"").decode("latin-1")
            values = [value for _, value in field.subfields if value and value != own_id]
            # A mark in a field of two subfields, such as Koha's 999, tells the system but is no item.
            is_marked = self._has_mark(field) and len(layout.codes) > 2
            tally.judged += 1
            tally.like_items += is_marked or self._tables.shapes.look_like_item(values)
            tally.statements += tag not in self._tables.used and any(self._is_statement(tag, each) for each in values)

    def _try_marks(self, frame: Frame, tag: str, body: bytes) -> None:
        self._tried[tag] += 1
        if self._tried[tag] > _MARKED_BY_TAG or not any(tag in mark.source.tags for _, mark in self._marks):
            self._dull_tags.add(tag)
        else:
            self._has_mark(self._decoded(frame, tag, body))

    def watch(self, frame: Frame, file: str, position: int) -> None:
        if file is not self._file:
            self._file, self._tried, self._dull_tags = file, Counter(), set()
        if self._dull_tags.issuperset(frame.tags):
            return
        for tag, body in frame.fields():
            if tag in self._dull_tags:
                continue
            if self._tables.local.has(tag):
                self._judge(frame, tag, body, file, position)
            else:
                self._try_marks(frame, tag, body)

    def found(self) -> Iterator[UnreadField]:
        """Return one finding for each tag, the most frequent first."""
        by_tag: dict[str, list[_Tally]] = {}
        for layout, tally in self._tallies.items():
            if tally.like_items and tally.like_items >= ITEM_SHARE * tally.judged:
                by_tag.setdefault(layout.tag, []).append(tally)
        counts = Counter({tag: sum(tally.fields for tally in tallies) for tag, tallies in by_tag.items()})
        for tag, count in counts.most_common():
            yield UnreadField(tag, count, by_tag[tag][0].file, by_tag[tag][0].position)

    def with_statements(self) -> list[str]:
        """Return the tags of unread fields that seem to say which volumes are held."""
        tallies = self._tallies.items()
        return sorted({layout.tag for layout, tally in tallies if 0 < ITEM_SHARE * tally.judged <= tally.statements})

    def suggested_profiles(self) -> list[str]:
        return sorted(self._suggested)
