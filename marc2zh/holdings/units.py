"""A unit at one location: the shares of all its holdings together."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from marc2zh.holdings import descriptions
from marc2zh.holdings.extents import Extent
from marc2zh.holdings.holding import HeldPiece, HeldUnit, Holding
from marc2zh.holdings.records import TitleRecord
from marc2zh.schema.codes import PhysicalForm, UnitType
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.rows import Values


@dataclass(slots=True, eq=False)
class Unit:
    family: Family
    form: PhysicalForm | None
    name: str | None
    shares: dict[HeldUnit, Holding] = field(default_factory=dict)
    descriptions: list[Values] = field(default_factory=list)  # one for each share
    pieces: list[HeldPiece] = field(default_factory=list)
    namesakes: dict[object, list[HeldPiece]] = field(default_factory=dict)  # each piece, in every record that has it
    share_of: dict[HeldPiece, HeldUnit] = field(default_factory=dict)
    count: int = 0  # of its copies

    @property
    def first_share(self) -> HeldUnit:
        return next(iter(self.shares))

    def description(self, tables: Tables) -> Values:
        if self.family.unit is not UnitType.basic:
            return tables.merged(self.descriptions)
        return descriptions.together(self.descriptions, list(self.shares.values()), "bibPartLendingInfo", tables)

    @property
    def extent(self) -> Extent | None:
        for share in self.shares:
            if share.has_extent:
                return Extent(list(self.shares))
        return None

    @property
    def number_of_pieces(self) -> int:
        """The live pieces that belong to no one part, and the copies that have none such."""
        whole = [piece for piece in self.pieces if not piece.names_part_of(self.share_of[piece]) and not piece.is_gone]
        if not whole:
            return self.count
        itemized = {self.share_of[same] for piece in whole for same in self.namesakes[piece.identity]}
        others = {share: holding for share, holding in self.shares.items() if share not in itemized}
        return len(whole) + copies_in(others)


def copies_in(shares: Mapping[HeldUnit, Holding]) -> int:
    """How many copies some shares of one unit come to."""
    count, items = 0, set()
    portions: dict[TitleRecord, dict[HeldUnit, Holding]] = {}
    for holding, share in {holding: share for share, holding in shares.items() if not share.is_gone}.items():
        if holding.is_counted_by_items:
            # The same item may stand in two records.
            items |= {copy.pieces[0].identity for copy in holding.copies if not copy.is_gone}
        elif share.is_portion:
            portions.setdefault(holding.record, {})[share] = holding
        else:
            count += holding.count
    return count + len(items) + sum(map(_copies_of_portions, portions.values()))


def _copies_of_portions(shares: Mapping[HeldUnit, Holding]) -> int:
    """One record's 852s for different volumes are one copy between them."""
    holders: Counter[object] = Counter()
    for share, holding in shares.items():
        for part in {*((run.start, run.end) for run in share.runs), *share.texts}:
            holders[part] += holding.count
    numbers = {
        copy.number or holding.number for holding in shares.values() for copy in holding.copies if not copy.is_gone
    }
    return max(*holders.values(), len(numbers - {""}), 1)


def _label_notes(unit: Unit, tables: Tables) -> None:
    """Where copies differ in extent, one copy's note is not about all that the location has."""
    if not any(share.has_notes or holding.retention for share, holding in unit.shares.items()):
        return
    extents = {(*((run.start, run.end) for run in share.runs), *share.texts) for share in unit.shares}
    if len(extents) > 1:
        shares = unit.shares.items()
        unit.descriptions = [descriptions.of_share(holding, share, tables, is_alone=False) for share, holding in shares]


def units_of(holdings: Sequence[Holding], tables: Tables, *, with_gone: bool = True) -> list[Unit]:
    """Shares are one unit if they have the same kind, physical form and name."""
    units: dict[tuple[Family, PhysicalForm | None, str | None], Unit] = {}
    for holding in holdings:
        for share in holding.units:
            if share.is_gone and not with_gone:
                continue
            values = descriptions.of_share(holding, share, tables)
            key = share.family, values.get("physicalFormDesignator"), values.get("unitName")
            unit = units.get(key) or units.setdefault(key, Unit(*key))
            unit.shares[share] = holding
            unit.descriptions.append(values)
    for unit in units.values():
        for share, holding in unit.shares.items():
            for piece in holding.pieces:
                if piece.unit == share.key:
                    unit.share_of[piece] = share
                    unit.namesakes.setdefault(piece.identity, []).append(piece)
        if len(unit.shares) > 1:
            _label_notes(unit, tables)
        unit.pieces = [same[0] for same in unit.namesakes.values()]
        unit.count = copies_in(unit.shares)
    return sorted(units.values(), key=lambda unit: unit.family.unit)
