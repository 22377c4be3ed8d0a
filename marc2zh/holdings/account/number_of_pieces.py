"""A copy's pieces can be counted only if its items stand for them. One barcode does not make twenty volumes one."""

from collections.abc import Sequence
from math import inf

from marc2zh.extent.algebra.order import Cover, bounds
from marc2zh.extent.algebra.uniting import unite, with_captions
from marc2zh.holdings.extents import extent_of
from marc2zh.holdings.holding import HeldPiece, HeldUnit, Holding, UnitKey
from marc2zh.tables.compiled import Tables


def _is_itemized(unit: HeldUnit, pieces: Sequence[HeldPiece], tables: Tables) -> bool:
    """It is if its items name all its stated parts, or are at least as many."""
    if not unit.states_extent:
        return True
    spans = filter(None, map(bounds, unite(with_captions([run for piece in pieces for run in piece.runs], unit.runs))))
    named = Cover(list(spans))
    stated = list(map(bounds, unit.runs))
    itemized = [span for span in stated if span and span in named]
    if not unit.texts and len(itemized) == len(stated):
        return True
    return len(pieces) >= (extent_of(unit, tables, None).number_of_parts or inf)


def has_all_its_pieces(holding: Holding, tables: Tables) -> bool:
    if holding.is_counted_by_items:
        return True
    by_unit: dict[UnitKey, list[HeldPiece]] = {}
    for piece in holding.pieces:
        by_unit.setdefault(piece.unit, []).append(piece)
    return all(_is_itemized(unit, by_unit.get(unit.key, ()), tables) for unit in holding.units)
