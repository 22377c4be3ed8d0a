"""A plan has the rows that can give a value, for one level and one outline of record.

Most of an export has a few outlines.
"""

from collections.abc import Iterable
from functools import lru_cache, partial
from operator import itemgetter
from typing import Any

from marc2zh.schema.declaration import Values
from marc2zh.tables.compiled import SECTION_MODELS, Tables
from marc2zh.tables.levels import Level
from marc2zh.tables.rows import Miss, Row
from marc2zh.tables.sources import LEADER, Fields

_REMEMBERED_CODES = 256
MARC_FORMATS = ("marc", "oclc")
# These tell units apart, whether or not they are written.
_ALWAYS = ("unitName", "physicalFormDesignator")
# These choose their elements themselves.
_WITH_ALL_ROWS = ("opacxml", "rows", "holdings", *MARC_FORMATS)
_NOTE_KINDS = ("access", "action", "system", "copy", "binding", "form")
# Their texts stay apart as notes, until a format joins them.
_NOTE_ROWS = ("holdingsNotes", "bibPartNotes", "copyNotes", "pieceNotes", "circNotes")


class Section:
    """A section has the rows of one table.

    Those on fixed positions see few distinct values, so they are looked up together.
    """

    def __init__(self, rows: list[Row]) -> None:
        self.rows = [row for row in rows if row.choices or row.default is not None]
        self.names = {row.name for row in self.rows}
        self.notes = next((row for row in self.rows if row.name in _NOTE_ROWS), None)
        self._coded = [row for row in self.rows if row.is_coded and row is not self.notes]
        self._others = [(row.name, row.read) for row in self.rows if not row.is_coded and row is not self.notes]
        positions: dict[str, list[slice | None]] = {}
        for source in (source for row in self._coded for source in row.sources):
            positions.setdefault(source.tags[0], []).append(source.positions)
        self._cuts: list[tuple[str, Any]] = [(tag, itemgetter(*slices)) for tag, slices in positions.items()]
        self._known: dict[tuple[object, ...], tuple[Values, set[Miss]]] = {}

    def read(self, fields: Fields, misses: set[Miss]) -> Values:
        codes = tuple([cut(fields[tag][0].data) if tag in fields else None for tag, cut in self._cuts])
        known = self._known.get(codes)
        if known is None:
            missed: set[Miss] = set()
            firsts = {tag: fields[tag][:1] for tag, _ in self._cuts if tag in fields}
            read = ((row.name, row.read(firsts, missed)) for row in self._coded)
            known = {name: value for name, value in read if value is not None}, missed
            if len(self._known) < _REMEMBERED_CODES:
                self._known[codes] = known
        values = known[0].copy()
        if known[1]:
            misses |= known[1]
        for name, read_row in self._others:
            value = read_row(fields, misses)
            if value is not None:
                values[name] = value
        return values


def _tags(rows: Iterable[Row]) -> set[str]:
    return {tag for row in rows for tag in row.tags}


class Plan:
    def __init__(self, tables: Tables, level: Level, present: frozenset[str] | None = None) -> None:
        """`present` has a record's tags, alone and with each of their subfield codes. None fits any record."""
        self.rows = {
            section: {
                name: row if present is None else row.narrowed(present) for name, row in tables.rows[section].items()
            }
            for section in tables.rows
            if section not in ("title", "opac1998", "opacxml", "search", "marc")
        }
        self.sections = {
            section: Section(
                [
                    row
                    for name, row in self.rows[section].items()
                    if row.element.xml_name
                    and name != "numberOfCopies"
                    and (level.allows(model, name) or name in _ALWAYS or level.element_set in _WITH_ALL_ROWS)
                ]
            )
            for section, model in SECTION_MODELS.items()
        }
        for_marc = tables.rows["marc"].values()
        self.sections["marc"] = Section([row if present is None else row.narrowed(present) for row in for_marc])
        self.tags = set(tables.used) | tables.note_tags
        if present is not None and level.element_set not in ("opac1998", "opacxml", *MARC_FORMATS):
            # The title is known by now, so the fields that only name it need no decoding.
            helpers = [row for rows in self.rows.values() for row in rows.values() if not row.element.xml_name]
            kept = [row for section in self.sections.values() for row in section.rows]
            if tables.companion_tags:
                kept.append(tables.rows["title"]["recordId"])  # which such a field may name
            self.tags -= _tags(tables.rows["title"].values()) - _tags(kept + helpers) - tables.stating_tags
        self.keeps_coding = level.element_set in MARC_FORMATS
        if self.keeps_coding:
            self.tags |= _tags(tables.rows["marc"].values()) | tables.marc.identity.keys()
        self.tags_with_identity = self.tags | tables.identity_tags
        self.address_tags = _tags(self.rows["address"].values())
        self.form_tags = self.rows["unit"]["physicalFormDesignator"].tags
        self.has_extent_notes = not self.rows["copy"]["copyNotes"].tags.isdisjoint(tables.extent_tags)
        layout = tables.record
        qualifiers = {layout.location + code for code in layout.coded_qualifier + layout.qualifier}
        self.may_have_qualifiers = present is None or not qualifiers.isdisjoint(present)
        self.note_rows = [row for name, row in self.rows["notes"].items() if name in _NOTE_KINDS and row.choices]
        self.extent_notes = [source for source in tables.extent.notes if present is None or source.fits(present)]
        action = tables.extent.action
        self.may_have_actions = action.tag in tables.note_tags and (present is None or action.tag in present)
        self.may_have_pieces = (
            present is None
            or not tables.piece_tags.isdisjoint(present)
            or bool(self.rows["piece"]["pieceDesignation"].choices)
        )


class Planner:
    """It makes each plan once."""

    def __init__(self, tables: Tables, level: Level) -> None:
        self._for_any = Plan(tables, level)
        self._made = lru_cache(512)(partial(Plan, tables, level))
        self._signs = {tag + code for tag, codes in tables.used.items() for code in ("", *codes)}
        self._signs |= {tag + code for note in tables.extent.notes for tag in note.tags for code in ("", *note.codes)}
        self._signs |= {sign for row in tables.rows["marc"].values() for source in row.sources for sign in source.signs}
        self._has_items = bool(tables.record.item_tags)

    def plan(self, fields: Iterable[tuple[str, str]], is_bibliographic: bool) -> Plan:
        """Return the plan for a record whose fields have these tags and subfield codes."""
        # Embedded holdings get fields from their 841, and local items may come from another record.
        if is_bibliographic or self._has_items:
            return self._for_any
        present = frozenset(tag + code for tag, codes in fields for code in ("", *codes))
        return self._made(present & self._signs | {LEADER})
