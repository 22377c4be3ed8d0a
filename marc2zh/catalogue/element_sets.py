"""This module has the element sets that a catalogue can serve, under the names that clients ask for."""

import re
from typing import NamedTuple

from marc2zh.errors import UsageError

OPAC = "OPAC"
DEFAULT = "B-1,B-2,C-2,B3,OPAC"


class ElementSet(NamedTuple):
    name: str
    format: str
    level: str


_KNOWN = [
    *(ElementSet(level, "bath", level) for level in ("B-1", "B-2", "C-2")),
    *(ElementSet(f"{view}{number}", "zig", f"{view}-{number}") for view in "BC" for number in range(1, 5)),
    ElementSet(OPAC, "opacxml", "C-3"),
    ElementSet("B3", "zig-flat", "B-3"),
]
NAMES = list(dict.fromkeys(each.name for each in _KNOWN))


def _named(text: str) -> ElementSet:
    for each in _KNOWN:
        by_format = [each.format] if each.format in ("opacxml", "zig-flat") else []
        if text.lower() in (each.name.lower(), f"{each.name}={each.format}".lower(), *by_format):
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
