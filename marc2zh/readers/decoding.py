"""A frame becomes a pymarc record, in NFC and fit for XML."""

import re
import unicodedata
from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

from pymarc import Field, Indicators, Leader, Record, Subfield

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.readers import charsets, marc8
from marc2zh.readers.frames import FIELD_END, SUBFIELD, UTF8, Frame, RecordWarning, guess_note

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1d\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile(r" ?[\t\r\n][ \t\r\n]*")
_PLAIN = bytes(range(0x1E, 0x7F))
# Direction marks and other signs without width: unseen, they would make two codes of one.
_INVISIBLE = re.compile("[\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")
# A ligature or tilde over two letters is one mark today, and was two halves in MARC-8.
_HALF_MARKS = str.maketrans({"\ufe20": "\u0361", "\ufe21": "", "\ufe22": "\u0360", "\ufe23": ""})
# It would be composed with the code, and the subfield lost.
_ACCENT_AFTER_CODE = re.compile("(?<=\x1f.)(?=[\u0300-\u036f])")
_FIXED_FIELD, _FIXED_LENGTH, _DATE_LENGTH = "008", 32, 6
_new = tuple.__new__


class Decoded(NamedTuple):
    leader: str
    fields: list[Field]
    notes: list[RecordWarning]
    text: str  # all its fields, the same in every serialization

    @property
    def record(self) -> Record:
        record = Record(fields=self.fields)
        record.leader = Leader(self.leader)  # Record itself would change some of its positions
        return record


def _is_marc8(data: bytes, says_utf8: bool) -> bool:
    if data.isascii():
        return not says_utf8
    try:
        data.decode(UTF8)
    except UnicodeDecodeError:
        if charsets.has_halves(data):
            return False
        return (not says_utf8 or charsets.guess_encoding(data) != UTF8) and marc8.is_likely(data)
    return False


def charset_of(frame: Frame, encoding: str | None) -> str | None:
    """Return None if it is UTF-8 or must be guessed."""
    if frame.charset or encoding:
        return frame.charset or encoding
    return charsets.MARC8 if _is_marc8(frame.data, frame.leader[9] == "a") else None


def _text(frame: Frame, encoding: str | None) -> tuple[str, list[RecordWarning]]:
    if frame.charset:
        return frame.data.decode(frame.charset, "surrogatepass"), []
    charset = charset_of(frame, encoding)
    is_marc8 = charset == charsets.MARC8
    text, remark = marc8.decode(frame.data) if is_marc8 else charsets.decode(frame.data, charset)
    notes = guess_note(remark)
    if not encoding and is_marc8 == (frame.leader[9] == "a") and (is_marc8 or not remark):
        notes.append(
            RecordWarning(WarningCode.WRONG_CHARSET_LABEL, "LDR", f"the record is {'MARC-8' if is_marc8 else 'UTF-8'}")
        )
    return text, notes


def _without_leftovers(text: str, notes: list[RecordWarning]) -> str:
    """MARC-8's escapes and character references outlive many a conversion."""
    if marc8.ESCAPE_MNEMONIC in text or "\x1b" in text:
        text, remark = marc8.decode_escapes(text)
        notes += guess_note(remark)
    return marc8.REFERENCE.sub(lambda found: marc8.referenced(found[1]), text)


def _cleaned(text: str, frame: Frame, wanted: Container[str] | None, notes: list[RecordWarning]) -> str:
    if _FORBIDDEN.search(text):
        for tag, body in zip(frame.tags, text.split(FIELD_END), strict=False):
            if (wanted is None or tag in wanted or tag < "010") and (found := _FORBIDDEN.search(body)):
                notes.append(RecordWarning(WarningCode.FORBIDDEN_CHARACTER, tag, f"U+{ord(found[0]):04X}"))
        text = _FORBIDDEN.sub(" ", text)
    if "\ufe20" in text or "\ufe22" in text:
        text = text.translate(_HALF_MARKS)
    text = _ACCENT_AFTER_CODE.sub(" ", _LINE_BREAK.sub(" ", _INVISIBLE.sub("", text)))
    return unicodedata.normalize("NFC", text)


def _control_data(tag: str, body: str) -> str:
    """Aleph writes a 004 as if it had a subfield, and an indented field has blanks before it."""
    body = body.split(SUBFIELD)[1][1:] if SUBFIELD in body else body.removeprefix("$$a")
    if tag != _FIXED_FIELD or body.lstrip()[:_DATE_LENGTH].isdigit():
        return body.lstrip()
    lacks_only_date = len(body.strip()) == _FIXED_LENGTH - _DATE_LENGTH and len(body) < _FIXED_LENGTH
    return body.strip().rjust(_FIXED_LENGTH) if lacks_only_date else body


@lru_cache(256)
def _indicators(pair: str) -> Indicators:
    return Indicators(*pair)


def decode(
    frame: Frame, encoding: str | None = None, wanted: Container[str] | None = None, padded: str = ""
) -> Decoded:
    """Return the record, with only the `wanted` fields. Subfields are trimmed, but for those of the tag `padded`."""
    notes = list(frame.notes)
    if frame.data.translate(None, _PLAIN):
        text, charset_notes = _text(frame, encoding)
        notes += charset_notes
        text = _cleaned(_without_leftovers(text, notes), frame, wanted, notes)
    else:
        text = frame.data.decode("ascii")
        if "&#x" in text or marc8.ESCAPE_MNEMONIC in text:
            text = _cleaned(_without_leftovers(text, notes), frame, wanted, notes)
    fields = []
    for tag, body in zip(frame.tags, text.split(FIELD_END), strict=False):
        if wanted is not None and tag not in wanted:
            continue
        if tag < "010" and tag.isdigit():
            is_odd = SUBFIELD in body or "$" in body or body[:1] == " "
            fields.append(Field(tag, None, None, _control_data(tag, body) if is_odd else body))
            continue
        head, *pieces = body.split(SUBFIELD)
        if len(head) != 2:
            if head[2:].strip():
                notes.append(RecordWarning(WarningCode.FIELD_WITHOUT_SUBFIELD, tag, head[2:42]))
            head = head.ljust(2)[:2]
        if tag == padded:
            subfields = [Subfield(piece[0], piece[1:]) for piece in pieces if piece]
        else:
            subfields = [_new(Subfield, (piece[0], piece[1:].strip())) for piece in pieces if piece]
        fields.append(Field(tag, _indicators(head), subfields))
    return Decoded(frame.leader, fields, notes, text)
