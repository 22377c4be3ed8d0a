"""An 853-855 is read into a pattern."""

import re
from functools import lru_cache

from marc2zh.extent.numerals import LETTER, ROMAN, is_number
from marc2zh.extent.pattern import WEEKDAYS, Numbering, Pattern, Rule
from marc2zh.extent.vocabulary import DATE_KEYS, YEAR, Frequency, Vocabulary

MAX_RULE_ITEMS = 500

_WEEKDAY = "(?:" + "|".join(WEEKDAYS) + ")"
_MM, _DD, _WW = "(?:0[1-9]|1[0-2])", "(?:0[1-9]|[12][0-9]|3[01])", "(?:0[0-5]|9[7-9])"
_SHAPES = {
    "d": re.compile(f"{_WEEKDAY}|{_MM}?{_DD}"),
    "m": re.compile(_MM),
    "s": re.compile("2[1-4]"),
    "w": re.compile(f"{_MM}?{_WW}{_WEEKDAY}|{_MM}{_WW}|0[1-9]|[1-4][0-9]|5[0-3]"),
    "y": re.compile("yyy[1-9]"),
    "e": re.compile("[0-9]{1,6}"),
}
_CHANGE = re.compile(f"{_MM}{_DD}?|2[1-4]")


def parse_rule(text: str) -> Rule | None:
    """Return None if the regularity pattern is malformed."""
    text = "".join(text.lower().split()).rstrip(",.")
    action, kind, rest = text[:1], text[1:2], text[2:]
    shape = _SHAPES.get(kind)
    if action not in ("p", "o", "c") or shape is None:
        return None
    if kind == "e":
        kind, rest = kind + rest[:1], rest[1:]
        if kind[1:] not in tuple("123456"):
            return None
    items = tuple(tuple(item.split("/")) for item in rest.split(","))
    if kind in "md":
        items = tuple(tuple(code.zfill(2) for code in item) for item in items)
    if sum(map(len, items)) > MAX_RULE_ITEMS or not all(shape.fullmatch(c) for item in items for c in item):
        return None
    return Rule(action, kind, items)


def _frequency(code: str, vocabulary: Vocabulary) -> Frequency:
    if not is_number(code):
        return vocabulary.frequencies.get(code, Frequency())
    lettered = (known for known in vocabulary.frequencies.values() if known.per_year == int(code) > 0)
    return next(lettered, Frequency(int(code)))


def _qualified(level: Numbering, code: str, value: str) -> Numbering:
    if code == "u":
        return level._replace(units=int(value) if is_number(value) else 0)
    if code == "v":
        return level._replace(restarts={"r": True, "c": False}.get(value))
    return level._replace(style=ROMAN if value[2:4] == "rn" else LETTER if value[:1] == "b" else "")


@lru_cache(2048)
def read_pattern(subfields: tuple[tuple[str, str], ...], first_indicator: str, vocabulary: Vocabulary) -> Pattern:
    captioned: dict[str, Numbering] = {}
    rules: list[Rule] = []
    frequency, changes, fault, last = Frequency(), [], "", ""
    for code, value in subfields:
        if any(code in group for group in vocabulary.subfields):
            caption = "" if value in ("*", "(*)") else value
            key = vocabulary.key(caption)
            if code in vocabulary.subfields[1]:
                key = vocabulary.date_key(caption) or key
            captioned[code] = Numbering(code, caption, key)
            last = code if key not in DATE_KEYS or not last else last
        elif code in "uvz" and last:
            captioned[last] = _qualified(captioned[last], code, value.lower())
        elif code == "w":
            frequency = _frequency(value.lower(), vocabulary)
        elif code == "x" and value:
            changes = [change.strip().zfill(2) for change in value.split(",", 400) if change.strip()]
            if not all(map(_CHANGE.fullmatch, changes)):
                changes, fault = [], f"$x {value} is not a calendar change"
        elif code == "y" and value:
            if (rule := parse_rule(value)) and sum(len(r.items) for r in rules) < MAX_RULE_ITEMS:
                rules.append(rule)
            else:
                fault = f"$y {value} is not a regularity pattern"
    levels, dates, alternative, alternative_dates = (
        tuple(captioned[code] for code in group if code in captioned) for group in vocabulary.subfields
    )
    dates_in_front = levels and all(level.key in DATE_KEYS for level in levels)
    if dates_in_front and not any(level.key == YEAR for level in dates):
        levels, dates = (), levels + dates
    return Pattern(
        levels,
        dates,
        alternative,
        alternative_dates,
        frequency,
        tuple(changes),
        tuple(rules),
        compresses=first_indicator != "0",
        expands=first_indicator not in ("0", "1"),
        fault=fault,
    )
