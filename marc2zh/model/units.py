"""A unit is the title itself, a supplement or an index, in one physical form."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from marc2zh.extent.runs import Levels, Part, Run
from marc2zh.model.description import NOT_DESCRIBED, Description
from marc2zh.model.extent import Askable, Extent
from marc2zh.model.notes import Note
from marc2zh.model.pieces import Piece
from marc2zh.schema.codes import PhysicalForm, UnitType


class ListedPart(NamedTuple):
    """A volume or an issue has its own parts below it. What cannot be listed is one part with a summary."""

    label: str
    levels: Levels  # from the top down to this part
    is_dated: bool  # the levels are dates
    chronology: Levels
    designation: Part | None  # None if it only stands above parts that are stated
    summary: Run | str | None
    is_lowest: bool  # it has no parts below it, or some copy has the whole of it beside another's issues
    number_of_pieces: int
    parts: tuple["ListedPart", ...]
    pieces: tuple[Piece, ...]
    notes: tuple[Note, ...]
    description: Description


@dataclass(frozen=True, slots=True)
class Unit(Askable):
    kind: UnitType
    extent: Extent
    form: PhysicalForm | None = None
    name: str | None = None
    heading: str = ""  # stands before its extent where several units share a text, such as "Indexes"
    notes: tuple[Note, ...] = ()
    number_of_copies: int = 1
    number_of_pieces: int = 1  # that belong to no one part; a copy without items counts as one
    call_numbers: tuple[str, ...] = ()
    parts: tuple[ListedPart, ...] = ()  # only at the levels that list them
    pieces: tuple[Piece, ...] = ()  # that stand at none of those parts
    shared_extent: Extent | None = None  # of a copy: stated for several together, without saying which has what
    description: Description = NOT_DESCRIBED

    def extents(self) -> list[Extent]:
        return [self.extent]


def lowest_parts(parts: Iterable[ListedPart]) -> Iterator[ListedPart]:
    """One copy may have a whole volume and another some issues of it, and then the volume follows its issues."""
    for part in parts:
        yield from lowest_parts(part.parts)
        if part.is_lowest:
            yield part


def basic(units: Iterable[Unit]) -> list[Unit]:
    """Supplements and indexes do not count where a title's volume is asked for."""
    return [unit for unit in units if unit.kind is UnitType.basic]


def basic_extent(units: Iterable[Unit]) -> Extent:
    return Extent.together([unit.extent for unit in basic(units)])
