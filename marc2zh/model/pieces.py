"""A piece is one physical thing that can be lent."""

from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple

from marc2zh.model.description import NOT_DESCRIBED, Description
from marc2zh.model.extent import Extent
from marc2zh.model.notes import Note
from marc2zh.schema.codes import CircStatus, UnitType, UseRestriction

if TYPE_CHECKING:
    from marc2zh.model.units import Unit


class Loan(NamedTuple):
    since: datetime | None = None
    due: datetime | None = None
    holds: int | None = None  # how many readers wait for the piece


@dataclass(frozen=True, slots=True)
class Piece:
    barcode: str | None
    part: Extent  # false if the piece names none
    status: CircStatus = CircStatus.undefined
    is_gone: bool = False  # withdrawn, lost or only ordered, so that it holds nothing
    is_not_for_loan: bool = False
    loan: Loan | None = None
    kind: UnitType = UnitType.basic  # of its unit
    heading: str = ""  # of its unit
    url: str | None = None  # where it is, if it has no call number
    notes: tuple[Note, ...] = ()
    description: Description = NOT_DESCRIBED
    circulation: Description = NOT_DESCRIBED
    unit: "Unit | None" = None  # as its own record describes it, for a format whose pieces contain their units
    is_in_house: bool = False  # its readers may not take it out

    @property
    def id(self) -> str | None:
        return self.description.get("targetPieceId")

    @property
    def call_number(self) -> str | None:
        return None if self.url else self.description.get("locator")

    @property
    def temporary_location(self) -> str | None:
        return self.description.get("temporaryLocation")

    @property
    def restriction(self) -> UseRestriction | None:
        return self.circulation.get("pieceUseRestrictions")
