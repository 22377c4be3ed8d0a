"""The account of a title as one schema object, at one level."""

from functools import lru_cache
from urllib.parse import quote

from pymarc import Record

from marc2zh.formats.csv_rows.columns import FlatRow
from marc2zh.holdings import descriptions
from marc2zh.holdings.circulation import reservations
from marc2zh.holdings.holding import Path
from marc2zh.holdings.places import Places
from marc2zh.holdings.title import Location, Title
from marc2zh.schema.declaration import trusted
from marc2zh.schema.models import (
    BibItemInfo,
    BibPart,
    CopyLocation,
    HoldingsStatement,
    HoldingsStructure,
    LocalHoldings,
    SiteLocation,
)
from marc2zh.schema.opac import OpacStatement
from marc2zh.schema.opac_record import OpacRecord
from marc2zh.tables.compiled import Tables
from marc2zh.tables.levels import Level
from marc2zh.tables.rows import Values
from marc2zh.views.bib_item import actual_bib_item
from marc2zh.views.bib_view import bib_view
from marc2zh.views.copy_view import copy_view
from marc2zh.views.flat import flat_view
from marc2zh.views.opac1998 import opac_statement
from marc2zh.views.opac_record import opac_record
from marc2zh.views.rows import rows_of
from marc2zh.views.trace import Trace
from marc2zh.views.view import View

Structure = HoldingsStructure | OpacStatement | OpacRecord | list[FlatRow]


class Arranger:
    def __init__(self, tables: Tables, level: Level, places: Places, remote_url: str) -> None:
        self.tables, self.level = tables, level
        is_schema = level.element_set not in ("opac1998", "rows")
        has_record = is_schema and level.requires(BibItemInfo, "actualBibItem")
        self.needs_bibliographic = has_record or level.element_set == "opacxml"
        self._places, self._remote_url = places, remote_url
        self._depth = None if level.allows(SiteLocation, "subLocation") else 1
        self._is_flat = level.element_set == "flat"
        views = (
            {"bibView": flat_view if self._is_flat else bib_view, "copyView": copy_view}
            if level.allows(HoldingsStatement, "localHoldings")
            else {}
        )
        self._view = next((build for name, build in views.items() if level.allows(LocalHoldings, name)), None)
        self.shows_pieces = level.has_rule("pieces") if level.element_set == "opac1998" else _reaches_pieces(level)
        self.parts_listed = 0  # in all titles so far
        self._site = lru_cache(4096)(self._build_site)

    def arrange(self, title: Title, bibliographic: Record | None, trace: Trace | None = None) -> Structure:
        view = View(self.tables, self.level, title, trace)
        structure = self._arranged(view, bibliographic)
        self.parts_listed += view.budget.listed
        return structure

    def _arranged(self, view: View, bibliographic: Record | None) -> Structure:
        title = view.title
        if self.level.element_set == "opac1998":
            institutions = (location.path for location in title.locations(1))
            return opac_statement(view, {path[0]: self._places.of(path).get("countryId", "") for path in institutions})
        if self.level.element_set == "opacxml":
            return opac_record(view, bibliographic)
        if self.level.element_set == "rows":
            return [row for each in title.locations(self._depth) for row in rows_of(view, each, self._site_of(each))]
        item = {"targetItemId": title.id}
        if bibliographic is not None and self.needs_bibliographic:
            item["actualBibItem"] = actual_bib_item(bibliographic, self.tables)
        values = {
            "bibItemInfo": self.level.make(BibItemInfo, item),
            "holdingsStatement": tuple([self._statement(view, location) for location in title.locations(self._depth)]),
        }
        if self._remote_url and (url := _with_id(self._remote_url, title.id)):
            values["remoteHoldingsData"] = (url,)
        return self.level.make(HoldingsStructure, values)

    def _site_of(self, location: Location) -> SiteLocation:
        first = location.holdings[0]
        described: Values = {}
        for holding in reversed(location.holdings):
            if holding.record.plan.sections["location"].rows:
                described |= holding.record.read("location", holding.fields)
        names = tuple(first.record.plan.rows["location"]["subLocationName"].values(first.fields))
        return self._site(location.path, tuple(described.items()), names)

    def _statement(self, view: View, location: Location) -> HoldingsStatement:
        holdings = location.holdings
        values = descriptions.of_location(holdings, self.tables)
        if pieces := location.pieces:
            values.setdefault("summaryReservationInfo", reservations(pieces))
        values["holdingsSiteLocation"] = self._site_of(location)
        if "remoteHoldings" in values:
            values["remoteHoldings"] = _with_id(values["remoteHoldings"], view.title.id)
        if self._view:
            values["localHoldings"] = (trusted(LocalHoldings, self._view(view, location, values)),)
        return view.make(HoldingsStatement, values, "statement", [holding.fields for holding in holdings])

    def _build_site(
        self, path: Path, described: tuple[tuple[str, object], ...], names: tuple[str, ...]
    ) -> SiteLocation:
        site = None
        for depth in range(len(path), 0, -1):
            code, from_end = path[depth - 1], len(path) - depth
            values: Values = {"locationName": code} if self.level.has_rule("codeAsName") else {}
            if self._is_flat:
                values["targetLocationId"] = "/".join(path[:depth])
            if from_end < len(names):
                values["locationName"] = names[-1 - from_end]
            values |= described if depth == 1 else ()
            values |= self._places.of(path[:depth])
            site = self.level.make(SiteLocation, values | {"institutionOrSiteId": code, "subLocation": site})
        assert site is not None
        return site


def _reaches_pieces(level: Level) -> bool:
    in_bib_view = level.allows(LocalHoldings, "bibView") and level.allows(BibPart, "bibPartPiece")
    in_copy_view = level.allows(LocalHoldings, "copyView") and level.allows(CopyLocation, "copyLocationPiece")
    return level.allows(HoldingsStatement, "localHoldings") and (in_bib_view or in_copy_view)


def _with_id(template: str, title_id: str | None) -> str | None:
    if "{id}" not in template:
        return template
    return template.replace("{id}", quote(title_id, safe="")) if title_id else None
