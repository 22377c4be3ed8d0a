"""All that one holding claims of one unit: the runs that it states, and what its other fields say of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from marc2zh.extent.algebra.cutting import without
from marc2zh.extent.algebra.order import series_of
from marc2zh.extent.algebra.uniting import unite, with_captions
from marc2zh.extent.claims.claim import Cause, Claim, Kind, MovingWall, Source
from marc2zh.extent.claims.ends import early_volumes
from marc2zh.extent.claims.judged_runs import JudgedRun, judge
from marc2zh.extent.claims.placing import top_key
from marc2zh.extent.runs import Run
from marc2zh.extent.vocabulary import NO_LEXICON, Lexicon

# A summary that named a volume beside some of its issues would claim the whole of it.
_NOT_IN_SUMMARIES = (Cause.SOME_ISSUES, Cause.UNSTATED)


@dataclass(frozen=True)
class Claims:
    """The stated runs and the claims on them. Fields only add claims, and all else is derived on need."""

    stated: tuple[Run, ...] = ()
    claims: tuple[Claim, ...] = ()
    sources: tuple[Source, ...] = field(default=(), compare=False)  # of the stated runs
    lexicon: Lexicon = field(default=NO_LEXICON, compare=False, repr=False)

    def adding(self, claims: Iterable[Claim]) -> "Claims":
        """Add claims, each once."""
        more = tuple(dict.fromkeys((*self.claims, *claims)))
        return replace(self, claims=more) if self.stated and len(more) > len(self.claims) else self

    def of_runs(self, runs: Iterable[Run]) -> "Claims":
        """Keep the limits for some of the stated runs, such as those of one copy."""
        limits = [claim for claim in self.claims if claim.kind is not Kind.HELD]
        return replace(self, stated=tuple(runs), claims=tuple(limits))

    def share(self, runs: Sequence[Run]) -> "Claims":
        """Keep only a cut of the derived runs, as an 852 $3 does. The statement's words may tell of a hidden share."""
        if tuple(runs) == self.runs:
            return self
        lacking = [
            c for c in self.claims if c.kind is Kind.LACKING and c.region.parts and top_key(c.region.parts) is not None
        ]
        sources = [source._replace(words="") for source in self.sources]
        return Claims(tuple(runs), tuple(lacking), tuple(sources), self.lexicon)

    @cached_property
    def _limited(self) -> Sequence[JudgedRun]:
        limits = [claim for claim in self.claims if claim.kind is not Kind.HELD]
        if not limits or not self.stated:
            return [JudgedRun(run, left=(run,)) for run in self.stated]
        judged = judge(self.stated, limits, self.lexicon)
        # A record that lacks all it states of a series contradicts itself.
        left = {series_of(each.run) for each in judged if not each.is_gone}
        if all(series_of(run) in left for run in self.stated):
            return judged
        doubted = judge(self.stated, [claim.as_doubt() for claim in limits], self.lexicon)
        return [one if series_of(one.run) in left else other for one, other in zip(judged, doubted, strict=True)]

    @cached_property
    def _unstated(self) -> list[Run]:
        """The statement or the item may be out of date, so a part beyond the statement is not claimed or denied."""
        named = {claim.region.parts: claim for claim in self.claims if claim.kind is Kind.HELD and claim.region.parts}
        if not named:
            return []
        claim = min(named.values(), key=lambda each: each.source[:3])
        claim = claim._replace(source=claim.source._replace(cause=Cause.UNSTATED))
        beyond = without(unite(with_captions(list(named), self.stated)), self.stated)
        return [run._replace(doubt=claim, break_after="") for run in beyond]

    @cached_property
    def judged(self) -> Sequence[JudgedRun]:
        """The runs that answer a citation, each with the claims that reach it."""
        early = [
            each._replace(run=run, is_undated=True)
            for each in self._limited
            if each.ends and (run := early_volumes(each.run))
        ]
        return [*self._limited, *early, *map(JudgedRun, self._unstated)]

    @property
    def runs(self) -> tuple[Run, ...]:
        """What is left under all the claims, held or in doubt."""
        return self._derived if self.claims else self.stated

    @cached_property
    def _derived(self) -> tuple[Run, ...]:
        return (*(run for each in self._limited for run in each.left), *self._unstated)

    @property
    def shown(self) -> tuple[Run, ...]:
        """The runs of a summary or a list of parts."""
        return self._shown if self.claims or len(self.stated) > 1 else self.stated

    @cached_property
    def _shown(self) -> tuple[Run, ...]:
        """A missing piece leaves them alone, since its status shows."""
        limits = tuple([claim for claim in self.claims if claim.source.cause is not Cause.PIECE])
        runs = self.runs if len(limits) == len(self.claims) else replace(self, claims=limits).runs
        shown = [run for run in runs if not (run.doubt and run.doubt.source.cause in _NOT_IN_SUMMARIES)]
        return tuple(shown) if 0 < len(shown) < len(runs) else runs

    def taken_out(self) -> list[Claim]:
        """Return the claims that take some stated part out."""
        reaches = (reach for each in self._limited for reach in each.reaches) if self.claims else ()
        return list(dict.fromkeys(reach.claim for reach in reaches if reach.takes_out))

    def named_as_lacking(self) -> list[Run]:
        """Return the parts that a field calls lacking, whether or not they are stated."""
        return [claim.region.parts for claim in self.claims if claim.kind is Kind.LACKING and claim.region.parts]

    @property
    def wall(self) -> MovingWall | None:
        """The moving wall of any claim."""
        return next((claim.region.wall for claim in self.claims if claim.region.wall), None)


NO_CLAIMS = Claims()
