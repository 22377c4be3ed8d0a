"""These values pass from step to step while a title's records are read. No step changes one: it returns another."""

from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from pymarc import Field

from marc2zh.diagnostic_codes import Reason
from marc2zh.extent.claims.claim import Claim
from marc2zh.extent.claims.holding_claims import NO_CLAIMS, Claims
from marc2zh.extent.runs import Run
from marc2zh.holdings.labels import NO_LABEL, Label
from marc2zh.holdings.loans import CirculationRow
from marc2zh.holdings.records import TitleRecord
from marc2zh.model import MovingWall, Note
from marc2zh.schema.codes import CircStatus, UnitType
from marc2zh.tables.layout import Family
from marc2zh.tables.sources import Fields

# An institution, then its sublocations.
Path = tuple[str, ...]
_T = TypeVar("_T")


def _by_identity(kind: type[_T]) -> type[_T]:
    """Two that look alike are still two. They are tuples only because frozen dataclasses take longer to make."""
    for method in ("__hash__", "__eq__", "__ne__"):
        setattr(kind, method, getattr(object, method))
    return kind


@_by_identity
class FieldGroup(NamedTuple):
    """One 852, or the local items at one place, stands here with the fields that go with it."""

    record: TitleRecord
    fields: Fields
    has_own_count: bool = True  # its 008 counts no other location's copies
    institution: str = ""  # if an 850 names it
    items: tuple[Field, ...] = ()  # local item fields
    item_records: tuple[TitleRecord, ...] = ()  # other records that those stand in
    hidden: Fields | None = None  # if the location is suppressed, all that it had; `fields` has none of its own
    has_volumes_in_call_numbers: bool = False  # as all its title's groups have then


class UnitKey(NamedTuple):
    """A piece names its unit by this key, which no two units of one holding share."""

    family: Family
    name: str = ""
    serial: int = 0  # where several 852s leave parts of the same kind

    @property
    def kind(self) -> UnitType:
        return self.family.unit

    @property
    def heading(self) -> str:
        return self.name or self.family.label


@_by_identity
class HeldUnit(NamedTuple):
    """One holding has this much of the basic unit, a supplement or an index."""

    key: UnitKey
    fields: Fields
    claims: Claims = NO_CLAIMS
    texts: tuple[str, ...] = ()  # not understood
    words: str = ""  # the cataloguer's own, if text is the only source
    remarks: tuple[str, ...] = ()  # statements that say more than their runs can show
    unpublished: tuple[Run, ...] = ()
    has_notes: bool = False  # in its 863-868
    is_from_pieces: bool = False  # no extent is stated, and this is what its live pieces name
    is_portion: bool = False  # other 852s of the record may have the rest of the same copy
    is_gone: bool = False  # nothing speaks for it but pieces that are gone

    def adding(self, claims: Iterable[Claim]) -> "HeldUnit":
        return self._replace(claims=self.claims.adding(claims))

    @property
    def runs(self) -> tuple[Run, ...]:
        """What a summary shows of it."""
        return self.claims.shown

    @property
    def family(self) -> Family:
        return self.key.family

    @property
    def remark(self) -> str:
        return "; ".join(self.remarks).replace(":; ", ": ")  # a heading runs on into the next field

    @property
    def has_extent(self) -> bool:
        return bool(self.claims.stated or self.texts)

    @property
    def is_in_doubt(self) -> bool:
        return bool(self.texts) or any(run.doubt for run in self.claims.runs)

    @property
    def states_extent(self) -> bool:
        return self.has_extent and not self.is_from_pieces


@_by_identity
class HeldPiece(NamedTuple):
    record: TitleRecord
    own: Fields  # those that describe only this piece
    fields: Fields  # with those of its holding
    unit: UnitKey
    barcode: str | None
    copy: str
    status: CircStatus
    is_gone: bool
    loan: CirculationRow | None
    runs: tuple[Run, ...]
    part_text: str  # the part in words, if they were not understood
    is_hidden: bool = False  # it only marks a place, until it is known which location had the piece

    @property
    def identity(self) -> object:
        """One barcode is one piece, even in two records."""
        return self.barcode or self

    def names_part_of(self, unit: HeldUnit) -> bool:
        return bool(self.runs or (unit.is_from_pieces and self.part_text in unit.texts))


@_by_identity
class HeldCopy(NamedTuple):
    number: str = ""
    pieces: tuple[HeldPiece, ...] = ()
    is_gone: bool = False
    is_not_for_loan: bool = False  # its one piece says so
    is_one_of_several: bool = False  # so the holding's extent need not be this copy's

    @property
    def live_pieces(self) -> list[HeldPiece]:
        return [piece for piece in self.pieces if not piece.is_gone]


@_by_identity
class Holding(NamedTuple):
    """A group of fields has been read, and holds these units, pieces and copies."""

    group: FieldGroup
    record: TitleRecord
    fields: Fields
    path: Path
    materials: Label = NO_LABEL  # its $3
    number: str = ""  # of the copy or copies that its 852 describes
    units: tuple[HeldUnit, ...] = ()
    pieces: tuple[HeldPiece, ...] = ()
    notes: tuple[Note, ...] = ()  # that no row for an element gives
    retention: str = ""  # in words, if it is limited
    wall: MovingWall | None = None
    remainder_of: tuple[FieldGroup, ...] = ()  # it has the parts that their $3s leave
    suppressed: tuple[HeldPiece, ...] = ()
    copies: tuple[HeldCopy, ...] = (HeldCopy(),)  # those that can be told apart
    is_one_part: bool = False  # so each piece is a whole copy
    is_counted_by_items: bool = False  # each copy is its first piece
    number_of_copies: int = 1  # that are live

    @property
    def main_unit(self) -> HeldUnit:
        return self.units[0]

    @property
    def is_gone(self) -> bool:
        return not self.number_of_copies

    @property
    def is_not_for_loan(self) -> bool:
        live = [copy for copy in self.copies if not copy.is_gone] or self.copies
        return all(copy.is_not_for_loan for copy in live)


class LeftOut(NamedTuple):
    holding: Holding
    reason: Reason


class TitleHoldings(NamedTuple):
    id: str | None
    holdings: list[Holding]
    left_out: list[LeftOut]
    hidden_records: tuple[TitleRecord, ...] = ()  # holdings records that are suppressed whole

    def shown(self, *, with_gone: bool) -> list[Holding]:
        return self.holdings if with_gone else [holding for holding in self.holdings if holding.number_of_copies]

    @property
    def is_in_doubt(self) -> bool:
        """Some request for it would be answered with "unknown", though its record states an extent."""
        for holding in self.holdings:
            for unit in holding.units:
                if unit.has_extent and unit.key.kind is UnitType.basic and unit.is_in_doubt:
                    return True
        return False

    @property
    def suppressed_holdings(self) -> list[Holding]:
        return [holding for holding, reason in self.left_out if reason is Reason.SUPPRESSED]

    @property
    def suppressed_pieces(self) -> list[HeldPiece]:
        return [piece for holding in self.holdings + self.suppressed_holdings for piece in holding.suppressed]
