"""These calls read holdings statements on their own, and put questions to them or to what was converted."""

import os
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from marc2zh.errors import UsageError
from marc2zh.extent.algebra.citations import Answer, Citation, Number, best_of
from marc2zh.extent.algebra.display import Display
from marc2zh.extent.notes.reading import note_claims
from marc2zh.extent.runs import Run
from marc2zh.extent.statements.reading import reading_of
from marc2zh.formats.zig.reading_back import DocumentReader
from marc2zh.model import Copy, Explanation, Extent, Location, Title, Unit
from marc2zh.model.explanation import best_explanation
from marc2zh.schema.models import BibPart, CopyLocation, HoldingsStatement, HoldingsStructure
from marc2zh.tables.compiled import Tables
from marc2zh.tables.loading import Profiles, profile_list
from marc2zh.text import is_empty_cell

Held = Title | Location | Unit | Copy | Extent
Converted = HoldingsStructure | HoldingsStatement | BibPart | CopyLocation


@lru_cache(8)
def _loaded(*profiles: str) -> Tables:
    return Tables.load(profiles)


def _tables(profiles: Profiles) -> Tables:
    return _loaded(*(os.fspath(each) for each in profile_list(profiles)))


def _text(cell: object, name: str) -> str:
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", cell)
    if is_empty_cell(cell):
        return ""
    if whole := re.fullmatch(r"(\d+)(\.0)?", str(cell)):  # a data frame makes a number of "1990"
        return whole[1]
    raise UsageError(f"{name} must be text, not {type(cell).__name__}")


def parse_statement(text: str, *, note: str = "", profiles: Profiles = ()) -> list[Run] | None:
    """Return the runs of an 866 $a, or None if they do not say all of it. `note` is its $z, which may limit them."""
    read, claims = reading_of(_text(text, "a statement"), _text(note, "note"), _tables(profiles).vocabulary)
    return list(claims.runs) if read.is_whole else None


def display(runs: Sequence[Run], *, language: str = "eng", profiles: Profiles = ()) -> str:
    """Return runs in Z39.71 punctuation. `language` is a MARC code, for months, seasons and ordinals."""
    return Display(_tables(profiles).vocabulary.lexicon(language)).runs(runs)


@lru_cache(8)
def _document_reader(tables: Tables) -> DocumentReader:
    policies, periods = {tables.messages.label(each.name) for each in tables.limited_retention}, tables.periods

    def is_retention_policy(note: str) -> bool:
        return note in policies or (note.startswith(periods.kinds["p"]) and note.endswith(periods.retained))

    return DocumentReader(tables.vocabulary, is_retention_policy, tables.messages)


def _in_model(asked: object, tables: Tables) -> Held:
    reader = _document_reader(tables)
    match asked:
        case Title() | Location() | Unit() | Copy() | Extent():
            return asked
        case HoldingsStructure():
            return reader.title(asked)
        case HoldingsStatement():
            return reader.location(asked)
        case BibPart():
            return reader.unit(asked)
        case CopyLocation():
            return reader.unit_of_copy(asked)
    if isinstance(asked, str) or not isinstance(asked, Sequence):
        return reader.of_text(_text(asked, "a statement"))
    if not all(isinstance(run, Run) for run in asked):
        raise UsageError("holds takes one statement, its runs, or one title, location, unit or copy")
    return Extent.of_runs(tables.vocabulary.lexicon(), asked)


def _extents(asked: object, note: str, profiles: Profiles) -> list[Extent]:
    tables = _tables(profiles)
    held, claims = _in_model(asked, tables), note_claims(_text(note, "note"), tables.vocabulary)
    return [each.limited_by(claims) for each in held.extents()]


def holds(
    extent: str | Sequence[Run] | Held | Converted | None,
    *,
    volume: Number = None,
    issue: Number = None,
    year: Number = None,
    note: str = "",
    profiles: Profiles = (),
) -> Answer:
    """The answer says whether the whole of a volume, an issue or a year is held.

    `extent` is a statement or its runs; a title, location, unit, copy or extent of the model; or a converted title,
    holdingsStatement, unit or copy, whose own notes count.
    """
    asked = Citation.of(volume, issue, year)
    return best_of(each.answer(asked) for each in _extents(extent, note, profiles))


def explain(
    extent: str | Sequence[Run] | Held | Converted | None,
    *,
    volume: Number = None,
    issue: Number = None,
    year: Number = None,
    note: str = "",
    profiles: Profiles = (),
) -> Explanation:
    """Give the answer of `holds`, with the fields and the public words that decided it.

    >>> print(explain("v.1-9", note="Lacks v.3", volume=3))
    no
      lacking v.3, by note "Lacks v.3"
    """
    asked = Citation.of(volume, issue, year)
    return best_explanation([each.explanation(asked) for each in _extents(extent, note, profiles)])
