"""Sorting finds what kind of record a frame is, and which titles it belongs to.

This is all that the parent process reads.
"""

import re
from typing import NamedTuple

from marc2zh.holdings.loans import loan_key
from marc2zh.readers.aliasing import Aliaser
from marc2zh.readers.decoding import decode
from marc2zh.readers.frames import Frame, with_fields
from marc2zh.readers.pasted_marks import with_pasted_marks_read
from marc2zh.readers.scripts import with_880s_beside_partners, with_lone_880s_retagged
from marc2zh.tables.compiled import SUPPRESS, Tables
from marc2zh.tables.rows import Row
from marc2zh.tables.sources import OTHER_SCRIPT, Fields, by_tag, stands_for, with_partners

HOLDINGS, BIBLIOGRAPHIC, OTHER = "holdings", "bibliographic", "other"
# The key of a title without an id starts so. No id does, since XML forbids the character.
ANONYMOUS = "\x01"


# What stands before a number in 035: "(OCoLC)ocm000".
_PREFIX = re.compile(r"^(?:\(.*?\))?(?:ocm|ocn|ocl7|on)?0*")


def _bare(number: str) -> str:
    return _PREFIX.sub("", number.casefold().replace(" ", ""))


def header_id(envelope_id: str) -> str:
    """Return the end of an OAI-PMH identifier, which is often the record's 001."""
    return re.split("[:/]", envelope_id)[-1]


class Preceding(NamedTuple):
    """This is the nearest bibliographic record before a holdings record."""

    titles: list[str]
    frame: Frame


class Identity(NamedTuple):
    """This is what a deletion is matched by. Any of these may be empty, for not known."""

    kind: str
    system: str
    id: str
    envelope_id: str


class Lookup:
    """A lookup finds one row's values in a frame, with no more decoding than that takes."""

    def __init__(self, row: Row, encoding: str | None) -> None:
        self._row, self._encoding = row, encoding
        self.tags = row.tags
        is_simple = len(row.sources) == 1 and row.choices[0].is_verbatim and not row.sources[0].codes
        self._control = row.sources[0].tags[0] if is_simple and not row.sources[0].positions else None

    def _fields(self, frame: Frame) -> Fields:
        return by_tag(decode(frame, self._encoding, self.tags).fields)

    def __call__(self, frame: Frame) -> list[str]:
        tags = frame.tags
        if self._control and tags.count(self._control) == 1:
            index = tags.index(self._control)
            body = frame.data.split(b"\x1e", index + 1)[index].strip(b" ")
            if body.isalnum():
                return [body.decode()]
        if self.tags.isdisjoint(tags):
            return []
        return list(dict.fromkeys(self._row.values(self._fields(frame))))

    def everywhere(self, frame: Frame) -> set[str]:
        """Return the values of all the row's sources, not only of the first that has some."""
        fields = {} if self.tags.isdisjoint(frame.tags) else self._fields(frame)
        return {value for choice in self._row.choices for value in choice.values(fields)}


class Sorter:
    def __init__(self, tables: Tables, encoding: str | None, *, marks_origins: bool = False) -> None:
        self._record, self._encoding, self._hidden = tables.record, encoding, tables.privacy.hidden_fields
        self._hidden_tags = {tag for mark in self._hidden for tag in (*mark.source.tags, OTHER_SCRIPT)}
        rows = {name: Lookup(row, encoding) for name, row in tables.rows["title"].items()}
        self.linked_ids, self.record_ids = rows["targetItemId"], rows["recordId"]
        self._bibliographic_numbers = rows["bibliographicNumbers"]
        self._system_ids = rows["systemId"]
        self._suppress, self._deleted, self.guests = rows[SUPPRESS], rows["deleted"], rows["boundWith"]
        self._bibliographic_ids, self._network_ids = rows["bibliographicId"], rows["networkId"]
        self.may_suppress = bool(tables.rows["title"][SUPPRESS].choices)
        self.barcodes = Lookup(tables.rows["piece"]["pieceDesignation"], encoding)
        notes = {tag for row in tables.rows["notes"].values() for tag in row.tags if tag >= "010"}
        self._in_any_script = {tables.record.location, *tables.record.tied_tags, *notes}
        self._aliased = Aliaser(tables, marks_origins=marks_origins)
        self._read_tags = {*tables.used, *self._aliased.tags, OTHER_SCRIPT}
        self._holdings_tags = {tables.record.location, *tables.record.item_tags, *tables.stating_tags}
        if not tables.record.item_tags:
            self._holdings_tags |= tables.rows["location"]["holdingInstitution"].tags

    def without_hidden_fields(self, frame: Frame) -> Frame:
        """Drop the fields that [privacy] hides. An 880 goes with its partner, or by its own subfields."""
        if not self._hidden_tags or self._hidden_tags.isdisjoint(frame.tags):
            return frame
        fields = frame.fields()
        places = [at for at, (tag, _) in enumerate(fields) if tag in self._hidden_tags]
        decoded = decode(with_fields(frame, [fields[at] for at in places]), self._encoding).fields
        marked = [
            each for each in decoded if any(stands_for(each) in m.source.tags and m.fits(each) for m in self._hidden)
        ]
        hidden = with_partners(set(marked), decoded)
        dropped = {at for at, each in zip(places, decoded, strict=True) if each in hidden}
        return with_fields(frame, [each for at, each in enumerate(fields) if at not in dropped])

    def normalized(self, frame: Frame) -> Frame:
        frame = self._aliased(self.without_hidden_fields(with_pasted_marks_read(frame, self._read_tags)))
        if self._deleted.tags and self._deleted(frame):
            frame = frame._replace(leader=f"{frame.leader[:5]}d{frame.leader[6:]}")
        if OTHER_SCRIPT not in frame.tags:
            return frame
        # An 880 beside an 852 is no further location.
        frame = with_lone_880s_retagged(frame, self._in_any_script, self._record.location)
        return with_880s_beside_partners(frame, self._record.in_both_scripts)

    def kind(self, frame: Frame) -> str:
        kind = frame.leader[6]
        if kind in self._record.holdings_types:
            return HOLDINGS
        if kind in self._record.other_types:
            return OTHER
        if any(tag in frame.tags for tag in self._record.bibliographic_tags):
            is_linked = any(tag in frame.tags for tag in self._record.holdings_tags)
            return HOLDINGS if is_linked and kind not in self._record.bibliographic_types else BIBLIOGRAPHIC
        # Exports and editors leave Leader/06 blank, or at a bibliographic default.
        if kind in self._record.bibliographic_types:
            is_holdings = self.linked_ids(frame) and (frame.is_deleted or self.has_holdings(frame))
            return HOLDINGS if is_holdings else BIBLIOGRAPHIC
        return HOLDINGS if self.has_holdings(frame) or self.linked_ids(frame) else OTHER

    def record_id(self, frame: Frame) -> str:
        found = self.record_ids(frame)
        return found[0] if found else ""

    def system_id(self, frame: Frame) -> str:
        found = self._system_ids(frame)
        return found[0] if found else ""

    def identity(self, frame: Frame, kind: str) -> Identity:
        return Identity("" if kind == OTHER else kind, self.system_id(frame), self.record_id(frame), frame.envelope_id)

    def is_deletion(self, frame: Frame) -> bool:
        """Tell whether it deletes what may be a holdings or a bibliographic record."""
        return frame.is_deleted and frame.leader[6] not in self._record.other_types

    def is_suppressed(self, frame: Frame) -> bool:
        return self.may_suppress and bool(self._suppress(frame))

    def loan_keys(self, frame: Frame) -> set[str]:
        return set(map(loan_key, self.barcodes.everywhere(frame)))

    def has_holdings(self, frame: Frame) -> bool:
        return not self._holdings_tags.isdisjoint(frame.tags)

    def with_one_link(self, frame: Frame) -> Frame:
        """Each title gets a copy of the record, and needs none of its links to the others."""
        fields, tags = frame.fields(), self.linked_ids.tags
        first = {tag: frame.tags.index(tag) for tag in tags.intersection(frame.tags)}
        return with_fields(frame, [each for place, each in enumerate(fields) if first.get(each[0], place) == place])

    def of_bibliographic(self, frame: Frame, serial: int) -> list[str]:
        return self.linked_ids(frame) or self._bibliographic_ids(frame)[:1] or [f"{ANONYMOUS}{serial}"]

    def _carries(self, before: Preceding, numbers: list[str]) -> bool:
        own = (*before.titles, *self._bibliographic_numbers(before.frame))
        return not set(map(_bare, own)).isdisjoint(map(_bare, numbers))

    def of_holdings(self, frame: Frame, before: Preceding | None, serial: int) -> tuple[list[str], bool]:
        """Return the titles, and whether the record links to them."""
        if linked := self.linked_ids(frame):
            return linked, True
        numbers = self._network_ids(frame)
        if before and (not numbers or self._carries(before, numbers)):
            return before.titles, True
        return (numbers or self.record_ids(frame))[:1] or [f"{ANONYMOUS}{serial}"], bool(numbers)
