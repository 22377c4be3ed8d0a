"""A note may change the extent that it stands by."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from marc2zh.extent.algebra.cutting import may_overlap
from marc2zh.extent.algebra.lacking import all_in_doubt, explained, less, questioned
from marc2zh.extent.algebra.order import years_of
from marc2zh.extent.algebra.uniting import with_captions
from marc2zh.extent.runs import Cause, Run
from marc2zh.extent.statements.clauses import Statement, read_statement
from marc2zh.extent.statements.markers import markers_in
from marc2zh.extent.statements.numbering import MAX_LENGTH, parse
from marc2zh.extent.vocabulary import INCOMPLETE, LACKING, LIMITING, Vocabulary, words_of

_NUMBERED = re.compile(r"(?<![^\W\d_])([^\W\d_]+)[. ]*\d{1,9}(?: ?- ?\d{1,9})?")
_YEAR = re.compile(r"(?<![\w./])(?:1[5-9]|20)\d\d(?!\w)")
_MAX_NAMED = 50


class Verdict(NamedTuple):
    lacking: tuple[Run, ...] = ()
    incomplete: tuple[Run, ...] = ()
    is_limited: bool = False
    # What a note that is not understood speaks of.
    named: tuple[Run, ...] = ()
    years: tuple[int, ...] = ()
    says_lacking: bool = False


@lru_cache(4096)
def verdict_of(note: str, vocabulary: Vocabulary) -> Verdict:
    if len(note) > MAX_LENGTH:
        return Verdict(is_limited=True)
    kinds = {marker.kind for marker in markers_in(note, vocabulary)}
    has_digit = any(map(str.isdigit, note))
    if has_digit and kinds and not (read := read_statement(note, vocabulary, True)).fault and not read.is_limited:
        return Verdict(read.lacking, read.incomplete, says_lacking=bool(read.lacking or read.incomplete))
    is_limited = bool(kinds & {LACKING, INCOMPLETE, LIMITING} or vocabulary.limiting_pattern.search(note))
    numbered = [found[0] for found in _NUMBERED.finditer(note) if vocabulary.is_caption(found[1])]
    named = tuple(run for text in numbered[:_MAX_NAMED] for run in parse(text, vocabulary) or ())
    years = tuple(map(int, _YEAR.findall(note)[:_MAX_NAMED]))
    return Verdict((), (), is_limited or len(numbered) > _MAX_NAMED, named, years, bool(kinds & {LACKING, INCOMPLETE}))


def _is_spoken_of(run: Run, named: Sequence[Run], years: Sequence[int]) -> bool:
    first, last = years_of(run.start), years_of(run.end) if run.end else (9999, 9999)
    if first and last and any(first[0] <= year <= last[1] for year in years):
        return True
    return any(may_overlap(run, part) for part in named)


def under_notes(
    runs: Sequence[Run],
    notes: Iterable[str],
    vocabulary: Vocabulary,
    cause: Cause = Cause.NOTE,
    *,
    only_doubts: bool = False,
) -> list[Run]:
    left = explained(runs, Cause.NOTATION)
    for note in notes:
        verdict = verdict_of(note, vocabulary)
        if not any(verdict):
            continue
        if only_doubts:
            verdict = verdict._replace(lacking=(), incomplete=verdict.lacking + verdict.incomplete)
        left = less(left, verdict.lacking, verdict.incomplete)
        named = with_captions(verdict.named, runs)
        # The one word "Missing" in a field that has parts may mean those very parts.
        is_own = verdict.is_limited and vocabulary.markers.get(words_of(note)) == LACKING
        left = [
            questioned(run) if _is_spoken_of(run, named, verdict.years) or (is_own and run.note == note) else run
            for run in left
        ]
        left = all_in_doubt(left) if verdict.is_limited else left
        left = explained(left, cause, "" if cause is Cause.STAFF_NOTE else note)
    return left


class Reading(NamedTuple):
    statement: Statement
    runs: list[Run]  # under its note


def reading_of(text: str, note: str, vocabulary: Vocabulary) -> Reading:
    """This reads a statement that stands in no record."""
    read = read_statement(text, vocabulary)
    return Reading(read, under_notes(read.runs, [note], vocabulary))
