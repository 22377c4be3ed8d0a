"""A unit's parts are listed as a tree, with each piece at its part."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, cast

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.display import Display
from marc2zh.extent.algebra.listing import follow_one_another, is_one_part, itemize, parts_of
from marc2zh.extent.algebra.order import Bounds, Cover, bounds, years_of
from marc2zh.extent.algebra.uniting import in_input_order, numberings, unite, with_captions
from marc2zh.extent.numerals import Span, copy_numbers, numbers, overlap
from marc2zh.extent.patterns.budget import Budget, TooLong
from marc2zh.extent.patterns.prediction import NoLanding
from marc2zh.extent.runs import Levels, Part, Run
from marc2zh.extent.vocabulary import YEAR
from marc2zh.holdings.account.lending import Lending
from marc2zh.holdings.account.merging import Member, MergedUnit
from marc2zh.holdings.account.whole_volumes import with_whole_volumes
from marc2zh.holdings.holding import HeldPiece, Holding
from marc2zh.model import Extent, ListedPart, Note, NoteKind, Piece
from marc2zh.model.description import NOT_DESCRIBED
from marc2zh.schema.codes import UnitType

_MAX_SAME_NUMBERS = 20
_MAX_LABEL = 60
_ALWAYS_LISTED = 3  # runs, whatever is left of the budget


class _Claim(NamedTuple):
    """A holding states a run, for some of its copies or for all."""

    holding: Holding
    copy: str


class _Tie(NamedTuple):
    run: Run  # the piece's first
    piece: HeldPiece
    words: str  # all its runs, if it has several


@dataclass(slots=True, eq=False)
class _Node:
    """A part stands here while the tree grows."""

    label: str = ""
    levels: Levels = ()
    is_dated: bool = False
    part: Part | None = None
    summary: Run | str | None = None
    children: list["_Node"] = field(default_factory=list)
    pieces: list[HeldPiece] = field(default_factory=list)
    claims: list[_Claim] = field(default_factory=list)
    notes: dict[str, None] = field(default_factory=dict)
    numbering: int = 0
    years: Span | None = None

    def chronology(self, below: Sequence[ListedPart]) -> Levels:
        if self.part and (self.part.chronology or not below):
            return self.part.chronology
        if self.is_dated:
            return self.levels
        # A volume's year follows only if all its issues have the same.
        tops = {part.chronology[:1] for part in below}
        top = tops.pop() if len(tops) == 1 else ()
        return top if top and top[0].key == YEAR and self.levels[0].key != YEAR else ()


class PartTree:
    """With pieces, each stands at its part, and one that spans several parts stands for them.

    Without, the parts are those of the extent, and pieces are only counted.
    `repeated` is how many characters a format writes again with each part.
    """

    def __init__(self, unit: MergedUnit, display: Display, budget: Budget, *, with_pieces: bool, repeated: int) -> None:
        self.root = _Node()
        self._unit, self._display, self._budget = unit, display, budget
        self._repeated, self._pieces = repeated, unit.pieces
        self._index: dict[object, list[_Node]] = {}
        self._is_index = unit.family.unit is UnitType.indexUnit
        self._bound_runs: list[Run] = []  # of pieces that span several parts
        # A copy that is gone was never counted, so its pieces take nothing away.
        copies = (copy for member in unit.members for copy in member.holding.copies)
        self._of_gone_copies = {piece for copy in copies if copy.is_gone for piece in copy.pieces}
        members = [member for member in unit.members if not (with_pieces and member.unit.is_from_pieces)]
        held = _without(self._listed(members), [run for member in members for run in member.unit.unpublished])
        tied = self._tie(self._pieces, [run for member in unit.members for run in member.unit.runs], held)
        if with_pieces:
            self._place(_without(held, [] if self._is_index else self._bound_runs), tied)
        else:
            self._place(held, [_Tie(part, tie.piece, "") for tie in tied for part in self._parts_within(tie)])
            _prune(self.root)
        self._place_unread()
        self._index.clear()

    def parts(
        self, pieces: Mapping[HeldPiece, Piece], lending: Lending | None, extent: Extent
    ) -> tuple[ListedPart, ...]:
        """This can be asked once. `pieces` has the model's piece for each, or is empty if none are shown."""
        ranges = [node.summary for node in self.root.children if isinstance(node.summary, Run)]
        return with_whole_volumes(self._below(self.root, [], pieces, lending), extent, ranges + self._bound_runs)

    def _below(
        self, node: _Node, above: list[HeldPiece], pieces: Mapping[HeldPiece, Piece], lending: Lending | None
    ) -> tuple[ListedPart, ...]:
        # Each node is let go once it is listed, so that a large tree is not held twice.
        node.children.reverse()
        listed = []
        while node.children:
            child = node.children.pop()
            holding_it = above + child.pieces if child.pieces else above
            below = self._below(child, holding_it, pieces, lending) if child.children else ()
            unitemized = self._unitemized(child, holding_it)
            count = sum(unitemized.values())
            for piece in holding_it:
                count += not piece.is_gone
            if not child.claims:
                count = max([count, *(part.number_of_pieces for part in below)])
            description, is_lowest = NOT_DESCRIBED, bool(child.claims) or not below
            if lending and is_lowest:
                description = lending.of_part(holding_it, [holding for holding, copies in unitemized.items() if copies])
            listed.append(
                ListedPart(
                    label=child.label,
                    levels=child.levels,
                    is_dated=child.is_dated,
                    chronology=child.chronology(below),
                    designation=child.part,
                    summary=child.summary,
                    is_lowest=is_lowest,
                    number_of_pieces=count,
                    parts=below,
                    pieces=tuple([pieces[piece] for piece in child.pieces]) if pieces else (),
                    notes=tuple([Note(text, NoteKind.EXTENT) for text in child.notes]) if child.notes else (),
                    description=description,
                )
            )
        return tuple(listed)

    def _unitemized(self, node: _Node, pieces: list[HeldPiece]) -> dict[Holding, int]:
        """Each holding has so many copies of the part for which no piece speaks."""
        copies = _copies_claimed(node.claims)
        for piece in pieces:
            for same in self._unit.same_pieces[piece.identity]:
                holding = self._unit.member_of[same].holding
                if not same.is_gone:
                    copies[holding] = 0
                elif copies.get(holding) and same not in self._of_gone_copies:
                    copies[holding] -= 1
        return copies

    def _parts_within(self, tie: _Tie) -> list[Run]:
        runs = list(tie.piece.runs) if tie.words else [tie.run]
        return runs if self._is_index or (tie.run.is_single and not tie.words) else itemize(runs, self._budget)

    def _place(self, held: list[Run], tied: list[_Tie]) -> None:
        tie_of = {id(tie.run): tie for tie in tied}
        in_order, numbering = held, {}
        if tied or not self._is_in_order:
            groups = numberings(held + [tie.run for tie in tied])
            numbering = {id(run): index for index, group in enumerate(groups) for _, run, _ in group.runs}
            in_order = in_input_order([entry[:2] for entry in group.runs] for group in groups)
        for run in in_order:
            tie = tie_of.get(id(run))
            words = tie.words if tie else ""
            is_range = words or not is_one_part(run)
            node = self._range(words or run) if is_range else self._part(run, numbering.get(id(run), 0), tie)
            if tie:
                node.pieces.append(tie.piece)
                continue
            if run.note:
                node.notes[run.note] = None
            node.claims += self._claims_of(run)

    def _place_unread(self) -> None:
        """Extent that stays text is a part too, with the pieces that have it as their label."""
        for member in self._unit.members:
            for text in member.unit.texts:
                self._range(text).claims.append(_Claim(member.holding, ""))
        unplaced, self.root.pieces = self.root.pieces, []
        for piece in unplaced:
            is_extent = self._unit.names_part(piece) and not piece.runs and not piece.is_gone
            (self._range(piece.part_text) if is_extent else self.root).pieces.append(piece)

    def _listed(self, members: list[Member]) -> list[Run]:
        # Copies that state the same run are listed once.
        same: dict[Run, list[_Claim]] = {}
        for member in members:
            for run in member.unit.runs:
                claim = _Claim(member.holding, run.copy)
                same.setdefault(run._replace(copy="") if run.copy else run, []).append(claim)
        self._claims = list(same.values())
        runs = [run._replace(holder=place, note=run.note if run.is_single else "") for place, run in enumerate(same)]
        self._is_in_order = follow_one_another(runs)
        self._weigh(same)
        if len(runs) > max(self._budget.parts, _ALWAYS_LISTED):
            self._sum_up(members, [claim for claims in same.values() for claim in claims])
            return []
        self._budget.spend(len(runs))
        return runs if self._is_index else itemize(runs, self._budget, self._warn_unlisted)

    def _weigh(self, claimed: dict[Run, list[_Claim]]) -> None:
        runs = [*claimed, *(run for piece in self._pieces for run in piece.runs)]
        holders = (sum([len(copy_numbers(copy)) if copy else 1 for _, copy in claims]) for claims in claimed.values())
        self._budget.weigh_parts(self._repeated + max(map(_length, runs), default=0), max(holders, default=1))

    def _sum_up(self, members: list[Member], claims: list[_Claim]) -> None:
        """Not even its runs can be listed, so they are one part in words."""
        extents = [Extent(self._display.lexicon, (member.unit.claims,), is_index=self._is_index) for member in members]
        words = Extent.together(extents).display()
        self._range(words).claims += dict.fromkeys(claims)
        claims[0].holding.record.warn(WarningCode.TOO_MANY_PARTS, self._unit.family.values, words)

    def _claims_of(self, listed: Run) -> list[_Claim]:
        return self._claims[cast(int, listed.holder)]

    def _warn_unlisted(self, run: Run, failure: NoLanding | TooLong) -> None:
        code, detail = WarningCode.TOO_MANY_PARTS, self._display.run(run)
        if isinstance(failure, NoLanding):
            reached = f"; it leads to {self._display.part(failure.reached)}" if failure.reached else ""
            code, detail = WarningCode.PATTERN_DOES_NOT_LAND, f"{detail}: {failure.reason}{reached}"
        self._claims_of(run)[0].holding.record.warn(code, self._unit.family.values, detail)

    def _tie(self, pieces: Sequence[HeldPiece], runs: list[Run], held: list[Run]) -> list[_Tie]:
        """Place the pieces that name a part. The others stand at the unit."""
        stated = [run for piece in pieces for run in piece.runs]
        named = iter(with_captions(stated, runs or stated))
        has_gone = any(piece.is_gone for piece in pieces)
        in_extent = Cover([span for run in held if (span := bounds(run))] if has_gone else [])
        tied = []
        for piece in pieces:
            own = [next(named) for _ in piece.runs]
            own = own if self._is_index else unite([run._replace(doubt=None) for run in own])
            span = bounds(own[0]) if own else None
            # A withdrawn piece is no evidence that its part is held.
            is_stated = span is not None and (in_extent.touches(span) if own[0].is_single else span in in_extent)
            if not own or (piece.is_gone and not is_stated):
                self.root.pieces.append(piece)
                continue
            run = own[0]._replace(detailed=False)
            if (
                run.end
                and run.start.enumeration == run.end.enumeration != ()
                and (parts := parts_of(run, self._budget))
            ):
                run = run._replace(start=parts[0], end=parts[0])
            tied.append(_Tie(run, piece, self._display.runs(own) if len(own) > 1 else ""))
            self._bound_runs += own if len(own) > 1 or not run.is_single else ()
        return tied

    def _range(self, stated: Run | str) -> _Node:
        label = stated if isinstance(stated, str) else self._display.run(stated)
        known = self._index.setdefault(label, [])
        if not known:
            summary = stated if isinstance(stated, str) else stated._replace(holder=None)
            known.append(_Node(label[:_MAX_LABEL], summary=summary))
            self.root.children.append(known[0])
        return known[0]

    def _part(self, run: Run, numbering: int, tie: _Tie | None) -> _Node:
        node, part, when = self.root, run.start, years_of(run.start)
        months = part.chronology if run.by_months and len(part.chronology) > 1 else ()
        for depth, level in enumerate(part.levels, 1):
            key = id(node), level.key, numbers(level.value) or level.value, months
            known = self._index.setdefault(key, [])
            match = _same_part(known, numbering, when)
            if match is None:
                label = level.value if level.caption.startswith("(") else level.caption.replace("+", "") + level.value
                match = _Node(label, part.levels[:depth], not part.enumeration, numbering=numbering)
                known.append(match)
                node.children.append(match)
            node = match
            node.years = node.years or when
        if node.part is None or (not tie and sum(map(len, part)) > sum(map(len, node.part))):
            node.part = part
        return node


def _length(run: Run) -> int:
    """Return the length of the text that each of the run's parts has."""
    return sum([len(level.caption) + len(level.value) for levels in run.start for level in levels])


def _same_part(same_numbers: list[_Node], numbering: int, when: Span | None) -> _Node | None:
    """The same number in other years, in another numbering, is another part."""
    for other in same_numbers[-_MAX_SAME_NUMBERS:]:
        if other.numbering == numbering or not (when and other.years) or overlap(when, other.years):
            return other
    return None


def _copies_claimed(claims: list[_Claim]) -> dict[Holding, int]:
    if len(claims) == 1 and not claims[0].copy:
        return {claims[0].holding: claims[0].holding.number_of_copies}
    numbers: dict[Holding, set[str]] = {}
    for holding, copy in claims:
        numbers.setdefault(holding, set()).update(copy_numbers(copy) if copy else [""])
    return {holding: holding.number_of_copies if "" in own else len(own) for holding, own in numbers.items()}


def _prune(node: _Node) -> None:
    """It takes out the parts that only a piece names."""
    for child in node.children:
        _prune(child)
    node.children = [child for child in node.children if child.claims or child.children]


def _without(held: list[Run], others: Sequence[Run]) -> list[Run]:
    """Leave out the single parts that lie within the other runs."""
    spans: dict[str, list[Bounds]] = {}
    for span in filter(None, map(bounds, others)):
        spans.setdefault(span.keys[0], []).append(span)
    covers = {key: Cover(found) for key, found in spans.items()}

    def is_covered(run: Run) -> bool:
        span = bounds(run) if run.is_single else None
        return span is not None and span.keys[0] in covers and span in covers[span.keys[0]]

    return [run for run in held if not is_covered(run)] if covers else held
