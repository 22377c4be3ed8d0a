"""An extent knows which parts are held, lacking and in doubt."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from marc2zh.extent.algebra import citations
from marc2zh.extent.algebra.citations import Answer, Citation, Number
from marc2zh.extent.algebra.cutting import without
from marc2zh.extent.algebra.display import Display
from marc2zh.extent.algebra.gaps import gaps_between
from marc2zh.extent.algebra.order import years_of
from marc2zh.extent.algebra.uniting import distinct, summed_up, unite
from marc2zh.extent.numerals import is_number
from marc2zh.extent.pattern import Pattern
from marc2zh.extent.runs import Cause, MovingWall, Run, Why
from marc2zh.extent.vocabulary import Lexicon


class Doubt(NamedTuple):
    """Some of this run may be lacking."""

    run: Run
    cause: Cause
    words: str = ""  # of the statement or the public note that says so


class Askable:
    """Whatever has an extent can be asked for a part."""

    __slots__ = ()

    def answer(self, asked: Citation) -> Answer:
        raise NotImplementedError

    def holds(self, *, volume: Number = None, issue: Number = None, year: Number = None) -> Answer:
        """The answer says whether the whole of a volume, an issue or a year is held."""
        return self.answer(Citation.of(volume, issue, year))


@dataclass(frozen=True)
class Extent(Askable):
    """An extent is false if the record states none, as for most books."""

    lexicon: Lexicon = field(repr=False)
    recorded: tuple[Run, ...] = ()  # as the fields state them, before they are united
    texts: tuple[str, ...] = ()  # that were not understood
    named_as_lacking: tuple[Run, ...] = ()  # of one copy at least
    words: str = ""  # the cataloguer's own, if they say all of it
    wall: MovingWall | None = None
    is_index: bool = False  # so its runs are never joined
    is_fully_stated: bool = True  # else more may be held than it says
    with_doubts: tuple[Run, ...] = ()  # the runs again, if there is a doubt that a summary would not show

    @classmethod
    def together(cls, extents: Sequence["Extent"]) -> "Extent":
        """The result has whatever any of them has."""
        if len(extents) == 1:
            return extents[0]
        stated = [extent for extent in extents if extent]
        if not stated:
            return extents[0] if extents else cls(Lexicon({}, {}, {}))
        words, walls = {extent.words for extent in stated}, {extent.wall for extent in stated}
        # A break that one holding states must not keep another's runs apart, so each run names its holder.
        # One record's 852s may have the very same runs, and these are told without reading them.
        once_each = {id(each.recorded): each.recorded for each in stated}
        in_order = sorted(filter(None, dict.fromkeys(once_each.values())), key=_order_of_holders)
        runs = [run._replace(holder=(place, run.holder)) for place, own in enumerate(in_order) for run in own]
        with_doubts = []
        if any(each.with_doubts for each in stated):
            with_doubts = [run for each in stated for run in each.with_doubts or each.recorded]
        return cls(
            stated[0].lexicon,
            tuple(runs),
            tuple(dict.fromkeys(text for extent in stated for text in extent.texts)),
            tuple(dict.fromkeys(run for extent in stated for run in extent.named_as_lacking)),
            words.pop() if len(words) == 1 else "",
            walls.pop() if len(walls) == 1 else None,
            extents[0].is_index,
            all(extent and extent.is_fully_stated for extent in extents),
            tuple(with_doubts),
        )

    def changed(self, change: Callable[[Sequence[Run]], Sequence[Run]]) -> "Extent":
        """The result has other runs, and is the same in all else."""
        return replace(
            self,
            recorded=tuple(change(self.recorded)),
            with_doubts=self.with_doubts and tuple(change(self.with_doubts)),
        )

    def __bool__(self) -> bool:
        return bool(self.recorded or self.texts)

    @cached_property
    def runs(self) -> tuple[Run, ...]:
        """These are all its runs, united: those that are held and those in doubt."""
        return self._united(self.recorded)

    def _united(self, runs: Sequence[Run]) -> tuple[Run, ...]:
        return tuple(distinct(runs) if self.is_index else map(summed_up, unite(runs)))

    @cached_property
    def _runs_to_answer_by(self) -> tuple[Run, ...]:
        return self._united(self.with_doubts) if self.with_doubts else self.runs

    @property
    def held(self) -> tuple[Run, ...]:
        return tuple(run for run in self._runs_to_answer_by if not run.doubtful)

    @property
    def in_doubt(self) -> tuple[Doubt, ...]:
        return tuple(
            Doubt(run, *(run.why or Why(Cause.NOTATION))[:2]) for run in self._runs_to_answer_by if run.doubtful
        )

    @property
    def lacking(self) -> tuple[Run, ...]:
        """A note or a statement names these parts as lacking, and no other copy holds them."""
        return tuple(run for run in unite(without(self.named_as_lacking, self.held)) if not run.doubtful)

    @property
    def pattern(self) -> Pattern | None:
        """This is the publication pattern of the last run that has one."""
        return next((run.pattern for run in reversed(self.recorded) if run.pattern), None)

    @property
    def only_run(self) -> Run | None:
        """This is the extent, if one run says all of it."""
        return self.runs[0] if len(self.runs) == 1 and not self.texts else None

    @property
    def number_of_parts(self) -> int | None:
        """The runs have so many top-level parts, if that is plain arithmetic."""
        if self.texts or (len(self.runs) > 1 and any(run.by_months for run in self.runs)):
            return None  # two runs by months may share a volume
        total = 0
        for run in self.runs:
            count = _count(run)
            if count is None or (self.is_index and count > 1):
                return None
            total += count
        return total or None

    def answer(self, asked: Citation) -> Answer:
        answer = citations.holds(self._runs_to_answer_by, asked, self.lexicon)
        return Answer.UNKNOWN if answer is Answer.NO and self._may_have_more else answer

    @property
    def _may_have_more(self) -> bool:
        return bool(self.texts) or not self.is_fully_stated

    def gaps(self) -> tuple[Run, ...]:
        """These parts lie between the runs, and are certainly not held."""
        return () if self._may_have_more else tuple(gaps_between(self.runs))

    def display(self) -> str:
        """The text is the cataloguer's own if that says all, and else in the punctuation of Z39.71."""
        return self.words or "; ".join(filter(None, [Display(self.lexicon).runs(self.runs), *self.texts]))

    def __str__(self) -> str:
        return self.display()


def _order_of_holders(runs: tuple[Run, ...]) -> tuple[object, ...]:
    """The earliest comes first, and the order of the records has no say."""
    return years_of(runs[0].start) or (0, 0), [
        (run.start, run.end or (), run.break_after, run.doubtful) for run in runs
    ]


def _count(run: Run) -> int | None:
    if run.end is None or run.doubtful or not len(run.start.enumeration) == len(run.end.enumeration) == 1:
        return None
    first, last = run.start.enumeration[0], run.end.enumeration[0]
    if first.key != last.key or not is_number(first.value) or not is_number(last.value):
        return None
    if (run.pattern and run.pattern.rules) or int(last.value) < int(first.value):
        return None
    return int(last.value) - int(first.value) + 1
