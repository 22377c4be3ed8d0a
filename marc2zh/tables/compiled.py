"""The tables in force are compiled once."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from enum import Enum
from functools import cache
from pathlib import Path
from typing import Any

from marc2zh.errors import TableError, UsageError
from marc2zh.schema import codes, models
from marc2zh.schema.declaration import Element, Model, elements
from marc2zh.tables.aliases import Alias, alias_of, selector
from marc2zh.tables.layout import Embedded, Family, Periods, extent_layout, record_layout
from marc2zh.tables.levels import Level, column_of
from marc2zh.tables.loading import ROW_SECTIONS, Origins, Written, load
from marc2zh.tables.marc_codes import EmbeddedLayout, MarcCodes, Tags
from marc2zh.tables.merging import Merger, Ranking
from marc2zh.tables.messages import Columns, Messages, WarningText
from marc2zh.tables.note_sources import note_sources
from marc2zh.tables.privacy import privacy_of
from marc2zh.tables.rows import TEXT, NoteRow, Row, listed
from marc2zh.tables.shapes import LocalFields, Mark, Shapes, mark_of
from marc2zh.tables.sources import LEADER, OTHER_SCRIPT
from marc2zh.tables.transforms import CodeList, member
from marc2zh.tables.words import rewriting, vocabulary_of
from marc2zh.text import with_nearest

SECTION_MODELS: dict[str, type[Model]] = {
    "location": models.SiteLocation,
    "statement": models.HoldingsStatement,
    "unit": models.BibPart,
    "copy": models.CopyLocation,
    "piece": models.Piece,
    "circulation": models.CircInfo,
}
# The one row that may read a staff note, since it publishes nothing.
SUPPRESS = "suppress"
# The rows of [search] by which a holdings record names its title.
IDENTITY_ROWS = ("title", "issn", "isbn", "ownOclc")
# Worked out from the record's structure, so no row can give them.
_COMPUTED = {"numberOfPieces", "numberOfChildBibParts", "numberOfTopBibParts", "copyNumberOfPieces"}
_COMPUTED |= {"typeofUnitDesignator", "targetBibPartId", "parentBibPartId"}
# Subfields of 853-855 that state the pattern.
_PATTERN_SUBFIELDS = "uvwxyz"


@cache
def _row_elements(section: str) -> dict[str, Element]:
    """Return the elements that a section may have rows for: the schema's, and the helpers in the shipped table."""
    found = {name: replace(TEXT, name=name) for name in load()[0][section]}
    if section in SECTION_MODELS:
        for element in elements(SECTION_MODELS[section]):
            is_value = not element.is_model or element.type in (models.ServiceInfo, models.IntUnit)
            if is_value and element.name not in _COMPUTED:
                found[element.name] = element
    return found


_OF_PATTERNS = ("notePatterns.", "noteClasses.")


class Tables:
    def __init__(self, written: Written, origins: Origins) -> None:
        self.written, self.origins = written, origins
        self.institution: str = written["settings"]["institution"]
        self.remote_url: str = written["settings"]["remoteUrl"]
        with self._blaming("settings.currency"):
            if not re.fullmatch("([A-Z]{3})?", written["settings"]["currency"]):
                raise ValueError("should be an ISO 4217 code such as EUR")
        for name in written["policies"]:
            self._setting(name, codes.ServicePolicy)
        self.usual_status = self._setting("usualStatus", codes.CircStatus)
        notes = note_sources(written, self._blaming)
        self.privacy = privacy_of(written["privacy"], notes, self._blaming)
        self.record = record_layout(written["record"], self._blaming)
        self.extent = extent_layout(notes.in_extent(written["extent"], self.record.item_tags), self._blaming)
        self.embedded = Embedded(**written["embedded"])
        self.periods = Periods(**written["periods"])
        self.families = [Family(codes.UnitType(unit), **row) for unit, row in written["families"].items()]
        self.extent_tags = {tag for family in self.families for tag in (family.captions, family.values, family.text)}
        self.piece_tags = {family.items for family in self.families}
        # A holding with none of these has one basic unit and nothing more.
        self.stating_tags = (self.extent_tags | self.piece_tags) - {family.captions for family in self.families}
        for name, each in written["rewritings"].items():
            with self._blaming(f"rewritings.{name}"):
                if each:
                    rewriting(each)
        for kind in ("remarkPattern", "limitingPattern", "pagesPattern", "lackingPattern", "incompletePattern"):
            with self._blaming(f"phrases.{kind}"):
                for pattern in (each for group in written["phrases"][kind].values() for each in group):
                    if re.compile(f"(?:{pattern})").groups != 2 and kind == "pagesPattern":
                        raise ValueError("it should have two groups, for the first and the last page")
        for number in written["numberWords"]:
            with self._blaming(f"numberWords.{number}"):
                if not re.fullmatch("[0-9]{1,3}", number):
                    raise ValueError("the key should be a number of up to three digits")
        self.vocabulary = vocabulary_of(written)
        self._check_note_patterns()
        self.gravity = self._ranking("gravity")
        self.note_tags = {tag for source in self.extent.notes for tag in source.tags}
        self._further_notes = notes.by_row({*self.piece_tags, *self.record.item_tags}, self.extent_tags)
        self.rows = {section: self._rows(section) for section in ROW_SECTIONS}
        self.identity_tags = {tag for name in IDENTITY_ROWS for tag in self.rows["search"][name].tags}
        self.keeping = [choice for row in self.rows["circulation"].values() for choice in row.choices if choice.keep]
        self.gone = self._members("goneStatuses", codes.CircStatus)
        self.not_lent_statuses = self._members("notLentStatuses", codes.CircStatus)
        self.absent = self.gone | self._members("absentStatuses", codes.CircStatus)
        self.lent = self._members("lentStatuses", codes.CircStatus)
        self.not_lent_restrictions = self._members("notLentRestrictions", codes.UseRestriction)
        self.in_house_restrictions = self._members("inHouseRestrictions", codes.UseRestriction)
        self.limited_retention = self._members("limitedRetention", codes.Retention)
        self.ended_acquisition = self._members("endedAcquisition", codes.AcquisitionStatus)
        self.merged = Merger(self._ranking("favour"))
        self.loan_statuses = self._loan_codes("status", codes.CircStatus)
        self.loan_restrictions = self._loan_codes("restriction", codes.UseRestriction)
        self.opac1998_statuses: dict[str, str] = written["opac1998Statuses"]
        warnings = {code: WarningText(**row) for code, row in written["warnings"].items()}
        self.messages = Messages(warnings, written["reasons"], written["advice"], written["labels"])
        self.location_columns: Columns = written["locationColumns"]
        self.circulation_columns: Columns = written["circulationColumns"]
        self.answers = {
            word.casefold(): answer == "yes" for answer, words in written["answers"].items() for word in words
        }
        self.marc = self._marc_codes()
        self.aliases = self._aliases()
        self.companion_tags = self._companion_tags()
        self.hints = self._hints()
        self.shapes = Shapes(self._patterns("shapes"), written["itemSigns"], self.loan_statuses)
        self.local = LocalFields(*self._patterns("localFields").values())
        self.used = self._used()

    @classmethod
    def load(cls, profiles: Iterable[str | os.PathLike[str]] = ()) -> "Tables":
        profiles = list(profiles)
        return cls(*load(profiles)) if profiles else _default()

    def __reduce__(self) -> tuple[type["Tables"], tuple[Written, Origins]]:
        return Tables, (self.written, self.origins)

    def _check_note_patterns(self) -> None:
        """The shipped patterns are compiled on need. Those of a profile are compiled now, so that a fault is named."""
        shipped = load()[1]
        own = [
            key for key, origin in self.origins.items() if key.startswith(_OF_PATTERNS) and origin != shipped.get(key)
        ]
        try:
            if own:
                self.vocabulary.of_notes.patterns.match([])
        except ValueError as error:
            key = next((key for key in own if key in str(error)), own[0])
            raise TableError(f"{self.origins[key]}: {error}") from None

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

    def _marc_codes(self) -> MarcCodes:
        for table, entries in self.written["marcCodes"].items():
            with self._blaming(f"marcCodes.{table}"):
                if wrong := [
                    code for code in entries.values() if not re.fullmatch("[a-z0-9]" * (1 + (table == "form")), code)
                ]:
                    raise ValueError(f"{wrong[0]!r} is not a MARC code of this length")
        brief = self.written["marcBrief"]
        return MarcCodes(
            self.written["marcCodes"],
            self.written["marcCallNumber"],
            self.written["marcNotes"],
            {each.unit: Tags(each.captions, each.values, each.text, each.items) for each in self.families},
            {frequency: code for code, frequency in self.vocabulary.frequencies.items() if any(frequency)},
            EmbeddedLayout(brief["bibliographic"], self.record.location, brief["kept"], brief["asNotes"]),
            self.written["marcAsCoded"],
            self.written["marcIdentity"],
        )

    def _setting(self, name: str, kind: type[Enum]) -> Any:
        with self._blaming(f"settings.{name}"):
            return member(kind, text) if (text := self.written["settings"][name]) else None

    def _members(self, key: str, kind: type[Enum]) -> set[Enum]:
        with self._blaming(f"record.{key}"):
            return {member(kind, name) for name in self.written["record"][key]}

    def _ranking(self, section: str) -> Ranking:
        ranking: dict[type, dict[Enum, int]] = {}
        for name, order in self.written[section].items():
            with self._blaming(f"{section}.{name}"):
                kind = getattr(codes, name)
                ranking[kind] = {member(kind, code): rank for rank, code in enumerate(order)}
        return ranking

    def _loan_codes(self, name: str, kind: type[Enum]) -> CodeList:
        """Return a code list for the words of a circulation file."""
        entries = {code: code for code in kind.__members__} | self.written["codes"][name]
        with self._blaming(f"codes.{name}"):
            return CodeList({text: member(kind, entry) for text, entry in entries.items()})

    def _aliases(self) -> list[Alias]:
        aliases, privacy = [], self.privacy
        for key, written in self.written["aliases"].items():
            with self._blaming(f"aliases.{key}"):
                # An empty alias switches off that of an earlier profile, and so does taking the field for items.
                if written == "" or selector(key) in self.record.items:
                    continue
                for place, each in enumerate(listed(written)):
                    alias = alias_of(key, each, self.written["fieldRewritings"], is_further=place > 0)
                    for code, new in alias.renamed.items():
                        is_public = new and (alias.tag, new) not in privacy.staff_notes
                        if is_public and (alias.source.tag, code) in privacy.unreadable:
                            raise ValueError(f"{alias.source.tag} ${code} is a staff note; see [privacy]")
                    aliases.append(alias)
        return aliases

    def _companion_tags(self) -> frozenset[str]:
        """Return fields that stand for an 852 and stay beside it, since they say more than it does."""
        read = {tag for rows in self.rows.values() for row in rows.values() for tag in row.tags}
        places = (alias for alias in self.aliases if alias.tag == self.record.location)
        tags = {alias.source.tag for alias in places if alias.source.tag in read or not alias.keeps_others}
        return frozenset(tags - {self.record.location, *self.record.item_tags})

    def _hints(self) -> dict[str, list[Mark]]:
        """For each profile that is not in force, return the marks of its system in fields that are not read."""
        hints = {}
        applied = {Path(file).stem for file in set(self.origins.values())}
        for profile, written in self.written["hints"].items():
            with self._blaming(f"hints.{profile}"):
                marks = [mark_of(text) for text in written]
            is_read = any(mark.source.tag in self.record.item_tags for mark in marks)
            hints[profile] = [] if profile in applied or is_read else marks
        return hints

    def _patterns(self, section: str) -> dict[str, re.Pattern[str]]:
        patterns = {}
        for name, text in self.written[section].items():
            with self._blaming(f"{section}.{name}"):
                patterns[name] = re.compile(text)
        return patterns

    def _row(self, element: Element, written: Any, further_notes: list[str] | None) -> Row:
        if further_notes:
            return NoteRow(element, written, self.written, further_notes)
        return Row(element, written, self.written, self.gravity.get(element.type))

    def _rows(self, section: str) -> dict[str, Row]:
        rows, known = {}, _row_elements(section)
        for name, written in self.written[section].items():
            choices = [each for each in listed(written) if isinstance(each, dict)]
            related = [f"codes.{each['codes']}" for each in choices if "codes" in each]
            related += [
                f"settings.{each[k]}" for each in choices for k in ("setting", "fee", "copyrightFee") if k in each
            ]
            related += [f"noteSources.{each}" for each in self.written["noteSources"]]
            with self._blaming(f"{section}.{name}", *related):
                if name not in known:
                    raise ValueError(with_nearest(name, known, "element"))
                rows[name] = row = self._row(known[name], written, self._further_notes.get(f"{section}.{name}"))
                if name != SUPPRESS:
                    for source in row.sources:
                        if any((tag, code) in self.privacy.unreadable for tag in source.tags for code in source.codes):
                            raise ValueError(f"{source.label} is a staff note; see [privacy]")
                        if OTHER_SCRIPT in source.tags:
                            source.withheld = self.privacy.is_staff_note
        return rows

    def _used(self) -> dict[str, str]:
        """For each tag that some table reads, return the subfields that it reads."""
        extent, record, embedded = self.extent, self.record, self.embedded
        pairs = [
            (tag, source.codes)
            for section, rows in self.rows.items()
            for row in rows.values()
            if row.name != "bibliographicNumbers"
            and section not in ("search", "marc")  # in a holdings record, nothing reads these
            for source in row.sources + row.tested
            for tag in source.tags
        ]
        levels = "".join(self.vocabulary.subfields) + extent.link + extent.unit_name + extent.copy
        for family in self.families:
            pairs += [
                (family.captions, levels + _PATTERN_SUBFIELDS),
                (family.values, levels + extent.break_mark + extent.note + extent.gregorian_year),
                (family.text, extent.text + extent.link + extent.introduction),
                (family.items, extent.link),
            ]
        pairs.append((embedded.field, "".join([*embedded.leader, *embedded.control])))
        pairs.append((record.location, record.coded_qualifier + record.qualifier))
        pairs += [(tag, "") for tag in (record.location, *record.item_tags, LEADER)]
        pairs += [
            (a.source.tag, "".join([*a.renamed, a.needs, a.title_in]))
            for a in self.aliases
            if a.source.tag in self.companion_tags
        ]
        used: dict[str, str] = {}
        for tag, subfields in pairs:
            ties = record.ties if tag in record.tied_tags or tag == record.location else ""
            used[tag] = used.get(tag, ties) + subfields
        return used

    def is_of_holdings(self, tag: str) -> bool:
        """Tell whether a field of a bibliographic record is about holdings or local, and no part of its description."""
        return tag in self.record.tied_tags or tag == self.record.location or self.local.has(tag)

    def level(self, name: str, element_set: str = "zig") -> Level:
        if names := self.written["arrangements"].get(element_set):
            if column_of(name, {"levels": names}) is None:
                raise UsageError(f"{name!r} is not a level of this format; its levels are {', '.join(names)}")
            return Level(element_set, name, self.written["elementSets"]["zig"])
        if element_set not in self.written["elementSets"]:
            raise UsageError(f"there is no element set {element_set!r}")
        return Level(element_set, name, self.written["elementSets"][element_set])

    def level_names(self, element_set: str = "zig") -> list[str]:
        return list(self.written["elementSets"][element_set]["levels"])

    def element_set_with(self, level: str) -> str:
        """Return the first element set that has this level, else the schema's own."""
        sets = sorted(self.written["elementSets"].items(), key=lambda entry: entry[0] != "zig")
        return str(next((name for name, table in sets if column_of(level, table) is not None), "zig"))


@cache
def _default() -> Tables:
    return Tables(*load())
