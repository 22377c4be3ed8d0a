"""A finding is one thing that a note says of an extent."""

from enum import Enum, auto
from typing import NamedTuple

from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.runs import MovingWall, Run


class Effect(Enum):
    LACKING = auto()  # without parts, all that the note stands by may be gone
    INCOMPLETE = auto()  # without parts, some of all that it stands by is lacking
    UNCLEAR = auto()  # the parts are named in words that are not understood
    ONLY = auto()  # all but the parts is in doubt
    ENDED = auto()  # an open run ends at the part, or it is not known where
    RETENTION = auto()
    EMBARGO = auto()


class Finding(NamedTuple):
    effect: Effect
    parts: tuple[Run, ...] = ()
    wall: MovingWall | None = None
    is_last_held: bool = True  # of an end
    is_sure: bool = True  # that nothing is held past the end or the wall
    ends_closed_runs: bool = False  # so what a statement has past the end is in doubt
    unit: Role | None = None  # INDEX or SUPPLEMENT
    copy: str = ""
    has_verb: bool = True  # else a word such as "only" limits
    words: str = ""  # by which a profile could call the clause harmless


def only_doubt(finding: Finding) -> Finding:
    """The finding may be true of some copy or source, or only of the past, so it can take nothing away."""
    is_lacking = finding.effect is Effect.LACKING and bool(finding.parts)
    return finding._replace(effect=Effect.INCOMPLETE if is_lacking else finding.effect, is_sure=False)
