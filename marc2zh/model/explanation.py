"""An answer with its reasons: `no`, since the 866 $z "Lacks v.3" says that v.3 is lacking."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from marc2zh.extent.algebra.citations import Answer, best_of
from marc2zh.extent.algebra.cutting import may_overlap
from marc2zh.extent.algebra.display import Display
from marc2zh.extent.claims.answers import Verdict
from marc2zh.extent.claims.claim import Cause, Claim, Kind, Side, Source
from marc2zh.extent.runs import Run

_SIDES = {Side.AT: "", Side.AFTER: "after ", Side.BEFORE: "before "}


class Reason(NamedTuple):
    """What one field says. A staff note is named by its field, and its words are left out."""

    says: str  # "held", "perhaps held", "lacking", "in doubt", "nothing", "moving wall" or "not understood"
    parts: str  # such as "v.3" or "after v.9", or empty if it is about all that the field stands by
    field: str  # such as "866 $z"
    words: str
    cause: Cause

    def __str__(self) -> str:
        words = f'"{self.words}"' if self.words else "" if self.cause is Cause.STATEMENT else f"({self.cause})"
        source = " ".join(filter(None, (self.field, words)))
        return f"{self.says} {self.parts}".rstrip() + (f", by {source}" if self.field else f": {source}" * bool(source))


@dataclass(frozen=True)
class Explanation:
    """The answer of `holds`, with the fields that decided it. Only a yes is true."""

    answer: Answer
    reasons: tuple[Reason, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.answer)

    def __str__(self) -> str:
        return "\n  ".join([self.answer, *map(str, self.reasons)])


def best_explanation(some: Sequence[Explanation]) -> Explanation:
    """Answer for several copies, with the reasons of those that give that answer."""
    answer = best_of(each.answer for each in some)
    reasons = (reason for each in some if each.answer is answer for reason in each.reasons)
    return Explanation(answer, tuple(dict.fromkeys(reasons)))


def _of_claim(claim: Claim, display: Display) -> Reason:
    region, source = claim.region, claim.source
    parts = _SIDES[region.side] + display.run(region.parts) if region.parts else ""
    if region.wall:
        parts = f"{region.wall.length} {region.wall.unit}{'s' * (region.wall.length != 1)}"
    says = {Kind.ENDS: "nothing", Kind.HELD: "perhaps held"}.get(claim.kind, claim.kind.value)
    return Reason(says, parts, source.field, source.words, source.cause)


def _of_runs(runs: Sequence[Run], sources: Iterable[Source], display: Display) -> Iterator[Reason]:
    """Name the fields that state the runs."""
    left = dict.fromkeys(runs)
    for source in sources:
        if own := [run for run in left if any(may_overlap(run, each) for each in source.runs)]:
            yield Reason(Kind.HELD.value, display.runs(own), source.field, source.words, Cause.STATEMENT)
            left = {run: None for run in left if run not in own}
    if left:
        yield Reason(Kind.HELD.value, display.runs(list(left)), "", "", Cause.STATEMENT)


def reasons_for(
    found: Verdict, sources: Iterable[Source], texts: Iterable[str], display: Display
) -> tuple[Reason, ...]:
    """Put a verdict into words. `texts` are the statements that may hold more."""
    unread = [Reason("not understood", "", "", text, Cause.STATEMENT) for text in texts]
    claims = sorted({_of_claim(claim, display) for claim in found.claims})
    return (*_of_runs(found.runs, sources, display), *claims, *unread)
