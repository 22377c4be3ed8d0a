"""The copy view (levels C-1 to C-4): one copyView for each 852, or for each of its copy numbers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from marc2zh.extent.runs import Run
from marc2zh.holdings.account import HeldPiece, Holding, Unit
from marc2zh.holdings.parts import Node
from marc2zh.holdings.pieces import copy_numbers
from marc2zh.schema.codes import Completeness, UnitType
from marc2zh.schema.models import (
    BibPart,
    BibPartAndParents,
    CopyLocation,
    CopyPhysicalForm,
    Piece,
    SummaryEnum,
    SummaryEnumSeq,
)
from marc2zh.tables.sources import Fields
from marc2zh.views import summaries
from marc2zh.views.view import Values, View, reservations, with_notes


@dataclass(slots=True)
class Copy:
    number: str
    pieces: list[HeldPiece] = field(default_factory=list)
    is_one_of_several: bool = False


def copies_of(view: View, holding: Holding) -> list[Copy]:
    if len(holding.copy_numbers) < 2:
        return [Copy(next(iter(holding.copy_numbers), ""), holding.pieces)]
    own = copy_numbers(view.rules.tables.rows["copy"]["copyDesignation"].read(holding.scope) or "")
    copies = {number: Copy(number, is_one_of_several=True) for number in holding.copy_numbers}
    for piece in holding.pieces:
        numbers = copy_numbers(piece.copy) or own
        number = numbers[0] if len(numbers) == 1 else ""
        copies.setdefault(number, Copy(number, is_one_of_several=True)).pieces.append(piece)
    return list(copies.values())


def copy_values(view: View, holding: Holding, copy: Copy, scope: Fields) -> Values:
    if copy.pieces and holding.items:
        tags = view.rules.tables.record.item_tags
        scope = scope | {tag: fields for tag, fields in copy.pieces[0].scope.items() if tag in tags}
    values = view.read("copy", scope, holding)
    values.setdefault("copyCompletenessDesignator", Completeness.infoNotAvailable)
    if copy.is_one_of_several or (copy.number and "copyDesignation" not in values):
        values["copyDesignation"] = copy.number or None
    if copy_id := values.get("copyId"):
        view.copy_ids[copy_id] = count = view.copy_ids.get(copy_id, 0) + 1
        if copy.is_one_of_several or holding.entry.gives_several or count > 1:
            values["copyId"] = f"{copy_id}-{count}"
    return values


class _Extents:
    """What each copy of one holding has of each unit."""

    def __init__(self, view: View, holding: Holding) -> None:
        self._view, self._holding = view, holding
        self._by_copy: dict[tuple[int, str], list[Run]] = {}
        self._together: dict[int, str] = {}
        for unit in holding.units if len(holding.copy_numbers) > 1 else ():
            for run in unit.runs:
                for number in copy_numbers(run.copy):
                    self._by_copy.setdefault((id(unit), number), []).append(run)
            rest = replace(unit, runs=[run for run in unit.runs if not run.copy])
            self._together[id(unit)] = summaries.in_words([rest], summaries.united([rest]), view.display(unit))

    def _stated(self, unit: Unit, copy: Copy) -> Iterator[tuple[str, Run | str]]:
        if copy.is_one_of_several:
            # The record does not say which copy has what it states for them all.
            yield "Copies together", self._together[id(unit)]
            unit = replace(unit, runs=self._by_copy.get((id(unit), copy.number), []), texts=[], words="")
        if unit.runs or unit.texts:
            yield "", summaries.one_run_or_words([unit], summaries.united([unit]), self._view.display(unit))

    def add_to(self, values: Values, copy: Copy) -> None:
        allows, notes = self._view.rules.level.allows, []
        for unit in self._holding.units:
            for whose, stated in self._stated(unit, copy):
                is_main = unit.family.unit is UnitType.basic and not whose and "copySummaryEnumeration" not in values
                if is_main and isinstance(stated, Run) and not unit.name:
                    values["copySummaryEnumeration"] = summaries.structured(stated)
                    notes.append(unit.remark)
                    continue
                text = stated if isinstance(stated, str) else self._view.display(unit).run(stated)
                if is_main and not unit.name and allows(SummaryEnum, "unstructuredSummaryEnum"):
                    values["copySummaryEnumeration"] = SummaryEnumSeq(
                        primaryEnum=SummaryEnum(unstructuredSummaryEnum=text)
                    )
                elif text:
                    notes.append(": ".join(filter(None, (whose, unit.name or unit.family.label, text))))
        with_notes(values, "copyNotes", notes, first=True)


def _parts_of_pieces(view: View, holder: int) -> dict[int, tuple[BibPartAndParents, bool]]:
    """For each piece, its part with that part's parents, and whether the part is the whole unit."""
    found = {}

    def descend(node: Node, values: Values, above: BibPartAndParents | None, unit: Unit) -> None:
        section = "part" if above else "unit"
        chain = BibPartAndParents(
            bibPartInfo=view.make(BibPart, values, section, [unit.scope]), parentBibPartInfo=above
        )
        for piece in node.pieces:
            found[id(piece)] = chain, above is None
        for child in node.children:
            if child.pieces or child.children:
                descend(child, view.part_values(child, values["targetBibPartId"], taken), chain, unit)

    for copies in view.units_at([holder]):
        taken: Counter[str] = Counter()
        pieces = view.pieces_of(copies)
        if pieces:
            root = view.tree(copies, pieces)
            values = view.merged_unit(copies)
            # The copy has the notes already, and here each piece would repeat them.
            values.pop("bibPartNotes", None)
            values.update(numberOfPieces=view.number_of_pieces(root), numberOfChildBibParts=len(root.children) or None)
            descend(root, values, None, copies[0][1])
    return found


def _pieces(view: View, holding: Holding, copy: Copy, parts: dict[int, tuple[BibPartAndParents, bool]]) -> list[Piece]:
    made = []
    for piece in copy.pieces:
        chain, is_unit = parts.get(id(piece), (None, True))
        names_part = chain is None or (is_unit and bool(piece.runs))
        made.append(view.piece(piece, holding, {"pieceBibPart": chain}, names_part=names_part))
    return made


def copy_view(view: View, holders: Sequence[int], statement: Values) -> Values:
    """The content of localHoldings. Adds the count of copies to the statement."""
    allows, made, count = view.rules.level.allows, [], 0
    for holder in holders:
        holding = view.holdings[holder]
        extents = _Extents(view, holding) if allows(CopyLocation, "copySummaryEnumeration") else None
        parts = _parts_of_pieces(view, holder) if holding.pieces and allows(Piece, "pieceBibPart") else {}
        count += max(holding.copies, len(holding.copy_numbers))
        for copy in copies_of(view, holding):
            values = copy_values(view, holding, copy, holding.scope)
            if extents:
                extents.add_to(values, copy)
            if allows(CopyLocation, "copyPhysicalFormDesignator"):
                form = view.rules.tables.rows["unit"]["physicalFormDesignator"].read(holding.scope)
                values["copyPhysicalFormDesignator"] = form and CopyPhysicalForm(formCode=form)
            if copy.pieces:
                values.update(copyNumberOfPieces=len(copy.pieces), copyReservationInfo=reservations(copy.pieces))
                if allows(CopyLocation, "copyLocationPiece"):
                    values["copyLocationPiece"] = tuple(_pieces(view, holding, copy, parts))
            made.append(view.make(CopyLocation, values, "copy", [holding.scope]))
    statement["numberOfCopies"] = count
    return {"copyView": tuple(made)}
