"""The copy view (levels C-1 to C-4): one copyView for each copy that can be told apart."""

from collections import Counter

from marc2zh.formats.zig import enumeration
from marc2zh.holdings import descriptions
from marc2zh.holdings.circulation import reservations
from marc2zh.holdings.extents import CopyExtent, CopyExtents, Extent
from marc2zh.holdings.holding import HeldPiece, HeldUnit, Holding
from marc2zh.holdings.parts import Node
from marc2zh.holdings.title import Location
from marc2zh.schema.declaration import trusted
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
from marc2zh.views.view import View

_PartOfPiece = dict[tuple[Family, object], BibPartAndParents]  # by the piece's family and identity


def _in_words(view: View, share: HeldUnit, extent: Extent) -> str:
    display = view.display(share)
    return display.run(extent.only_run) if extent.only_run else extent.in_words(display)


def _add_summary(view: View, values: Values, share: HeldUnit, extent: Extent) -> list[str]:
    """The basic unit has an element of its own. Returns what does not fit into it."""
    if extent.only_run:
        values["copySummaryEnumeration"] = enumeration.structured(extent.only_run)
        return [share.remark]
    text = _in_words(view, share, extent)
    remark = "" if share.words else share.remark
    if not view.level.allows(SummaryEnum, "unstructuredSummaryEnum"):
        return [text, remark]
    values["copySummaryEnumeration"] = SummaryEnumSeq(primaryEnum=SummaryEnum(unstructuredSummaryEnum=text))
    return [remark]


def _add_units(view: View, values: Values, holding: Holding, extents: list[CopyExtent]) -> None:
    """The notes run: the basic unit's extent, the copy's and that unit's notes, then each other unit with its own."""
    first: list[str] = []
    last: list[str] = []
    for share, own, together in extents:
        label, notes = share.key.name or share.family.label, descriptions.notes_of_share(holding, share, view.tables)
        said = []
        if together:
            said.append(": ".join(filter(None, ("Copies together", label, together.in_words(view.display(share))))))
        if not label:
            first += said + (_add_summary(view, values, share, own) if own else [share.remark])
            last.insert(0, notes)
            continue
        if own:
            said.append(f"{label}: {_in_words(view, share, own)}")
        if share.remark and share.remark not in "".join(said):
            notes = "; ".join(filter(None, (share.remark, notes)))
        if notes:
            said[-1:] = [f"{said[-1]} ({notes})" if said else f"{label}: {notes}"]
        last += said
    with_notes(values, "copyNotes", first, first=True)
    with_notes(values, "copyNotes", last)


def _parts_of_pieces(view: View, location: Location) -> _PartOfPiece:
    """For each piece, its part with that part's parents."""
    found: _PartOfPiece = {}

    def descend(node: Node, values: Values, above: BibPartAndParents | None, share: HeldUnit) -> None:
        part = view.make(BibPart, values, "part" if above else "unit", [share.fields])
        chain = trusted(BibPartAndParents, {"bibPartInfo": part, "parentBibPartInfo": above})
        found.update({(share.family, piece.identity): chain for piece in node.pieces})
        for child in node.children:
            if child.pieces or child.children:
                descend(child, view.part_values(child, values["targetBibPartId"], taken), chain, share)

    for unit in location.units:
        taken: Counter[str] = Counter()
        if unit.pieces:
            values = view.unit_values(unit)
            root = view.parts(unit, [values["targetBibPartId"]], with_pieces=True)
            # The copy has the notes already, and here each piece would repeat them.
            values.pop("bibPartNotes", None)
            values.update(numberOfPieces=unit.number_of_pieces, numberOfChildBibParts=len(root.children) or None)
            descend(root, values, None, unit.first_share)
    return found


def _piece(view: View, piece: HeldPiece, parts: _PartOfPiece) -> Piece:
    part = parts.get((piece.unit.family, piece.identity))
    names_part = part is None or (part.parentBibPartInfo is None and bool(piece.runs))
    return view.piece(piece, {"pieceBibPart": part}, names_part=names_part)


def copy_view(view: View, location: Location, statement: Values) -> Values:
    """The content of localHoldings. Adds the count of copies to the statement."""
    allows, made = view.level.allows, []
    parts = _parts_of_pieces(view, location) if allows(Piece, "pieceBibPart") and location.pieces else {}
    for holding in location.holdings:
        extents = CopyExtents(holding) if allows(CopyLocation, "copySummaryEnumeration") else None
        for copy in location.copies_of(holding):
            values = view.copy_values(holding, copy)
            if extents:
                _add_units(view, values, holding, extents.of(copy))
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
