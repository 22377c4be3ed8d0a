"""The Bath Profile has the element sets B-1, B-2 and C-2."""

from marc2zh.errors import TitleRejected
from marc2zh.formats.zig.writer import ZigWriter
from marc2zh.schema.declaration import BATH_NAMESPACE
from marc2zh.schema.models import HoldingsStatement, HoldingsStructure, LocalHoldings, SiteLocation


def _one_address(site: SiteLocation) -> SiteLocation:
    address = (", ".join(site.streetAddress),) if site.streetAddress else ()
    return site.model_copy(
        update={"streetAddress": address, "subLocation": site.subLocation and _one_address(site.subLocation)}
    )


def _narrowed(statement: HoldingsStatement) -> HoldingsStatement:
    """The profile allows one address to a location, and one copyView to a localHoldings."""
    copies = tuple(LocalHoldings(copyView=(copy,)) for local in statement.localHoldings for copy in local.copyView)
    site = _one_address(statement.holdingsSiteLocation)
    return statement.model_copy(
        update={"holdingsSiteLocation": site, "localHoldings": copies or statement.localHoldings}
    )


class BathWriter(ZigWriter):
    namespace = BATH_NAMESPACE
    dialect = "bath"
    element_set = "bath"

    def title(self, structure: HoldingsStructure) -> bytes:
        if self.options.level == "B-1" and structure.bibItemInfo.targetItemId is None:
            raise TitleRejected("Bath B-1 needs the title's id, and the record has no 004 or 001")
        statements = tuple(map(_narrowed, structure.holdingsStatement))
        return super().title(structure.model_copy(update={"holdingsStatement": statements}))
