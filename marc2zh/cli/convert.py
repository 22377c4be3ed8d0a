"""marc2zh convert"""

import sys
from contextlib import ExitStack
from typing import Any

import click

from marc2zh.api.converter import Converter
from marc2zh.batch.executors import dask_executor
from marc2zh.cli.failures import say
from marc2zh.cli.options import mapping_options
from marc2zh.cli.progress import progress_bar
from marc2zh.cli.summary import summary


@click.command()
@mapping_options
@click.option(
    "-f",
    "--format",
    "format_name",
    metavar="NAME",
    default="zig",
    help="zig (the default), zig-flat, zig-b1, bath, opacxml, opac1998, csv, json, or an installed writer.",
)
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
@click.option("--split", metavar="DIR", help="Write one document for each title into this folder.")
@click.option("--namespace", metavar="URI", help="Another namespace for the XML root.")
@click.option("--pretty", is_flag=True, help="Indent the XML.")
@click.option(
    "--report", metavar="FILE", help="Write the counts and every warning as JSON, or as .csv a list of records to mend."
)
@click.option("--rejects", metavar="FILE", help="Keep the bytes of rejected records here.")
@click.option("--strict", is_flag=True, help="Exit 1 on any warning too.")
@click.option(
    "-j", "--jobs", metavar="N", type=click.IntRange(1), help="Worker processes.  [default: the usable cores]"
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option("-q", "--quiet", is_flag=True, help="Say nothing but errors and rejections.")
def convert(
    inputs: list[Any],
    format_name: str,
    output: str | None,
    split: str | None,
    strict: bool,
    scheduler: str | None,
    quiet: bool,
    **options: Any,
) -> None:
    """Convert exports. INPUT is a file, a folder, or - for standard input.

    Exits 0 if nothing was rejected, 1 if some record was, and 2 if the run could not be done.
    """
    if output is not None and split is not None:
        raise click.UsageError("give -o or --split, not both")
    writing = {name: options.pop(name) for name in ("namespace", "pretty", "report", "rejects", "jobs")}
    converter = Converter(**options)
    target = split or (sys.stdout.buffer if output in (None, "-") else output)
    with ExitStack() as stack:
        if scheduler:
            writing["executor"], threads = stack.enter_context(dask_executor(scheduler))
            writing["jobs"] = writing["jobs"] or threads
        if not quiet and sys.stderr.isatty() and (isinstance(target, str) or not sys.stdout.isatty()):
            writing["on_progress"] = stack.enter_context(progress_bar(inputs))
        report = converter.write(inputs, target, format=format_name, split=bool(split), **writing)
    for line in summary(report, only_faults=quiet, strict=strict):
        say(line)
    sys.exit(1 if report.rejected or (strict and report.warnings) else 0)
