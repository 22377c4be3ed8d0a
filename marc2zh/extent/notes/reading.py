"""Read a note clause by clause. Only a clause that matches a pattern as a whole can take a part out."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby, takewhile
from typing import NamedTuple

from marc2zh.extent.algebra.cutting import without
from marc2zh.extent.claims.claim import Cause, Claim, Kind, Region, Source
from marc2zh.extent.note_patterns import Effect, Match
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.notes.clauses import GONE, LINKS, LOSS, SEMICOLON, SENTENCE, UNITS, VERBS, Clause, clauses_of, has
from marc2zh.extent.notes.effects import ClauseClaims
from marc2zh.extent.notes.words import Word, words_in
from marc2zh.extent.statements.numbering import MAX_LENGTH
from marc2zh.extent.vocabulary import Vocabulary

_MAX_WORDS, _LONGEST_CLAUSE = 1000, 60
_PHRASE = re.compile(r"[^\W\d_]+(?:[ .'/-]+[^\W\d_]+)*")
_OF_LOSS = (Effect.LACKING, Effect.LACKING_ISSUES)


class Finding(NamedTuple):
    """What one clause of a note claims. Its field is not known yet."""

    match: Match
    claims: tuple[Claim, ...]
    unit: Role | None = None  # INDEX or SUPPLEMENT, if it is about such a unit
    has_verb: bool = True  # else a word such as "only" limits
    has_loss: bool = False  # a word such as "missing", though no pattern may match
    words: str = ""  # by which a profile could call the clause harmless

    @property
    def effect(self) -> Effect:
        return self.match.effect

    @property
    def names_parts(self) -> bool:
        return any(claim.region.parts for claim in self.claims)

    def as_doubt(self) -> "Finding":
        """Weaken it so that it takes nothing out."""
        return self._replace(claims=tuple([claim.as_doubt() for claim in self.claims]))


_ALL_IN_DOUBT = Finding(Match(Effect.IN_DOUBT), (Claim(Kind.IN_DOUBT),))


def claims_of(findings: Iterable[Finding], source: Source) -> list[Claim]:
    """Give the findings their field."""
    return [claim.said_by(source) for finding in findings for claim in finding.claims]


def _longest_phrase(words: Sequence[Word], note: str) -> str:
    stretches = [list(own) for is_parts, own in groupby(words, lambda word: word.role is Role.PARTS) if not is_parts]
    phrases = [phrase for own in stretches for phrase in _PHRASE.findall(note[own[0].start : own[-1].end])]
    return max(phrases, key=len, default="")


def _without_unit(words: list[Word]) -> tuple[list[Word], Role | None]:
    """`Index to v.1-5 missing` says of the index what `v.1-5 missing` would say of the title."""
    for at, word in enumerate(words):
        if word.role in UNITS and not has(words[max(at - 1, 0) : at], LINKS, Role.AND):
            rest = words[at + 1 :]
            if not has(rest[:1], Role.AND):
                return words[:at] + rest[has(rest[:1], Role.PREPOSITION) :], word.role
    return words, None


class _Reader:
    """Reads one note, and knows the few ways in which a clause bears on those around it."""

    def __init__(self, note: str, vocabulary: Vocabulary) -> None:
        self._note, self._vocabulary = note, vocabulary
        self.found: list[Finding] = []
        self._start_sentence()

    def _start_sentence(self) -> None:
        self._before: list[Word] = []  # the clause before, with what it took from others
        self._last: Finding | None = None  # and its finding
        self._copy, self._is_review = "", False

    def _match(self, words: Sequence[Word]) -> Match:
        if has(words, Role.HARMLESS):
            return Match(Effect.HARMLESS)
        if len(words) > _LONGEST_CLAUSE:
            return Match(Effect.UNCLEAR)
        return self._vocabulary.of_notes.patterns.match([word.kind for word in words])

    def _completed(self, words: list[Word]) -> list[Word]:
        """Give bare parts their verb (`missing v.2; v.4`), and a bare verb its parts (`v.3 torn, discarded`)."""
        before = self._before
        if all(word.role is Role.PARTS for word in words) and self._last and self._last.effect in _OF_LOSS:
            return [*takewhile(lambda word: word.role is not Role.PARTS, before), *words]
        is_of_parts = has(before[:1], Role.PARTS) and not has(before, Role.THING, Role.PAPERWORK, UNITS)
        if is_of_parts and has(words[:1], GONE) and self._match(words).effect is Effect.GONE:
            return [before[0], *words]
        return words

    def _findings(self, words: list[Word]) -> list[Finding]:
        match, unit = self._match(words), None
        if match.effect in (Effect.UNCLEAR, Effect.IN_DOUBT, Effect.ENDED) and not match.slots:
            words, unit = _without_unit(words)
            match = self._match(words) if unit else match
        follows_loss = self._last is not None and has(self._before, LOSS) and has(words[:1], Role.PARTS)
        reader = ClauseClaims(words, self._vocabulary)
        has_verb = has(words, VERBS, Role.NEGATION, Role.KEEP, Role.EMBARGO)
        own = Finding(match, tuple(reader.claims(match, follows_loss=follows_loss)), unit, has_verb, has(words, LOSS))
        found = [own._replace(words=_longest_phrase(words, self._note))]
        if has_verb and match.effect is not Effect.HARMLESS:
            members = [
                each for at, word in enumerate(words) if word.role is Role.PARTS for each in reader.named(at).of_units
            ]
            found += [own._replace(claims=(Claim(Kind.IN_DOUBT, Region(run)),), unit=kind) for kind, run in members]
        return found

    def _weaken_earlier(self, words: list[Word], finding: Finding) -> None:
        """A later clause may take a loss back: `v.4 missing, returned 2010`, or `lacks v.1-5 but has v.3`."""
        if has(words, Role.RESTORED):
            self.found = [each.as_doubt() for each in self.found]
        elif finding.effect is Effect.HELD:
            held = [claim.region.parts for claim in finding.claims if claim.region.parts]
            for at, each in enumerate(self.found):
                named = [claim.region.parts for claim in each.claims if claim.region.parts]
                self.found[at] = each.as_doubt() if held and named and not without(held, named) else each
        elif finding.effect is Effect.UNCLEAR and self._last in self.found and not has(words[:1], Role.PARTS):
            assert self._last is not None
            self.found[self.found.index(self._last)] = self._last.as_doubt()

    def _drop_heading(self, finding: Finding) -> None:
        """In `incomplete, lacks v.3` the second clause says what the first means."""
        is_heading = all(word.role in (Role.NOUN, Role.ABSENT, Role.DEFECTIVE) for word in self._before)
        if is_heading and self._last in self.found and finding.names_parts and finding.has_verb and self._last:
            self.found.remove(self._last)

    def read(self, clause: Clause) -> None:
        follows_semicolon = clause.after == SEMICOLON
        if clause.after == SENTENCE:
            self._start_sentence()
        self._copy = clause.copy or ("" if follows_semicolon and has(clause.words, VERBS) else self._copy)
        if not clause.words:
            return
        words = self._completed(clause.words)
        self._is_review = self._is_review or has(words, Role.COMMITMENT)
        found = self._findings(words)
        if self._copy:
            found = [each._replace(claims=tuple([c._replace(copy=self._copy) for c in each.claims])) for each in found]
        if not follows_semicolon or found[0].effect is not Effect.UNCLEAR or has(words, Role.RESTORED):
            self._weaken_earlier(words, found[0])
        if not follows_semicolon:
            self._drop_heading(found[0])
        if self._is_review and found[0].effect is Effect.UNCLEAR and not has(words, LOSS):
            return
        self.found += [each for each in found if each.claims]
        self._before, self._last = words, found[0]


@lru_cache(4096)
def findings_in(note: str, vocabulary: Vocabulary) -> tuple[Finding, ...]:
    """Return what a note claims. One that is too long to read puts its run in doubt."""
    words = words_in(note, vocabulary) if len(note) <= MAX_LENGTH else None
    if words is None or len(words) > _MAX_WORDS:
        return (_ALL_IN_DOUBT,)
    reader = _Reader(note, vocabulary)
    for clause in clauses_of(words):
        reader.read(clause)
    is_coded = not reader.found and vocabulary.limiting_pattern.search(note)
    if is_coded and not has(words, Role.HARMLESS, Role.TITLE, Role.QUOTATION):
        return (_ALL_IN_DOUBT,)
    return tuple(reader.found)


def note_claims(note: str, vocabulary: Vocabulary) -> list[Claim]:
    """Read a note that stands in no record, so that it is not known which copy it is beside."""
    claims = claims_of(
        [each for each in findings_in(note, vocabulary) if not each.unit], Source(Cause.NOTE, "note", note)
    )
    return [claim.as_doubt()._replace(copy="") if claim.copy else claim for claim in claims]
