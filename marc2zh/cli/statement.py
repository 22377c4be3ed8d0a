"""This is the command `marc2zh statement`."""

import sys
import unicodedata

import click

from marc2zh.cli.options import profile_option
from marc2zh.extent.algebra.citations import Citation
from marc2zh.extent.statements.reading import reading_of
from marc2zh.model import Extent
from marc2zh.tables.compiled import Tables


@click.command()
@click.argument("text")
@click.option("--note", default="", metavar="TEXT", help="The field's $z.")
@click.option("--volume", metavar="N", help="Ask whether this volume is held.")
@click.option("--issue", metavar="N", help="Ask for this issue.")
@click.option("--year", metavar="N", help="Ask for this year.")
@profile_option
def statement(
    text: str, note: str, volume: str | None, issue: str | None, year: str | None, profiles: tuple[str, ...]
) -> None:
    """Show how a holdings statement is read. Exits 1 if it is not understood."""
    # Imported here, so that convert starts without it.
    from marc2zh.preview.statement import statement_lines

    numbers = {"volume": volume, "issue": issue, "year": year}
    asked = ", ".join(f"{name} {number}" for name, number in numbers.items() if number is not None)
    citation = Citation.of(volume, issue, year) if asked else None
    tables = Tables.load(profiles)
    text, note = (unicodedata.normalize("NFC", each).strip() for each in (text, note))
    reading = reading_of(text, note, tables.vocabulary)
    for line in statement_lines(text, reading, tables):
        click.echo(line)
    if citation:
        extent = Extent(tables.vocabulary.lexicon(), tuple(reading.runs), reading.statement.unread)
        click.echo(f"Holds {asked}: {extent.answer(citation)}")
    sys.exit(1 if reading.statement.fault else 0)
