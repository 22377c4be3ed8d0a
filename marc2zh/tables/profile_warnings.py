"""A profile may say something in vain. It loads, but is most likely not what its author meant."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.tables.compiled import Tables
from marc2zh.tables.files import FOLDER
from marc2zh.tables.loading import ROW_SECTIONS, load
from marc2zh.tables.rows import listed

_LIST_OPTIONS = ("codes", "listedIn", "notListedIn")


class ProfileWarning(NamedTuple):
    code: WarningCode
    file: str
    key: str
    detail: str = ""


def _lists_named(row: object) -> Iterator[str]:
    for choice in listed(row):
        yield from (choice[option] for option in _LIST_OPTIONS if option in choice)
        for condition in (choice[option] for option in ("when", "except") if option in choice):
            yield from _lists_named(condition)


def _is_users(key: str, tables: Tables) -> bool:
    origin = tables.origins.get(key)
    return origin not in (None, load()[1].get(key)) and Path(str(origin)).parent != FOLDER / "profiles"


def profile_warnings(tables: Tables) -> Iterator[ProfileWarning]:
    rows = (row for section in ROW_SECTIONS for row in tables.written[section].values())
    used = {name for row in rows for name in _lists_named(row)} | set(load()[0]["codes"])
    for key in (f"codes.{name}" for name in tables.written["codes"] if name not in used):
        if _is_users(key, tables):
            yield ProfileWarning(WarningCode.UNUSED_CODE_LIST, tables.origins[key], key)
    item_tags = {*tables.record.item_tags, *tables.companion_tags}
    for section in ("piece", "circulation"):
        for name, row in tables.rows[section].items():
            others = {source.tag for source in row.sources if source.codes and source.tag not in item_tags}
            if (tags := sorted(filter(tables.local.has, others))) and _is_users(key := f"{section}.{name}", tables):
                yield ProfileWarning(WarningCode.NO_ITEM_TAG, tables.origins[key], key, ", ".join(tags))
