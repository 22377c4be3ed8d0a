"""marc2zh validate"""

import sys

import click

from marc2zh.api import documents
from marc2zh.cli.failures import say
from marc2zh.text import printable


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("-l", "--level", metavar="LEVEL", help="Also check that nothing goes beyond this level.")
@click.option("--namespace", metavar="URI", help="The namespace that convert was given.")
def validate(files: tuple[str, ...], level: str | None, namespace: str | None) -> None:
    """Check documents against their XSD. Exits 1 if any is not valid."""
    all_valid = True
    for file in files:
        count = 0
        for line, message in documents.validate(sys.stdin.buffer if file == "-" else file, level, namespace=namespace):
            click.echo(printable(f"{file}:{line}: {message}"))
            count += 1
        say(f"{file}: {count:,} fault{'s' * (count > 1)}" if count else f"{file}: valid")
        all_valid = all_valid and not count
    sys.exit(0 if all_valid else 1)
