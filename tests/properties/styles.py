"""A set of issues, written in each style that libraries use."""

from itertools import groupby
from typing import NamedTuple

from marc2zh.tables.compiled import Tables

ISSUES = 4
WORDS = Tables.load().vocabulary


class Serial(NamedTuple):
    """Its issues are counted from 0, which is issue 1 of its first volume."""

    first_volume: int
    volumes_a_year: int

    def volume(self, index):
        return self.first_volume + index // ISSUES

    def issue(self, index):
        return index % ISSUES + 1

    def year(self, index):
        return 1960 + index // (ISSUES * self.volumes_a_year)

    def month(self, index):
        a_year = ISSUES * self.volumes_a_year
        return index % a_year * 12 // a_year + 1

    def date(self, index):
        return f"{self.year(index)}:{WORDS.lexicon().months[self.month(index)]}"


def stretches(indexes):
    """The first and last of each unbroken stretch."""
    groups = ([index for _, index in group] for _, group in groupby(enumerate(sorted(indexes)), lambda p: p[1] - p[0]))
    return [(group[0], group[-1]) for group in groups]


def is_whole(held, index):
    start = index - index % ISSUES
    return held.issuperset(range(start, start + ISSUES))


def volume_list(serial, held, colon=":"):
    """Whole volumes as ranges, and the issues of the others."""
    words = []
    for whole, group in groupby(sorted(held), lambda index: is_whole(held, index) or index // ISSUES + 2):
        ranges = stretches(group)
        number = serial.volume if whole is True else serial.issue
        texts = [f"{number(a)}" + f"-{number(b)}" * (number(a) != number(b)) for a, b in ranges]
        words.append(",".join(texts) if whole is True else f"{serial.volume(ranges[0][0])}{colon}{','.join(texts)}")
    return words


def coded(serial, held):
    fields = ["853 20$81$av.$bno.$u4$vr$i(year)"]
    for place, (a, b) in enumerate(stretches(held), 1):
        values = zip("abi", (serial.volume, serial.issue, serial.year), strict=True)
        fields.append(f"863 40$81.{place}" + "".join(f"${code}{value(a)}-{value(b)}" for code, value in values) + "$wg")
    return "; ".join(fields)


def _ranges(held, part, between):
    return between.join(part(a) + f"-{part(b)}" * (a != b) for a, b in stretches(held))


def captioned(serial, held):
    return "866 41$a" + _ranges(held, lambda n: f"v.{serial.volume(n)}:no.{serial.issue(n)}({serial.date(n)})", ",")


def by_months(serial, held):
    return "866 41$a" + _ranges(held, lambda n: f"v.{serial.volume(n)}({serial.date(n)})", ",")


def german(serial, held):
    return "866 30$a" + _ranges(held, lambda n: f"{serial.volume(n)}.{serial.year(n)},{serial.issue(n)}", ";")


def bare(serial, held):
    return f"866 41$a{','.join(volume_list(serial, held))}({serial.year(min(held))}-{serial.year(max(held))})"


def _span(serial, held):
    return f"v.{serial.volume(min(held))}-v.{serial.volume(max(held))}"


def with_lacks(serial, held):
    lacking = set(range(min(held) // ISSUES * ISSUES, (max(held) // ISSUES + 1) * ISSUES)) - held
    words = ";".join(f"v.{each}" for each in volume_list(serial, lacking, ":no."))
    return f"866 30$a{_span(serial, held)}" + f", Lacks: {words}" * bool(lacking)


def summary_beside_detail(serial, held):
    return f"{coded(serial, held)}; 866 31$82$a{_span(serial, held)}"


STYLES = [coded, captioned, bare, by_months, german, with_lacks, summary_beside_detail]
