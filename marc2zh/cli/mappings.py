"""This is the command `marc2zh mappings`."""

import click

from marc2zh.cli.failures import say
from marc2zh.cli.options import profile_option
from marc2zh.tables.compiled import Tables
from marc2zh.tables.reference import export, reference


@click.command()
@profile_option
@click.option("--export", "folder", metavar="DIR", help="Write the tables here as TOML, to edit and give to --profile.")
def mappings(profiles: tuple[str, ...], folder: str | None) -> None:
    """Show the mapping tables in force."""
    tables = Tables.load(profiles)
    if folder is None:
        click.echo(reference(tables), nl=False)
    else:
        say(f"{len(export(tables, folder))} tables written; use them with --profile {folder}")
