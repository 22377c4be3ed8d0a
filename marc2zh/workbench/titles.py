"""Gather what a page shows of one title, or of a record or a statement that is being tried."""

import re
import unicodedata
from typing import NamedTuple

from marc2zh.api.converter import read_holdings
from marc2zh.api.statements import explain
from marc2zh.batch.setup import Setup
from marc2zh.checking.findings import Finding
from marc2zh.checking.run import findings_in
from marc2zh.errors import UsageError
from marc2zh.extent.statements.reading import reading_of
from marc2zh.model import Explanation
from marc2zh.preview.statement import statement_lines
from marc2zh.preview.titles import Previews, TitlePreview, Wanted
from marc2zh.workbench.index import Index, Stored
from marc2zh.workbench.record_text import lines_of, one_record

MOST_RECORDS, _MOST_PARTS = 50, 30
_FIELD = re.compile(r"[=<{]|(?:LDR|\d{3}) .*[$|ǂ‡]")


class ShownRecord(NamedTuple):
    stored: Stored
    lines: list[str]  # none if it is damaged
    findings: list[Finding]
    is_changed: bool


class TriedStatement(NamedTuple):
    read: str  # as far as the reading came
    rest: str
    lines: list[str]


def preview_of(sources: list[bytes], setup: Setup) -> TitlePreview | None:
    previews = Previews(setup, sources, all_levels=True, most=_MOST_PARTS, with_staff_notes=True)
    return next(iter(list(previews.titles(Wanted(None, None), 1, whole_run=False))), None)


def shown_records(index: Index, title_id: str) -> tuple[list[ShownRecord], list[bytes]]:
    """Return a title's records as they are now, and the bytes of those that can be read."""
    edits, shown, sources = index.export.edits(), [], []
    for stored in index.of_title(title_id):
        data = edits[stored.record].encode() if stored.record in edits else stored.raw
        try:
            lines = lines_of(one_record(data))
            sources.append(data)
        except UsageError:
            lines = []
        shown.append(ShownRecord(stored, lines, index.findings_of(stored.record), stored.record in edits))
    return shown, sources


def answer(index: Index, sources: list[bytes], citation: dict[str, str]) -> Explanation | None:
    titles = list(read_holdings(sources, profiles=index.profiles, institution=index.export.about.institution or "?"))
    volume, issue, year = (citation.get(name) or None for name in ("volume", "issue", "year"))
    return explain(titles[0], volume=volume, issue=issue, year=year, profiles=index.profiles) if titles else None


def is_record(text: str) -> bool:
    return "\n" in text or bool(_FIELD.match(text))


def tried_record(text: str, setup: Setup) -> tuple[TitlePreview | None, list[Finding]]:
    findings = [each for each in findings_in(text.encode(), setup.job) if each.field != "LDR" or "LDR" in text]
    return preview_of([text.encode()], setup), findings


def tried_statement(text: str, setup: Setup) -> TriedStatement:
    text, tables = unicodedata.normalize("NFC", text), setup.job.tables
    reading = reading_of(text, "", tables.vocabulary)
    at = reading.statement.fault.at if reading.statement.fault else len(text)
    return TriedStatement(text[:at], text[at:], list(statement_lines(text, reading, tables, with_pointer=False)))
