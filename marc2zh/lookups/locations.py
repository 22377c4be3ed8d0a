"""The --locations file names and describes location codes."""

import os
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.errors import InputError
from marc2zh.holdings.holding import Path
from marc2zh.holdings.places import Places, keys_of
from marc2zh.lookups.sheets import Sheet, SheetSource, SheetWarning
from marc2zh.schema.declaration import Values
from marc2zh.schema.validation import as_uri
from marc2zh.tables.compiled import Tables
from marc2zh.text import from_cell, is_empty_cell, tidy

MAX_LOCATIONS = 200_000

# By code, a name or the columns of the file.
LocationMapping = Mapping[str, str | Mapping[str, str | bool | None]]

_LOCATION_ELEMENTS = {
    "name": "locationName",
    "isil": "isilCode",
    "address": "streetAddress",
    "country": "countryId",
    "region": "regionId",
    "url": "moreInfo",
    "notes": "siteNotes",
}


class Written(NamedTuple):
    line: int
    code: str


class Locations(NamedTuple):
    file: str
    places: Places
    rows: dict[str, Written]  # by code in lower case
    warnings: list[SheetWarning]
    own_columns: list[str]


class LocationCheck:
    """It compares the file's rows with the locations of one run."""

    def __init__(self, locations: Locations) -> None:
        self._locations = locations
        self._matched: set[str] = set()
        self._without_row: dict[Path, None] = {}

    def add(self, paths: Mapping[Path, bool]) -> None:
        """Each path comes with whether it is written."""
        rows = self._locations.rows
        for path, is_written in paths.items():
            for place in (path[:depth] for depth in range(1, len(path) + 1)):
                keys = [key for key in keys_of(place) if key in rows]
                self._matched.update(keys)
                # A file that only suppresses is not meant to name every place.
                if is_written and not keys and self._locations.places.facts and len(self._without_row) < MAX_LOCATIONS:
                    self._without_row[place] = None

    def findings(self, has_seen_all: bool) -> Iterator[SheetWarning]:
        for place in self._without_row:
            yield SheetWarning(WarningCode.LOCATION_WITHOUT_ROW, "/".join(place))
        for key, (line, code) in self._locations.rows.items():
            if has_seen_all and key not in self._matched:
                yield SheetWarning(WarningCode.UNMATCHED_LOCATION, f"{code}, in line {line}")


class _Given:
    """A mapping is read as the rows of a sheet."""

    path = "<locations>"

    def __init__(self, mapping: LocationMapping, tables: Tables) -> None:
        self._mapping, self._columns = mapping, tables.location_columns
        self.warnings: list[SheetWarning] = []
        self.own_columns: list[str] = []

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"locations, entry {line}: {cause}")

    def __iter__(self) -> Iterator[tuple[int, dict[str, str]]]:
        for number, (code, facts) in enumerate(self._mapping.items(), 1):
            cells = {**(facts if isinstance(facts, Mapping) else {"name": facts}), "code": code}
            if unknown := [name for name in cells if name not in self._columns]:
                raise self.error(number, f"{unknown[0]!r} is not one of {', '.join(self._columns)}")
            yield (
                number,
                {name: text for name, cell in cells.items() if not is_empty_cell(cell) and (text := tidy(str(cell)))},
            )


def read_locations(given: SheetSource | LocationMapping, tables: Tables) -> Locations:
    required = ["code"], ["name", "suppress"]
    sheet = _Given(given, tables) if isinstance(given, Mapping) else Sheet(given, tables.location_columns, required)
    locations: dict[str, Values] = {}
    suppress: dict[str, bool] = {}
    rows: dict[str, Written] = {}
    for line, row in sheet:
        code = from_cell(row.pop("code", ""))
        if not code:
            raise sheet.error(line, "the row has no code")
        rows.setdefault(code.casefold(), Written(line, code))
        row.pop("count", None)
        said = row.pop("suppress", None)
        if said is not None and said.casefold() not in tables.answers:
            sheet.warnings.append(SheetWarning(WarningCode.UNCLEAR_SUPPRESS, f"{code}, in line {line}: {said[:80]}"))
        if said is not None:
            # Of two rows that disagree, the one that hides wins.
            suppress[code.casefold()] = suppress.get(code.casefold(), False) or tables.answers.get(
                said.casefold(), True
            )
        values: Values = dict(row)
        if "country" in row:
            values["country"] = row["country"].upper()
            if not re.fullmatch("[A-Z]{2}", values["country"]):
                raise sheet.error(line, f"the country {row['country']!r} is not a two-letter ISO 3166 code")
        if "url" in row:
            try:
                values["url"] = as_uri(row["url"])
            except ValueError:
                raise sheet.error(line, f"{row['url']!r} is not a URL") from None
        if "address" in row:
            values["address"] = (row["address"],)
        values = {_LOCATION_ELEMENTS[column]: value for column, value in values.items()}
        if locations.setdefault(code.casefold(), values) != values:
            raise sheet.error(
                line, f"the code {code!r} came before with other values; write LIBRARY/{code} to tell them apart"
            )
        if len(locations) > MAX_LOCATIONS:
            raise sheet.error(line, f"more than the limit of {MAX_LOCATIONS:,} locations")
    places = Places({code: facts for code, facts in locations.items() if facts}, suppress, is_given=True)
    return Locations(
        os.fspath(sheet.path) if isinstance(sheet.path, os.PathLike) else str(sheet.path),
        places,
        rows,
        sheet.warnings,
        sheet.own_columns,
    )
