"""This is the command `marc2zh statement`."""

import sys
import unicodedata
from dataclasses import replace

import click

from marc2zh.cli.options import profile_option
from marc2zh.extent.algebra.citations import Citation
from marc2zh.extent.statements.reading import Reading, reading_of
from marc2zh.extent.vocabulary import INDEX
from marc2zh.formats.marc_holdings.extent_853_868 import ExtentWriter, Statements, UnitExtent
from marc2zh.formats.marc_holdings.writers import in_mnemonics
from marc2zh.model import Extent
from marc2zh.schema.codes import UnitType
from marc2zh.tables.compiled import Tables
from marc2zh.text import printable


def _marc_lines(text: str, note: str, reading: Reading, tables: Tables) -> list[str]:
    lexicon, read = tables.vocabulary.lexicon(), reading.statement
    runs = [run._replace(note=note) for run in reading.claims.runs]
    units = [UnitExtent(UnitType.basic, "", Extent.of_runs(lexicon, runs, read.unread or (text,) * bool(read.fault)))]
    for kind, clause in read.others:
        own = reading_of(clause, "", tables.vocabulary).claims.runs
        extent = replace(Extent.of_runs(lexicon, own, () if own else (clause,)), is_index=kind == INDEX)
        units.append(UnitExtent(UnitType.indexUnit if kind == INDEX else UnitType.supplement, "", extent))
    writer = ExtentWriter(tables.marc, tables.messages, Statements.CODED, needs_enumeration=False)
    return [printable(in_mnemonics(field)) for field in writer.write(units, (), names_copies=False).fields]


@click.command()
@click.argument("text")
@click.option("--note", default="", metavar="TEXT", help="The field's $z.")
@click.option("--volume", metavar="N", help="Ask whether this volume is held.")
@click.option("--issue", metavar="N", help="Ask for this issue.")
@click.option("--year", metavar="N", help="Ask for this year.")
@click.option("--marc", is_flag=True, help="Print it as an 853 with its 863s, to paste into an editor.")
@profile_option
def statement(
    text: str, note: str, volume: str | None, issue: str | None, year: str | None, marc: bool, profiles: tuple[str, ...]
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
    for line in _marc_lines(text, note, reading, tables) if marc else statement_lines(text, reading, tables):
        click.echo(line)
    if citation:
        texts = reading.statement.unread or (text,) * bool(reading.statement.fault)
        explanation = Extent(tables.vocabulary.lexicon(), (reading.claims,), texts).explanation(citation)
        for reason in () if marc else explanation.reasons:
            click.echo(f"Why: {printable(str(reason))}")
        click.echo(f"Holds {asked}: {explanation.answer}")
    sys.exit(1 if reading.statement.fault else 0)
