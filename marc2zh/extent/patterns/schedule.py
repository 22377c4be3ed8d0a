"""$w, $x and the $y rules on dates say when a pattern's issues appear."""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date
from typing import Protocol

from marc2zh.extent.numerals import Span, numbers
from marc2zh.extent.pattern import WEEKDAYS, Pattern
from marc2zh.extent.vocabulary import DAY, MONTH, SEASON, YEAR

_MAX_DAYS_AHEAD = 4 * 366
_MAX_COMBINED_DAYS = 92
_LAST_DAY = date(9990, 1, 1).toordinal()
_MONTHS = tuple(range(1, 13))


class Schedule(Protocol):
    """An issue's date is a span of years, months, seasons or days, each counted from a fixed zero."""

    anchored: bool  # the dates do not depend on where the run starts

    def read(self, values: Sequence[str]) -> Span | None: ...

    def write(self, issue: Span) -> list[str]: ...

    def after(self, issue: Span, start: Span) -> Span | None: ...

    def changes(self, year: int) -> list[int]:
        """Tell when volumes start in a year."""

    def year_of(self, moment: int) -> int: ...

    def year_start(self, year: int) -> int: ...


def _pair(first: int, last: int, width: int = 2) -> str:
    return f"{first:0{width}}" if first == last else f"{first:0{width}}/{last:0{width}}"


class Cycle:
    """These issues are dated by month, by season or, with one code, by year."""

    def __init__(self, pattern: Pattern, codes: tuple[int, ...], kind: str) -> None:
        self._codes, self._size = codes, len(codes)
        published, combined, omitted = (
            [self._places(item) for item in pattern.items(action, kind)] for action in "pco"
        )
        self._published = {first for first, _ in published}
        self._omitted = {place % self._size for first, last in omitted for place in range(first, last + 1)}
        self._widths = {first: last - first for first, last in published + combined if last > first}
        self._changes = sorted({codes.index(int(c[:2])) for c in pattern.changes if int(c[:2]) in codes})
        frequency = pattern.frequency
        self._step = frequency.months * self._size // 12 if frequency.months * self._size % 12 == 0 else 0
        left = self._size - len(self._omitted) - sum(self._widths.values())
        if (omitted or combined) and frequency.per_year == left:
            self._step = 1
        self.anchored = bool(published) or self._step == 1
        self.usable = bool(published or self._step) and frequency.per_year <= self._size

    def _places(self, item: tuple[str, ...]) -> Span:
        first, last = self._codes.index(int(item[0])), self._codes.index(int(item[-1]))
        return first, last if last >= first else last + self._size

    def read(self, values: Sequence[str]) -> Span | None:
        year = numbers(values[0])
        if year is None or self._size == 1:
            return year
        codes = numbers(values[1])
        if codes is None or not set(codes) <= set(self._codes):
            return None
        first, last = self._places((str(codes[0]), str(codes[1])))
        if year[0] != year[1] and last < self._size and codes != (24, 24):
            return None  # a split year, and no telling which half the month is in
        base = year[1] if codes == (24, 24) and first == 0 else year[0]
        return base * self._size + first, base * self._size + last

    def write(self, issue: Span) -> list[str]:
        (first_year, first), (last_year, last) = (divmod(moment, self._size) for moment in issue)
        year = _pair(first_year, last_year, 4)
        return [year] if self._size == 1 else [year, _pair(self._codes[first], self._codes[last])]

    def after(self, issue: Span, start: Span) -> Span | None:
        if self._size == 1:
            return issue[0] + self._step, issue[1] + self._step
        # A bimonthly that starts with Jan./Feb. goes on with Mar./Apr.
        usual = start[1] - start[0] if start[1] - start[0] + 1 == self._step and not self._widths else 0
        for moment in range(issue[1] + 1, issue[1] + 4 * self._size):
            place = moment % self._size
            if self._published:
                years_apart = max(self._step // self._size, 1)
                due = place in self._published and (self.year_of(moment) - self.year_of(start[0])) % years_apart == 0
            else:
                due = (moment - start[0]) % self._step == 0
            if place not in self._omitted and (due or place in self._widths):
                return moment, moment + self._widths.get(place, usual)
        return None

    def changes(self, year: int) -> list[int]:
        return [year * self._size + place for place in self._changes]

    def year_of(self, moment: int) -> int:
        return moment // self._size

    def year_start(self, year: int) -> int:
        return year * self._size


def _day_codes(day: date) -> set[str]:
    """Return every $y item that names this day, each after the letter of its kind."""
    month, weekday = f"{day.month:02}", WEEKDAYS[day.weekday()]
    codes = {f"d{weekday}", f"d{day.day:02}", f"d{month}{day.day:02}", f"m{month}"}
    codes.add(f"w{day.isocalendar().week:02}")
    from_end = (monthrange(day.year, day.month)[1] - day.day) // 7
    for week in ("00", f"{(day.day - 1) // 7 + 1:02}", str(99 - from_end)):
        codes |= {f"w{week}{weekday}", f"w{month}{week}{weekday}", f"w{month}{week}"}
    return codes


class Days:
    """These issues are dated to the day."""

    def __init__(self, pattern: Pattern) -> None:
        def items(action: str, kinds: str) -> list[list[str]]:
            return [[kind + code for code in item] for kind in kinds for item in pattern.items(action, kind)]

        published = items("p", "dw")
        # A week without a weekday says which weeks, not which day of them.
        self._weeks = {c for item in published for c in item if c[0] == "w" and c[-1].isdigit()}
        self._published = {code for item in published for code in item} - self._weeks
        self._months = {item[0] for item in items("p", "m")}
        self._omitted = {code for item in items("o", "dwm") for code in item}
        self._combined = [item for item in items("c", "dwm") + published + items("p", "m") if len(item) > 1]
        self._changes = [(int(c[:2]), int(c[2:] or 1)) for c in pattern.changes if int(c[:2]) <= 12]
        self._frequency = frequency = pattern.frequency
        self.anchored = frequency.days == 1 or (bool(self._published) and frequency.days != 14 and frequency.months < 2)
        self.usable = bool(self._published or frequency.days or frequency.months)

    def read(self, values: Sequence[str]) -> Span | None:
        year, month, day = map(numbers, values[:3])
        if year is None or month is None or day is None:
            return None
        try:
            first, last = (date(year[i], month[i], day[i]).toordinal() for i in (0, 1))
        except (ValueError, OverflowError):
            return None
        return (first, last) if 366 < first <= last < _LAST_DAY else None

    def write(self, issue: Span) -> list[str]:
        first, last = map(date.fromordinal, issue)
        return [_pair(first.year, last.year, 4), _pair(first.month, last.month), _pair(first.day, last.day)]

    def _due(self, moment: int, start: int) -> set[str]:
        """Return the codes of a day on which an issue is due; none on any other day."""
        day, anchor, frequency = date.fromordinal(moment), date.fromordinal(start), self._frequency
        months_apart = (day.year - anchor.year) * 12 + day.month - anchor.month
        in_month = bool(self._months) or not frequency.months or months_apart % frequency.months == 0
        if not self._published:
            if self._weeks or frequency.days:
                due = (moment - start) % (7 if self._weeks else frequency.days) == 0
            else:
                due = in_month and day.day == min(anchor.day, monthrange(day.year, day.month)[1])
            if not due:
                return set()
        codes = _day_codes(day)
        if self._published:
            named = codes & self._published
            if all(code[1:] in WEEKDAYS or code[1:3] == "00" for code in named) and frequency.days == 14:
                named = named if (moment - start + 3) // 7 % 2 == 0 else set()
            if not named or not (in_month or any(code[1:5].isdigit() and len(code) > 4 for code in named)):
                return set()
        if codes & self._omitted or any(only and not codes & only for only in (self._months, self._weeks)):
            return set()
        return codes

    def after(self, issue: Span, start: Span) -> Span | None:
        for moment in range(issue[1] + 1, min(issue[1] + _MAX_DAYS_AHEAD, _LAST_DAY)):
            if codes := self._due(moment, start[0]):
                item = next((item for item in self._combined if item[0] in codes), None)
                return moment, self._combined_until(moment, item[-1], start[0]) if item else moment
        return None

    def _combined_until(self, first: int, code: str, start: int) -> int:
        for moment in range(first + 1, first + _MAX_COMBINED_DAYS):
            if code in (_day_codes(date.fromordinal(moment)) if code[0] == "d" else self._due(moment, start)):
                return moment
        return first

    def changes(self, year: int) -> list[int]:
        return [date(year, month, 1).toordinal() + day - 1 for month, day in self._changes]

    def year_of(self, moment: int) -> int:
        return date.fromordinal(moment).year

    def year_start(self, year: int) -> int:
        return date(year, 1, 1).toordinal()


def schedules(pattern: Pattern, keys: Sequence[str]) -> list[Schedule]:
    """Return the schedules that dates of these levels may follow, the likelier first."""
    found: list[Cycle | Days] = []
    if list(keys) == [YEAR] and pattern.frequency.months % 12 == 0:
        found = [Cycle(pattern, (0,), "")]
    elif list(keys) == [YEAR, MONTH]:
        found = [Cycle(pattern, _MONTHS, "m")]
    elif list(keys) == [YEAR, MONTH, DAY]:
        found = [Days(pattern)]
    elif list(keys) == [YEAR, SEASON]:
        # MARC does not say whether winter opens or closes the year, but the order of $yps does.
        orders = [(21, 22, 23, 24), (24, 21, 22, 23)]
        listed = [code for item in pattern.items("p", "s") for code in item]
        if "24" in listed[1:]:
            del orders[1]
        elif listed[:1] == ["24"] and len(listed) > 1:
            del orders[0]
        elif pattern.changes[:1] == ("24",):
            orders.reverse()
        found = [Cycle(pattern, order, "s") for order in orders]
    return [schedule for schedule in found if schedule.usable]
