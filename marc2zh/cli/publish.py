"""These are the commands `marc2zh publish` and `marc2zh serve`."""

import os
from contextlib import ExitStack, suppress
from typing import Any

import click

from marc2zh.batch.setup import Setup
from marc2zh.catalogue.element_sets import DEFAULT, element_sets
from marc2zh.cli.failures import say
from marc2zh.cli.options import mapping_options, namespace_option, optional_inputs_argument, run_options
from marc2zh.cli.running import finish, running
from marc2zh.errors import UsageError
from marc2zh.text import printable


def _check_system() -> None:
    if os.name != "posix":
        raise UsageError("a catalogue needs a Unix system with Zebra (on Debian, the package idzebra-2.0)")


@click.command()
@optional_inputs_argument
@click.option("--into", metavar="DIR", required=True, help="The catalogue's folder.")
@click.option("--update", is_flag=True, help="INPUT has only new, changed and deleted records. Options not given stay.")
@click.option(
    "--element-sets",
    "names",
    metavar="LIST",
    help=f"Of B-1, B-2, C-2, B1 to C4, B3=zig-flat, OPAC and MARC.  [default: {DEFAULT}]",
)
@namespace_option
@mapping_options
@run_options
def publish(
    inputs: list[Any], into: str, update: bool, names: str | None, strict: bool, quiet: bool, **options: Any
) -> None:
    """Make or update a catalogue for marc2zh serve.

    Exits 0 if nothing was rejected, 1 if some record was, and 2 if the earlier catalogue was left as it is.
    """
    _check_system()
    # Imported here, so that convert starts without them.
    from marc2zh.catalogue.options import Shown
    from marc2zh.catalogue.publishing import Publisher

    if not inputs and not update:
        raise click.UsageError("give an INPUT; only --update can do without")
    report, rejects, jobs, scheduler = (options.pop(name) for name in ("report", "rejects", "jobs", "scheduler"))
    del options["grouped"]  # the catalogue sorts its records in any case
    shown = Shown(None if names is None else element_sets(names), options.pop("namespace"))
    publisher = Publisher(Setup(**options), into, shown, is_update=update)
    with ExitStack() as stack:
        how = running(stack, inputs, jobs, scheduler, shows_progress=not quiet)
        done = publisher.publish(inputs, report=report, rejects=rejects, **how)
    if done.was_damaged:
        say(f"{into}: Zebra's register was damaged, and has been made anew from the stored records")
    withdrawn = f", {done.withdrawn:,} taken out" if done.withdrawn else ""
    finish(
        done.report,
        f"{into}: {done.served:,} title{('s' if done.served != 1 else '')} in all{withdrawn}",
        quiet=quiet,
        strict=strict,
    )


@click.command()
@click.argument("path", metavar="DIR")
@click.option(
    "--listen", metavar="HOST:PORT", default="127.0.0.1:2100", show_default=True, help="0.0.0.0 is every interface."
)
def serve(path: str, listen: str) -> None:
    """Answer Z39.50 and SRU requests from a catalogue, read-only, until stopped."""
    _check_system()
    from marc2zh.catalogue import serving
    from marc2zh.catalogue.folder import Folder

    folder, address = Folder(path), serving.address_of(listen)

    def tell_ready() -> None:
        for line in serving.examples(folder, address):
            click.echo(printable(line))

    # A signal is the one way to stop, so it is no failure.
    with suppress(KeyboardInterrupt, SystemExit):
        serving.serve(folder, address, tell_ready)
