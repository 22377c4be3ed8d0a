"""Find what cannot be true together: ranges that run backwards, and years that do not fit their volumes."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from pymarc import Field

from marc2zh.checking.findings import Fault
from marc2zh.extent.algebra.display import Display
from marc2zh.extent.algebra.order import Bounds, bounds, comparable, volumes_of, years_of
from marc2zh.extent.numerals import Span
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


class _Dated(NamedTuple):
    """A run of the basic unit that has both volumes and years."""

    field: Field
    run: Run
    volumes: Bounds
    first: Span  # the years of its first part
    last: Span | None


def _stated(record: TitleRecord, fields: Fields, tables: Tables) -> Iterator[tuple[Field, Run]]:
    family = tables.families[0]
    for coded in CodedReader(tables).read(record, fields, family) if family.values in fields else ():
        yield from ((coded.field, run) for run in coded.runs)
    for field in fields.get(family.text, ()):
        yield from ((field, run) for run in parse(field.get(tables.extent.text) or "", tables.vocabulary) or ())


def _dated(stated: Iterator[tuple[Field, Run]]) -> Iterator[_Dated]:
    for field, run in stated:
        if run.start.enumeration and (first := years_of(run.start)) and (volumes := bounds(volumes_of(run))):
            yield _Dated(field, run, volumes, first, years_of(run.end))


def _misfits(own: _Dated, around: _Dated) -> bool:
    """Tell whether a run starts at a volume inside another, and at a year outside it.

    Where both start at the same number, the numbering has simply begun again.
    """
    if not around.volumes.low < own.volumes.low <= around.volumes.high or around.last is None:
        return False
    is_outside = own.first[1] < around.first[0] - _SLACK or own.first[0] > around.last[1] + _SLACK
    return is_outside and comparable(own.volumes.keys, around.volumes.keys)


def _leads_to(earlier: _Dated, own: _Dated) -> bool:
    """`v.1(1950)-v.2(1951)` leads to `v.4(1953)`: the numbers and the years go up together."""
    if earlier.last is None or earlier.volumes.high > own.volumes.high:
        return False
    return 0 <= own.first[0] - earlier.last[0] <= 3 * (own.volumes.low[0] - earlier.volumes.high[0] + 1)


def years_against_volumes(record: TitleRecord, fields: Fields, tables: Tables) -> Iterator[Fault]:
    runs = list(islice(_dated(_stated(record, fields, tables)), _MOST_RUNS))
    ranges = [each for each in runs if not each.run.is_single]
    for own in runs:
        around = next((each for each in ranges if _misfits(own, each)), None)
        # A run that follows on in the years of another numbering belongs to that.
        if around and not any(each is not own and each is not around and _leads_to(each, own) for each in runs):
            display = Display(tables.vocabulary.lexicon())
            one, other = (display.run(each.run._replace(break_after="")) for each in (own, around))
            yield Fault("years-against-volumes", own.field, f"{one} does not fit {other}")
