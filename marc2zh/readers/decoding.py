"""From a frame to a pymarc record, in NFC and fit for XML."""

import contextlib
import io
import re
import unicodedata
from collections.abc import Container
from typing import NamedTuple

from pymarc import Field, Indicators, Leader, Record, Subfield, marc8_mapping
from pymarc.marc8 import MARC8ToUnicode

from marc2zh.readers import charsets
from marc2zh.readers.frames import FIELD_END, SUBFIELD, UTF8, Frame, Note, guess_note

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1d\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile(r" ?[\t\r\n][ \t\r\n]*")
_PLAIN = bytes(range(0x1E, 0x7F))
_ANSEL = marc8_mapping.CODESETS[0x45]
_ACCENTS = bytes(code for code, (_, combines) in _ANSEL.items() if combines)
_NOT_MARC8 = re.compile(
    b"[^\x00-\x7f%s]|[%s](?![A-Za-z\xa1-\xfe])" % (re.escape(bytes(c for c in _ANSEL if c > 0x7F)), re.escape(_ACCENTS))
)
_ONE_ACCENT = re.compile(b"(?<![\x80-\xff])[\xe1-\xe4\xe7-\xea\xf0][A-Za-z]")
_CHARACTER_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,5});")
_new = tuple.__new__


class Decoded(NamedTuple):
    record: Record
    notes: list[Note]
    text: str  # all its fields, the same in every serialization


def _from_marc8(data: bytes) -> str:
    def field(body: bytes) -> str:
        # An escape holds to the end of its field, but subfield codes are always ASCII.
        converter = MARC8ToUnicode(quiet=True)

        def text(piece: bytes) -> str:
            # pymarc drops control characters unseen, and complains on standard error of a cut multibyte one.
            pieces = re.split(b"([\x00-\x1a\x1c\x1d])", piece)
            return "".join(p.decode() if n % 2 else _translated(converter, p) for n, p in enumerate(pieces))

        head, *subfields = body.split(b"\x1f")
        return SUBFIELD.join([text(head), *(piece[:1].decode("latin-1") + text(piece[1:]) for piece in subfields)])

    bodies = (field(body) if body.translate(None, _PLAIN) else body.decode() for body in data.split(b"\x1e"))
    return FIELD_END.join(bodies)


def _translated(converter: MARC8ToUnicode, piece: bytes) -> str:
    with (
        contextlib.redirect_stderr(io.StringIO())
        if converter.g0 == 0x31 or b"\x1b" in piece
        else contextlib.nullcontext()
    ):
        try:
            return str(converter.translate(piece))  # type: ignore[no-untyped-call]
        except (IndexError, TypeError, KeyError):
            return piece.decode("ascii", "replace")


def _looks_like_marc8(data: bytes) -> bool:
    if b"\x1b" in data:
        return True
    if _NOT_MARC8.search(data):
        return False
    # In Latin-1 text, "accent and letter" mostly makes letters that no language has.
    letters = [_from_marc8(pair) for pair in _ONE_ACCENT.findall(data)[:20]]
    return 2 * sum(len(letter) == 1 for letter in letters) >= len(letters)


def _is_marc8(data: bytes, says_utf8: bool) -> bool:
    if data.isascii():
        return not says_utf8
    try:
        data.decode(UTF8)
    except UnicodeDecodeError:
        return (not says_utf8 or charsets.guess_encoding(data) != UTF8) and _looks_like_marc8(data)
    return False


def _text(frame: Frame, encoding: str | None) -> tuple[str, list[Note]]:
    data = frame.data
    if frame.charset:
        return data.decode(frame.charset, "surrogatepass"), []
    if encoding == charsets.MARC8:
        return _from_marc8(data), []
    says_utf8 = frame.leader[9] == "a"
    if encoding is None and _is_marc8(data, says_utf8):
        return _from_marc8(data), [Note("wrong-charset-label", "LDR", "the record is MARC-8")] * says_utf8
    text, remark = charsets.decode(data, encoding)
    if remark is None:
        return text, [] if says_utf8 or encoding else [Note("wrong-charset-label", "LDR", "the record is UTF-8")]
    return text, guess_note(remark)


def _cleaned(text: str, frame: Frame, wanted: Container[str] | None, notes: list[Note]) -> str:
    if _FORBIDDEN.search(text):
        for tag, body in zip(frame.tags, text.split(FIELD_END), strict=False):
            if (wanted is None or tag in wanted or tag < "010") and (found := _FORBIDDEN.search(body)):
                notes.append(Note("forbidden-character", tag, f"U+{ord(found[0]):04X}"))
        text = _FORBIDDEN.sub(" ", text)
    return unicodedata.normalize("NFC", _LINE_BREAK.sub(" ", text))


def _control_data(body: str) -> str:
    """Aleph writes a 004 as if it had a subfield."""
    if SUBFIELD in body:
        return body.split(SUBFIELD)[1][1:]
    return body.removeprefix("$$a")


def decode(
    frame: Frame, encoding: str | None = None, wanted: Container[str] | None = None, padded: str = ""
) -> Decoded:
    """The record, with only the `wanted` fields. Subfields are trimmed, but for those of the tag `padded`."""
    notes = list(frame.notes)
    if frame.data.translate(None, _PLAIN):
        text, charset_notes = _text(frame, encoding)
        notes += charset_notes
        text = _cleaned(text, frame, wanted, notes)
    else:
        text = frame.data.decode("ascii")
    if "&#x" in text and not frame.charset and frame.leader[9] != "a":
        # MARC-8 carries what it cannot encode as character references.
        text = _CHARACTER_REFERENCE.sub(lambda m: chr(int(m[1], 16)) if int(m[1], 16) > 0x7F else m[0], text)
        text = _cleaned(text, frame, wanted, notes)
    fields = []
    for tag, body in zip(frame.tags, text.split(FIELD_END), strict=False):
        if wanted is not None and tag not in wanted:
            continue
        if tag < "010" and tag.isdigit():
            fields.append(Field(tag, None, None, _control_data(body) if SUBFIELD in body or "$" in body else body))
            continue
        head, *pieces = body.split(SUBFIELD)
        if len(head) != 2:
            if head[2:].strip():
                notes.append(Note("field-without-subfield", tag, head[2:42]))
            head = head.ljust(2)[:2]
        if tag == padded:
            subfields = [Subfield(piece[0], piece[1:]) for piece in pieces if piece]
        else:
            subfields = [_new(Subfield, (piece[0], piece[1:].strip())) for piece in pieces if piece]
        fields.append(Field(tag, _new(Indicators, head), subfields))
    record = Record(fields=fields)
    record.leader = Leader(frame.leader)
    return Decoded(record, notes, text)
