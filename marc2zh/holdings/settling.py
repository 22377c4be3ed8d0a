"""From a title's records to its holdings, each with a location, units, pieces and a count of copies."""

from collections.abc import Mapping

from marc2zh.holdings.account import CONVERTED, REJECTED, SKIPPED, Entry, Holding, Loan
from marc2zh.holdings.pieces import PieceReader, copy_numbers
from marc2zh.holdings.shares import UnitReader
from marc2zh.holdings.ties import Clusters
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Row
from marc2zh.tables.sources import Fields

# Each is one more level of XML, and parsers refuse documents that nest too deeply.
MAX_SUBLOCATIONS = 50


def _place(rows: Mapping[str, Row], scope: Fields) -> tuple[list[str], list[str]]:
    return rows["institutionOrSiteId"].values(scope)[:1], rows["subLocation"].values(scope)


class TitleReader:
    def __init__(self, tables: Tables, institution: str) -> None:
        self._tables, self._institution = tables, institution
        self._rows = tables.rows["location"]
        self._clusters = Clusters(tables)
        self._units = UnitReader(tables)
        self._pieces = PieceReader(tables, self._units)
        self._location = tables.record.location
        self._item_tags = tables.record.item_tags

    def _locate(self, holding: Holding) -> bool:
        root, below = _place(holding.entry.plan.rows["location"], holding.scope)
        if not root and self._institution:
            root = [self._institution]
        elif not root and below:
            holding.entry.warn("no-institution", self._location, below[0])
        holding.path = (*root, *below)
        return bool(holding.path)

    def _item_holdings(self, entry: Entry, whole: Fields, others: list[Holding]) -> list[Holding]:
        """Local item fields, by location. They join an 852 of the title that has that location."""
        shared = {tag: fields for tag, fields in whole.items() if tag not in self._tables.record.tied_tags}
        for tag in (self._location, *self._item_tags):
            shared.pop(tag, None)
        by_place = {tuple(_place(self._rows, other.scope)[1]): other for other in reversed(others)}
        created = []
        for item in (item for tag in self._item_tags for item in whole.get(tag, ())):
            root, below = _place(self._rows, {item.tag: [item]})
            if not (root or below or self._tables.rows["piece"]["pieceDesignation"].read({item.tag: [item]})):
                continue  # the tag serves some other local purpose here
            holding = by_place.get((*root, *below))
            if holding is None:
                holding = by_place[(*root, *below)] = Holding(entry, shared | {item.tag: [item]}, has_own_count=False)
                created.append(holding)
            holding.items.append(item)
            if holding.entry is not entry:
                entry.outcome = CONVERTED
        return created

    def _split(self, entries: list[Entry]) -> list[Holding]:
        holdings: list[Holding] = []
        wholes = []
        for entry in entries:
            found, whole = self._clusters.split(entry)
            holdings += found
            wholes.append(whole)
            entry.outcome = ""
        if self._item_tags:
            placed = [holding for holding in holdings if self._location in holding.scope]
            for entry, whole in zip(entries, wholes, strict=True):
                if not whole.keys().isdisjoint(self._item_tags) and (
                    created := self._item_holdings(entry, whole, placed)
                ):
                    holdings = [h for h in holdings if h.entry is not entry or not self._is_blank(h)] + created
        if not any(self._location in h.scope or h.items or not h.entry.is_bibliographic for h in holdings):
            for entry, whole in zip(entries, wholes, strict=True):
                codes = dict.fromkeys(self._rows["holdingInstitution"].values(whole))
                if codes:
                    holdings = [holding for holding in holdings if holding.entry is not entry]
                    holdings += [Holding(entry, self._identity(whole), (code,)) for code in codes]
        return holdings

    def _is_blank(self, holding: Holding) -> bool:
        return self._location not in holding.scope and self._tables.stating_tags.isdisjoint(holding.scope)

    def _identity(self, whole: Fields) -> Fields:
        """An 850 says that an institution has the title, and nothing of its copy."""
        tags = self._rows["holdingInstitution"].tags
        return {tag: fields for tag, fields in whole.items() if tag in tags}

    def _count_copies(self, holding: Holding) -> None:
        scope, rows = holding.scope, holding.entry.plan.rows
        if holding.pieces or holding.units[0].runs or len(holding.units) > 1:
            texts = [piece.copy for piece in holding.pieces] + [run.copy for unit in holding.units for run in unit.runs]
            numbers = (number for text in dict.fromkeys(texts) if text for number in copy_numbers(text))
            holding.copy_numbers = list(dict.fromkeys(numbers))
        if holding.has_own_count and (stated := rows["statement"]["numberOfCopies"].read(scope)):
            holding.copies = stated
        else:
            own = rows["copy"]["copyDesignation"].read(scope)
            holding.copies = max(
                len(holding.copy_numbers) - self._gone_copies(holding), len(copy_numbers(own)) if own else 1
            )

    def _gone_copies(self, holding: Holding) -> int:
        """How many copy numbers only withdrawn pieces have."""
        gone = {piece.copy for piece in holding.pieces if piece.copy and piece.status in self._tables.gone}
        return len(gone and gone - {piece.copy for piece in holding.pieces if piece.status not in self._tables.gone})

    def _is_gone(self, holding: Holding) -> bool:
        if any(unit.runs or unit.texts for unit in holding.units):
            return False
        return all(piece.status in self._tables.gone for piece in holding.pieces)

    def read(self, entries: list[Entry], loans: Mapping[str, Loan]) -> list[Holding]:
        """Also settles each entry's outcome."""
        kept: list[Holding] = []
        dropped: list[tuple[Holding, str]] = []
        for holding in self._split(entries):
            if not holding.path and not self._locate(holding):
                dropped.append((holding, "no-location"))
                continue
            if len(holding.path) > 1 + MAX_SUBLOCATIONS:
                dropped.append((holding, "location-too-deep"))
                continue
            coded = self._units.read(holding, len(kept))
            if holding.entry.plan.may_have_pieces:
                self._pieces.read(holding, coded, loans)
            if holding.pieces and self._is_gone(holding):
                dropped.append((holding, "withdrawn"))
                continue
            self._count_copies(holding)
            holding.entry.gives_several = holding.entry.outcome == CONVERTED
            holding.entry.outcome = CONVERTED
            kept.append(holding)
        for holding, reason in dropped:
            if holding.entry.outcome == CONVERTED:
                code = "withdrawn-location" if reason == "withdrawn" else reason
                holding.entry.warn(code, self._location, " ".join(holding.path))
            elif holding.entry.outcome != REJECTED:
                holding.entry.set_aside(SKIPPED if reason == "withdrawn" else REJECTED, reason)
        for entry in entries:
            if not entry.outcome:
                entry.set_aside(SKIPPED, "bibliographic")
        return kept
