"""Notes and links are what a library tells its readers. A staff note is never one of them."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from marc2zh.extent.runs import Run


class CodedField(NamedTuple):
    """The public part of a source field, for a format that writes MARC again."""

    tag: str
    indicators: str  # empty for a control field, whose data is a subfield without a code
    subfields: tuple[tuple[str, str], ...]


class NoteKind(StrEnum):
    GENERAL = "general"
    EXTENT = "extent"  # it stands by a statement of what is held
    REMARK = "remark"  # a statement in its own words, which say more than its runs
    DOUBT = "doubt"  # it stands for a cause that no other note shows
    NAME = "name"  # a further name of a unit
    RETENTION = "retention"
    PLACE = "place"  # which parts stand at a place
    CONDITION = "condition"
    ACCESS = "access"
    ACTION = "action"
    SYSTEM = "system"  # what it takes to use the copy
    COPY = "copy"  # what tells the copy from others
    BINDING = "binding"
    FORM = "form"
    CIRCULATION = "circulation"


@dataclass(frozen=True, slots=True)
class Note:
    """`str(note)` gives the text after what it is about: `v.1-v.5: Bound`."""

    text: str
    kind: NoteKind = NoteKind.GENERAL
    about: str = ""  # some parts or a place, in words; empty if it is about all that it stands by
    parts: tuple[Run, ...] = ()  # those parts, if they are understood
    details: tuple[tuple[str, str], ...] = ()  # of an action: each public detail under its MARC subfield code
    coded: CodedField | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        return f"{self.about}: {self.text}" if self.about else self.text


class LinkKind(StrEnum):
    RESOURCE = "resource"  # it leads to the whole of what is held
    PART = "part"
    DESCRIPTION = "description"  # such as a table of contents
    RELATED = "related"  # such as another version of the title


@dataclass(frozen=True, slots=True)
class Link:
    """`str(link)` gives `label: url (note)`. The url is empty if the record only describes the access."""

    url: str
    kind: LinkKind = LinkKind.RESOURCE
    label: str = ""
    note: str = ""
    coverage: tuple[Run, ...] = ()  # the parts that its label names
    coded: CodedField | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        words = self.note
        if self.url:
            words = f"{self.url} ({self.note})" if self.note else self.url
        return ": ".join(filter(None, (self.label, words)))
