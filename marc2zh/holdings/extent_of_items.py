"""What a holding's pieces say of its extent."""

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.order import Bounds, Cover, bounds, comparable
from marc2zh.extent.algebra.uniting import at_top_level, unite, with_captions
from marc2zh.extent.runs import Run
from marc2zh.holdings.descriptions import of_share
from marc2zh.holdings.holding import HeldPiece, Holding, Share
from marc2zh.holdings.notes import display_of
from marc2zh.tables.compiled import Tables


def _take_extent(holding: Holding, share: Share, live: list[HeldPiece], tables: Tables) -> None:
    # An item whose label is open, such as a box of current issues, does not hold all that follows.
    share.runs = [
        run._replace(copy=piece.copy, doubtful=run.doubtful or run.end is None) for piece in live for run in piece.runs
    ]
    # Beside a book that has no label, "CD" is not all that is held. Nor is the name of the unit an extent.
    name = of_share(holding, share, tables).get("unitName") if holding.materials else None
    labels = [piece.part_text for piece in live if piece.part_text not in ("", name)]
    if share.runs or len(labels) == len(live):
        share.texts = list(dict.fromkeys(labels))
    share.is_from_pieces = share.is_portion = share.has_extent
    if share.texts:
        more = f" (and {len(share.texts) - 1:,} more)" * (len(share.texts) > 1)
        holding.record.warn(WarningCode.LABEL_NOT_UNDERSTOOD, detail=share.texts[0] + more)


def _spans(runs: list[Run], like: Bounds) -> list[Bounds]:
    return [span for run in runs if (span := bounds(run)) and comparable(span.keys, like.keys)]


def _compare(holding: Holding, share: Share, pieces: list[HeldPiece], tables: Tables) -> None:
    """Warns where pieces and a stated extent certainly disagree. The extent stays as it is stated."""
    stated = unite(share.runs)
    first = bounds(stated[0]) if stated and not share.texts else None
    if first is None or len(held := _spans(stated, first)) < len(stated):
        return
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
            holding.record.warn(code, detail=display_of(share, tables).runs(unite(runs)))


def settle_extent(holding: Holding, tables: Tables) -> None:
    by_share: dict[Share, list[HeldPiece]] = {}
    for piece in holding.pieces:
        by_share.setdefault(piece.share, []).append(piece)
    for share, pieces in by_share.items():
        if not any(piece.runs or piece.part_text for piece in pieces):
            continue
        if share.has_extent:
            _compare(holding, share, pieces, tables)
        else:
            _take_extent(holding, share, [piece for piece in pieces if not piece.is_gone], tables)
