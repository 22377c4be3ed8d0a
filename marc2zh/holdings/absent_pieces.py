"""Doubt a part whose pieces are missing or gone, if there is no other copy that could have it."""

from collections import Counter

from marc2zh.extent.algebra.order import Cover, bounds
from marc2zh.extent.algebra.uniting import unite, with_captions
from marc2zh.extent.claims.claim import Cause, Claim, Kind, Region, Source
from marc2zh.extent.runs import Run
from marc2zh.holdings.holding import HeldPiece, HeldUnit, Holding
from marc2zh.tables.compiled import Tables

_AN_ITEM = Source(Cause.PIECE, "item")


def _absent_parts(unit: HeldUnit, pieces: list[HeldPiece], copies: int, tables: Tables) -> list[Run]:
    absent = [
        piece for piece in pieces if piece.status in tables.absent and not (piece.is_gone and unit.is_from_pieces)
    ]
    counts = Counter(piece.runs for piece in absent)
    named = [run for runs, count in counts.items() if unit.is_from_pieces or count >= copies for run in runs]
    if not named:
        return []
    there = [run for piece in pieces if piece.status not in tables.absent for run in piece.runs]
    spans = [span for run in unite(with_captions(there, unit.runs)) if (span := bounds(run))]
    covers = {key: Cover([span for span in spans if span.keys[0] == key]) for key in {span.keys[0] for span in spans}}
    named = with_captions(named, unit.runs)
    return [run for run in named if not ((span := bounds(run)) and span in covers.get(span.keys[0], ()))]


def doubt_absent_pieces(holding: Holding, tables: Tables) -> Holding:
    """Add a claim for each such part. It changes the answers, and leaves the summary and the list of parts alone."""
    if not any(piece.status in tables.absent for piece in holding.pieces):
        return holding
    units = []
    for unit in holding.units:
        pieces = [piece for piece in holding.pieces if piece.unit == unit.key]
        parts = _absent_parts(unit, pieces, holding.number_of_copies, tables)
        units.append(unit.adding(Claim(Kind.IN_DOUBT, Region(run), _AN_ITEM) for run in parts))
    return holding._replace(units=tuple(units))
