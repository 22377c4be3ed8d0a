"""A converter's options are checked here, and its tables and locations loaded."""

from collections.abc import Iterable, Mapping

from marc2zh.batch.output import PathLike
from marc2zh.batch.worker import Job
from marc2zh.errors import UsageError
from marc2zh.holdings.chosen_locations import checked
from marc2zh.holdings.places import Places
from marc2zh.lookups.given_rows import Table, given_rows
from marc2zh.lookups.locations import LocationMapping, read_locations
from marc2zh.readers.charsets import codec_name
from marc2zh.readers.inputs import Source, check_paths, input_files
from marc2zh.tables.compiled import Tables
from marc2zh.tables.loading import Profiles, profile_list
from marc2zh.tables.profile_warnings import profile_warnings
from marc2zh.text import tidy

DEFAULT_LEVEL = "B-2"


class Setup:
    def __init__(
        self,
        *,
        level: str | None = None,
        institution: str | None = None,
        profiles: Profiles = (),
        locations: PathLike | LocationMapping | Table | None = None,
        circulation: PathLike | Table | None = None,
        bib: Source | None = None,
        remote_url: str | None = None,
        encoding: str | None = None,
        grouped: bool = False,
        only_locations: str | Iterable[str] = (),
    ) -> None:
        self.profiles = profile_list(profiles)
        self.bib, self.grouped = bib, grouped
        self.circulation = (
            None if circulation is None else given_rows(circulation, "circulation", ["barcode", "status"])
        )
        tables = Tables.load(self.profiles)
        self.profile_warnings = list(profile_warnings(tables)) if self.profiles else []
        try:
            encoding = encoding and codec_name(encoding)
        except (LookupError, UnicodeError):
            raise UsageError(f"{encoding!r} is not an encoding; try marc-8, utf-8 or cp1252") from None
        self.level = None if level is None else tables.level(level, tables.element_set_with(level)).name
        self.locations = None
        if locations is not None:
            places = (
                locations if isinstance(locations, Mapping) else given_rows(locations, "locations", ["code", "name"])
            )
            self.locations = read_locations(places, tables)
        self.job = Job(
            tables,
            self.level or DEFAULT_LEVEL,
            institution=tidy(institution or tables.institution),
            places=self.locations.places if self.locations else Places(),
            remote_url=tidy(remote_url or tables.remote_url),
            encoding=encoding,
            only_locations=checked(only_locations),
        )

    def check_files(self, source: Source) -> None:
        for given in (source, self.bib, self.circulation):
            check_paths(given)

    def files_read(self, source: Source) -> list[PathLike]:
        others = [self.locations and self.locations.file, self.circulation, *self.profiles]
        return [*input_files(source), *input_files(self.bib), *input_files(others)]
