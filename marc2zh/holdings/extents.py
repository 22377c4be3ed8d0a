"""The extent that one or several holdings have of a unit."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from marc2zh import model
from marc2zh.extent.algebra.display import Display
from marc2zh.extent.algebra.uniting import at_top_level, distinct, summed_up, unite
from marc2zh.extent.numerals import is_number
from marc2zh.extent.runs import Run
from marc2zh.extent.vocabulary import Lexicon
from marc2zh.holdings.copies import copy_numbers
from marc2zh.holdings.holding import HeldCopy, HeldUnit, Holding
from marc2zh.schema.codes import UnitType
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields


def lexicon_of(fields: Fields, tables: Tables) -> Lexicon:
    """Extent is displayed in the language of its record."""
    return tables.vocabulary.lexicon(tables.rows["unit"]["language"].read(fields) or "eng")


def display_of(fields: Fields, tables: Tables) -> Display:
    return Display(lexicon_of(fields, tables))


def extent_of(unit: HeldUnit, tables: Tables, wall: model.MovingWall | None = None) -> model.Extent:
    is_index = unit.key.kind is UnitType.indexUnit
    return model.Extent(
        lexicon_of(unit.fields, tables), unit.runs, unit.texts, unit.lacking, unit.words, wall, is_index
    )


def runs_of(shares: Sequence[HeldUnit]) -> Sequence[Run]:
    """A break that one holding states must not keep another's runs apart, so each run names its share."""
    if len(shares) == 1:
        return shares[0].runs
    once_each = {id(share.runs): share for share in shares}.values()  # one record's 852s may have the very same
    return [run._replace(holder=share) for share in once_each for run in share.runs]


def texts_of(shares: Iterable[HeldUnit]) -> list[str]:
    return list(dict.fromkeys(text for share in shares for text in share.texts))


class Extent:
    """The shares of one unit, united."""

    __slots__ = ("_is_index", "_shares", "runs", "texts")

    def __init__(self, shares: Sequence[HeldUnit]) -> None:
        self._shares, self._is_index = shares, shares[0].family.unit is UnitType.indexUnit
        runs = runs_of(shares)
        self.runs = distinct(runs) if self._is_index else [summed_up(run) for run in unite(runs)]
        self.texts = texts_of(shares)

    def in_words(self, display: Display) -> str:
        words = {share.words for share in self._shares if share.has_extent}
        if len(words) == 1 and "" not in words:
            return words.pop()
        return "; ".join(filter(None, [display.runs(self.runs), *self.texts]))

    @property
    def only_run(self) -> Run | None:
        """The extent, if one run says all of it."""
        return self.runs[0] if len(self.runs) == 1 and not self.texts else None

    @property
    def number_of_parts(self) -> int | None:
        """How many top-level parts the runs hold, if that is plain arithmetic."""
        if len(self.runs) > 1 and any(run.by_months for run in self.runs):
            return None  # two runs may share a volume
        total = 0
        for run in self.runs:
            if run.end is None or run.doubtful or not len(run.start.enumeration) == len(run.end.enumeration) == 1:
                return None
            first, last = run.start.enumeration[0], run.end.enumeration[0]
            if first.key != last.key or not is_number(first.value) or not is_number(last.value):
                return None
            if (run.pattern and run.pattern.rules) or int(last.value) < int(first.value):
                return None
            if first != last and self._is_index:
                return None
            total += int(last.value) - int(first.value) + 1
        return None if self.texts else total or None


def with_notes_apart(runs: Sequence[Run], unit: UnitType, *, in_detail: bool) -> list[Run]:
    """United runs for a format that gives each its own note. Without detail, only the top level and its gaps show."""
    if unit is UnitType.indexUnit:
        return distinct(runs if in_detail else map(at_top_level, runs))
    shown = runs if in_detail else map(_summarized, runs)
    return unite([run._replace(doubtful=True) if run.note else run for run in shown])


def _summarized(run: Run) -> Run:
    """A summary gives a volume of which any issue is held, so neither a gap nor a doubt inside one shows."""
    top = at_top_level(run)
    if run.end is None or len(run.end.enumeration) < 2:
        return top
    return top._replace(break_after="", doubtful=run.doubtful and top.start.enumeration != run.end.enumeration[:1])


class CopyExtent(NamedTuple):
    share: HeldUnit
    own: Extent | None
    together: Extent | None  # stated for all the holding's copies, without saying which has what


class CopyExtents:
    """What each copy of one holding has of each unit."""

    def __init__(self, holding: Holding) -> None:
        self._shares = [share for share in holding.units if not share.is_gone]
        self._by_copy: dict[tuple[HeldUnit, str], list[Run]] = {}
        self._together: dict[HeldUnit, Extent | None] = {}
        for share in holding.units if len(holding.copies) > 1 else ():
            for run in share.runs:
                for number in copy_numbers(run.copy):
                    self._by_copy.setdefault((share, number), []).append(run)
            self._together[share] = _if_any(replace(share, runs=tuple(run for run in share.runs if not run.copy)))

    def of(self, copy: HeldCopy) -> list[CopyExtent]:
        if copy.is_gone:
            return []
        if not copy.is_one_of_several:
            return [CopyExtent(share, _if_any(share), None) for share in self._shares]
        found = []
        for share in self._shares:
            own = replace(share, runs=tuple(self._by_copy.get((share, copy.number), ())), texts=(), words="")
            found.append(CopyExtent(share, _if_any(own), self._together[share]))
        return found


def _if_any(share: HeldUnit) -> Extent | None:
    return Extent([share]) if share.has_extent else None
