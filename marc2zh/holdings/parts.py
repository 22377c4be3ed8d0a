"""A unit's parts as a tree, with each piece at its part."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import cast

from marc2zh.extent.display import Display
from marc2zh.extent.listing import Cover, itemize, parts_of
from marc2zh.extent.numerals import Span, numbers
from marc2zh.extent.order import Bounds, bounds, years_of
from marc2zh.extent.prediction import NoLanding, TooLong
from marc2zh.extent.runs import Levels, Part, Run
from marc2zh.extent.uniting import in_input_order, numberings, unite, with_captions
from marc2zh.extent.vocabulary import YEAR
from marc2zh.holdings.account import HeldPiece, Holding
from marc2zh.holdings.units import Unit
from marc2zh.schema.codes import UnitType

_MAX_NAMESAKES = 20
_MAX_LABEL = 60


@dataclass(slots=True, eq=False)
class Node:
    label: str = ""
    levels: Levels = ()  # from the top down to this part
    is_dated: bool = False  # the levels are dates
    part: Part | None = None  # if the part is stated, and not only above stated ones
    summary: Run | str | None = None
    children: list["Node"] = field(default_factory=list)
    pieces: list[HeldPiece] = field(default_factory=list)
    holdings: set[Holding] = field(default_factory=set)
    notes: dict[str, None] = field(default_factory=dict)
    numbering: int = 0
    years: Span | None = None

    @property
    def number_of_pieces(self) -> int:
        """The pieces that hold the part, else the copies that do."""
        if self.pieces or self.holdings:
            return (
                sum(not piece.is_gone for piece in self.pieces)
                if self.pieces
                else sum([holding.count for holding in self.holdings])
            )
        return max([child.number_of_pieces for child in self.children], default=0)

    def chronology(self) -> Levels:
        if self.part:
            return self.part.chronology
        if self.is_dated:
            return self.levels
        # A volume's year follows only if all its issues have the same.
        tops = {child.chronology()[:1] for child in self.children}
        top = tops.pop() if len(tops) == 1 else ()
        return top if top and top[0].key == YEAR and self.levels[0].key != YEAR else ()


class PartTree:
    def __init__(self, unit: Unit, display: Display, *, with_pieces: bool) -> None:
        self.root = Node(holdings=set(unit.shares.values()))
        self._unit, self._display = unit, display
        self._index: dict[object, list[Node]] = {}
        runs = [run for share in unit.shares for run in share.runs]
        self._is_index = unit.family.unit is UnitType.indexUnit
        self._bound_runs: list[Run] = []  # of pieces that span several parts
        held = _without(self._listed(), [run for share in unit.shares for run in share.unpublished])
        tied = self._tie(unit.pieces if with_pieces else [], runs, held)
        # A piece that spans several parts stands for them.
        everything = _without(held, [] if self._is_index else self._bound_runs) + [run for run, _, _ in tied]
        piece_of = {id(run): (piece, text) for run, piece, text in tied}
        groups = numberings(everything)
        numbering = {id(run): index for index, group in enumerate(groups) for _, run, _ in group.runs}
        for run in in_input_order([entry[:2] for entry in group.runs] for group in groups):
            piece, text = piece_of.get(id(run), (None, ""))
            node = self._range(text or run) if text or not run.is_single else self._part(run, numbering[id(run)], piece)
            if piece:
                node.pieces.append(piece)
                continue
            if run.note:
                node.notes[run.note] = None
            node.holdings.update(_holdings_of(run))
        for share, holding in unit.shares.items():
            for text in share.texts:
                self._range(text).holdings.add(holding)

    def _listed(self) -> list[Run]:
        # Copies that state the same run are listed once.
        same: dict[Run, list[Holding]] = {}
        for share, holding in self._unit.shares.items():
            for run in share.runs:
                same.setdefault(run._replace(copy="") if run.copy else run, []).append(holding)
        runs = [run._replace(holder=holdings, note=run.note if run.is_single else "") for run, holdings in same.items()]
        return runs if self._is_index else itemize(runs, self._warn_unlisted)

    def _warn_unlisted(self, run: Run, failure: NoLanding | TooLong) -> None:
        code, detail = "too-many-parts", self._display.run(run)
        if isinstance(failure, NoLanding):
            reached = f"; it leads to {self._display.part(failure.reached)}" if failure.reached else ""
            code, detail = "pattern-does-not-land", f"{detail}: {failure.reason}{reached}"
        _holdings_of(run)[0].record.warn(code, self._unit.family.values, detail)

    def _tie(self, pieces: Sequence[HeldPiece], runs: list[Run], held: list[Run]) -> list[tuple[Run, HeldPiece, str]]:
        """Each tied piece with its first run, and with all its runs in words if it has several."""
        stated = [run for piece in pieces for run in piece.runs]
        named = iter(with_captions(stated, runs or stated))
        in_extent = Cover([span for run in held if (span := bounds(run))])
        tied = []
        for piece in pieces:
            own = [next(named) for _ in piece.runs]
            own = own if self._is_index else unite([run._replace(doubtful=False) for run in own])
            span = bounds(own[0]) if own else None
            # A withdrawn piece is no evidence that its part is held.
            if not own or (piece.is_gone and not (span and span in in_extent)):
                self.root.pieces.append(piece)
                continue
            run = own[0]._replace(detailed=False)
            if run.end and run.start.enumeration == run.end.enumeration != () and (parts := parts_of(run)):
                run = run._replace(start=parts[0], end=parts[0])
            tied.append((run, piece, self._display.runs(own) if len(own) > 1 else ""))
            self._bound_runs += own if len(own) > 1 or not run.is_single else ()
        return tied

    def _range(self, stated: Run | str) -> Node:
        label = stated if isinstance(stated, str) else self._display.run(stated)
        known = self._index.setdefault(label, [])
        if not known:
            known.append(Node(label[:_MAX_LABEL], summary=stated))
            self.root.children.append(known[0])
        return known[0]

    def _part(self, run: Run, numbering: int, piece: HeldPiece | None) -> Node:
        node, part, when = self.root, run.start, years_of(run.start)
        for depth, level in enumerate(part.levels, 1):
            key = id(node), level.key, numbers(level.value) or level.value
            known = self._index.setdefault(key, [])
            # The same number in other years, in another numbering, is another part.
            match = next(
                (
                    other
                    for other in known[-_MAX_NAMESAKES:]
                    if other.numbering == numbering or not (when and other.years) or _overlap(when, other.years)
                ),
                None,
            )
            if match is None:
                label = level.value if level.caption.startswith("(") else level.caption + level.value
                match = Node(label, part.levels[:depth], not part.enumeration, numbering=numbering)
                known.append(match)
                node.children.append(match)
            node = match
            node.years = node.years or when
        if node.part is None or (not piece and sum(map(len, part)) > sum(map(len, node.part))):
            node.part = part
        return node


def _holdings_of(listed: Run) -> list[Holding]:
    return cast(list[Holding], listed.holder)


def _overlap(one: Span, other: Span) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


def _without(held: list[Run], others: Sequence[Run]) -> list[Run]:
    """Less the single parts that lie within the other runs."""
    spans: dict[str, list[Bounds]] = {}
    for span in filter(None, map(bounds, others)):
        spans.setdefault(span.keys[0], []).append(span)
    covers = {key: Cover(found) for key, found in spans.items()}

    def is_covered(run: Run) -> bool:
        span = bounds(run) if run.is_single else None
        return span is not None and span.keys[0] in covers and span in covers[span.keys[0]]

    return [run for run in held if not is_covered(run)] if covers else held
