"""The bib view (levels B-2 to B-4) has one bibView for each unit, with the copies at a location merged."""

from collections import Counter

from marc2zh.formats.words import in_one_text, notes_and_links
from marc2zh.formats.zig import enumeration
from marc2zh.formats.zig.elements import Elements, part_values
from marc2zh.model import ListedPart, Location, Piece, Unit
from marc2zh.schema import models
from marc2zh.schema.declaration import Values, trusted

# By the id of a piece.
_CopyOfPiece = dict[int, models.CopyLocation]


def _copies_of_pieces(elements: Elements, location: Location) -> _CopyOfPiece:
    found: _CopyOfPiece = {}
    for copy in location.copies:
        values = copy.description | {"copyNotes": in_one_text(notes_and_links(copy))}
        found.update(dict.fromkeys(map(id, copy.pieces), elements.make(models.CopyLocation, values, "copy", copy)))
    return found


class _Parts:
    """One unit's parts become bibParts."""

    def __init__(self, elements: Elements, unit: Unit, copy_of: _CopyOfPiece) -> None:
        self._elements, self._unit, self._copy_of = elements, unit, copy_of
        self._taken: Counter[str] = Counter()

    def _piece(self, piece: Piece, is_at_unit: bool) -> models.Piece:
        names_part = is_at_unit and bool(piece.part.recorded)
        return self._elements.piece(piece, {"pieceCopy": self._copy_of[id(piece)]}, names_part=names_part)

    def below(self, parent: Unit | ListedPart, parent_id: str) -> Values:
        children = []
        for part in parent.parts:
            values = part_values(part, parent_id, self._taken)
            if part.parts or part.pieces:
                values |= self.below(part, values["targetBibPartId"])
            children.append(self._elements.make(models.BibPart, values, "part", self._unit))
        found: Values = {"childBibParts": tuple(children), "numberOfChildBibParts": len(children) or None}
        if parent.pieces:
            found["bibPartPiece"] = tuple([self._piece(piece, parent is self._unit) for piece in parent.pieces])
        return found


def bib_view(elements: Elements, location: Location) -> Values:
    """The result is what the view adds to the location's statement."""
    lists_parts = elements.level.allows(models.BibPart, "childBibParts")
    copy_of, made = _copies_of_pieces(elements, location) if location.copies else {}, []
    for unit in location.units:
        values = elements.unit_values(location, unit)
        if lists_parts and (unit.parts or unit.pieces):
            values |= _Parts(elements, unit, copy_of).below(unit, values["targetBibPartId"])
        elif unit.extent and not lists_parts:
            # The XSD has room for one range only.
            values["childEnumChronSummary"] = enumeration.summary(unit.extent.only_run or unit.extent.display())
            values["numberOfChildBibParts"] = unit.extent.number_of_parts
        made.append(elements.make(models.BibPart, values, "unit", unit))
    return {
        "localHoldings": (trusted(models.LocalHoldings, {"bibView": tuple(made)}),),
        "numberOfTopBibParts": sum([unit.number_of_copies > 0 for unit in location.units]),
    }
