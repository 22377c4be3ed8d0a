"""The sections of fields.toml that are not rows say where things stand in a record."""

import re
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, NamedTuple

from marc2zh.schema.codes import UnitType
from marc2zh.tables.aliases import Selector, selector
from marc2zh.tables.sources import Source, tag_range

# Within it, a fault is reported as one of the entry with this key.
Blaming = Callable[[str], AbstractContextManager[None]]


class Family(NamedTuple):
    """These are the four tags of one kind of unit."""

    unit: UnitType
    captions: str
    values: str
    text: str
    items: str
    label: str


@dataclass(frozen=True, slots=True)
class RecordLayout:
    holdings_types: str
    bibliographic_types: str
    other_types: str
    book_levels: str
    serial_levels: str
    bibliographic_tags: list[str]
    holdings_tags: list[str]
    nonfiling_tags: list[str]
    location: str
    in_both_scripts: dict[str, str]  # by tag, subfield codes
    piece_subfields: str
    items: list[Selector]
    item_tags: list[str]
    ignored_tags: list[str]
    ties: str
    library_subfields: str
    label_ties: str
    tied_tags: frozenset[str]
    coded_qualifier: str
    qualifier: str

    def is_item(self, tag: str, indicators: str) -> bool:
        return any(item.tag == tag and item.fits(indicators) for item in self.items)


class ActionLayout(NamedTuple):
    """These are the tag of an action note, and its subfields."""

    tag: str
    name: str
    fault: str
    materials: str


@dataclass(frozen=True, slots=True)
class ExtentLayout:
    """These are subfield codes of 853-868, and what else bears on extent."""

    link: str
    break_mark: str
    gregorian_year: str
    copy: str
    unit_name: str
    note: str
    text: str
    introduction: str
    part_in_call_number: re.Pattern[str]
    copy_in_label: re.Pattern[str]
    copy_in_statement: re.Pattern[str]
    detailed_levels: str
    public_notes: list[Source]
    notes: list[Source]  # these and the others
    action: ActionLayout


@dataclass(frozen=True, slots=True)
class Embedded:
    """These are holdings inside a bibliographic record."""

    ignored: list[str]
    field: str
    leader: dict[str, int]  # by subfield, the position where its data starts
    control: dict[str, str]  # by subfield, the control field that it stands for


class Period(NamedTuple):
    words: str  # such as "latest 2 years"
    is_latest: bool
    length: int
    unit: str  # such as "year"


@dataclass(frozen=True, slots=True)
class Periods:
    kinds: dict[str, str]
    one: dict[str, str]
    several: dict[str, str]
    retained: str

    def read(self, code: str) -> Period | None:
        """`l2y` is the latest 2 years."""
        found = re.fullmatch(r"(\w)[ #]?([1-9]\d?)?[ #]?([a-z])", code.strip().lower())
        if not found or found[1] not in self.kinds or found[3] not in self.one:
            return None
        kind, count, unit = found.groups("1")
        period = self.one[unit] if count == "1" else f"{count} {self.several.get(unit, self.one[unit])}"
        return Period(f"{self.kinds[kind]} {period}", kind == "l", int(count), self.one[unit])


def record_layout(written: Mapping[str, Any], blaming: Blaming) -> RecordLayout:
    with blaming("record.tiedTags"):
        tied_tags = frozenset(tag for tags in written["tiedTags"] for tag in tag_range(tags))
    with blaming("record.itemTags"):
        items = [selector(text) for text in written["itemTags"]]
    in_both_scripts: dict[str, str] = {}
    with blaming("record.inBothScripts"):
        for source in map(Source, written["inBothScripts"]):
            in_both_scripts |= {tag: in_both_scripts.get(tag, "") + source.codes for tag in source.tags}
    return RecordLayout(
        holdings_types=written["holdingsTypes"],
        bibliographic_types=written["bibliographicTypes"],
        other_types=written["otherTypes"],
        book_levels=written["bookLevels"],
        serial_levels=written["serialLevels"],
        bibliographic_tags=written["bibliographicTags"],
        holdings_tags=written["holdingsTags"],
        nonfiling_tags=written["nonfilingTags"],
        location=written["location"],
        in_both_scripts=in_both_scripts,
        piece_subfields=written["pieceSubfields"],
        items=items,
        item_tags=list(dict.fromkeys(item.tag for item in items)),
        ignored_tags=written["ignoredTags"],
        ties=written["ties"],
        library_subfields=written["librarySubfields"],
        label_ties=written["labelTies"],
        tied_tags=tied_tags,
        coded_qualifier=written["codedQualifier"],
        qualifier=written["qualifier"],
    )


def _pattern_with_group(written: Mapping[str, Any], key: str, blaming: Blaming) -> re.Pattern[str]:
    with blaming(f"extent.{key}"):
        pattern = re.compile(written[key])
        if pattern.groups != 1:
            raise ValueError("needs one group, for what it finds")
        return pattern


def extent_layout(written: Mapping[str, Any], blaming: Blaming) -> ExtentLayout:
    with blaming("extent.publicNotes"):
        public_notes = [Source(text) for text in written["publicNotes"]]
    with blaming("extent.otherNotes"):
        notes = [*public_notes, *map(Source, written["otherNotes"])]
    return ExtentLayout(
        link=written["link"],
        break_mark=written["break"],
        gregorian_year=written["gregorianYear"],
        copy=written["copy"],
        unit_name=written["unitName"],
        note=written["note"],
        text=written["text"],
        introduction=written["introduction"],
        part_in_call_number=_pattern_with_group(written, "partInCallNumber", blaming),
        copy_in_label=_pattern_with_group(written, "copyInLabel", blaming),
        copy_in_statement=_pattern_with_group(written, "copyInStatement", blaming),
        detailed_levels=written["detailedLevels"],
        public_notes=public_notes,
        notes=notes,
        action=ActionLayout(*(written[key] for key in ("action", "actionName", "actionFault", "actionMaterials"))),
    )
