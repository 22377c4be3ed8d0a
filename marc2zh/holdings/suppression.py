"""Takes out what a library hides: by a `suppress` row, or by the locations file."""

from dataclasses import replace

from marc2zh.holdings.holding import FieldGroup, HeldPiece, Holding, Path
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

    def _without(self, holding: Holding, pieces: list[HeldPiece]) -> Holding:
        own = {field for piece in pieces for tag in self._piece_tags for field in piece.fields.get(tag, ())}

        def stripped(fields: Fields) -> Fields:
            return {tag: [field for field in some if field not in own] for tag, some in fields.items()}

        hidden = set(pieces)
        shown = tuple(piece for piece in holding.pieces if piece not in hidden)
        left = {piece.unit for piece in shown} | {unit.key for unit in holding.units if unit.has_extent}
        emptied = {piece.unit for piece in pieces} - left
        units = [
            replace(each, fields=stripped(each.fields)) for each in holding.units if left and each.key not in emptied
        ]
        return replace(
            holding, fields=stripped(holding.fields), units=tuple(units), pieces=shown, suppressed=tuple(pieces)
        )

    def _what_is_left(self, holding: Holding) -> Holding:
        own = {tag: some for tag, some in holding.fields.items() if tag not in self._piece_tags}
        if self._places.hides(holding.path) or self._of_location.read(own):
            return replace(holding, units=(), pieces=(), suppressed=holding.pieces)
        pieces = [piece for piece in holding.pieces if self._hides_piece(holding, piece)]
        return self._without(holding, pieces) if pieces else holding

    def sort_out(self, holdings: list[Holding]) -> tuple[list[Holding], list[Holding]]:
        """The result has those that may be shown, and those that may not."""
        shown: dict[FieldGroup, Holding] = {}
        hidden = []
        for holding in map(self._what_is_left, holdings):
            if holding.units and not (holding.remainder_of and shown.keys().isdisjoint(holding.remainder_of)):
                shown[holding.group] = holding
            else:
                hidden.append(holding)
        return list(shown.values()), hidden
