"""The steps from a title's records to its account, in their order."""

from collections.abc import Mapping

from marc2zh.diagnostic_codes import Reason, WarningCode
from marc2zh.holdings.copies import count_copies, mark_one_part
from marc2zh.holdings.extent_of_items import settle_extent
from marc2zh.holdings.holding import Holding, LeftOut, Loan
from marc2zh.holdings.items_876 import PieceReader, reconcile
from marc2zh.holdings.labels import read_label
from marc2zh.holdings.local_items import ItemPlacer, place_of
from marc2zh.holdings.locations_852 import Split, Ties
from marc2zh.holdings.notes import read_conditions, read_notes
from marc2zh.holdings.notes_on_extent import show_doubt
from marc2zh.holdings.places import Places
from marc2zh.holdings.records import CONVERTED, TitleRecord
from marc2zh.holdings.retention import read_qualifiers, read_retention
from marc2zh.holdings.suppression import Suppression
from marc2zh.holdings.title import Title
from marc2zh.holdings.units_863 import ShareReader
from marc2zh.holdings.untied_pieces import Divider
from marc2zh.tables.compiled import Tables

# Each is one more level of XML, and parsers refuse documents that nest too deeply.
MAX_SUBLOCATIONS = 50


class TitleReader:
    def __init__(self, tables: Tables, institution: str, places: Places, nowhere: str = "") -> None:
        self._tables, self._institution, self._nowhere = tables, institution, nowhere
        self._ties, self._items = Ties(tables), ItemPlacer(tables, institution)
        self._shares = ShareReader(tables)
        self._pieces = PieceReader(tables, self._shares)
        self._divider = Divider(tables, self._pieces)
        self._suppression = Suppression(tables, places)
        self.suppresses, self.stays = self._suppression.is_in_force, self._suppression.stays

    def _locate(self, holding: Holding) -> None:
        rows = holding.record.plan.rows["location"]
        root, below = place_of(rows, holding.fields)
        if not root and (owner := self._institution or rows["owningInstitution"].read(holding.fields)):
            root = [owner]
        elif not root and below:
            holding.record.warn(WarningCode.NO_INSTITUTION, self._tables.record.location, below[0])
        elif not root and self._nowhere and self._is_only_extent(holding):
            root = [self._nowhere]
            holding.record.warn(WarningCode.PREVIEW_ONLY, self._tables.record.location)
        holding.path = (*root, *below)

    def _is_only_extent(self, holding: Holding) -> bool:
        tables = self._tables
        return tables.record.location not in holding.fields and not tables.stating_tags.isdisjoint(holding.fields)

    def _read_labels(self, holding: Holding) -> None:
        rows = holding.record.plan.rows
        if text := rows["location"]["materials"].read(holding.fields):
            holding.materials = read_label(text, self._tables)
        holding.number = rows["copy"]["copyDesignation"].read(holding.fields) or ""
        if holding.materials and not holding.number:
            holding.number = holding.materials.copy

    def _read_record(self, split: Split, loans: Mapping[str, Loan], left_out: list[LeftOut]) -> list[Holding]:
        holdings = []
        for holding in split.holdings:
            if not holding.path:
                self._locate(holding)
            if not 0 < len(holding.path) <= 1 + MAX_SUBLOCATIONS:
                left_out.append(LeftOut(holding, Reason.LOCATION_TOO_DEEP if holding.path else Reason.NO_LOCATION))
                continue
            self._read_labels(holding)
            coded = self._shares.read(holding)
            if holding.record.plan.may_have_pieces:
                self._pieces.read(holding, coded, loans)
            read_conditions(holding, coded, self._tables)
            holdings.append(holding)
        holdings = self._divider.divide(holdings, split.untied)
        for holding in holdings:
            read_retention(holding, self._tables)
            read_notes(holding, self._tables)
            if holding.record.plan.may_have_qualifiers:
                read_qualifiers(holding, self._tables)
        return holdings

    def _is_book(self, record: TitleRecord) -> bool:
        return record.is_bibliographic and record.marc.leader[7] in self._tables.record.book_levels

    def _count(self, holdings: list[Holding], records: list[TitleRecord]) -> None:
        tables = self._tables
        if len(holdings) > 1:
            reconcile(holdings, tables)
        # Without pieces, it only matters where copies in several forms are summed.
        if len(holdings) > 1 or (holdings and holdings[0].pieces):
            mark_one_part(holdings, any(map(self._is_book, records)))
        for holding in holdings:
            if holding.pieces:
                settle_extent(holding, tables)
            show_doubt(holding, tables)
            count_copies(holding, tables)
            if holding.items and tables.record.location not in holding.fields:
                self._items.stand_for_items(holding)

    def read(self, title_id: str | None, records: list[TitleRecord], loans: Mapping[str, Loan]) -> Title:
        hidden_records = [each for each in records if each.reason == Reason.SUPPRESSED and not each.is_bibliographic]
        records = [record for record in records if record.outcome == CONVERTED]
        splits = {record: self._ties.split(record) for record in records}
        self._items.add_to(splits, hidden_records)
        holdings: list[Holding] = []
        left_out: list[LeftOut] = []
        for split in splits.values():
            holdings += self._read_record(split, loans, left_out)
        if self.suppresses:
            holdings, hidden = self._suppression.sort_out(holdings)
            left_out += [LeftOut(holding, Reason.SUPPRESSED) for holding in hidden]
        self._count(holdings, records)
        return Title(title_id, holdings, left_out, self._tables)
