"""Some holdings change with time.

The 008 may say that a title is no longer received or that retention is limited, and an 852 $f that a place has only the
latest parts.
"""

import re
from collections.abc import Sequence

from marc2zh.extent.algebra.volume_years import year_part
from marc2zh.extent.claims.claim import Among, Cause, Claim, Kind, Region, Source
from marc2zh.extent.notes.effects import end_claims
from marc2zh.holdings.holding import HeldUnit, Holding
from marc2zh.model import MovingWall, Note, NoteKind
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Miss

_BLANKS = " |#^\\"
_YEAR_AND_MONTH = re.compile(r"([0-9]{2})(0[1-9]|1[0-2])")
# No holdings record expected a last issue before 1960.
_EARLIEST_YEAR = 60


def _adding(holding: Holding, claims: Sequence[Claim]) -> tuple[HeldUnit, ...]:
    return tuple([unit.adding(claims) for unit in holding.units])


def _is_open(holding: Holding) -> bool:
    return any(run.end is None for unit in holding.units for run in unit.claims.stated)


def add_end_from_008(holding: Holding, tables: Tables) -> Holding:
    """While a title is still received, the date of its last issue is only an intention."""
    if not _is_open(holding):
        return holding
    rows = holding.record.plan.rows
    has_ended = rows["statement"]["unionCatAcqDesignator"].read(holding.fields) in tables.ended_acquisition
    date = _YEAR_AND_MONTH.fullmatch(rows["notes"]["lastExpected"].read(holding.fields) or "")
    if not date and not has_ended:
        return holding
    last = year_part(int(date[1]) + (1900 if int(date[1]) >= _EARLIEST_YEAR else 2000)) if date else None
    claims = end_claims(last, is_last_held=bool(date and date[2] == "12"), is_sure=has_ended)
    source = Source(Cause.ENDED, rows["statement"]["unionCatAcqDesignator"].source_in(holding.fields) or "")
    pairs = zip(_adding(holding, [claim.said_by(source) for claim in claims]), holding.units, strict=True)
    units = [new._replace(words="") if last and new.runs != old.runs else new for new, old in pairs]
    return holding._replace(units=tuple(units))


def apply_retention_policy(holding: Holding, tables: Tables) -> Holding:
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
    source = Source(Cause.RETENTION, rows["notes"]["retention"].source_in(holding.fields) or "", words)
    units = _adding(holding, [Claim(Kind.WALL if wall else Kind.IN_DOUBT, Region(among=Among.OPEN, wall=wall), source)])
    return holding._replace(retention=words, wall=wall, units=units)


def apply_place_qualifiers(holding: Holding, tables: Tables) -> Holding:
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
    claim = Claim(Kind.IN_DOUBT, source=Source(Cause.PLACE, f"{layout.location} ${layout.coded_qualifier}"))
    units = _adding(holding, [claim] * has_period)
    return holding._replace(notes=(*holding.notes, *notes), units=units)
