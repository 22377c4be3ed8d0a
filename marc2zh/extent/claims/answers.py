"""Answer a citation from the stated runs and the claims that reach them.

| The stated runs say | The claims on those runs                     | Answer     |
|---------------------|----------------------------------------------|------------|
| no                  | any                                          | no         |
| yes or unknown      | none touches the citation                    | as stated  |
| yes or unknown      | on each run that may have it, one takes it out | no         |
| yes                 | the runs that none touches still have it     | yes        |
| anything else       |                                              | unknown    |
"""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from enum import Enum, auto
from typing import NamedTuple

from marc2zh.extent.algebra.citations import NO, UNKNOWN, YES, Answer, Citation, holds, holds_each, lies_in
from marc2zh.extent.algebra.order import NO_END
from marc2zh.extent.algebra.volume_years import years_at
from marc2zh.extent.claims.claim import Claim, Kind, MovingWall
from marc2zh.extent.claims.judged_runs import JudgedRun
from marc2zh.extent.claims.placing import Reach, top_key
from marc2zh.extent.numerals import Span, overlap
from marc2zh.extent.runs import Run
from marc2zh.extent.vocabulary import Lexicon

_DAYS = {"day": 1.0, "week": 7.0, "month": 365.25 / 12, "year": 365.25}
_MOST_DAYS = 200_000


class Position(Enum):
    """Where a citation lies, seen from a claim's region."""

    INSIDE = auto()
    PERHAPS = auto()
    OUTSIDE = auto()


INSIDE, PERHAPS, OUTSIDE = Position
_OF_ANSWER = {YES: INSIDE, UNKNOWN: PERHAPS, NO: OUTSIDE}


class Verdict(NamedTuple):
    """An answer, with the runs and the claims that decided it."""

    answer: Answer
    runs: tuple[Run, ...] = ()  # that have the part, or may
    claims: tuple[Claim, ...] = ()


def _behind(wall: MovingWall, years: Span, today: date) -> Position:
    """Place years against a moving wall. One that counts issues or volumes places none."""
    if wall.unit not in _DAYS:
        return PERHAPS
    edge = (today - timedelta(min(wall.length * _DAYS[wall.unit], _MOST_DAYS))).year
    if wall.is_embargo:
        return INSIDE if years[0] > edge else OUTSIDE if years[1] < edge else PERHAPS
    # Libraries discard once in a while, so the year before the wall may still be there.
    return INSIDE if years[1] < edge - 1 else OUTSIDE if years[0] > edge else PERHAPS


def _cited_years(asked: Citation, run: Run, lexicon: Lexicon) -> Span | None:
    """Return the cited years, or else those in which the run's dates place the cited volume."""
    key = top_key(run)
    if asked.year or key is None:
        return asked.year
    number = asked.volume if lexicon.counts_volumes(key) else None if asked.volume else asked.issue
    return (years_at(run, number[0])[0], years_at(run, number[1])[1]) if number else None


def _by_years(reach: Reach, years: Span | None) -> Position:
    if years is None or reach.years is None:
        return PERHAPS
    whole = reach.whole_years
    if whole and whole[0] <= years[0] and years[1] <= whole[1] and years != (0, NO_END):
        return INSIDE
    return PERHAPS if overlap(years, reach.years) else OUTSIDE


def position(reach: Reach, asked: Citation, run: Run, lexicon: Lexicon) -> Position:
    """Place a citation by its number first. If its year points elsewhere, it is only perhaps inside."""
    years = _cited_years(asked, run, lexicon)
    if wall := reach.claim.region.wall:
        return _behind(wall, years, date.today()) if years else PERHAPS
    by_years = _by_years(reach, years)
    found = lies_in(reach.numbers._replace(pattern=run.pattern), asked, lexicon) if reach.numbers else None
    if found is None:
        return by_years
    by_number = _OF_ANSWER[found]
    return PERHAPS if asked.year and {by_number, by_years} == {INSIDE, OUTSIDE} else by_number


def _reaches_of(judged: JudgedRun) -> Iterable[Reach]:
    return (*judged.reaches, Reach(judged.run.doubt)) if judged.run.doubt else judged.reaches


def _denies(reach: Reach, where: Position) -> bool:
    return where is INSIDE and (reach.takes_out or (reach.claim.kind is Kind.WALL and bool(reach.claim.region.wall)))


def verdict(judged: Sequence[JudgedRun], asked: Citation, lexicon: Lexicon) -> Verdict:
    """Answer by the table above."""
    judged = [each for each in judged if not (each.is_undated and asked.year)]
    stated = [each.run._replace(doubt=None) if each.run.doubt else each.run for each in judged]
    answer = holds(stated, asked, lexicon)
    if answer is NO:
        return Verdict(NO, (), tuple(dict.fromkeys(claim for each in judged for claim in each.ends)))
    free: list[Run] = []
    limited: list[Run] = []
    denying, doubting = [], []
    is_denied = True
    for each, run, own in zip(judged, stated, holds_each(stated, asked, lexicon), strict=True):
        if own is NO:
            continue
        placed = [(reach, position(reach, asked, run, lexicon)) for reach in _reaches_of(each)]
        touching = [reach.claim for reach, where in placed if where is not OUTSIDE]
        taking_out = [reach.claim for reach, where in placed if _denies(reach, where)]
        (limited if touching else free).append(run)
        denying += taking_out
        doubting += touching
        is_denied = is_denied and bool(taking_out)
    if not limited:
        return Verdict(answer, tuple(free))
    if is_denied:
        return Verdict(NO, (), tuple(dict.fromkeys(denying)))
    if answer is YES and holds(free, asked, lexicon) is YES:
        return Verdict(YES, tuple(free))
    return Verdict(UNKNOWN, (*free, *limited), tuple(dict.fromkeys(doubting)))
