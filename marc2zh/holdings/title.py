"""The account of one title: its locations, and what each holds."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from marc2zh.extent.runs import Run
from marc2zh.extent.uniting import unite
from marc2zh.holdings.account import HeldPiece, Holding, Path
from marc2zh.holdings.extents import runs_of
from marc2zh.holdings.units import Unit, units_of
from marc2zh.schema.codes import UnitType


class Location:
    """The holdings at one place, together."""

    __slots__ = ("_units", "holdings", "path")

    def __init__(self, path: Path, holdings: list[Holding]) -> None:
        self.path, self.holdings = path, holdings
        self._units: list[Unit] | None = None

    @property
    def units(self) -> list[Unit]:
        if self._units is None:
            self._units = units_of(self.holdings)
        return self._units

    @property
    def count(self) -> int:
        """Of its copies."""
        return max([unit.count for unit in self.units])

    @property
    def listed_count(self) -> int:
        return sum(max(holding.count, len(holding.copy_numbers)) for holding in self.holdings)

    @property
    def pieces(self) -> list[HeldPiece]:
        return [piece for holding in self.holdings for piece in holding.pieces]

    @property
    def basic_runs(self) -> list[Run]:
        """What it has of the title itself, in any form."""
        shares = [share for holding in self.holdings for share in holding.shares]
        return unite(runs_of([share for share in shares if share.family.unit is UnitType.basic]))


@dataclass(slots=True)
class Title:
    id: str | None
    holdings: list[Holding]

    def locations(self, depth: int | None = None) -> list[Location]:
        """In the order of the input. A depth of 1 gives the institutions."""
        by_path: dict[Path, list[Holding]] = {}
        for holding in self.holdings:
            by_path.setdefault(holding.path[:depth], []).append(holding)
        return [Location(path, holdings) for path, holdings in by_path.items()]

    def locations_by(self, key: Callable[[Holding], Hashable]) -> list[Location]:
        """With the holdings at one place kept apart where their keys differ."""
        groups: dict[tuple[Path, Hashable], list[Holding]] = {}
        for holding in self.holdings:
            groups.setdefault((holding.path, key(holding)), []).append(holding)
        return [Location(path, holdings) for (path, _), holdings in groups.items()]
