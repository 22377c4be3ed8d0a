"""What the views are built from: a record's holdings, their units and their pieces."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pymarc import Field, Record

from marc2zh.extent.runs import Run
from marc2zh.schema.codes import CircStatus
from marc2zh.tables.layout import Family
from marc2zh.tables.plans import Plan
from marc2zh.tables.rows import Miss
from marc2zh.tables.sources import Fields

CONVERTED, SKIPPED, REJECTED = "converted", "skipped", "rejected"


class Loan(NamedTuple):
    """One row of the circulation file. Dates are ISO 8601."""

    status: str = ""
    since: str = ""
    until: str = ""
    restrictions: str = ""
    holds: int | None = None
    notes: str = ""


@dataclass(slots=True, eq=False)
class Entry:
    """One record of a title, and what becomes of it."""

    record: Record
    plan: Plan
    is_bibliographic: bool = False
    outline: tuple[str, bytes] = ("", b"")  # its tags and subfield codes
    warnings: list[tuple[str, str, str]] = field(default_factory=list)  # code, field, detail
    gives_several: bool = False  # several holdings, whose copies then share one 001
    content: object = None  # equal in exact duplicates
    outcome: str = CONVERTED
    reason: str = ""
    cause: str = ""
    misses: set[Miss] = field(default_factory=set)

    def warn(self, code: str, tag: str = "", detail: str = "") -> None:
        self.warnings.append((code, tag, detail))

    def set_aside(self, outcome: str, reason: str, cause: str = "") -> None:
        self.outcome, self.reason, self.cause = outcome, reason, cause


@dataclass(slots=True, eq=False)
class Unit:
    """The basic unit, a supplement or an index, as one holding has it."""

    family: Family
    scope: Fields
    name: str = ""
    runs: list[Run] = field(default_factory=list)
    unpublished: list[Run] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)  # not understood
    words: str = ""  # the cataloguer's own, if text is the only source
    remark: str = ""  # a statement whose brackets the runs cannot show


@dataclass(slots=True, eq=False)
class HeldPiece:
    scope: Fields
    unit: Unit
    barcode: str | None
    copy: str
    status: CircStatus
    loan: Loan | None
    runs: list[Run]
    part_text: str  # the part in words, if they were not understood


@dataclass(slots=True, eq=False)
class Holding:
    """One 852, or the items at one location, with the fields that go with it."""

    entry: Entry
    scope: Fields
    path: tuple[str, ...] = ()  # institution, then sublocations
    items: list[Field] = field(default_factory=list)  # local item fields
    has_own_count: bool = True  # its 008 counts no other location's copies
    units: list[Unit] = field(default_factory=list)
    pieces: list[HeldPiece] = field(default_factory=list)
    copy_numbers: list[str] = field(default_factory=list)
    copies: int = 1


class Trace:
    """Remembers which fields each schema object was made from. Only a preview asks for one."""

    def __init__(self) -> None:
        self.made: dict[int, tuple[Any, str, list[Fields]]] = {}

    def note(self, made: Any, section: str, scopes: list[Fields]) -> None:
        self.made[id(made)] = made, section, scopes
