"""Some holdings change with time.

The 008 may say that a title is no longer received or that retention is limited, and an 852 $f that a place has only the
latest parts.
"""

import re
from collections.abc import Callable

from marc2zh.extent.algebra.endings import behind_wall, ended
from marc2zh.extent.algebra.lacking import all_in_doubt, explained
from marc2zh.extent.algebra.volume_years import year_part
from marc2zh.extent.runs import Cause, Run, Why
from marc2zh.holdings.holding import HeldUnit, Holding
from marc2zh.model import MovingWall, Note, NoteKind
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Miss

_BLANKS = " |#^\\"
_YEAR_AND_MONTH = re.compile(r"([0-9]{2})(0[1-9]|1[0-2])")
# No holdings record expected a last issue before 1960.
_EARLIEST_YEAR = 60


def _changed(holding: Holding, change: Callable[[tuple[Run, ...]], list[Run]]) -> tuple[HeldUnit, ...]:
    return tuple([unit._replace(runs=tuple(change(unit.runs))) for unit in holding.units])


def _is_open(holding: Holding) -> bool:
    return any(run.end is None for unit in holding.units for run in unit.runs)


def with_its_end(holding: Holding, tables: Tables) -> Holding:
    """While a title is still received, the date of its last issue is only an intention."""
    if not _is_open(holding):
        return holding
    rows = holding.record.plan.rows
    has_ended = rows["statement"]["unionCatAcqDesignator"].read(holding.fields) in tables.ended_acquisition
    date = _YEAR_AND_MONTH.fullmatch(rows["notes"]["lastExpected"].read(holding.fields) or "")
    if not date:
        return holding._replace(units=_changed(holding, lambda runs: ended(runs, None))) if has_ended else holding
    last = year_part(int(date[1]) + (1900 if int(date[1]) >= _EARLIEST_YEAR else 2000))
    units = _changed(holding, lambda runs: ended(runs, last, is_last_held=date[2] == "12", is_sure=has_ended))
    pairs = zip(units, holding.units, strict=True)
    return holding._replace(
        units=tuple([new._replace(words="") if new.runs != old.runs else old for new, old in pairs])
    )


def under_its_retention(holding: Holding, tables: Tables) -> Holding:
    rows, words, wall = holding.record.plan.rows, "", None
    code = rows["notes"]["retention"].read(holding.fields)
    if code and code.strip(_BLANKS):
        if period := tables.periods.read(code):
            words = f"{period.words} {tables.periods.retained}"
            wall = MovingWall(period.length, period.unit) if period.is_latest else None
        else:
            holding.record.misses.add(Miss(rows["notes"]["retention"].source_in(holding.fields) or "", code))
    if not words and _is_open(holding):
        policy = rows["statement"]["unionCatRetentionDesignator"].read(holding.fields)
        words = tables.messages.label(policy.name) if policy in tables.limited_retention else ""
    if not words:
        return holding
    why = Why(Cause.RETENTION, words, wall)
    units = _changed(holding, lambda runs: [run if run.end else behind_wall(run, why) for run in runs])
    return holding._replace(retention=words, wall=wall, units=units)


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
    units = _changed(holding, lambda runs: explained(all_in_doubt(runs), Cause.PLACE)) if has_period else holding.units
    return holding._replace(notes=(*holding.notes, *notes), units=units)
