"""This module has the element sets that a catalogue can serve, under the names that clients ask for."""

import re
from typing import NamedTuple

from marc2zh.errors import UsageError

OPAC, MARC = "OPAC", "MARC"
DEFAULT = "B-1,B-2,C-2,B3,OPAC,MARC"


class ElementSet(NamedTuple):
    name: str
    format: str
    level: str


_KNOWN = [
    *(ElementSet(level, "bath", level) for level in ("B-1", "B-2", "C-2")),
    *(ElementSet(f"{view}{number}", "zig", f"{view}-{number}") for view in "BC" for number in range(1, 5)),
    ElementSet(OPAC, "opacxml", "C-3"),
    ElementSet(MARC, "embedded", "B-2"),
    ElementSet("B3", "zig-flat", "B-3"),
]
NAMES = list(dict.fromkeys(each.name for each in _KNOWN))
# A level answers under its hyphenated name too, unless the Bath Profile has that for an element set of its own.
OTHER_NAMES = {each.level: each.name for each in _KNOWN if each.format == "zig" and each.level not in NAMES}
OTHER_NAMES |= {"opacxml": OPAC, "marcxml": MARC}


def _named(text: str) -> ElementSet:
    for each in _KNOWN:
        names = [each.name, *(name for name, own in OTHER_NAMES.items() if own == each.name)]
        names += [f"{name}={each.format}" for name in names]
        if text.lower() in map(str.lower, names) or text.lower() == each.format == "zig-flat":
            return each
    raise UsageError(f"{text!r} is not an element set; they are {', '.join(NAMES)} and B3=zig-flat")


def element_sets(text: str) -> tuple[ElementSet, ...]:
    """Read a list such as `B-2,B3=zig-flat`."""
    chosen = tuple(dict.fromkeys(map(_named, re.split(r"[,\s]+", text.strip(", ")))))
    if len({each.name for each in chosen}) < len(chosen):
        raise UsageError("B3 can be zig or zig-flat, not both")
    return chosen


def usual(chosen: tuple[ElementSet, ...]) -> ElementSet:
    """Return what a request without a name gets."""
    return next((each for each in chosen if each.name == "B-2"), chosen[0])
