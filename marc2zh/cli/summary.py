"""A run ends with a few lines: diagnostics summed up by kind, then the counts."""

from collections.abc import Iterator

from marc2zh.batch.report import EXAMPLES, WARNING, Report
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.holdings.records import REJECTED, SKIPPED
from marc2zh.text import printable

_MAX_DETAIL, _MOST_STATUSES = 160, 10


def _counted(count: int, things: str) -> str:
    return f"{count:,} {things.removesuffix('s') if count == 1 else things}"


def _doubts(report: Report) -> Iterator[str]:
    if statuses := [f"{printable(status)} ({count:,})" for status, count in report.unknown_statuses.items()]:
        if len(statuses) > _MOST_STATUSES:
            statuses[_MOST_STATUSES:] = [f"and {len(statuses) - _MOST_STATUSES:,} more"]
        yield f"statuses that no table knows, so their pieces count as held: {', '.join(statuses)}"
        yield "    To mend: add each to a profile's list of status codes"
    if report.parts_taken_out:
        yield f"taken out by notes: {_counted(report.parts_taken_out, 'parts')}"
        for title_id, field, parts, words in report.taken_out_examples[:EXAMPLES]:
            yield printable(f"    title {title_id}, {field}: {parts}" + f" | {words[:_MAX_DETAIL]}" * bool(words))
    if report.titles_in_doubt:
        titles = _counted(report.titles_in_doubt, "titles")
        yield f"in doubt: some parts of {titles}; marc2zh inspect lists the notes that cause it"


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
    yield from _doubts(report)
    if report.coded_statements or report.text_statements:
        listed = ", which --report lists" * bool(report.text_statements)
        yield f"statements: {report.coded_statements:,} coded, {report.text_statements:,} left as text{listed}"
    if dropped := [f"{printable(name)} ({count:,})" for name, count in report.not_written.most_common()]:
        yield f"in the source and not written: {', '.join(dropped)}"
    if report.unread_columns:
        yield f"hint: these columns of a lookup file are not read: {printable(', '.join(report.unread_columns))}"
    for tag, count in report.unread_institutions.items():
        yield f"hint: {tag} is not read beside a record's own holdings ({_counted(count, 'fields')})"
    for tag in report.unread_statements:
        yield f"hint: {tag} seems to have holdings statements, and is not read; a profile's [aliases] can read it"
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
