"""This module finds and reads the TOML files of mappings/ and users' profiles."""

import json
import tomllib
from pathlib import Path
from typing import Any

from marc2zh.errors import TableError

FORMAT = 1
MAX_TABLE_BYTES = 4 << 20
# Read by the .mrk reader before any profile applies.
MNEMONICS = "mnemonics.toml"

_PACKAGE = Path(__file__).resolve().parent.parent
# Inside the package in a wheel; beside it in a checkout.
FOLDER = _PACKAGE / "mappings" if (_PACKAGE / "mappings").is_dir() else _PACKAGE.parent / "mappings"


def read_table(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TABLE_BYTES + 1)
    except OSError as error:
        raise TableError(f"{path}: {error.strerror}") from None
    if len(data) > MAX_TABLE_BYTES:
        raise TableError(f"{path}: larger than the limit of {MAX_TABLE_BYTES >> 20} MiB for a table")
    try:
        # Like JSON, a TOML file starts with ASCII, which shows whether Windows saved it as UTF-16.
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        raise TableError(f"{path}: TOML must be UTF-8; save the file again in that encoding") from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a").replace("\r\n", "\n").replace("\r", "\n")
    try:
        table = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise TableError(f"{path}: not valid TOML: {error}") from None
    version = table.pop("format", FORMAT)
    if str(version) != str(FORMAT):
        raise TableError(f"{path}: format {version!r} is not known; this release reads format {FORMAT}")
    return table


def read_mnemonics() -> dict[str, str]:
    return dict(read_table(FOLDER / MNEMONICS)["mnemonics"])
