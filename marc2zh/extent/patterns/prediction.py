"""A run is expanded into its issues. A prediction counts only if it lands on the stated end."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import prod

from marc2zh.extent.numerals import FIRST_YEAR, LAST_YEAR, Span, numbers, spelled
from marc2zh.extent.pattern import Pattern
from marc2zh.extent.patterns.budget import Budget, TooLong
from marc2zh.extent.patterns.counting import Counter, Numbers, advance, counters, read_numbers, write_numbers
from marc2zh.extent.patterns.schedule import Days, Schedule, schedules
from marc2zh.extent.runs import Level, Levels, Part
from marc2zh.extent.vocabulary import DAY, MONTH, SEASON, YEAR

_Issue = tuple[Numbers, Span]


class NoLanding(Exception):
    """The pattern contradicts the run. `reached` is where it led instead."""

    def __init__(self, reason: str, reached: Part | None = None) -> None:
        super().__init__(reason)
        self.reason, self.reached = reason, reached


@dataclass
class _Prediction:
    pattern: Pattern
    start: Part
    end: Part
    scheme: Sequence[Counter]
    first: Numbers
    last: Numbers
    limit: int
    budget: Budget
    longest: int = 0  # of its tries, in issues

    def _step(self, issues: int) -> None:
        self.longest = max(self.longest, issues)
        if issues >= self.limit:
            raise TooLong
        self.budget.step()

    def fewest(self) -> int:
        """How many issues the whole volumes or years between its ends have, where no rule makes them fewer."""
        if self.first:
            between = 0 if self.scheme[0].has_rules else self.last[0][0] - self.first[0][1] - 1
            return between * prod(each.last for each in self.scheme[1:] if each.last and not each.has_rules)
        since, until = (
            numbers(part.chronology[0].value) if part.chronology else None for part in (self.start, self.end)
        )
        return (
            (until[0] - since[1] - 1) * self.pattern.frequency.per_year
            if since and until and not self.pattern.rules
            else 0
        )

    @property
    def opens_volume(self) -> bool:
        return len(self.start.enumeration) < len(self.first)

    @property
    def countable(self) -> bool:
        """Tell whether $u and $v alone lead from the first issue to the last."""
        return all(
            self.first[:depth] == self.last[:depth] or (counter.last and counter.level.restarts is not None)
            for depth, counter in enumerate(self.scheme[1:], 1)
        )

    def enumeration(self, issue: Numbers) -> Levels:
        like = self.start.enumeration + self.end.enumeration[len(self.start.enumeration) :]
        return write_numbers(issue, self.scheme, like)

    def counted(self) -> list[Numbers]:
        issues = [self.first]
        while issues[-1] < self.last:
            self._step(len(issues))
            issues.append(advance(issues[-1], self.scheme))
            self._check_size(issues[-1])
        if issues[-1] != self.last:
            raise NoLanding("its numbers pass the stated end", Part(self.enumeration(issues[-1])))
        return issues

    def _check_size(self, issue: Numbers) -> None:
        for counter, (number, _) in zip(self.scheme[1:], issue[1:], strict=True):
            if counter.level.restarts and 0 < counter.last < number:
                raise NoLanding(f"$u allows no {counter.level.caption}{number}")

    def undated(self, years: bool) -> list[Part] | None:
        """Return issues by count alone, with their years as far as these follow."""
        if not self.countable or not self.first:
            return None
        if not years:
            return [Part(self.enumeration(issue)) for issue in self.counted()]
        top, final = self.start.chronology[0], self.end.chronology[0]
        start, end, per_year = numbers(top.value), numbers(final.value), self.pattern.frequency.per_year
        if start is None or end is None or top.key != YEAR or not (per_year or start == end):
            return None
        issues = self.counted()
        volumes = self.last[0][0] - self.first[0][0]
        spans: Sequence[Span | None]
        if start[0] != start[1] and end == (start[0] + volumes, start[1] + volumes) and len(self.first) > 1:
            spans = [(start[0] + (n := issue[0][0] - self.first[0][0]), start[1] + n) for issue in issues]
        else:
            spans = self._years(len(issues), start[0], end[1], per_year or len(issues))
        return [
            Part(self.enumeration(issue), (top._replace(value=spelled(span, "1", "")),) if span else ())
            for issue, span in zip(issues, spans, strict=True)
        ]

    def _years(self, count: int, first: int, last: int, per_year: int) -> list[Span | None]:
        # The first issue may be any of its year; keep the years on which all that land agree.
        if len(self.scheme) > 1 and self.scheme[1].has_rules and self.scheme[1].last == per_year:
            per_year = self._pieces_in_volume()
        earliest = max((last - first) * per_year - count + 1, 0)
        latest = min((last - first + 1) * per_year - count, per_year - 1)
        by_calendar_year = self.pattern.changes in (("01",), ("0101",), ("21",)) and len(self.scheme) == 2
        if by_calendar_year and self.scheme[1].last == per_year and not self.scheme[1].has_rules:
            place = (self.first[1][0] - 1) % per_year
            earliest, latest = max(earliest, place), min(latest, place)
        if earliest > latest:
            raise NoLanding(f"{count} issues at {per_year} a year do not run from {first} to {last}")
        pairs = ((first + (earliest + n) // per_year, first + (latest + n) // per_year) for n in range(count))
        return [pair if pair[0] == pair[1] else None for pair in pairs]

    def _pieces_in_volume(self) -> int:
        counter, number, pieces = self.scheme[1], 0, 0
        while (span := counter.after(number))[0] <= counter.last and pieces < self.limit:
            number, pieces = span[1], pieces + 1
        return max(pieces, 1)

    def _walk(self, schedule: Schedule, when: Span, lead: int | None) -> list[_Issue]:
        """`lead` says which side of a combined issue meets $x; with None the counts open volumes."""
        issues = [(self.first, when)]
        last_year = (numbers(self.end.chronology[0].value) or (0, 0))[1]
        while not self._arrived(schedule, issues[-1], when):
            issue, date = issues[-1]
            following = schedule.after(date, when)
            if following is None or issue >= self.last > () or schedule.year_of(date[0]) > last_year:
                reached = Part(self.enumeration(issue), self._chronology(schedule, date))
                raise NoLanding("it does not land on the stated end", reached)
            self._step(len(issues))
            turns = None
            if lead is not None:
                years = range(schedule.year_of(date[0]), schedule.year_of(following[1]) + 1)
                turns = any(date[lead] < c <= following[lead] for year in years for c in schedule.changes(year))
            issues.append((issue and advance(issue, self.scheme, turns), following))
            # A year of weeks or days may well have one issue more than $u says.
            if issue and not isinstance(schedule, Days):
                self._check_size(issues[-1][0])
        return issues

    def _arrived(self, schedule: Schedule, issue: _Issue, start: Span) -> bool:
        if issue[0] != self.last:
            return False
        predicted = schedule.write(issue[1])
        stated = [level.value for level in self.end.chronology]
        if len(stated) == len(predicted):
            return schedule.read(stated) == issue[1]
        spans = [(numbers(a) or (0, 0), numbers(b) or (0, 0)) for a, b in zip(stated, predicted, strict=False)]
        if any(given[1] != found[1] for given, found in spans):
            return False
        if self.first:
            return True
        following = schedule.after(issue[1], start)
        return following is None or schedule.write(following)[: len(stated)] != predicted[: len(stated)]

    def _chronology(self, schedule: Schedule, date: Span) -> Levels:
        values = schedule.write(date)
        keys = (YEAR, SEASON if values[1:] and values[1] > "20" else MONTH, DAY)
        return tuple(
            Level(slot.caption, value, key) for slot, value, key in zip(self.pattern.dates, values, keys, strict=False)
        )

    def _beginnings(self, schedule: Schedule, depth: int) -> Iterator[Span]:
        """Return the dates that the first issue may have."""
        stated = [level.value for level in self.start.chronology]
        year = (numbers(stated[0]) or (0, 0))[0]
        if len(stated) == depth:
            yield from filter(None, [schedule.read(stated)])
            return
        if len(stated) > 1 or not FIRST_YEAR <= year <= LAST_YEAR:
            return
        moments: Sequence[int] = schedule.changes(year) if self.first else [schedule.year_start(year)]
        if not schedule.anchored and (depth == 3 or not self.first):
            return
        if not moments and depth == 2:
            moments = range(schedule.year_start(year), schedule.year_start(year + 1))
        dates = (schedule.after((moment - 1, moment - 1), (moment, moment)) for moment in moments)
        yield from {date: None for date in dates if date and schedule.year_of(date[0]) == year}

    def dated(self, keys: list[str]) -> list[Part] | None:
        landed: list[list[Part]] = []
        failure = None
        for schedule in schedules(self.pattern, keys):
            leads: list[int | None] = [None] if self.countable else []
            if len(self.first) > 1 and schedule.changes(2000) and self.scheme[-1].level.restarts is not None:
                leads[:0] = [0, 1]
            for when in self._beginnings(schedule, len(keys)):
                for lead in leads:
                    try:
                        issues = self._walk(schedule, when, lead)
                    except NoLanding as error:
                        failure = failure or error
                        continue
                    landed.append([Part(self.enumeration(n), self._chronology(schedule, d)) for n, d in issues])
                    break
            if landed and (len(self.start.chronology) == len(keys) or self.pattern.changes or not self.first):
                break
        if failure and not landed:
            raise failure
        return landed[0] if len(landed) == 1 else None

    def parts(self) -> list[Part] | None:
        start, end = self.start.chronology, self.end.chronology
        if not start or not end:
            return self.undated(years=False)
        keys = [level.key for level in max(start, end, key=len)]
        if self.opens_volume or not self.first:
            keys += [slot.key for slot in self.pattern.dates[len(keys) :]]
        if len(start) == len(keys) or self.opens_volume or not self.first:
            parts = self.dated(keys)
            if parts is not None:
                return parts
        if len(start) == len(end) == 1:
            return self.undated(years=True)
        # Dates that the frequency leaves open need no predicting if no issue lies between the ends.
        is_next = self.first and self.countable and advance(self.first, self.scheme) == self.last
        return [self.start, self.end] if is_next and self.pattern.frequency.per_year and not self.opens_volume else None

    def with_alternative(self, parts: list[Part]) -> list[Part]:
        start, end = self.start.alternative, self.end.alternative
        if start == end or not start or not end:
            return [part._replace(alternative=start if start == end else ()) for part in parts]
        scheme = counters(self.pattern, True)
        # A level that stays the same, such as a letter, is carried along.
        same = int(len(start) > 1 and start[0] == end[0])
        issue, last = (read_numbers(levels[same:], scheme[same:]) for levels in (start, end))
        if issue is None or last is None:
            return parts
        # It runs with the issues or, failing that, with the volumes.
        for depth in (len(self.first), 1):
            found = [issue]
            for before, part in itertools.pairwise(parts):
                moved = not depth or before.enumeration[:depth] != part.enumeration[:depth]
                found.append(advance(found[-1], scheme[same:]) if moved else found[-1])
            if found[-1] == last:
                return [
                    part._replace(alternative=start[:same] + write_numbers(n, scheme[same:], start[same:]))
                    for part, n in zip(parts, found, strict=True)
                ]
        raise NoLanding("its alternative numbering does not land on the stated end")


def _stated(predicted: Part, stated: Part) -> Part:
    """An end keeps the record's own spelling, where the record gives it in full."""
    if len(stated.enumeration) < len(predicted.enumeration):
        return predicted
    return Part(*(given if len(given) >= len(found) else found for given, found in zip(stated, predicted, strict=True)))


def _winter_years(part: Part) -> Span | None:
    dates = part.chronology
    return numbers(dates[0].value) if len(dates) == 2 and dates[1].value == "24" else None


def _with_split_winters(parts: list[Part], ends: list[tuple[Part, Part]]) -> list[Part]:
    """Where a stated winter has two years, as in 1990/1991, so has each predicted one."""
    years = ((_winter_years(predicted), _winter_years(stated)) for predicted, stated in ends)
    back = next(
        (one[0] - two[0] for one, two in years if one and two and one[0] == one[1] and two[1] == two[0] + 1), None
    )
    if back is None:
        return parts

    def split(part: Part) -> Part:
        if not (own := _winter_years(part)):
            return part
        year = part.chronology[0]._replace(value=f"{own[0] - back}/{own[0] - back + 1}")
        return part._replace(chronology=(year, part.chronology[1]))

    return list(map(split, parts))


def expand(start: Part, end: Part, pattern: Pattern, limit: int, budget: Budget) -> list[Part] | None:
    """Return the issues from start to end, or None if the pattern says too little to tell."""
    if pattern.fault:
        raise NoLanding(pattern.fault)
    scheme = counters(pattern) if start.enumeration else ()
    first, last = read_numbers(start.enumeration, scheme), read_numbers(end.enumeration, scheme)
    if first is None or last is None or bool(start.enumeration) != bool(end.enumeration):
        return None
    depth = max(len(first), len(last))
    if all(counter.last and counter.level.restarts for counter in scheme[depth:]):
        depth = len(scheme)
    elif depth == 1:
        return None
    for counter in scheme[min(len(first), len(last)) : depth]:
        if not (counter.last and counter.level.restarts):
            return None
    first += tuple(counter.after(0) for counter in scheme[len(first) : depth])
    last += tuple(counter.final() for counter in scheme[len(last) : depth])
    if first > last:
        raise NoLanding("the range runs backwards")
    prediction, parts = _Prediction(pattern, start, end, scheme[:depth], first, last, limit, budget), None
    if prediction.fewest() > limit:
        raise TooLong
    try:
        parts = (found := prediction.parts()) and prediction.with_alternative(found)
    finally:
        budget.waste(0 if parts else prediction.longest)
    if not parts:
        return None
    parts = _with_split_winters(parts, [(parts[0], start), (parts[-1], end)])
    parts[0] = _stated(parts[0], start)
    parts[-1] = _stated(parts[-1], end)
    return parts


def is_next(before: Part, after: Part, pattern: Pattern) -> bool:
    """Tell whether the pattern proves that no issue lies between the two."""
    if pattern.fault or not pattern.compresses or len(before.levels) != len(after.levels):
        return False
    scheme = counters(pattern)
    one, other = read_numbers(before.enumeration, scheme), read_numbers(after.enumeration, scheme)
    if one and other:
        runs_on = len(one) == len(scheme) and scheme[-1].level.restarts is False and len(one) > 1
        if advance(one, scheme) == other or (runs_on and other[-1][0] == one[-1][1] + 1):
            return True
        if len(one) < len(scheme):
            return False
    try:
        return len(expand(before, after, pattern, 2, Budget()) or ()) == 2
    except (NoLanding, TooLong):
        return False
