"""The numbering in a note is read like a statement."""

import re
from functools import lru_cache
from typing import NamedTuple

from marc2zh.extent.note_vocabulary import WORD, Role, plain
from marc2zh.extent.runs import Run
from marc2zh.extent.statements.numbering import parse
from marc2zh.extent.vocabulary import Vocabulary

YEAR_IN_TEXT = re.compile(r"(?<!\d)(?:1[5-9]|20)\d\d")
_LIST_MARK = re.compile(r"[,;](?![^()]*\))|\band\b")


class NamedParts(NamedTuple):
    runs: tuple[Run, ...] = ()
    is_exact: bool = True  # else these are only the volumes or years that could be made out
    has_caption: bool = False

    @property
    def is_one_date(self) -> bool:
        return len(self.runs) == 1 and self.runs[0].is_single and not self.runs[0].start.enumeration


def _is_plain_caption(word: re.Match[str], vocabulary: Vocabulary) -> bool:
    """The T of `T4` may be a code's, and `bind 2` may be English."""
    role = vocabulary.of_notes.roles.get((plain(word[0]),))
    is_code = len(word[0]) == 1 and word.string[word.end() : word.end() + 1] not in (".", " ")
    return role is Role.NUMBERING or (vocabulary.is_caption(word[0]) and role is not Role.TOPIC and not is_code)


@lru_cache(4096)
def named_parts(text: str, vocabulary: Vocabulary) -> NamedParts:
    has_caption = "№" in text or any(_is_plain_caption(word, vocabulary) for word in WORD.finditer(text))
    if runs := parse(text, vocabulary):
        return NamedParts(runs, True, has_caption)
    # The commas of a list may be left out: `v.2 v.4`.
    if (first := WORD.match(text)) and (runs := parse(re.sub(rf"(?<=[\d)]) (?={first[0]}\b)", ", ", text), vocabulary)):
        return NamedParts(runs, True, has_caption)
    pieces = [parse(piece.strip(), vocabulary) for piece in _LIST_MARK.split(text) if piece.strip()]
    # A piece that cannot be read may name any part.
    runs = tuple(run for piece in pieces for run in piece or ()) if all(pieces) else ()
    return NamedParts(runs, False, has_caption)
