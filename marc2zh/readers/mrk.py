"""This is MarcEdit's mnemonic text format."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from html.entities import html5

from pymarc import marc8_mapping

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.readers.frames import SUBFIELD, Damaged, FileWarning, Found, RecordWarning, control_body, text_frame
from marc2zh.readers.lines import read_records
from marc2zh.tables.files import read_mnemonics

_FIELD = re.compile(r"=([0-9A-Za-z]{3}|[A-Za-z][0-9A-Za-z]{3,9})(?:[ \t\xa0]{1,2}|$)(.*)", re.DOTALL)
_MNEMONICS = re.compile(r"((?:\{[\w+]{2,12}\})+)(&#x[0-9A-Fa-f]{4,5};|[^{]?)")
_PASTED_MARK = re.compile(r" [|▾](?=[a-z0-9] |x)")
_BLANKS = str.maketrans("\\#\xa0", "   ")


@cache
def _table() -> dict[str, str]:
    return {
        f"{code:02X}": chr(point) for code, (point, _) in marc8_mapping.CODESETS[0x45].items() if code > 0x7F
    } | read_mnemonics()


def _expanded(found: re.Match[str]) -> str:
    """MARC-8 puts an accent before its letter, and Unicode after it."""
    text = accents = ""
    for name in found[1][1:-1].split("}{"):
        if re.fullmatch(r"U\+[0-9A-Fa-f]{4,5}", name):
            text += chr(int(name[2:], 16))
            continue
        char = _table().get(name) or html5.get(name + ";") or f"{{{name}}}"
        if unicodedata.combining(char[0]):
            accents += char
        else:
            text, accents = text + char + accents, ""
    return text + found[2] + accents


def _plain(text: str) -> str:
    return control_body(_MNEMONICS.sub(_expanded, text) if "{" in text else text)


def _body(tag: str, text: str) -> str:
    if tag < "010" or tag == "LDR":
        return _plain(text.replace("\\", " ") if tag < "006" else text.translate(_BLANKS))
    text = _PASTED_MARK.sub(" ǂ", text)
    # An escape to the East Asian set has a dollar sign of its own.
    head, *subfields = text.replace("{esc}$1", "{esc}{dollar}1").split("$")
    if subfields and len(head.strip()) <= 2 < len(head):
        head = head.strip()
    return SUBFIELD.join([control_body(head.translate(_BLANKS)), *map(_plain, subfields)])


def _frame(lines: list[str], raw: bytes, notes: list[RecordWarning]) -> Found:
    fields: list[list[str]] = []
    for line in lines:
        if field := _FIELD.match(line):
            fields.append([field[1].upper(), field[2]])
        elif line.startswith("=") or (not fields and any(map(_FIELD.match, lines))):
            record_id = next((text for tag, text in fields if tag == "001"), "")
            return Damaged(f"the line {line[:30]!r} is not a field", raw, record_id)
        elif fields:
            fields[-1][1] = f"{fields[-1][1].rstrip()} {line}"
            notes.append(
                RecordWarning(WarningCode.REPAIRED_RECORD, fields[-1][0], "a wrapped line was joined to its field")
            )
    if not fields:
        return FileWarning(WarningCode.STRAY_BYTES, f"text outside any record: {lines[0][:30]!r}")
    return text_frame("", [(tag, _body(tag, text)) for tag, text in fields], raw, notes)


def _starts_record(line: bytes, record: list[bytes], after_gap: bool) -> bool:
    tag = line[:4].upper()
    if tag in (b"=LDR", b"=000") or not record[0].startswith(b"="):
        return line.startswith(b"=")
    if not after_gap:
        return False
    # Some editors double every line end, so an empty line alone does not end a record.
    is_repeat = tag == b"=001" and any(earlier.startswith(tag) for earlier in record)
    return (
        is_repeat
        or not line.startswith(b"=")
        or (record[0][:4].upper() not in (b"=LDR", b"=000") and tag <= record[0][:4])
    )


def read(chunks: Iterable[bytes], encoding: str | None = None) -> Iterator[Found]:
    return read_records(chunks, encoding, _starts_record, _frame)
