"""This module has parts, and unbroken runs of them."""

from collections.abc import Hashable
from enum import StrEnum
from typing import NamedTuple

from marc2zh.extent.pattern import Pattern

GAP, NO_GAP = "g", "n"


class Level(NamedTuple):
    """This is one level of enumeration or chronology. `key` is what two spellings of a caption share."""

    caption: str
    value: str
    key: str


Levels = tuple[Level, ...]


class Part(NamedTuple):
    """This is the designation of one volume or issue."""

    enumeration: Levels = ()
    chronology: Levels = ()
    alternative: Levels = ()
    alternative_chronology: Levels = ()

    @property
    def levels(self) -> Levels:
        """This is what the part is known by: its numbers, else its dates."""
        return self.enumeration or self.chronology


class Cause(StrEnum):
    """This is why a run is in doubt."""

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


class MovingWall(NamedTuple):
    """Only the latest so many years, months, weeks or issues are kept. Under an embargo, all but those are held."""

    length: int
    unit: str  # such as "year"
    is_embargo: bool = False


class Why(NamedTuple):
    cause: Cause
    words: str = ""  # of the statement or the public note, and never those of a staff note
    wall: MovingWall | None = None  # if that is the only doubt, so that the day of a question may settle it


class Run(NamedTuple):
    """This is every part from `start` to `end`. Only an open run has no end."""

    start: Part
    end: Part | None
    break_after: str = ""
    doubtful: bool = False  # something inside is lacking
    pattern: Pattern | None = None
    detailed: bool = False
    note: str = ""
    copy: str = ""
    holder: Hashable = None  # who states it, where the runs of several holdings meet
    by_months: bool = False  # an end is a volume with a month, and so only some of that volume
    is_questioned: bool = False  # the doubt is about this very part, so it is not even listed
    why: Why | None = None  # of its doubt
    inferred: tuple[Part, ...] = ()  # those of its ends whose years no field states

    @property
    def is_single(self) -> bool:
        return self.start == self.end

    def in_doubt(self) -> "Run":
        """A moving wall no longer says which parts are certain."""
        return self._replace(doubtful=True, why=None if self.why and self.why.wall else self.why)
