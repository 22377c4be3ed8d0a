"""A format asks for as much of the model as it shows at its level. The rest is not made, which saves the time."""

from dataclasses import dataclass
from enum import Enum, auto

from marc2zh.schema.models import BibPart, CopyLocation, HoldingsStatement, LocalHoldings, SiteLocation
from marc2zh.tables.levels import Level


class Grouping(Enum):
    """The holdings that agree in this are one location."""

    INSTITUTION = auto()
    PLACE = auto()
    SHELF = auto()  # the place, the copy number and the call number


class Listing(Enum):
    """These of a unit's parts are listed."""

    NONE = auto()
    STATED = auto()
    LENDABLE = auto()  # the same, each with whether it can be lent
    WITH_PIECES = auto()  # each piece stands at its part, which the extent need not state
    FOR_PIECES = auto()  # the same, but only for units that have pieces


@dataclass(frozen=True, slots=True)
class Scope:
    grouping: Grouping = Grouping.PLACE
    gone: bool = False  # locations, units and copies that are gone; only a level with pieces can say that they are
    units: bool = False
    units_stand_alone: bool = False  # each has its call numbers, and the location's codes for its own holdings
    listing: Listing = Listing.NONE
    copies: bool = False
    units_of_copies: bool = False
    pieces: bool = False
    units_of_pieces: bool = False
    identifiers: bool = False  # and the title's name
    headings: bool = False  # all that a catalogue finds the title by
    marcxml: bool = False
    is_brief: bool = False  # the MARCXML has only what tells one title from another
    own_rows: str = ""  # a table that only this format has


def grouping_of(level: Level) -> Grouping:
    return Grouping.PLACE if level.allows(SiteLocation, "subLocation") else Grouping.INSTITUTION


def has_bib_view(level: Level) -> bool:
    return level.allows(HoldingsStatement, "localHoldings") and level.allows(LocalHoldings, "bibView")


def has_copy_view(level: Level) -> bool:
    has_view = level.allows(HoldingsStatement, "localHoldings") and level.allows(LocalHoldings, "copyView")
    return has_view and not has_bib_view(level)


def has_pieces(level: Level) -> bool:
    if has_bib_view(level):
        return level.allows(BibPart, "bibPartPiece")
    return has_copy_view(level) and level.allows(CopyLocation, "copyLocationPiece")
