"""The bib view (levels B-2 to B-4): one bibView for each unit, with the copies at a location merged."""

from collections import Counter
from collections.abc import Sequence

from marc2zh.holdings.account import Holding, Unit
from marc2zh.holdings.parts import Node
from marc2zh.schema.models import BibPart, CopyLocation
from marc2zh.views import summaries
from marc2zh.views.copy_view import copies_of, copy_values
from marc2zh.views.view import UnitCopy, Values, View

_CopyOfPiece = dict[int, tuple[Holding, CopyLocation]]


def _summarize(view: View, units: list[Unit], values: Values) -> None:
    if [unit for unit in units if unit.runs or unit.texts]:
        runs = summaries.united(units)
        values["childEnumChronSummary"] = summaries.summary(
            summaries.one_run_or_words(units, runs, view.display(units[0]))
        )
        values["numberOfChildBibParts"] = summaries.count_of_parts(units, runs)


def _copies_of_pieces(view: View, holders: Sequence[int]) -> _CopyOfPiece:
    found = {}
    for holding in (view.holdings[holder] for holder in holders):
        # Each piece repeats its copy, so the notes of 863-868 stay with the unit.
        scope = {tag: fields for tag, fields in holding.scope.items() if tag not in view.rules.tables.extent_tags}
        for copy in copies_of(view, holding):
            made = view.make(CopyLocation, copy_values(view, holding, copy, scope), "copy", [scope])
            found.update({id(piece): (holding, made) for piece in copy.pieces})
    return found


def _itemize(view: View, copies: list[UnitCopy], values: Values, copy_of: _CopyOfPiece | None) -> None:
    # Without pieces in the output, only the stated extent makes parts.
    root = view.tree(copies, view.pieces_of(copies) if copy_of is not None else [])
    taken: Counter[str] = Counter()
    scopes = [unit.scope for _, unit, _ in copies]

    def fill(node: Node, values: Values) -> Values:
        values["childBibParts"] = tuple(
            view.make(BibPart, fill(child, view.part_values(child, values["targetBibPartId"], taken)), "part", scopes)
            for child in node.children
        )
        if copy_of is not None and node.pieces:
            values["numberOfPieces"] = len(node.pieces)
            values["bibPartPiece"] = tuple(
                view.piece(piece, holding, {"pieceCopy": copy}, names_part=node is root and bool(piece.runs))
                for piece in node.pieces
                for holding, copy in [copy_of[id(piece)]]
            )
        return values

    fill(root, values)["numberOfChildBibParts"] = len(root.children) or None


def bib_view(view: View, holders: Sequence[int], statement: Values) -> Values:
    """The content of localHoldings. Adds the counts of units and copies to the statement."""
    allowed, made, most = view.rules.level.allowed["BibPart"], [], 0
    copy_of = _copies_of_pieces(view, holders) if "bibPartPiece" in allowed else None
    for copies in view.units_at(holders):
        values = view.merged_unit(copies)
        holdings = {view.holdings[holder] for holder, _, _ in copies}
        count, has_pieces = 0, False
        for holding in holdings:
            count, has_pieces = count + holding.copies, has_pieces or bool(holding.pieces)
        most = max(most, count)
        values["numberOfPieces"] = (has_pieces and sum(not piece.runs for piece in view.pieces_of(copies))) or count
        units = [unit for _, unit, _ in copies]
        if "childBibParts" in allowed:
            _itemize(view, copies, values, copy_of)
        else:
            _summarize(view, units, values)
        made.append(view.make(BibPart, values, "unit", [unit.scope for unit in units]))
    statement["numberOfCopies"], statement["numberOfTopBibParts"] = most, len(made)
    return {"bibView": tuple(made)}
