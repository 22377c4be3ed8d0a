"""The locations file gives facts about location codes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from operator import itemgetter

from marc2zh.holdings.holding import Path
from marc2zh.schema.declaration import Values


@dataclass(frozen=True)
class Places:
    # By code in lower case, elements of SiteLocation.
    facts: dict[str, Values] = field(default_factory=dict)
    suppress: dict[str, bool] = field(default_factory=dict)  # where the file says yes or no
    is_given: bool = False

    def of(self, path: Path) -> Values:
        """Return the facts of the path's last place. `MAIN/REF` in the file is more exact than `REF`."""
        return next((self.facts[key] for key in keys_of(path) if key in self.facts), {})

    def hides(self, path: Path) -> bool:
        """A place that is suppressed hides all below it."""
        if not self.suppress:
            return False
        said = self._suppress_without_blanks
        return any(
            next((said[key] for key in map(_without_blanks, keys_of(path[:depth])) if key in said), False)
            for depth in range(1, len(path) + 1)
        )

    @cached_property
    def _suppress_without_blanks(self) -> dict[str, bool]:
        """Of two codes that differ only in their blanks, the one that hides wins."""
        return {_without_blanks(code): hides for code, hides in sorted(self.suppress.items(), key=itemgetter(1))}


def _without_blanks(code: str) -> str:
    return "".join(code.split())


def keys_of(path: Path) -> Iterator[str]:
    return (" ".join("/".join(path[start:]).casefold().split()) for start in range(len(path)))
