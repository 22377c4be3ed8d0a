"""Each value of a document stands beside the field that it came from.

The sources are asked of the rows that mapped it.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from marc2zh.formats.arrangement import Trace
from marc2zh.holdings.account.describing import Origins
from marc2zh.preview.source_fields import name_of, source_of, subfield_with
from marc2zh.preview.wording import Wording
from marc2zh.schema import models
from marc2zh.schema.declaration import Model, elements
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields

_COUNTED = "counted"
_FROM_EXTENT = {"childEnumChronSummary", "copySummaryEnumeration", "bibPartEnumeration", "bibPartChronology"}
_FROM_EXTENT |= {"alternativeEnumeration", "alternativeChronology", "typeofUnitDesignator"}
# Wrappers and ids that tell a cataloguer nothing; the XML shows them.
_UNWRAPPED = {"localHoldings", "bibItemInfo", "pieceBibPart"}
_LEFT_TO_XML = {"targetBibPartId", "parentBibPartId"}
_PART_NAME = ("bibPartEnumeration", "bibPartChronology")


class Line(NamedTuple):
    depth: int
    label: str
    value: str = ""  # empty in a heading
    source: str = ""  # with its preposition
    element: str = ""


class Explanation:
    def __init__(self, tables: Tables, trace: Trace, fields: Origins, title_source: str, most: int) -> None:
        self._tables, self._trace, self._title_source, self._most = tables, trace, title_source, most
        self._fields, self._wording = fields, Wording(tables)

    def _origin(self, model: Model, otherwise: list[Fields]) -> tuple[str, list[Fields]]:
        """The result is the table that gave the object its values, and the fields that this read."""
        origin = self._trace.origin(model)
        return (origin.section, self._fields.of(origin.described)) if origin else ("", otherwise)

    def _from_rows(self, section: str, name: str, origins: list[Fields]) -> str:
        row = self._tables.rows.get(section, {}).get(name)
        found = (
            dict.fromkeys(filter(None, (source_of(row, fields, self._tables) for fields in origins[:50])))
            if row
            else ()
        )
        return "from " + ", ".join(found) if found else ""

    def _from_extent(self, origins: list[Fields]) -> str:
        stating = (field for fields in origins for tag in self._tables.extent_tags for field in fields.get(tag, ()))
        tags = sorted({name_of(field, "", self._tables) for field in stating})
        return "from " + ", ".join(tags) if tags else ""

    def _subfield_with(self, row: str, value: str | None, fields: Fields) -> str:
        found = subfield_with(value, self._tables.rows["location"][row], fields, self._tables)
        return f"from {found}" if found else ""

    def _of_site(self, site: models.SiteLocation, name: str, is_root: bool, origins: list[Fields]) -> str:
        own = self._from_rows("location", name, origins) if is_root else ""
        if name == "institutionOrSiteId":
            first = self._tables.rows["location"]["subLocation"].values(origins[0])[:1]
            is_below = not is_root or first == [site.institutionOrSiteId]
            listed = self._from_rows("location", "holdingInstitution", origins)
            return own or (
                self._subfield_with("subLocation", site.institutionOrSiteId, origins[0]) or "from the profile"
                if is_below
                else listed or "from --institution"
            )
        if name == "locationName" and site.locationName == site.institutionOrSiteId:
            return "the code itself"
        if name == "locationName" and (named := self._subfield_with("subLocationName", site.locationName, origins[0])):
            return named
        is_own = own and self._tables.rows["location"][name].read(origins[0]) == getattr(site, name)
        return own if is_own else "from --locations"

    def _source(self, name: str, value: Any, section: str, origins: list[Fields]) -> str:
        if name in _FROM_EXTENT:
            of_items = "by default" if name == "typeofUnitDesignator" else "from the items"
            return self._from_extent(origins) or self._from_rows("piece", "part", origins) or of_items
        row = self._tables.rows.get(section, {}).get(name)
        if section == "circulation" and (row is None or row.read(origins[0]) != value):
            kept = [
                choice.label_in(origins[0])
                for each in self._tables.rows[section].values()
                for choice in each.choices
                if choice.keep and any(text in str(value) for text in choice.unknown_texts(origins[0]))
            ]
            return "from " + (", ".join(kept) if name == "circNotes" and kept else "--circulation")
        found = self._from_rows(section, name, origins)
        if "umberOf" in name:
            return found or _COUNTED
        if "Reservation" in name and not found:
            return "from --circulation"
        if row and not found and value == row.default:
            return f"for want of {row.sources[0].label}" if len(row.sources) == 1 else "by default"
        if name == "pieceNotes":
            return found or self._from_rows(section, "part", origins) or self._from_extent(origins)
        return found or self._from_extent(origins) or self._from_rows("piece", name, origins) or "from the items"

    def lines(
        self, model: Model, depth: int = 0, origins: list[Fields] | None = None, is_root: bool = True
    ) -> Iterator[Line]:
        section, origins = self._origin(model, origins or [])
        for element in elements(type(model)):
            name, content = element.name, getattr(model, element.name)
            values = content if element.repeats else ([content] if content is not None else [])
            if name in _LEFT_TO_XML or (section == "part" and name == "numberOfPieces" and content == 1):
                continue
            for value in values[: self._most]:
                label, text = self._wording.label(name), self._wording.value(value)
                if name in _UNWRAPPED:
                    yield from self.lines(value, depth, origins)
                elif text is None:
                    yield from self._heading(value, Line(depth, label, element=element.xml_name), origins, name)
                elif section != "part" or name not in _PART_NAME:
                    if isinstance(model, models.SiteLocation):
                        source = self._of_site(model, name, is_root, origins)
                    elif isinstance(model, models.BibItemInfo | models.HoldingsStructure):
                        source = {"targetItemId": self._title_source, "remoteHoldingsData": "from --remote-url"}.get(
                            name, ""
                        )
                        text = "included as MARCXML" if element.content == "xml" else text
                    else:
                        source = self._source(name, value, section, origins)
                    yield Line(depth, label, text, source, element.xml_name)
            if len(values) > self._most:
                yield Line(depth, f"... and {len(values) - self._most:,} more")

    def _heading(self, model: Model, line: Line, origins: list[Fields], name: str) -> Iterator[Line]:
        """A part's number and date share its heading, so that a list of issues reads as a list."""
        if isinstance(model, models.BibPart):
            numbers, dates = (self._wording.value(getattr(model, each)) for each in _PART_NAME)
            if numbers or dates:
                text = f"{numbers} ({dates})" if numbers and dates else numbers or dates or ""
                _, own = self._origin(model, [])
                line = line._replace(value=text, source=self._from_extent(own) or "from the items")
        yield line
        yield from self.lines(model, line.depth + 1, origins, name != "subLocation")
