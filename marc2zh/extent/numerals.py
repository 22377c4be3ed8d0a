"""Printed values stand for numbers: Arabic, Roman, letters, combined issues and years."""

import re
from functools import lru_cache

ROMAN, LETTER = "roman", "letter"
FIRST_YEAR, LAST_YEAR = 1500, 2059

_ROMAN = re.compile(r"M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_ROMAN_DIGITS = {"M": 1000, "CM": 900, "D": 500, "CD": 400, "C": 100, "XC": 90, "L": 50, "XL": 40}
_ROMAN_DIGITS |= {"X": 10, "IX": 9, "V": 5, "IV": 4, "I": 1}
_YEAR = re.compile(r"(?<!\d)\d\d[\d?][\d?](?!\d)", re.ASCII)
_MAX_COPY_RANGE = 1000
_BETWEEN_COPIES = re.compile(r"[,;&+]| and ")

Span = tuple[int, int]


def is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 12


def is_year(text: str) -> bool:
    """An uncertain year counts too: `198?`, `[1984]`, `1984?`."""
    text = text.strip("[]")
    return (
        bool(_YEAR.fullmatch(text[:4]))
        and text[4:] in ("", "?")
        and FIRST_YEAR <= int(text[:4].replace("?", "0")) <= LAST_YEAR
    )


def from_roman(text: str) -> int | None:
    if not text or not _ROMAN.fullmatch(rest := text.upper()):
        return None
    total = 0
    for digits, worth in _ROMAN_DIGITS.items():
        while rest.startswith(digits):
            total, rest = total + worth, rest[len(digits) :]
    return total


def _number(text: str, style: str) -> int | None:
    text = text.strip("[] ")
    if is_number(text):
        return int(text)
    if style == LETTER:
        return ord(text.lower()) - 96 if len(text) == 1 and "a" <= text.lower() <= "z" else None
    # A lone C, D, L or M is more often a letter.
    return from_roman(text) if style == ROMAN or len(text) > 1 or text in "IVX" else None


@lru_cache(8192)
def numbers(value: str, style: str = "") -> Span | None:
    """Return the first and last number of a value, as written: `3/4` gives (3, 4) and `12/01` (12, 1)."""
    found = [_number(piece, style) for piece in value.split("/")]
    first, last = found[0], found[-1]
    return None if first is None or last is None or None in found else (first, last)


@lru_cache(8192)
def spelled(span: Span, like: str, style: str) -> str:
    """Return numbers written in the manner of the value `like`."""
    like = like.strip("[]").partition("/")[0]

    def one(number: int) -> str:
        if like[:1].isdigit():
            return str(number).zfill(len(like) if like[0] == "0" else 0)
        text = chr(64 + min(number, 27)) if style == LETTER else _to_roman(min(number, 4000))
        return text.lower() if like.islower() else text

    return "/".join(map(one, dict.fromkeys(span)))


def _to_roman(number: int) -> str:
    text = ""
    for digits, worth in _ROMAN_DIGITS.items():
        times, number = divmod(number, worth)
        text += digits * times
    return text


@lru_cache(4096)
def years(value: str) -> Span | None:
    """Return the first and last year that a value may mean."""
    found = _YEAR.findall(value)
    return (int(found[0].replace("?", "0")), int(found[-1].replace("?", "9"))) if found else None


def full_year(short: str, after: str) -> str | None:
    """`65` after 1957 is 1965, and `02` after 1998 is 2002."""
    known = years(after)
    if not known or not is_number(short) or len(short) > 2:
        return None
    size: int = 10 ** len(short)
    year = known[1] - known[1] % size + int(short)
    if year < known[1]:
        year += size
        # A small number after a year may be a month or an issue, so a turn of the century must be near.
        if year - known[1] > (1 if size == 10 else 50 if int(short) <= 12 else 80):
            return None
    return str(year) if year <= LAST_YEAR else None


def overlap(one: Span, other: Span) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


def copy_numbers(text: str) -> list[str]:
    """`1-3` is three copies, `c.2` is copy 2, and `c.1, c.2` is both."""
    if not text:
        return []
    found: list[str] = []
    for piece in _BETWEEN_COPIES.split(text.lower()):
        first, _, last = (side.strip().lstrip("copies. y") for side in piece.partition("-"))
        last = last or first
        if not is_number(first) or not is_number(last) or not 0 <= int(last) - int(first) < _MAX_COPY_RANGE:
            return [text]
        found += map(str, range(int(first), int(last) + 1))
    return found
