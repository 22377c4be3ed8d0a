"""Some holdings change with time: retention may be limited (008), or a place has only the latest parts (852 $f)."""

from marc2zh.extent.algebra.lacking import explained
from marc2zh.extent.runs import Cause
from marc2zh.holdings.holding import HeldUnit, Holding
from marc2zh.model import MovingWall, Note, NoteKind
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Miss

_BLANKS = " |#^\\"


def _in_doubt(holding: Holding, cause: Cause, *, only_open: bool) -> tuple[HeldUnit, ...]:
    units = []
    for unit in holding.units:
        runs = [run if only_open and run.end else run._replace(doubtful=True) for run in unit.runs]
        units.append(unit._replace(runs=tuple(explained(runs, cause))))
    return tuple(units)


def under_its_retention(holding: Holding, tables: Tables) -> Holding:
    rows, words, wall = holding.record.plan.rows, "", None
    code = rows["notes"]["retention"].read(holding.fields)
    if code and code.strip(_BLANKS):
        if period := tables.periods.read(code):
            words = f"{period.words} {tables.periods.retained}"
            wall = MovingWall(period.length, period.unit) if period.is_latest else None
        else:
            holding.record.misses.add(Miss(rows["notes"]["retention"].source_in(holding.fields) or "", code))
    if not words and any(run.end is None for unit in holding.units for run in unit.runs):
        policy = rows["statement"]["unionCatRetentionDesignator"].read(holding.fields)
        words = tables.messages.label(policy.name) if policy in tables.limited_retention else ""
    if not words:
        return holding
    return holding._replace(retention=words, wall=wall, units=_in_doubt(holding, Cause.RETENTION, only_open=True))


def under_its_qualifiers(holding: Holding, tables: Tables) -> Holding:
    """Each is about the place that stands before it in the 852."""
    layout, place, notes, has_period = tables.record, "", [], False
    for field in holding.fields.get(layout.location, ()):
        for code, value in field.subfields:
            if value in holding.path:
                place = value
            elif value and code in (layout.qualifier, layout.coded_qualifier):
                period = tables.periods.read(value) if code == layout.coded_qualifier else None
                notes.append(Note(period.words if period else value, NoteKind.PLACE, place))
                has_period = has_period or bool(period)
    if not notes:
        return holding
    units = _in_doubt(holding, Cause.PLACE, only_open=False) if has_period else holding.units
    return holding._replace(notes=(*holding.notes, *notes), units=units)
