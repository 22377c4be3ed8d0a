"""Which fields each schema object was made from. Only a preview asks."""

from typing import NamedTuple

from marc2zh.schema.declaration import Model
from marc2zh.tables.sources import Fields


class Origin(NamedTuple):
    made: Model  # kept, so that its id is not given to another
    section: str
    fields: list[Fields]


class Trace:
    def __init__(self) -> None:
        self._origins: dict[int, Origin] = {}

    def note(self, made: Model, section: str, fields: list[Fields]) -> None:
        self._origins[id(made)] = Origin(made, section, fields)

    def origin(self, made: Model) -> Origin | None:
        return self._origins.get(id(made))
