"""Find the 863-865 that an 876-878 names in its $8."""

from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from marc2zh.extent.algebra.order import Bounds, bounds, comparable, dates_agree
from marc2zh.extent.runs import Run
from marc2zh.model import Piece
from marc2zh.schema.codes import UnitType

# Runs overlap only where copies or notes differ, so a piece is in one of the last few that start before it.
_MOST_TRIED = 8


class LinkedRun(NamedTuple):
    kind: UnitType
    name: str  # of its unit
    run: Run
    copy: str
    link: str  # such as 1.2


class ItemLinks:
    def __init__(self, coded: Iterable[LinkedRun] = ()) -> None:
        self._coded = list(coded)
        self._sorted: dict[tuple[UnitType, str], list[tuple[Bounds, LinkedRun]]] = {}

    def _of_numbering(self, kind: UnitType, key: str) -> list[tuple[Bounds, LinkedRun]]:
        if (kind, key) not in self._sorted:
            found = [(span, each) for each in self._coded if each.kind is kind and (span := bounds(each.run))]
            own = [(span, each) for span, each in found if span.keys[0] == key]
            self._sorted[kind, key] = sorted(own, key=lambda pair: pair[0].low)
        return self._sorted[kind, key]

    def of(self, piece: Piece) -> str | None:
        """Return the link of the run that has all of the piece. In a range, $3 says which part it is."""
        runs = piece.part.recorded
        own = bounds(runs[0]) if self._coded and len(runs) == 1 else None
        if own is None:
            return None
        candidates = self._of_numbering(piece.kind, own.keys[0])
        end = bisect_right(candidates, own.low, key=lambda pair: pair[0].low)
        for span, each in reversed(candidates[max(end - _MOST_TRIED, 0) : end]):
            is_own = each.name in ("", piece.heading) and each.copy in ("", piece.description.get("marc.copyNumber"))
            # A reader takes an 863 of one part for the piece's own, so it may not be more than the piece.
            fits = span.covers(own) and (not each.run.is_single or own.covers(span))
            if is_own and fits and comparable(span.keys, own.keys) and dates_agree(each.run, runs[0]):
                return each.link
        return None
