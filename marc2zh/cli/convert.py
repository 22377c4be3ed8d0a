"""This is the command `marc2zh convert`."""

import re
import sys
from contextlib import ExitStack
from typing import Any

import click
from click.core import ParameterSource

from marc2zh.api.converter import Converter
from marc2zh.cli.failures import say
from marc2zh.cli.options import inputs_argument, level_option, mapping_options, namespace_option, run_options
from marc2zh.cli.running import finish, running

_NAMED_FORMAT = re.compile(r"\.(csv|json|mrk|mrc)l?(?:\.gz)?$", re.IGNORECASE)


@click.command()
@inputs_argument
@level_option
@mapping_options
@click.option(
    "-f",
    "--format",
    "format_name",
    metavar="NAME",
    default="zig",
    help="zig (the default), zig-flat, zig-b1, bath, opacxml, opac1998, csv, json, marc, marcxml, mrk, oclc-lhr, "
    "or an installed writer.",
)
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
@click.option("--split", metavar="DIR", help="Write one document for each title into this folder.")
@namespace_option
@click.option(
    "--statements",
    type=click.Choice(["coded", "text"]),
    default="coded",
    help="In MARC, write 853/863 pairs (the default) or only 866 text.",
)
@click.option("--pretty", is_flag=True, help="Indent the XML.")
@run_options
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
    writing = {name: options.pop(name) for name in ("namespace", "pretty", "statements", "report", "rejects", "jobs")}
    converter = Converter(**options)
    target = split or (sys.stdout.buffer if output in (None, "-") else output)
    with ExitStack() as stack:
        shows_progress = not quiet and (isinstance(target, str) or not sys.stdout.isatty())
        writing |= running(stack, inputs, writing["jobs"], scheduler, shows_progress=shows_progress)
        report = converter.write(inputs, target, format=format_name, split=bool(split), **writing)
    is_chosen = click.get_current_context().get_parameter_source("format_name") is not ParameterSource.DEFAULT
    if output and not is_chosen and not quiet and (meant := _NAMED_FORMAT.search(output)):
        say(f"hint: {output} has XML; give --format {meant[1].lower().replace('mrc', 'marc')} for what its name says")
    finish(report, quiet=quiet, strict=strict)
