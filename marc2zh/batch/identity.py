"""Which records of a title are the same record."""

from marc2zh.batch.sorting import Sorter
from marc2zh.holdings.records import SKIPPED, TitleRecord
from marc2zh.readers.frames import Frame


class Namesakes:
    """Takes a title's records in order, and sets aside those that are deleted later or repeated."""

    def __init__(self, sorter: Sorter) -> None:
        self._sorter = sorter
        self._seen: set[object] = set()
        self._by_id: dict[tuple[bool, str], dict[TitleRecord, object]] = {}

    def add(self, record: TitleRecord, frame: Frame, text: str) -> None:
        own_id = self._sorter.record_id(frame)
        namesakes = self._by_id.setdefault((record.is_bibliographic, own_id), {}) if own_id else {}
        content = frame.leader[6:9], frame.leader[17:19], *frame.tags, text
        if frame.is_deleted:
            for earlier, its_content in namesakes.items():
                earlier.set_aside(SKIPPED, "deleted-later")
                self._seen.discard(its_content)
            namesakes.clear()
        elif content in self._seen:
            record.set_aside(SKIPPED, "duplicate")
        else:
            if namesakes and self._sorter.linked_ids(frame):
                record.warn("repeated-id", "001")
            self._seen.add(content)
            namesakes[record] = content
