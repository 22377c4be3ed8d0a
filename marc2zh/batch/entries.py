"""Records and titles on their way from the reader to a worker, and the one place where they are packed."""

import marshal
from collections.abc import Container
from typing import NamedTuple

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.holdings.loans import CirculationRow
from marc2zh.readers.frames import Frame, RecordWarning

# Starts the key of a title without an id. No id has it, since XML forbids it.
ANONYMOUS = "\x01"


class Entry(NamedTuple):
    """A frame with its place in the input."""

    frame: Frame
    file: str = ""
    position: int = 0
    is_bibliographic: bool = True
    serial: int = 0  # among all the run's records
    titles: int = 1  # how many it belongs to
    is_first_title: bool = True
    is_earlier: bool = False  # a catalogue has it from an earlier run, which reported it


def pack(entry: Entry, *, with_raw: bool = False) -> bytes:
    """Raw bytes are needed only for the rejects file."""
    frame = entry.frame._replace(raw=b"") if entry.frame.raw and not with_raw else entry.frame
    leader, tags, data, charset, notes, *origin = frame
    return marshal.dumps(
        (leader, tags, data, charset, [(str(code), *rest) for code, *rest in notes], origin, entry[1:])
    )


def unpack(packed: bytes) -> Entry:
    leader, tags, data, charset, notes, origin, place = marshal.loads(packed)
    warnings = tuple([RecordWarning(WarningCode(code), *rest) for code, *rest in notes])
    return Entry(Frame(leader, tags, data, charset, warnings, *origin), *place)


class PackedTitle(NamedTuple):
    """All that a worker needs of one title."""

    key: str
    packed: list[bytes]
    packed_bibliographic: bytes | None
    loans: dict[str, CirculationRow]
    is_suppressed: bool
    deleted: Container[int]  # the serials of entries that a later record deletes

    @property
    def id(self) -> str | None:
        return None if self.key.startswith(ANONYMOUS) else self.key

    @property
    def size(self) -> int:
        return sum(map(len, self.packed)) + len(self.packed_bibliographic or b"")

    def entries(self) -> list[Entry]:
        return [unpack(entry) for entry in self.packed]

    def bibliographic(self) -> Frame | None:
        return unpack(self.packed_bibliographic).frame if self.packed_bibliographic else None


Batch = list[PackedTitle]
