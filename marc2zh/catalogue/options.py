"""This module has the options and tables that a catalogue was made with. An update keeps those that it is not given."""

from importlib.metadata import version
from pathlib import Path
from typing import Any

from marc2zh.batch.setup import Setup
from marc2zh.catalogue.element_sets import DEFAULT, ElementSet, element_sets
from marc2zh.catalogue.rendering import PublishingJob
from marc2zh.errors import UsageError
from marc2zh.holdings.places import Places
from marc2zh.tables.compiled import SUPPRESS, Tables
from marc2zh.tables.files import FOLDER
from marc2zh.tables.loading import restored

# As JSON has them.
Kept = dict[str, Any]
_NOT_FOR_SORTING = (SUPPRESS, "deleted", "boundWith")


def kept_of(job: PublishingJob) -> Kept:
    return {
        "release": version("marc2zh"),
        "tables": job.tables.written,
        "institution": job.institution,
        "remoteUrl": job.remote_url,
        "encoding": job.encoding,
        "elementSets": [list(each) for each in job.element_sets],
        "places": {
            code: {name: list(fact) if isinstance(fact, tuple) else fact for name, fact in facts.items()}
            for code, facts in job.places.facts.items()
        },
        "suppressedPlaces": job.places.suppress,
    }


def _places(kept: Kept) -> Places:
    facts = {
        code: {name: tuple(fact) if isinstance(fact, list) else fact for name, fact in own.items()}
        for code, own in kept["places"].items()
    }
    return Places(facts, kept["suppressedPlaces"])


def _sorting(tables: Tables) -> dict[str, Any]:
    """Return the settings that decide which title a record belongs to."""
    return {name: row for name, row in tables.written["title"].items() if name not in _NOT_FOR_SORTING}


def _sorting_as_before(tables: Tables, earlier: Tables) -> Tables:
    """A shipped profile may have changed since the stored records were sorted, and must not stop a nightly update."""
    shipped = [
        name for name in tables.written["title"] if Path(tables.origins[f"title.{name}"]).parent == FOLDER / "profiles"
    ]
    usual, before = _sorting(Tables.load()), _sorting(earlier)
    rows = {name: before[name] for name in shipped if before.get(name) != usual.get(name)}
    return Tables(tables.written | {"title": tables.written["title"] | rows}, tables.origins)


def job_for(setup: Setup, chosen: tuple[ElementSet, ...] | None, kept: Kept | None, file: Path) -> PublishingJob:
    """`kept` is None for a full run."""
    given = setup.job
    tables, institution, remote_url, encoding, places = (
        given.tables,
        given.institution,
        given.remote_url,
        given.encoding,
        given.places,
    )
    if kept is not None:
        earlier = Tables(*restored(kept["tables"], file))
        tables = tables if setup.profiles else earlier
        if _sorting(tables) != _sorting(earlier):
            tables = _sorting_as_before(tables, earlier)
        if _sorting(tables) != _sorting(earlier) or encoding not in (None, kept["encoding"]):
            raise UsageError(
                "an update cannot change --encoding or the rows of [title]; publish the whole export again"
            )
        institution, remote_url, encoding = (
            institution or kept["institution"],
            remote_url or kept["remoteUrl"],
            kept["encoding"],
        )
        places = places if setup.locations else _places(kept)
        chosen = chosen or tuple(ElementSet(*each) for each in kept["elementSets"])
    # Rows are read for every level, and each element set takes what it shows.
    return PublishingJob(
        tables,
        "B-2",
        "holdings",
        institution,
        places,
        remote_url,
        encoding,
        element_sets=chosen or element_sets(DEFAULT),
    )
