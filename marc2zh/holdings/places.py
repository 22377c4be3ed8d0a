"""The locations file gives facts about location codes."""

from collections.abc import Iterator
from dataclasses import dataclass, field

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
        return bool(self.suppress) and any(
            next((self.suppress[key] for key in keys_of(path[:depth]) if key in self.suppress), False)
            for depth in range(1, len(path) + 1)
        )


def keys_of(path: Path) -> Iterator[str]:
    return ("/".join(path[start:]).casefold() for start in range(len(path)))
