"""This module has the options and tables that a catalogue was made with. An update keeps those that it is not given."""

from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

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


class Shown(NamedTuple):
    """These options of publish say how titles are shown. None is an option that was not given."""

    element_sets: tuple[ElementSet, ...] | None = None
    namespace: str | None = None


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
        "namespace": job.namespace,
        "onlyLocations": list(job.only_locations),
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


def _kept_element_sets(kept: Kept) -> tuple[ElementSet, ...]:
    """A catalogue that had the usual sets before there was one for MARC gets that too."""
    chosen = tuple(ElementSet(*each) for each in kept["elementSets"])
    is_earlier = "namespace" not in kept
    return element_sets(DEFAULT) if is_earlier and chosen == element_sets(DEFAULT)[:-1] else chosen


def _for_update(job: PublishingJob, setup: Setup, kept: Kept, file: Path) -> PublishingJob:
    earlier = Tables(*restored(kept["tables"], file))
    tables = job.tables if setup.profiles else earlier
    if _sorting(tables) != _sorting(earlier):
        tables = _sorting_as_before(tables, earlier)
    if _sorting(tables) != _sorting(earlier) or job.encoding not in (None, kept["encoding"]):
        raise UsageError("an update cannot change --encoding or the rows of [title]; publish the whole export again")
    return replace(
        job,
        tables=tables,
        institution=job.institution or kept["institution"],
        remote_url=job.remote_url or kept["remoteUrl"],
        encoding=kept["encoding"],
        places=job.places if setup.locations else _places(kept),
        only_locations=job.only_locations or tuple(kept.get("onlyLocations", ())),
        element_sets=job.element_sets or _kept_element_sets(kept),
        namespace=kept.get("namespace") if job.namespace is None else job.namespace,
    )


def job_for(setup: Setup, shown: Shown, kept: Kept | None, file: Path) -> PublishingJob:
    """`kept` is None for a full run."""
    given = replace(setup.job, level="B-2", element_set="holdings")  # which reads the rows for every level
    job = PublishingJob(**vars(given), element_sets=shown.element_sets or (), namespace=shown.namespace)
    if kept is not None:
        return _for_update(job, setup, kept, file)
    return replace(job, element_sets=job.element_sets or element_sets(DEFAULT))
