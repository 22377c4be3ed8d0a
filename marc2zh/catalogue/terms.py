"""A title is found by its terms. Zebra matches a term byte for byte, so each is given in the forms that people type."""

import re
import unicodedata
from collections.abc import Iterator

from marc2zh.model import Title

ID, TITLE, ISBN, ISSN, OCLC = INDEXES = "Local-number", "Title", "ISBN", "ISSN", "OCLC-number"
# Zebra cuts a longer term short, and it would then match others.
MAX_TERM_BYTES = 250
_MAX_WORDS = 60


def _isbns(text: str) -> list[str]:
    """A book is found by its number as recorded and, if that is valid, by both its old and its new one."""
    from stdnum import isbn  # imported here, since it takes a tenth of a second

    if not isbn.is_valid(text):
        return [text, isbn.compact(text)]
    new = isbn.compact(text, convert=True)
    return [text, new, isbn.to_isbn10(new)] if new.startswith("978") else [text, new]


def _spellings(text: str) -> set[str]:
    bare = "".join(char for char in unicodedata.normalize("NFD", text) if not unicodedata.combining(char))
    forms = text, unicodedata.normalize("NFC", bare)
    return {spelt for form in forms for spelt in (form, form.lower(), form.upper(), form.capitalize())}


def _words(text: str) -> list[str]:
    """The vowel signs of Indic scripts belong to their words."""
    kept = (char if unicodedata.category(char)[0] in "LMN" else " " for char in text)
    return "".join(kept).split()[:_MAX_WORDS]


def _all_terms(title: Title) -> Iterator[tuple[str, str]]:
    yield ID, title.id or ""
    for text in title.description.get("search.isbn", ()):
        yield from ((ISBN, number) for number in _isbns(text))
    for number in title.identifiers.issn:
        yield from ((ISSN, spelt) for each in (number, number.replace("-", "")) for spelt in _spellings(each))
    for number in title.identifiers.oclc:
        yield OCLC, number
    for text in title.description.get("search.title", ()):
        words = _words(text)
        for term in (*words, " ".join(words), re.sub(r"[\s/:;,.=]+$", "", text)):
            yield from ((TITLE, spelt) for spelt in _spellings(term))


def terms(title: Title) -> list[tuple[str, str]]:
    """Each comes with its index."""
    return sorted((index, term) for index, term in set(_all_terms(title)) if 0 < len(term.encode()) <= MAX_TERM_BYTES)
