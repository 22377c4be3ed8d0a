"""The command `marc2zh recode`."""

import sys
from typing import Any

import click

from marc2zh.api import cataloguing
from marc2zh.batch.report import EXAMPLES
from marc2zh.cli.failures import say
from marc2zh.cli.options import mapping_options
from marc2zh.recoding.outcomes import Cause, Left
from marc2zh.tables.compiled import Tables

_LONGEST_SHOWN = 160


@click.command()
@click.argument("source", metavar="INPUT")
@click.option("-o", "--output", metavar="FILE", required=True, help="Write the copy here; - is standard output.")
@click.option("--replace-text", is_flag=True, help="Take each coded statement out, and move its notes to the pairs.")
@click.option(
    "--list-left", is_flag=True, help=f"Show every statement that stays uncoded, not {EXAMPLES} of each kind."
)
@mapping_options
def recode(source: str, output: str, replace_text: bool, list_left: bool, **options: Any) -> None:
    """Add 853-865 pairs for 866-868 statements, and change nothing else. Exits 1 if a record is damaged."""
    examples: dict[str, list[Left]] = {}

    def keep(left: Left) -> None:
        if list_left:
            say(f"{_line(left)} [{left.cause}]")
        elif len(examples.setdefault(left.cause, [])) < EXAMPLES:
            examples[left.cause].append(left)

    done = cataloguing.recode(
        sys.stdin.buffer if source == "-" else source,
        sys.stdout.buffer if output == "-" else output,
        replace_text=replace_text,
        on_left=keep,
        **options,
    )
    words = Tables.load(options["profiles"]).written["notRecoded"]
    for cause, count in done.left.most_common():
        say(f"left ({count:,}): {words[cause]} [{cause}]")
        for left in examples.get(cause, ()):
            say(f"    {_line(left)}")
    say(f"{done.records:,} read, {done.changed:,} changed; statements coded: {done.statements:,}")
    sys.exit(1 if Cause.DAMAGED in done.left else 0)


def _line(left: Left) -> str:
    return f"record {left.position}" + f" ({left.id})" * bool(left.id) + f": {left.found[:_LONGEST_SHOWN]}"
