"""The copy view (levels C-1 to C-4): one copyView for each copy that can be told apart."""

from collections import Counter

from marc2zh.holdings.account import HeldPiece, Share
from marc2zh.holdings.circulation import reservations
from marc2zh.holdings.extents import CopyExtent, CopyExtents
from marc2zh.holdings.parts import Node
from marc2zh.holdings.title import Location
from marc2zh.schema.codes import UnitType
from marc2zh.schema.models import (
    BibPart,
    BibPartAndParents,
    CopyLocation,
    CopyPhysicalForm,
    Piece,
    SummaryEnum,
    SummaryEnumSeq,
)
from marc2zh.tables.layout import Family
from marc2zh.tables.rows import Values, with_notes
from marc2zh.views import summaries
from marc2zh.views.view import View

_PartOfPiece = dict[tuple[Family, object], BibPartAndParents]  # by the piece's family and identity


def _add_extents(view: View, values: Values, extents: list[CopyExtent]) -> None:
    """The basic unit has an element of its own. Any other extent is a note."""
    notes = []
    for share, own, together in extents:
        label = share.name or share.family.label
        if together:
            notes.append(": ".join(filter(None, ("Copies together", label, together.in_words(view.display(share))))))
        if own is None:
            continue
        is_main = share.family.unit is UnitType.basic and not share.name and "copySummaryEnumeration" not in values
        if is_main and own.only_run:
            values["copySummaryEnumeration"] = summaries.structured(own.only_run)
            notes.append(share.remark)
            continue
        display = view.display(share)
        text = display.run(own.only_run) if own.only_run else own.in_words(display)
        if is_main and view.level.allows(SummaryEnum, "unstructuredSummaryEnum"):
            values["copySummaryEnumeration"] = SummaryEnumSeq(primaryEnum=SummaryEnum(unstructuredSummaryEnum=text))
        else:
            notes.append(": ".join(filter(None, (label, text))))
    with_notes(values, "copyNotes", notes, first=True)


def _parts_of_pieces(view: View, location: Location) -> _PartOfPiece:
    """For each piece, its part with that part's parents."""
    found: _PartOfPiece = {}

    def descend(node: Node, values: Values, above: BibPartAndParents | None, share: Share) -> None:
        part = view.make(BibPart, values, "part" if above else "unit", [share.fields])
        chain = BibPartAndParents(bibPartInfo=part, parentBibPartInfo=above)
        found.update({(share.family, piece.identity): chain for piece in node.pieces})
        for child in node.children:
            if child.pieces or child.children:
                descend(child, view.part_values(child, values["targetBibPartId"], taken), chain, share)

    for unit in location.units:
        taken: Counter[str] = Counter()
        if unit.pieces:
            root = view.parts(unit, with_pieces=True)
            values = view.unit_values(unit)
            # The copy has the notes already, and here each piece would repeat them.
            values.pop("bibPartNotes", None)
            values.update(numberOfPieces=unit.number_of_pieces, numberOfChildBibParts=len(root.children) or None)
            descend(root, values, None, unit.first_share)
    return found


def _piece(view: View, piece: HeldPiece, parts: _PartOfPiece) -> Piece:
    part = parts.get((piece.share.family, piece.identity))
    names_part = part is None or (part.parentBibPartInfo is None and bool(piece.runs))
    return view.piece(piece, {"pieceBibPart": part}, names_part=names_part)


def copy_view(view: View, location: Location, statement: Values) -> Values:
    """The content of localHoldings. Adds the count of copies to the statement."""
    allows, made = view.level.allows, []
    parts = _parts_of_pieces(view, location) if allows(Piece, "pieceBibPart") and location.pieces else {}
    for holding in location.holdings:
        extents = CopyExtents(holding) if allows(CopyLocation, "copySummaryEnumeration") else None
        for copy in location.copies_of(holding):
            values = view.copy_values(holding, copy, holding.fields)
            if extents:
                _add_extents(view, values, extents.of(copy))
            if allows(CopyLocation, "copyPhysicalFormDesignator"):
                form = view.tables.rows["unit"]["physicalFormDesignator"].read(holding.fields)
                values["copyPhysicalFormDesignator"] = form and CopyPhysicalForm(formCode=form)
            if copy.pieces:
                values.update(copyNumberOfPieces=len(copy.live_pieces), copyReservationInfo=reservations(copy.pieces))
                if allows(CopyLocation, "copyLocationPiece"):
                    values["copyLocationPiece"] = tuple(_piece(view, piece, parts) for piece in copy.pieces)
            made.append(view.make(CopyLocation, values, "copy", [holding.fields]))
    statement["numberOfCopies"] = location.count
    return {"copyView": tuple(made)}
