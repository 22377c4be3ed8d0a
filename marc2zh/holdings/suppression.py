"""Takes out what a library hides: by a `suppress` row, or by the locations file."""

from marc2zh.holdings.holding import HeldPiece, Holding, Path
from marc2zh.holdings.places import Places
from marc2zh.tables.compiled import SUPPRESS, Tables
from marc2zh.tables.sources import Fields


class Suppression:
    def __init__(self, tables: Tables, places: Places) -> None:
        self._places = places
        self._of_location, self._of_piece = tables.rows["location"][SUPPRESS], tables.rows["piece"][SUPPRESS]
        self._temporary = tables.rows["piece"]["temporaryLocation"]
        self._item_tags = set(tables.record.item_tags)
        self._piece_tags = tables.piece_tags | self._item_tags
        self.is_in_force = bool(self._of_location.choices or self._of_piece.choices or places.suppress)

    def _hides_piece(self, holding: Holding, piece: HeldPiece) -> bool:
        # A local item is its own location.
        if self._of_piece.read(piece.fields) or self._of_location.read(piece.fields):
            return True
        return any(map(self._places.hides, self.stays(holding, piece)))

    def stays(self, holding: Holding, piece: HeldPiece) -> list[Path]:
        """The piece's temporary locations."""
        above = holding.path[:-1] or holding.path
        return [(*above, code) for code in self._temporary.values(piece.fields)]

    def _strip(self, fields: Fields, hidden: set[int]) -> None:
        for tag in self._piece_tags & fields.keys():
            fields[tag] = [field for field in fields[tag] if id(field) not in hidden]

    def _take_out(self, holding: Holding, pieces: list[HeldPiece]) -> None:
        holding.suppressed, hidden = pieces, set(pieces)
        holding.pieces = [piece for piece in holding.pieces if piece not in hidden]
        own = {id(field) for piece in pieces for tag in self._piece_tags for field in piece.fields.get(tag, ())}
        for fields in (holding.fields, *(share.fields for share in holding.shares)):
            self._strip(fields, own)
        left = {piece.share for piece in holding.pieces} | {share for share in holding.shares if share.has_extent}
        emptied = {piece.share for piece in pieces} - left
        holding.shares = [share for share in holding.shares if left and share not in emptied]

    def _leaves(self, holding: Holding) -> bool:
        """Takes out the holding's suppressed pieces, and tells whether anything of it may be shown."""
        own = {tag: some for tag, some in holding.fields.items() if tag not in self._piece_tags}
        if self._places.hides(holding.path) or self._of_location.read(own):
            holding.suppressed, holding.pieces = holding.pieces, []
            return False
        if pieces := [piece for piece in holding.pieces if self._hides_piece(holding, piece)]:
            self._take_out(holding, pieces)
        return bool(holding.shares)

    def sort_out(self, holdings: list[Holding]) -> tuple[list[Holding], list[Holding]]:
        """Those that may be shown, and those that may not."""
        shown: dict[Holding, None] = {}
        for holding in holdings:
            is_of_hidden = holding.remainder_of and shown.keys().isdisjoint(holding.remainder_of)
            if self._leaves(holding) and not is_of_hidden:
                shown[holding] = None
        return list(shown), [holding for holding in holdings if holding not in shown]
