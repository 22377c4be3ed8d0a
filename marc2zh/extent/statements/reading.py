"""A statement that stands in no record is read with its note."""

from typing import NamedTuple

from marc2zh.extent.runs import Run
from marc2zh.extent.statements.clauses import Statement, read_statement
from marc2zh.extent.statements.notes import under_note
from marc2zh.extent.vocabulary import Vocabulary


class Reading(NamedTuple):
    statement: Statement
    runs: list[Run]  # under its note


def reading_of(text: str, note: str, vocabulary: Vocabulary) -> Reading:
    read = read_statement(text, vocabulary)
    return Reading(read, under_note(read.runs, note, vocabulary))
