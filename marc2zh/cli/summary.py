"""A run ends with a few lines: diagnostics summed up by kind, then the counts."""

from collections.abc import Iterator

from marc2zh.batch.report import EXAMPLES, WARNING, Report
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.holdings.records import REJECTED, SKIPPED

_MAX_DETAIL = 160


def _counted(count: int, things: str) -> str:
    return f"{count:,} {things.removesuffix('s') if count == 1 else things}"


def summary(
    report: Report, *, only_faults: bool = False, strict: bool = False, expects_titles: bool = True
) -> Iterator[str]:
    kinds = ([SKIPPED] if not only_faults else []) + ([WARNING] if strict or not only_faults else []) + [REJECTED]
    for wanted in kinds:
        for (kind, code), count in report.counts.most_common():
            if kind != wanted:
                continue
            yield f"{kind} ({count:,}): {report.meaning(kind, code)} [{code}]"
            if kind != SKIPPED:
                for example in report.examples[kind, code]:
                    yield f"    {example.place}" + (f": {example.detail[:_MAX_DETAIL]}" if example.detail else "")
            if kind != SKIPPED and len(report.examples[kind, code]) not in (EXAMPLES, count):
                yield "    ... --report lists them all"
            if kind == WARNING:
                yield f"    To mend: {report.mend(code)}"
    if only_faults:
        return
    if hidden := [_counted(count, things) for things, count in report.suppressed.items() if count]:
        yield f"suppressed: {', '.join(hidden)}"
    for profile in report.suggested_profiles:
        yield f"hint: the input has fields that --profile {profile} would read"
    if (
        expects_titles
        and not report.titles
        and not report.suggested_profiles
        and (WARNING, WarningCode.UNREAD_FIELD) not in report.counts
    ):
        yield "hint: nothing was written; marc2zh inspect shows what the input holds"
    yield (
        f"{report.read:,} read: {report.converted:,} converted, {report.skipped:,} skipped, "
        f"{report.rejected:,} rejected; {_counted(report.titles, 'titles')} written"
    )
