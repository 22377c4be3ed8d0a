"""The bib view (levels B-2 to B-4): one bibView for each unit, with the copies at a location merged."""

from collections import Counter

from marc2zh.formats.zig import enumeration
from marc2zh.holdings.holding import HeldPiece
from marc2zh.holdings.parts import Node
from marc2zh.holdings.title import Location
from marc2zh.holdings.units import Unit
from marc2zh.schema.models import BibPart, CopyLocation
from marc2zh.tables.rows import Values
from marc2zh.views.view import View

_CopyOfPiece = dict[HeldPiece, CopyLocation]


def _summarize(view: View, unit: Unit, values: Values) -> None:
    if extent := unit.extent:
        # The XSD has room for one range only.
        stated = extent.only_run or extent.in_words(view.display(unit.first_share))
        values["childEnumChronSummary"] = enumeration.summary(stated)
        values["numberOfChildBibParts"] = extent.number_of_parts


def _copies_of_pieces(view: View, location: Location) -> _CopyOfPiece:
    found: _CopyOfPiece = {}
    for holding in location.holdings:
        for copy in holding.copies:
            made = view.make(CopyLocation, view.copy_values(holding, copy), "copy", [holding.fields])
            found.update(dict.fromkeys(copy.pieces, made))
    return found


class _Parts:
    """One unit's tree as bibParts."""

    def __init__(self, view: View, unit: Unit, copy_of: _CopyOfPiece | None) -> None:
        self._view, self._copy_of = view, copy_of
        self._fields = [share.fields for share in unit.shares]
        self._taken: Counter[str] = Counter()

    def fill(self, node: Node, values: Values, *, is_root: bool = False) -> Values:
        view, copy_of = self._view, self._copy_of
        children, parent_id = [], values["targetBibPartId"]
        for child in node.take_children():
            own = view.part_values(child, parent_id, self._taken)
            if child.children or child.pieces:
                self.fill(child, own)
            children.append(view.make(BibPart, own, "part", self._fields))
        values.update(childBibParts=tuple(children), numberOfChildBibParts=len(children) or None)
        if copy_of is not None and node.pieces:
            values["bibPartPiece"] = tuple(
                view.piece(piece, {"pieceCopy": copy_of[piece]}, names_part=is_root and bool(piece.runs))
                for piece in node.pieces
            )
        return values


def bib_view(view: View, location: Location, statement: Values) -> Values:
    """The content of localHoldings. Adds the counts of units and copies to the statement."""
    allowed, made = view.level.allowed["BibPart"], []
    copy_of = _copies_of_pieces(view, location) if "bibPartPiece" in allowed else None
    for unit in location.units:
        values = view.unit_values(unit)
        values["numberOfPieces"] = unit.number_of_pieces
        if "childBibParts" in allowed:
            root = view.parts(unit, [values["targetBibPartId"]], with_pieces=copy_of is not None)
            _Parts(view, unit, copy_of).fill(root, values, is_root=True)
        else:
            _summarize(view, unit, values)
        made.append(view.make(BibPart, values, "unit", [share.fields for share in unit.shares]))
    statement["numberOfCopies"], statement["numberOfTopBibParts"] = location.count, location.number_of_units
    return {"bibView": tuple(made)}
