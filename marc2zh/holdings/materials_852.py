"""Divides a record's extent by the $3 of its 852s."""

from dataclasses import replace

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.cutting import within, without
from marc2zh.extent.runs import Run
from marc2zh.holdings.extents import Extent
from marc2zh.holdings.holding import Holding, Share
from marc2zh.holdings.notes import display_of
from marc2zh.tables.compiled import Tables


def limit_of(holding: Holding) -> tuple[Run, ...]:
    return holding.materials.runs if holding.materials else ()


def is_plain(holding: Holding) -> bool:
    """Whether its 852 speaks of the whole title. A copy number in $3 limits nothing."""
    return not holding.materials or not (holding.materials.runs or holding.materials.words)


def stating(share: Share) -> tuple[int, ...]:
    """The ids of the fields that state a share's extent."""
    return tuple(id(field) for tag in (share.family.values, share.family.text) for field in share.fields.get(tag, ()))


def _set_runs(share: Share, runs: list[Run]) -> None:
    share.runs, share.words, share.is_portion = runs, share.words if runs == share.runs else "", True


class Limits:
    """The holdings of one record, some of which have a $3."""

    def __init__(self, holdings: list[Holding], untied: set[int], tables: Tables) -> None:
        self._holdings, self._untied, self._tables = holdings, untied, tables
        self._limited = [holding for holding in holdings if limit_of(holding)]
        self._plain = [holding for holding in holdings if is_plain(holding)]
        self._with_plain = {stating(share) for holding in self._plain for share in holding.shares}
        # What the $3s leave and no plain 852 has, by the fields that state it.
        self._left: dict[tuple[int, ...], Share] = {}
        self._left_by: dict[Holding, None] = {}

    def _in_words(self, share: Share) -> str:
        return Extent([share]).in_words(display_of(share, self._tables))

    def _outside_limits(self, share: Share, number: str = "") -> list[Run]:
        """Another copy's $3 takes nothing from the copy with this number."""
        limits = [
            run
            for holding in self._limited
            if holding.shares[0].family is share.family and (not number or holding.number in ("", number))
            for run in limit_of(holding)
        ]
        return without(share.runs, limits) if limits else share.runs

    def _leave(self, holding: Holding, share: Share) -> None:
        key = stating(share)
        if key not in self._with_plain:
            self._left_by[holding] = None
            if key not in self._left:
                self._left[key] = rest = replace(share)
                _set_runs(rest, self._outside_limits(share))

    def _limit(self, holding: Holding) -> None:
        main, limit = holding.shares[0], limit_of(holding)
        itemized = {piece.share for piece in holding.pieces}
        for share in holding.shares:
            if share.has_extent and (share is main or share not in itemized):
                self._leave(holding, share)
        holding.shares = [
            share for share in holding.shares if share is main or share in itemized or not share.has_extent
        ]
        if not main.has_extent:
            # Where every piece has the 852's label, nothing is held but the pieces.
            if not holding.pieces or any(tuple(piece.runs) != limit for piece in holding.pieces):
                _set_runs(main, list(limit))
            return
        inside = within(main.runs, limit)
        if not inside or main.texts:
            holding.record.warn(WarningCode.LIMIT_NOT_IN_EXTENT, self._tables.record.location, self._in_words(main))
            inside += [run._replace(doubtful=True) for run in without(limit, inside)]
            main.words, main.texts = "", []
        _set_runs(main, inside)

    def _drop_untied(self, holding: Holding) -> None:
        """An 852 that names a unit does not have what an 852 for the whole title has."""
        for share in holding.shares:
            if share.has_extent and stating(share) in self._with_plain and share.name != _name(holding):
                share.runs, share.texts, share.words, share.remark = [], [], "", ""
                share.fields = {tag: some for tag, some in share.fields.items() if tag not in self._tables.extent_tags}
        itemized = {piece.share for piece in holding.pieces}
        holding.shares = [share for share in holding.shares if share.has_extent or share in itemized] or holding.shares[
            :1
        ]

    def _remainder(self) -> Holding | None:
        shares = [share for share in self._left.values() if share.has_extent]
        if not shares:
            return None
        first, location = next(iter(self._left_by)), self._tables.record.location
        if any(holding.path[0] != first.path[0] for holding in self._left_by):
            first.record.warn(WarningCode.UNPLACED_PARTS, location, "; ".join(map(self._in_words, shares)))
            return None
        for share in shares:
            share.fields = {tag: some for tag, some in share.fields.items() if tag != location}
        fields = {tag: some for tag, some in first.fields.items() if tag != location}
        shares.sort(key=lambda share: share.family.unit)
        return Holding(
            first.record, fields, first.path[:1], remainder_of=tuple(self._left_by), has_own_count=False, shares=shares
        )

    def apply(self) -> Holding | None:
        """Returns the institution's holding of the parts that no 852 takes, if there are any."""
        for holding in self._plain if self._limited else ():
            for share in holding.shares:
                if share.runs and self._untied.issuperset(stating(share)):
                    _set_runs(share, self._outside_limits(share, holding.number))
        for holding in self._holdings:
            if limit_of(holding):
                self._limit(holding)
            elif self._plain and not is_plain(holding):
                self._drop_untied(holding)
        return self._remainder()


def _name(holding: Holding) -> str:
    return holding.materials.words if holding.materials else ""
