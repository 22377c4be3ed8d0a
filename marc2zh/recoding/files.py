"""Copy a file, with each record that has a statement to code put in the place of the old one."""

import codecs
import mmap
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain
from typing import IO, NamedTuple

from marc2zh.batch.worker import Job
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.errors import InputError
from marc2zh.formats.marc_holdings.writers import in_mnemonics
from marc2zh.readers import charsets
from marc2zh.readers.containers import is_packed
from marc2zh.readers.frames import ISO_2709, Damaged, FileWarning, Frame
from marc2zh.readers.inputs import Inputs
from marc2zh.recoding.pairs import Cause
from marc2zh.recoding.records import RecordRecoder

_CHUNK = 1 << 20
# A reader is never further ahead of the record that it gives.
_READ_AHEAD = 1 << 20


class Left(NamedTuple):
    """A statement that was not coded, or a damaged record."""

    position: int  # of the record in its file, from 1
    id: str
    cause: str
    found: str  # the field, or what is damaged


@dataclass
class Recoded:
    """The counts of one run of recode."""

    records: int = 0
    changed: int = 0  # records
    statements: int = 0  # that were coded
    left: Counter[str] = field(default_factory=Counter)  # by cause


class _Original:
    """It copies the input's bytes, up to each record that is replaced."""

    def __init__(self, data: mmap.mmap, output: IO[bytes]) -> None:
        self._data, self._output = data, output
        self._copied = self._passed = 0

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
        self._passed = at
        return start, at

    def replace(self, start: int, end: int, record: bytes) -> None:
        for at in range(self._copied, start, _CHUNK):
            self._output.write(self._data[at : min(at + _CHUNK, start)])
        self._output.write(record)
        self._copied = end


def _is_damaged(frame: Frame) -> bool:
    return any(note.code == WarningCode.REPAIRED_RECORD for note in frame.notes)


def _recode(
    file: IO[bytes], output: IO[bytes], recoder: RecordRecoder, job: Job, on_left: Callable[[Left], None]
) -> Recoded:
    counts, inputs = Recoded(), Inputs(file, job.encoding)

    def leave(record_id: str, cause: Cause, found: str) -> None:
        counts.left[cause.value] += 1
        on_left(Left(counts.records, record_id, cause.value, found))

    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        original = _Original(data, output)
        for _, frame in inputs:
            if isinstance(frame, FileWarning):
                continue
            counts.records += 1
            span = original.find(frame, inputs.bytes_read)
            if isinstance(frame, Damaged):
                leave(frame.record_id, Cause.DAMAGED, frame.cause)
            elif not recoder.has_statements(frame):
                continue
            elif _is_damaged(frame):
                leave(recoder.record_id(frame), Cause.DAMAGED, frame.notes[0].detail)
            elif span is None:
                leave(recoder.record_id(frame), Cause.NOT_EDITABLE, "")
            else:
                record, coded, left = recoder.recode(data[span[0] : span[1]], frame)
                for statement, cause in left:
                    leave(recoder.record_id(frame), cause, in_mnemonics(statement))
                if coded:
                    original.replace(*span, record)
                    counts.changed, counts.statements = counts.changed + 1, counts.statements + coded
        original.replace(len(data), len(data), b"")
    return counts


def _wide_codec(head: bytes) -> str | None:
    """With its order of bytes in the name, a codec keeps a byte-order mark as a character."""
    wide = charsets.wide_encoding(head)
    if wide in ("utf-16", "utf-32"):
        return wide + ("-le" if head.startswith(codecs.BOM_UTF16_LE) else "-be")
    return wide


def recode_file(
    source: IO[bytes], name: str, output: IO[bytes], job: Job, *, replaces_text: bool, on_left: Callable[[Left], None]
) -> Recoded:
    """Work on a copy, so that the input may be a pipe. UTF-16 is recoded as UTF-8, and written back as it was."""
    recoder, head = RecordRecoder(job, replaces_text=replaces_text), source.read(_CHUNK)
    if not head or is_packed(head):
        raise InputError(
            f"{name}: " + ("recode keeps a file's bytes, so unpack it first" if head else "the file is empty")
        )
    wide = _wide_codec(head)
    chunks = chain([head], iter(lambda: source.read(_CHUNK), b""))
    with tempfile.TemporaryFile() as copy, tempfile.TemporaryFile() as narrow:
        try:
            copy.writelines((text.encode() for text in codecs.iterdecode(chunks, wide)) if wide else chunks)
            copy.seek(0)
            counts = _recode(copy, narrow if wide else output, recoder, job, on_left)
        except UnicodeError as error:
            raise InputError(f"{name}: it is not whole as {wide}: {error}") from None
        except InputError as error:
            raise InputError(f"{name}: {str(error).removeprefix('<input>: ')}") from None
        if wide:
            narrow.seek(0)
            output.writelines(
                text.encode(wide) for text in codecs.iterdecode(iter(lambda: narrow.read(_CHUNK), b""), "utf-8")
            )
    return counts
