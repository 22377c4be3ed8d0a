"""A unit at one location: the shares of all its holdings together."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from marc2zh.extent.display import Display
from marc2zh.holdings.account import HeldPiece, Holding, Share
from marc2zh.holdings.extents import Extent
from marc2zh.schema.codes import PhysicalForm
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.rows import Values, with_notes


def display_of(share: Share, tables: Tables) -> Display:
    """Writes extent in the language of the share's record."""
    return Display(tables.vocabulary, tables.rows["unit"]["language"].read(share.fields) or "eng")


def description(holding: Holding, share: Share) -> Values:
    """What the [unit] rows say of one share."""
    values = holding.record.read("unit", share.fields)
    if share.name:
        values["unitName"] = share.name
    elif share.family is not holding.shares[0].family:
        values.pop("unitName", None)  # 844 names the record's main unit
    return with_notes(values, "bibPartNotes", [share.remark]) if share.remark else values


@dataclass(slots=True, eq=False)
class Unit:
    family: Family
    form: PhysicalForm | None
    name: str | None
    shares: dict[Share, Holding] = field(default_factory=dict)
    descriptions: list[Values] = field(default_factory=list)  # one for each share
    pieces: list[HeldPiece] = field(default_factory=list)
    count: int = 0  # of its copies

    @property
    def first_share(self) -> Share:
        return next(iter(self.shares))

    @property
    def extent(self) -> Extent | None:
        for share in self.shares:
            if share.has_extent:
                return Extent(list(self.shares))
        return None

    @property
    def number_of_pieces(self) -> int:
        """The pieces that belong to no one part, else the copies."""
        return (len(self.pieces) and sum(not piece.runs for piece in self.pieces)) or self.count


def units_of(holdings: Sequence[Holding]) -> list[Unit]:
    """Shares are one unit if they have the same kind, physical form and name."""
    units: dict[tuple[Family, PhysicalForm | None, str | None], Unit] = {}
    for holding in holdings:
        for share in holding.shares:
            values = description(holding, share)
            key = share.family, values.get("physicalFormDesignator"), values.get("unitName")
            unit = units.get(key) or units.setdefault(key, Unit(*key))
            unit.shares[share] = holding
            unit.descriptions.append(values)
    for unit in units.values():
        pieces: dict[object, HeldPiece] = {}
        for share, holding in unit.shares.items():
            for piece in holding.pieces:
                if piece.share is share:
                    pieces.setdefault(piece.identity, piece)
        unit.pieces = list(pieces.values())
        unit.count = sum([holding.count for holding in set(unit.shares.values())])
    return sorted(units.values(), key=lambda unit: unit.family.unit)
