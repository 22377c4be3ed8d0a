"""Zebra takes a title as its terms and every element set, all from one account."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple
from xml.sax.saxutils import escape

from marc2zh.batch.entries import UnpackedTitle
from marc2zh.batch.formatting import Formatting
from marc2zh.batch.worker import Job, Worker
from marc2zh.catalogue.element_sets import MARC, ElementSet, usual
from marc2zh.catalogue.terms import MAX_TERM_BYTES, Term, seed_term, terms
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.errors import TitleRejected
from marc2zh.formats.marc_holdings.embedded import EmbeddedWriter
from marc2zh.formats.writer import WriterOptions, find_writer
from marc2zh.formats.zig.writer import ZigWriter
from marc2zh.holdings.holding import TitleHoldings
from marc2zh.readers.frames import RecordWarning

_USUAL_CLIENT_LIMIT = 1_000_000
# Zebra's XML parser refuses a text of 10 million bytes, and parses all of a title for each request.
_MAX_ELEMENT_SET = 9_000_000


class Rendered(NamedTuple):
    key: str
    document: bytes


def _document(key: str, action: str, content: bytes = b"") -> bytes:
    # Zebra's own key may hold no blanks.
    digest = hashlib.sha256(key.encode()).hexdigest()[:32]
    return f'<title key="{digest}" action="{action}">'.encode() + content + b"</title>\n"


def _terms(found: Iterable[Term]) -> bytes:
    return "".join([f'<term in="{indexes}">{escape(text)}</term>' for text, indexes in found]).encode()


def _as_text(xml: bytes) -> bytes:
    """Zebra parses all of a title for each request, and a text takes it far less time than elements."""
    return xml.replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b"]]>", b"]]&gt;")


def deletion(key: str) -> bytes:
    return _document(key, "delete")


def seed() -> list[bytes]:
    """The seed is added and deleted, or a search in an index that no title has would be an error and not 0 hits."""
    return [_document("", "update", _terms([seed_term()])), deletion("")]


@dataclass(frozen=True)
class PublishingJob(Job):
    element_sets: tuple[ElementSet, ...] = ()
    namespace: str | None = None

    def worker(self) -> Worker:
        return Renderer(self)


class Renderer(Worker):
    def __init__(self, job: PublishingJob) -> None:
        super().__init__(job)
        self._usual = usual(job.element_sets)
        self._sets = []
        for each in job.element_sets:
            kind = EmbeddedWriter if each.name == MARC else find_writer(each.format)
            writer = kind(WriterOptions(each.level, job.namespace if issubclass(kind, ZigWriter) else None))
            level = job.tables.level(each.level, writer.element_set)
            formatting = Formatting(job.tables, level, job.places, job.remote_url, is_searched=each == self._usual)
            self._sets.append((each, formatting, writer))

    def size_of(self, content: Rendered, parts: int) -> int:
        return len(content.document)

    def content(self, unpacked: UnpackedTitle, read: TitleHoldings, warnings: list[RecordWarning]) -> Rendered:
        if len((read.id or "").encode()) > MAX_TERM_BYTES:
            raise TitleRejected(f"the title's id is longer than the limit of {MAX_TERM_BYTES} bytes")
        bibliographic = self.bibliographic(unpacked, read)
        parts: list[bytes] = []
        for each, formatting, writer in self._sets:
            title = formatting.maker.title(read, bibliographic)
            if formatting.scope.headings:
                parts.insert(0, _terms(terms(title)))
            try:
                text = writer.title(formatting.arrangement.arrange(title))
                if len(text) > _MAX_ELEMENT_SET:
                    raise TitleRejected(f"it is larger than the limit of {_MAX_ELEMENT_SET // 10**6} MB")
            except TitleRejected as error:
                warnings.append(RecordWarning(WarningCode.NOT_IN_ELEMENT_SET, each.name, str(error)))
                continue
            if len(text) > _USUAL_CLIENT_LIMIT:
                warnings.append(RecordWarning(WarningCode.LARGE_RECORD, each.name, f"{len(text):,} bytes"))
            is_usual = ' default="yes"' if each == self._usual else ""
            parts += [f'<set name="{each.name}"{is_usual}>'.encode(), _as_text(text), b"</set>"]
        return Rendered(unpacked.key, _document(unpacked.key, "update", b"".join(parts)))
