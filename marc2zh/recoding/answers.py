"""Tell whether two forms of one record hold the same."""

from collections.abc import Iterator

from marc2zh.extent.algebra.citations import Citation
from marc2zh.extent.algebra.order import bounds, years_of
from marc2zh.extent.runs import Part, Run
from marc2zh.holdings.extents import extent_of
from marc2zh.holdings.holding import HeldUnit, TitleHoldings
from marc2zh.tables.compiled import Tables

_HIGHEST = 10**6


def _reading(unit: HeldUnit) -> object:
    """Two units with the same runs and the same claims on them give the same answers."""
    runs = {(run.start, run.end, bool(run.doubt), run.by_months, run.break_after) for run in unit.claims.stated}
    # A claim that names no parts is about the runs that its field stands by.
    claims = {
        (claim.kind, claim.region, claim.copy, frozenset((run.start, run.end) for run in claim.source.runs))
        for claim in unit.claims.claims
    }
    return runs, unit.texts, claims


def _around(part: Part) -> Iterator[Citation]:
    span, years = bounds(Run(part, part)) if part.enumeration else None, years_of(part)
    numbers = [int(each) for each in span.low[:2] if 0 <= each < _HIGHEST] if span else []
    for step in (-1, 0, 1):
        if years:
            yield Citation.of(None, None, years[0] + step)
        if numbers and numbers[0] + step > 0:
            yield from (Citation.of(numbers[0] + step, None, None), Citation.of(None, numbers[0] + step, None))
        if len(numbers) > 1 and numbers[0] and numbers[1] + step > 0:
            yield Citation.of(numbers[0], numbers[1] + step, None)


def _answer_alike(one: HeldUnit, other: HeldUnit, tables: Tables) -> bool:
    """Answers change only at the ends of runs, so both are asked at and beside each end."""
    runs = [run for unit in (one, other) for run in (*unit.claims.stated, *unit.claims.runs)]
    citations = {
        citation
        for part in {part for run in runs for part in (run.start, run.end) if part}
        for citation in _around(part)
    }
    before, after = extent_of(one, tables), extent_of(other, tables)
    return one.texts == other.texts and all(before.answer(each) is after.answer(each) for each in citations)


def hold_the_same(before: TitleHoldings, after: TitleHoldings, tables: Tables, *, notes_have_moved: bool) -> bool:
    """Added pairs must leave the reading as it was. Moved notes make other claims, so then the answers decide."""
    old, new = (
        [(each.path, each.number_of_copies, unit) for each in title.holdings for unit in each.units]
        for title in (before, after)
    )
    if [(path, copies, unit.key) for path, copies, unit in old] != [
        (path, copies, unit.key) for path, copies, unit in new
    ]:
        return False
    units = [(one[2], other[2]) for one, other in zip(old, new, strict=True)]
    return all(
        _reading(one) == _reading(other) or (notes_have_moved and _answer_alike(one, other, tables))
        for one, other in units
    )
