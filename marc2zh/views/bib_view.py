"""The bib view (levels B-2 to B-4): one bibView for each unit, with the copies at a location merged."""

from collections import Counter

from marc2zh.holdings.account import HeldPiece
from marc2zh.holdings.parts import Node
from marc2zh.holdings.title import Location
from marc2zh.holdings.units import Unit
from marc2zh.schema.models import BibPart, CopyLocation
from marc2zh.tables.rows import Values
from marc2zh.views import summaries
from marc2zh.views.view import View

_CopyOfPiece = dict[HeldPiece, CopyLocation]


def _summarize(view: View, unit: Unit, values: Values) -> None:
    if extent := unit.extent:
        # The XSD has room for one range only.
        stated = extent.only_run or extent.in_words(view.display(unit.first_share))
        values["childEnumChronSummary"] = summaries.summary(stated)
        values["numberOfChildBibParts"] = extent.number_of_parts


def _copies_of_pieces(view: View, location: Location) -> _CopyOfPiece:
    found: _CopyOfPiece = {}
    for holding in location.holdings:
        for copy in holding.copies:
            made = view.make(CopyLocation, view.copy_values(holding, copy), "copy", [holding.fields])
            found.update(dict.fromkeys(copy.pieces, made))
    return found


def _itemize(view: View, unit: Unit, values: Values, copy_of: _CopyOfPiece | None) -> None:
    root = view.parts(unit, with_pieces=copy_of is not None)
    taken: Counter[str] = Counter()
    fields = [share.fields for share in unit.shares]

    def fill(node: Node, values: Values) -> Values:
        values["childBibParts"] = tuple(
            view.make(BibPart, fill(child, view.part_values(child, values["targetBibPartId"], taken)), "part", fields)
            for child in node.children
        )
        if copy_of is not None and node.pieces:
            values["bibPartPiece"] = tuple(
                view.piece(piece, {"pieceCopy": copy_of[piece]}, names_part=node is root and bool(piece.runs))
                for piece in node.pieces
            )
        return values

    fill(root, values)["numberOfChildBibParts"] = len(root.children) or None


def bib_view(view: View, location: Location, statement: Values) -> Values:
    """The content of localHoldings. Adds the counts of units and copies to the statement."""
    allowed, made = view.level.allowed["BibPart"], []
    copy_of = _copies_of_pieces(view, location) if "bibPartPiece" in allowed else None
    for unit in location.units:
        values = view.unit_values(unit)
        values["numberOfPieces"] = unit.number_of_pieces
        if "childBibParts" in allowed:
            _itemize(view, unit, values, copy_of)
        else:
            _summarize(view, unit, values)
        made.append(view.make(BibPart, values, "unit", [share.fields for share in unit.shares]))
    statement["numberOfCopies"], statement["numberOfTopBibParts"] = location.count, location.number_of_units
    return {"bibView": tuple(made)}
