"""The clear clauses of a statement are held even if another is not understood, unless that one may govern them.

In `v.1-5; v.7 ditto; v.9` the words are about v.7. In `Sent away: v.1-5; v.9` they may be about all.
"""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from marc2zh.extent.claims.claim import Claim, Kind, Region
from marc2zh.extent.note_vocabulary import WORD, Role
from marc2zh.extent.notes.clauses import VERBS, has
from marc2zh.extent.notes.parts import named_parts
from marc2zh.extent.notes.words import Word, words_in
from marc2zh.extent.runs import Run
from marc2zh.extent.statements.numbering import parse
from marc2zh.extent.vocabulary import VOLUME_RANK, Vocabulary, words_of

_MAX_CLAUSES = 200
_MARK = re.compile(r"[,;](?![^()]*\))(?![^][]*\])")
_NOT_WORDS = (Role.PARTS, Role.PAUSE, Role.STOP, Role.DATE, Role.AND)


class _Clause(NamedTuple):
    start: int
    end: int  # after its comma or semicolon
    is_clear: bool
    words: Sequence[Word]


class Partly(NamedTuple):
    runs: tuple[Run, ...]
    claims: tuple[Claim, ...]
    unread: tuple[str, ...]


def _kind(word: str, vocabulary: Vocabulary) -> str:
    return vocabulary.phrases.get(words_of(word), ("", None))[0]


def _starts_clause(text: str, at: int, vocabulary: Vocabulary) -> bool:
    """After a comma, a bare number or an issue goes on with the clause before, unless that ended in a date."""
    rest = text[at + 1 :].lstrip()
    word = WORD.match(rest)
    if text[at] == ";" or not word:
        return text[at] == ";" or (text[:at].rstrip().endswith(")") and rest[:1].isdigit())
    first = WORD.match(text.lstrip())
    is_top = vocabulary.rank(word[0].lower()) == VOLUME_RANK or bool(first and first[0].lower() == word[0].lower())
    return is_top and _kind(word[0], vocabulary) != "month"


def _clauses(text: str, vocabulary: Vocabulary) -> list[_Clause]:
    ends = [mark.end() for mark in _MARK.finditer(text) if _starts_clause(text, mark.start(), vocabulary)]
    clauses = []
    for start, end in zip([0, *ends], [*ends, len(text)], strict=True):
        if len(ends) < _MAX_CLAUSES and (own := text[start:end].strip(" ,;")):
            is_clear = bool(parse(own, vocabulary))
            clauses.append(_Clause(start, end, is_clear, [] if is_clear else words_in(own, vocabulary)))
    return clauses


def _has_words(clause: _Clause) -> bool:
    return any(word.role not in _NOT_WORDS for word in clause.words)


def _is_heading(clause: _Clause, text: str, vocabulary: Vocabulary) -> bool:
    """Only words that follow all the clause's numbering cannot be about the clauses after it. Nor can a series."""
    own = text[clause.start : clause.end].rstrip(" ,;")
    words = WORD.findall(own)
    phrases = [*words, *map(" ".join, pairwise(words))]
    if any("series" in _kind(phrase, vocabulary) for phrase in phrases) or own.endswith(":"):
        return True
    first = next((at for at, word in enumerate(clause.words) if word.role not in _NOT_WORDS), None)
    return first is not None and (first == 0 or has(clause.words[first:], Role.PARTS) or has(clause.words, VERBS))


def _unread(clauses: list[_Clause], text: str, vocabulary: Vocabulary) -> set[int]:
    found: set[int] = set()
    for at, clause in enumerate(clauses):
        if clause.is_clear:
            continue
        found.add(at)
        if _is_heading(clause, text, vocabulary):
            found.update(range(at, len(clauses)))
        elif (
            at + 1 < len(clauses)
            and text[clauses[at + 1].start :].lstrip()[:1].isdigit()
            and text[clause.end - 1] == ","
        ):
            found.update(range(at, len(clauses)))  # a bare number may be of the unclear clause's level
        if _has_words(clause) and clause.words[-1].role is not Role.PARTS:
            # Words at the end trail the whole list, and elsewhere the list since the last semicolon.
            stops = [each for each in range(at) if text[clauses[each].end - 1] == ";" and at < len(clauses) - 1]
            found.update(range(stops[-1] + 1 if stops else 0, at))
    return found


def read_partly(text: str, vocabulary: Vocabulary) -> Partly | None:
    clauses = _clauses(text, vocabulary)
    unread = _unread(clauses, text, vocabulary)
    if not unread or len(unread) == len(clauses):
        return None
    runs = parse(
        "".join(text[each.start : each.end] for at, each in enumerate(clauses) if at not in unread).strip(" ,;"),
        vocabulary,
    )
    if not runs:
        return None
    stretches = [list(group) for is_unread, group in groupby(range(len(clauses)), unread.__contains__) if is_unread]
    texts = [text[clauses[own[0]].start : clauses[own[-1]].end].strip(" ,;") for own in stretches]
    # Unknown words may take away any part that stands beside them.
    named = [
        named_parts(word.text, vocabulary).runs
        for own, stretch in zip(stretches, texts, strict=True)
        if any(_has_words(clauses[at]) for at in own)
        for word in words_in(stretch, vocabulary)
        if word.role is Role.PARTS
    ]
    if not all(named):
        return None
    return Partly(runs, tuple([Claim(Kind.IN_DOUBT, Region(run)) for own in named for run in own]), tuple(texts))
