"""One title's records in, one schema object out."""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any
from urllib.parse import quote

from pymarc import Record

from marc2zh.holdings.account import Entry, Holding, Loan, Trace
from marc2zh.holdings.settling import TitleReader
from marc2zh.schema.declaration import trusted
from marc2zh.schema.models import BibItemInfo, HoldingsStatement, HoldingsStructure, LocalHoldings, SiteLocation
from marc2zh.schema.opac import OpacStatement
from marc2zh.tables.compiled import Tables
from marc2zh.tables.levels import Level
from marc2zh.tables.plans import Plan
from marc2zh.tables.sources import LEADER
from marc2zh.views.bib_item import actual_bib_item
from marc2zh.views.bib_view import bib_view
from marc2zh.views.copy_view import copy_view
from marc2zh.views.opac1998 import opac_statement
from marc2zh.views.view import Rules, View, reservations

# A location's code, in lower case, to the SiteLocation elements that --locations gives it.
Locations = Mapping[str, Mapping[str, Any]]
Path = tuple[str, ...]


class Mapper:
    def __init__(self, tables: Tables, level: Level, institution: str, locations: Locations, remote_url: str) -> None:
        self.tables, self.level = tables, level
        self.needs_bibliographic = level.element_set != "opac1998" and level.requires(BibItemInfo, "actualBibItem")
        self._rules = Rules(tables, level)
        self._reader = TitleReader(tables, institution)
        self._locations, self._remote_url = locations, remote_url
        self._depth = None if level.allows(SiteLocation, "subLocation") else 1
        views = {"bibView": bib_view, "copyView": copy_view} if level.allows(HoldingsStatement, "localHoldings") else {}
        self._view = next((build for name, build in views.items() if level.allows(LocalHoldings, name)), None)
        self._any_shape = Plan(tables, level)
        self._plan = lru_cache(512)(partial(Plan, tables, level))
        self._signs = {tag + code for tag, codes in tables.used.items() for code in ("", *codes)}
        self._site = lru_cache(4096)(self._build_site)

    def plan(self, shape: frozenset[str], is_bibliographic: bool) -> Plan:
        # Embedded holdings get fields from their 841, and local items may come from another record.
        if is_bibliographic or self.tables.record.item_tags:
            return self._any_shape
        return self._plan(shape & self._signs | {LEADER})

    def holdings(self, entries: list[Entry], loans: Mapping[str, Loan]) -> list[Holding]:
        return self._reader.read(entries, loans)

    def build(
        self, title_id: str | None, holdings: list[Holding], bibliographic: Record | None, trace: Trace | None = None
    ) -> HoldingsStructure | OpacStatement:
        view = View(self._rules, title_id, holdings, trace)
        if self.level.element_set == "opac1998":
            return opac_statement(view, {h.path[0]: self._looked_up(h.path[:1]).get("countryId", "") for h in holdings})
        places: dict[Path, list[int]] = {}
        for holder, holding in enumerate(holdings):
            places.setdefault(holding.path[: self._depth], []).append(holder)
        item = {"targetItemId": title_id}
        if bibliographic is not None and self.needs_bibliographic:
            item["actualBibItem"] = actual_bib_item(bibliographic, self.tables)
        values = {
            "bibItemInfo": self.level.make(BibItemInfo, item),
            "holdingsStatement": tuple([self._statement(view, path, holders) for path, holders in places.items()]),
        }
        if self._remote_url and (url := _with_id(self._remote_url, title_id)):
            values["remoteHoldingsData"] = (url,)
        return self.level.make(HoldingsStructure, values)

    def _statement(self, view: View, path: Path, holders: list[int]) -> HoldingsStatement:
        holdings = [view.holdings[holder] for holder in holders]
        first = holdings[0]
        values = self.tables.merged([view.read("statement", holding.scope, holding) for holding in holdings])
        described: dict[str, Any] = {}
        for holding in reversed(holdings):
            if holding.entry.plan.sections["location"].rows:
                described |= view.read("location", holding.scope, holding)
            if holding.pieces and "summaryReservationInfo" not in values:
                values["summaryReservationInfo"] = reservations(p for each in holdings for p in each.pieces)
        names = tuple(first.entry.plan.rows["location"]["subLocationName"].values(first.scope))
        values["holdingsSiteLocation"] = self._site(path, tuple(described.items()), names)
        if "remoteHoldings" in values:
            values["remoteHoldings"] = _with_id(values["remoteHoldings"], view.title_id)
        if self._view:
            values["localHoldings"] = (trusted(LocalHoldings, self._view(view, holders, values)),)
        return view.make(HoldingsStatement, values, "statement", [holding.scope for holding in holdings])

    def _looked_up(self, path: Path) -> Mapping[str, Any]:
        """`MAIN/REF` in the locations file is more exact than `REF`."""
        keys = ("/".join(path[start:]).casefold() for start in range(len(path)))
        return next((self._locations[key] for key in keys if key in self._locations), {})

    def _build_site(self, path: Path, described: tuple[tuple[str, Any], ...], names: Path) -> SiteLocation:
        site = None
        for depth in range(len(path), 0, -1):
            code, from_end = path[depth - 1], len(path) - depth
            values: dict[str, Any] = {"locationName": code} if self.level.has_rule("codeAsName") else {}
            if from_end < len(names):
                values["locationName"] = names[-1 - from_end]
            values |= described if depth == 1 else ()
            values |= self._looked_up(path[:depth])
            site = self.level.make(SiteLocation, values | {"institutionOrSiteId": code, "subLocation": site})
        assert site is not None
        return site


def _with_id(template: str, title_id: str | None) -> str | None:
    if "{id}" not in template:
        return template
    return template.replace("{id}", quote(title_id, safe="")) if title_id else None
