"""A title has all its locations, whichever records they came from."""

from dataclasses import dataclass, field
from typing import NamedTuple

from marc2zh.model.description import NOT_DESCRIBED, Description
from marc2zh.model.extent import Askable, Extent
from marc2zh.model.locations import Location
from marc2zh.model.units import basic_extent


class Identifiers(NamedTuple):
    issn: tuple[str, ...] = ()  # with the hyphen
    isbn: tuple[str, ...] = ()  # with 13 digits
    oclc: tuple[str, ...] = ()  # without prefix and leading zeros


NO_IDENTIFIERS = Identifiers()


@dataclass(frozen=True, slots=True)
class Title(Askable):
    id: str | None
    locations: tuple[Location, ...]
    name: str | None = None
    identifiers: Identifiers = NO_IDENTIFIERS
    marcxml: str | None = field(default=None, repr=False)  # its bibliographic record, less what is not public
    description: Description = NOT_DESCRIBED

    @property
    def issn(self) -> str | None:
        return next(iter(self.identifiers.issn), None)

    @property
    def isbn(self) -> str | None:
        return next(iter(self.identifiers.isbn), None)

    @property
    def oclc(self) -> str | None:
        return next(iter(self.identifiers.oclc), None)

    @property
    def extent(self) -> Extent:
        """This is what all its locations together have of the title itself."""
        return basic_extent(unit for location in self.locations for unit in location.units)

    def extents(self) -> list[Extent]:
        return [extent for location in self.locations for extent in location.extents()]
