"""853-855 state captions and a publication pattern."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import NamedTuple

from marc2zh.extent.vocabulary import Frequency

WEEKDAYS = ("mo", "tu", "we", "th", "fr", "sa", "su")


class Rule(NamedTuple):
    """This is one $y. Each item is the codes of one issue: several if it is combined."""

    action: str  # p, o or c
    kind: str  # d, m, s, w, y, or e with a level
    items: tuple[tuple[str, ...], ...]


class Numbering(NamedTuple):
    """This is one captioned level."""

    code: str
    caption: str
    key: str
    units: int = 0
    restarts: bool | None = None
    style: str = ""


@dataclass(frozen=True, slots=True)
class Pattern:
    levels: tuple[Numbering, ...] = ()
    dates: tuple[Numbering, ...] = ()
    alternative: tuple[Numbering, ...] = ()
    alternative_dates: tuple[Numbering, ...] = ()
    frequency: Frequency = field(default_factory=Frequency)
    changes: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = ()
    compresses: bool = True
    expands: bool = True
    fault: str = ""  # why nothing may be predicted
    _hash: int = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        # A pattern is part of the key of several caches.
        object.__setattr__(self, "_hash", hash((self.levels, self.dates, self.frequency, self.changes, self.rules)))

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type["Pattern"], tuple[object, ...]]:
        """Another process hashes text in another way, so the hash must not be pickled."""
        return Pattern, tuple(getattr(self, each.name) for each in fields(self) if each.init)

    def items(self, action: str, kinds: Sequence[str]) -> list[tuple[str, ...]]:
        return [i for rule in self.rules if rule.action == action and rule.kind in kinds for i in rule.items]

    def style(self, key: str) -> str:
        for level in self.levels:
            if level.key == key:
                return level.style
        return ""
