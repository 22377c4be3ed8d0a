"""These are the indexes of a catalogue, and the attributes by which a Z39.50 client and Zebra name them.

Zebra picks a kind of index by a search's structure and completeness, whatever is searched for. Clients choose those
freely, so they are set here: an id is matched byte for byte, and a number as a whole.
"""

from enum import Enum
from typing import NamedTuple

from marc2zh.catalogue.z3950 import Attributes, Refused

USE, RELATION, POSITION, STRUCTURE, TRUNCATION, COMPLETENESS = range(1, 7)
_LAST_TYPE = 14  # of those that Zebra adds
_FIRST, _ANYWHERE = (1, 2), 3
_PHRASE, _KEY, _WORD_LIST, _NAME_IN_ANY_ORDER, _ADDRESS = 1, 3, 6, 102, 104
_LISTS = (_WORD_LIST, 105, 106)
_RIGHT, _UNTRUNCATED = 1, 100
_PART_OF_FIELD, _WHOLE_FIELD = 1, 3
# Zebra passes over any other value, and takes structure 107 for its own number of a record.
_KNOWN = {
    POSITION: (119, (*_FIRST, _ANYWHERE)),
    STRUCTURE: (118, (_PHRASE, 2, _KEY, 101, _NAME_IN_ANY_ORDER, 103, 108, *_LISTS)),
    COMPLETENESS: (122, (_PART_OF_FIELD, 2, _WHOLE_FIELD)),
}
_UNKNOWN_TYPE, _UNKNOWN_TRUNCATION = 113, 120


class Matching(Enum):
    """Each is one of Zebra's index types, which zebra_files/default.idx defines."""

    WORDS = "w"
    WHOLE = "p"  # without its blanks
    FIRST_WORDS = "u"
    EXACT = "0"


_ATTRIBUTES_FOR: dict[Matching, Attributes] = {
    Matching.WHOLE: {STRUCTURE: _PHRASE, COMPLETENESS: _WHOLE_FIELD},
    Matching.FIRST_WORDS: {STRUCTURE: _ADDRESS, TRUNCATION: _RIGHT},
    Matching.EXACT: {STRUCTURE: _KEY},
}


class Index(NamedTuple):
    name: str  # in Bib-1
    use: int
    cql: tuple[str, ...]
    matching: Matching  # unless a search asks for more


ID = Index("Local-number", 12, ("rec.id", "rec.identifier"), Matching.EXACT)
ISBN = Index("ISBN", 7, ("bath.isbn",), Matching.WHOLE)
ISSN = Index("ISSN", 8, ("bath.issn",), Matching.WHOLE)
OCLC = Index("OCLC-number", 1211, ("bath.oclc",), Matching.WHOLE)
NUMBER = Index("Identifier-standard", 1007, ("bath.standardIdentifier", "dc.identifier"), Matching.WHOLE)
TITLE = Index("Title", 4, ("dc.title", "bath.title"), Matching.WORDS)
AUTHOR = Index("Author", 1003, ("dc.creator", "dc.author", "bath.author", "bath.name"), Matching.WORDS)
ANY = Index("Any", 1016, ("cql.serverChoice", "cql.anywhere", "cql.anyIndexes", "cql.keywords"), Matching.WORDS)
INDEXES = ID, ISBN, ISSN, OCLC, NUMBER, TITLE, AUTHOR, ANY
_BY_USE = {key: index for index in INDEXES for key in (str(index.use), index.name.lower())}


def _check(given: Attributes) -> None:
    for kind, value in given.items():
        if not USE <= kind <= _LAST_TYPE:
            raise Refused(_UNKNOWN_TYPE, kind)
        if kind in _KNOWN and value not in _KNOWN[kind][1]:
            raise Refused(_KNOWN[kind][0], value)


def _matching(index: Index, given: Attributes) -> Matching:
    if index.matching is not Matching.WORDS:
        return index.matching
    if given.get(COMPLETENESS, _PART_OF_FIELD) != _PART_OF_FIELD or given.get(STRUCTURE) == _KEY:
        return Matching.WHOLE
    if given.get(POSITION) not in _FIRST:
        return Matching.WORDS
    if given.get(STRUCTURE) in _LISTS:
        raise Refused(_KNOWN[POSITION][0], given[POSITION])
    # Bath's "first characters" are its "first words", truncated.
    return Matching.FIRST_WORDS if given.get(TRUNCATION, _UNTRUNCATED) == _UNTRUNCATED else Matching.WHOLE


def attributes_for(matching: Matching) -> Attributes:
    return _ATTRIBUTES_FOR.get(matching, {})


def for_zebra(given: Attributes) -> Attributes:
    """The result has the attributes to set. Zebra itself refuses a use or a relation that it lacks."""
    _check(given)
    index = _BY_USE.get(str(given.get(USE, ANY.use)).lower())
    if index is None:
        return {}
    matching = _matching(index, given)
    if matching is not Matching.EXACT and given.get(TRUNCATION, _UNTRUNCATED) not in (_RIGHT, _UNTRUNCATED):
        raise Refused(_UNKNOWN_TRUNCATION, given[TRUNCATION])  # only the start of a collation key can be compared
    if matching is Matching.WORDS:
        return {STRUCTURE: _WORD_LIST} if given.get(STRUCTURE) == _NAME_IN_ANY_ORDER else {}
    return attributes_for(matching) | {POSITION: _ANYWHERE}
