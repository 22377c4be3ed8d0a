"""A statement is read as plain numbering, else with its remarks, else as far as its clauses are clear."""

from functools import lru_cache
from typing import NamedTuple

from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.runs import Cause, Run, Why
from marc2zh.extent.statements.clauses import Clauses, Fault, Statement
from marc2zh.extent.statements.findings import Effect, Finding
from marc2zh.extent.statements.note_clauses import UNITS, has
from marc2zh.extent.statements.note_grammar import findings_in
from marc2zh.extent.statements.note_words import words_in
from marc2zh.extent.statements.notes import under_findings, under_note
from marc2zh.extent.statements.numbering import parse, runs_in
from marc2zh.extent.statements.tokens import NotUnderstood
from marc2zh.extent.statements.unclear_clauses import read_partly
from marc2zh.extent.vocabulary import Vocabulary

_ENDS = (Effect.ENDED, Effect.RETENTION, Effect.EMBARGO)
_NOT_OF_THE_RUNS = {Role.UNKNOWN, Role.NEGATION, Role.COPY, Role.HEDGE, Role.ONLINE}
_NOT_OF_THE_RUNS |= {Role.THING, Role.PAPERWORK, Role.TITLE, Role.QUOTATION, *UNITS}


def _end_of_numbering(text: str, vocabulary: Vocabulary) -> int:
    words = words_in(text, vocabulary)
    return words[0].end if has(words[:1], Role.PARTS) else 0


def _ends_in(text: str, vocabulary: Vocabulary) -> tuple[Finding, ...]:
    remarks = text[_end_of_numbering(text, vocabulary) :]
    return tuple([each for each in findings_in(remarks, vocabulary) if each.effect in _ENDS and not each.unit])


def _with_last_remark(text: str, vocabulary: Vocabulary) -> Statement | None:
    """Read plain numbering and a remark whose words are all known: `v.1- (embargo 12 months)`."""
    end = _end_of_numbering(text, vocabulary)
    runs, words = parse(text[:end], vocabulary) if end else (), words_in(text[end:], vocabulary)
    findings, named = findings_in(text[end:], vocabulary), sum(word.role is Role.PARTS for word in words)
    if runs is None or any(each.effect not in _ENDS for each in findings):
        return None
    if named > sum(bool(each.parts) for each in findings) or has(words, _NOT_OF_THE_RUNS):
        return None
    if runs:
        return Statement(runs, has_remarks=True) if findings or has(words, Role.TOPIC, Role.FORM) else None
    # "Current 2 years only" says what is held, though it names no part.
    return Statement(has_remarks=True, unread=(text,)) if any(each.wall for each in findings) else None


def _with_ends(read: Statement, text: str, vocabulary: Vocabulary) -> Statement:
    ends = _ends_in(text, vocabulary)
    runs = under_findings(read.runs, ends, Why(Cause.STATEMENT, text), vocabulary) if ends else read.runs
    return read._replace(runs=tuple(runs), ends=ends)


@lru_cache(4096)
def read_statement(text: str, vocabulary: Vocabulary, unit: str = "") -> Statement:
    """`unit` is INDEX or SUPPLEMENT, if the field is for such a unit. A statement with a fault may have some runs."""
    try:
        return Statement(tuple(runs_in(text, vocabulary)))
    except NotUnderstood as stop:
        if stop.reason == "length" or not text.strip(" .,;:*"):
            return Statement(fault=Fault(stop.at or 0, stop.reason))
    if read := _with_last_remark(text, vocabulary):
        return _with_ends(read, text, vocabulary)
    try:
        return _with_ends(Clauses(text, vocabulary, unit).statement(), text, vocabulary)
    except NotUnderstood as stop:
        read = Statement(fault=Fault(min(stop.at or 0, len(text) - 1), stop.reason))
    if partly := read_partly(text, vocabulary):
        return _with_ends(read._replace(runs=partly.runs, unread=partly.unread), text, vocabulary)
    return read


class Reading(NamedTuple):
    statement: Statement
    runs: list[Run]  # under its note


def reading_of(text: str, note: str, vocabulary: Vocabulary) -> Reading:
    """This reads a statement that stands in no record."""
    read = read_statement(text, vocabulary)
    return Reading(read, under_note(read.runs, note, vocabulary))
