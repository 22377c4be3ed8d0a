"""Turn a record into the text that a cataloguer edits, and that text into the serialization that it came in."""

import json
import re

from pymarc import Record, record_to_xml

from marc2zh.checking.records import field_line
from marc2zh.errors import InputError, UsageError
from marc2zh.readers import charsets, marcjson
from marc2zh.readers.decoding import charset_of, decode
from marc2zh.readers.frames import ISO_2709, UTF8, Damaged, FileWarning, Frame
from marc2zh.readers.inputs import Inputs
from marc2zh.recoding.splicing import CannotSplice, field_bytes, in_marc4j, iso_2709
from marc2zh.tables.sources import control_field

MRK, MARCXML = ".mrk", "MARCXML"
# The blanks in its subfields count.
_PADDED = "841"


def record_of(frame: Frame) -> Record:
    return decode(frame, padded=_PADDED).record


def lines_of(frame: Frame) -> list[str]:
    record = record_of(frame)
    return [field_line(field) for field in (control_field(str(record.leader)), *record.fields)]


def one_record(data: bytes) -> Frame:
    """Read what was typed or stored. Anything but one whole record is refused."""
    try:
        found = [each for _, each in Inputs(data)]
    except InputError:
        raise UsageError("This is no record. Each line is a field, such as =852  01$aXXX$bMAIN.") from None
    for each in found:
        if isinstance(each, Damaged | FileWarning):
            raise UsageError(f"The record cannot be read: {each.cause if isinstance(each, Damaged) else each.detail}.")
    (frame, *others) = (each for each in found if isinstance(each, Frame))
    if others:
        raise UsageError("This is more than one record. Take out the second =LDR.")
    return frame


def _in_iso_2709(edited: Record, original: Frame) -> bytes:
    """Fields that were not edited keep their bytes, and the others get the record's character set."""
    if any(len(field.tag) != 3 for field in edited.fields):
        raise UsageError("A tag in ISO 2709 has three characters.")
    charset = charset_of(original, None) or UTF8
    kept = {str(field): body for field, (_, body) in zip(record_of(original).fields, original.fields(), strict=False)}
    fields = [(field.tag, kept.get(str(field)) or field_bytes(field, charset)) for field in edited.fields]
    try:
        return iso_2709(str(edited.leader).encode(), fields)
    except CannotSplice:
        raise UsageError("The record or one of its fields would be longer than ISO 2709 allows.") from None


def _in_json(edited: Record, original: Frame) -> bytes:
    if b'"datafield"' not in original.raw:
        return json.dumps(edited.as_dict()).encode()
    control = [{"tag": field.tag, "data": field.data} for field in edited.fields if field.control_field]
    data = [json.loads(in_marc4j(field)) for field in edited.fields if not field.control_field]
    return json.dumps({"leader": str(edited.leader), "controlfield": control, "datafield": data}).encode()


def serialized(text: str, original: Frame, as_it_stood: bytes | None = None) -> bytes:
    """Write an edited record as the original was written. One of another serialization stays MarcEdit's text."""
    edited = record_of(one_record(text.encode()))
    if original.serialization == ISO_2709:
        return _in_iso_2709(edited, original)
    if original.serialization == MARCXML:
        return bytes(record_to_xml(edited, namespace=True))  # type: ignore[no-untyped-call]
    if original.serialization == marcjson.NAME:
        return _in_json(edited, original)
    line_end = re.search(rb"\r\n?|\n", as_it_stood or b"")
    charset = UTF8 if original.raw.isascii() else charsets.guess_encoding(original.raw)
    # What a code page lacks is written as MARC 21 allows, by its number.
    lines = [
        b"".join([char.encode(charset, "ignore") or b"&#x%04X;" % ord(char) for char in line])
        for line in text.split("\n")
    ]
    return (line_end[0] if line_end else b"\n").join(lines)
