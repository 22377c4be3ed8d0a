"""Divides a record's extent and pieces among its 852s."""

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.cutting import within, without
from marc2zh.holdings.holding import HeldPiece, Holding, Share
from marc2zh.holdings.items_876 import PieceReader
from marc2zh.holdings.materials_852 import Limits, is_plain, limit_of, stating
from marc2zh.tables.compiled import Tables


def _take_loose_pieces(holdings: list[Holding], untied: set[int]) -> dict[HeldPiece, Holding]:
    """Takes out the pieces that only untied fields describe, and returns each once, with where it first stood."""
    loose: dict[object, tuple[HeldPiece, Holding]] = {}
    for holding in holdings:
        tied = []
        for piece in holding.pieces:
            if all(id(field) in untied for some in piece.own.values() for field in some):
                loose.setdefault(piece.identity, (piece, holding))
            else:
                tied.append(piece)
        holding.pieces = tied
    placed = {piece.identity for holding in holdings for piece in holding.pieces}
    return dict(found for identity, found in loose.items() if identity not in placed)


def _takes(holding: Holding, piece: HeldPiece) -> bool:
    limit = limit_of(holding)
    is_of_main_unit = piece.share.family is holding.shares[0].family
    return bool(limit and piece.runs and is_of_main_unit and not without(piece.runs, limit))


class Divider:
    def __init__(self, tables: Tables, pieces: PieceReader) -> None:
        self._tables, self._pieces = tables, pieces

    def _warn_of_shared_extent(self, holdings: list[Holding], untied: set[int]) -> None:
        paths = {}
        for holding in holdings:
            for share in () if limit_of(holding) else holding.shares:
                if share.has_extent and not untied.isdisjoint(stating(share)):
                    paths[holding.path] = " ".join(holding.path)
        if len(paths) > 1:
            holdings[0].record.warn(WarningCode.SHARED_EXTENT, self._tables.record.location, "; ".join(paths.values()))

    def _move(self, piece: HeldPiece, holding: Holding) -> None:
        kind = piece.share.family, piece.share.name
        share = next((share for share in holding.shares if (share.family, share.name) == kind), None)
        if share is None:
            share = Share(piece.share.family, holding.fields, piece.share.name)
            holding.shares = sorted([*holding.shares, share], key=lambda share: share.family.unit)
        piece.share, piece.fields = share, self._pieces.base_of(holding) | piece.own
        holding.pieces.append(piece)

    def _place(self, piece: HeldPiece, first: Holding, limited: list[Holding], plain: list[Holding]) -> None:
        """At the 852 whose $3 takes it, else at one without a $3."""
        found = [holding for holding in limited if _takes(holding, piece)] or plain
        if piece.copy and len(found) > 1:
            found = [holding for holding in found if holding.number == piece.copy] or found
        if len(found) != 1:
            first.record.warn(WarningCode.UNTIED_PIECE, next(iter(piece.own)), piece.barcode or "")
        self._move(piece, first if not found or first in found else found[0])

    def _label_only_piece(self, holding: Holding) -> None:
        """The $3 of an 852 that has a barcode is that piece's part."""
        if len(holding.pieces) == 1:
            (piece,) = holding.pieces
            if self._tables.record.location in piece.own and not (piece.runs or piece.part_text):
                piece.runs = list(limit_of(holding))

    def _hand_over(self, holding: Holding, remainder: Holding) -> None:
        """Pieces that lie outside their 852's $3 go with the parts that it leaves."""
        pieces, holding.pieces = holding.pieces, []
        for piece in pieces:
            runs = [run for share in remainder.shares if share.family is piece.share.family for run in share.runs]
            if piece.runs and not _takes(holding, piece) and within(piece.runs, runs):
                self._move(piece, remainder)
            else:
                holding.pieces.append(piece)

    def divide(self, holdings: list[Holding], untied: set[int]) -> list[Holding]:
        """Returns the holdings, and one more if the institution has parts that no 852 takes."""
        labelled = [holding for holding in holdings if holding.materials and not is_plain(holding)]
        if not untied and not labelled:
            return holdings
        loose = _take_loose_pieces(holdings, untied)
        for holding in labelled:
            self._label_only_piece(holding)
        remainder = Limits(holdings, untied, self._tables).apply() if labelled else None
        self._warn_of_shared_extent(holdings, untied)
        if remainder:
            holdings = [*holdings, remainder]
            for holding in remainder.remainder_of:
                self._hand_over(holding, remainder)
        left = {piece.share for piece in loose}
        limited = [holding for holding in labelled if limit_of(holding)]
        plain = [holding for holding in holdings if is_plain(holding)] if labelled else []
        for piece, first in loose.items():
            self._place(piece, first, limited, plain)
        for holding in dict.fromkeys(loose.values()):
            # A unit that only a piece spoke of goes with that piece.
            kept = {piece.share for piece in holding.pieces}
            shares = [share for share in holding.shares if share.has_extent or share in kept or share not in left]
            holding.shares = shares or [Share(self._tables.families[0], holding.fields)]
        return holdings
