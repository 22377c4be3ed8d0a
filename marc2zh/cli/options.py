"""This module has the arguments and options that several commands share."""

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
namespace_option = click.option("--namespace", metavar="URI", help="Another namespace for the XML root.")

level_option = click.option("-l", "--level", metavar="LEVEL", help="B-1 to B-4 or C-1 to C-4.  [default: B-2]")

# Each is the Converter argument of the same name.
_MAPPING_OPTIONS = (
    institution_option,
    profile_option,
    click.option("--locations", metavar="FILE", help="Names and other facts for location codes, as CSV or .xlsx."),
    click.option("--circulation", metavar="FILE", help="The status of pieces by barcode, as CSV or .xlsx."),
    click.option("--bib", metavar="FILE", help="Bibliographic records, for the formats that carry them."),
    click.option("--remote-url", metavar="TEMPLATE", help="A URL for each title, with {id} for its id."),
    click.option(
        "--only-location",
        "only_locations",
        metavar="PATH",
        multiple=True,
        help="Only this location and what lies under it, such as XXX/LAW. May be repeated.",
    ),
    encoding_option,
    click.option("--grouped", is_flag=True, help="A title's records stand together, so stream without sorting."),
)
_RUN_OPTIONS = (
    click.option(
        "--report", metavar="FILE", help="Write the counts and warnings as JSON, or as .csv the records to mend."
    ),
    click.option("--rejects", metavar="FILE", help="Keep the bytes of rejected records here."),
    click.option("--strict", is_flag=True, help="Exit 1 on any warning too."),
    click.option(
        "-j", "--jobs", metavar="N", type=click.IntRange(1), help="Worker processes.  [default: the usable cores]"
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
    click.option("-q", "--quiet", is_flag=True, help="Say nothing but errors and rejections."),
)


def _opened(context: click.Context, parameter: click.Parameter, names: tuple[str, ...]) -> list[Any]:
    return [sys.stdin.buffer if name == "-" else name for name in names]


inputs_argument = click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, callback=_opened)


optional_inputs_argument = click.argument("inputs", metavar="INPUT...", nargs=-1, callback=_opened)


def _with(options: tuple[Callable[[_Command], _Command], ...], command: _Command) -> _Command:
    for option in reversed(options):
        command = option(command)
    return command


def mapping_options(command: _Command) -> _Command:
    return _with(_MAPPING_OPTIONS, command)


def run_options(command: _Command) -> _Command:
    return _with(_RUN_OPTIONS, command)


def screen_width() -> int:
    return max(min(shutil.get_terminal_size().columns, _WIDEST), _NARROWEST) if sys.stdout.isatty() else _PIPED_WIDTH
