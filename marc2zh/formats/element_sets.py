"""A writer names its element set, and that says how the model is arranged for it."""

from marc2zh.formats.arrangement import Arrangement, Settings
from marc2zh.formats.csv_rows.rows import RowsArrangement
from marc2zh.formats.marc_holdings.embedded import EmbeddedArrangement
from marc2zh.formats.marc_holdings.records import MarcArrangement, OclcArrangement
from marc2zh.formats.opac1998.statements import StatementArrangement
from marc2zh.formats.opacxml import OpacArrangement
from marc2zh.formats.zig.structure import StructureArrangement, listing_of
from marc2zh.model import Title
from marc2zh.tables.scope import Listing, Scope, has_bib_view, has_pieces


class WholeModel(Arrangement):
    """The model itself has all units, copies and pieces. A level adds its parts, and with pieces what is gone."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.scope = Scope(
            gone=has_pieces(self.level),
            units=True,
            units_stand_alone=True,
            listing=listing_of(self.level) if has_bib_view(self.level) else Listing.NONE,
            copies=True,
            units_of_copies=True,
            pieces=True,
            identifiers=True,
            marcxml=True,
        )

    def arrange(self, title: Title) -> Title:
        return title


_ARRANGEMENTS: dict[str, type[Arrangement]] = {
    "embedded": EmbeddedArrangement,
    "holdings": WholeModel,
    "marc": MarcArrangement,
    "oclc": OclcArrangement,
    "opac1998": StatementArrangement,
    "opacxml": OpacArrangement,
    "rows": RowsArrangement,
}


def arrangement_for(settings: Settings) -> Arrangement:
    return _ARRANGEMENTS.get(settings.level.element_set, StructureArrangement)(settings)
