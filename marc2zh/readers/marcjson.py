"""MARC-in-JSON comes as an object, an array or lines, in any envelope. MARCXML may stand inside JSON strings.

A streaming JSON parser stops for good at the first fault. So the envelope is only scanned, and each
object that has a record's keys is parsed alone.
"""

import codecs
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.errors import InputError
from marc2zh.readers import charsets, marcxml
from marc2zh.readers.frames import (
    MAX_RECORD_BYTES,
    TOO_LARGE,
    UTF8,
    Damaged,
    FileWarning,
    Found,
    Frame,
    RecordWarning,
    control_body,
    data_body,
    guess_note,
    text_frame,
)

NAME = "MARC-in-JSON"
MAX_NESTING = 100

_TOKEN = re.compile(r'[{}\[\]]|"((?:[^"\\\n]++|\\.)*+)("?)')
_IS_RECORD = re.compile(r'"leader"\s*:\s*"|"fields"\s*:\s*\[\s*\{\s*"\w{3}"\s*:|"(?:control|data)field"\s*:\s*\[')
# After a stray quotation mark, a record's keys would pass for the text between strings.
_RUINED_RECORD = re.compile(r'(?!\s*[,:\]}])(?:(?!\{\s*"leader").){0,200}?fields"', re.DOTALL)
_NEXT_RECORD = re.compile(r'\{\s*"(?:leader|fields)"\s*:|(?<=\n)\{')
_HOLDS_XML = re.compile(r"(?:<|\\u003[cC])(?:[\w.-]+:)?record\b")
_UNDECODED = re.compile("[\udc80-\udcff]")
_LOOKAHEAD = 4096
_DECODER = json.JSONDecoder(strict=False, parse_int=str, parse_float=str)


def _field(tag: str, content: Any) -> tuple[str, str]:
    if not isinstance(content, dict):
        return tag, control_body("" if content is None else content)
    subfields = [(code, value or "") for subfield in content["subfields"] for code, value in subfield.items()]
    return tag, data_body(content.get("ind1"), content.get("ind2"), subfields)


def _marc4j_fields(record: Any) -> Iterator[tuple[str, str]]:
    """marc4j has a list for each kind of field, and both indicators in `ind`."""
    for field in record.get("controlfield") or ():
        yield field["tag"], control_body(field.get("data") or "")
    for field in record.get("datafield") or ():
        first, second = field["ind"].ljust(2)[:2] if "ind" in field else (field.get("ind1"), field.get("ind2"))
        subfields = [(each["code"], each.get("data") or "") for each in field.get("subfield") or ()]
        yield field["tag"], data_body(first, second, subfields)


def _fields(record: Any) -> list[tuple[str, str]]:
    if "fields" not in record and ("controlfield" in record or "datafield" in record):
        return list(_marc4j_fields(record))
    return [_field(tag, content) for field in record["fields"] for tag, content in field.items()]


def from_mapping(record: Mapping[str, Any]) -> Frame | Damaged:
    """A dict is read through its text, so that it gives what its file would, and a rejected one can be kept."""
    try:
        source = json.dumps(dict(record))
        found = _frame(_DECODER.decode(source), source, None)
    except (TypeError, ValueError, RecursionError):
        return Damaged("the dict holds something that JSON cannot", b"")
    return found._replace(serialization=NAME)


def _frame(record: Any, source: str, encoding: str | None) -> Frame | Damaged:
    raw = source.encode(UTF8, "surrogateescape")
    notes: list[RecordWarning] = []
    try:
        if not source.isascii() and (encoding or _UNDECODED.search(source)):
            text, remark = charsets.decode(raw, encoding)
            record, notes = _DECODER.decode(text), guess_note(remark)
        return text_frame(record.get("leader") or "", _fields(record), raw + b"\n", notes)
    except (AttributeError, KeyError, TypeError, ValueError):
        return Damaged("the JSON object does not have the form of MARC-in-JSON", raw + b"\n")


class _Scanner:
    def __init__(self, chunks: Iterable[bytes], encoding: str | None) -> None:
        self._pieces = codecs.iterdecode(chunks, UTF8, "surrogateescape")
        self._encoding = None if encoding in (charsets.MARC8, UTF8) else encoding
        self._text, self._at = "", 0
        self._open: list[int] = []  # where the enclosing objects start; negative for arrays and forgotten ones

    def _more(self) -> bool:
        """It doubles what is at hand, so that a long record is not parsed over and over."""
        size = len(self._text)
        added, wanted = [], max(size - self._at, 1)
        while wanted > 0 and (piece := next(self._pieces, None)) is not None:
            added.append(piece)
            wanted -= len(piece)
        self._text += "".join(added)
        return len(self._text) > size

    def _forget(self) -> None:
        cut = self._at - 4 * _LOOKAHEAD
        if cut > 16 * _LOOKAHEAD:
            self._text, self._at = self._text[cut:], self._at - cut
            self._open = [start - cut for start in self._open]

    def _record(self, start: int) -> Frame | Damaged:
        key_end, self._at = self._at, start
        while True:
            try:
                record, self._at = _DECODER.raw_decode(self._text, start)
                source = self._text[start : self._at]
                if len(source) > MAX_RECORD_BYTES:
                    return Damaged(TOO_LARGE, source.encode(UTF8, "surrogateescape") + b"\n")
                return _frame(record, source, self._encoding)
            except RecursionError:
                cause, is_cut = "the record is nested too deeply", False
            except json.JSONDecodeError as error:
                is_cut = error.pos >= len(self._text) - 8 or error.msg.startswith("Unterminated")
                cause = f"not valid JSON: {error.msg.removesuffix(' at')}"
            following = None if is_cut else _NEXT_RECORD.search(self._text, key_end)
            is_too_large = len(self._text) - start > MAX_RECORD_BYTES
            if following or is_too_large or not self._more():
                following = following or _NEXT_RECORD.search(self._text, key_end)
                self._at = following.start() if following else len(self._text)
                self._open.clear()
                raw = self._text[start : self._at].encode(UTF8, "surrogateescape")
                return Damaged(TOO_LARGE if is_too_large else cause, raw + b"\n")

    def _embedded(self, literal: str) -> Iterator[Found]:
        try:
            text, _ = charsets.decode(literal.encode(UTF8, "surrogateescape"), self._encoding)
            data = _DECODER.decode(text).encode(UTF8, "replace")
        except ValueError:
            yield Damaged("a JSON string with a record in it is damaged", literal.encode(UTF8, "surrogateescape"))
            return
        yield from read([data]) if data.lstrip().startswith(b"{") else marcxml.read([data], UTF8, is_part=True)

    def found(self) -> Iterator[Found]:
        in_raw_copy = False
        while True:
            self._forget()
            token = _TOKEN.search(self._text, self._at)
            if token is None:
                self._at = len(self._text)
            elif len(token[0]) > MAX_RECORD_BYTES:
                raise InputError(f"a JSON string is larger than the limit of {MAX_RECORD_BYTES >> 20} MiB")
            if (token is None or token.end() + _LOOKAHEAD > len(self._text)) and self._more():
                continue
            if token is None:
                break
            self._at, mark = token.end(), token[0][0]
            if mark in "{[":
                self._open.append(token.start() if mark == "{" else -1)
                if len(self._open) > MAX_NESTING:
                    raise InputError(f"the JSON is nested deeper than the limit of {MAX_NESTING}")
            elif mark != '"':
                del self._open[-1:]
            elif _IS_RECORD.match(self._text, token.start()) or _RUINED_RECORD.match(self._text, token.end()):
                start = self._open.pop() if self._open else -1
                yield self._record(start if start >= 0 else token.start())
            elif token[1] in ("rawRecord", "parsedRecord"):
                in_raw_copy = token[1] == "rawRecord"  # FOLIO gives each record twice
            elif not in_raw_copy and (_HOLDS_XML.search(token[1]) or '\\"leader\\"' in token[1]):
                yield from self._embedded(token[0])
        if self._open:
            yield FileWarning(WarningCode.FILE_CUT_SHORT, "a bracket is not closed")


def read(chunks: Iterable[bytes], encoding: str | None = None) -> Iterator[Found]:
    return _Scanner(chunks, encoding).found()
