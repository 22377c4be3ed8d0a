"""This module has the named transforms of the tables, and code lists."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime
from enum import Enum
from typing import Any

from marc2zh.schema.models import IntUnit

NO_CURRENCY = "its currency is not known"
# Two-digit years from here on are 19yy: MARC is no older.
_FIRST_MARC_YEAR = "68"
_DATE = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)(?:[T ]?(\d\d):?(\d\d):?(\d\d))?", re.ASCII)
_PRICE = re.compile(r"(\D*?)\s*(\d[\d.,' \xa0]{0,20}?)(?:[.,](\d{1,2}))?(?:[.,:]-+)?\s*([^\d.,]*)\.?", re.ASCII)
_THOUSANDS = re.compile(r"\d{1,3}(?:([.,' \xa0])\d{3})(?:\1\d{3})*")
_FILLER = " |#^\\"


def as_date(text: str) -> datetime | None:
    """Return None for `000000` and for an unknown day: no date is invented."""
    text = text.strip()
    if len(text) == 16 and text[:14].isdigit() and text >= "1000":
        with suppress(ValueError):
            return datetime.fromisoformat(f"{text[:8]}T{text[8:14]}")
    if len(text) == 6:
        text = ("19" if text >= _FIRST_MARC_YEAR else "20") + text
    found = _DATE.match(text)
    if not found or found[1] < "1000":
        return None
    try:
        return datetime(*map(int, found.groups("0")))  # type: ignore[arg-type]
    except ValueError:
        return as_date(text[: found.end(3)]) if found[4] else None


def date_reader(formats: list[str]) -> Callable[[str], datetime | None]:
    """It reads dates in these formats of strptime, and else as MARC writes them."""
    for each in formats:
        # strptime gives the same error for a faulty format as for a text that does not fit it.
        datetime.strptime(datetime(2000, 1, 1).strftime(each), each)

    def read(text: str) -> datetime | None:
        for each in formats:
            with suppress(ValueError):
                return datetime.strptime(text.strip(), each)
        return as_date(text)

    return read if formats else as_date


def as_count(text: str) -> int | None:
    text = text.strip()
    return int(text) or None if text.isascii() and text.isdigit() and len(text) < 10 else None


def as_money(text: str, currencies: Mapping[str, list[str]], usual: str) -> IntUnit:
    found = _PRICE.fullmatch(text.strip()[:80])
    if not found:
        raise ValueError("not a price")
    before, whole, cents, after = found.groups("")
    grouped = _THOUSANDS.fullmatch(whole)
    if not whole.isdigit() and not (grouped and (cents or grouped[1] not in ".," or len(whole) > 7)):
        raise ValueError("the decimal mark is ambiguous")
    words = f"{before} {after}".replace("(", " ").replace(")", " ").split()
    candidates = {usual} - {""} if not words else set(currencies["codes"]) | {usual}
    for word in words:
        candidates &= set(currencies.get(word.rstrip("."), [word.upper()]))
    if len(candidates) != 1 and usual not in candidates - {""}:
        raise ValueError(NO_CURRENCY)
    unit = candidates.pop() if len(candidates) == 1 else usual
    return IntUnit(value=int(re.sub(r"\D", "", whole) + cents), unit=unit, scaleFactor=-len(cents))


def member(codes: type[Enum], name: Any) -> Enum:
    """Return a code of the schema, by its name or its value."""
    for code in codes:
        if name == code.name or str(name) == str(code.value):
            return code
    raise ValueError(f"{name!r} is not one of {', '.join(codes.__members__)}")


def _spelling(text: str) -> str:
    text = text.strip(_FILLER)
    return re.sub(r"[\s_.,-]+", "", text.casefold()) or text


class CodeList:
    """It looks a value up as it stands, then by its first letter, then by each /regular expression/, then as "*"."""

    def __init__(self, entries: Mapping[str, Any]) -> None:
        patterns = [code for code in entries if len(code) > 2 and code[0] == code[-1] == "/"]
        self._patterns = [(re.compile(code[1:-1], re.IGNORECASE), entries[code]) for code in patterns]
        self._entries = {_spelling(code): value for code, value in entries.items() if code not in patterns}

    def lists(self, text: str) -> bool:
        """Tell whether the list has the value itself, so that its translation loses nothing."""
        code = _spelling(text)
        return not code or any(key in self._entries and key != "*" for key in (code, code[:1] + "*"))

    def look_up(self, text: str) -> tuple[Any, bool]:
        """Return the translation, and whether the list knew the value. Blanks and fill characters are known."""
        code = _spelling(text)
        for key in (code, code[:1] + "*"):
            if key in self._entries and key != "*":
                return self._entries[key], True
        words = re.sub(r"[\s_.,-]+", " ", text).strip()
        for pattern, value in self._patterns:
            if pattern.search(words):
                return value, True
        return self._entries.get("*"), not code
