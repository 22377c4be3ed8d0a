"""Gathers what a preview shows of each title."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from marc2zh.api.documents import to_xml
from marc2zh.batch.entries import Entry, PackedTitle
from marc2zh.batch.report import EXAMPLES, Diagnostic
from marc2zh.batch.run import Run as BatchRun
from marc2zh.batch.setup import Setup
from marc2zh.batch.worker import Worker
from marc2zh.diagnostic_codes import Reason
from marc2zh.extent.runs import Run
from marc2zh.holdings.title import Location, Title
from marc2zh.preview.coverage import Coverage, coverage
from marc2zh.preview.explanation import Explanation, Line
from marc2zh.preview.marc import MarcRecord, shown_records
from marc2zh.preview.wording import Wording
from marc2zh.readers.decoding import decode
from marc2zh.readers.inputs import Source
from marc2zh.schema import codes, models
from marc2zh.views.trace import Trace

_READER_LEVEL = "B-2"
_NOWHERE = "(no location)"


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


class Previews:
    """`most` is how many parts, pieces or copies are explained under one heading."""

    def __init__(self, setup: Setup, source: Source, *, all_levels: bool, most: int) -> None:
        self._most = most
        self._run = BatchRun(setup, Worker(replace(setup.job, nowhere=_NOWHERE)), source, keeps_bibliographic=True)
        self.report, worker = self._run.report, self._run.worker
        self._tables, self.level = worker.job.tables, worker.job.level
        self._shown = self._tables.level_names() if all_levels else [self.level]
        self._workers = {level: Worker(replace(worker.job, level=level)) for level in {*self._shown, _READER_LEVEL}}
        self._wording = Wording(self._tables)
        self.matching = 0

    def _has_id(self, title: PackedTitle, wanted: str) -> bool:
        sorter = self._run.worker.sorter
        frames = (entry.frame for entry in title.entries())
        return title.id == wanted or any(
            wanted in (*sorter.record_ids(f), *sorter.barcodes.everywhere(f)) for f in frames
        )

    def titles(self, wanted: str | None, limit: int, *, whole_run: bool) -> Iterator[TitlePreview]:
        """The first titles. A whole run converts the others too, and adds those that its report gives as examples."""
        for title in self._run.titles():
            if wanted is not None and not self._has_id(title, wanted):
                continue
            self.matching += 1
            if self.matching > limit and not whole_run:
                continue
            result = self._run.worker.convert([title])
            diagnostics = result.diagnostics + [each.outcome for each in result.partial if each.outcome.code]
            is_example = any(self.report.counts[each.kind, each.code] < EXAMPLES for each in diagnostics)
            self._run.add_to_report(result)
            if self.matching <= limit or is_example:
                preview = self._preview(title, diagnostics, is_held=bool(result.outputs))
                preview.unused += [f"{value!r} in {source}, which no code list has" for source, value in result.codes]
                yield preview

    def _title_source(self, title: PackedTitle, first: Entry) -> str:
        fields = {
            marc.tag: [marc] for marc in reversed(decode(first.frame, self._run.worker.job.encoding).record.fields)
        }
        rows = self._tables.rows["title"]
        for name in ("targetItemId", "bibliographicId" if first.is_bibliographic else "networkId", "recordId"):
            if name == "targetItemId" and (source := rows[name].source_in(fields)):
                return f"from {source}"
            if title.id in rows[name].values(fields):
                return f"from {rows[name].source_in(fields)}"
        return "from the bibliographic record before it"

    def _name(self, title: PackedTitle) -> str:
        frame = title.bibliographic()
        if frame is None:
            return ""
        record = decode(frame, self._run.worker.job.encoding).record
        return (record.title or "").rstrip(" /:;,")

    def _preview(self, title: PackedTitle, diagnostics: list[Diagnostic], *, is_held: bool) -> TitlePreview:
        entries = title.entries()
        has_failed = any(diagnostic.code == Reason.FAILED for diagnostic in diagnostics)
        marc = shown_records(title, self._run.worker, has_failed=has_failed)
        unused = dict.fromkeys(
            f"{field.tag} ${code}" if code and field.tag in self._tables.used else field.tag
            for record in marc
            for field in record.fields
            for code, _, is_used in field.subfields
            if not is_used
        )
        preview = TitlePreview(title.id, self._name(title), marc, diagnostics, list(unused))
        for level in dict.fromkeys([*self._shown, _READER_LEVEL]) if is_held else ():
            worker, trace = self._workers[level], Trace()
            held = worker.settle(title, worker.records(title, entries))
            if not held.shown:
                continue
            structure = worker.arrange(title, held, trace)
            assert isinstance(structure, models.HoldingsStructure)
            if level in self._shown:
                explanation = Explanation(self._tables, trace, self._title_source(title, entries[0]), self._most)
                preview.levels[level] = list(explanation.lines(structure)), to_xml(structure, pretty=True).decode()
            if level == _READER_LEVEL:
                self._for_patrons(preview, structure, held)
        return preview

    def _for_patrons(self, preview: TitlePreview, structure: models.HoldingsStructure, held: Title) -> None:
        extents: list[tuple[str, list[Run]]] = []
        for statement, location in zip(structure.holdingsStatement, held.locations(), strict=False):
            site: models.SiteLocation | None = statement.holdingsSiteLocation
            names = []
            while site:
                names.append(site.locationName or site.institutionOrSiteId or "")
                site = site.subLocation
            preview.places.append((" > ".join(names), list(self._patron_lines(statement, location))))
            extents.append((" > ".join(names[1:] or names), location.basic_runs))
        preview.coverage = coverage(extents)

    def _patron_lines(self, statement: models.HoldingsStatement, location: Location) -> Iterator[str]:
        label, notes = self._wording.label, statement.holdingsNotes or ""
        if statement.unionCatShelfMark:
            yield f"Call number: {statement.unionCatShelfMark}"
        units = [unit for local in statement.localHoldings for unit in local.bibView]
        kinds = {family.unit: family.label or "Holds" for family in self._tables.families}
        shows_form = len({unit.physicalFormDesignator for unit in units}) > 1
        for unit in units:
            form = unit.physicalFormDesignator
            about = ", ".join(filter(None, (unit.unitName, label(form.name) if form and shows_form else None)))
            if (extent := self._wording.value(unit.childEnumChronSummary)) or about:
                kind = kinds[unit.typeofUnitDesignator or codes.UnitType.basic]
                yield kind + f" ({about})" * bool(about) + f": {extent}" * bool(extent)
            own = [note for note in (unit.bibPartNotes or "").split("; ") if note not in notes]
            notes = "; ".join(filter(None, (notes, *own)))
        if (statement.numberOfCopies or 0) > 1:
            yield f"Copies: {statement.numberOfCopies}"
        if statuses := Counter(piece.status for piece in location.pieces):
            yield "Items: " + ", ".join(f"{count:,} {label(status.name)}" for status, count in statuses.most_common())
        if (lending := statement.unionCatLendingInfo) and lending.servicePolicy:
            yield f"Lending: {lending.serviceNotes or label(lending.servicePolicy.name) + ' lend'}"
        if notes:
            yield f"Note: {notes}"
