"""A run becomes the captions of an 853 and the values of an 863, if every reader will take them rightly.

`v.1(1990)-v.5(1994)` is `$av.$i(year)` with `$a1-5$i1990-1994`.
"""

import re
from typing import NamedTuple

from marc2zh.extent.numerals import LETTER, ROMAN
from marc2zh.extent.pattern import Numbering, Pattern
from marc2zh.extent.runs import Level, Part, Run
from marc2zh.extent.vocabulary import DATE_KEYS, YEAR
from marc2zh.formats.marc_holdings.fields import Subfields
from marc2zh.tables.marc_codes import MarcCodes

# For each of a part's four kinds of level.
_CODES = ("abcdef", "ijkl", "gh", "m")
_STYLES = {ROMAN: "acrn", LETTER: "bclatn"}
_SPLITS_A_VALUE = re.compile(r"[-–—,;]|^[.:]|[.:]$")
_FROM_TEXT = "33"


class Captions(NamedTuple):
    indicators: str
    subfields: tuple[tuple[str, str | None], ...]


class Pair(NamedTuple):
    captions: Captions
    values: Subfields
    is_range: bool


class _Slot(NamedTuple):
    code: str
    first: Level
    last: Level | None
    caption: str


def _caption(level: Level, above: list[_Slot]) -> str | None:
    """Readers hide a caption that has parentheses inside, and keep only one of two that are alike."""
    if level.key in DATE_KEYS:
        caption = level.key
    elif level.caption.strip("(*)"):
        caption = level.caption
    else:
        caption = f"({'*' * (1 + sum(slot.caption.startswith('(*') for slot in above))})"
    is_clear = re.fullmatch(r"\([^()]+\)|[^()]+", caption) and all(slot.caption != caption for slot in above)
    return caption if is_clear else None


def _in_place(part: Part, *, needs_enumeration: bool) -> Part:
    """Years alone stand in $a. Readers name the months only in $j, but OCLC needs a $a."""
    if not part.enumeration and (needs_enumeration or len(part.chronology) == 1):
        return part._replace(enumeration=part.chronology, chronology=())
    return part


def _slots(start: Part, end: Part | None) -> list[_Slot] | None:
    """No level of a closed range may have only one end."""
    slots: list[_Slot] = []
    for codes, firsts, lasts in zip(_CODES, start, end or start, strict=True):
        if len(firsts) > len(codes) or [level.key for level in firsts] != [level.key for level in lasts]:
            return None
        own: list[_Slot] = []
        for code, first, last in zip(codes, firsts, lasts, strict=False):
            caption = _caption(first, own)
            if caption is None or any(_SPLITS_A_VALUE.search(level.value) for level in (first, last)):
                return None
            own.append(_Slot(code, first, last if end else None, caption))
        slots += own
    return sorted(slots, key=lambda slot: slot.code)


def _of_level(level: Numbering | None) -> Subfields:
    if level is None:
        return []
    restarts = None if level.restarts is None else "cr"[level.restarts]
    return [("u", str(level.units or "")), ("v", restarts), ("z", _STYLES.get(level.style))]


def _regularity(pattern: Pattern) -> Subfields:
    rules = [rule.action + rule.kind + ",".join(map("/".join, rule.items)) for rule in pattern.rules]
    return [("x", ",".join(pattern.changes)), *(("y", rule) for rule in rules)]


def _captions(slots: list[_Slot], run: Run, codes: MarcCodes) -> Captions:
    """The source's pattern is kept as far as it is about these levels, and none is invented."""
    pattern = run.pattern or Pattern()
    main, alternative = (
        {level.key: level for level in own if level.key} for own in (pattern.levels, pattern.alternative)
    )
    subfields: Subfields = []
    for slot in slots:
        subfields.append((slot.code, slot.caption))
        if slot.code not in _CODES[1] + _CODES[3]:
            subfields += _of_level((alternative if slot.code in _CODES[2] else main).get(slot.first.key))
    has_all_levels = len(run.start.enumeration) >= len(pattern.levels)
    is_counted = any(code in "uv" and value for code, value in subfields)
    if run.start.chronology or is_counted:
        subfields.append(("w", codes.frequencies.get(pattern.frequency) or str(pattern.frequency.per_year or "")))
    if has_all_levels:
        subfields += _regularity(pattern)
    stated = tuple([(code, value) for code, value in subfields if value])
    if len(stated) == len(slots):
        return Captions(_FROM_TEXT, stated)
    may_expand = pattern.expands and has_all_levels and not pattern.fault
    return Captions(("2" if may_expand else "1" if pattern.compresses else "0") + _FROM_TEXT[1], stated)


def pair_of(run: Run, codes: MarcCodes, *, needs_enumeration: bool = False) -> Pair | None:
    start, end = (part and _in_place(part, needs_enumeration=needs_enumeration) for part in (run.start, run.end))
    slots = _slots(start or run.start, end)
    # Readers drop a month that has no year beside it, as in `1990:1(Jan.)`.
    if not slots or (run.pattern is None and any(slot.code == "i" and slot.first.key != YEAR for slot in slots)):
        return None
    values: Subfields = [
        (slot.code, slot.first.value if run.is_single else f"{slot.first.value}-{slot.last.value if slot.last else ''}")
        for slot in slots
    ]
    return Pair(_captions(slots, run, codes), values, not run.is_single)
