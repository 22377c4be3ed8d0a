"""A title goes to a worker as its stored records. There they become its entries and its bibliographic record."""

import os
from collections.abc import Mapping
from typing import NamedTuple

from marc2zh.batch.sorting import ANONYMOUS, BIBLIOGRAPHIC, HOLDINGS, Sorter
from marc2zh.batch.store import DESCRIPTION, Stored, unpacked
from marc2zh.holdings.loans import CirculationRow
from marc2zh.readers.frames import Frame


class Entry(NamedTuple):
    """This record may hold something, and stood here in the input."""

    frame: Frame  # as the tables read it
    system: str
    id: str
    file: str
    position: int
    is_bibliographic: bool
    serial: int  # among all the run's records
    titles: int  # how many it belongs to
    is_first_title: bool
    is_earlier: bool  # a catalogue has it from an earlier run, which reported it
    host: str = ""  # its own title, if it is here only because this title is bound with that


class UnpackedTitle(NamedTuple):
    key: str
    entries: list[Entry]
    bibliographic: Frame | None
    is_suppressed: bool
    loans: Mapping[str, CirculationRow]

    @property
    def id(self) -> str | None:
        return None if self.key.startswith(ANONYMOUS) else self.key

    def loan_keys(self, sorter: Sorter) -> set[str]:
        return {key for entry in self.entries for key in sorter.loan_keys(entry.frame)}


class _Description(NamedTuple):
    """Of a title's bibliographic records, the greatest of these describes it."""

    is_own: bool  # one that links to the title only carries holdings for it
    is_from_input: bool  # and not from --bib
    order: int
    frame: Frame


def _by_id(stored: Stored) -> tuple[object, ...]:
    return (
        stored.kind != DESCRIPTION,
        stored.kind != BIBLIOGRAPHIC,
        len(stored.id),
        stored.id,
        stored.system,
        stored.data,
    )


class PackedTitle(NamedTuple):
    """A worker needs nothing more of one title."""

    key: str
    records: bytes
    loans: Mapping[str, CirculationRow]
    reported_until: int = 0  # the serial of the last record that an earlier run has reported
    is_ordered_by_id: bool = False  # so that a catalogue does not depend on when each record came

    def unpack(self, sorter: Sorter) -> UnpackedTitle:
        records = unpacked(self.records)
        if self.is_ordered_by_id:
            records.sort(key=_by_id)
        hosts: dict[str, list[Stored]] = {}
        if len(records) > 1 and any(stored.title != self.key for stored in records):
            for stored in records:
                hosts.setdefault(stored.title, []).append(stored)
            records = hosts.pop(self.key)
        title = self._unpacked(records, sorter)
        for key, own in sorted(hosts.items()):
            if not (host := self._unpacked(own, sorter)).is_suppressed:
                title.entries.extend(entry._replace(host=key) for entry in host.entries)
        return title

    def _unpacked(self, records: list[Stored], sorter: Sorter) -> UnpackedTitle:
        """A flag on any live bibliographic record hides the title. Its own latest one describes it."""
        entries, is_suppressed = [], False
        descriptions: list[_Description] = []
        for stored in records:
            original = stored.frame()
            frame = sorter.normalized(original)
            if stored.kind != HOLDINGS:
                is_suppressed = is_suppressed or sorter.is_suppressed(frame)
                is_own = not sorter.linked_ids(frame)
                order = stored.serial if is_own else len(descriptions)
                descriptions.append(
                    _Description(is_own, bool(stored.position), order, sorter.without_hidden_fields(original))
                )
            if stored.kind == HOLDINGS or (stored.kind == BIBLIOGRAPHIC and sorter.has_holdings(frame)):
                entries.append(self._entry(stored, frame))
        bibliographic = max(descriptions).frame if descriptions and not is_suppressed else None
        return UnpackedTitle(self.key, entries, bibliographic, is_suppressed, self.loans)

    def _entry(self, stored: Stored, frame: Frame) -> Entry:
        is_bibliographic, is_earlier = stored.kind == BIBLIOGRAPHIC, stored.serial <= self.reported_until
        place = os.fsdecode(stored.file), stored.position
        return Entry(
            frame,
            stored.system,
            stored.id,
            *place,
            is_bibliographic,
            stored.serial,
            stored.titles,
            not stored.place,
            is_earlier,
        )


Batch = list[PackedTitle]
