"""A title's holdings are grouped into locations, and become the model's Title."""

from collections.abc import Hashable, Sequence
from functools import lru_cache

from pymarc import Record

from marc2zh.holdings.account import format_rows
from marc2zh.holdings.account.bibliographic import headings_of, identifiers_in, name_in, public_marcxml, search_values
from marc2zh.holdings.account.call_numbers import call_numbers_of
from marc2zh.holdings.account.copies import copy_ids
from marc2zh.holdings.account.describing import Describing, KnownListing, Origins
from marc2zh.holdings.account.locations import location_of
from marc2zh.holdings.holding import Holding, Path, TitleHoldings
from marc2zh.holdings.own_identity import own_identity
from marc2zh.holdings.places import Places
from marc2zh.memory import Memory
from marc2zh.model import Description, Place, Title
from marc2zh.model.titles import NO_IDENTIFIERS
from marc2zh.schema.declaration import Values
from marc2zh.tables.compiled import Tables
from marc2zh.tables.scope import Grouping, Scope
from marc2zh.tables.sources import by_tag

_REMEMBERED_PARTS = 20_000


class TitleMaker:
    def __init__(self, tables: Tables, scope: Scope, places: Places) -> None:
        self._tables, self.scope, self._known_places = tables, scope, places
        self.parts_listed = 0  # in all titles so far
        self._listings: Memory[KnownListing] = Memory(_REMEMBERED_PARTS)
        self._places = lru_cache(4096)(self._named_places)

    def _named_places(
        self, path: Path, described: tuple[tuple[str, object], ...], names: tuple[str, ...]
    ) -> tuple[Place, ...]:
        """The record's names are those of the last places. The locations file has the last word."""
        places = []
        for depth, code in enumerate(path, 1):
            from_end = len(path) - depth
            values: Values = {"locationName": names[-1 - from_end]} if from_end < len(names) else {}
            if depth == 1:
                values.update(described)
            values.update(self._known_places.of(path[:depth]))
            places.append(Place(code, values.get("locationName"), Description(values)))
        return tuple(places)

    def _places_of(self, holdings: list[Holding]) -> tuple[Place, ...]:
        first = holdings[0]
        described: Values = {}
        for holding in reversed(holdings):
            if holding.record.plan.sections["location"].rows:
                described |= holding.record.read("location", holding.fields)
        names = first.record.plan.rows["location"]["subLocationName"].values(first.fields)
        path = first.path[:1] if self.scope.grouping is Grouping.INSTITUTION else first.path
        return self._places(path, tuple(described.items()), tuple(names))

    def _location_key(self, holding: Holding) -> Hashable:
        if self.scope.grouping is Grouping.SHELF:
            return holding.path, format_rows.copy_numbers_of(holding), call_numbers_of([holding], self._tables)
        return holding.path[0] if self.scope.grouping is Grouping.INSTITUTION else holding.path

    def _searched_by(self, holdings: Sequence[Holding], bibliographic: Record | None) -> Values:
        """The bibliographic record has the last word. What it lacks comes from the holdings records."""
        own = own_identity(holdings, self._tables)
        values: Values = {f"search.{name}": texts for name, texts in own._asdict().items()}
        if bibliographic is None:
            return values | ({"search.titles": ((" ".join(own.title), own.title[0]),)} if own.title else {})
        return values | {
            name: texts for name, texts in search_values(by_tag(bibliographic.fields), self._tables).items() if texts
        }

    def title(self, read: TitleHoldings, bibliographic: Record | None, origins: Origins | None = None) -> Title:
        """Its locations are in the order of the input."""
        tables, scope, shown = self._tables, self.scope, read.shown(with_gone=self.scope.gone)
        describing = Describing(tables, scope, read.id, self._listings, origins)
        ids = copy_ids(read.holdings, tables) if scope.copies else {}
        grouped: dict[Hashable, list[Holding]] = {}
        for holding in shown:
            grouped.setdefault(self._location_key(holding), []).append(holding)
        locations = tuple([location_of(self._places_of(own), own, describing, ids) for own in grouped.values()])
        self.parts_listed += describing.budget.listed
        if not (scope.own_rows or scope.identifiers or scope.marcxml):
            return Title(read.id, locations)
        values = format_rows.of_title(shown[0], describing)
        name, identifiers = None, NO_IDENTIFIERS
        if scope.identifiers:
            values |= self._searched_by(shown, bibliographic)
            name, identifiers = name_in(values), identifiers_in(values)
        if scope.headings and bibliographic is not None:
            values |= headings_of(bibliographic, tables)
        marcxml = None
        if scope.marcxml and bibliographic is not None:
            marcxml = public_marcxml(bibliographic, tables, is_brief=scope.is_brief)
        return Title(read.id, locations, name, identifiers, marcxml, Description(values))
