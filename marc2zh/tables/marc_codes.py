"""mappings/marc.toml says which MARC codes and tags are written."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from marc2zh.extent.vocabulary import Frequency
from marc2zh.schema.codes import UnitType


class Tags(NamedTuple):
    captions: str
    values: str
    text: str
    items: str


class EmbeddedLayout(NamedTuple):
    """These fields make up a brief record with its holdings."""

    bibliographic: list[str]
    location: str
    kept: list[str]
    as_notes: list[str]


@dataclass(frozen=True)
class MarcCodes:
    codes: Mapping[str, Mapping[str, str]]
    call_number: Mapping[str, str]  # by row, its subfield
    notes: Mapping[str, str]  # by kind, its tag
    tags: Mapping[UnitType, Tags]
    frequencies: Mapping[Frequency, str]
    embedded: EmbeddedLayout
    as_coded: Mapping[str, str]  # by tag, the subfields that are kept beside those that a row reads
    identity: Mapping[str, str]  # by tag, the subfields that are kept

    def of(self, table: str, code: Enum | str | None) -> str:
        name = code.name if isinstance(code, Enum) else code
        return self.codes[table].get(name or "*", self.codes[table]["*"])
