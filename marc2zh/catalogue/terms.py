"""A title is found by its terms. They are folded as a search is, and each other form that people type is a term too."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from marc2zh.catalogue.folding import as_first_words, as_whole, as_words, plain
from marc2zh.catalogue.indexes import ANY, AUTHOR, ID, ISBN, ISSN, NUMBER, OCLC, TITLE, Index, Matching
from marc2zh.model import Title

# Zebra cuts a longer term short, and it would then match others.
MAX_TERM_BYTES = 250
_LONGEST_TEXT, _MOST_TEXTS = 1000, 50
_APOSTROPHE = re.compile(r"(?<=\w)['\u2019](?=\w)")
_OCLC_PREFIXES = ("", "(OCoLC)")


class Term(NamedTuple):
    text: str
    indexes: str  # as Zebra names them, such as `Title:w Any:w`


def _in(indexes: tuple[Index, ...], kind: Matching) -> str:
    return " ".join(f"{index.name}:{kind.value}" for index in indexes)


# A server that an earlier release started looks for ids and numbers among the words, and so does SRU's x-pquery.
_AS_WORDS = {index: _in((index, ANY), Matching.WORDS) for index in (ID, ISBN, ISSN, OCLC, TITLE, AUTHOR)}
_AS_WHOLE = {index: _in((index, NUMBER), Matching.WHOLE) for index in (ISBN, ISSN, OCLC)}
_AS_WHOLE |= {index: _in((index,), Matching.WHOLE) for index in (TITLE, AUTHOR)}
_AS_FIRST_WORDS = {index: _in((index,), Matching.FIRST_WORDS) for index in (TITLE, AUTHOR)}
_AS_ID = _in((ID,), Matching.EXACT)


def _isbns(text: str) -> list[str]:
    """A book is found by its number as recorded and, if that is valid, by both its old and its new one."""
    from stdnum import isbn  # imported here, since it takes a tenth of a second

    if not isbn.is_valid(text):
        return [text, isbn.compact(text)]
    new = isbn.compact(text, convert=True)
    numbers = [new, isbn.to_isbn10(new)] if new.startswith("978") else [new]
    return [text, *numbers, *map(isbn.format, numbers)]


def _oclc_numbers(number: str) -> list[str]:
    """OCLC's own prefix and zeros depend on the number's length."""
    padded = number.zfill(8)
    own = {8: "ocm", 9: "ocn"}.get(len(padded), "on") + padded
    return [prefix + form for prefix in _OCLC_PREFIXES for form in (number, padded, own)]


def _numbers(title: Title) -> Iterator[tuple[Index, str]]:
    for text in title.description.get("search.isbn", ()):
        yield from ((ISBN, number) for number in _isbns(text))
    for number in title.identifiers.issn:
        yield from ((ISSN, number), (ISSN, number.replace("-", "")))
    for number in title.identifiers.oclc:
        yield from ((OCLC, form) for form in _oclc_numbers(number))
    for index, row in (ISBN, "search.recordedIsbn"), (OCLC, "search.recordedOclc"):
        yield from ((index, text) for text in title.description.get(row, ()))


def _spellings(text: str) -> list[str]:
    """People type on-line and l'eau as two words and as one."""
    folded = plain(text)
    apart, whole = as_first_words(plain(_APOSTROPHE.sub(" ", text))), " ".join(map(as_whole, folded.split()))
    return [as_words(folded), as_first_words(folded).replace("_", " "), apart.replace("_", " "), whole]


def _all_terms(title: Title) -> Iterator[Term]:
    if title.id:
        yield Term(title.id, _AS_ID)
        yield Term(as_words(plain(title.id)), _AS_WORDS[ID])
    for index, text in _numbers(title):
        folded = plain(text[:MAX_TERM_BYTES])
        yield from (Term(as_whole(folded), _AS_WHOLE[index]), Term(as_words(folded), _AS_WORDS[index]))
    for index, row in (TITLE, "search.titles"), (AUTHOR, "search.authors"):
        for heading in title.description.get(row, ())[:_MOST_TEXTS]:
            for form in (plain(form[:_LONGEST_TEXT]) for form in heading):
                yield from (Term(as_whole(form), _AS_WHOLE[index]), Term(as_first_words(form), _AS_FIRST_WORDS[index]))
            for spelt in _spellings(heading[0][:_LONGEST_TEXT]):
                yield Term(" ".join(spelt.split()), _AS_WORDS[index])


def terms(title: Title) -> list[Term]:
    return [term for term in dict.fromkeys(_all_terms(title)) if term.text]


def seed_term() -> Term:
    """It stands in every index that a search may need."""
    return Term("0", " ".join([_AS_ID, *_AS_WORDS.values(), *_AS_WHOLE.values(), *_AS_FIRST_WORDS.values()]))
