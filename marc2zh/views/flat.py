"""The flat B-3: one bibView for each lowest part or unlisted range, for readers that know no tree."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from marc2zh.extent.algebra.display import Display
from marc2zh.extent.runs import Level, Levels, Run
from marc2zh.formats.zig import enumeration
from marc2zh.holdings.lending import Lending
from marc2zh.holdings.parts import Node
from marc2zh.holdings.title import Location
from marc2zh.holdings.units import Unit
from marc2zh.schema.models import BibPart
from marc2zh.tables.rows import Values, with_notes
from marc2zh.views.view import View


class LowestPart(NamedTuple):
    node: Node | None  # None for a unit without parts
    values: Values  # the unit's, with the part's own over them


def lowest_parts(view: View, unit: Unit, repeated: Iterable[object] = ()) -> Iterator[LowestPart]:
    """`repeated` has the caller's own values that will stand with each part."""
    lending, of_unit = Lending(unit, view.tables), view.unit_values(unit)
    root = view.parts(unit, [*of_unit.values(), *repeated], with_pieces=False)
    taken: Counter[str] = Counter()

    def below(node: Node, parent_id: str) -> Iterator[LowestPart]:
        own = view.part_values(node, parent_id, taken)
        # One copy may have the whole volume, and another some issues of it.
        is_lowest = not node.children or node.claims
        for child in node.take_children():
            yield from below(child, own["targetBibPartId"])
        if is_lowest:
            values = of_unit | own | {"parentBibPartId": None, "numberOfChildBibParts": None}
            values["bibPartLendingInfo"] = lending.of_part(node)
            yield LowestPart(node, with_notes(values, "bibPartNotes", [of_unit.get("bibPartNotes", "")]))

    if not root.children:
        whole = {"numberOfPieces": unit.number_of_pieces, "bibPartLendingInfo": lending.of_whole()}
        yield LowestPart(None, of_unit | whole)
    for child in root.take_children():
        yield from below(child, of_unit["targetBibPartId"])


def _range_levels(stated: Run | str, display: Display) -> Levels:
    """Its first number, a hyphen, and its last if it has one."""
    if isinstance(stated, str):
        return (Level("", stated, ""),)
    *above, first = stated.start.levels
    *others, last = stated.end.levels if stated.end else (*above, first._replace(value=""))
    if stated.is_single:
        return stated.start.levels
    if above == others and first.key == last.key:
        return (*above, first._replace(value=f"{first.value}-{last.value}"))
    return (Level("", display.run(stated), ""),)


def _levels(node: Node, unit: Unit, display: Display) -> Levels:
    """Such a reader ignores the kind of unit, and would take an index to v.1 for v.1."""
    top, *lower = node.levels if node.summary is None else _range_levels(node.summary, display)
    label = unit.name or unit.family.label
    return (top._replace(caption=f"{label}: {top.caption}".rstrip()) if label else top, *lower)


def flat_view(view: View, location: Location, statement: Values) -> Values:
    """The content of localHoldings. Adds the counts of parts and copies to the statement."""
    made = []
    for unit in location.units:
        display = view.display(unit.first_share)
        for node, values in lowest_parts(view, unit):
            if node:
                values["bibPartEnumeration"] = enumeration.enumeration(_levels(node, unit, display))
            elif unit.family.label:
                values["bibPartEnumeration"] = enumeration.enumeration((Level("", unit.name or unit.family.label, ""),))
            made.append(view.level.make(BibPart, values))
    statement["numberOfCopies"], statement["numberOfTopBibParts"] = location.count, len(made)
    return {"bibView": tuple(made)}
