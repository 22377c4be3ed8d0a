"""Divides among a record's 852s the extent and the pieces that name none of them."""

from marc2zh.holdings.account import HeldPiece, Holding, Share
from marc2zh.holdings.pieces import PieceReader
from marc2zh.tables.compiled import Tables


def _stating(share: Share) -> list[int]:
    """The ids of the fields that state a share's extent."""
    return [id(field) for tag in (share.family.values, share.family.text) for field in share.fields.get(tag, ())]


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


class Divider:
    def __init__(self, tables: Tables, pieces: PieceReader) -> None:
        self._tables, self._pieces = tables, pieces

    def _warn_of_shared_extent(self, holdings: list[Holding], untied: set[int]) -> None:
        paths = {}
        for holding in holdings:
            for share in holding.shares:
                if share.has_extent and not untied.isdisjoint(_stating(share)):
                    paths[holding.path] = " ".join(holding.path)
        if len(paths) > 1:
            holdings[0].record.warn("shared-extent", self._tables.record.location, "; ".join(paths.values()))

    def divide(self, holdings: list[Holding], untied: set[int]) -> list[Holding]:
        if untied:
            for piece, holding in _take_loose_pieces(holdings, untied).items():
                holding.pieces.append(piece)
                holding.record.warn("untied-piece", next(iter(piece.own)), piece.barcode or "")
            self._warn_of_shared_extent(holdings, untied)
        return holdings
