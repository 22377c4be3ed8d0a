"""Compressed files and archives are opened as streams."""

import bz2
import gzip
import lzma
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any, cast

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.errors import InputError
from marc2zh.readers.detection import NotMarc, read_stream
from marc2zh.readers.frames import Damaged, FileWarning, Found

MAX_NESTING = 3
# MARC shrinks about 10 to 40 times. Small files are not held to the ratio.
MAX_EXPANSION, FREE_EXPANSION = 500, 32 << 20

_CHUNK = 1 << 16
_COMPRESSIONS: dict[bytes, Callable[[Any], Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_BROKEN = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)


def is_packed(head: bytes) -> bool:
    """Tell whether a file that starts so is compressed, or an archive."""
    return head.startswith((*_COMPRESSIONS, b"PK\x03\x04")) or head[257:262] == b"ustar"


def is_hidden(name: str) -> bool:
    return any(part == "__MACOSX" or (part[:1] == "." and part.strip(".")) for part in name.split("/"))


class Meter:
    """A meter counts the bytes of one input, and what they unpack to."""

    def __init__(self) -> None:
        self.packed = self.unpacked = 0

    def count(self, size: int, is_packed: bool) -> None:
        if is_packed:
            self.packed += size
            return
        self.unpacked += size
        if self.unpacked > FREE_EXPANSION + MAX_EXPANSION * self.packed:
            raise InputError(f"it unpacks to more than the limit of {MAX_EXPANSION} times its size")


class _Stream:
    """This is a file whose start can be looked at. What came before a fault in it is still given."""

    def __init__(self, file: IO[bytes], meter: Meter, depth: int) -> None:
        self.file, self.fault = file, ""
        self._meter, self._depth = meter, depth
        self._read = getattr(file, "read1", file.read)
        self.head = b""
        self.head = self.read(_CHUNK)

    def read(self, size: int = _CHUNK) -> bytes:
        data, self.head = self.head[:size], self.head[size:]
        while len(data) < size and not self.fault:
            try:
                more = self._read(size - len(data))
            except _BROKEN as error:
                if not self._depth:
                    raise
                more, self.fault = b"", str(error) or type(error).__name__
            if not more:
                break
            more = more.encode("utf-8", "replace") if isinstance(more, str) else more
            self._meter.count(len(more), not self._depth)
            data += more
        return data


@contextmanager
def uncompressed(file: IO[bytes]) -> Iterator[IO[bytes]]:
    """Return the content of a file that may be compressed."""
    meter = Meter()
    stream = _Stream(file, meter, 0)
    if unpack := _opener(stream.head):
        stream = _Stream(unpack(stream), meter, 1)
    yield cast(IO[bytes], stream)
    if stream.fault:
        raise InputError(f"it cannot be unpacked: {stream.fault}")


def _opener(head: bytes) -> Callable[[Any], Any] | None:
    return next((opener for magic, opener in _COMPRESSIONS.items() if head.startswith(magic)), None)


def _zip_members(stream: _Stream, meter: Meter, depth: int) -> Iterator[tuple[str, IO[bytes]]]:
    with ExitStack() as stack:
        file = stream.file
        if depth or not getattr(file, "seekable", bool)():
            # A zip's directory is at its end.
            file = stack.enter_context(tempfile.TemporaryFile())
            shutil.copyfileobj(cast(IO[bytes], stream), file)
        else:
            meter.packed = file.seek(0, 2)
        archive = stack.enter_context(zipfile.ZipFile(file))
        for member in archive.infolist():
            if not member.is_dir():
                try:
                    opened = archive.open(member)
                except (RuntimeError, NotImplementedError, ValueError) as error:
                    raise InputError(f"{member.filename} cannot be unpacked: {error}") from None
                with opened:
                    yield member.filename, opened


def _tar_members(stream: _Stream) -> Iterator[tuple[str, IO[bytes]]]:
    with tarfile.open(fileobj=cast(IO[bytes], stream), mode="r|") as archive:
        while member := archive.next():
            if member.isfile() and (file := archive.extractfile(member)):
                yield member.name, file
            archive.members.clear()  # type: ignore[attr-defined]  # or it grows with the archive


def read_members(members: Iterator[tuple[str, Iterator[tuple[str, Found]]]], seems: str) -> Iterator[tuple[str, Found]]:
    """Read the files of a folder or archive. Those that are not MARC are passed over, unless all are."""
    passed: list[tuple[str, Found]] = []
    any_marc = False
    for name, content in members:
        try:
            for found in content:
                any_marc = True
                yield found
        except NotMarc as error:
            passed.append((name, FileWarning(WarningCode.NOT_MARC, str(error))))
        if any_marc:
            yield from passed
            passed.clear()
    if not any_marc:
        is_office = any(name.endswith(("[Content_Types].xml", "/mimetype")) for name, _ in passed)
        raise NotMarc("an office document or spreadsheet" if is_office else seems)


def read_file(
    name: str, file: IO[bytes], encoding: str | None, meter: Meter, depth: int = 0
) -> Iterator[tuple[str, Found]]:
    """Return everything found, each with the name of its file or archive member."""
    if depth > MAX_NESTING:
        raise InputError(f"archives are nested deeper than the limit of {MAX_NESTING}")
    stream = _Stream(file, meter, depth)
    head = stream.head
    if stream.fault and not head:
        raise InputError(f"it cannot be unpacked: {stream.fault}")
    unpack = _opener(head)
    is_zip = head.startswith((b"PK\x03\x04", b"PK\x05\x06"))
    last: Found | None = None
    try:
        if unpack:
            content = read_file(name, unpack(stream), encoding, meter, depth + 1)
        elif is_zip or head[257:262] == b"ustar":
            files = _zip_members(stream, meter, depth) if is_zip else _tar_members(stream)
            members = (
                (f"{name}/{member}", read_file(f"{name}/{member}", opened, encoding, meter, depth + 1))
                for member, opened in files
                if not is_hidden(member)
            )
            content = read_members(members, "an archive of other files")
        else:
            content = ((name, found) for found in read_stream(stream.read(), iter(stream.read, b""), encoding))
        for member, last in content:
            yield member, last
    except (zipfile.BadZipFile, tarfile.TarError, UnicodeDecodeError, NotImplementedError, OverflowError) as error:
        if last is None:
            raise InputError(f"it cannot be unpacked: {error}") from None
        stream.fault = str(error)
    if stream.fault and not isinstance(last, Damaged):
        yield name, Damaged(f"the rest of the file cannot be unpacked: {stream.fault}", b"")
