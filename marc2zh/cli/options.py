"""The arguments and options that several commands share."""

import sys
from collections.abc import Callable
from typing import Any

import click

from marc2zh.tables.loading import profile_names

_Command = Callable[..., Any]

profile_option = click.option(
    "--profile",
    "profiles",
    metavar="NAME|FILE",
    multiple=True,
    help=f"Tables laid over the default ones: {', '.join(profile_names())}, or your own file or folder. "
    "May be repeated.",
)

# Each is the Converter argument of the same name.
_MAPPING_OPTIONS = (
    click.option("-l", "--level", metavar="LEVEL", help="B-1 to B-4 or C-1 to C-4.  [default: B-2]"),
    click.option("--institution", metavar="CODE", help="The institution of records that have no 852 $a."),
    profile_option,
    click.option("--locations", metavar="CSV", help="Names and other facts for location codes."),
    click.option("--circulation", metavar="CSV", help="The status of pieces, by barcode."),
    click.option("--bib", metavar="FILE", help="Bibliographic records, for B-1's actualBibItem."),
    click.option("--remote-url", metavar="TEMPLATE", help="A URL for each title, with {id} for its id."),
    click.option("--encoding", metavar="NAME", help="The input's encoding, such as marc-8 or cp1252."),
    click.option("--grouped", is_flag=True, help="A title's records stand together, so stream without sorting."),
)


def _opened(context: click.Context, parameter: click.Parameter, names: tuple[str, ...]) -> list[Any]:
    return [sys.stdin.buffer if name == "-" else name for name in names]


def mapping_options(command: _Command) -> _Command:
    for option in reversed(_MAPPING_OPTIONS):
        command = option(command)
    return click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, callback=_opened)(command)
