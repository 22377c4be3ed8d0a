"""What the locations file says of location codes."""

from dataclasses import dataclass, field

from marc2zh.holdings.account import Path
from marc2zh.tables.rows import Values


@dataclass(frozen=True)
class Places:
    # By code in lower case, elements of SiteLocation.
    facts: dict[str, Values] = field(default_factory=dict)

    def of(self, path: Path) -> Values:
        """The facts of the path's last place. `MAIN/REF` in the file is more exact than `REF`."""
        keys = ("/".join(path[start:]).casefold() for start in range(len(path)))
        return next((self.facts[key] for key in keys if key in self.facts), {})
