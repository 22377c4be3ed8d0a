"""Holdings statements on their own, without a record."""

import os
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from marc2zh.errors import UsageError
from marc2zh.extent import lookup
from marc2zh.extent.display import Display
from marc2zh.extent.runs import Run
from marc2zh.extent.text.notes import under_notes
from marc2zh.extent.vocabulary import Vocabulary
from marc2zh.holdings.statements import reading_of
from marc2zh.tables.compiled import Tables

_Profiles = Sequence[str | os.PathLike[str]]


@lru_cache(8)
def _vocabulary(*profiles: str) -> Vocabulary:
    return Tables.load(profiles).vocabulary


def parse_statement(text: str, *, note: str = "", profiles: _Profiles = ()) -> list[Run] | None:
    """The runs of an 866 $a, or None if it is not understood. `note`, its $z, may say that parts are lacking."""
    vocabulary = _vocabulary(*map(str, profiles))
    return reading_of(unicodedata.normalize("NFC", text), unicodedata.normalize("NFC", note), vocabulary).runs or None


def display(runs: Sequence[Run], *, language: str = "eng", profiles: _Profiles = ()) -> str:
    """Runs in Z39.71 punctuation. `language` is a MARC code, for months, seasons and ordinals."""
    return Display(_vocabulary(*map(str, profiles)), language).runs(runs)


def holds(
    extent: str | Sequence[Run] | None,
    *,
    volume: int | None = None,
    issue: int | None = None,
    year: int | None = None,
    note: str = "",
    profiles: _Profiles = (),
) -> lookup.Answer:
    """Whether a statement, or its runs, hold the whole of a volume, an issue or a year, given their `note`."""
    if volume is None and issue is None and year is None:
        raise UsageError("ask for a volume, an issue or a year")
    runs = parse_statement(extent, profiles=profiles) if isinstance(extent, str) else extent
    vocabulary = _vocabulary(*map(str, profiles))
    runs = under_notes(runs or (), [unicodedata.normalize("NFC", note)], vocabulary)
    return lookup.holds(runs, volume, issue, year, vocabulary)
