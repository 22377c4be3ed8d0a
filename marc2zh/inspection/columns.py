"""A local field is read as a table: each subfield is a column, with what can be measured of its values."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from pymarc import Field

from marc2zh.inspection.samples import Kind, Samples, Values
from marc2zh.tables.shapes import Shapes

# Indicators tell different fields apart if these have less than this share of their usual subfields in common.
_SAME_FIELD = 0.35


class Cell(NamedTuple):
    value: str
    shape: str
    field: Field
    record: list[Field]


@dataclass(eq=False)
class Column:
    code: str
    cells: list[Cell] = field(default_factory=list)
    fill: float = 0  # the share of the fields that have it
    counts: Values = field(default_factory=Values)  # in the whole export

    def share(self, holds: Callable[[Cell], object]) -> float:
        return sum(bool(holds(cell)) for cell in self.cells) / len(self.cells)

    def shaped(self, *shapes: str) -> float:
        return self.share(lambda cell: cell.shape in shapes)

    @property
    def distinct(self) -> int:
        return len({cell.value for cell in self.cells})

    @property
    def uniqueness(self) -> float:
        return self.distinct / len(self.cells)

    @property
    def usual_shape(self) -> str:
        return Counter(cell.shape for cell in self.cells).most_common(1)[0][0]

    def agreement(self, other: "Column") -> float:
        return self.share(lambda cell: cell.field.get(other.code) == cell.value)


@dataclass(eq=False)
class Table:
    tag: str
    indicators: str  # empty, unless they tell it from other fields with its tag
    fields: int
    columns: list[Column]  # in the order in which they first stand
    example: Field

    @property
    def name(self) -> str:
        """This is the name as a profile writes it."""
        return f"{self.tag}|{self.indicators.replace(' ', '#')}|" if self.indicators else self.tag


def _usual_codes(samples: Samples, kind: Kind) -> set[str]:
    fields = [each for record in samples.records(kind) for each in record if _is_of(each, kind)]
    counts = Counter(code for each in fields for code in {code for code, _ in each.subfields})
    return {code for code, count in counts.items() if 2 * count >= len(fields)}


def _is_of(marc: Field, kind: Kind) -> bool:
    return (marc.tag, marc.indicator1 + marc.indicator2) == kind


def _are_different_fields(samples: Samples, kinds: list[Kind]) -> bool:
    if len(kinds) < 2 or not all(kind.indicators.replace(" ", "0").isalnum() for kind in kinds):
        return False
    first, *others = (_usual_codes(samples, kind) for kind in kinds)
    return any(len(first & other) < _SAME_FIELD * len(first | other) for other in others)


def _table(samples: Samples, kinds: list[Kind], indicators: str, shapes: Shapes) -> Table | None:
    columns: dict[str, Column] = {}
    # An item that is exported twice must not make its barcode seem less unique.
    rows = {
        str(each): (each, record) for k in kinds for record in samples.records(k) for each in record if _is_of(each, k)
    }
    for marc, record in rows.values():
        for code in dict.fromkeys(code for code, _ in marc.subfields):
            value = marc[code]
            if value and code.isascii() and code.isalnum():
                columns.setdefault(code, Column(code)).cells.append(Cell(value, shapes.of(value), marc, record))
    for column in columns.values():
        column.fill = len(column.cells) / len(rows)
        for values in (samples.by_kind[kind].values.get(column.code, Values()) for kind in kinds):
            column.counts.update(values)
    fields = sum(samples.by_kind[kind].fields for kind in kinds)
    return (
        Table(kinds[0].tag, indicators, fields, list(columns.values()), next(iter(rows.values()))[0])
        if columns
        else None
    )


def tables_of(samples: Samples, shapes: Shapes, is_local: Callable[[str], bool]) -> Iterator[Table]:
    by_tag: dict[str, list[Kind]] = {}
    for kind in sorted(samples.by_kind, key=lambda kind: -samples.by_kind[kind].fields):
        by_tag.setdefault(kind.tag, []).append(kind)
    for tag, kinds in by_tag.items():
        if is_local(tag) and _are_different_fields(samples, kinds):
            found = [_table(samples, [kind], kind.indicators, shapes) for kind in kinds]
        else:
            found = [_table(samples, kinds, "", shapes)]
        yield from filter(None, found)
