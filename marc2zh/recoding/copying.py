"""Copy a file byte for byte, but for the records that an editor replaces."""

import codecs
import mmap
import tempfile
from collections.abc import Callable
from itertools import chain
from typing import IO

from marc2zh.errors import InputError
from marc2zh.readers import charsets
from marc2zh.readers.containers import is_packed
from marc2zh.readers.frames import ISO_2709, Damaged, FileWarning, Frame
from marc2zh.readers.inputs import Inputs

_CHUNK = 1 << 20
# A reader is never further ahead of the record that it gives.
_READ_AHEAD = 1 << 20

# It gets each record, with its bytes unless an envelope has escaped them. It returns other bytes, or None to keep them.
Editor = Callable[[Frame | Damaged, bytes | None], bytes | None]


class _Original:
    """It copies the input's bytes, up to each record that is replaced."""

    def __init__(self, data: mmap.mmap, output: IO[bytes]) -> None:
        self._data, self._output = data, output
        self._copied = self._passed = 0

    def _release(self) -> None:
        """Pages that have been read would count as our memory until the end."""
        if hasattr(mmap, "MADV_DONTNEED"):
            self._data.madvise(mmap.MADV_DONTNEED)

    def find(self, frame: Frame | Damaged, read: int) -> tuple[int, int] | None:
        """Return where a record stands in the first `read` bytes. Readers add line ends, or change those they meet."""
        pieces = [frame.raw] if frame.serialization == ISO_2709 else frame.raw.splitlines()
        start, at = None, max(self._passed, read - _READ_AHEAD - 2 * len(frame.raw))
        for piece in filter(None, pieces):
            if (at := self._data.find(piece, at, read)) < 0:
                return None
            start, at = at if start is None else start, at + len(piece)
        if start is None:
            return None
        if at // _CHUNK > self._passed // _CHUNK:
            self._release()
        self._passed = at
        return start, at

    def replace(self, start: int, end: int, record: bytes) -> None:
        for at in range(self._copied, start, _CHUNK):
            self._output.write(self._data[at : min(at + _CHUNK, start)])
            if start - at > _CHUNK:
                self._release()
        self._output.write(record)
        self._copied = end


def _wide_codec(head: bytes) -> str | None:
    """With its order of bytes in the name, a codec keeps a byte-order mark as a character."""
    wide = charsets.wide_encoding(head)
    if wide in ("utf-16", "utf-32"):
        return wide + ("-le" if head.startswith(codecs.BOM_UTF16_LE) else "-be")
    return wide


def _copy(file: IO[bytes], output: IO[bytes], encoding: str | None, editor: Editor) -> None:
    inputs = Inputs(file, encoding)
    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        original = _Original(data, output)
        for _, frame in inputs:
            if not isinstance(frame, FileWarning):
                span = original.find(frame, inputs.bytes_read)
                if (record := editor(frame, data[span[0] : span[1]] if span else None)) is not None and span:
                    original.replace(*span, record)
        original.replace(len(data), len(data), b"")


def copy_with_edits(source: IO[bytes], name: str, output: IO[bytes], encoding: str | None, editor: Editor) -> None:
    """Work on a copy, so that the input may be a pipe. UTF-16 is edited as UTF-8, and written back as it was."""
    head = source.read(_CHUNK)
    if not head or is_packed(head):
        cause = "its bytes are to be kept, so unpack it first" if head else "the file is empty"
        raise InputError(f"{name}: {cause}")
    wide, chunks = _wide_codec(head), chain([head], iter(lambda: source.read(_CHUNK), b""))
    with tempfile.TemporaryFile() as copy, tempfile.TemporaryFile() as narrow:
        try:
            copy.writelines((text.encode() for text in codecs.iterdecode(chunks, wide)) if wide else chunks)
            copy.seek(0)
            _copy(copy, narrow if wide else output, encoding, editor)
        except UnicodeError as error:
            raise InputError(f"{name}: it is not whole as {wide}: {error}") from None
        except InputError as error:
            raise InputError(f"{name}: {str(error).removeprefix('<input>: ')}") from None
        if wide:
            narrow.seek(0)
            texts = codecs.iterdecode(iter(lambda: narrow.read(_CHUNK), b""), "utf-8")
            output.writelines(text.encode(wide) for text in texts)
