"""This module has the words and code tables that extent is read with, compiled from mappings/words.toml."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from marc2zh.extent.note_vocabulary import NoteVocabulary, NoteWords, Role, any_of

YEAR, MONTH, SEASON, DAY = "(year)", "(month)", "(season)", "(day)"
DATE_KEYS = (YEAR, MONTH, SEASON, DAY)
SERIES_RANK, OTHER_RANK, VOLUME_RANK, ISSUE_RANK, PART_RANK = range(-1, 4)
MARKERS = FILLER, LABEL, REMARK, INDEX, SUPPLEMENT, LACKING, INCOMPLETE, LIMITING = (
    "filler",
    "label",
    "remark",
    "index",
    "supplement",
    "lacking",
    "incomplete",
    "limiting",
)
_RANKS = {"other": OTHER_RANK, "volume": VOLUME_RANK, "issue": ISSUE_RANK, "part": PART_RANK}
_WORD = re.compile(r"[^\W\d_]+")
_ACCENT = re.compile("[\u0300-\u036f]")


@lru_cache(4096)
def words_of(text: str) -> tuple[str, ...]:
    """Return words without case, accents or punctuation."""
    return tuple(_WORD.findall(_ACCENT.sub("", unicodedata.normalize("NFD", text.casefold()))))


class Caption(NamedTuple):
    text: str
    key: str
    rank: int


class Frequency(NamedTuple):
    per_year: int = 0
    months: int = 0
    days: int = 0


class Words(NamedTuple):
    """These are the lists that a vocabulary is made of. words.toml explains each."""

    captions: Mapping[str, Mapping[str, list[str]]]
    series: Mapping[str, Mapping[str, list[str]]]
    months: Mapping[str, list[str]]
    seasons: Mapping[str, list[str]]
    languages: Mapping[str, str]
    ordinals: Mapping[str, Mapping[str, str]]
    date_captions: Mapping[str, list[str]]
    phrases: Mapping[str, list[str]]
    of_notes: NoteWords
    rewritings: list[tuple[re.Pattern[str], str]]
    frequencies: Mapping[str, Frequency]
    subfields: tuple[str, ...]  # of each of a Part's four kinds of level


@dataclass(frozen=True, slots=True)
class Lexicon:
    """These few words are enough to display runs and to answer questions, so they can travel with an extent."""

    ranks: Mapping[str, int] = field(repr=False)  # by key, of the captions that count no volumes
    months: Mapping[int, str] = field(repr=False)  # and seasons, by their MARC codes
    ordinal_endings: Mapping[str, str] = field(repr=False)

    def __hash__(self) -> int:
        return hash(self.months.get(1))

    def rank(self, key: str) -> int:
        return self.ranks.get(key.rpartition(":")[2], VOLUME_RANK)

    def counts_volumes(self, key: str) -> bool:
        return self.rank(key) == VOLUME_RANK and key not in DATE_KEYS

    def ordinal(self, number: str) -> str:
        keys = "=" + number, number[-2:], number[-1], "*"
        return number + next((self.ordinal_endings[key] for key in keys if key in self.ordinal_endings), "")


NO_LEXICON = Lexicon({}, {}, {})


class Vocabulary:
    def __init__(self, words: Words) -> None:
        # phrase -> (kind of token, meaning)
        self.phrases: dict[tuple[str, ...], tuple[str, Any]] = {}
        for kind in ("through", "and", "open"):
            self._learn(kind, None, words.phrases[kind])
        for group, captions in words.captions.items():
            for text, others in captions.items():
                self._learn("caption", Caption(text, "".join(words_of(text)), _RANKS[group]), [text, *others])
        for group, kind in (("numbered", "series"), ("named", "named series")):
            for text, others in words.series[group].items():
                self._learn(kind, text, [text, *others])
        self._names: dict[str, dict[int, str]] = {}
        for table, first in ((words.months, 1), (words.seasons, 21)):
            for language, names in table.items():
                for code, spellings in enumerate(names, first):
                    self._learn("month", f"{code:02}", spellings.split("|"))
                    self._names.setdefault(language, {})[code] = spellings.split("|")[0]
        self.longest_phrase = max(map(len, self.phrases))
        self._languages = words.languages
        self._ordinals = words.ordinals
        self._lexicons: dict[str, Lexicon] = {}
        self.ordinal_endings = {words_of(ending) for ending in words.phrases["ordinalEnding"]}
        self._date_captions = {
            words_of(word): f"({unit})" for unit, spellings in words.date_captions.items() for word in spellings
        }
        # Older tables list all of these as lacking, so a phrase in two lists has its later, milder meaning.
        self.markers = {words_of(phrase): kind for kind in MARKERS for phrase in words.phrases[kind]}
        self.further = {word for phrase in words.phrases["further"] for word in words_of(phrase)}
        self.markers = dict.fromkeys(((word,) for word in self.further), FILLER) | self.markers
        self.longest_marker = max(map(len, self.markers), default=0)
        self.remark_pattern, self.limiting_pattern = (
            any_of(words.phrases[kind], re.IGNORECASE) for kind in ("remarkPattern", "limitingPattern")
        )
        self.pages_patterns = [re.compile(each, re.IGNORECASE) for each in words.phrases["pagesPattern"]]
        self.of_notes = NoteVocabulary(words.phrases, words.of_notes)
        self.rewritings = words.rewritings
        self.frequencies, self.subfields = words.frequencies, words.subfields

    def _learn(self, kind: str, meaning: Any, spellings: list[str]) -> None:
        for spelling in spellings:
            self.phrases[words_of(spelling)] = kind, meaning

    def month(self, word: str) -> str | None:
        kind, code = self.phrases.get(words_of(word), ("", None))
        return code if kind == "month" and not any(map(str.isdigit, word)) else None

    def rank(self, key: str) -> int:
        kind, caption = self.phrases.get((key.rpartition(":")[2],), ("", None))
        return caption.rank if kind == "caption" else VOLUME_RANK

    def is_caption(self, word: str) -> bool:
        return self.phrases.get(words_of(word), ("", None))[0] == "caption"

    def unit_of(self, word: str) -> Role | None:
        """Return INDEX or SUPPLEMENT, if the word names such a unit."""
        role = self.of_notes.roles.get(words_of(word))
        return role if role in (Role.INDEX, Role.SUPPLEMENT) else None

    def is_filler(self, word: str) -> bool:
        return self.markers.get(words_of(word)) == FILLER

    def date_key(self, caption: str) -> str | None:
        """CONSER's `(year/year)` is a year too."""
        return self._date_captions.get(tuple(dict.fromkeys(words_of(caption))))

    def key(self, caption: str) -> str:
        """`Vol.`, `v` and `[v.]` have one key; a series stays part of it."""
        unit = self.date_key(caption)
        if unit and ("(" in caption or f"({caption.lower().strip('.')})" == unit):
            return unit
        series, colon, own = caption.rstrip().rpartition(":")
        kind, known = self.phrases.get(words_of(own), ("", None))
        key = known.key if kind == "caption" else "".join(words_of(own))
        return self.series_key(series) + colon + "".join(re.findall(r"\d", own)) + key

    def series_key(self, series: str) -> str:
        """`new ser.` and `n.s.` have one key, and so have `2nd series` and `ser.2`."""
        words = tuple(
            word for word in words_of(series) if (word,) not in self.ordinal_endings or not series[:1].isdigit()
        )
        kind, known = self.phrases.get(words, ("", None))
        return "".join(words_of(known if kind.endswith("series") else series)) + "".join(re.findall(r"\d", series))

    def lexicon(self, language: str = "eng") -> Lexicon:
        """`language` is a MARC code. What the tables lack of a language is said in English."""
        language = self._languages.get(language, language)
        if language not in self._names and language not in self._ordinals:
            language = "eng"
        if language not in self._lexicons:
            ranks = {words[0]: self.rank(words[0]) for words in self.phrases if len(words) == 1}
            ranks |= {"".join(words): SERIES_RANK for words, (kind, _) in self.phrases.items() if "series" in kind}
            self._lexicons[language] = Lexicon(
                {key: rank for key, rank in ranks.items() if rank != VOLUME_RANK},
                self._names["eng"] | {code: name for code, name in self._names.get(language, {}).items() if name},
                dict(self._ordinals.get(language, self._ordinals["eng"])),
            )
        return self._lexicons[language]
