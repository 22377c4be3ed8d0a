"""The line formats share their line ends, and the limit on a record's size."""

from collections.abc import Callable, Iterable, Iterator

from marc2zh.errors import InputError
from marc2zh.readers import charsets, marc8
from marc2zh.readers.frames import MAX_RECORD_BYTES, TOO_LARGE, Damaged, Found, RecordWarning, guess_note

_BLANK = b"\x00\x1a \t"
_BOM = b"\xef\xbb\xbf"


def _lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    rest = b""
    for chunk in chunks:
        lines = (rest + chunk).splitlines(keepends=True)
        rest = lines.pop() if lines else b""
        if len(rest) > MAX_RECORD_BYTES:
            raise InputError(f"a line is longer than the limit of {MAX_RECORD_BYTES >> 20} MiB")
        yield from lines
    yield rest


def _decoded(data: bytes, encoding: str | None) -> tuple[str, str | None]:
    text, remark = charsets.decode(data, None if encoding == charsets.MARC8 else encoding)
    # A dump of MARC-8 records keeps their bytes. Escapes are left for later, when the subfields are apart.
    is_marc8 = encoding == charsets.MARC8 or (encoding is None and marc8.is_certain(data))
    if remark and is_marc8 and charsets.guess_encoding(data) != "utf-8":
        return marc8.decode(data.replace(b"\x1b", marc8.ESCAPE_MNEMONIC.encode()))
    return text, remark


def read_records(
    chunks: Iterable[bytes],
    encoding: str | None,
    starts_record: Callable[[bytes, list[bytes], bool], bool],
    make: Callable[[list[str], bytes, list[RecordWarning]], Found],
) -> Iterator[Found]:
    """`starts_record` gets a line, the record so far, and whether an empty line came between them."""

    def finish() -> Found:
        raw = b"\n".join(record) + b"\n\n"
        if size > MAX_RECORD_BYTES:
            return Damaged(TOO_LARGE, raw)
        text, remark = _decoded(raw[:-2], encoding)
        return make(text.split("\n"), raw, guess_note(remark))

    record: list[bytes] = []
    size, after_gap = 0, False
    for line in _lines(chunks):
        line = line.rstrip(b"\r\n\x00\x1a").removeprefix(_BOM).lstrip(_BLANK)
        if not line:
            after_gap = True
            continue
        if record and starts_record(line, record, after_gap):
            yield finish()
            record, size = [], 0
        size, after_gap = size + len(line), False
        if size <= MAX_RECORD_BYTES or not record:
            record.append(line)
    if record:
        yield finish()
