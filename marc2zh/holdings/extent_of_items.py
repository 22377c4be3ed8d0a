"""A holding's pieces give its extent where none is stated, and are compared with one that is."""

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.order import Bounds, Cover, bounds, comparable
from marc2zh.extent.algebra.uniting import at_top_level, unite, with_captions
from marc2zh.extent.claims.claim import Cause, Claim, Kind, Region, Source, doubt
from marc2zh.extent.claims.holding_claims import Claims
from marc2zh.extent.runs import Run
from marc2zh.holdings.extents import display_of
from marc2zh.holdings.holding import HeldPiece, HeldUnit, Holding, UnitKey
from marc2zh.holdings.unit_names import names_of
from marc2zh.tables.compiled import Tables

_ITEMS = Source(Cause.STATEMENT, "item")
_OPEN_ITEM = doubt(Cause.OPEN_ITEM)


def _from_pieces(holding: Holding, unit: HeldUnit, live: list[HeldPiece], tables: Tables) -> HeldUnit:
    # An item whose label is open, such as a box of current issues, does not hold all that follows.
    named = [run._replace(copy=piece.copy) for piece in live for run in piece.runs]
    runs = tuple([run if run.end else run.in_doubt(_OPEN_ITEM) for run in named])
    # Beside a book that has no label, "CD" is not all that is held. Nor is the name of the unit an extent.
    name = next(iter(names_of(holding, unit)), None) if holding.materials.names_parts else None
    labels = [piece.part_text for piece in live if piece.part_text not in ("", name)]
    texts = tuple(dict.fromkeys(labels)) if runs or len(labels) == len(live) else ()
    if texts:
        more = f" (and {len(texts) - 1:,} more)" if len(texts) > 1 else ""
        holding.record.warn(WarningCode.LABEL_NOT_UNDERSTOOD, detail=texts[0] + more)
    has_extent = bool(runs or texts)
    claims = Claims(runs, (), (_ITEMS._replace(runs=runs),), tables.vocabulary.lexicon())
    return unit._replace(claims=claims, texts=texts, is_from_pieces=has_extent, is_portion=has_extent)


def _spans(runs: list[Run], like: Bounds) -> list[Bounds]:
    return [span for run in runs if (span := bounds(run)) and comparable(span.keys, like.keys)]


def _compare(holding: Holding, unit: HeldUnit, pieces: list[HeldPiece], tables: Tables) -> HeldUnit:
    """A warning says where pieces and a stated extent certainly disagree. The extent stays as it is stated."""
    stated = unite(unit.runs)
    first = bounds(stated[0]) if stated and not unit.texts else None
    if first is None or len(held := _spans(stated, first)) < len(stated):
        return unit
    live = with_captions([run for piece in pieces if not piece.is_gone for run in piece.runs], stated)
    gone = with_captions([run for piece in pieces if piece.is_gone for run in piece.runs], stated)
    in_extent, on_shelf = Cover(held), Cover(_spans(unite(live), first) if gone else [])
    # A label such as v.5 fits an extent that has some issues of v.5.
    volumes = Cover(_spans(unite([Run(top.start, top.end) for top in map(at_top_level, stated)]), first))

    def is_outside(run: Run) -> bool:
        own = _spans([run, at_top_level(run)], first)
        return len(own) == 2 and (not in_extent.touches(own[0]) or own[1] not in volumes)

    outside = list(filter(is_outside, live))
    spans = ((run, span) for run in gone for span in _spans([run], first))
    lost = [run for run, span in spans if in_extent.touches(span) and span not in on_shelf]
    for code, runs in ((WarningCode.PIECE_OUTSIDE_EXTENT, outside), (WarningCode.GONE_IN_EXTENT, lost)):
        if runs:
            holding.record.warn(code, detail=display_of(unit.fields, tables).runs(unite(runs)))
    return unit.adding(Claim(Kind.HELD, Region(run), _ITEMS) for run in unite(outside))


def with_extent_of_items(holding: Holding, tables: Tables) -> Holding:
    """Where no extent is stated, it is what the live pieces name."""
    if not any(piece.runs or piece.part_text for piece in holding.pieces):
        return holding
    by_unit: dict[UnitKey, list[HeldPiece]] = {}
    for piece in holding.pieces:
        by_unit.setdefault(piece.unit, []).append(piece)
    units = []
    for unit in holding.units:
        pieces = by_unit.get(unit.key, [])
        if any(piece.runs or piece.part_text for piece in pieces):
            if unit.has_extent:
                unit = _compare(holding, unit, pieces, tables)
            else:
                unit = _from_pieces(holding, unit, [piece for piece in pieces if not piece.is_gone], tables)
        units.append(unit)
    return holding._replace(units=tuple(units))
