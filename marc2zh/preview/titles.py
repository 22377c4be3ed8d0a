"""This module gathers what a preview shows of each title."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from marc2zh.api.documents import to_xml
from marc2zh.batch.entries import Entry, UnpackedTitle
from marc2zh.batch.report import EXAMPLES, Diagnostic
from marc2zh.batch.run import Run as BatchRun
from marc2zh.batch.setup import Setup
from marc2zh.batch.worker import Worker
from marc2zh.diagnostic_codes import Reason, WarningCode
from marc2zh.extent.algebra.uniting import unite
from marc2zh.extent.vocabulary import words_of
from marc2zh.formats.arrangement import Trace
from marc2zh.formats.zig.structure import StructureArrangement
from marc2zh.holdings.account.bibliographic import name_in, search_values
from marc2zh.holdings.account.describing import Origins
from marc2zh.holdings.holding import TitleHoldings
from marc2zh.model import Title
from marc2zh.preview.coverage import Coverage, coverage
from marc2zh.preview.explanation import Explanation, Line
from marc2zh.preview.marc import MarcRecord, shown_records
from marc2zh.preview.patrons import patron_lines
from marc2zh.readers.decoding import decode
from marc2zh.readers.inputs import Source
from marc2zh.tables.sources import by_tag

_READER_LEVEL = "B-2"
_NOWHERE = "(no location)"


class Wanted(NamedTuple):
    id: str | None  # a 001, 004 or barcode
    words: str | None  # of the title, in any order


def _words(text: str) -> set[str]:
    return {*words_of(text), *re.findall(r"\d+", text)}


@dataclass
class TitlePreview:
    id: str | None
    name: str
    records: list[MarcRecord]
    diagnostics: list[Diagnostic]
    unused: list[str]
    places: list[tuple[str, list[str]]] = field(default_factory=list)  # as a patron reads them
    levels: dict[str, tuple[list[Line], str]] = field(default_factory=dict)  # explanation and XML
    coverage: Coverage | None = None


def _model(
    worker: Worker, unpacked: UnpackedTitle, read: TitleHoldings, origins: Origins | None = None
) -> Title | None:
    """A level without pieces may have nothing to show."""
    if not read.shown(with_gone=worker.formatting.scope.gone):
        return None
    return worker.formatting.maker.title(read, worker.bibliographic(unpacked, read), origins)


class Previews:
    """`most` is how many parts, pieces or copies are explained under one heading."""

    def __init__(self, setup: Setup, source: Source, *, all_levels: bool, most: int, with_staff_notes: bool) -> None:
        self._most, self._with_staff_notes = most, with_staff_notes
        self._run = BatchRun(setup, Worker(replace(setup.job, nowhere=_NOWHERE)), source, keeps_bibliographic=True)
        self.report, worker = self._run.report, self._run.worker
        self._tables, self.level = worker.job.tables, worker.job.level
        levels = self._tables.level_names() if all_levels else [self.level]
        self._workers = {level: Worker(replace(worker.job, level=level)) for level in levels}
        self._for_patrons = Worker(replace(worker.job, level=_READER_LEVEL, element_set="holdings"))
        self._is_pasted = isinstance(source, list) and not any(isinstance(each, str | os.PathLike) for each in source)
        self.matching = 0

    def _has_id(self, title: UnpackedTitle, wanted: str) -> bool:
        sorter = self._run.worker.sorter
        frames = (entry.frame for entry in title.entries)
        return title.id == wanted or any(
            wanted in (*sorter.record_ids(f), *sorter.barcodes.everywhere(f)) for f in frames
        )

    def _name(self, title: UnpackedTitle) -> str:
        bibliographic = self._for_patrons.bibliographic(title, TitleHoldings(title.id, [], []))
        if bibliographic is not None:
            return name_in(search_values(by_tag(bibliographic.fields), self._tables)) or ""
        shown = (
            each for each in self._for_patrons.records(title) if each.reason is None and not each.is_of_several_titles
        )
        return next(filter(None, (name_in(search_values(by_tag(each.fields), self._tables)) for each in shown)), "")

    def _is_wanted(self, title: UnpackedTitle, wanted: Wanted) -> bool:
        if wanted.id is not None and not self._has_id(title, wanted.id):
            return False
        return wanted.words is None or _words(wanted.words) <= _words(self._name(title))

    def _is_pasted_alone(self, diagnostic: Diagnostic) -> bool:
        """A record that is copied from a screen seldom shows its title's id."""
        return self._is_pasted and diagnostic.code in (WarningCode.NO_TITLE_LINK, WarningCode.NO_TITLE_ID)

    def titles(self, wanted: Wanted, limit: int, *, whole_run: bool) -> Iterator[TitlePreview]:
        """Return the first titles.

        A whole run converts the others too, and adds those that its report gives as examples.
        """
        for packed in self._run.titles():
            title = packed.unpack(self._run.worker.sorter)
            if not title.entries or not self._is_wanted(title, wanted):
                continue
            self.matching += 1
            if self.matching > limit and not whole_run:
                continue
            result = self._run.worker.convert([packed])
            result.diagnostics = [each for each in result.diagnostics if not self._is_pasted_alone(each)]
            diagnostics = result.diagnostics + [each.outcome for each in result.partial if each.outcome.code]
            is_example = any(self.report.counts[each.kind, each.code] < EXAMPLES for each in diagnostics)
            self._run.add_to_report(result)
            if self.matching <= limit or is_example:
                preview = self._preview(title, diagnostics, is_held=bool(result.outputs))
                preview.unused += [f"{value!r} in {source}, which no code list has" for source, value in result.codes]
                yield preview

    def _title_source(self, title: UnpackedTitle, first: Entry) -> str:
        fields = {marc.tag: [marc] for marc in reversed(decode(first.frame, self._run.worker.job.encoding).fields)}
        rows = self._tables.rows["title"]
        for name in ("targetItemId", "bibliographicId" if first.is_bibliographic else "networkId", "recordId"):
            if name == "targetItemId" and (source := rows[name].source_in(fields)):
                return f"from {source}"
            if title.id in rows[name].values(fields):
                return f"from {rows[name].source_in(fields)}"
        return "from the bibliographic record before it"

    def _preview(self, title: UnpackedTitle, diagnostics: list[Diagnostic], *, is_held: bool) -> TitlePreview:
        entries = title.entries
        has_failed = any(diagnostic.code == Reason.FAILED for diagnostic in diagnostics)
        marc = shown_records(title, self._run.worker, has_failed=has_failed, with_staff_notes=self._with_staff_notes)
        unused = dict.fromkeys(
            f"{field.tag} ${code}" if code and field.tag in self._tables.used else field.tag
            for record in marc
            for field in record.fields
            for code, _, is_used in field.subfields
            if not is_used
        )
        preview = TitlePreview(title.id, self._name(title), marc, diagnostics, list(unused))
        if is_held:
            source = self._title_source(title, entries[0])
            read = self._for_patrons.holdings(title, self._for_patrons.records(title))  # with the rows of every level
            explained = {level: self._explained(worker, title, read, source) for level, worker in self._workers.items()}
            preview.levels = {level: result for level, result in explained.items() if result}
            held = _model(self._for_patrons, title, read)
            locations = held.locations if held else ()
            preview.places = [(each.name, list(patron_lines(each, self._tables))) for each in locations]
            extents = [(" > ".join(each.names[1:] or each.names), unite(each.extent.derived)) for each in locations]
            preview.coverage = coverage(extents)
        return preview

    def _explained(
        self, worker: Worker, unpacked: UnpackedTitle, read: TitleHoldings, title_source: str
    ) -> tuple[list[Line], str] | None:
        origins, trace, arrangement = Origins(), Trace(), worker.formatting.arrangement
        title = _model(worker, unpacked, read, origins)
        if title is None:
            return None
        assert isinstance(arrangement, StructureArrangement)
        structure = arrangement.arrange(title, trace)
        explanation = Explanation(self._tables, trace, origins, title_source, self._most)
        return list(explanation.lines(structure)), to_xml(structure, pretty=True).decode()
