"""Holdings statements on their own, and questions to them or to what was converted."""

import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache

from marc2zh.errors import UsageError
from marc2zh.extent.algebra import citations
from marc2zh.extent.algebra.citations import Answer, Citation, Number
from marc2zh.extent.algebra.display import Display
from marc2zh.extent.runs import Run
from marc2zh.extent.statements.notes import reading_of, under_notes
from marc2zh.formats.zig import reading_back
from marc2zh.schema.codes import UnitType
from marc2zh.schema.models import BibPart, CopyLocation, HoldingsStatement, HoldingsStructure
from marc2zh.tables.compiled import Tables
from marc2zh.tables.loading import Profiles, profile_list
from marc2zh.text import is_empty_cell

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
    """The runs of an 866 $a, or None if it is not understood. `note`, its $z, may say that parts are lacking."""
    return reading_of(_text(text, "a statement"), _text(note, "note"), _tables(profiles).vocabulary).runs or None


def display(runs: Sequence[Run], *, language: str = "eng", profiles: Profiles = ()) -> str:
    """Runs in Z39.71 punctuation. `language` is a MARC code, for months, seasons and ordinals."""
    return Display(_tables(profiles).vocabulary.lexicon(language)).runs(runs)


def _extents(converted: Converted, tables: Tables) -> Iterator[reading_back.Stated]:
    """One for each unit or copy. Of a title or a statement, supplements and indexes do not count."""
    if isinstance(converted, BibPart):
        yield reading_back.of_unit(converted, tables)
    elif isinstance(converted, CopyLocation):
        yield reading_back.of_copy(converted, tables)
    elif isinstance(converted, HoldingsStructure):
        for statement in converted.holdingsStatement:
            yield from _extents(statement, tables)
    else:
        if not converted.localHoldings:
            yield [None]
        for local in converted.localHoldings:
            units: list[Converted] = [
                unit for unit in local.bibView if unit.typeofUnitDesignator in (None, UnitType.basic)
            ]
            for extent in (extent for each in (*units, *local.copyView) for extent in _extents(each, tables)):
                yield reading_back.under(extent, converted.holdingsNotes, tables)


def holds(
    extent: str | Sequence[Run] | Converted | None,
    *,
    volume: Number = None,
    issue: Number = None,
    year: Number = None,
    note: str = "",
    profiles: Profiles = (),
) -> Answer:
    """Whether the whole of a volume, an issue or a year is held.

    `extent` is a statement or its runs, or a converted title, holdingsStatement, unit or copy, whose own notes count.
    """
    asked = Citation.of(volume, issue, year)
    tables = _tables(profiles)
    extents: list[reading_back.Stated]
    if isinstance(extent, Converted):
        extents = list(_extents(extent, tables))
    elif isinstance(extent, Sequence) and not isinstance(extent, str):
        if not all(isinstance(run, Run) for run in extent):
            raise UsageError("holds takes one statement, its runs, or one converted title")
        extents = [list(extent)]
    else:
        extents = [[*(parse_statement(_text(extent, "a statement"), profiles=profiles) or ())]]
    answers = set()
    for own in extents:
        runs = under_notes(list(filter(None, own)), [_text(note, "note")], tables.vocabulary)
        answers |= {
            citations.holds(runs, asked, tables.vocabulary.lexicon()),
            Answer.UNKNOWN if None in own else Answer.NO,
        }
    return next((answer for answer in (Answer.YES, Answer.UNKNOWN) if answer in answers), Answer.NO)
