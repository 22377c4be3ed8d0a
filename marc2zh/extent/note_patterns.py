"""Compile the patterns of mappings/notes.toml, such as `LOSS <PARTS> [WHY]`, and match whole clauses with them."""

import re
from collections.abc import Collection, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

_TOKEN = re.compile(r"\.\.\.|[A-Z_]+|\S")
_SIGNS = {"(": "(?:", ")": ")", "[": "(?:", "]": ")?", "<": "(", ">": ")", "|": "|", "*": "*", "+": "+"}
_FIRST_SIGN = 0x100


class Effect(StrEnum):
    """The tables of patterns, in the order in which they are tried. notes.toml explains each."""

    GONE = "gone"
    LACKING = "lacking"
    LACKING_ISSUES = "lackingIssues"
    ENDS = "ends"
    ENDS_WITHIN = "endsWithin"
    KEEPS_LATEST = "keepsLatest"
    MAY_KEEP_LATEST = "mayKeepLatest"
    EMBARGO = "embargo"
    MAY_BE_EMBARGO = "mayBeEmbargo"
    ONLY = "only"
    NOTHING_BEFORE = "nothingBefore"
    NOTHING_AFTER = "nothingAfter"
    MAY_END = "mayEnd"
    MAY_END_WITHIN = "mayEndWithin"
    HELD = "held"
    HARMLESS = "harmless"
    ENDED = "ended"
    IN_DOUBT = "inDoubt"
    UNCLEAR = "unclear"  # no pattern matches


class Match(NamedTuple):
    effect: Effect
    row: str = ""
    slots: tuple[int, ...] = ()  # the places of the words that stand in angle brackets


class NotePatterns:
    """A clause is written with one sign for each word's class, so that a pattern becomes a regular expression."""

    def __init__(
        self, kinds: Collection[str], classes: Mapping[str, str], patterns: Mapping[str, Mapping[str, str]]
    ) -> None:
        self._signs = {kind: chr(_FIRST_SIGN + place) for place, kind in enumerate(kinds)}
        self._classes, self._known = classes, self._signs | {"ANY": "."}
        self._rows = [
            (effect, row, self._compiled(pattern, f"notePatterns.{effect}.{row}"))
            for effect in Effect
            for row, pattern in patterns.get(effect, {}).items()
            if pattern
        ]

    def _compiled(self, pattern: str, place: str) -> re.Pattern[str]:
        try:
            return re.compile(self._expression(pattern, ()))
        except (re.error, ValueError) as error:
            raise ValueError(f"{place}: {getattr(error, 'msg', error)}") from None

    def _class(self, name: str, above: tuple[str, ...]) -> str:
        if name in above or (name not in self._known and name not in self._classes):
            raise ValueError(f"{name} is made of itself" if name in above else f"{name} is no class of words")
        if name not in self._known:
            own = self._expression(self._classes[name], (*above, name))
            signs = re.sub(r"[][|]", "", own)
            is_set = all(re.fullmatch(r"[^\0-\xff]|\[[^\0-\xff]+\]", each) for each in own.split("|"))
            self._known[name] = f"[{signs}]" if is_set else f"(?:{own})"
        return self._known[name]

    def _expression(self, pattern: str, above: tuple[str, ...]) -> str:
        pieces, is_negated = [], False
        for token in _TOKEN.findall(pattern):
            if token == "...":
                pieces.append(self._class("FREE", above) + "*")
            elif token != "!":
                own = _SIGNS.get(token) or self._class(token, above)
                pieces.append(f"(?:(?!{own}).)" if is_negated else own)
            is_negated = token == "!"
        return "".join(pieces)

    def match(self, kinds: Sequence[str]) -> Match:
        """Find the first pattern that takes all the words of a clause."""
        signs = "".join([self._signs[kind] for kind in kinds])
        for effect, row, pattern in self._rows:
            if found := pattern.fullmatch(signs):
                return Match(effect, row, tuple([at for span in found.regs[1:] for at in range(*span)]))
        return Match(Effect.UNCLEAR)
