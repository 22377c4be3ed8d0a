"""A note is read clause by clause, to find what it says of the extent.

`v.3 lacks its cover; v.5 missing` has one finding: v.5 is lacking.
"""

import re
from functools import lru_cache
from itertools import groupby

from marc2zh.extent.algebra.cutting import without
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.statements.findings import Effect, Finding, only_doubt
from marc2zh.extent.statements.note_clauses import (
    GONE,
    PREDICATES,
    STRONG,
    UNITS,
    VERBS,
    Clause,
    clauses_of,
    has,
    without_roles,
)
from marc2zh.extent.statements.note_parts import named_parts
from marc2zh.extent.statements.note_ranges import with_ranges
from marc2zh.extent.statements.note_verbs import ClauseReader
from marc2zh.extent.statements.note_words import Word, words_in
from marc2zh.extent.statements.numbering import MAX_LENGTH
from marc2zh.extent.vocabulary import Vocabulary

_MAX_WORDS = 1000
_PHRASE = re.compile(r"[^\W\d_]+(?:[ .'/-]+[^\W\d_]+)*")


def _conjuncts(clause: Clause) -> list[Clause]:
    """In `lacks v.3 and the index`, the verb serves each side of the "and"."""
    verb = next((word for word in clause if word.role in STRONG), None)
    sides = [list(words) for is_joint, words in groupby(clause, lambda word: word.role is Role.AND) if not is_joint]
    if verb is None or len(sides) < 2:
        return [clause]
    own = []
    for side in sides:
        if verb in side or has(side, PREDICATES):
            own.append(side)
        elif has(side, Role.PARTS, Role.NOUN, UNITS):
            own.append([verb, *side] if verb.start < side[0].start else [*side, verb])
    return own


def _longest_phrase(clause: Clause, note: str) -> str:
    sides = groupby(clause, lambda word: word.role is Role.PARTS)
    stretches = [list(words) for is_parts, words in sides if not is_parts]
    phrases = [phrase for words in stretches for phrase in _PHRASE.findall(note[words[0].start : words[-1].end])]
    return max(phrases, key=len, default="")


def _is_heading(finding: Finding, clause: Clause) -> bool:
    """In `incomplete, lacks v.3` the second clause says what the first means."""
    known = {Role.EMPTY, Role.NOUN, Role.ABSENT, Role.DEFECTIVE}
    return not finding.parts and all(word.role in known for word in clause)


def _lacks_subject(clause: Clause, vocabulary: Vocabulary) -> bool:
    """In `v.3 damaged, withdrawn 2019` the second verb has the subject of the first."""
    words = without_roles(clause, Role.DATE, Role.AT)
    if len(words) == 2 and (words[0].role, words[1].role) == (Role.REMOVED, Role.PARTS):
        return named_parts(words[1].text, vocabulary).is_one_date
    return len(words) == 1 and words[0].role in GONE


def _beside_held_parts(found: list[Finding], clause: Clause, vocabulary: Vocabulary) -> list[Finding]:
    """In `lacks v.1-5 but has v.3` the second clause takes back some of the first."""
    held = [run for word in clause if word.role is Role.PARTS for run in named_parts(word.text, vocabulary).runs]
    return [only_doubt(each) if held and each.parts and not without(held, each.parts) else each for each in found]


def _findings(note: str, words: list[Word], vocabulary: Vocabulary) -> list[Finding]:
    found: list[Finding] = []
    subject: Clause = []
    heading, copy, is_review, follows_verb = None, "", False, False
    for whole, is_first in clauses_of(words):
        if is_first:
            heading, copy, is_review = None, "", False
        copy = next((str(word.number) for word in whole if word.role is Role.COPY), copy)
        is_review = is_review or has(whole, Role.COMMITMENT)
        # In "lacks v.1-5 except v.3" the first clause says too much.
        if has(whole, Role.RESTORED) or (follows_verb and has(whole[:1], Role.EXCEPTION)):
            found = [only_doubt(each) for each in found]
        if has(whole, Role.HELD, Role.KEEP) and not has(whole, VERBS):
            found = _beside_held_parts(found, whole, vocabulary)
        subject = [] if is_first else subject
        for clause in _conjuncts(with_ranges(whole, vocabulary)):
            clause = subject + clause if _lacks_subject(clause, vocabulary) else clause
            subject = clause[:1] if has(clause[:1], Role.PARTS) and not has(clause, Role.THING, UNITS) else []
            own = ClauseReader(clause, vocabulary).findings()
            if follows_verb and [word.role for word in without_roles(clause, Role.EMPTY, Role.AND)] == [Role.PARTS]:
                own = [
                    Finding(Effect.INCOMPLETE, named_parts(word.text, vocabulary).runs)
                    for word in clause
                    if word.role is Role.PARTS
                ]
            own = [each for each in own if not (is_review and each.effect is Effect.UNCLEAR)]
            if heading and heading in found and any(each.parts and each.effect is not Effect.UNCLEAR for each in own):
                found.remove(heading)
            found += [each._replace(copy=copy, words=_longest_phrase(clause, note)) for each in own]
            if own and _is_heading(own[0], clause):
                heading = found[-1]
            if clause:
                follows_verb = has(clause, STRONG) and not is_review
    return found


@lru_cache(4096)
def findings_in(note: str, vocabulary: Vocabulary) -> tuple[Finding, ...]:
    words = words_in(note, vocabulary) if len(note) <= MAX_LENGTH else None
    if words is None or len(words) > _MAX_WORDS:
        return (Finding(Effect.INCOMPLETE),)
    found = _findings(note, words, vocabulary)
    if (
        not found
        and vocabulary.limiting_pattern.search(note)
        and not has(words, Role.HARMLESS, Role.TITLE, Role.QUOTATION)
    ):
        return (Finding(Effect.INCOMPLETE),)
    return tuple(found)
