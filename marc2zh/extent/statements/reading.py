"""A statement is read as plain numbering, else with its remarks, else as far as its clauses are clear."""

from functools import lru_cache
from typing import NamedTuple

from marc2zh.extent.claims.claim import Claim
from marc2zh.extent.claims.holding_claims import Claims
from marc2zh.extent.note_patterns import Effect
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.notes.clauses import UNITS, has
from marc2zh.extent.notes.effects import OF_OPEN_RUNS
from marc2zh.extent.notes.reading import findings_in, note_claims
from marc2zh.extent.notes.words import words_in
from marc2zh.extent.statements.clauses import Clauses, Fault, Statement
from marc2zh.extent.statements.numbering import parse, runs_in
from marc2zh.extent.statements.tokens import NotUnderstood
from marc2zh.extent.statements.unclear_clauses import read_partly
from marc2zh.extent.vocabulary import Vocabulary

_NOT_OF_THE_RUNS = {Role.UNKNOWN, Role.NEGATION, Role.COPY, Role.HEDGE, Role.ONLINE}
_NOT_OF_THE_RUNS |= {Role.THING, Role.PAPERWORK, Role.TITLE, Role.QUOTATION, *UNITS}


def _end_of_numbering(text: str, vocabulary: Vocabulary) -> int:
    words = words_in(text, vocabulary)
    return words[0].end if has(words[:1], Role.PARTS) else 0


def _ends_in(text: str, vocabulary: Vocabulary) -> tuple[Claim, ...]:
    """Return what the remarks after the numbering say of open runs."""
    found = findings_in(text[_end_of_numbering(text, vocabulary) :], vocabulary)
    return tuple([claim for each in found if each.effect in OF_OPEN_RUNS and not each.unit for claim in each.claims])


def _limits_in(unread: str, vocabulary: Vocabulary) -> tuple[Claim, ...]:
    """Words that are no statement may still be a note, and cast doubt on what other fields state."""
    found = [each for each in findings_in(unread, vocabulary) if each.has_verb and not each.unit]
    limits = (
        each
        for each in found
        if each.effect is not Effect.HELD and (each.has_loss or each.effect is not Effect.UNCLEAR)
    )
    return tuple([claim for each in limits for claim in each.as_doubt().claims])


def _with_last_remark(text: str, vocabulary: Vocabulary) -> Statement | None:
    """Read plain numbering and a remark whose words are all known: `v.1- (embargo 12 months)`."""
    end = _end_of_numbering(text, vocabulary)
    runs, words = parse(text[:end], vocabulary) if end else (), words_in(text[end:], vocabulary)
    findings, named = findings_in(text[end:], vocabulary), sum(word.role is Role.PARTS for word in words)
    if runs is None or any(each.effect not in OF_OPEN_RUNS for each in findings):
        return None
    if named > sum(each.names_parts for each in findings) or has(words, _NOT_OF_THE_RUNS):
        return None
    if runs:
        return Statement(runs, has_remarks=True) if findings or has(words, Role.TOPIC, Role.FORM) else None
    # "Current 2 years only" says what is held, though it names no part.
    has_wall = any(claim.region.wall for each in findings for claim in each.claims)
    return Statement(has_remarks=True, unread=(text,)) if has_wall else None


def _with_ends(read: Statement, text: str, vocabulary: Vocabulary) -> Statement:
    return read._replace(claims=(*read.claims, *_ends_in(text, vocabulary)))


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
        read = _with_ends(read._replace(runs=partly.runs, claims=partly.claims, unread=partly.unread), text, vocabulary)
    return read._replace(claims=(*read.claims, *_limits_in("; ".join(read.unread) or text, vocabulary)))


class Reading(NamedTuple):
    statement: Statement
    claims: Claims  # with those of its note


def reading_of(text: str, note: str, vocabulary: Vocabulary) -> Reading:
    """Read a statement that stands in no record."""
    read = read_statement(text, vocabulary)
    return Reading(read, read.judged(text, vocabulary).adding(note_claims(note, vocabulary)))
