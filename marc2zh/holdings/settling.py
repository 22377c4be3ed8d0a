"""From a title's records to its holdings, each with a location, units, pieces and a count of copies."""

from collections.abc import Mapping

from marc2zh.holdings.account import Holding, LeftOut, Loan
from marc2zh.holdings.copies import count_copies, mark_one_part
from marc2zh.holdings.itemized import settle_extent
from marc2zh.holdings.pieces import PieceReader, reconcile
from marc2zh.holdings.places import Places
from marc2zh.holdings.records import SUPPRESSED, TitleRecord
from marc2zh.holdings.shares import ShareReader
from marc2zh.holdings.suppression import Suppression
from marc2zh.holdings.ties import Ties
from marc2zh.holdings.title import Title
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Row
from marc2zh.tables.sources import Fields

# Each is one more level of XML, and parsers refuse documents that nest too deeply.
MAX_SUBLOCATIONS = 50


def _place(rows: Mapping[str, Row], fields: Fields) -> tuple[list[str], list[str]]:
    return rows["institutionOrSiteId"].values(fields)[:1], rows["subLocation"].values(fields)


class TitleReader:
    def __init__(self, tables: Tables, institution: str, places: Places) -> None:
        self._tables, self._institution = tables, institution
        self._rows = tables.rows["location"]
        self._suppression = Suppression(tables, places)
        self.suppresses = self._suppression.is_in_force
        self._ties = Ties(tables)
        self._shares = ShareReader(tables)
        self._pieces = PieceReader(tables, self._shares)
        self._location = tables.record.location
        self._item_tags = tables.record.item_tags

    def _locate(self, holding: Holding) -> bool:
        root, below = _place(holding.record.plan.rows["location"], holding.fields)
        if not root and self._institution:
            root = [self._institution]
        elif not root and below:
            holding.record.warn("no-institution", self._location, below[0])
        holding.path = (*root, *below)
        return bool(holding.path)

    def _item_holdings(self, record: TitleRecord, whole: Fields, others: list[Holding]) -> list[Holding]:
        """Local item fields, by location. They join an 852 of the title that has that location."""
        shared = {tag: some for tag, some in whole.items() if tag not in self._tables.record.tied_tags}
        for tag in (self._location, *self._item_tags):
            shared.pop(tag, None)
        by_place = {tuple(_place(self._rows, other.fields)[1]): other for other in reversed(others)}
        created = []
        for item in (item for tag in self._item_tags for item in whole.get(tag, ())):
            root, below = _place(self._rows, {item.tag: [item]})
            if not (root or below or self._tables.rows["piece"]["pieceDesignation"].read({item.tag: [item]})):
                continue  # the tag serves some other local purpose here
            holding = by_place.get((*root, *below))
            if holding is None:
                holding = by_place[(*root, *below)] = Holding(record, shared | {item.tag: [item]}, has_own_count=False)
                created.append(holding)
            holding.items.append(item)
            if holding.record is not record and record not in holding.item_records:
                holding.item_records.append(record)
        return created

    def _split(self, records: list[TitleRecord]) -> list[Holding]:
        holdings: list[Holding] = []
        wholes = []
        for record in records:
            found, whole = self._ties.split(record)
            holdings += found
            wholes.append(whole)
        if self._item_tags:
            placed = [holding for holding in holdings if self._location in holding.fields]
            for record, whole in zip(records, wholes, strict=True):
                if not whole.keys().isdisjoint(self._item_tags) and (
                    created := self._item_holdings(record, whole, placed)
                ):
                    holdings = [h for h in holdings if h.record is not record or not self._is_blank(h)] + created
        # In a system with items, an 850 came with the cataloguing.
        elif not any(self._location in h.fields or not h.record.is_bibliographic for h in holdings):
            for record, whole in zip(records, wholes, strict=True):
                codes = dict.fromkeys(self._rows["holdingInstitution"].values(whole))
                if codes:
                    holdings = [holding for holding in holdings if holding.record is not record]
                    holdings += [Holding(record, self._identity(whole), (code,)) for code in codes]
        return holdings

    def _is_blank(self, holding: Holding) -> bool:
        return self._location not in holding.fields and self._tables.stating_tags.isdisjoint(holding.fields)

    def _identity(self, whole: Fields) -> Fields:
        """An 850 says that an institution has the title, and nothing of its copy."""
        tags = self._rows["holdingInstitution"].tags
        return {tag: some for tag, some in whole.items() if tag in tags}

    def _stand_for_items(self, holding: Holding) -> None:
        """Rows for a location or a unit read its first item, which must be one that is there."""
        for first in sorted(holding.pieces, key=lambda piece: piece.is_gone)[:1]:
            for fields in (holding.fields, *(share.fields for share in holding.shares)):
                fields.update({tag: first.fields.get(tag, [])[:1] for tag in self._item_tags})

    def _is_book(self, record: TitleRecord) -> bool:
        return record.is_bibliographic and record.marc.leader[7] in self._tables.record.book_levels

    def read(self, title_id: str | None, records: list[TitleRecord], loans: Mapping[str, Loan]) -> Title:
        holdings: list[Holding] = []
        left_out: list[LeftOut] = []
        for holding in self._split(records):
            if not holding.path and not self._locate(holding):
                left_out.append(LeftOut(holding, "no-location"))
            elif len(holding.path) > 1 + MAX_SUBLOCATIONS:
                left_out.append(LeftOut(holding, "location-too-deep"))
            else:
                coded = self._shares.read(holding)
                if holding.record.plan.may_have_pieces:
                    self._pieces.read(holding, coded, loans)
                holdings.append(holding)
        if self.suppresses:
            shown = dict.fromkeys(filter(self._suppression.leaves, holdings))
            left_out += [LeftOut(holding, SUPPRESSED) for holding in holdings if holding not in shown]
            holdings = list(shown)
        if len(holdings) > 1:
            reconcile(holdings, self._tables)
        # Without pieces, it only matters where copies in several forms are summed.
        if len(holdings) > 1 or (holdings and holdings[0].pieces):
            mark_one_part(holdings, any(map(self._is_book, records)))
        for holding in holdings:
            if holding.pieces:
                settle_extent(holding, self._tables)
            count_copies(holding, self._tables)
            if holding.items and self._location not in holding.fields:
                self._stand_for_items(holding)
        return Title(title_id, holdings, left_out)
