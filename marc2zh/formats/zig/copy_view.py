"""The copy view (levels C-1 to C-4) has one copyView for each copy that can be told apart."""

from collections import Counter

from marc2zh.formats.words import (
    extent_words,
    headed,
    in_one_text,
    notes_and_links,
    other_notes,
    remarks,
    shared_extent_words,
)
from marc2zh.formats.zig import enumeration
from marc2zh.formats.zig.elements import Elements, part_values
from marc2zh.model import Copy, Extent, Link, ListedPart, Location, Note, Piece, Unit
from marc2zh.schema import models
from marc2zh.schema.codes import UnitType
from marc2zh.schema.declaration import Values, trusted

_PieceKey = tuple[UnitType, str | int]
_PartOfPiece = dict[_PieceKey, models.BibPartAndParents]


def _key(piece: Piece) -> _PieceKey:
    """One barcode in several records stands at one part."""
    return piece.kind, piece.barcode or id(piece)


def _remarks(unit: Unit) -> list[Note]:
    own, shared = unit.extent, unit.shared_extent
    shows_own_words = bool(own and own.words and not own.only_run) or bool(unit.heading and shared and shared.words)
    return remarks(unit, shows_own_words=shows_own_words)


def _summary(elements: Elements, extent: Extent) -> models.SummaryEnumSeq | None:
    if extent.only_run:
        return enumeration.structured(extent.only_run)
    if extent and elements.level.allows(models.SummaryEnum, "unstructuredSummaryEnum"):
        return models.SummaryEnumSeq(primaryEnum=models.SummaryEnum(unstructuredSummaryEnum=extent.display()))
    return None


def _under_heading(unit: Unit) -> list[str]:
    said = [
        text
        for text in (shared_extent_words(unit), unit.extent and headed(unit.heading, extent_words(unit.extent)))
        if text
    ]
    if notes := in_one_text([*_remarks(unit), *other_notes(unit)]):
        return [*said[:-1], f"{said[-1]} ({notes})"] if said else [headed(unit.heading, notes)]
    return said


def _extent_and_notes(elements: Elements, copy: Copy) -> Values:
    """The notes run: the basic unit's extent, the copy's and that unit's notes, then each other unit with its own."""
    summary = None
    first: list[Note | Link | str] = []
    last: list[Note | Link | str] = []
    for unit in copy.units:
        if unit.heading:
            last += _under_heading(unit)
            continue
        own = _summary(elements, unit.extent)
        summary = own or summary
        first += [shared_extent_words(unit), "" if own else unit.extent.display(), *_remarks(unit)]
        last[:0] = other_notes(unit)
    return {"copySummaryEnumeration": summary, "copyNotes": in_one_text([*first, *notes_and_links(copy), *last])}


def _parts_of_pieces(elements: Elements, location: Location) -> _PartOfPiece:
    """Each piece gets its part, with that part's parents."""
    found: _PartOfPiece = {}

    def descend(part: Unit | ListedPart, values: Values, above: models.BibPartAndParents | None) -> None:
        made = elements.make(models.BibPart, values, "part" if above else "unit", unit)
        chain = trusted(models.BibPartAndParents, {"bibPartInfo": made, "parentBibPartInfo": above})
        found.update(dict.fromkeys(map(_key, part.pieces), chain))
        for below in part.parts:
            if below.pieces or below.parts:
                descend(below, part_values(below, values["targetBibPartId"], taken), chain)

    for unit in location.units:
        taken: Counter[str] = Counter()
        # The copy has the notes already, and here each piece would repeat them.
        own = {"bibPartNotes": None, "numberOfChildBibParts": len(unit.parts) or None}
        descend(unit, elements.unit_values(location, unit) | own, None)
    return found


def _piece(elements: Elements, piece: Piece, parts: _PartOfPiece) -> models.Piece:
    part = parts.get(_key(piece))
    names_part = part is None or (part.parentBibPartInfo is None and bool(piece.part.recorded))
    return elements.piece(piece, {"pieceBibPart": part}, names_part=names_part)


def copy_view(elements: Elements, location: Location) -> Values:
    """The result is what the view adds to the location's statement."""
    parts, made = _parts_of_pieces(elements, location), []
    for copy in location.copies:
        values = copy.description | _extent_and_notes(elements, copy)
        if copy.form and elements.level.allows(models.CopyLocation, "copyPhysicalFormDesignator"):
            values["copyPhysicalFormDesignator"] = models.CopyPhysicalForm(formCode=copy.form)
        values["copyLocationPiece"] = tuple([_piece(elements, piece, parts) for piece in copy.pieces])
        made.append(elements.make(models.CopyLocation, values, "copy", copy))
    return {"localHoldings": (trusted(models.LocalHoldings, {"copyView": tuple(made)}),)}
