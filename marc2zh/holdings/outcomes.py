"""Each record gets its outcome, once it is known which of a title's holdings are shown."""

from marc2zh.diagnostic_codes import Reason, WarningCode
from marc2zh.holdings.holding import LeftOut, TitleHoldings
from marc2zh.holdings.records import REJECTED, SKIPPED, TitleRecord

_ON_PURPOSE = (Reason.SUPPRESSED, Reason.OTHER_LOCATION)


def decide_outcomes(records: list[TitleRecord], title: TitleHoldings, location_tag: str, *, with_gone: bool) -> None:
    shown = title.shown(with_gone=with_gone)
    if not title.left_out and len(shown) == len(title.holdings) == len(records) == 1:
        return  # most titles are one record with one holding
    converted = {record for holding in shown for record in (holding.record, *holding.group.item_records)}
    left_out = title.left_out
    if len(shown) < len(title.holdings):
        left_out = left_out + [LeftOut(holding, Reason.WITHDRAWN) for holding in title.holdings if holding.is_gone]
    for record in records:
        if record not in converted:
            record.set_aside(SKIPPED, Reason.BIBLIOGRAPHIC)
    for holding, reason in left_out:
        for record in (holding.record, *holding.group.item_records):
            if record in converted:
                if reason not in _ON_PURPOSE:
                    code = WarningCode.WITHDRAWN_LOCATION if reason == Reason.WITHDRAWN else WarningCode(reason)
                    record.warn(code, location_tag, " ".join(holding.path))
            elif record.outcome != REJECTED and record.reason != Reason.SUPPRESSED:
                record.set_aside(SKIPPED if reason in (Reason.WITHDRAWN, *_ON_PURPOSE) else REJECTED, reason)
