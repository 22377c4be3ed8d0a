"""Finds a holding's pieces and ties each to its part."""

from collections.abc import Mapping

from pymarc import Field

from marc2zh.extent.runs import Run
from marc2zh.holdings.holding import HeldPiece, Holding, Loan, Path, Share, loan_key
from marc2zh.holdings.labels import Label, read_label
from marc2zh.holdings.units_863 import Coded, ShareReader
from marc2zh.schema.codes import CircStatus
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.sources import Fields

# 863 $p may start with B for bound or U for unbound.
_BINDING_MARKS = ("B", "U")


class PieceReader:
    def __init__(self, tables: Tables, shares: ShareReader) -> None:
        self._tables, self._shares = tables, shares
        self._rows, self._status = tables.rows["piece"], tables.rows["circulation"]["circStatus"]
        self._location = tables.record.location
        self._own_subfields = tables.record.piece_subfields
        self._single_tags = {tag for family in tables.families for tag in (family.values, family.items)}
        self._single_tags.update(tables.record.item_tags)
        self._barcode_codes: dict[str, str] = {}
        for source in self._rows["pieceDesignation"].sources:
            self._barcode_codes.update(dict.fromkeys(source.tags, source.codes))

    def _names_piece(self, field: Field) -> bool:
        codes = self._barcode_codes.get(field.tag, "")
        return any(code in codes and value for code, value in field.subfields)

    def _barcode(self, field: Field) -> str | None:
        barcode: str | None = self._rows["pieceDesignation"].read({field.tag: [field]})
        return barcode

    def base_of(self, holding: Holding) -> Fields:
        """What a holding says of all its pieces."""
        base = {tag: some for tag, some in holding.fields.items() if tag not in self._single_tags}
        for place in holding.fields.get(self._location, ())[:1]:
            general = [subfield for subfield in place.subfields if subfield[0] not in self._own_subfields]
            base[place.tag] = [Field(place.tag, place.indicators, general)]
        return base

    def read(self, holding: Holding, coded: Mapping[Family, list[Coded]], loans: Mapping[str, Loan]) -> None:
        fields = holding.fields
        place = next(iter(fields.get(self._location, ())), None)
        place_is_piece = place is not None and self._names_piece(place)
        if not coded and not holding.items and not place_is_piece:
            return
        base = self.base_of(holding)
        found: list[tuple[Fields, Share, list[Coded]]] = [
            ({item.tag: [item]}, holding.shares[0], []) for item in holding.items
        ]
        for family, items in coded.items():
            found += self._of_family(holding, family, items)
        if place is not None and place_is_piece:
            own = {place.tag: [place]}
            if len(found) == 1 and not self._rows["pieceDesignation"].read(found[0][0]):
                found[0][0].update(own)
            else:
                found.append((own, holding.shares[0], []))
        by_barcode: dict[object, tuple[Fields, Share, list[Coded]]] = {}
        for index, (own, share, tied) in enumerate(found):
            barcode = self._rows["pieceDesignation"].read(own)
            first = by_barcode.setdefault(barcode or index, (own, share, tied))
            if first[0] is not own:
                for tag, described in own.items():
                    first[0].setdefault(tag, []).extend(f for f in described if f not in first[0].get(tag, ())[:2])
                first[2].extend(tied if share is first[1] else ())
        holding.pieces = [
            self._piece(holding, base, own, share, tied, loans) for own, share, tied in by_barcode.values()
        ]

    def _of_family(
        self, holding: Holding, family: Family, items: list[Coded]
    ) -> list[tuple[Fields, Share, list[Coded]]]:
        shares = {share.name: share for share in holding.shares if share.family is family}
        usual = shares.get("") or next(iter(shares.values()))
        by_link = {item.link: item for item in reversed(items) if "." in item.link}
        described = set()
        found: list[tuple[Fields, Share, list[Coded]]] = []
        for field in holding.fields.get(family.items, ()):
            tied = [by_link[link] for link in self._shares.links(field) if link in by_link]
            own = {field.tag: [field]}
            if tied:
                barcode, coded_barcode = self._barcode(field), self._barcode(tied[0].field) or ""
                marked = coded_barcode.startswith(_BINDING_MARKS) and coded_barcode[1:] == barcode
                if marked or not barcode or coded_barcode in ("", barcode):
                    own[family.values] = [tied[0].field]
                    described.add(id(tied[0]))
            found.append((own, shares[tied[0].name] if tied else usual, tied))
        return found + [
            ({family.values: [item.field]}, shares[item.name], [item])
            for item in items
            if id(item) not in described and self._names_piece(item.field) and not item.unpublished
        ]

    def _is_called_unknown(self, fields: Fields, loan: Loan | None) -> bool:
        words = [loan.status] if loan and loan.status else self._status.values(fields)
        return any(self._tables.loan_statuses.look_up(word)[0] is CircStatus.undefined for word in words)

    def _piece(
        self, holding: Holding, base: Fields, own: Fields, share: Share, tied: list[Coded], loans: Mapping[str, Loan]
    ) -> HeldPiece:
        fields = base | own
        barcode = self._rows["pieceDesignation"].read(fields)
        loan = loans.get(loan_key(barcode)) if loans and barcode else None
        status = (
            self._tables.loan_statuses.look_up(loan.status)[0] if loan and loan.status else self._status.read(fields)
        )
        runs: list[Run] = [run for item in tied for run in item.runs]
        text = self._rows["part"].read(fields)
        label = read_label(text, self._tables) if text else Label()
        part_text = ""
        # $3 is the more exact where the 863 is a range.
        if not (runs and all(run.is_single for run in runs)):
            runs, part_text = list(label.runs) or runs, label.words
        copy = self._rows["copyDesignation"].read(fields) or label.copy
        status = CircStatus.undefined if status is None else status
        if status is CircStatus.undefined and self._tables.usual_status is not None:
            status = status if self._is_called_unknown(fields, loan) else self._tables.usual_status
        is_gone = status in self._tables.gone
        return HeldPiece(holding.record, own, fields, share, barcode, copy, status, is_gone, loan, runs, part_text)


def reconcile(holdings: list[Holding], tables: Tables) -> None:
    """A barcode that stands in several records of one location is one piece, with the gravest of its statuses."""
    same: dict[tuple[Path, str], list[HeldPiece]] = {}
    for holding in holdings:
        for piece in holding.pieces:
            if piece.barcode:
                same.setdefault((holding.path, piece.barcode), []).append(piece)
    gravity = tables.gravity[CircStatus]
    for pieces in same.values():
        if len(pieces) > 1 and (stated := {piece.status for piece in pieces} - {CircStatus.undefined}):
            status = min(stated, key=lambda status: (gravity.get(status, len(gravity)), status))
            for piece in pieces:
                piece.status, piece.is_gone = status, status in tables.gone
