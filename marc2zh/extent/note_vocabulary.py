"""This module has the words of notes by their role in a sentence, compiled from mappings/notes.toml."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from enum import StrEnum
from functools import cached_property, lru_cache
from string import ascii_lowercase
from typing import NamedTuple

from marc2zh.extent.note_patterns import NotePatterns

# These scripts have no blanks between words, so each of their signs is taken for a word.
EAST_ASIAN = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"
WORD = re.compile(rf"[{EAST_ASIAN}]|[^\W\d_{EAST_ASIAN}]+")
_ACCENT = re.compile("[\u0300-\u036f]")

_ENDINGS = (("s", ""), ("es", ""), ("ed", ""), ("ed", "e"), ("ing", ""), ("ing", "e"))
_SHORTEST_MISSPELT, _LONGEST_MISSPELT = 5, 15


class Role(StrEnum):
    """Each of the first group is a table of notes.toml. A phrase in two tables has the later role."""

    EMPTY = "empty"
    PREPOSITION = "preposition"
    WITH = "with"
    REASON = "reason"
    AT = "at"
    BUT = "but"
    BEFORE = "before"
    ONWARDS = "onwards"
    ET_CETERA = "etCetera"
    BACKWARDS = "backwards"
    BETWEEN = "between"
    FROM = "from"
    AFTER = "after"
    LATEST = "latest"
    LAST = "last"
    HEDGE = "hedge"
    NEGATION = "negation"
    NO_LONGER = "noLonger"
    SCATTERED = "scattered"
    SOME = "some"
    ONLY = "only"
    COPY = "copy"
    NOUN = "parts"
    ONLINE = "online"
    FORM = "form"
    TOPIC = "topic"
    OBTAINED = "obtained"
    BEGUN = "begun"
    THING = "thing"
    PAPERWORK = "paperwork"
    COMMITMENT = "commitment"
    RESTORED = "restored"
    CHANGED = "changed"
    PUBLISHED = "published"
    AVAILABLE = "available"
    HELD = "held"
    EMBARGO = "embargo"
    KEEP = "keep"
    TITLE = "title"
    QUOTATION = "quotation"
    CONTINUED = "continued"
    SUSPENDED = "suspended"
    CANCELLED = "cancelled"
    CEASED = "ceased"
    EXCEPTION = "exception"
    UNAVAILABLE = "unavailable"
    DEFECTIVE = "defective"
    REMOVED = "removed"
    ABSENT = "absent"
    NUMBERING = "numbering"
    HARMLESS = "harmless"

    INDEX = "index"
    SUPPLEMENT = "supplement"
    AND = "and"
    UNKNOWN = "unknown word"
    PARTS = "named parts"
    COUNT = "count"  # such as "2 years"
    DATE = "date"
    PAUSE = "pause"  # a comma, a dash or a bracket
    STOP = "stop"


# A pattern knows a word by its role's name, or by one of these finer classes.
_KINDS_OF_PARTS = ("YEAR", "MONTH", "VOLUME", "PART", "ISSUE", "ISSUES", "OPEN", "LIST", "NUMBER", "SHORT_DATE")
_KINDS = (*(role.name for role in Role if role is not Role.PARTS), *_KINDS_OF_PARTS, "ISSUE_NOUN", "TIME", "STRANGE")

# The phrases of statements serve notes too.
_OF_STATEMENTS = {
    "filler": Role.EMPTY,
    "label": Role.TOPIC,
    "remark": Role.TOPIC,
    "lacking": Role.ABSENT,
    "incomplete": Role.DEFECTIVE,
    "limiting": Role.SCATTERED,
}
_NOT_HIDDEN = (Role.CEASED, Role.CANCELLED, Role.KEEP, Role.INDEX, Role.SUPPLEMENT)


class PeriodWord(NamedTuple):
    unit: str  # such as "year"
    is_one: bool


@lru_cache(4096)
def plain(word: str) -> str:
    """Return a word without case or accents."""
    return unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFD", word.casefold())))


def _phrase(text: str) -> tuple[str, ...]:
    return tuple(map(plain, WORD.findall(text)))


def _hides_verb(phrase: tuple[str, ...], roles: Mapping[tuple[str, ...], Role]) -> bool:
    """A remark such as "subscription cancelled after" is better read word by word."""
    within = (phrase[start:end] for end in range(len(phrase) + 1) for start in range(end))
    return any(roles.get(words) in _NOT_HIDDEN for words in within)


def _without_slip(word: str) -> Iterator[str]:
    """The word may have a letter too many, one too few or two swapped, after its first."""
    for at in range(1, len(word)):
        head, tail = word[:at], word[at:]
        yield head + tail[1:]
        yield head + tail[1::-1] + tail[2:]
        yield from (head + letter + tail for letter in ascii_lowercase)


def any_of(patterns: list[str], flags: int = 0) -> re.Pattern[str]:
    return re.compile("|".join(f"(?:{each})" for each in patterns) or "(?!)", flags)


class NoteWords(NamedTuple):
    """The tables of notes.toml, other than its phrases."""

    periods: Mapping[str, list[str]]
    numbers: Mapping[str, list[str]]
    classes: Mapping[str, str]
    patterns: Mapping[str, Mapping[str, str]]


class NoteVocabulary:
    def __init__(self, phrases: Mapping[str, list[str]], tables: NoteWords) -> None:
        self._tables, periods, numbers = tables, tables.periods, tables.numbers
        self.numbers = {plain(word): int(number) for number, words in numbers.items() for word in words}
        self.periods = {
            plain(word): PeriodWord(unit, not place)
            for unit, spellings in periods.items()
            for place, words in enumerate(spellings)
            for word in words.split("|")
        }
        own = {_phrase(text): role for role in Role for text in phrases.get(role.value, ())}
        borrowed = {_phrase(text): role for table, role in _OF_STATEMENTS.items() for text in phrases[table]}
        self.roles = {phrase: role for phrase, role in borrowed.items() if not _hides_verb(phrase, own)} | own
        self.roles.pop((), None)
        self.beginnings = {phrase[:size] for phrase in self.roles for size in range(1, len(phrase))}
        verbs = [
            phrase[0] for phrase, role in self.roles.items() if len(phrase) == 1 and role in (Role.ABSENT, Role.REMOVED)
        ]
        self._verbs_of_loss = {verb for verb in verbs if len(verb) >= _SHORTEST_MISSPELT}
        self.codes = {
            Role.ABSENT: any_of(phrases["lackingPattern"]),
            Role.DEFECTIVE: any_of(phrases["incompletePattern"]),
        }

    @cached_property
    def patterns(self) -> NotePatterns:
        """Compiled on need, since many exports have no note."""
        return NotePatterns(_KINDS, self._tables.classes, self._tables.patterns)

    def role_of_form(self, word: str) -> Role:
        """An English plural or participle of a harmless word is harmless too, and `mising` is a verb of doubt."""
        stems = [word.removesuffix(ending) + rest for ending, rest in _ENDINGS if word.endswith(ending)]
        found = (self.roles.get((stem,)) for stem in stems if len(stem) > 3)
        role = next((role for role in found if role in (Role.TOPIC, Role.THING, Role.PAPERWORK)), None)
        if role is None:
            return Role.DEFECTIVE if self._is_misspelt_verb(word) else Role.UNKNOWN
        return Role.TOPIC if word.endswith("ed") else role

    def _is_misspelt_verb(self, word: str) -> bool:
        """Another letter in its place too often makes another word, so that is not taken for a slip."""
        if not _SHORTEST_MISSPELT <= len(word) <= _LONGEST_MISSPELT:
            return False
        return not self._verbs_of_loss.isdisjoint(_without_slip(word))
