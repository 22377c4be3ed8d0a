"""A location is one place in an institution, with all that it holds of a title."""

from dataclasses import dataclass
from typing import NamedTuple

from marc2zh.model.copies import Copy
from marc2zh.model.description import NOT_DESCRIBED, Description
from marc2zh.model.extent import Askable, Extent
from marc2zh.model.notes import Link, Note, NoteKind
from marc2zh.model.pieces import Piece
from marc2zh.model.units import Unit, basic, basic_extent
from marc2zh.schema.codes import AcquisitionStatus, Completeness, Retention, ServicePolicy


class Place(NamedTuple):
    """A place is an institution, or a sublocation of the place before it."""

    code: str
    name: str | None = None
    description: Description = NOT_DESCRIBED


@dataclass(frozen=True, slots=True)
class Location(Askable):
    places: tuple[Place, ...]
    call_numbers: tuple[str, ...] = ()
    number_of_copies: int = 1
    notes: tuple[Note, ...] = ()
    links: tuple[Link, ...] = ()
    units: tuple[Unit, ...] = ()
    copies: tuple[Copy, ...] = ()
    pieces: tuple[Piece, ...] = ()  # of all its copies, in the order of the records
    description: Description = NOT_DESCRIBED

    @property
    def path(self) -> tuple[str, ...]:
        """The codes go from the institution down."""
        return tuple([place.code for place in self.places])

    @property
    def names(self) -> tuple[str, ...]:
        """A place without a name is named by its code."""
        return tuple([place.name or place.code for place in self.places])

    @property
    def name(self) -> str:
        return " > ".join(self.names)

    @property
    def actions(self) -> tuple[Note, ...]:
        """These notes say what the library has done or promised, such as a commitment to retain."""
        return tuple(note for note in self.notes if note.kind is NoteKind.ACTION)

    @property
    def completeness(self) -> Completeness | None:
        return self.description.get("unionCatCompletenessDesignator")

    @property
    def acquisition(self) -> AcquisitionStatus | None:
        return self.description.get("unionCatAcqDesignator")

    @property
    def retention(self) -> Retention | None:
        return self.description.get("unionCatRetentionDesignator")

    @property
    def lending(self) -> ServicePolicy:
        return self._policy("unionCatLendingInfo")

    @property
    def reproduction(self) -> ServicePolicy:
        return self._policy("unionCatReproductionInfo")

    def _policy(self, element: str) -> ServicePolicy:
        service = self.description.get(element)
        return service.servicePolicy if service else ServicePolicy.unknown

    @property
    def extent(self) -> Extent:
        """This is what it has of the title itself, in any form."""
        return basic_extent(self.units)

    def extents(self) -> list[Extent]:
        return [unit.extent for unit in basic(self.units)]
