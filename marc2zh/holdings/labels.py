"""A label names parts: the $3 of an 852 or an item, or a local item's volume."""

from typing import NamedTuple

from marc2zh.extent.runs import Run
from marc2zh.extent.statements.numbering import parse
from marc2zh.tables.compiled import Tables
from marc2zh.text import SEPARATOR


class Label(NamedTuple):
    runs: tuple[Run, ...] = ()
    copy: str = ""
    words: str = ""  # what is neither

    @property
    def names_parts(self) -> bool:
        """A copy number alone leaves the whole title."""
        return bool(self.runs or self.words)


NO_LABEL = Label()


def read_label(text: str, tables: Tables) -> Label:
    copy = ""
    if found := tables.extent.copy_in_label.search(text):
        text, copy = text[: found.start()], found[1]
    elif (found := tables.extent.copy_in_statement.match(text)) and parse(text[found.end() :], tables.vocabulary):
        text, copy = text[found.end() :], found[1]
    # A $3 ends in a colon, by the rules of punctuation.
    texts = dict.fromkeys(text.rstrip(" :").split(SEPARATOR)) if text else ()
    parsed = [parse(each, tables.vocabulary) for each in texts]
    if all(parsed):
        return Label(tuple(run for runs in parsed for run in runs or ()), copy)
    return Label((), copy, text)
