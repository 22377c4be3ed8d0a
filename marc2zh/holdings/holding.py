"""What one 852 holds: its share of each unit, its copies and its pieces."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from pymarc import Field

from marc2zh.diagnostic_codes import Reason
from marc2zh.extent.runs import Run
from marc2zh.holdings.labels import Label
from marc2zh.holdings.records import TitleRecord
from marc2zh.schema.codes import CircStatus
from marc2zh.tables.layout import Family
from marc2zh.tables.sources import Fields

# An institution, then its sublocations.
Path = tuple[str, ...]
# As a data frame writes a column of numbers that has an empty cell.
_WHOLE_FLOAT = re.compile(r"([1-9]\d{4,14})[.,]00?")


def loan_key(barcode: str) -> str:
    """What a row of the circulation file and a piece are matched by."""
    as_float = _WHOLE_FLOAT.fullmatch(barcode)
    return as_float[1] if as_float else barcode


class Loan(NamedTuple):
    """One row of the circulation file. Dates are ISO 8601."""

    status: str = ""
    since: str = ""
    until: str = ""
    restrictions: str = ""
    holds: int | None = None
    notes: str = ""


@dataclass(slots=True, eq=False)
class Share:
    """What one holding has of the basic unit, a supplement or an index."""

    family: Family
    fields: Fields
    name: str = ""
    runs: list[Run] = field(default_factory=list)
    unpublished: list[Run] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)  # not understood
    words: str = ""  # the cataloguer's own, if text is the only source
    remark: str = ""  # a statement whose brackets the runs cannot show
    has_notes: bool = False  # in its 863-868
    is_from_pieces: bool = False  # no extent is stated, and this is what its live pieces name
    is_portion: bool = False  # other 852s of the record may have the rest of the same copy
    is_gone: bool = False  # nothing speaks for it but pieces that are gone

    @property
    def has_extent(self) -> bool:
        return bool(self.runs or self.texts)

    @property
    def states_extent(self) -> bool:
        return self.has_extent and not self.is_from_pieces


@dataclass(slots=True, eq=False)
class HeldPiece:
    record: TitleRecord
    own: Fields  # those that describe only this piece
    fields: Fields  # with those of its holding
    share: Share
    barcode: str | None
    copy: str
    status: CircStatus
    is_gone: bool
    loan: Loan | None
    runs: list[Run]
    part_text: str  # the part in words, if they were not understood

    @property
    def names_part(self) -> bool:
        return bool(self.runs or (self.share.is_from_pieces and self.part_text in self.share.texts))

    @property
    def identity(self) -> object:
        """One barcode is one piece, even in two records."""
        return self.barcode or self


@dataclass(slots=True, eq=False)
class Copy:
    number: str
    pieces: list[HeldPiece] = field(default_factory=list)
    is_gone: bool = False
    is_not_for_loan: bool = False  # its one piece says so
    is_one_of_several: bool = False  # so the holding's extent need not be this copy's

    @property
    def live_pieces(self) -> list[HeldPiece]:
        return [piece for piece in self.pieces if not piece.is_gone]


@dataclass(slots=True, eq=False)
class Holding:
    """One 852, or the items at one location, with the fields that go with it."""

    record: TitleRecord
    fields: Fields
    path: Path = ()
    materials: Label | None = None  # its $3
    number: str = ""  # of the copy or copies that its 852 describes
    remainder_of: tuple["Holding", ...] = ()  # it has the parts that their $3s leave
    notes: tuple[str, ...] = ()  # that no row gives
    retention: str = ""  # in words, if it is limited
    items: list[Field] = field(default_factory=list)  # local item fields
    has_own_count: bool = True  # its 008 counts no other location's copies
    shares: list[Share] = field(default_factory=list)
    pieces: list[HeldPiece] = field(default_factory=list)
    item_records: list[TitleRecord] = field(default_factory=list)  # other records that its items stand in
    suppressed: list[HeldPiece] = field(default_factory=list)
    copies: list[Copy] = field(default_factory=list)  # those that can be told apart
    is_one_part: bool = False  # so each piece is a whole copy
    is_counted_by_items: bool = False  # each copy is its first piece
    count: int = 1  # of all its live copies

    @property
    def is_gone(self) -> bool:
        return not self.count

    @property
    def is_not_for_loan(self) -> bool:
        live = [copy for copy in self.copies if not copy.is_gone] or self.copies
        return all(copy.is_not_for_loan for copy in live)


class LeftOut(NamedTuple):
    holding: Holding
    reason: Reason
