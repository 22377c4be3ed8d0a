"""The bib view and the copy view share the making of units, parts, copies and pieces."""

from collections import Counter

from marc2zh.formats.arrangement import Described, Settings, Trace
from marc2zh.formats.words import headed, in_one_text, own_part_words
from marc2zh.formats.zig import enumeration
from marc2zh.model import ListedPart, Location, NoteKind, Piece, Unit
from marc2zh.schema import models
from marc2zh.schema.declaration import M, Values


def unit_id(title_id: str | None, location: Location, unit: Unit) -> str:
    kind = "-".join(filter(None, (unit.kind, unit.form, unit.name)))
    return "/".join((title_id or "", *location.path, kind))


def part_values(part: ListedPart, parent_id: str, taken: Counter[str]) -> Values:
    """`taken` counts the ids within one unit, so that two parts with one label get two."""
    part_id = f"{parent_id}/{part.label}"
    taken[part_id] = count = taken.get(part_id, 0) + 1
    values: Values = {
        "targetBibPartId": part_id if count == 1 else f"{part_id}~{count}",
        "parentBibPartId": parent_id,
        "numberOfPieces": part.number_of_pieces,
        "numberOfChildBibParts": len(part.parts) or None,
    }
    if part.description:
        values |= part.description
    if part.notes:
        values["bibPartNotes"] = in_one_text(part.notes)
    if part.summary is not None:
        values["childEnumChronSummary"] = enumeration.summary(part.summary)
        return values
    if not part.is_dated:
        values["bibPartEnumeration"] = enumeration.enumeration(part.levels[-1:], len(part.levels))
    values["bibPartChronology"] = enumeration.chronology(part.chronology)
    if (own := part.designation) and (own.alternative or own.alternative_chronology):
        values["alternativeEnumeration"] = enumeration.enumeration(own.alternative)
        values["alternativeChronology"] = enumeration.chronology(own.alternative_chronology)
    return values


class Elements:
    """It makes the schema's objects for one title, each with only what the level allows."""

    def __init__(self, settings: Settings, title_id: str | None, trace: Trace | None) -> None:
        self.settings, self.level, self.title_id, self._trace = settings, settings.level, title_id, trace

    def make(self, model: type[M], values: Values, section: str, described: Described) -> M:
        made = self.level.make(model, values)
        if self._trace:
            self._trace.add(made, section, described)
        return made

    def unit_values(self, location: Location, unit: Unit) -> Values:
        values = unit.description | {
            "targetBibPartId": unit_id(self.title_id, location, unit),
            "typeofUnitDesignator": unit.kind,
            "numberOfPieces": unit.number_of_pieces,
        }
        if unit.name:
            values["unitName"] = unit.name
        if unit.notes:
            values["bibPartNotes"] = in_one_text(unit.notes)
        return values

    def piece(self, piece: Piece, links: Values, *, names_part: bool) -> models.Piece:
        """A piece names its part in a note where its place in the document does not."""
        of_circulation = [note for note in piece.notes if note.kind is NoteKind.CIRCULATION]
        others = [note for note in piece.notes if note.kind is not NoteKind.CIRCULATION]
        part = own_part_words(piece) if names_part or piece.part.texts else ""
        if names_part:
            part = headed(self.settings.unit_headings[piece.kind], part)
        circulation = piece.circulation | {"circNotes": in_one_text(of_circulation)}
        values = piece.description | links
        values["pieceCircInfo"] = self.make(models.CircInfo, circulation, "circulation", piece)
        values["pieceNotes"] = in_one_text([part, *others])
        return self.make(models.Piece, values, "piece", piece)
