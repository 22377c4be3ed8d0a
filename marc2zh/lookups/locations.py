"""The --locations file."""

import os
import re

from marc2zh.holdings.places import Places
from marc2zh.lookups.sheets import Sheet
from marc2zh.schema.validation import as_uri
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Values

MAX_LOCATIONS = 200_000

_LOCATION_ELEMENTS = {
    "name": "locationName",
    "isil": "isilCode",
    "address": "streetAddress",
    "country": "countryId",
    "region": "regionId",
    "url": "moreInfo",
    "notes": "siteNotes",
}


def read_locations(path: str | os.PathLike[str], tables: Tables) -> tuple[Places, str | None]:
    """The places, and a remark if the encoding was guessed."""
    sheet = Sheet(path, tables.location_columns, (["code"], ["name", "suppress"]))
    locations: dict[str, Values] = {}
    suppress: dict[str, bool] = {}
    for line, row in sheet:
        code = row.pop("code", None)
        if code is None:
            raise sheet.error(line, "the row has no code")
        said = row.pop("suppress", None)
        if said is not None and said.casefold() not in tables.answers:
            raise sheet.error(line, f"suppress is {said!r}; write yes or no, or leave the cell empty")
        if said is not None:
            # Of two rows that disagree, the one that hides wins.
            suppress[code.casefold()] = suppress.get(code.casefold(), False) or tables.answers[said.casefold()]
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
    return Places({code: facts for code, facts in locations.items() if facts}, suppress), sheet.remark
