"""This module gives fields the tags and subfield codes that they stand for, before anything else reads them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from marc2zh.readers.frames import Frame, with_fields
from marc2zh.tables.aliases import Alias
from marc2zh.tables.compiled import Tables

_SUBFIELD = b"\x1f"
# Subfields of 852 with a holdings id. A shorter value is a link number.
_ID_CODES, _SHORTEST_ID = (b"0", b"8"), 3
_HOLDINGS_TAG = re.compile(r"8[4-7]\d|506|56[12]|583")


@dataclass(slots=True)
class _Field:
    tag: str
    indicators: bytes
    subfields: list[bytes]  # each starts with its code
    is_aliased: bool = False
    companions: list["_Field"] = field(default_factory=list)

    @property
    def body(self) -> bytes:
        return _SUBFIELD.join([self.indicators, *self.subfields])

    @property
    def ids(self) -> list[bytes]:
        values = (subfield[1:].strip() for subfield in self.subfields if subfield[:1] in _ID_CODES)
        return [value for value in values if len(value) >= _SHORTEST_ID]


def _code(subfield: bytes) -> str:
    return subfield[:1].decode("latin-1")


def _aliased(original: _Field, alias: Alias) -> _Field | None:
    """Return None if the alias is not for this field."""
    if not alias.source.fits(original.indicators.decode("latin-1").ljust(2)):
        return None
    if alias.needs and not any(_code(each) in alias.needs and each[1:].strip() for each in original.subfields):
        return None
    named = (each[1:].strip().decode("latin-1") for each in original.subfields if _code(each) == alias.tag_in)
    tag = alias.tag or next(named, "")
    if not alias.tag and not _HOLDINGS_TAG.fullmatch(tag):
        return None
    subfields = [code.encode() + each[1:] for each in original.subfields if (code := alias.code_for(_code(each)))]
    # Indicators that pick the field say nothing of the one that it stands for.
    return _Field(tag, b"  " if alias.source.indicators else original.indicators, subfields, is_aliased=True)


class Aliaser:
    def __init__(self, tables: Tables) -> None:
        self._location, self._companions = tables.record.location, tables.companion_tags
        self._aliases: dict[str, list[Alias]] = {}
        for alias in tables.aliases:
            self._aliases.setdefault(alias.source.tag, []).append(alias)
        self.tags = frozenset(self._aliases)

    def _read(self, tag: str, body: bytes) -> _Field:
        indicators, *subfields = body.split(_SUBFIELD)
        original = _Field(tag, indicators, [each for each in subfields if each])
        for alias in self._aliases.get(tag, ()):
            if aliased := _aliased(original, alias):
                if tag in self._companions and aliased.tag == self._location:
                    aliased.companions.append(original)
                return aliased
        return original

    def _merged(self, fields: list[_Field]) -> Iterable[_Field]:
        """An aliased 852 with another's holdings id is the same holding, and adds only what that lacks."""
        by_id: dict[bytes, _Field] = {}
        absorbed = set()
        for place in sorted((each for each in fields if each.tag == self._location), key=lambda each: each.is_aliased):
            same = next((by_id[name] for name in place.ids if name in by_id), None)
            if same and place.is_aliased and not _differ(same, place):
                present = {each[:1] for each in same.subfields}
                same.subfields += [each for each in place.subfields if each[:1] not in present]
                same.companions += place.companions
                absorbed.add(id(place))
            else:
                by_id.update(dict.fromkeys(place.ids, place))
        return (each for each in fields if id(each) not in absorbed)

    def __call__(self, frame: Frame) -> Frame:
        if self.tags.isdisjoint(frame.tags):
            return frame
        fields = self._merged([self._read(tag, body) for tag, body in frame.fields()])
        return with_fields(frame, [(each.tag, each.body) for one in fields for each in (one, *one.companions)])


def _differ(first: _Field, second: _Field) -> bool:
    """Tell whether they name different sublocations: one holding may have items in a temporary place."""
    return any(
        (one := _values(first, code)) and (other := _values(second, code)) and one != other for code in (b"b", b"c")
    )


def _values(place: _Field, code: bytes) -> list[bytes]:
    return [each[1:].strip().lower() for each in place.subfields if each[:1] == code]
