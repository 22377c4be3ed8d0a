"""A source is a place in a MARC record, as the tables write it: `008/17-19`, `852$khi`, `876-878$p`, `014|1.|$a`."""

import re
from collections.abc import Callable, Container, Iterable, Sequence
from operator import itemgetter

from pymarc import Field

LEADER = "LDR"
# The leader of a bibliographic record that holdings are embedded in.
TITLE_LEADER = "BIB"
OTHER_SCRIPT, LINKAGE = "880", "6"

# The fields that describe one thing, by tag. The leader is a control field here.
Fields = dict[str, list[Field]]

_FIRST = itemgetter(0)
_LONGEST_MATCHED = 200
_OCCURRENCE = re.compile(r"\w{3}-([0-9]{1,9})")
_SOURCE = re.compile(
    r"(\w{3}(?:-\d{3})?|[A-Za-z]\w{3,9})(?:/(\d\d?)(?:-(\d\d?))?|(?:\|([^|]+)\|)?\$([A-Za-z0-9]+))?", re.ASCII
)


def tag_range(text: str) -> tuple[str, ...]:
    first, _, last = text.partition("-")
    return tuple(f"{tag:03}" for tag in range(int(first), int(last) + 1)) if last else (first,)


def indicator_pattern(text: str | None) -> re.Pattern[str] | None:
    """Compile what stands between the bars of `856|4[01]|$u`, where # is a blank."""
    try:
        return re.compile(text.replace("#", " ")) if text else None
    except re.error as error:
        raise ValueError(f"|{text}| is no pattern for two indicators, such as |4[01]|: {error.msg}") from None


def control_field(data: str) -> Field:
    return Field("000", data=data)


def by_tag(fields: Iterable[Field], leader: str | None = None) -> Fields:
    tagged: Fields = {} if leader is None else {LEADER: [control_field(leader)]}
    for field in fields:
        if field.tag in tagged:
            tagged[field.tag].append(field)
        else:
            tagged[field.tag] = [field]
    return tagged


def without_tags(fields: Fields, tags: Container[str]) -> Fields:
    return {tag: some for tag, some in fields.items() if tag not in tags}


def stands_for(field: Field) -> str:
    """Return the field's tag, or for an 880 the tag that it gives in another script."""
    return (field.get(LINKAGE) or field.tag)[:3] if field.tag == OTHER_SCRIPT else field.tag


def _linkage(field: Field) -> tuple[str, int] | None:
    """Return what a field and its 880 have in common: `$6880-01` in an 856 and `$6856-01` both give ("856", 1)."""
    found = _OCCURRENCE.match(field.get(LINKAGE) or "") if field.subfields else None
    return (stands_for(field), int(found[1])) if found and int(found[1]) else None


def with_partners(chosen: set[Field], fields: Iterable[Field]) -> set[Field]:
    """Add the fields that give a chosen one in another script."""
    linkages = {_linkage(field) for field in chosen} - {None}
    return chosen | {field for field in fields if _linkage(field) in linkages} if linkages else chosen


def field_text(field: Field) -> str:
    """Return the text that a table's patterns for a whole field are matched with: `$aMAIN$p123`."""
    return "".join([f"${code}{value.replace('$', '')[:_LONGEST_MATCHED]}" for code, value in field.subfields])


def subfield_values(field: Field, codes: str) -> list[str]:
    return [value for code, value in field.subfields if code in codes and value]


class Source:
    def __init__(self, text: str, in_field_order: bool = False) -> None:
        found = _SOURCE.fullmatch(text.replace(" ", "")) if isinstance(text, str) else None
        if not found:
            raise ValueError(f"{text!r} is not a source such as 008/06 or 852$hi")
        tags, first, last, indicators, codes = found.groups()
        self.tags: tuple[str, ...] = tag_range(tags)
        self.codes: str = codes or ""
        if not self.tags or bool(codes) == (tags in (LEADER, TITLE_LEADER) or tags < "010"):
            raise ValueError(f"{text!r}: a control field takes positions, and any other field subfields")
        self.positions = slice(int(first), int(last or first) + 1) if first else None
        self._indicators = indicator_pattern(indicators)
        self._sorted = not in_field_order and len(self.codes) > 1
        self._suffix = f" ${codes}" if codes else text.replace(" ", "")[len(tags) :]
        self.signs = {tag + code for tag in self.tags for code in self.codes or [""]}
        self.tag = self.tags[0]
        self._is_one_tag = len(self.tags) == 1
        self.label = tags + self._suffix
        # Only an 880 itself says whether its $x is a staff note or a subject's subdivision.
        self.withheld: Callable[[Field, str], bool] | None = None

    @property
    def is_local(self) -> bool:
        """Tell whether it is a 9XX or has letters, so that MARC 21 leaves its meaning to the library."""
        return self.tag not in (LEADER, TITLE_LEADER) and (self.tag[0] == "9" or not self.tag.isdigit())

    def fits(self, present: frozenset[str]) -> bool:
        return not self.signs.isdisjoint(present)

    def label_in(self, tagged: Fields) -> str:
        """Return the source as it applies to one record: `877 $p` for `876-878$p`."""
        tag = next((tag for tag in self.tags if any(map(self.of_field, tagged.get(tag, ())))), self.tags[0])
        if len(self.codes) < 2:
            return ("Leader" if tag == LEADER else tag) + self._suffix
        present = {code for field in tagged.get(tag, ()) for code, _ in field.subfields}
        return " ".join([tag, *(f"${code}" for code in self.codes if code in present)])

    def of_field(self, field: Field) -> list[str]:
        codes = self.codes
        if not codes:
            data = field.data or ""
            text = data[self.positions] if self.positions else data.strip()
            return [text] if text else []
        if self._indicators and not self._indicators.fullmatch(field.indicator1 + field.indicator2):
            return []
        if self.withheld:
            codes = "".join([code for code in codes if not self.withheld(field, code)])
        if not self._sorted:
            return [value for code, value in field.subfields if code in codes and value]
        found = [(codes.index(code), value) for code, value in field.subfields if code in codes and value]
        found.sort(key=_FIRST)
        return [value for _, value in found]

    def fields_in(self, tagged: Fields) -> Sequence[Field]:
        if self._is_one_tag:
            return tagged.get(self.tag, ())
        found: list[Field] = []
        for tag in self.tags:
            if tag in tagged:
                found += tagged[tag]
        return found

    def values(self, tagged: Fields) -> list[str]:
        fields = self.fields_in(tagged)
        if len(fields) == 1:
            return self.of_field(fields[0])
        return [value for field in fields for value in self.of_field(field)]
