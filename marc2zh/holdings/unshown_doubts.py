"""Some doubts leave a summary and its list of parts as they are. They change the answers, and a note names them."""

from collections import Counter

from marc2zh.extent.algebra.lacking import explained, less
from marc2zh.extent.algebra.order import Cover, bounds
from marc2zh.extent.algebra.uniting import unite, with_captions
from marc2zh.extent.runs import Cause, Run
from marc2zh.holdings.holding import HeldPiece, HeldUnit, Holding
from marc2zh.tables.compiled import Tables


def _in_doubt(runs: tuple[Run, ...], absent: list[Run], there: list[Run]) -> tuple[Run, ...]:
    spans = [span for run in there if (span := bounds(run))]
    covers = {key: Cover([span for span in spans if span.keys[0] == key]) for key in {span.keys[0] for span in spans}}
    named = [run for run in absent if not ((span := bounds(run)) and span in covers.get(span.keys[0], ()))]
    if not named:
        return ()
    ends = {(run.start, run.end) for run in named}
    if ends <= {(run.start, run.end) for run in runs}:  # as in an extent of items, where nothing need be cut
        left = [run.in_doubt() if (run.start, run.end) in ends else run for run in runs]
    else:
        left = less(runs, incomplete=unite(named), mark=Run.in_doubt)
    return tuple(explained(left, Cause.PIECE))


def _under_absent_pieces(unit: HeldUnit, pieces: list[HeldPiece], copies: int, tables: Tables) -> tuple[Run, ...]:
    """A part is in doubt if its pieces are missing or gone, and there is no other copy that could have it."""
    absent = [
        piece for piece in pieces if piece.status in tables.absent and not (piece.is_gone and unit.is_from_pieces)
    ]
    counts = Counter(piece.runs for piece in absent)
    named = [run for runs, count in counts.items() if unit.is_from_pieces or count >= copies for run in runs]
    if not named:
        return ()
    there = [run for piece in pieces if piece.status not in tables.absent for run in piece.runs]
    return _in_doubt(unit.runs, with_captions(named, unit.runs), unite(with_captions(there, unit.runs)))


def with_unshown_doubts(holding: Holding, tables: Tables) -> Holding:
    units = []
    for unit in holding.units:
        if holding.pieces and unit.runs:
            pieces = [piece for piece in holding.pieces if piece.unit == unit.key]
            unit = unit._replace(with_doubts=_under_absent_pieces(unit, pieces, holding.number_of_copies, tables))
        # A summary that named a volume beside some of its issues would claim the whole of it.
        shown = [run for run in unit.runs if not (run.why and run.why.cause is Cause.SOME_ISSUES)]
        if 0 < len(shown) < len(unit.runs):
            unit = unit._replace(runs=tuple(shown), with_doubts=unit.with_doubts or unit.runs)
        if unit.only_itemized:
            # The statement or the item may be out of date, so the part is neither claimed nor denied.
            unsure = explained([run.in_doubt() for run in unit.only_itemized], Cause.CONFLICT)
            unit = unit._replace(with_doubts=(*(unit.with_doubts or unit.runs), *unsure))
        units.append(unit)
    return holding._replace(units=tuple(units))
