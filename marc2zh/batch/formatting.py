"""A title's holdings become the model, and the model becomes what one element set's writers take."""

from dataclasses import replace

from marc2zh.formats.arrangement import Settings
from marc2zh.formats.element_sets import arrangement_for
from marc2zh.holdings.account.titles import TitleMaker
from marc2zh.holdings.places import Places
from marc2zh.tables.compiled import Tables
from marc2zh.tables.levels import Level


class Formatting:
    def __init__(
        self,
        tables: Tables,
        level: Level,
        places: Places,
        remote_url: str,
        *,
        is_searched: bool = False,
        statements: str = "coded",
    ) -> None:
        """`is_searched` asks for all that a title is found by, even if the format does not show them."""
        headings = {family.unit: family.label for family in tables.families}
        self.arrangement = arrangement_for(
            Settings(level, tables.messages, headings, tables.opac1998_statuses, tables.marc, remote_url, statements)
        )
        self.scope = self.arrangement.scope
        if is_searched:
            self.scope = replace(self.scope, identifiers=True, headings=True)
        self.maker = TitleMaker(tables, self.scope, places)
        self.needs_bibliographic = self.scope.marcxml or self.scope.identifiers
