"""Where the dated ends show one volume a year, each volume between them has its year, and each year its volume."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from marc2zh.extent.algebra.order import NO_END, years_of
from marc2zh.extent.numerals import Span, numbers, spelled
from marc2zh.extent.runs import Level, Part, Run
from marc2zh.extent.vocabulary import YEAR


class Yearly(NamedTuple):
    """Volume n came out in the year n + offset. With split years, it has `extra` years more."""

    offset: int
    extra: int
    like: Level  # a volume, for its caption and its numerals

    def years(self, volume: int) -> Span:
        return volume + self.offset, volume + self.offset + self.extra

    def date(self, volume: int) -> Level:
        return Level(YEAR, spelled(self.years(volume), "1", ""), YEAR)

    def volume(self, number: int) -> Part:
        return Part((self.like._replace(value=spelled((number, number), self.like.value, "")),), (self.date(number),))


def year_part(year: int) -> Part:
    return Part((), (Level(YEAR, str(year), YEAR),))


def volume_of(part: Part | None) -> int | None:
    """Return the part's top-level number, unless it is combined or a year."""
    if part is None or not part.enumeration or part.enumeration[0].key == YEAR:
        return None
    span = numbers(part.enumeration[0].value)
    return span[0] if span and span[0] == span[1] else None


def is_certain_year(part: Part) -> bool:
    """`199?` is one year that is not known, while 1990/1991 is two."""
    return not any("?" in level.value for level in part.chronology[:1])


def yearly(runs: Iterable[Run]) -> Yearly | None:
    """Find one volume a year. It takes two volumes with years, and none that is out of step."""
    ends = [part for run in runs for part in run[:2] if part]
    return _yearly(*ends) if len(ends) <= 2 else _yearly.__wrapped__(*ends)


@lru_cache(1024)
def _yearly(*ends: Part) -> Yearly | None:
    steps, volumes, like = set(), set(), None
    for part in ends:
        number, when = volume_of(part), years_of(part)
        if number is None or when is None:
            continue
        like = like or part.enumeration[0]
        if part.enumeration[0].key != like.key or not is_certain_year(part):
            return None
        volumes.add(number)
        steps.add((when[0] - number, when[1] - when[0]))
    if like is None or len(volumes) < 2 or len(steps) > 1:
        return None
    offset, extra = steps.pop()
    return Yearly(offset, extra, like) if extra < 2 else None


def years_at(run: Run, volume: float) -> Span:
    """Return the years in which a volume must lie, as far as the run's dated ends show."""
    first, last = 0, NO_END
    for part in filter(None, (run.start, run.end)):
        number, when = numbers(part.enumeration[0].value) if part.enumeration else None, years_of(part)
        if number is None or when is None:
            continue
        # Where a run starts or ends within a volume, its date is not all of that volume's.
        margin = int(number[0] <= volume <= number[1] and (len(part.enumeration) > 1 or len(part.chronology) > 1))
        if volume >= number[0] and not (first and volume <= number[1] and run.start.levels[0] == part.levels[0]):
            first = when[0] - margin
        if volume <= number[1] and (last == NO_END or volume >= number[0]):
            last = when[1] + margin
    by_year = yearly([run])
    if by_year and first and last < NO_END:
        return by_year.years(int(volume))
    return first, last
