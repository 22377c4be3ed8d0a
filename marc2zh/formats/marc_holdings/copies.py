"""A location's copies share one record, unless they differ or were described apart with their own pieces."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from marc2zh.formats.marc_holdings.extent_853_868 import UnitExtent
from marc2zh.model import Copy, Extent, Location, Unit
from marc2zh.schema.codes import UnitType

# These tell copies apart, but not what they hold or how they are lent.
_OF_ONE_COPY = {"copyId", "targetCopyId", "copyDesignation", "copyNumberOfPieces", "copyReservationInfo", "locator"}
_OF_ONE_COPY |= {"dateOfReport", "dateOfCreation", "marc.recordId", "marc.dateEntered"}
_OF_ONE_COPY |= {"marc.holding", "marc.copyNumbers", "marc.numberOfCopies", "marc.identity"}
_T = TypeVar("_T")


class SameCopies(NamedTuple):
    copies: list[Copy]
    number: int  # of copies
    designation: str  # their copy numbers
    names_copies: bool = False  # they differ, so a run that is one copy's must say so

    @property
    def units(self) -> list[Unit]:
        return [unit for copy in self.copies for unit in copy.units]

    def extents(self) -> Iterator[UnitExtent]:
        by_unit: dict[tuple[UnitType, str], dict[Extent, None]] = {}
        for unit in self.units:
            own = by_unit.setdefault((unit.kind, unit.heading), {})
            own.update(dict.fromkeys(each for each in (unit.shared_extent, unit.extent) if each))
        firsts = {(unit.kind, unit.heading): unit for unit in reversed(self.units)}
        for key, extents in by_unit.items():
            unit = firsts[key]
            if extents:
                yield UnitExtent(unit.kind, unit.heading * (unit.heading == unit.name), Extent.together(list(extents)))


def _held(extent: Extent) -> Hashable:
    return extent.texts, frozenset((run.start, run.end, run.doubtful, run.note) for run in extent.derived)


def _description(copy: Copy) -> Hashable:
    codes = frozenset(item for item in copy.description.items() if item[0] not in _OF_ONE_COPY)
    return copy.call_numbers, copy.notes, copy.links, codes


def _extents(copy: Copy) -> Hashable:
    return tuple([(unit.kind, unit.name, _held(unit.extent)) for unit in copy.units])


def _grouped(some: Iterable[_T], likeness: Callable[[_T], Hashable]) -> list[list[_T]]:
    alike: dict[Hashable, list[_T]] = {}
    for each in some:
        alike.setdefault(likeness(each), []).append(each)
    return list(alike.values())


def _of_holding(copies: list[Copy]) -> list[SameCopies]:
    """Copies that differ get a record each, if all that is stated is known to be of one or the other."""
    number, designation = (copies[0].description[f"marc.{name}"] for name in ("numberOfCopies", "copyNumbers"))
    alike = _grouped(copies, lambda copy: (_description(copy), _extents(copy)))
    is_shared = any(unit.shared_extent for copy in copies for unit in copy.units)
    with_extent = {tuple([bool(unit.extent) for unit in copy.units]) for copy in copies}
    if len(alike) == 1 or is_shared or len(with_extent) > 1 or sum(copy.count for copy in copies) != number:
        return [SameCopies(copies, number, designation, names_copies=is_shared or len(alike) > 1)]
    return [SameCopies(own, sum(copy.count for copy in own), _listed([copy.number for copy in own])) for own in alike]


def _listed(numbers: Sequence[str | None]) -> str:
    return ",".join(dict.fromkeys(map(str, numbers))) if all(numbers) else ""


def _together(some: list[SameCopies], most: int) -> SameCopies:
    copies = [copy for each in some for copy in each.copies]
    number = min(sum(each.number for each in some), most)
    return SameCopies(
        copies, number, _listed([each.designation for each in some]), any(each.names_copies for each in some)
    )


def _likeness(same: SameCopies) -> Hashable:
    is_itemized = same.names_copies or any(copy.pieces for copy in same.copies)
    return id(same) if is_itemized else (_extents(same.copies[0]), bool(same.designation))


def same_copies(location: Location) -> Iterator[SameCopies]:
    if len(location.copies) == 1:
        described = location.copies[0].description
        number = min(described["marc.numberOfCopies"], location.number_of_copies)
        yield SameCopies(list(location.copies), number, described["marc.copyNumbers"])
        return
    of_holdings = _grouped(location.copies, lambda copy: copy.description["marc.holding"])
    for alike in _grouped(
        [same for own in of_holdings for same in _of_holding(own)], lambda same: _description(same.copies[0])
    ):
        portions = _grouped(alike, lambda same: same.copies[0].description.get("marc.recordId"))
        if sum(same.number for same in alike) > location.number_of_copies and len(portions) < len(alike):
            # One record's 852s for different volumes are one copy between them.
            most = max(location.number_of_copies - len(portions) + 1, 1)
            yield from (_together(own, most) for own in portions)
        else:
            yield from (_together(own, location.number_of_copies) for own in _grouped(alike, _likeness))
