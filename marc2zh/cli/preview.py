"""This is the command `marc2zh preview`."""

import os
import sys
from typing import Any

import click

from marc2zh.batch.output import atomic, check_distinct
from marc2zh.batch.setup import Setup
from marc2zh.cli.failures import say
from marc2zh.cli.options import inputs_argument, level_option, mapping_options, screen_width
from marc2zh.errors import UsageError

_TITLES_IN_TERMINAL, _TITLES_IN_PAGE = 3, 25
_ITEMS_IN_TERMINAL, _ITEMS_IN_PAGE = 12, 30


@click.command()
@inputs_argument
@level_option
@mapping_options
@click.option("--id", "wanted", metavar="ID", help="Show the title with this 001, 004 or barcode.")
@click.option("--title", "words", metavar="WORDS", help="Show the titles that have all these words.")
@click.option("--staff-notes", is_flag=True, help="Show staff notes and unread local subfields on the page.")
@click.option(
    "--limit",
    metavar="N",
    type=click.IntRange(1),
    help=f"Titles to show.  [default: {_TITLES_IN_TERMINAL}, or {_TITLES_IN_PAGE} with --html]",
)
@click.option("--xml", is_flag=True, help="Show the document too.")
@click.option("--html", metavar="FILE", help="Write one page with all eight levels.")
def preview(
    inputs: list[Any],
    wanted: str | None,
    words: str | None,
    staff_notes: bool,
    limit: int | None,
    xml: bool,
    html: str | None,
    **options: Any,
) -> None:
    """Show what records will become, and why. Give - to paste a record from your screen."""
    # Imported here, so that convert starts without them.
    from marc2zh.preview.page import page
    from marc2zh.preview.terminal import diagnostic_lines, title_lines
    from marc2zh.preview.titles import Previews, Wanted

    setup = Setup(**options)
    check_distinct([html] if html else [], setup.files_read(inputs))
    previews = Previews(
        setup,
        inputs,
        all_levels=bool(html),
        most=_ITEMS_IN_PAGE if html else _ITEMS_IN_TERMINAL,
        with_staff_notes=staff_notes,
    )
    limit = limit or (_TITLES_IN_PAGE if html else _TITLES_IN_TERMINAL)
    titles = list(previews.titles(Wanted(wanted and wanted.strip(), words), limit, whole_run=bool(html)))
    report = previews.report
    if wanted is not None and not titles:
        raise UsageError(f"no record with holdings has the 001, 004 or barcode {wanted}")
    if words is not None and not titles:
        raise UsageError(
            f"no title with holdings has the words {words!r}; if its record is in another file, give --bib"
        )
    if html:
        with atomic(html) as file:
            file.write(page(titles, report, previews.level, setup.job.tables.messages))
        say(f"{html}: {len(titles):,} of {previews.matching:,} titles")
        sys.exit(1 if report.rejected else 0)
    width = screen_width()
    lines = [line for title in titles for line in title_lines(title, report, width, _ITEMS_IN_TERMINAL, with_xml=xml)]
    # What belongs to no title shown: damaged records, and remarks on the file.
    shown = {diagnostic for title in titles for diagnostic in title.diagnostics}
    others = [each for examples in report.examples.values() for each in examples if each not in shown]
    others = [each for each in others if not titles or each.kind != "skipped"]
    others = [each for each in others if (wanted, words) == (None, None) or not each.position]
    if others:
        lines.append("Elsewhere in the input")
    lines += [line for each in others for line in diagnostic_lines(each, report, width)]
    lines += [f"The input has fields that --profile {name} would read." for name in report.suggested_profiles]
    if previews.matching > len(titles):
        lines.append(f"{len(titles):,} of {previews.matching:,} titles shown; --id, --title or --limit shows others.")
    click.echo("\n".join(lines).rstrip(), color=False if os.environ.get("NO_COLOR") else None)
    sys.exit(1 if report.rejected else 0)
