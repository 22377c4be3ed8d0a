"""A record that a title has twice is read once."""

from marc2zh.batch.entries import Entry
from marc2zh.batch.sorting import Sorter
from marc2zh.diagnostic_codes import Reason, WarningCode
from marc2zh.holdings.records import SKIPPED, TitleRecord


class Duplicates:
    """It takes a title's live records in order, and sets aside those that are repeated."""

    def __init__(self, sorter: Sorter) -> None:
        self._sorter = sorter
        self._contents: set[object] = set()
        self._systems: list[str] = []
        self._ids: set[tuple[bool, str, str]] = set()

    def add(self, record: TitleRecord, entry: Entry, text: str) -> None:
        frame, system, own_id = entry.frame, entry.system, entry.id
        content = frame.leader[6:9], frame.leader[17:19], *frame.tags, text
        if content in self._contents:
            record.set_aside(SKIPPED, Reason.DUPLICATE)
            return
        self._contents.add(content)
        if system and system not in self._systems and self._sorter.linked_ids(frame):
            self._systems.append(system)
            if len(self._systems) > 1:
                record.warn(WarningCode.MIXED_SYSTEMS, "003", f"{self._systems[0]} and {system}")
        identity = record.is_bibliographic, system, own_id
        if own_id and identity in self._ids and self._sorter.linked_ids(frame):
            record.warn(WarningCode.REPEATED_ID, "001")
        self._ids.add(identity)
