"""One thing that a field says of an extent, such as "v.3 is lacking, says the 866 $z"."""

from __future__ import annotations

from enum import Enum, StrEnum, auto
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from marc2zh.extent.runs import Run


class Cause(StrEnum):
    """Why a run is in doubt."""

    NOTATION = "notation"  # such as brackets around a range
    STATEMENT = "statement"  # by its own words
    NOTE = "note"
    STAFF_NOTE = "staff note"
    RETENTION = "retention"  # older parts are not kept
    PLACE = "place"  # the location has only some of the run at any time
    OPEN_ITEM = "open item"  # one item cannot hold all that follows
    CONFLICT = "conflict"  # the record's fields do not fit together
    SOME_ISSUES = "some issues"  # a summary has the volume, and the detail only some of its issues
    ENDED = "ended"  # the title is no longer received, and its last part is not known
    PIECE = "piece"  # the only piece that is known of the part is missing or gone
    EMBARGO = "embargo"  # the latest parts are not available yet
    UNSTATED = "unstated"  # an item or a note names the part, and the statement does not


class MovingWall(NamedTuple):
    """Only the latest so many years, months, weeks or issues are kept. Under an embargo, all but those are held."""

    length: int
    unit: str  # such as "year"
    is_embargo: bool = False


class Kind(StrEnum):
    """What a claim says of its region."""

    HELD = "held"
    LACKING = "lacking"
    IN_DOUBT = "in doubt"
    ENDS = "ends"  # an open run has nothing after the part
    WALL = "moving wall"


class Side(Enum):
    """Where a region lies, seen from the parts that name it."""

    AT = auto()
    AFTER = auto()
    BEFORE = auto()


class Among(Enum):
    """Which runs a region is about. `Cancelled 1997` says nothing of a run that has its own end."""

    ALL = auto()
    OPEN = auto()
    CLOSED = auto()


class Region(NamedTuple):
    """The parts that a claim is about. With neither parts nor a wall, it is all that its field stands by."""

    parts: Run | None = None
    side: Side = Side.AT
    among: Among = Among.ALL
    wall: MovingWall | None = None
    may_be_no_part: bool = False  # as in `Kardex no. 4`, so it counts only where the runs have such numbers


class Source(NamedTuple):
    """The field that makes a claim."""

    cause: Cause
    field: str = ""  # such as "866 $z"
    words: str = ""  # of a statement or a public note, and never those of a staff note
    runs: tuple[Run, ...] = ()  # that the field itself states, and so its notes stand by


class Claim(NamedTuple):
    """A kind of claim on a region, with the copy that it is about and the field that makes it."""

    kind: Kind
    region: Region = Region()
    source: Source = Source(Cause.NOTE)
    copy: str = ""

    @property
    def names_parts(self) -> bool:
        """Whether it is about particular parts, as `v.3 incomplete` and `Withdrawn` are, and `Scattered` is not."""
        return self.region.parts is not None or self.kind is Kind.LACKING

    def said_by(self, source: Source) -> Claim:
        """Give it its field. A cause that says more than "a note", such as an embargo, stays."""
        cause = self.source.cause
        return self._replace(source=source if cause is Cause.NOTE else source._replace(cause=cause))

    def as_doubt(self) -> Claim:
        """Weaken it so that it takes nothing out, as when it may be true only of another copy or of the past."""
        if self.kind is Kind.HELD or (self.kind is Kind.LACKING and self.region.parts is None):
            return self
        return self._replace(kind=Kind.IN_DOUBT)


def doubt(cause: Cause, words: str = "", parts: Run | None = None) -> Claim:
    """Make a claim that puts some parts in doubt, or a whole run."""
    return Claim(Kind.IN_DOUBT, Region(parts), Source(cause, words=words))


BY_NOTATION, BY_CONFLICT = doubt(Cause.NOTATION), doubt(Cause.CONFLICT)
