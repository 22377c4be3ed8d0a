"""The tables in force, compiled once."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from enum import Enum
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from marc2zh.errors import TableError, UsageError
from marc2zh.extent.vocabulary import Vocabulary
from marc2zh.schema import codes, models
from marc2zh.schema.declaration import Element, Model, elements
from marc2zh.tables.levels import Level, column_of
from marc2zh.tables.loading import ROW_SECTIONS, Origins, load
from marc2zh.tables.rows import Row, joined
from marc2zh.tables.sources import LEADER, Source, tag_range
from marc2zh.tables.transforms import member

SECTION_MODELS: dict[str, type[Model]] = {
    "location": models.SiteLocation,
    "statement": models.HoldingsStatement,
    "unit": models.BibPart,
    "copy": models.CopyLocation,
    "piece": models.Piece,
    "circulation": models.CircInfo,
}
_TEXT = Element("", "", False, str, False, False, "", None)
# Worked out from the record's structure, so no row can give them.
_COMPUTED = {"numberOfPieces", "numberOfChildBibParts", "numberOfTopBibParts", "copyNumberOfPieces"}
_COMPUTED |= {"typeofUnitDesignator", "targetBibPartId", "parentBibPartId"}
# Subfields of 853-855 that state the pattern.
_PATTERN_SUBFIELDS = "uvwxyz"


class Family(NamedTuple):
    unit: codes.UnitType
    captions: str
    values: str
    text: str
    items: str
    label: str


@cache
def _row_elements(section: str) -> dict[str, Element]:
    """The elements that a section may have rows for: the schema's, and the helpers in the shipped table."""
    found = {name: replace(_TEXT, name=name) for name in load()[0][section]}
    for element in elements(SECTION_MODELS[section]) if section in SECTION_MODELS else ():
        is_value = not element.is_model or element.type in (models.ServiceInfo, models.IntUnit)
        if is_value and element.name not in _COMPUTED:
            found[element.name] = element
    return found


class Tables:
    def __init__(self, raw: dict[str, Any], origins: Origins) -> None:
        self.raw, self.origins = raw, origins
        self.settings, self.record, self.extent = raw["settings"], raw["record"], raw["extent"]
        self.families = [Family(codes.UnitType(unit), **row) for unit, row in raw["families"].items()]
        self.extent_tags = {tag for family in self.families for tag in (family.captions, family.values, family.text)}
        self.piece_tags = {family.items for family in self.families}
        # A holding with none of these has one basic unit and nothing more.
        self.stating_tags = (self.extent_tags | self.piece_tags) - {family.captions for family in self.families}
        with self._blaming("privacy.staffNotes"):
            notes = map(Source, raw["privacy"]["staffNotes"])
            self.staff_notes = {(tag, code) for note in notes for tag in note.tags for code in note.codes}
        with self._blaming("privacy.notBibliographic"):
            self.not_bibliographic = re.compile(raw["privacy"]["notBibliographic"])
        with self._blaming("settings.currency"):
            if not re.fullmatch("([A-Z]{3})?", self.settings["currency"]):
                raise ValueError("should be an ISO 4217 code such as EUR")
        self.rows = {section: self._rows(section) for section in ROW_SECTIONS}
        with self._blaming("record.tiedTags"):
            self.tied_tags = {tag for tags in self.record["tiedTags"] for tag in tag_range(tags)}
        with self._blaming("record.goneStatuses"):
            self.gone = {member(codes.CircStatus, name) for name in self.record["goneStatuses"]}
        with self._blaming("extent.publicNotes"):
            self.public_notes = [Source(text) for text in self.extent["publicNotes"]]
        self.favour: dict[type, dict[Enum, int]] = {}
        for name, ranking in raw["favour"].items():
            with self._blaming(f"favour.{name}"):
                kind = getattr(codes, name)
                self.favour[kind] = {member(kind, code): rank for rank, code in enumerate(ranking)}
        self.hints: dict[str, list[Source]] = {}
        applied = {Path(file).stem for file in set(origins.values())}
        for profile, signs in raw["hints"].items():
            with self._blaming(f"hints.{profile}"):
                unread = [sign for sign in map(Source, signs) if sign.tags[0] not in self.record["itemTags"]]
                self.hints[profile] = [] if profile in applied else unread
        self.hint_tags = {tag for signs in self.hints.values() for sign in signs for tag in sign.tags}
        self.vocabulary = Vocabulary(raw)
        self.used = self._used()

    @classmethod
    def load(cls, profiles: Iterable[str | os.PathLike[str]] = ()) -> "Tables":
        profiles = list(profiles)
        return cls(*load(profiles)) if profiles else _default()

    def __reduce__(self) -> tuple[Any, ...]:
        return Tables, (self.raw, self.origins)

    @contextmanager
    def _blaming(self, key: str, *related: str) -> Iterator[None]:
        try:
            yield
        except (ValueError, TypeError, re.error) as error:
            # A shipped row may fail through the code list or the setting that a profile gave it.
            shipped = load()[1]
            changed = (each for each in (key, *related) if self.origins.get(each) != shipped.get(each))
            key = next(changed, key)
            raise TableError(f"{self.origins[key]}: {key}: {error}") from None

    def _rows(self, section: str) -> dict[str, Row]:
        rows, known = {}, _row_elements(section)
        for name, written in self.raw[section].items():
            choices = [each for each in (written if isinstance(written, list) else [written]) if isinstance(each, dict)]
            related = [f"codes.{each['codes']}" for each in choices if "codes" in each]
            related += [
                f"settings.{each[k]}" for each in choices for k in ("setting", "fee", "copyrightFee") if k in each
            ]
            with self._blaming(f"{section}.{name}", *related):
                if name not in known:
                    raise ValueError(f"there is no such element; [{section}] has {', '.join(known)}")
                rows[name] = row = Row(known[name], written, self.raw)
                for source in row.sources:
                    if any((tag, code) in self.staff_notes for tag in source.tags for code in source.codes):
                        raise ValueError(f"{source.label} is a staff note; see [privacy]")
        return rows

    def _used(self) -> dict[str, str]:
        """For each tag that some table reads, the subfields that it reads."""
        extent, record, embedded = self.extent, self.record, self.raw["embedded"]
        pairs = [
            (tag, source.codes)
            for rows in self.rows.values()
            for row in rows.values()
            for source in row.sources
            for tag in source.tags
        ]
        levels = "".join(self.vocabulary.subfields) + extent["link"] + extent["unitName"] + extent["copy"]
        for family in self.families:
            pairs += [
                (family.captions, levels + _PATTERN_SUBFIELDS),
                (family.values, levels + extent["break"] + extent["note"]),
                (family.text, extent["text"] + extent["link"]),
                (family.items, extent["link"]),
            ]
        pairs.append((embedded["field"], "".join([*embedded["leader"], *embedded["control"]])))
        pairs += [(tag, "") for tag in (record["location"], *record["itemTags"], LEADER)]
        used: dict[str, str] = {}
        for tag, subfields in pairs:
            ties = record["ties"] if tag in self.tied_tags or tag == record["location"] else ""
            used[tag] = used.get(tag, ties) + subfields
        return used

    def is_private(self, tag: str, first_indicator: str) -> bool:
        privacy = self.raw["privacy"]
        return tag in privacy["private"] and first_indicator == privacy["privateIndicator"]

    def level(self, name: str, element_set: str = "zig") -> Level:
        if element_set not in self.raw["elementSets"]:
            raise UsageError(f"there is no element set {element_set!r}")
        return Level(element_set, name, self.raw["elementSets"][element_set])

    def element_set_with(self, level: str) -> str:
        """The first element set that has this level, else the schema's own."""
        sets = sorted(self.raw["elementSets"].items(), key=lambda entry: entry[0] != "zig")
        return str(next((name for name, table in sets if column_of(level, table) is not None), "zig"))

    def merged(self, copies: list[dict[str, Any]]) -> dict[str, Any]:
        """One set of values for all or any of several copies."""
        if len(copies) == 1:
            return copies[0]
        by_name: dict[str, list[Any]] = {}
        for values in copies:
            for name, value in values.items():
                by_name.setdefault(name, []).append(value)
        return {name: self._standing_for(values) for name, values in by_name.items()}

    def _standing_for(self, values: list[Any]) -> Any:
        first = values[0]
        if values.count(first) == len(values):
            return first
        if isinstance(first, models.ServiceInfo):
            return min(values, key=lambda service: (self._rank(service.servicePolicy), bool(service.serviceNotes)))
        if isinstance(first, Enum):
            return min(values, key=self._rank)
        if isinstance(first, str):
            return joined(values)
        return max(values) if isinstance(first, datetime) else first

    def _rank(self, code: Enum) -> tuple[int, bool]:
        ranks = self.favour.get(type(code), {})
        return ranks.get(code, len(ranks)), not code.value


@cache
def _default() -> Tables:
    return Tables(*load())
