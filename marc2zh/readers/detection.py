"""Which serialization a stream has, from its first bytes."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from marc2zh.errors import InputError
from marc2zh.readers import aleph, charsets, iso2709, marcjson, marcxml, mrk
from marc2zh.readers.frames import UTF8, Found, Notice

_Reader = Callable[[Iterable[bytes], str | None], Iterator[Found]]

_SIGNS: tuple[tuple[re.Pattern[bytes], _Reader, str], ...] = (
    (re.compile(rb"[0-9]{9}\x1e|\A.{24}[0-9]{120}"), iso2709.read, "ISO 2709"),
    (re.compile(rb"\A\s*<"), marcxml.read, "XML"),
    (re.compile(rb"\A\s*[{\[]"), marcjson.read, "JSON"),
    (re.compile(rb"(?:\A|[\r\n])[ \t]{0,20}=(?:LDR|[0-9]{3})[ \t\xa0\xc2]"), mrk.read, "text"),
    (re.compile(rb"(?:\A|[\r\n])[0-9]{9} \w{3}.. \w "), aleph.read, "text"),
    (re.compile(rb"<(?:\w+:)?(?:leader|datafield)\b"), marcxml.read, "XML"),
    (re.compile(rb'"leader"\s*:'), marcjson.read, "JSON"),
    (re.compile(rb"\A\s*[0-9]{5}[a-z ].{4}22[0-9]{5}"), iso2709.read, "ISO 2709"),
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
    """Raises NotMarc, having yielded nothing, if there is no record at all."""
    named_wide = encoding if encoding and encoding.startswith(("utf-16", "utf-32")) else None
    if wide := charsets.wide_encoding(head) or named_wide:
        wide += "-le" if wide in ("utf-16", "utf-32") and not charsets.wide_encoding(head) else ""
        rest = (text.encode() for text in codecs.iterdecode(chain([head], rest), wide, "replace"))
        head, encoding = next(rest, b""), UTF8
    elif head.startswith(codecs.BOM_UTF8) and b"\x1e" not in head:
        encoding = UTF8
    while head.startswith(codecs.BOM_UTF8):
        head = head[3:]
    reader, seems = next(((reader, name) for sign, reader, name in _SIGNS if sign.search(head)), (None, "plain text"))
    found = reader(chain([head], rest), encoding) if reader else iter(())
    notices: list[Notice] = []
    for first in found:
        if not isinstance(first, Notice):
            yield from chain(notices, [first], found)
            return
        notices[100:] = []
        notices.append(first)
    raise NotMarc(next((name for sign, name in _OTHER_FILES if re.search(sign, head[:2000])), f"other {seems}"))
