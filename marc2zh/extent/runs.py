"""This module has parts, and unbroken runs of them."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from marc2zh.extent.claims.claim import BY_CONFLICT, BY_NOTATION, Claim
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


class Run(NamedTuple):
    """An unbroken range of parts, such as v.1-v.5. Only an open run has no end."""

    start: Part
    end: Part | None
    break_after: str = ""
    doubt: Claim | None = None  # by which something inside may be lacking
    pattern: Pattern | None = None
    detailed: bool = False
    note: str = ""
    copy: str = ""
    holder: Hashable = None  # who states it, where the runs of several holdings meet
    by_months: bool = False  # an end is a volume with a month, and so only some of that volume
    inferred: tuple[Part, ...] = ()  # those of its ends whose years no field states

    @property
    def is_single(self) -> bool:
        return self.start == self.end

    @property
    def doubtful(self) -> bool:
        """Whether something inside may be lacking."""
        return self.doubt is not None

    def in_doubt(self, claim: Claim = BY_CONFLICT) -> "Run":
        """Put the run in doubt. An earlier doubt stays, unless it is only a moving wall."""
        return self if self.doubt and not self.doubt.region.wall else self._replace(doubt=claim)


# Programs may give `doubtful`, a flag, where a run has its `doubt`. A NamedTuple cannot say so in its own body.
_DEFAULTS = tuple(Run._field_defaults.values())


def _new(cls: type[Run], start: Part, end: Part | None, *more: Any, **named: Any) -> Run:
    run = tuple.__new__(cls, (start, end, *more, *_DEFAULTS[len(more) :]))
    if more and isinstance(run.doubt, bool):
        named["doubtful"] = run.doubt
        run = _replace(run, doubt=None)
    return _replace(run, **named) if named else run


def _replace(run: Run, **changes: Any) -> Run:
    if "doubtful" in changes:
        changes["doubt"] = (run.doubt or BY_NOTATION) if changes.pop("doubtful") else None
    changed = tuple.__new__(Run, map(changes.pop, Run._fields, run))
    if changes:
        raise ValueError(f"a run has no {', '.join(changes)}")
    return changed


Run.__new__, Run._replace = staticmethod(_new), _replace  # type: ignore[assignment, method-assign]
