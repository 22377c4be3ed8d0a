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
        identifiers: bool = False,
        statements: str = "coded",
    ) -> None:
        """`identifiers` asks for a title's name and numbers, even if the format does not show them."""
        headings = {family.unit: family.label for family in tables.families}
        self.arrangement = arrangement_for(
            Settings(level, tables.messages, headings, tables.opac1998_statuses, tables.marc, remote_url, statements)
        )
        self.scope = replace(self.arrangement.scope, identifiers=True) if identifiers else self.arrangement.scope
        self.maker = TitleMaker(tables, self.scope, places)
        self.needs_bibliographic = self.scope.marcxml or self.scope.identifiers
