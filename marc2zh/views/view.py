"""What the bib view and the copy view share: a title under one level, and the making of parts and pieces."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from marc2zh.extent.display import Display
from marc2zh.extent.prediction import NoLanding, TooLong
from marc2zh.extent.runs import Run
from marc2zh.holdings.account import HeldPiece, Holding, Trace, Unit
from marc2zh.holdings.parts import Node, PartTree
from marc2zh.schema.declaration import M, trusted
from marc2zh.schema.models import CircInfo, Piece, ReservationInfo
from marc2zh.tables.compiled import Tables
from marc2zh.tables.levels import Level
from marc2zh.tables.rows import joined
from marc2zh.tables.sources import Fields
from marc2zh.views import summaries

Values = dict[str, Any]
# A unit of one holding: the holding's place in the title, the unit, and the values of its rows.
UnitCopy = tuple[int, Unit, Values]


class Rules:
    """The tables and the level, with what is worked out from them once."""

    def __init__(self, tables: Tables, level: Level) -> None:
        self.tables, self.level = tables, level
        self.keeping = [c for row in tables.rows["circulation"].values() for c in row.choices if c.keep]


def with_notes(values: Values, name: str, notes: Iterable[str], *, first: bool = False) -> Values:
    extra = [note for note in notes if note]
    if extra:
        own = [values[name]] if name in values else []
        values[name] = joined(extra + own if first else own + extra)
    return values


def reservations(pieces: Iterable[HeldPiece]) -> ReservationInfo | None:
    holds = [piece.loan.holds for piece in pieces if piece.loan and piece.loan.holds is not None]
    return trusted(ReservationInfo, {"reservationQueueLength": sum(holds)}) if holds else None


@dataclass(slots=True)
class View:
    rules: Rules
    title_id: str | None
    holdings: list[Holding]
    trace: Trace | None = None
    copy_ids: dict[str, int] = field(default_factory=dict)

    def read(self, section: str, scope: Fields, holding: Holding) -> Values:
        return holding.entry.plan.sections[section].read(scope, holding.entry.misses)

    def make(self, model: type[M], values: Values, section: str, scopes: list[Fields]) -> M:
        made = self.rules.level.make(model, values)
        if self.trace:
            self.trace.note(made, section, scopes)
        return made

    def display(self, unit: Unit) -> Display:
        tables = self.rules.tables
        return Display(tables.vocabulary, tables.rows["unit"]["language"].read(unit.scope) or "eng")

    def unit_values(self, holding: Holding, unit: Unit) -> Values:
        values = self.read("unit", unit.scope, holding)
        if unit.name:
            values["unitName"] = unit.name
        elif unit.family is not holding.units[0].family:
            values.pop("unitName", None)  # 844 names the record's main unit
        return with_notes(values, "bibPartNotes", [unit.remark]) if unit.remark else values

    def units_at(self, holders: Sequence[int]) -> list[list[UnitCopy]]:
        """The units of some holdings, grouped by kind, physical form and name."""
        holding = self.holdings[holders[0]]
        if len(holders) == len(holding.units) == 1:
            return [[(holders[0], holding.units[0], self.unit_values(holding, holding.units[0]))]]
        groups: dict[tuple[Any, ...], list[UnitCopy]] = {}
        for holder in holders:
            holding = self.holdings[holder]
            for unit in holding.units:
                values = self.unit_values(holding, unit)
                key = unit.family.unit, values.get("physicalFormDesignator"), values.get("unitName")
                groups.setdefault(key, []).append((holder, unit, values))
        return sorted(groups.values(), key=lambda group: group[0][1].family.unit)

    def merged_unit(self, copies: Sequence[UnitCopy]) -> Values:
        holder, unit, first = copies[0]
        values = first if len(copies) == 1 else self.rules.tables.merged([values for _, _, values in copies])
        values["typeofUnitDesignator"] = unit.family.unit
        kind = "-".join(filter(None, (unit.family.unit, first.get("physicalFormDesignator"), first.get("unitName"))))
        values["targetBibPartId"] = "/".join((self.title_id or "", *self.holdings[holder].path, kind))
        return values

    def pieces_of(self, copies: Sequence[UnitCopy]) -> list[HeldPiece]:
        """The same barcode is one piece, even in two records."""
        found: dict[object, HeldPiece] = {}
        for holder, unit, _ in copies:
            for piece in self.holdings[holder].pieces:
                if piece.unit is unit:
                    found.setdefault(piece.barcode or id(piece), piece)
        return list(found.values())

    def copies_of(self, holders: Iterable[int]) -> int:
        return sum(self.holdings[holder].copies for holder in holders)

    def tree(self, copies: Sequence[UnitCopy], pieces: Sequence[HeldPiece]) -> Node:
        unit = copies[0][1]
        display = self.display(unit)

        def on_failure(run: Run, failure: NoLanding | TooLong) -> None:
            code, detail = "too-many-parts", display.run(run)
            if isinstance(failure, NoLanding):
                reached = f"; it leads to {display.part(failure.reached)}" if failure.reached else ""
                code, detail = "pattern-does-not-land", f"{detail}: {failure.reason}{reached}"
            self.holdings[run.holder].entry.warn(code, unit.family.values, detail)

        gone = self.rules.tables.gone
        units = [(holder, unit) for holder, unit, _ in copies]
        return PartTree(units, pieces, display, on_failure, lambda piece: piece.status in gone).root

    def number_of_pieces(self, node: Node) -> int:
        """The pieces that hold a part, else the copies that do."""
        if node.pieces or node.holders:
            return len(node.pieces) or self.copies_of(node.holders)
        return max(map(self.number_of_pieces, node.children), default=0)

    def part_values(self, node: Node, parent_id: str, taken: Counter[str]) -> Values:
        part_id = f"{parent_id}/{node.label}"
        taken[part_id] += 1
        values: Values = {
            "targetBibPartId": part_id if taken[part_id] == 1 else f"{part_id}~{taken[part_id]}",
            "parentBibPartId": parent_id,
            "numberOfPieces": self.number_of_pieces(node),
            "numberOfChildBibParts": len(node.children) or None,
        }
        if node.summary is not None:
            values["childEnumChronSummary"] = summaries.summary(node.summary)
        else:
            if not node.is_dated:
                values["bibPartEnumeration"] = summaries.enumeration(node.levels[-1:], len(node.levels))
            values["bibPartChronology"] = summaries.chronology(node.chronology())
            if node.part:
                values["alternativeEnumeration"] = summaries.enumeration(node.part.alternative)
                values["alternativeChronology"] = summaries.chronology(node.part.alternative_chronology)
        return with_notes(values, "bibPartNotes", node.notes)

    def circulation(self, piece: HeldPiece, holding: Holding) -> Values:
        values = self.read("circulation", piece.scope, holding)
        texts = [(choice, choice.text(piece.scope)) for choice in self.rules.keeping]
        notes = [text for choice, text in texts if text and choice.translate(text)[1] is not None]
        if loan := piece.loan:
            if loan.status:
                values.pop("statusEndingDate", None)
                notes.append("" if self.rules.tables.loan_statuses.look_up(loan.status)[1] else loan.status)
            if loan.restrictions:
                values["pieceUseRestrictions"], known = self.rules.tables.loan_restrictions.look_up(loan.restrictions)
                notes.append("" if known else loan.restrictions)
            for name, date in (("statusStartingDate", loan.since), ("statusEndingDate", loan.until)):
                if date:
                    values[name] = datetime.fromisoformat(date)
            values["pieceReservationInfo"] = reservations([piece])
            notes.append(loan.notes)
        values["circStatus"] = piece.status
        return with_notes(values, "circNotes", notes)

    def piece(self, piece: HeldPiece, holding: Holding, extra: Values, *, names_part: bool) -> Piece:
        values = self.read("piece", piece.scope, holding) | extra
        values["pieceCircInfo"] = self.make(CircInfo, self.circulation(piece, holding), "circulation", [piece.scope])
        part = piece.part_text or (self.display(piece.unit).runs(piece.runs) if names_part else "")
        if names_part and piece.unit.family.label:
            part = ": ".join(filter(None, (piece.unit.family.label, part)))
        return self.make(Piece, with_notes(values, "pieceNotes", [part], first=True), "piece", [piece.scope])
