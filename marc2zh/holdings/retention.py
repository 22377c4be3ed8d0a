"""Holdings that change with time: limited retention, and a place that has only the latest parts."""

from marc2zh.holdings.holding import Holding
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Miss

_BLANKS = " |#^\\"


def _doubt(holding: Holding, *, only_open: bool) -> None:
    for share in holding.shares:
        share.runs = [run if only_open and run.end else run._replace(doubtful=True) for run in share.runs]


def _is_open(holding: Holding) -> bool:
    return any(run.end is None for share in holding.shares for run in share.runs)


def read_retention(holding: Holding, tables: Tables) -> None:
    rows = holding.record.plan.rows
    code = rows["notes"]["retention"].read(holding.fields)
    if code and code.strip(_BLANKS):
        if period := tables.periods.in_words(code):
            holding.retention = f"{period} {tables.periods.retained}"
        else:
            holding.record.misses.add(Miss(rows["notes"]["retention"].source_in(holding.fields) or "", code))
    if not _is_open(holding):
        return
    policy = rows["statement"]["unionCatRetentionDesignator"].read(holding.fields)
    if not holding.retention and policy in tables.limited_retention:
        holding.retention = tables.messages.label(policy.name)
    if holding.retention:
        _doubt(holding, only_open=True)


def read_qualifiers(holding: Holding, tables: Tables) -> None:
    layout, place = tables.record, ""
    for field in holding.fields.get(layout.location, ()):
        for code, value in field.subfields:
            if value in holding.path:
                place = f"{value}: "
            elif value and code == layout.qualifier:
                holding.notes += (place + value,)
            elif value and code == layout.coded_qualifier:
                period = tables.periods.in_words(value)
                holding.notes += (place + (period or value),)
                if period:
                    _doubt(holding, only_open=False)
