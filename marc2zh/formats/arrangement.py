"""An arrangement turns a title of the model into what the writers of one element set take."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from marc2zh.model import Copy, Location, Piece, Title, Unit
from marc2zh.schema.codes import UnitType
from marc2zh.schema.declaration import Model
from marc2zh.schema.models import ServiceInfo
from marc2zh.tables.levels import Level
from marc2zh.tables.marc_codes import MarcCodes
from marc2zh.tables.messages import Messages
from marc2zh.tables.scope import Scope

Described = Location | Unit | Copy | Piece


@dataclass(frozen=True)
class Settings:
    """A format needs only this much of the options and the tables."""

    level: Level
    messages: Messages
    unit_headings: Mapping[UnitType, str]
    opac1998_statuses: Mapping[str, str]
    marc: MarcCodes
    remote_url: str = ""
    statements: str = "coded"  # or "text", in MARC

    def code_words(self, code: Enum | None) -> str | None:
        return None if code is None else self.messages.label(code.name)

    def lending_words(self, lending: ServiceInfo | None) -> str | None:
        if lending is None:
            return None
        return lending.serviceNotes or self.messages.label(f"{lending.servicePolicy.name}Lending")


class Origin(NamedTuple):
    made: Model  # kept, so that its id is not given to another
    section: str  # of the tables
    described: Described


class Trace:
    """It remembers which part of the model each schema object was made from. Only a preview asks."""

    def __init__(self) -> None:
        self._origins: dict[int, Origin] = {}

    def add(self, made: Model, section: str, described: Described) -> None:
        self._origins[id(made)] = Origin(made, section, described)

    def origin(self, made: Model) -> Origin | None:
        return self._origins.get(id(made))


class Arrangement:
    scope: Scope

    def __init__(self, settings: Settings) -> None:
        self.settings, self.level = settings, settings.level

    def arrange(self, title: Title) -> object:
        raise NotImplementedError
