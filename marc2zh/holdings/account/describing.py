"""While one title is described, its parts share the tables, the scope and the budget."""

from dataclasses import dataclass, field
from typing import NamedTuple

from marc2zh.extent.patterns.budget import Budget, BudgetState
from marc2zh.holdings.account.links_856 import Links
from marc2zh.memory import Memory
from marc2zh.model import ListedPart
from marc2zh.readers.frames import RecordWarning
from marc2zh.tables.compiled import Tables
from marc2zh.tables.scope import Scope
from marc2zh.tables.sources import Fields


class Origins:
    """It remembers the fields that each part of the model was made from. Only a preview asks."""

    def __init__(self) -> None:
        self._fields: dict[int, tuple[object, list[Fields]]] = {}  # the object is kept, so that its id stays its own

    def add(self, made: object, fields: list[Fields]) -> None:
        self._fields[id(made)] = made, fields

    def of(self, made: object) -> list[Fields]:
        return self._fields[id(made)][1]


class KnownListing(NamedTuple):
    parts: tuple[ListedPart, ...]
    warnings: list[RecordWarning]
    budget: BudgetState  # after it


@dataclass(slots=True)
class Describing:
    tables: Tables
    scope: Scope
    title_id: str | None
    listings: Memory[KnownListing]  # of earlier titles too
    origins: Origins | None = None
    budget: Budget = field(default_factory=Budget)
    links: dict[tuple[int, ...], Links] = field(default_factory=dict)
