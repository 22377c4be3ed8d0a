"""Parts, and unbroken runs of them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from marc2zh.extent.pattern import Pattern

GAP, NO_GAP = "g", "n"


class Level(NamedTuple):
    """One level of enumeration or chronology. `key` is what two spellings of a caption share."""

    caption: str
    value: str
    key: str


Levels = tuple[Level, ...]


class Part(NamedTuple):
    """The designation of one volume or issue."""

    enumeration: Levels = ()
    chronology: Levels = ()
    alternative: Levels = ()
    alternative_chronology: Levels = ()

    @property
    def levels(self) -> Levels:
        """What the part is known by: its numbers, else its dates."""
        return self.enumeration or self.chronology


@dataclass(frozen=True, slots=True)
class Run:
    """Every part from `start` to `end`. Only an open run has no end."""

    start: Part
    end: Part | None
    break_after: str = ""
    doubtful: bool = False  # something inside is lacking
    pattern: Pattern | None = field(default=None, repr=False)
    detailed: bool = field(default=False, repr=False)
    note: str = field(default="", repr=False)
    copy: str = field(default="", repr=False)
    holder: int = field(default=0, repr=False)  # which of a location's holdings states it

    @property
    def is_single(self) -> bool:
        return self.start == self.end
