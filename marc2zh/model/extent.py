"""An extent knows which parts are held, lacking and in doubt."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from marc2zh.extent.algebra.citations import Answer, Citation, Number, best_of
from marc2zh.extent.algebra.cutting import without
from marc2zh.extent.algebra.display import Display
from marc2zh.extent.algebra.gaps import gaps_between
from marc2zh.extent.algebra.order import years_of
from marc2zh.extent.algebra.uniting import distinct, summed_up, unite
from marc2zh.extent.claims.answers import Verdict, verdict
from marc2zh.extent.claims.claim import Cause, Claim, MovingWall
from marc2zh.extent.claims.holding_claims import Claims
from marc2zh.extent.numerals import is_number
from marc2zh.extent.pattern import Pattern
from marc2zh.extent.runs import Run
from marc2zh.extent.vocabulary import NO_LEXICON, Lexicon
from marc2zh.model.explanation import Explanation, best_explanation, reasons_for


class Doubt(NamedTuple):
    """A run of which some may be lacking."""

    run: Run
    cause: Cause
    words: str = ""  # of the statement or the public note that says so


class Askable:
    """Whatever has an extent can be asked for a part."""

    __slots__ = ()

    def extents(self) -> Sequence["Extent"]:
        """Return the extents that answer for it. Supplements and indexes do not answer for a title."""
        raise NotImplementedError

    def answer(self, asked: Citation) -> Answer:
        return best_of(extent.answer(asked) for extent in self.extents())

    def explanation(self, asked: Citation) -> Explanation:
        return best_explanation([extent.explanation(asked) for extent in self.extents()])

    def holds(self, *, volume: Number = None, issue: Number = None, year: Number = None) -> Answer:
        """Say whether the whole of a volume, an issue or a year is held."""
        return self.answer(Citation.of(volume, issue, year))

    def explain(self, *, volume: Number = None, issue: Number = None, year: Number = None) -> Explanation:
        """Give the answer of `holds`, with the fields and the public words that decided it."""
        return self.explanation(Citation.of(volume, issue, year))


@dataclass(frozen=True)
class Extent(Askable):
    """The claims of one or more holdings. It is false if they state no extent, as for most books."""

    lexicon: Lexicon = field(repr=False)
    holdings: tuple[Claims, ...] = ()  # a note of one says nothing of another
    texts: tuple[str, ...] = ()  # that were not understood
    words: str = ""  # the cataloguer's own, if they say all of it
    wall: MovingWall | None = None
    is_index: bool = False  # so its runs are never joined
    is_fully_stated: bool = True  # else more may be held than it says

    @classmethod
    def of_runs(cls, lexicon: Lexicon, runs: Sequence[Run], texts: tuple[str, ...] = ()) -> "Extent":
        """Make the extent of runs that nothing limits."""
        return cls(lexicon, (Claims(tuple(runs), lexicon=lexicon),) if runs else (), texts)

    @classmethod
    def together(cls, extents: Sequence["Extent"]) -> "Extent":
        """Merge the extents of several copies."""
        if len(extents) == 1:
            return extents[0]
        stated = [extent for extent in extents if extent]
        if not stated:
            return extents[0] if extents else cls(NO_LEXICON)
        words, walls = {extent.words for extent in stated}, {extent.wall for extent in stated}
        # One record's 852s may have the very same claims, and these are told without reading them.
        once_each = {id(claims): claims for extent in stated for claims in extent.holdings if claims.stated}
        return cls(
            stated[0].lexicon,
            tuple(sorted(dict.fromkeys(once_each.values()), key=_order_of_holders)),
            tuple(dict.fromkeys(text for extent in stated for text in extent.texts)),
            words.pop() if len(words) == 1 else "",
            walls.pop() if len(walls) == 1 else None,
            extents[0].is_index,
            all(extent and extent.is_fully_stated for extent in extents),
        )

    def limited_by(self, claims: Sequence[Claim]) -> "Extent":
        """Add claims to each of its holdings."""
        return replace(self, holdings=tuple([each.adding(claims) for each in self.holdings])) if claims else self

    def extents(self) -> Sequence["Extent"]:
        return [self]

    def __bool__(self) -> bool:
        return bool(self.holdings or self.texts)

    @property
    def recorded(self) -> tuple[Run, ...]:
        """The runs that a summary shows, before they are united."""
        return self.holdings[0].shown if len(self.holdings) == 1 else self._shown_by_all

    @cached_property
    def _shown_by_all(self) -> tuple[Run, ...]:
        return _with_holders(each.shown for each in self.holdings)

    @property
    def derived(self) -> tuple[Run, ...]:
        """The same, with the doubts that a summary would not show, such as that of a missing piece."""
        return self.holdings[0].runs if len(self.holdings) == 1 else _with_holders(each.runs for each in self.holdings)

    @cached_property
    def runs(self) -> tuple[Run, ...]:
        """These are all its runs, united: those that are held and those in doubt."""
        return self._united(self.recorded)

    def _united(self, runs: Sequence[Run]) -> tuple[Run, ...]:
        return tuple(distinct(runs) if self.is_index else map(summed_up, unite(runs)))

    @cached_property
    def _judged_runs(self) -> tuple[Run, ...]:
        return self._united(self.derived)

    @property
    def held(self) -> tuple[Run, ...]:
        """The runs that are not in doubt."""
        return tuple(run for run in self._judged_runs if not run.doubt)

    @property
    def in_doubt(self) -> tuple[Doubt, ...]:
        """The other runs, each with its cause."""
        return tuple(
            Doubt(run, run.doubt.source.cause, run.doubt.source.words) for run in self._judged_runs if run.doubt
        )

    @property
    def lacking(self) -> tuple[Run, ...]:
        """The parts that a note or a statement names as lacking, and that no other copy holds."""
        named = [run for each in self.holdings for run in each.named_as_lacking()]
        return tuple(run for run in unite(without(named, self.held)) if not run.doubt)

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

    def _verdict(self, asked: Citation) -> Verdict:
        judged = [
            each._replace(run=each.run._replace(holder=(place, each.run.holder))) if place else each
            for place, claims in enumerate(self.holdings)
            for each in claims.judged
        ]
        found = verdict(judged, asked, self.lexicon)
        return found._replace(answer=Answer.UNKNOWN) if found.answer is Answer.NO and self._may_have_more else found

    def answer(self, asked: Citation) -> Answer:
        return self._verdict(asked).answer

    def explanation(self, asked: Citation) -> Explanation:
        found = self._verdict(asked)
        if not found.runs and not found.claims:
            found = found._replace(runs=tuple([run for each in self.holdings for run in each.stated]))
        sources = [source for each in self.holdings for source in each.sources]
        texts = () if found.answer is Answer.YES else self.texts
        return Explanation(found.answer, reasons_for(found, sources, texts, Display(self.lexicon)))

    @property
    def _may_have_more(self) -> bool:
        return bool(self.texts) or not self.is_fully_stated

    def gaps(self) -> tuple[Run, ...]:
        """These parts lie between the runs, and are certainly not held."""
        return () if self._may_have_more else tuple(gaps_between(self._judged_runs))

    def display(self) -> str:
        """The text is the cataloguer's own if that says all, and else in the punctuation of Z39.71."""
        return self.words or "; ".join(filter(None, [Display(self.lexicon).runs(self.runs), *self.texts]))

    def doubt_in_words(self) -> str:
        """Return what to say after its display, such as ` (in doubt: v.6)`."""
        doubts = [each.run._replace(break_after="") for each in self.in_doubt if each.cause is not Cause.UNSTATED]
        if not doubts:
            return ""
        return f" (in doubt: {Display(self.lexicon).runs(doubts)})" if self.held else " (in doubt)"

    def __str__(self) -> str:
        return self.display() + self.doubt_in_words()


def _with_holders(holdings: Iterable[Sequence[Run]]) -> tuple[Run, ...]:
    """A break that one holding states must not keep another's runs apart, so each run names its holder."""
    in_order = dict.fromkeys(map(tuple, holdings))
    return tuple([run._replace(holder=(place, run.holder)) for place, runs in enumerate(in_order) for run in runs])


def _order_of_holders(claims: Claims) -> tuple[object, ...]:
    """The earliest comes first, and the order of the records has no say."""
    runs = claims.shown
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
