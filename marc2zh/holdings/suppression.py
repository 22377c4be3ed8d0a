"""What a library hides, by a `suppress` row or by the locations file, is dropped before anything is read.

A hidden location or piece leaves only a mark, until the record's parts and pieces have been divided among its 852s.
Without it, another 852 would be given the hidden volumes, or a location whose only piece is hidden would be shown.
"""

from typing import NamedTuple

from pymarc import Field

from marc2zh.holdings.holding import FieldGroup, HeldPiece, Holding, Path
from marc2zh.holdings.items_876 import PieceFields, PieceFinder
from marc2zh.holdings.places import Places
from marc2zh.tables.compiled import SUPPRESS, Tables
from marc2zh.tables.sources import Fields, without_tags


class Located(NamedTuple):
    """A group's place and pieces are found first, since either may be hidden."""

    group: FieldGroup
    path: Path
    pieces: list[PieceFields]


def _fields_in(fields: Fields) -> list[Field]:
    return [field for some in fields.values() for field in some]


class Suppression:
    def __init__(self, tables: Tables, places: Places, finder: PieceFinder) -> None:
        self._tables, self._places, self._finder = tables, places, finder
        self._of_location, self._of_piece = tables.rows["location"][SUPPRESS], tables.rows["piece"][SUPPRESS]
        self._temporary = tables.rows["piece"]["temporaryLocation"]
        self._piece_tags = tables.piece_tags | set(tables.record.item_tags)
        self._own_tags = {tables.record.location, *tables.record.tied_tags, *self._piece_tags, *tables.companion_tags}
        self.is_in_force = bool(self._of_location.choices or self._of_piece.choices or places.suppress)

    def temporary_paths(self, path: Path, piece: Fields) -> list[Path]:
        above = path[:-1] or path
        return [(*above, code) for code in self._temporary.values(piece)]

    def _hides_piece(self, path: Path, piece: Fields) -> bool:
        # A local item is its own location.
        if self._of_piece.read(piece) or self._of_location.read(piece):
            return True
        return any(map(self._places.hides, self.temporary_paths(path, piece)))

    def _without_location(self, located: Located, untied: set[Field]) -> Located:
        """Fields that could be any 852's stay, and so do the pieces that only these describe."""
        group, path, pieces = located
        if not self._places.hides(path) and not self._of_location.read(without_tags(group.fields, self._piece_tags)):
            return located
        fields = {
            tag: [field for field in some if field in untied] if tag in self._own_tags else some
            for tag, some in group.fields.items()
        }
        marked = [piece._replace(is_hidden=not untied.issuperset(_fields_in(piece.own))) for piece in pieces]
        return Located(group._replace(fields=fields, hidden=group.fields), path, marked)

    def _with_pieces_marked(self, located: Located) -> Located:
        """An 863-865 that has the flag itself is hidden like a piece, even if it names none."""
        group, path, pieces = located
        common = self._finder.common_fields(group.fields) if pieces else {}
        marked = [
            piece._replace(is_hidden=True) if self._hides_piece(path, common | piece.own) else piece for piece in pieces
        ]
        for family in self._tables.families:
            if family.values in group.fields and family.values in self._of_piece.tags:
                described = {part for piece in pieces for part in piece.own.get(family.values, ())}
                others = [{part.tag: [part]} for part in group.fields[family.values] if part not in described]
                marked += [PieceFields(own, family, is_hidden=True) for own in others if self._of_piece.read(own)]
        return Located(group, path, marked)

    def _hidden_fields(self, pieces: list[PieceFields]) -> set[Field]:
        """An 863-865 without a barcode or a flag states an extent, which outlives the piece that is tied to it."""
        hidden = set()
        for field in (field for piece in pieces if piece.is_hidden for field in _fields_in(piece.own)):
            is_extent = field.tag in self._tables.extent_tags and not self._finder.names_piece(field)
            if not is_extent or self._of_piece.read({field.tag: [field]}):
                hidden.add(field)
        return hidden

    def _without_fields(self, located: Located, hidden: set[Field]) -> Located:
        """A tag stays without fields, so that a unit which only hidden pieces spoke of can be left out."""
        group, layout = located.group, self._tables.record
        fields = {tag: [field for field in some if field not in hidden] for tag, some in group.fields.items()}
        if layout.location in fields:
            places = group.fields[layout.location]
            fields[layout.location] = [self._finder.without_piece(each) if each in hidden else each for each in places]
        items = tuple([item for item in group.items if item not in hidden])
        if items and layout.location not in fields and not any(fields.get(tag) for tag in layout.item_tags):
            fields[items[0].tag] = [items[0]]  # without an 852, the first item describes the location
        pieces = [
            piece if hidden.isdisjoint(_fields_in(piece.own)) else piece._replace(is_hidden=True)
            for piece in located.pieces
        ]
        return Located(group._replace(fields=fields, items=items), located.path, pieces)

    def without_hidden(self, groups: list[Located], untied: set[Field]) -> list[Located]:
        """These are the groups of one record, which may have fields in common."""
        groups = [self._with_pieces_marked(self._without_location(each, untied)) for each in groups]
        hidden = self._hidden_fields([piece for each in groups for piece in each.pieces])
        return [self._without_fields(each, hidden) for each in groups] if hidden else groups

    def _is_hidden(self, holding: Holding, piece: HeldPiece, may_have_moved: bool) -> bool:
        return piece.is_hidden or (may_have_moved and self._hides_piece(holding.path, piece.fields))

    def without_marks(self, holding: Holding, *, may_have_moved: bool) -> Holding:
        """The result has no units if nothing of it may be shown."""
        if holding.group.hidden is not None:
            return holding._replace(fields=holding.group.hidden, units=(), pieces=(), suppressed=holding.pieces)
        hidden = dict.fromkeys(piece for piece in holding.pieces if self._is_hidden(holding, piece, may_have_moved))
        if not hidden:
            return holding
        shown = tuple([piece for piece in holding.pieces if piece not in hidden])
        left = {piece.unit for piece in shown} | {unit.key for unit in holding.units if unit.has_extent}
        emptied = {piece.unit for piece in hidden} - left
        units = [unit for unit in holding.units if left and unit.key not in emptied]
        return holding._replace(units=tuple(units), pieces=shown, suppressed=tuple(hidden))
