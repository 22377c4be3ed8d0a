"""A title is found by its terms. Zebra folds their case, accents and punctuation, and each other form is a term."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from marc2zh.catalogue.indexes import ANY, AUTHOR, ID, INDEXES, ISBN, ISSN, NUMBER, OCLC, TITLE, Index, Matching
from marc2zh.model import Title

# Zebra cuts a longer term short, and it would then match others.
MAX_TERM_BYTES = 250
_LONGEST_TEXT, _MOST_TEXTS = 1000, 50
_INNER_SIGN = re.compile(r"(?<=\w)[!-&(-/:-@\[-`{-~\u2010-\u2015]+(?=\w)")
_APOSTROPHE = re.compile(r"(?<=\w)['\u2019](?=\w)")
_OCLC_PREFIXES = ("", "(OCoLC)")


class Term(NamedTuple):
    text: str
    indexes: str  # as Zebra names them, such as `Title:w Any:w`


def _in(indexes: tuple[Index, ...], *kinds: Matching) -> str:
    return " ".join(f"{index.name}:{kind.value}" for index in indexes for kind in kinds)


# A server that an earlier release started looks for ids and numbers among the words, and so does SRU's x-pquery.
_OF_ID = f"{_in((ID,), Matching.EXACT)} {_in((ID, ANY), Matching.WORDS)}"
_OF_NUMBER = {
    index: f"{_in((index, NUMBER), Matching.WHOLE)} {_in((index, ANY), Matching.WORDS)}" for index in (ISBN, ISSN, OCLC)
}
_OF_HEADING = {index: _in((index,), Matching.WHOLE, Matching.FIRST_WORDS) for index in (TITLE, AUTHOR)}
_OF_WORDS = {index: _in((index, ANY), Matching.WORDS) for index in (TITLE, AUTHOR)}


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


def _all_terms(title: Title) -> Iterator[Term]:
    if title.id and len(title.id.encode()) <= MAX_TERM_BYTES:
        yield Term(title.id, _OF_ID)
    yield from (Term(text[:MAX_TERM_BYTES], _OF_NUMBER[index]) for index, text in _numbers(title))
    for index, row in (TITLE, "search.titles"), (AUTHOR, "search.authors"):
        for heading in title.description.get(row, ())[:_MOST_TEXTS]:
            yield from (Term(form[:_LONGEST_TEXT], _OF_HEADING[index]) for form in heading)
            # People type on-line as two words and as one.
            text = heading[0][:_LONGEST_TEXT]
            apart = _INNER_SIGN.sub(" ", text)
            for spelt in (text, apart, _APOSTROPHE.sub(" ", apart), _INNER_SIGN.sub("", text)):
                yield Term(spelt, _OF_WORDS[index])


def terms(title: Title) -> list[Term]:
    return list(dict.fromkeys(_all_terms(title)))


def seed_term() -> Term:
    """It stands in every index that a search may need."""
    words = _in(INDEXES, Matching.WORDS)
    return Term("0", " ".join([words, _OF_ID, *_OF_NUMBER.values(), *_OF_HEADING.values()]))
