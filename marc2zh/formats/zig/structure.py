"""A title becomes one HoldingsStructure, at one level."""

from collections.abc import Callable
from functools import lru_cache
from urllib.parse import quote

from marc2zh.formats.arrangement import Arrangement, Settings, Trace
from marc2zh.formats.words import in_one_text
from marc2zh.formats.zig.bib_view import bib_view
from marc2zh.formats.zig.copy_view import copy_view
from marc2zh.formats.zig.elements import Elements
from marc2zh.formats.zig.flat import flat_view
from marc2zh.model import Location, Place, Title
from marc2zh.schema import models
from marc2zh.schema.declaration import Values
from marc2zh.tables.levels import Level
from marc2zh.tables.scope import Listing, Scope, grouping_of, has_bib_view, has_copy_view, has_pieces
from marc2zh.text import joined


def _with_id(template: str, title_id: str | None) -> str | None:
    if "{id}" not in template:
        return template
    return template.replace("{id}", quote(title_id, safe="")) if title_id else None


def listing_of(level: Level) -> Listing:
    if has_bib_view(level) and level.allows(models.BibPart, "childBibParts"):
        return Listing.WITH_PIECES if has_pieces(level) else Listing.STATED
    if has_copy_view(level) and has_pieces(level) and level.allows(models.Piece, "pieceBibPart"):
        return Listing.FOR_PIECES
    return Listing.NONE


class StructureArrangement(Arrangement):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        level, self._is_flat = self.level, self.level.element_set == "flat"
        self._view: Callable[[Elements, Location], Values] | None = None
        if has_bib_view(level):
            self._view = flat_view if self._is_flat else bib_view
        elif has_copy_view(level):
            self._view = copy_view
        listing = Listing.LENDABLE if self._is_flat else listing_of(level)
        self.scope = Scope(
            grouping=grouping_of(level),
            gone=has_pieces(level),
            units=has_bib_view(level) or listing is Listing.FOR_PIECES,
            listing=listing,
            copies=has_copy_view(level) or has_pieces(level),
            units_of_copies=has_copy_view(level) and level.allows(models.CopyLocation, "copySummaryEnumeration"),
            pieces=has_pieces(level),
            marcxml=level.requires(models.BibItemInfo, "actualBibItem"),
        )
        self._site = lru_cache(4096)(self._site_of)

    def _site_of(self, places: tuple[Place, ...], above: str = "") -> models.SiteLocation:
        code, _, description = places[0]
        values: Values = {"locationName": code} if self.level.has_rule("codeAsName") else {}
        if self._is_flat:
            values["targetLocationId"] = above + code
        below = self._site_of(places[1:], f"{above}{code}/") if places[1:] else None
        return self.level.make(
            models.SiteLocation, values | description | {"institutionOrSiteId": code, "subLocation": below}
        )

    def _statement(self, elements: Elements, location: Location) -> models.HoldingsStatement:
        values: Values = location.description | {"holdingsSiteLocation": self._site(location.places)}
        if location.call_numbers:
            values["unionCatShelfMark"] = joined(location.call_numbers)
        if location.notes or location.links:
            values["holdingsNotes"] = in_one_text([*location.notes, *location.links])
        if "remoteHoldings" in values:
            values["remoteHoldings"] = _with_id(values["remoteHoldings"], elements.title_id)
        if self._view:
            values["numberOfCopies"] = location.number_of_copies
            values |= self._view(elements, location)
        return elements.make(models.HoldingsStatement, values, "statement", location)

    def arrange(self, title: Title, trace: Trace | None = None) -> models.HoldingsStructure:
        elements = Elements(self.settings, title.id, trace)
        values: Values = {
            "bibItemInfo": self.level.make(
                models.BibItemInfo, {"targetItemId": title.id, "actualBibItem": title.marcxml}
            ),
            "holdingsStatement": tuple([self._statement(elements, location) for location in title.locations]),
        }
        if self.settings.remote_url and (url := _with_id(self.settings.remote_url, title.id)):
            values["remoteHoldingsData"] = (url,)
        return self.level.make(models.HoldingsStructure, values)
