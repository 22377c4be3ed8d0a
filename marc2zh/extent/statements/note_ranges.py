"""A note may spell out a range: `between 1992 and 1996`, `de 1992 à 1996`, `v.7+`.

It is not sure that such a range takes in its ends, so it can only put parts in doubt.
"""

from marc2zh.extent.algebra.order import bounds
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.runs import Run
from marc2zh.extent.statements.note_clauses import STRONG, VERBS, Clause, has
from marc2zh.extent.statements.note_parts import named_parts
from marc2zh.extent.statements.note_words import Word
from marc2zh.extent.vocabulary import Vocabulary

_JOINTS = {Role.BEFORE, Role.PREPOSITION, Role.EMPTY, Role.UNKNOWN}
_LONGEST_JOINT = 3


def spanning(first: Run, last: Run) -> Run | None:
    """Return the run from one to the other, if they count alike and stand in this order."""
    one, other = bounds(first), bounds(last)
    if one and other and one.keys[0] == other.keys[0] and one.high < other.low:
        return Run(first.start, last.end)
    return None


def _far_end(clause: Clause, at: int, vocabulary: Vocabulary) -> int | None:
    """Return the place of the parts that close a range which opens here. In `per 2019 inventory` they close none."""
    later = range(at + 2, min(at + 2 + _LONGEST_JOINT, len(clause)))
    end = next((each for each in later if clause[each].role is Role.PARTS), None)
    if end is None or not all(word.role in _JOINTS for word in clause[at + 1 : end]):
        return None
    if has(clause[end + 1 : end + 2], Role.TOPIC, Role.THING, Role.UNKNOWN):
        return None
    first, last = (named_parts(clause[each].text, vocabulary).runs for each in (at, end))
    return end if len(first) == len(last) == 1 and spanning(first[0], last[0]) else None


def _opens_a_run(clause: Clause, at: int) -> bool:
    """Tell whether this is the `on` of `lacks v.7 on`, or the sign of `v.7+`."""
    word, after = clause[at], clause[at + 1 : at + 2]
    if not at or clause[at - 1].role is not Role.PARTS:
        return False
    return (not after or has(after, VERBS)) if word.text == "+" else word.role is Role.AT and not after


def with_ranges(clause: Clause, vocabulary: Vocabulary) -> Clause:
    """Two ends become one word for the parts, and a word that is left hanging after a part opens its run."""
    if not has(clause, STRONG, Role.UNAVAILABLE, Role.SUSPENDED, Role.SOME):
        return clause
    words: Clause = []
    read_to = 0
    for at, word in enumerate(clause):
        if at < read_to:
            continue
        if word.role is Role.PARTS and (end := _far_end(clause, at, vocabulary)):
            last, read_to = clause[end], end + 1
            words.append(word._replace(text=f"{word.text}-{last.text}", end=last.end))
            words.append(Word(Role.HEDGE, "", last.end, last.end))
        elif word.role is Role.PARTS and [each.text for each in clause[at + 1 : at + 2]] == ["s"]:
            words.append(word._replace(text=f"{word.text}s"))  # "the 1990's" are not one year
        else:
            words.append(word._replace(role=Role.ONWARDS) if _opens_a_run(clause, at) else word)
    return words
