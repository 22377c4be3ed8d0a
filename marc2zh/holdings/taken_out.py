"""List the parts that a title's notes took out of its statements, so that a report can show what was believed."""

from collections.abc import Iterator
from typing import NamedTuple

from marc2zh.extent.algebra.display import Display
from marc2zh.extent.claims.claim import Cause
from marc2zh.holdings.holding import TitleHoldings


class TakenOut(NamedTuple):
    """A part, or a range of parts, that a note calls lacking."""

    id: str  # of the title
    field: str  # such as "866 $z"
    parts: str
    words: str  # of a public note


def taken_out(title: TitleHoldings) -> Iterator[TakenOut]:
    for claims in [unit.claims for holding in title.holdings for unit in holding.units if unit.claims.claims]:
        for _, region, source, _ in claims.taken_out():
            if region.parts and source.cause is not Cause.STATEMENT:
                yield TakenOut(title.id or "", source.field, Display(claims.lexicon).run(region.parts), source.words)
