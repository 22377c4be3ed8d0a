"""Of an export's local fields, exact counts of their codes are kept, and a sample of the records around them."""

import random
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from pymarc import Field

from marc2zh.readers.decoding import decode
from marc2zh.readers.frames import Frame, with_fields

MAX_KINDS, MAX_VALUES = 120, 3000
_RECORDS, _FIELDS_OF_A_TAG, _FIELD_BYTES, _RECORD_BYTES = 150, 40, 600, 40_000
_LONGEST_CODE = 60


class Values(Counter[str]):
    """These are counts of the values of something that has few. Of anything else, it soon keeps nothing."""

    is_whole = True

    def add(self, value: str) -> None:
        if value in self or len(self) < MAX_VALUES:
            self[value[:_LONGEST_CODE]] += 1
        else:
            self.is_whole = False


class Kind(NamedTuple):
    tag: str
    indicators: str


@dataclass(slots=True)
class Sample:
    fields: int = 0
    records: int = 0
    values: dict[str, Values] = field(default_factory=dict)  # by subfield code
    frames: list[Frame] = field(default_factory=list)

    def count(self, marc: Field) -> None:
        self.fields += 1
        for code, value in marc.subfields:
            if value and code.isascii():
                values = self.values.setdefault(code, Values())
                if values.is_whole:
                    values.add(value)
                elif values:
                    values.clear()


def _shortened(frame: Frame, tags: set[str]) -> Frame:
    """Keep some fields of each kind, from all along the record."""
    by_kind: dict[tuple[str, bytes], list[bytes]] = {}
    for tag, body in frame.fields():
        if tag in tags:
            by_kind.setdefault((tag, body[:2]), []).append(body[:_FIELD_BYTES])
    kept, size = [], 0
    for (tag, _), bodies in by_kind.items():
        if size < _RECORD_BYTES:
            for body in bodies[:: -(-len(bodies) // _FIELDS_OF_A_TAG)]:
                kept.append((tag, body))
                size += len(body)
    return with_fields(frame._replace(raw=b"", notes=()), kept)


class Samples:
    def __init__(self, encoding: str | None) -> None:
        self.by_kind: dict[Kind, Sample] = {}
        self._encoding = encoding
        self._random = random.Random(0)  # so that an export always gets the same draft

    def add(self, frame: Frame, fields: list[Field], context: set[str]) -> None:
        """`context` are the other tags that help to make sense of the fields."""
        met: dict[Kind, Sample] = {}
        for marc in fields:
            kind = Kind(marc.tag, marc.indicator1 + marc.indicator2)
            if kind in self.by_kind or len(self.by_kind) < MAX_KINDS:
                met[kind] = sample = self.by_kind.setdefault(kind, Sample())
                sample.count(marc)
        short = None
        for sample in met.values():
            sample.records += 1
            place = len(sample.frames) if sample.records <= _RECORDS else self._random.randrange(sample.records)
            if place < _RECORDS:
                short = short or _shortened(frame, context | {kind.tag for kind in met})
                sample.frames[place : place + 1] = [short]

    def records(self, kind: Kind) -> list[list[Field]]:
        return [decode(frame, self._encoding).fields for frame in self.by_kind[kind].frames]
