"""Find what cannot be true together: ranges that run backwards, and years that do not fit their volumes."""

import re
from collections.abc import Iterator

from pymarc import Field

from marc2zh.checking.findings import Fault
from marc2zh.extent.algebra.display import Display
from marc2zh.extent.algebra.order import bounds, comparable, volumes_of, years_of
from marc2zh.extent.runs import Run
from marc2zh.extent.statements.numbering import parse
from marc2zh.holdings.enumeration_863 import CodedReader
from marc2zh.holdings.records import TitleRecord
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.sources import Fields

_RANGE = re.compile(r"(\d{1,9})(?:/\d+)?-(\d{1,9})(?:/\d+)?")
# The top levels of an 863's numbering and date. A lower one starts again, so 7-3 is right there.
_TOP_LEVELS = "ai"
# A volume may come out a year early or late.
_SLACK = 1
_MOST_RUNS = 300


def backward_ranges(fields: Fields, family: Family) -> Iterator[Fault]:
    for field in fields.get(family.values, ()):
        ranges = [(code, _RANGE.fullmatch(value)) for code, value in field.subfields if code in _TOP_LEVELS]
        # A short second year, as in 1990-94, is no smaller.
        backward = [
            f"${code}"
            for code, found in ranges
            if found and int(found[1]) > int(found[2]) and not (len(found[1]) == 4 and len(found[2]) == 2)
        ]
        if backward:
            yield Fault("backward-range", field, " and ".join(backward))


def _stated(record: TitleRecord, fields: Fields, tables: Tables) -> Iterator[tuple[Field, Run]]:
    family = tables.families[0]
    for coded in CodedReader(tables).read(record, fields, family) if family.values in fields else ():
        yield from ((coded.field, run) for run in coded.runs)
    for field in fields.get(family.text, ()):
        yield from ((field, run) for run in parse(field.get(tables.extent.text) or "", tables.vocabulary) or ())


def _misfits(run: Run, around: Run) -> bool:
    """Tell whether a run starts at a volume inside another, and at a year outside it."""
    own, span = bounds(volumes_of(run._replace(end=run.start))), bounds(volumes_of(around))
    year, first, last = years_of(run.start), years_of(around.start), years_of(around.end)
    if not (own and span and year and first and last and run.start.enumeration and around.start.enumeration):
        return False
    # Where both start at the same number, or this starts at 1, the numbering has simply begun again.
    is_inside = comparable(own.keys, span.keys) and span.covers(own) and own.low > span.low
    return is_inside and (year[1] < first[0] - _SLACK or year[0] > last[1] + _SLACK)


def years_against_volumes(record: TitleRecord, fields: Fields, tables: Tables) -> Iterator[Fault]:
    stated = list(_stated(record, fields, tables))[:_MOST_RUNS]
    display = Display(tables.vocabulary.lexicon())
    for field, run in stated if len(stated) > 1 else ():
        around = next((other for _, other in stated if other is not run and _misfits(run, other)), None)
        # A run that follows on in the years of another numbering belongs to that.
        if around and not any(
            other is not run and other is not around and _leads_to(other, run) for _, other in stated
        ):
            one, other = (display.run(each._replace(break_after="")) for each in (run, around))
            yield Fault("years-against-volumes", field, f"{one} does not fit {other}")


def _leads_to(earlier: Run, run: Run) -> bool:
    """`v.1(1950)-v.2(1951)` leads to `v.4(1953)`: the numbers and the years go up together."""
    before, own = bounds(volumes_of(earlier)), bounds(volumes_of(run))
    last, year = years_of(earlier.end), years_of(run.start)
    if not (before and own and last and year) or before.high > own.high:
        return False
    return 0 <= year[0] - last[0] <= 3 * (own.low[0] - before.high[0] + 1)
