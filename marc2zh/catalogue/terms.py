"""What a title is found by. Zebra matches a term byte for byte, so each is given in the forms that people type."""

import re
import unicodedata
from collections.abc import Iterator

from pymarc import Record

from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import by_tag

ID, TITLE, ISBN, ISSN, OCLC = INDEXES = "Local-number", "Title", "ISBN", "ISSN", "OCLC-number"
# Zebra cuts a longer term short, and it would then match others.
MAX_TERM_BYTES = 250
_MAX_WORDS = 60


def _isbns(text: str) -> list[str]:
    """Both the old and the new number of a book."""
    plain = text.replace("-", "").upper()
    body = plain[:9] if len(plain) == 10 else plain[3:12] if len(plain) == 13 and plain.startswith("978") else ""
    if not body.isdigit():
        return [text, plain]
    old = sum(place * int(digit) for place, digit in enumerate(body, 1)) % 11
    new = -sum(int(digit) * (1, 3)[place % 2] for place, digit in enumerate(f"978{body}")) % 10
    return [text, plain, f"{body}{'X' if old == 10 else old}", f"978{body}{new}"]


def _spellings(text: str) -> set[str]:
    bare = "".join(char for char in unicodedata.normalize("NFD", text) if not unicodedata.combining(char))
    forms = text, unicodedata.normalize("NFC", bare)
    return {spelt for form in forms for spelt in (form, form.lower(), form.upper(), form.capitalize())}


def _words(text: str) -> list[str]:
    """The vowel signs of Indic scripts belong to their words."""
    kept = (char if unicodedata.category(char)[0] in "LMN" else " " for char in text)
    return "".join(kept).split()[:_MAX_WORDS]


def _all_terms(record: Record, tables: Tables) -> Iterator[tuple[str, str]]:
    fields, rows = by_tag(record.fields), tables.rows["search"]
    for text in rows["isbn"].values(fields):
        yield from ((ISBN, number) for number in _isbns(text))
    for plain in (text.replace("-", "") for text in rows["issn"].values(fields)):
        yield from ((ISSN, number) for each in _spellings(plain) for number in (each, f"{each[:4]}-{each[4:]}"))
    for number in rows["oclc"].values(fields):
        yield OCLC, number
    for text in rows["title"].values(fields):
        words = _words(text)
        for term in (*words, " ".join(words), re.sub(r"[\s/:;,.=]+$", "", text)):
            yield from ((TITLE, spelt) for spelt in _spellings(term))


def terms(title_id: str | None, record: Record | None, tables: Tables) -> list[tuple[str, str]]:
    """Each with its index."""
    found = {(ID, title_id or ""), *(_all_terms(record, tables) if record else ())}
    return sorted((index, term) for index, term in found if 0 < len(term.encode()) <= MAX_TERM_BYTES)
