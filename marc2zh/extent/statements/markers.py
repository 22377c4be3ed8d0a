"""This module has the words in a statement or a note that are no part of its numbering."""

import re
from typing import NamedTuple

from marc2zh.extent.vocabulary import FILLER, MARKERS, Vocabulary, words_of

_WORD = re.compile(r"[^\W\d_]+")
_BETWEEN_WORDS = " .-'\xa0"
_NUMBER_NEXT = re.compile(r"[ .]*\d")


class Marker(NamedTuple):
    """These are known phrases that stand together, with the gravest of their meanings."""

    kind: str
    start: int
    end: int
    starts_with_caption: bool  # as in "3 issues missing", where the number before it is a count


def _phrases(text: str, vocabulary: Vocabulary) -> list[Marker]:
    words, found, index = list(_WORD.finditer(text)), [], 0
    while index < len(words):
        phrase: tuple[str, ...] = ()
        kind, length = "", 1
        for size, word in enumerate(words[index : index + vocabulary.longest_marker], 1):
            if size > 1 and text[words[index + size - 2].end() : word.start()].strip(_BETWEEN_WORDS):
                break
            phrase += words_of(word[0])
            if phrase in vocabulary.markers:
                kind, length = vocabulary.markers[phrase], size
        start, end = words[index].start(), words[index + length - 1].end()
        is_caption = length == 1 and vocabulary.is_caption(words[index][0])
        # The "issues" of "issues 3-5", and the "suppl." of "v.4:suppl.1", belong to the numbering.
        may_number = is_caption and (kind == FILLER or text[start - 1 : start] == ":")
        is_numbering = may_number and _NUMBER_NEXT.match(text, end)
        if kind and not is_numbering:
            found.append(Marker(kind, start, end, is_caption and kind == FILLER))
        index += length
    return found


def markers_in(text: str, vocabulary: Vocabulary) -> list[Marker]:
    found: list[Marker] = []
    for phrase in _phrases(text, vocabulary):
        if found and not text[found[-1].end : phrase.start].strip(_BETWEEN_WORDS + ":"):
            found[-1] = found[-1]._replace(kind=max(found[-1].kind, phrase.kind, key=MARKERS.index), end=phrase.end)
        else:
            found.append(phrase)
    return [marker for marker in found if marker.kind != FILLER]
