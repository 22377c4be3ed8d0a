"""What the bib view and the copy view share: one title under one level, and the making of parts and pieces."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from marc2zh.extent.algebra.display import Display
from marc2zh.extent.patterns.budget import Budget
from marc2zh.formats.zig import enumeration
from marc2zh.holdings import descriptions
from marc2zh.holdings.circulation import circulation
from marc2zh.holdings.extents import display_of
from marc2zh.holdings.holding import HeldCopy, HeldPiece, HeldUnit, Holding
from marc2zh.holdings.parts import Node, PartTree
from marc2zh.holdings.title import Title
from marc2zh.holdings.units import Unit
from marc2zh.schema.declaration import M
from marc2zh.schema.models import CircInfo, Piece
from marc2zh.tables.compiled import Tables
from marc2zh.tables.levels import Level
from marc2zh.tables.rows import Values, with_notes
from marc2zh.tables.sources import Fields
from marc2zh.views.trace import Trace


@dataclass(slots=True)
class View:
    tables: Tables
    level: Level
    title: Title
    trace: Trace | None = None
    budget: Budget = field(default_factory=Budget)
    _copy_ids: dict[HeldCopy, str] | None = None

    def make(self, model: type[M], values: Values, section: str, fields: list[Fields]) -> M:
        made = self.level.make(model, values)
        if self.trace:
            self.trace.note(made, section, fields)
        return made

    def display(self, share: HeldUnit | HeldPiece) -> Display:
        return display_of(share.fields, self.tables)

    def unit_values(self, unit: Unit) -> Values:
        values = unit.description(self.tables)
        values["typeofUnitDesignator"] = unit.family.unit
        kind = "-".join(filter(None, (unit.family.unit, unit.form, unit.name)))
        values["targetBibPartId"] = "/".join((self.title.id or "", *unit.shares[unit.first_share].path, kind))
        return values

    def copy_values(self, holding: Holding, copy: HeldCopy) -> Values:
        if self._copy_ids is None:
            self._copy_ids = descriptions.copy_ids(self.title.holdings, self.tables)
        return descriptions.of_copy(holding, copy, self.tables) | {"copyId": self._copy_ids.get(copy)}

    def parts(self, unit: Unit, repeated: Iterable[object], *, with_pieces: bool) -> Node:
        """`repeated` has the values that will stand with each part."""
        characters = sum([len(value) for value in repeated if isinstance(value, str)])
        display = self.display(unit.first_share)
        return PartTree(unit, display, self.budget, with_pieces=with_pieces, repeated=characters).root

    def part_values(self, node: Node, parent_id: str, taken: Counter[str]) -> Values:
        part_id = f"{parent_id}/{node.label}"
        taken[part_id] = count = taken.get(part_id, 0) + 1
        values: Values = {
            "targetBibPartId": part_id if count == 1 else f"{part_id}~{count}",
            "parentBibPartId": parent_id,
            "numberOfPieces": node.number_of_pieces,
            "numberOfChildBibParts": len(node.children) or None,
        }
        if node.summary is not None:
            values["childEnumChronSummary"] = enumeration.summary(node.summary)
        else:
            if not node.is_dated:
                values["bibPartEnumeration"] = enumeration.enumeration(node.levels[-1:], len(node.levels))
            values["bibPartChronology"] = enumeration.chronology(node.chronology())
            if node.part and (node.part.alternative or node.part.alternative_chronology):
                values["alternativeEnumeration"] = enumeration.enumeration(node.part.alternative)
                values["alternativeChronology"] = enumeration.chronology(node.part.alternative_chronology)
        return with_notes(values, "bibPartNotes", node.notes) if node.notes else values

    def piece(self, piece: HeldPiece, extra: Values, *, names_part: bool) -> Piece:
        values = descriptions.of_piece(piece, self.tables) | extra
        values["pieceCircInfo"] = self.make(CircInfo, circulation(piece, self.tables), "circulation", [piece.fields])
        part = piece.part_text or (self.display(piece).runs(piece.runs) if names_part else "")
        if names_part and piece.unit.family.label:
            part = ": ".join(filter(None, (piece.unit.family.label, part)))
        return self.make(Piece, with_notes(values, "pieceNotes", [part], first=True), "piece", [piece.fields])
