"""This is the command `marc2zh inspect`."""

import os
from typing import Any

import click

from marc2zh.batch.output import atomic, check_distinct
from marc2zh.batch.setup import Setup
from marc2zh.cli.failures import say
from marc2zh.cli.options import encoding_option, inputs_argument, institution_option, profile_option, screen_width
from marc2zh.errors import UsageError


@click.command()
@inputs_argument
@click.option("--draft-profile", metavar="FILE", help="Write a profile for the local fields, to check and edit.")
@click.option("--draft-locations", metavar="CSV", help="Write the location codes, to fill in for --locations.")
@click.option("--staff-notes", is_flag=True, help="Show the words of staff notes that put parts in doubt.")
@profile_option
@institution_option
@encoding_option
def inspect(
    inputs: list[Any], draft_profile: str | None, draft_locations: str | None, staff_notes: bool, **options: Any
) -> None:
    """Say what an export holds, and what of it would not be read."""
    # Imported here, so that convert starts without them.
    from marc2zh.inspection import drafts
    from marc2zh.inspection.findings import findings
    from marc2zh.inspection.screen import screen
    from marc2zh.inspection.survey import Survey

    setup = Setup(**options)
    outputs = [path for path in (draft_profile, draft_locations) if path is not None]
    check_distinct(outputs, setup.files_read(inputs))
    for path in outputs:
        if os.path.isfile(path) and os.path.getsize(path) and not path.startswith("/dev/"):
            raise UsageError(f"{path}: this exists and may hold your edits; delete it, or choose another name")
    survey = Survey(setup.job.tables, setup.job.encoding, setup.job.institution)
    survey.read(inputs)
    found = findings(survey)
    click.echo("\n".join(screen(found, survey, setup.job.institution, screen_width(), with_staff_notes=staff_notes)))
    if draft_profile is not None:
        with atomic(draft_profile) as file:
            file.write(drafts.draft_profile(found, survey).encode())
        say(f"{draft_profile}: check it, then give it as --profile")
    if draft_locations is not None:
        with atomic(draft_locations) as file:
            file.write(drafts.draft_locations(found, survey))
        say(f"{draft_locations}: fill it in, then give it as --locations")
