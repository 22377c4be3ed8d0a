"""This is the command `marc2zh validate`."""

import os
import re
import sys
from pathlib import Path

import click

from marc2zh.api import documents
from marc2zh.cli.failures import say
from marc2zh.errors import UsageError
from marc2zh.readers.inputs import files_in
from marc2zh.text import printable

_DOCUMENT = re.compile(r"\.xml(\.(gz|bz2|xz))?$", re.IGNORECASE)


def _faults(file: str, level: str | None, namespace: str | None) -> int:
    count = 0
    for line, message in documents.validate(sys.stdin.buffer if file == "-" else file, level, namespace=namespace):
        click.echo(printable(f"{file}:{line}: {message}"))
        count += 1
    return count


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("-l", "--level", metavar="LEVEL", help="Also check that nothing goes beyond this level.")
@click.option("--namespace", metavar="URI", help="Accept no other foreign namespace than this.")
def validate(files: tuple[str, ...], level: str | None, namespace: str | None) -> None:
    """Check documents, or the .xml files of a folder, against their XSD. Exits 1 if any is not valid."""
    all_valid = True
    for file in files:
        if os.path.isdir(file):
            found = [str(path) for path in files_in(Path(file)) if _DOCUMENT.search(path.name)]
            if not found:
                raise UsageError(f"{file}: the folder holds no .xml file")
            count = sum(bool(_faults(each, level, namespace)) for each in found)
            say(f"{file}: {len(found) - count:,} valid" + (f", {count:,} not" if count else ""))
        else:
            count = _faults(file, level, namespace)
            say(f"{file}: {count:,} fault{('s' if count > 1 else '')}" if count else f"{file}: valid")
        all_valid = all_valid and not count
    sys.exit(0 if all_valid else 1)
