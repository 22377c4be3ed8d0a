"""MARCXML may come in any envelope. Each record is cut out and parsed alone, so no DTD or entity is ever loaded."""

import html
import re
from collections.abc import Callable, Iterable, Iterator
from html.entities import html5

from lxml import etree

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.readers import charsets, harvests, marc8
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
from marc2zh.schema.xml import MAX_DEPTH, SAFE_PARSING, TOO_DEEP, syntax_fault
from marc2zh.text import FORBIDDEN_IN_XML, tidy

_PREFIX = rb"(?:[\w.-]{1,40}:)?"
_MARK = re.compile(
    rb"<(?:(!--|!\[CDATA\[)|(/?)%srecord(?:\s[^<>]{0,2000})?>|%sheader\s[^<>]{0,200}status=.deleted)"
    % (_PREFIX, _PREFIX)
)
_LONGEST_MARK = 2100
_CLOSERS = {b"!--": b"-->", b"![CDATA[": b"]]>"}
_MARC_CONTENT = re.compile(rb"<%s(?:leader|controlfield|datafield)\b" % _PREFIX)
_ESCAPED_RECORD = re.compile(rb"&lt;%srecord\b" % _PREFIX)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_ROOT = re.compile(rb"(?:\s|<\?.*?\?>|<!--.*?-->)*+<([\w.:-]+)", re.DOTALL)
_USED_PREFIX = re.compile(rb"[<\s]([A-Za-z_][\w.-]{0,40}):[A-Za-z_][\w.-]*[\s=/>]")
_CONTROL_REFERENCE = re.compile(r"&#(?:x0*(?:[0-8bcef]|1[0-9a-f])|0*(?:[0-8]|1[124-9]|2[0-9]|3[01]));", re.IGNORECASE)
_ESCAPE = re.compile(r"(?:\x1b|&#x0*1[bB];|&#0*27;)(?=[$(,)bgps-])")
_AMPERSAND = re.compile(r"&(?!#)(\w{1,32};)?")
_ID = re.compile(rb"tag=.001.>([^<]{1,50})<")
_ENVELOPE_ID = re.compile(rb"<%sheader\b[^<>]*>\s*<%sidentifier>([^<]{1,500})<" % (_PREFIX, _PREFIX))
_IS_TOO_DEEP = etree.XPath(f"*/*/* and {'/'.join('*' * MAX_DEPTH)}")
_DELETED = Frame("00000d" + " " * 18, [], b"", UTF8, (), b"")

# Gets what stands between two records.
_OnEnvelope = Callable[[bytes], None]


def _damaged(cause: str, raw: bytes) -> Damaged:
    found = _ID.search(raw)
    return Damaged(cause, raw + b"\n", found[1].decode(UTF8, "replace").strip() if found else "")


def _entity(found: re.Match[str]) -> str:
    if not found[1]:
        return "&amp;"
    return "".join(f"&#{ord(char)};" for char in html5[found[1]]) if found[1] in html5 else found[0]


def _text(node: etree._Element) -> str:
    return ("".join(node.itertext()) if len(node) else node.text) or ""


class _Records:
    def __init__(self, encoding: str | None, is_declared: bool) -> None:
        self._encoding, self._is_declared = encoding, is_declared
        self._parser: etree.XMLParser = etree.XMLParser(remove_comments=True, remove_pis=True, **SAFE_PARSING)
        # The envelope that declared the record's prefixes is gone, so a stand-in does.
        self._wrapper = b"<w>"

    def _parse(self, data: bytes) -> etree._Element:
        return etree.fromstring(self._wrapper + data + b"</w>", self._parser)[0]

    def _as_utf8(self, raw: bytes, notes: list[RecordWarning]) -> bytes:
        if raw.isascii():
            return raw
        text, remark = charsets.decode(raw, None if self._is_declared else self._encoding)
        if self._is_declared and remark:
            text, remark = charsets.decode(raw, self._encoding)
        notes += guess_note(remark)
        return text.encode(UTF8, "replace")

    def _element(self, raw: bytes, notes: list[RecordWarning]) -> etree._Element:
        data = self._as_utf8(raw, notes)
        try:
            return self._parse(data)
        except etree.XMLSyntaxError:
            prefixes = set(_USED_PREFIX.findall(data)) - {b"xml", b"xmlns"}
            self._wrapper = b"<w%s>" % b"".join(b' xmlns:%s="urn:%s"' % (p, p) for p in sorted(prefixes)[:50])
        try:
            return self._parse(data)
        except etree.XMLSyntaxError:
            text = _ESCAPE.sub(marc8.ESCAPE_MNEMONIC, data.decode())
            text, blanks = FORBIDDEN_IN_XML.subn(" ", _CONTROL_REFERENCE.sub("\x01", text))
        if blanks:
            notes.append(RecordWarning(WarningCode.FORBIDDEN_CHARACTER, "", f"{blanks} in the record"))
        try:
            return self._parse(text.encode())
        except etree.XMLSyntaxError:
            notes.append(RecordWarning(WarningCode.REPAIRED_RECORD, "", "an & was not escaped"))
            return self._parse(_AMPERSAND.sub(_entity, text).encode())

    def frame(self, raw: bytes, is_deleted: bool, envelope_id: str) -> Frame | Damaged:
        notes: list[RecordWarning] = []
        try:
            record = self._element(raw, notes)
        except etree.XMLSyntaxError as error:
            return _damaged(re.sub(r", line \d+.*", "", syntax_fault(error)), raw)
        if _IS_TOO_DEEP(record):
            return _damaged(TOO_DEEP, raw)
        leader, fields = "", []
        for node in record.iter("{*}leader", "{*}controlfield", "{*}datafield"):
            tag = node.get("tag")
            if len(node) and tag is not None and not (node.text or "").strip():
                subfields = [(each.get("code") or "", _text(each)) for each in node]
                fields.append((tag, data_body(node.get("ind1"), node.get("ind2"), subfields)))
            elif str(node.tag).endswith("leader"):
                leader = _text(node)
            else:
                indicators = "  " if str(node.tag).endswith("datafield") and (tag or "") >= "010" else ""
                fields.append((tag or "", indicators + control_body(_text(node))))
        found = text_frame(leader, fields, raw + b"\n", notes)
        if isinstance(found, Frame) and (is_deleted or envelope_id):
            leader = found.leader[:5] + "d" + found.leader[6:] if is_deleted else found.leader
            return found._replace(leader=leader, envelope_id=envelope_id)
        return found


def _declared_encoding(head: bytes) -> str | None:
    found = _DECLARED.match(head)
    try:
        name = charsets.codec_name(found[1].decode()) if found else UTF8
    except LookupError:
        return None
    # Bytes that got here are not wide, whatever they say; and "Latin-1" is Windows-1252 in practice.
    return None if name.startswith(("utf", "ascii", charsets.MARC8)) else "cp1252" if name == "iso8859-1" else name


class _Scanner:
    """It cuts out the innermost record elements: those of OAI-PMH and SRU only stand around them."""

    def __init__(self, records: _Records, on_envelope: _OnEnvelope | None) -> None:
        self._records, self._on_envelope = records, on_envelope
        self.buffer = bytearray()
        self._start = self._at = 0
        self._is_open = self._is_deleted = self._skipping = False
        self._envelope_id = ""

    def _has_marc(self, end: int) -> bool:
        return not self._skipping and _MARC_CONTENT.search(self.buffer, self._start, end) is not None

    def _header_id(self, end: int) -> str:
        found = _ENVELOPE_ID.search(self.buffer, self._start, end)
        return tidy(html.unescape(found[1].decode(UTF8, "replace"))) if found else ""

    def scan(self) -> Iterator[Found]:
        buffer = self.buffer
        while mark := _MARK.search(buffer, self._at):
            opener, slash = mark.groups()
            # CDATA in an envelope may hold a record; in a record it is only text.
            if opener == b"!--" or (opener and self._is_open and self._has_marc(mark.start())):
                end = buffer.find(_CLOSERS[bytes(opener)], mark.end())
                if end < 0:
                    self._at = mark.start()
                    break
                self._at = end
                self._start = self._start if self._is_open or self._has_marc(mark.start()) else end
                continue
            self._at = mark.end()
            if slash is None:
                self._is_deleted = self._is_deleted or not opener
            else:
                yield from self._boundary(mark.start(), mark.end(), bool(slash))
        else:
            self._at = max(self._at, len(buffer) - _LONGEST_MARK)
        if len(buffer) - self._start > MAX_RECORD_BYTES:
            if self._has_marc(len(buffer)):
                yield _damaged(TOO_LARGE, bytes(buffer[self._start :]))
                self._skipping = True
            self._start = self._at = len(buffer) - _LONGEST_MARK
        del buffer[: self._start]
        self._at, self._start = self._at - self._start, 0

    def _boundary(self, start: int, end: int, closes: bool) -> Iterator[Found]:
        if self._has_marc(start):
            raw = bytes(self.buffer[self._start : end if closes else start])
            if closes and self._is_open:
                yield self._records.frame(raw, self._is_deleted, self._envelope_id)
            else:
                yield _damaged("the record's start or end tag is missing", raw)
            self._is_deleted = False
        elif closes and _ESCAPED_RECORD.search(self.buffer, self._start, start):
            text = html.unescape(charsets.decode(bytes(self.buffer[self._start + 1 : start]))[0])
            yield from read([text.encode(UTF8, "replace")], UTF8, is_part=True)
        elif closes and self._is_deleted:
            yield _DELETED._replace(envelope_id=self._header_id(start))
        elif self._on_envelope:
            self._on_envelope(bytes(self.buffer[self._start : start]))
        self._envelope_id = "" if closes else self._header_id(start)
        self._is_deleted = self._is_deleted and not closes
        self._start, self._is_open, self._skipping = end if closes else start, not closes, False

    def finish(self) -> Iterator[Found]:
        if self._has_marc(len(self.buffer)) or (self._is_open and not self._skipping):
            yield _damaged("the file ends inside the record", bytes(self.buffer))
        elif self._on_envelope:
            self._on_envelope(bytes(self.buffer))


def read(
    chunks: Iterable[bytes],
    encoding: str | None = None,
    *,
    is_part: bool = False,
    on_envelope: _OnEnvelope | None = None,
) -> Iterator[Found]:
    scanner, root, tail, pages = None, b"", b"", harvests.Pages()
    has_records = False
    for chunk in chunks:
        if scanner is None:
            encoding = None if encoding == charsets.MARC8 else encoding
            if not on_envelope and harvests.SIGN.search(chunk):
                on_envelope = pages.read
            scanner = _Scanner(_Records(encoding or _declared_encoding(chunk), encoding is None), on_envelope)
            root = found[1] if (found := _ROOT.match(chunk)) else b""
        scanner.buffer += chunk
        tail = (tail + chunk)[-4096:] if chunk.strip() else tail
        for each in scanner.scan():
            has_records = True
            yield each
    if scanner:
        last = list(scanner.finish())
        yield from last
        if not last and not is_part and root and b"</" + root not in tail:
            yield FileWarning(WarningCode.FILE_CUT_SHORT, f"</{root.decode()}> is missing")
        # A page in Dublin Core is no night without changes.
        if has_records or pages.has_no_records:
            yield from pages
