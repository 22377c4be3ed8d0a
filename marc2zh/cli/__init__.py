"""This package is the command line."""

import click

import marc2zh
from marc2zh.cli.check import check
from marc2zh.cli.convert import convert
from marc2zh.cli.failures import Commands
from marc2zh.cli.inspect import inspect
from marc2zh.cli.mappings import mappings
from marc2zh.cli.preview import preview
from marc2zh.cli.publish import publish, serve
from marc2zh.cli.recode import recode
from marc2zh.cli.statement import statement
from marc2zh.cli.validate import validate
from marc2zh.cli.workbench import workbench


@click.group(
    cls=Commands,
    commands=[inspect, convert, preview, check, recode, workbench, publish, serve, statement, validate, mappings],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(marc2zh.__version__, prog_name="marc2zh")
def main() -> None:
    """Convert MARC 21 Holdings records to Z39.50 Holdings Schema XML."""
