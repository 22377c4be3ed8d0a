"""A stream's first bytes show which serialization it has."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from marc2zh.errors import InputError
from marc2zh.readers import aleph, charsets, displays, iso2709, marcjson, marcxml, mrk, scsb
from marc2zh.readers.frames import ISO_2709, UTF8, Damaged, FileWarning, Found, Frame

_Reader = Callable[[Iterable[bytes], str | None], Iterator[Found]]


class _Serialization(NamedTuple):
    name: str
    read: _Reader
    kind_of_file: str  # what it is called if it holds no record


_ISO = _Serialization(ISO_2709, iso2709.read, "ISO 2709")
_XML = _Serialization("MARCXML", marcxml.read, "XML")
_JSON = _Serialization(marcjson.NAME, marcjson.read, "JSON")
_NONE = _Serialization("", lambda chunks, encoding: iter(()), "plain text")
_SIGNS = (
    (re.compile(rb"[0-9]{9}\x1e|\A.{24}[0-9]{120}"), _ISO),
    (scsb.SIGN, _Serialization("SCSB XML", scsb.read, "XML")),
    (re.compile(rb"\A\s*<"), _XML),
    (re.compile(rb"\A\s*[{\[]"), _JSON),
    (re.compile(rb"(?:\A|[\r\n])[ \t]{0,20}=(?:LDR|[0-9]{3})[ \t\xa0\xc2]"), _Serialization(".mrk", mrk.read, "text")),
    (re.compile(rb"(?:\A|[\r\n])[0-9]{9} \w{3}.. \w "), _Serialization("Aleph sequential", aleph.read, "text")),
    (re.compile(rb"<(?:\w+:)?(?:leader|datafield)\b"), _XML),
    (re.compile(rb'"leader"\s*:'), _JSON),
    (displays.SIGN, _Serialization("screen display", displays.read, "text")),
    (re.compile(rb"\A\s*[0-9]{5}[a-z ].{4}22[0-9]{5}"), _ISO),
)
_OTHER_FILES = (
    (rb"\A\s*\Z", "empty"),
    (rb"\A%PDF", "a PDF file"),
    (rb"\A\xd0\xcf\x11\xe0", "an Excel or Word file"),
    (rb"\A\{\\rtf", "an RTF document"),
    (rb"(?i)<html|<!doctype html", "a web page"),
    (rb"holdingsStructure|holdingsCollection", "Holdings Schema XML already"),
    (rb"[\x00-\x08]", "binary data"),
    (rb"\A[^<{\[][^\r\n]*[,;\t]", "a spreadsheet or other plain text"),
)


class NotMarc(InputError):
    def __init__(self, seems: str) -> None:
        super().__init__("the file is empty" if seems == "empty" else f"no MARC records; it seems to be {seems}")


def read_stream(head: bytes, rest: Iterator[bytes], encoding: str | None) -> Iterator[Found]:
    """It raises NotMarc, having yielded nothing, if there is no record at all."""
    named_wide = encoding if encoding and encoding.startswith(("utf-16", "utf-32")) else None
    if wide := charsets.wide_encoding(head) or named_wide:
        wide += "-le" if wide in ("utf-16", "utf-32") and not charsets.wide_encoding(head) else ""
        rest = (text.encode() for text in codecs.iterdecode(chain([head], rest), wide, "replace"))
        head, encoding = next(rest, b""), UTF8
    elif head.startswith(codecs.BOM_UTF8) and b"\x1e" not in head:
        encoding = UTF8
    while head.startswith(codecs.BOM_UTF8):
        head = head[3:]
    serialization = next((each for sign, each in _SIGNS if sign.search(head)), _NONE)
    found = serialization.read(chain([head], rest), encoding)
    if serialization is not _ISO:
        name = serialization.name
        found = (each._replace(serialization=name) if isinstance(each, Frame | Damaged) else each for each in found)
    notices: list[FileWarning] = []
    for first in found:
        if not isinstance(first, FileWarning):
            yield from chain(notices, [first], found)
            return
        notices[100:] = []
        notices.append(first)
    seems = (name for sign, name in _OTHER_FILES if re.search(sign, head[:2000]))
    raise NotMarc(next(seems, f"other {serialization.kind_of_file}"))
