"""The account of one title: its locations, and what each holds."""

from collections.abc import Callable, Hashable

from marc2zh.diagnostic_codes import Reason
from marc2zh.extent.algebra.uniting import unite
from marc2zh.extent.runs import Run
from marc2zh.holdings.extents import runs_of
from marc2zh.holdings.holding import HeldCopy, HeldPiece, Holding, LeftOut, Path
from marc2zh.holdings.units import Unit, copies_in, units_of
from marc2zh.schema.codes import PhysicalForm, UnitType
from marc2zh.tables.compiled import Tables

# A copy without a form may be one of the others, described again.
_NO_FORM = (None, PhysicalForm.unspecifiedForm)


class Location:
    """The holdings at one place, together."""

    __slots__ = ("_tables", "_units", "_with_gone", "holdings", "path")

    def __init__(self, path: Path, holdings: list[Holding], tables: Tables, with_gone: bool) -> None:
        self.path, self.holdings, self._tables, self._with_gone = path, holdings, tables, with_gone
        self._units: list[Unit] | None = None

    @property
    def units(self) -> list[Unit]:
        if self._units is None:
            self._units = units_of(self.holdings, self._tables, with_gone=self._with_gone)
        return self._units

    @property
    def count(self) -> int:
        """Of its copies. A supplement in a record of its own adds none."""
        if len(self.holdings) == 1:
            return self.holdings[0].count
        whole = {
            share: holding
            for unit in self.units
            if unit.family.unit is UnitType.basic and not unit.name and unit.form not in _NO_FORM
            for share, holding in unit.shares.items()
            if holding.is_one_part
        }
        # A book in print and on film is two copies, while a serial may have some years in each.
        return max(copies_in(whole), *(unit.count for unit in self.units))

    @property
    def number_of_units(self) -> int:
        return sum([unit.count > 0 for unit in self.units])

    def copies_of(self, holding: Holding) -> list[HeldCopy]:
        return [copy for copy in holding.copies if self._with_gone or not copy.is_gone]

    @property
    def pieces(self) -> list[HeldPiece]:
        return [piece for holding in self.holdings for piece in holding.pieces]

    @property
    def basic_runs(self) -> list[Run]:
        """What it has of the title itself, in any form."""
        shares = [share for holding in self.holdings for share in holding.units]
        return unite(runs_of([share for share in shares if share.family.unit is UnitType.basic]))


class Title:
    __slots__ = ("_tables", "_with_gone", "holdings", "id", "left_out", "shown")

    def __init__(
        self, id: str | None, holdings: list[Holding], left_out: list[LeftOut], tables: Tables, with_gone: bool = True
    ) -> None:
        self.id, self.holdings, self.left_out, self._with_gone = id, holdings, left_out, with_gone
        self._tables = tables
        self.shown = holdings if with_gone else [holding for holding in holdings if holding.count]

    def without_gone(self) -> "Title":
        """For a level without pieces, which could not say that a location, unit or copy is gone."""
        return Title(self.id, self.holdings, self.left_out, self._tables, with_gone=False)

    def with_gone(self) -> "Title":
        return Title(self.id, self.holdings, self.left_out, self._tables)

    @property
    def suppressed_holdings(self) -> list[Holding]:
        return [holding for holding, reason in self.left_out if reason == Reason.SUPPRESSED]

    @property
    def suppressed_pieces(self) -> list[HeldPiece]:
        return [piece for holding in self.holdings + self.suppressed_holdings for piece in holding.suppressed]

    def locations(self, depth: int | None = None) -> list[Location]:
        """In the order of the input. A depth of 1 gives the institutions."""
        by_path: dict[Path, list[Holding]] = {}
        for holding in self.shown:
            by_path.setdefault(holding.path[:depth], []).append(holding)
        return [Location(path, holdings, self._tables, self._with_gone) for path, holdings in by_path.items()]

    def locations_by(self, key: Callable[[Holding], Hashable]) -> list[Location]:
        """With the holdings at one place kept apart where their keys differ."""
        groups: dict[tuple[Path, Hashable], list[Holding]] = {}
        for holding in self.shown:
            groups.setdefault((holding.path, key(holding)), []).append(holding)
        return [Location(path, holdings, self._tables, self._with_gone) for (path, _), holdings in groups.items()]
