"""This module reads the shipped tables, lays profiles over them, and checks their shape."""

import copy
import os
import re
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from marc2zh.errors import TableError
from marc2zh.tables.fallbacks import with_standard_sources
from marc2zh.tables.files import FOLDER, MNEMONICS, read_table
from marc2zh.tables.levels import RULES, element_names
from marc2zh.text import with_nearest

ROW_SECTIONS = (
    "title",
    "location",
    "statement",
    "unit",
    "copy",
    "piece",
    "circulation",
    "address",
    "notes",
    "opac1998",
    "opacxml",
    "search",
    "marc",
)
# Sections whose keys are fixed, and how deep a profile's entries are merged into the others.
_CLOSED = (
    "settings",
    "record",
    "extent",
    "families",
    "embedded",
    "periods",
    "privacy",
    "favour",
    "gravity",
    "warnings",
    "reasons",
    "advice",
    "locationColumns",
    "circulationColumns",
    "answers",
    "shapes",
    "policies",
    "arrangements",
    "localFields",
    "marcCallNumber",
    "marcBrief",
    "marcNotes",
)
_DEPTH = {
    "codes": 2,
    "marcCodes": 2,
    "captions": 2,
    "series": 2,
    "phrases": 2,
    "notePatterns": 2,
    "families": 2,
    "warnings": 2,
    "elementSets": 3,
}

# The sections of all the files, as TOML gives them.
Written = dict[str, Any]
# The file that each `section.key` comes from.
Origins = dict[str, str]
Profiles = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]


def profile_list(profiles: Profiles) -> list[str | os.PathLike[str]]:
    """One profile may be given without a list."""
    return [profiles] if isinstance(profiles, str | os.PathLike) else list(profiles)


def profile_names() -> list[str]:
    return sorted(path.stem for path in (FOLDER / "profiles").glob("*.toml"))


def _profile_files(profile: str | os.PathLike[str]) -> list[Path]:
    path = Path(profile)
    if isinstance(profile, str) and profile.lower() in profile_names() and not path.is_file():
        return [FOLDER / "profiles" / f"{profile.lower()}.toml"]
    if not path.exists():
        raise TableError(f"{path}: no such file, and no such profile; the profiles are {', '.join(profile_names())}")
    files = sorted(path.glob("*.toml")) if path.is_dir() else [path]
    if not files:
        raise TableError(f"{path}: the folder holds no .toml file")
    return files


def _check(path: tuple[str, ...], value: Any, siblings: dict[str, Any], raw: Written) -> None:
    section, key = path[0], path[-1]
    if section == "elementSets":
        known = siblings if path[2] == RULES else element_names().get(path[2], {})
        if key not in known:
            raise ValueError(with_nearest(key, known, "element"))
        columns = len(raw[section][path[1]]["levels"])
        if not isinstance(value, str) or not re.fullmatch(f"[MO-]{{{columns}}}", value.replace(" ", "")):
            raise ValueError(f"needs one of M, O and - for each of the {columns} levels")
    elif section in _CLOSED and key not in siblings:
        raise ValueError(with_nearest(key, siblings, "key"))
    else:
        from marc2zh.tables.entries import check_entry  # imported here, so that a run without profiles starts sooner

        like = siblings.get(key, next(iter(siblings.values()), value))
        check_entry(section, key, value, like, is_row=section in ROW_SECTIONS)


def _still_hiding(privacy: dict[str, Any], key: str, value: Any) -> Any:
    """Return a profile's entry of [privacy], with what was hidden before it."""
    if key == "staffNotes":
        left_out = [each for each in privacy[key] if each not in value]
        privacy["earlierStaffNotes"] = list(dict.fromkeys(privacy["earlierStaffNotes"] + left_out))
    elif key in ("earlierStaffNotes", "private", "hiddenFields"):
        return list(dict.fromkeys(privacy[key] + value))
    return value


def _overlay(
    target: dict[str, Any], entries: Any, path: tuple[str, ...], file: Path, raw: Written, origins: Origins
) -> None:
    if not isinstance(entries, dict):
        raise TableError(f"{file}: {'.'.join(path)} should be a table")
    for key, value in entries.items():
        here = (*path, key)
        if len(here) == 3 and key == "levels" and value == target.get(key):
            continue
        if len(here) <= _DEPTH.get(here[0], 1):
            may_be_new = here[0] == "codes" or (len(here) == 3 and key in element_names())
            if not isinstance(target.get(key), dict) and not (path and may_be_new):
                raise TableError(f"{file}: {'.'.join(here)}: {with_nearest(key, target, 'table')}")
            _overlay(target.setdefault(key, {}), value, here, file, raw, origins)
            continue
        try:
            _check(here, value, target, raw)
        except ValueError as error:
            raise TableError(f"{file}: {'.'.join(here)}: {error}") from None
        if here[0] in ROW_SECTIONS and here[0] != "title":  # an id from two sources would be of two kinds
            value = with_standard_sources(value, target.get(key))
        if here[0] == "privacy":
            value = _still_hiding(target, key, value)
        target[key] = value
        origins[".".join(here[:2])] = str(file)


@cache
def _shipped() -> tuple[Written, Origins]:
    raw: Written = {}
    origins: Origins = {}
    for file in sorted(FOLDER.glob("*.toml")):
        if file.name != MNEMONICS:
            for section, entries in read_table(file).items():
                raw.setdefault(section, {}).update(entries)
                origins.update({f"{section}.{key}": file.name for key in entries})
    return raw, origins


def load(profiles: Iterable[str | os.PathLike[str]] = ()) -> tuple[Written, Origins]:
    """Return the tables in force."""
    files = [file for profile in profiles for file in _profile_files(profile)]
    raw, origins = copy.deepcopy(_shipped()) if files else _shipped()
    for file in files:
        _overlay(raw, read_table(file), (), file, raw, origins)
    return raw, origins


def restored(written: Written, file: Path) -> tuple[Written, Origins]:
    """Return tables that were in force once, with whatever a later release has added."""
    raw, origins = copy.deepcopy(_shipped())
    changed = {name: entries for name, entries in written.items() if entries != raw.get(name)}
    _overlay(raw, changed, (), file, raw, origins)
    return raw, origins
