"""The flat B-3 has one bibView for each lowest part or unlisted range, for readers that know no tree."""

from collections import Counter
from collections.abc import Iterator

from marc2zh.extent.algebra.display import Display
from marc2zh.extent.runs import Level, Levels, Run
from marc2zh.formats.words import in_one_text
from marc2zh.formats.zig.elements import Elements, part_values
from marc2zh.formats.zig.enumeration import enumeration
from marc2zh.model import ListedPart, Location, Unit
from marc2zh.schema.declaration import Values, trusted
from marc2zh.schema.models import BibPart, LocalHoldings


def _range_levels(stated: Run | str, display: Display) -> Levels:
    """A range is written as its first number, a hyphen, and its last if it has one."""
    if isinstance(stated, str):
        return (Level("", stated, ""),)
    *above, first = stated.start.levels
    *others, last = stated.end.levels if stated.end else (*above, first._replace(value=""))
    if stated.is_single:
        return stated.start.levels
    if above == others and first.key == last.key:
        return (*above, first._replace(value=f"{first.value}-{last.value}"))
    return (Level("", display.run(stated), ""),)


def _levels(part: ListedPart, unit: Unit) -> Levels:
    """Such a reader ignores the kind of unit, and would take an index to v.1 for v.1."""
    top, *lower = part.levels if part.summary is None else _range_levels(part.summary, Display(unit.extent.lexicon))
    return (top._replace(caption=f"{unit.heading}: {top.caption}".rstrip()) if unit.heading else top, *lower)


def _lowest(part: ListedPart, unit: Unit, parent_id: str, taken: Counter[str]) -> Iterator[Values]:
    values = part_values(part, parent_id, taken)
    for below in part.parts:
        yield from _lowest(below, unit, values["targetBibPartId"], taken)
    if part.is_lowest:
        yield (
            values
            | {
                "parentBibPartId": None,
                "numberOfChildBibParts": None,
                "bibPartEnumeration": enumeration(_levels(part, unit)),
                "bibPartNotes": in_one_text([*part.notes, *unit.notes]),
            }
        )


def flat_view(elements: Elements, location: Location) -> Values:
    """The result is what the view adds to the location's statement."""
    made = []
    for unit in location.units:
        of_unit, taken = elements.unit_values(location, unit), Counter[str]()
        for part in unit.parts:
            lowest = _lowest(part, unit, of_unit["targetBibPartId"], taken)
            made += [elements.level.make(BibPart, of_unit | values) for values in lowest]
        if not unit.parts:
            if elements.settings.unit_headings[unit.kind]:
                of_unit["bibPartEnumeration"] = enumeration((Level("", unit.heading, ""),))
            made.append(elements.level.make(BibPart, of_unit))
    return {"localHoldings": (trusted(LocalHoldings, {"bibView": tuple(made)}),), "numberOfTopBibParts": len(made)}
