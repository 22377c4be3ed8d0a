"""Answer a citation from the stated runs and the claims that reach them.

A run that claims take out whole does not count as stated.

| The stated runs say | The claims on those runs                       | Answer  |
|---------------------|------------------------------------------------|---------|
| no                  | any                                            | no      |
| yes                 | the runs that none touches still have it       | yes     |
| yes or unknown      | on each run that may have it, one takes it out | no      |
| yes or unknown      | they leave no volume of the cited year         | no      |
| anything else       |                                                | unknown |
"""

from collections.abc import Iterable, Iterator, Sequence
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


class _Weighed(NamedTuple):
    """A stated run, with the claims that touch the cited part."""

    run: Run
    answer: Answer  # its own
    touching: list[Claim]
    denying: list[Claim]


def _weighed(judged: Sequence[JudgedRun], asked: Citation, lexicon: Lexicon) -> Iterator[_Weighed]:
    """A run that has none of the part may still help to bridge it, as v.4(1993) and v.5(1997) do for 1996."""
    stated = _stated(judged)
    for each, run, own in zip(judged, stated, holds_each(stated, asked, lexicon), strict=True):
        placed = [(reach, position(reach, asked, run, lexicon)) for reach in _reaches_of(each)]
        touching = [reach.claim for reach, where in placed if where is not OUTSIDE]
        yield _Weighed(run, own, touching, [reach.claim for reach, where in placed if _denies(reach, where)])


def _stated(judged: Iterable[JudgedRun]) -> list[Run]:
    return [each.run._replace(doubt=None) if each.run.doubt else each.run for each in judged]


def _has_no_volume_left(judged: Sequence[JudgedRun], asked: Citation, lexicon: Lexicon) -> bool:
    """A year is lacking if all the volumes that may be of it are, though it is not known which that is."""
    if asked.volume or asked.issue or not any(reach.takes_out for each in judged for reach in each.reaches):
        return False
    left = [run._replace(doubt=None) for each in judged for run in each.left]
    return holds(left, asked, lexicon) is NO


def verdict(all_runs: Sequence[JudgedRun], asked: Citation, lexicon: Lexicon) -> Verdict:
    """Answer by the table above."""
    judged = [each for each in all_runs if not each.is_gone and not (each.is_undated and asked.year)]
    answer = holds(_stated(judged), asked, lexicon)
    if answer is NO:
        gone = [each for each in all_runs if each.is_gone and holds([each.run], asked, lexicon) is not NO]
        claims = [claim for each in judged for claim in each.ends]
        return Verdict(NO, (), (*claims, *(reach.claim for each in gone for reach in each.reaches)))
    weighed = list(_weighed(judged, asked, lexicon))
    near, free = (
        [each for each in weighed if each.answer is not NO],
        [each.run for each in weighed if not each.touching],
    )
    is_in_one = any(each.answer is YES and not each.touching for each in near)
    if answer is YES and (is_in_one or holds(free, asked, lexicon) is YES):
        return Verdict(YES, tuple([each.run for each in near if not each.touching]))
    if near and all(each.denying for each in near):
        return Verdict(NO, (), tuple([claim for each in near for claim in each.denying]))
    touching = tuple([claim for each in near for claim in each.touching])
    if _has_no_volume_left(judged, asked, lexicon):
        return Verdict(NO, (), touching)
    return Verdict(UNKNOWN, tuple([each.run for each in near]), touching)
