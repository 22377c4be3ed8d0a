"""This module gives fields the tags and subfield codes that they stand for, before anything else reads them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import takewhile

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.readers.frames import UTF8, Frame, RecordWarning, with_fields
from marc2zh.tables.aliases import Alias
from marc2zh.tables.compiled import Tables

_SUBFIELD = b"\x1f"
# Subfields of 852 with a holdings id. A shorter value is a link number.
_ID_CODES, _SHORTEST_ID = (b"0", b"8"), 3
# The fields that are made from one are tied by this subfield.
_TIE = b"0"
# For a preview, this subfield has the number of the alias that made a field.
ORIGIN = "<"
_HOLDINGS_TAG = re.compile(r"8[4-7]\d|506|56[12]|583")


@dataclass(slots=True)
class _Field:
    tag: str
    indicators: bytes
    subfields: list[bytes]  # each starts with its code
    alias: Alias | None = None  # that made it
    companions: list["_Field"] = field(default_factory=list)
    further: list["_Field"] = field(default_factory=list)  # made from the same field, and tied to this one

    @property
    def body(self) -> bytes:
        return _SUBFIELD.join([self.indicators, *self.subfields])

    @property
    def ids(self) -> list[bytes]:
        values = (subfield[1:].strip() for subfield in self.subfields if subfield[:1] in _ID_CODES)
        return [value for value in values if len(value) >= _SHORTEST_ID]


def _code(subfield: bytes) -> str:
    return subfield[:1].decode("latin-1")


def _value(original: _Field, code: str) -> bytes:
    return next((each[1:].strip() for each in original.subfields if _code(each) == code), b"")


def _has_any(original: _Field, codes: str) -> bool:
    return any(_code(each) in codes and each[1:].strip() for each in original.subfields)


def _rewritten(subfields: list[bytes], alias: Alias) -> list[bytes]:
    """A dollar sign in the data is set aside, since the patterns write one for each subfield's start."""
    text = b"".join([b"$" + each.strip().replace(b"$", _SUBFIELD) for each in subfields]).decode(
        UTF8, "surrogateescape"
    )
    for pattern, replacement in alias.rewritings:
        text = pattern.sub(replacement, text)
    return [each.replace(_SUBFIELD, b"$") for each in text.encode(UTF8, "surrogateescape").split(b"$")[1:] if each]


def _aliased(original: _Field, alias: Alias) -> _Field | None:
    """Return None if the alias is not for this field."""
    if not alias.source.fits(original.indicators.decode("latin-1").ljust(2)):
        return None
    if (alias.needs and not _has_any(original, alias.needs)) or _has_any(original, alias.without):
        return None
    tag = alias.tag or _value(original, alias.tag_in).decode("latin-1")
    if not alias.tag and not _HOLDINGS_TAG.fullmatch(tag):
        return None
    written = _rewritten(original.subfields, alias) if alias.rewritings else original.subfields
    subfields = [code.encode() + each[1:] for each in written if (code := alias.code_for(_code(each)))]
    # Indicators that pick the field, or that are a further field's origin's, say nothing of the one that it stands for.
    return _Field(tag, b"  " if alias.source.indicators or alias.is_further else original.indicators, subfields, alias)


def _is_of_related_title(aliased: _Field, original: _Field, title: bytes, own_institutions: set[bytes]) -> bool:
    """In a network, each member has its own number for the title, which ends in the member's four digits."""
    named = _value(original, aliased.alias.title_in) if aliased.alias else b""
    if not named or not title or named == title:
        return False
    return _value(aliased, "a") in own_institutions or named[-4:] == title[-4:]


class Aliaser:
    def __init__(self, tables: Tables, *, marks_origins: bool = False) -> None:
        self._location, self._companions = tables.record.location, tables.companion_tags
        self._stating_tags = tables.stating_tags
        self._numbers = {id(alias): number for number, alias in enumerate(tables.aliases)} if marks_origins else {}
        self._aliases: dict[str, list[Alias]] = {}
        for alias in tables.aliases:
            self._aliases.setdefault(alias.source.tag, []).append(alias)
        self.tags = frozenset(self._aliases)

    def _read(self, original: _Field, place: int) -> _Field:
        aliases = self._aliases.get(original.tag, [])
        for at, alias in enumerate(aliases):
            if not alias.is_further and (aliased := _aliased(original, alias)):
                if original.tag in self._companions and aliased.tag == self._location:
                    aliased.companions.append(original)
                further = (
                    _aliased(original, each) for each in takewhile(lambda each: each.is_further, aliases[at + 1 :])
                )
                aliased.further = [each for each in further if each]
                if aliased.further:
                    for each in (aliased, *aliased.further):
                        each.subfields.insert(0, _TIE + f"{original.tag} {place}".encode())
                return aliased
        return original

    def _without_related(
        self, fields: list[_Field], originals: list[_Field]
    ) -> tuple[list[_Field], list[RecordWarning]]:
        """A related title's holdings, such as those of a series, need not include this title."""
        title = next((each.indicators.strip() for each in originals if each.tag == "001"), b"")
        pairs = [(new, old) for new, old in zip(fields, originals, strict=True) if new.alias and new.alias.title_in]
        own = {_value(new, "a") for new, old in pairs if new.alias and _value(old, new.alias.title_in) == title}
        related = {id(new): old.tag for new, old in pairs if _is_of_related_title(new, old, title, own)}
        warnings = [RecordWarning(WarningCode.RELATED_HOLDING, tag) for tag in dict.fromkeys(related.values())]
        return [each for each in fields if id(each) not in related], warnings

    def _merged(self, fields: list[_Field]) -> Iterable[_Field]:
        """An aliased 852 with another's holdings id is the same holding, and adds only what that lacks."""
        by_id: dict[bytes, _Field] = {}
        absorbed = set()
        places = [each for each in fields if each.tag == self._location]
        for place in sorted(places, key=lambda each: (bool(each.alias), not _values(each, b"b"))):
            same = next((by_id[name] for name in place.ids if name in by_id), None)
            if same and place.alias and not _differ(same, place):
                present = {each[:1] for each in same.subfields}
                same.subfields += [each for each in place.subfields if each[:1] not in present]
                same.companions += place.companions
                # A statement that only sums up the holding's own gives way to it.
                if place.further and not any(each.tag in self._stating_tags for each in fields):
                    same.subfields.insert(0, place.subfields[0])
                    same.further += place.further
                absorbed.add(id(place))
            else:
                by_id.update(dict.fromkeys(place.ids, place))
        return (each for each in fields if id(each) not in absorbed)

    def __call__(self, frame: Frame) -> Frame:
        if self.tags.isdisjoint(frame.tags):
            return frame
        pieces = ((tag, body.split(_SUBFIELD)) for tag, body in frame.fields())
        originals = [_Field(tag, own[0], [each for each in own[1:] if each]) for tag, own in pieces]
        read = [self._read(each, place) for place, each in enumerate(originals, 1)]
        read, warnings = self._without_related(read, originals)
        fields = [each for one in self._merged(read) for each in (one, *one.companions, *one.further)]
        for each in fields:
            if id(each.alias) in self._numbers:
                each.subfields.append(f"{ORIGIN}{self._numbers[id(each.alias)]}".encode())
        notes = tuple(dict.fromkeys((*frame.notes, *warnings)))
        return with_fields(frame._replace(notes=notes), [(each.tag, each.body) for each in fields])


def _differ(first: _Field, second: _Field) -> bool:
    """Tell whether they name different places: one holding may have items in a temporary place."""
    if not _values(second, b"b") and not _values(second, b"c"):
        return False  # it only says whose the holding is, perhaps by another code
    return any(
        (one := _values(first, code)) and (other := _values(second, code)) and one != other
        for code in (b"a", b"b", b"c")
    )


def _values(place: _Field, code: bytes) -> list[bytes]:
    return [each[1:].strip().lower() for each in place.subfields if each[:1] == code]
