"""ISO 2709 is framed by its terminators, since lengths and addresses are too often wrong to be trusted."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from operator import itemgetter

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.readers.frames import (
    MAX_RECORD_BYTES,
    TOO_LARGE,
    Damaged,
    FileWarning,
    Found,
    Frame,
    RecordWarning,
    mended_leader,
)

_LEADER, _ENTRY = 24, 12
_USUAL_FIELDS = 128
_NO_TERMINATOR = (RecordWarning(WarningCode.REPAIRED_RECORD, "", "its terminator was missing"),)
_PADDING = b"\x00\x1a \t\r\n\xef\xbb\xbf"
_DIRECTORY = re.compile(rb"(?:[0-9A-Za-z]{3}[0-9]{9})+")
# Beyond this without a terminator, records are looked for by their leaders.
_UNTERMINATED = 1 << 20


@lru_cache(_USUAL_FIELDS)
def _entry_getters(count: int) -> tuple[Callable[[str], tuple[str, ...]], ...]:
    """Cut out all a directory's tags, and all its offsets, in one call. One entry more makes the result a tuple."""
    entries = range(_LEADER, _LEADER + _ENTRY * (count + 1), _ENTRY)
    return tuple(itemgetter(*(slice(at + start, at + end) for at in entries)) for start, end in ((0, 3), (7, 12)))


def _sound(record: bytes) -> Frame | None:
    """In the usual case, lengths agree and the fields stand in the directory's order."""
    base = record.find(b"\x1e") + 1
    count = (base - _LEADER - 1) // _ENTRY
    if record[:5] != b"%05d" % (len(record) + 1) or record.count(b"\x1e") != count + 1 or record[-1] != 0x1E:
        return None
    if record[12:17] != b"%05d" % base:
        return None
    head = record[: base - 1].decode("latin-1")
    if count < 1 or base != _LEADER + _ENTRY * count + 1 or not (head.isascii() and head.isprintable()):
        return None
    tags, offsets = _entry_getters(count) if count <= _USUAL_FIELDS else _entry_getters.__wrapped__(count)
    if not head[_LEADER:].isdigit() and not _DIRECTORY.fullmatch(record, _LEADER, base - 1):
        return None
    if list(addresses := offsets(head)[:count]) != sorted(addresses):
        return None
    return Frame(head[:_LEADER], list(tags(head)[:count]), record[base:-1], "", (), record + b"\x1d")


def _by_addresses(directory: bytes, data: bytes) -> list[bytes] | None:
    """Return the fields where the directory says they are, if each ends there and nothing is left over."""
    bodies, covered = [], 0
    for at in range(0, len(directory), _ENTRY):
        length, offset = int(directory[at + 3 : at + 7]), int(directory[at + 7 : at + 12])
        body = data[offset : offset + length]
        if not body or len(body) != length or body.find(b"\x1e") != length - 1 or (offset and data[offset - 1] != 0x1E):
            return None
        bodies.append(body[:-1])
        covered += length
    return bodies if covered == len(data) else None


def _overflowing(head: bytes, bodies: list[bytes]) -> tuple[int, list[bytes]] | None:
    """Past 99,999 bytes, some programs write longer numbers. The fields' real lengths give the entries."""
    lengths, offset = [], 0
    for body in bodies:
        lengths.append(b"%04d%05d" % (len(body) + 1, offset))
        offset += len(body) + 1
    start = at = len(head) - sum(len(numbers) + 3 for numbers in lengths)
    tags = []
    if start >= 0:
        for numbers in lengths:
            if not head.startswith(numbers, at + 3) or not head[at : at + 3].isalnum():
                return None
            tags.append(head[at : at + 3])
            at += 3 + len(numbers)
    return (start, tags) if tags else None


def _in_order(directory: bytes, bodies: list[bytes]) -> bool:
    """Tell whether wrong addresses still describe these fields: counted in characters, or cut to five digits."""
    entries = [directory[at : at + _ENTRY] for at in range(0, len(directory), _ENTRY)]
    offsets = [entry[7:] for entry in entries]
    agree = sum(int(e[3:7]) == len(body) + 1 or not body.isascii() for e, body in zip(entries, bodies, strict=True))
    last = int(entries[-1][3:7]) <= len(bodies[-1]) + 1
    return (
        offsets[0] == b"00000"
        and last
        and (agree == len(bodies) or (offsets == sorted(offsets) and 2 * agree >= len(bodies)))
    )


def _repaired(record: bytes) -> Frame | Damaged:
    raw = record + b"\x1d"
    head, found, data = record.partition(b"\x1e")
    if not found or not data:
        return Damaged("the record is cut short, or is not MARC", raw)
    data = data.rstrip(b"\x00\x1a\r\n")
    data += b"" if data.endswith(b"\x1e") else b"\x1e"
    bodies = data.split(b"\x1e")[:-1]
    start = len(head) - _ENTRY * len(bodies)
    directory = head[max(start, 0) :]
    tags = [directory[at : at + 3] for at in range(0, len(directory), _ENTRY)]
    faults = []
    is_directory = start >= 0 and _DIRECTORY.fullmatch(directory)
    if is_directory and (addressed := _by_addresses(directory, data)):
        bodies = addressed
    elif overflow := _overflowing(head, bodies):
        start, tags = overflow
    elif is_directory and start <= _LEADER + 2 and _in_order(directory, bodies):
        faults.append("the directory's addresses were wrong")
    else:
        is_first = head[_LEADER : _LEADER + 3] == b"001" and len(bodies) > 1 and len(bodies[0]) < 50
        return Damaged("its directory does not match its fields", raw, bodies[0].decode("latin-1").strip() * is_first)
    leader = head[:start].decode("latin-1")
    leader = (
        leader.lstrip("0123456789").rjust(len(leader) - 1, "0") if leader[:6].isdigit() and start > _LEADER else leader
    )
    if len(raw) > 99_999:
        faults.append("it is longer than ISO 2709 allows")
    elif record[:5] != b"%05d" % len(raw):
        faults.append("its length was wrong")
    elif record[12:17] != b"%05d" % (len(head) + 1):
        faults.append("its base address was wrong")
    if mended_leader(leader) != leader and len(raw) <= 99_999:
        faults.append("its leader had stray or missing bytes")
    notes = (RecordWarning(WarningCode.REPAIRED_RECORD, "LDR", "; ".join(faults)),) if faults else ()
    return Frame(mended_leader(leader), [tag.decode() for tag in tags], b"\x1e".join(bodies), "", notes, raw)


def _starts(chunk: bytes) -> list[int]:
    """Leaders stand before a directory that ends just where their base address says."""
    starts, begin = [], 0
    for directory_end in re.finditer(rb"[0-9]\x1e", chunk):
        at = end = directory_end.end() - 1
        while at - _ENTRY - _LEADER >= begin and _DIRECTORY.fullmatch(chunk, at - _ENTRY, at):
            at -= _ENTRY
            start = at - _LEADER
            if chunk[start + 12 : start + 17] == b"%05d" % (end + 1 - start) and chunk[at + 7 : at + 12] == b"00000":
                starts.append(start)
                break
        begin = end
    return starts


def _read_chunk(chunk: bytes) -> Iterator[Found]:
    """Return what stands before one record terminator: a record, and perhaps rubbish or unterminated ones before it."""
    unwrapped = chunk.replace(b"\r", b"").replace(b"\n", b"").lstrip(_PADDING)
    if unwrapped and (frame := _sound(unwrapped)):
        is_whole = chunk.endswith(unwrapped)
        yield (
            frame
            if is_whole
            else frame._replace(notes=(RecordWarning(WarningCode.REPAIRED_RECORD, "", "line ends were taken out"),))
        )
        return
    cuts = [0, *_starts(chunk), len(chunk)]
    for index, (start, end) in enumerate(itertools.pairwise(cuts)):
        piece = chunk[start:end] if index else chunk[start:end].lstrip(_PADDING)
        if not piece.strip(_PADDING):
            continue
        # A few bytes before a sound leader cannot have been a record.
        if end < len(chunk) and not index and b"\x1e" not in piece and not (piece[:5].isdigit() and len(piece) > 8):
            yield FileWarning(WarningCode.STRAY_BYTES, f"{len(piece)} bytes before a record")
        elif len(piece) > MAX_RECORD_BYTES:
            yield Damaged(TOO_LARGE, piece)
        elif end < len(chunk) and isinstance(mended := _repaired(piece), Frame):
            yield mended._replace(notes=mended.notes or _NO_TERMINATOR)
        else:
            yield _sound(piece) or _repaired(piece)


def read(chunks: Iterable[bytes], encoding: str | None = None) -> Iterator[Found]:
    pending, look_at, skipping = bytearray(), _UNTERMINATED, False
    for chunk in chunks:
        *records, rest = chunk.split(b"\x1d")
        if records:
            records[0] = b"" if skipping else bytes(pending) + records[0]
            pending, look_at, skipping = bytearray(), _UNTERMINATED, False
        for record in records:
            if frame := _sound(record):
                yield frame
            else:
                yield from _read_chunk(record)
        pending += b"" if skipping else rest
        if len(pending) > look_at:
            last = (_starts(bytes(pending)) or [0])[-1]
            yield from _unterminated(bytes(pending[:last]))
            del pending[:last]
            look_at = min(2 * len(pending) + _UNTERMINATED, MAX_RECORD_BYTES)
            if len(pending) > MAX_RECORD_BYTES:
                if pending.strip(_PADDING):
                    yield Damaged(TOO_LARGE, bytes(pending))
                pending, skipping = bytearray(), True
    yield from _unterminated(bytes(pending))


def _unterminated(rest: bytes) -> Iterator[Found]:
    if 0 < len(rest.strip(_PADDING)) < _LEADER and not rest.lstrip(_PADDING)[:1].isdigit():
        yield FileWarning(WarningCode.STRAY_BYTES, f"{len(rest)} bytes after the last record")
        return
    for found in _read_chunk(rest):
        if isinstance(found, Frame) and not found.notes:
            found = found._replace(notes=_NO_TERMINATOR)
        yield found
