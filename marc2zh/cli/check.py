"""The command `marc2zh check`."""

import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any

import click

from marc2zh.batch.output import atomic, check_distinct
from marc2zh.batch.setup import Setup
from marc2zh.checking.findings import Finding, Severity
from marc2zh.checking.worklists import write_csv, write_workbook
from marc2zh.cli.failures import say
from marc2zh.cli.options import inputs_argument, mapping_options


@click.command()
@inputs_argument
@click.option("-o", "--output", metavar="FILE", help="Write the worklist here, as .csv or .xlsx.")
@mapping_options
def check(inputs: list[Any], output: str | None, **options: Any) -> None:
    """List what is wrong in records, and how to mend it. Exits 1 if there is an error."""
    from marc2zh.checking.run import findings_in  # imported here, so that convert starts without it

    setup = Setup(**options)
    setup.check_files(inputs)
    check_distinct([output] if output else [], setup.files_read(inputs))
    counts: Counter[tuple[Severity, str]] = Counter()

    def counted() -> Iterator[Finding]:
        for finding in findings_in(inputs, setup.job):
            counts[finding.severity, finding.code] += 1
            yield finding

    if output:
        with atomic(output) as file:
            (write_workbook if output.lower().endswith(".xlsx") else write_csv)(counted(), file)
    elif sys.stdout.isatty():
        sum(1 for _ in counted())
    else:
        write_csv(counted(), sys.stdout.buffer)
    for wanted in Severity:
        for (severity, code), count in counts.most_common():
            if severity is wanted:
                say(f"{count:>9,}  {severity:<8} {code}")
    total = counts.total()
    hint = "; -o worklist.xlsx lists them" * bool(total and not output and sys.stdout.isatty())
    say(f"{total:,} finding{'s' * (total != 1)}{hint}")
    sys.exit(1 if any(severity is Severity.ERROR for severity, _ in counts) else 0)
