"""The arguments and options that several commands share."""

import shutil
import sys
from collections.abc import Callable
from typing import Any

import click

from marc2zh.tables.loading import profile_names

_Command = Callable[..., Any]
_NARROWEST, _WIDEST, _PIPED_WIDTH = 50, 110, 80

profile_option = click.option(
    "--profile",
    "profiles",
    metavar="NAME|FILE",
    multiple=True,
    help=f"Tables laid over the default ones: {', '.join(profile_names())}, or your own file or folder. "
    "May be repeated.",
)
institution_option = click.option(
    "--institution", metavar="CODE", help="The institution of records that have no 852 $a."
)
encoding_option = click.option("--encoding", metavar="NAME", help="The input's encoding, such as marc-8 or cp1252.")

# Each is the Converter argument of the same name.
_MAPPING_OPTIONS = (
    click.option("-l", "--level", metavar="LEVEL", help="B-1 to B-4 or C-1 to C-4.  [default: B-2]"),
    institution_option,
    profile_option,
    click.option("--locations", metavar="FILE", help="Names and other facts for location codes, as CSV or .xlsx."),
    click.option("--circulation", metavar="FILE", help="The status of pieces by barcode, as CSV or .xlsx."),
    click.option("--bib", metavar="FILE", help="Bibliographic records, for B-1's actualBibItem."),
    click.option("--remote-url", metavar="TEMPLATE", help="A URL for each title, with {id} for its id."),
    encoding_option,
    click.option("--grouped", is_flag=True, help="A title's records stand together, so stream without sorting."),
)


def _opened(context: click.Context, parameter: click.Parameter, names: tuple[str, ...]) -> list[Any]:
    return [sys.stdin.buffer if name == "-" else name for name in names]


inputs_argument = click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, callback=_opened)


def mapping_options(command: _Command) -> _Command:
    for option in reversed(_MAPPING_OPTIONS):
        command = option(command)
    return inputs_argument(command)


def screen_width() -> int:
    return max(min(shutil.get_terminal_size().columns, _WIDEST), _NARROWEST) if sys.stdout.isatty() else _PIPED_WIDTH
