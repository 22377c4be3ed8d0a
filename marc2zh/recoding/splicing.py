"""Put fields into the bytes of a record, or take them out, in the record's own serialization and layout."""

import json
import re
import unicodedata
from collections.abc import Callable
from functools import cache
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from pymarc import Field, marc8_mapping

from marc2zh.formats.marc_holdings.fields import LONGEST_FIELD, LONGEST_RECORD
from marc2zh.formats.marc_holdings.writers import in_mnemonics
from marc2zh.readers import charsets, marcjson
from marc2zh.readers.decoding import charset_of
from marc2zh.readers.frames import ISO_2709, UTF8, Frame
from marc2zh.recoding.outcomes import Cause
from marc2zh.recoding.pairs import Change

_LINE = re.compile(rb"(?:\A|(?<=[\r\n]))[ \t]*=(?!LDR|000)[^\r\n]*")
_LINE_END = re.compile(rb"[\r\n]+")
_ELEMENT = re.compile(rb"<((?:[\w.-]+:)?)(controlfield|datafield)\b[^>]*?(?:/>|>.*?</\1\2\s*>)", re.DOTALL)
_LIST = re.compile(r'"(fields|datafield)"\s*:\s*\[\s*')
_COMMA = re.compile(r"\s*,?\s*")
_ANSEL = 0x45


class CannotSplice(Exception):
    def __init__(self, cause: Cause) -> None:
        self.cause = cause


class _Layout(NamedTuple):
    """Where a record's fields stand in its text, and how another one is written there."""

    spans: dict[int, tuple[int, int]]  # by the field's place
    separator: bytes
    write: Callable[[Field], bytes]


@cache
def _ansel() -> dict[str, bytes]:
    return {chr(point): bytes([code]) for code, (point, _) in marc8_mapping.CODESETS[_ANSEL].items() if code > 0x7F}


def _in_marc8(letter: str) -> bytes:
    """An accent stands before its letter. What the Latin set lacks is a character reference, as MARC 21 allows."""
    known = _ansel()
    apart = letter if letter in known else unicodedata.normalize("NFD", letter)
    base, accents = apart[0], apart[1:]
    if (base.isascii() or base in known) and all(each in known for each in accents):
        return b"".join([known[each] for each in accents]) + known.get(base, base.encode())
    return f"&#x{ord(letter):04X};".encode()


def field_bytes(field: Field, charset: str) -> bytes:
    """Return a field as ISO 2709 has it, without its terminator."""
    text = field.as_marc(UTF8)[:-1].decode()
    return b"".join(map(_in_marc8, text)) if charset == charsets.MARC8 else text.encode(charset, "replace")


def iso_2709(leader: bytes, fields: list[tuple[str, bytes]]) -> bytes:
    """Return a record of these tags and fields. Only the lengths in its leader are new."""
    directory, offset = b"", 0
    for tag, body in fields:
        directory += b"%s%04d%05d" % (tag.encode(), len(body) + 1, offset)
        offset += len(body) + 1
    base = len(leader) + len(directory) + 1
    if base + offset + 1 > LONGEST_RECORD or any(len(body) >= LONGEST_FIELD for _, body in fields):
        raise CannotSplice(Cause.TOO_LONG)
    leader = b"%05d%s%05d%s" % (base + offset + 1, leader[5:12], base, leader[17:])
    return leader + directory + b"".join([b"\x1e" + body for _, body in fields]) + b"\x1e\x1d"


def _in_iso_2709(frame: Frame, change: Change, encoding: str | None) -> bytes:
    charset, fields = charset_of(frame, encoding) or UTF8, []
    for at, own in enumerate(frame.fields()):
        fields += [(field.tag, field_bytes(field, charset)) for field in change.added.get(at, ())]
        fields += [] if at in change.removed else [own]
    return iso_2709(frame.raw[:24], fields)


def _of_mrk(record: bytes, encoding: str | None) -> _Layout:
    line_end = _LINE_END.search(record)
    charset = (
        encoding
        if encoding not in (None, charsets.MARC8)
        else UTF8
        if record.isascii()
        else charsets.guess_encoding(record)
    )
    spans = dict(enumerate(line.span() for line in _LINE.finditer(record)))
    return _Layout(
        spans, line_end[0] if line_end else b"\n", lambda field: in_mnemonics(field).encode(charset or UTF8, "replace")
    )


def _of_marcxml(record: bytes, encoding: str | None) -> _Layout:
    elements = list(_ELEMENT.finditer(record))
    if not elements:
        raise CannotSplice(Cause.NOT_EDITABLE)
    prefix, before = elements[-1][1].decode(), record[: elements[-1].start()]

    def write(field: Field) -> bytes:
        subfields = "".join(
            [
                f"<{prefix}subfield code={quoteattr(code)}>{escape(value)}</{prefix}subfield>"
                for code, value in field.subfields
            ]
        )
        head = f'<{prefix}datafield tag="{field.tag}" ind1="{field.indicator1}" ind2="{field.indicator2}">'
        return f"{head}{subfields}</{prefix}datafield>".encode("ascii", "xmlcharrefreplace")

    return _Layout(dict(enumerate(each.span() for each in elements)), before[len(before.rstrip()) :], write)


def _in_json(field: Field) -> bytes:
    subfields = [{code: value} for code, value in field.subfields]
    return json.dumps(
        {field.tag: {"ind1": field.indicator1, "ind2": field.indicator2, "subfields": subfields}}
    ).encode()


def in_marc4j(field: Field) -> bytes:
    subfields = [{"code": code, "data": value} for code, value in field.subfields]
    return json.dumps({"tag": field.tag, "ind": field.indicator1 + field.indicator2, "subfield": subfields}).encode()


def _of_json(record: bytes, encoding: str | None) -> _Layout:
    text = record.decode("latin-1")  # so that a place in the text is that of its byte
    start, decoder = _LIST.search(text), json.JSONDecoder(strict=False)
    if start is None:
        raise CannotSplice(Cause.NOT_EDITABLE)
    is_marc4j, at, spans = start[1] == "datafield", start.end(), []
    while text[at] != "]":
        spans.append((at, end := decoder.raw_decode(text, at)[1]))
        at = comma.end() if (comma := _COMMA.match(text, end)) else end
    first = len(decoder.decode(text).get("controlfield") or ()) if is_marc4j else 0
    separator = record[spans[0][1] : spans[1][0]] if len(spans) > 1 else b","
    return _Layout(dict(enumerate(spans, first)), separator, in_marc4j if is_marc4j else _in_json)


_LAYOUTS = {".mrk": _of_mrk, "MARCXML": _of_marcxml, marcjson.NAME: _of_json}


def spliced(record: bytes, frame: Frame, change: Change, encoding: str | None) -> bytes:
    """Return the record's bytes with the change made. Raise CannotSplice if there is no room or no way."""
    if frame.serialization == ISO_2709:
        return _in_iso_2709(frame, change, encoding)
    layout = _LAYOUTS[frame.serialization](record, encoding) if frame.serialization in _LAYOUTS else None
    if layout is None or max(layout.spans, default=0) != len(frame.tags) - 1:
        raise CannotSplice(Cause.NOT_EDITABLE)
    # From the end, so that the earlier spans stay true.
    for at in sorted({*change.added, *change.removed}, reverse=True):
        start, end = layout.spans[at]
        kept = [] if at in change.removed else [record[start:end]]
        if own := [*map(layout.write, change.added.get(at, ())), *kept]:
            record = record[:start] + layout.separator.join(own) + record[end:]
        else:
            record = record[: layout.spans[at - 1][1]] + record[end:]
    return record
