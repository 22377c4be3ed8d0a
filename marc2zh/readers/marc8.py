"""MARC-8 is decoded over pymarc's code tables, since its converter knows each set in one half only."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from pymarc import marc8_mapping

ASCII, ANSEL, EAST_ASIAN = 0x42, 0x45, 0x31
# MarcEdit's name for the escape byte. It also survives in XML, which forbids the byte.
ESCAPE_MNEMONIC = "{esc}"
REFERENCE = re.compile("&#x([0-9A-Fa-f]{4,5});")

_ESCAPE = rb"\x1b(?:[bgps]|(?:\$[(,)-]?|[(,)-])!?[0-~])"
_HAS_ESCAPE = re.compile(_ESCAPE)
_MARK = re.compile(rb"(%s)|%s" % (_ESCAPE, REFERENCE.pattern.encode()))
_PLAIN = bytes(range(0x1E, 0x7F))
_FIELD_END, _SUBFIELD, _BLANK, _HIGH = 0x1E, 0x1F, 0x20, 0x80
# East Asian codes for which pymarc's table has only a stand-in.
_CORRECTED = {0x217559: 0x212C4, 0x222A34: 0x2251B, 0x223339: 0x22C4D, 0x6F7625: 0x318D, 0x6F773C: 0xC717}
_LOST = "\ufffd"


class _Character(NamedTuple):
    text: str
    is_accent: bool


@cache
def _characters(name: int) -> dict[int, _Character]:
    """Return a set by its codes in the lower half, since any set may stand in either."""
    codes = marc8_mapping.CODESETS.get(name, {})
    found = {code & 0x7F7F7F: _Character(chr(point), bool(combines)) for code, (point, combines) in codes.items()}
    if name == EAST_ASIAN:
        found |= {code: _Character(chr(point), False) for code, point in (marc8_mapping.ODD_MAP | _CORRECTED).items()}
    return found


class _Decoder:
    def __init__(self) -> None:
        self.text: list[str] = []
        self.unknown: list[bytes] = []
        self._sets = [ASCII, ANSEL]  # G0 and G1
        self._accents = ""  # MARC-8 puts them before their letter, and Unicode after it

    def _add(self, text: str) -> None:
        self.text.append(text + self._accents)
        self._accents = ""

    def _designate(self, escape: bytes) -> None:
        is_g1 = b")" in escape[:-1] or b"-" in escape[:-1]
        self._sets[is_g1] = ASCII if escape == b"\x1bs" else escape[-1]

    def _character(self, data: bytes, at: int) -> int:
        """It returns how many bytes it had."""
        is_high = data[at] >= _HIGH
        name = self._sets[is_high] if data[at] & 0x7F >= _BLANK else ANSEL  # it has the joiners
        code = data[at : at + (3 if name == EAST_ASIAN else 1)]
        cut = next((index for index, byte in enumerate(code) if byte < _BLANK), None)
        code = code[: cut or None]
        found = _characters(name).get(int.from_bytes(code) & 0x7F7F7F)
        if found is None:
            self.unknown.append(code)
            self._add(_LOST)
        elif found.is_accent:
            self._accents += found.text
        else:
            self._add(found.text)
        return len(code)

    def read_field(self, data: bytes) -> None:
        """An escape holds to the end of its field, but subfield codes are always ASCII."""
        at, self._sets = 0, [ASCII, ANSEL]
        while at < len(data):
            byte = data[at]
            if mark := _MARK.match(data, at):
                if mark[1]:
                    self._designate(mark[1])
                else:
                    self._add(referenced(mark[2].decode()))
                at = mark.end()
            elif byte == _SUBFIELD:
                self._add("")
                self._add(data[at : at + 2].decode("latin-1"))
                at += 2
            elif byte <= _BLANK:
                self._add(chr(byte))
                at += 1
            else:
                at += self._character(data, at)
        self._add("")


def referenced(digits: str) -> str:
    """Return the character of a reference such as &#x2019;. A delimiter becomes another forbidden character."""
    point = int(digits, 16)
    return chr(point if point >= _BLANK else 1)


def decode(data: bytes) -> tuple[str, str | None]:
    """Return the text of one field or several, and a remark if some code has no character."""
    decoder = _Decoder()
    for number, field in enumerate(data.split(bytes([_FIELD_END]))):
        if number:
            decoder.text.append(chr(_FIELD_END))
        if field.translate(None, _PLAIN):
            decoder.read_field(field)
        else:
            decoder.text.append(field.decode())
    codes = ", ".join(code.hex().upper() for code in list(dict.fromkeys(decoder.unknown))[:5])
    return "".join(decoder.text), f"MARC-8 has no character for {codes}, which became U+FFFD" if codes else None


def has_escape(data: bytes) -> bool:
    return _HAS_ESCAPE.search(data) is not None


def decode_escapes(text: str) -> tuple[str, str | None]:
    """Return Unicode text in which a converter has left MARC-8's escapes."""
    text = text.replace(ESCAPE_MNEMONIC, "\x1b")
    data = re.sub("[^\x00-\x7e]", lambda char: f"&#x{ord(char[0]):04X};", text).encode()
    if not has_escape(data):
        return text, None
    decoded, remark = decode(data)
    if re.search(r"\x1b\$?[)-](?!!?E)", text):
        remark = "an escape names a set for MARC-8's upper half, whose bytes the text no longer has"
    return decoded, remark


_ANSEL_CODES = {code: bool(combines) for code, (_, combines) in marc8_mapping.CODESETS[ANSEL].items() if code >= _HIGH}
_ACCENTS = re.escape(bytes(code for code, is_accent in _ANSEL_CODES.items() if is_accent))
_ODD = re.compile(b"[^\x00-\x7f%s]|[%s](?![A-Za-z\xa1-\xfe]|&#x)" % (re.escape(bytes(_ANSEL_CODES)), _ACCENTS))
_ONE_ACCENT = re.compile(b"(?<![\x80-\xff])[\xe1-\xe4\xe7-\xea\xf0][A-Za-z]")
# Usual in MARC-8, and in Latin-1 no part of a word: "âe" for é, "èu" for ü, "ðc" for ç, "±" for ł.
_TELLING = re.compile(
    b"(?<![\x80-\xff])(?:\xe2[aeou]|\xe1[ae]|\xe8[aou]|\xf0c|[\xe1-\xe4\xe8\xe9][AEIOUCSZ][a-z])"
    b"|[A-Za-z][\xb1\xb2\xb5][a-z]"
)


def is_certain(data: bytes) -> bool:
    """Tell whether bytes that are not UTF-8 can hardly be anything else, even if a few of them are odd."""
    return has_escape(data) or len(_TELLING.findall(data)) >= max(len(_ODD.findall(data)), 1)


def is_likely(data: bytes) -> bool:
    if is_certain(data):
        return True
    if _ODD.search(data):
        return False
    # In Latin-1 text, "accent and letter" mostly makes letters that no language has.
    letters = [unicodedata.normalize("NFC", decode(pair)[0]) for pair in _ONE_ACCENT.findall(data)[:20]]
    return 2 * sum(len(letter) == 1 for letter in letters) >= len(letters)
