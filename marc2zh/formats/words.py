"""Notes, extents and parts are put into words here, for the elements and formats that have room only for text."""

from collections.abc import Iterable
from typing import NamedTuple

from marc2zh.extent.algebra.display import Display
from marc2zh.model import Copy, Extent, Link, Note, NoteKind, Piece, Unit
from marc2zh.text import SEPARATOR

_REMARKS = (NoteKind.REMARK, NoteKind.DOUBT)


def in_one_text(notes: Iterable[Note | Link | str | None]) -> str | None:
    """Each is given once."""
    return SEPARATOR.join(dict.fromkeys([str(note) for note in notes if note])) or None


def headed(*texts: str | None) -> str:
    return ": ".join(filter(None, texts))


def extent_words(extent: Extent) -> str:
    """One run is said as a structured summary gives it, and not in the cataloguer's words."""
    return Display(extent.lexicon).run(extent.only_run) if extent.only_run else extent.display()


def shared_extent_words(unit: Unit) -> str:
    return headed("Copies together", unit.heading, unit.shared_extent.display()) if unit.shared_extent else ""


def remarks(unit: Unit, *, shows_own_words: bool) -> list[Note]:
    """A statement that stands in the cataloguer's own words need not be quoted again."""
    kinds = (NoteKind.DOUBT,) if shows_own_words else _REMARKS
    return [note for note in unit.notes if note.kind in kinds]


def other_notes(unit: Unit) -> list[Note]:
    return [note for note in unit.notes if note.kind not in _REMARKS]


def notes_and_links(copy: Copy) -> list[Note | Link]:
    """The address that locates a copy is not given again, unless it has more to say."""
    return [*copy.notes, *(link for link in copy.links if link.url != copy.url or link.label or link.note)]


def own_part_words(piece: Piece) -> str:
    part = piece.part
    return part.texts[0] if part.texts else Display(part.lexicon).runs(part.recorded)


def part_words(piece: Piece) -> str | None:
    return headed(piece.heading, own_part_words(piece)) or None


class CopyWords(NamedTuple):
    extent: str | None  # the basic unit, then each other under its heading
    notes: list[Note | Link | str]


def copy_words(copy: Copy) -> CopyWords:
    extents = [headed(unit.heading, unit.extent.display()) for unit in copy.units if unit.extent or unit.heading]
    notes: list[Note | Link | str] = [*notes_and_links(copy)]
    for unit in copy.units:
        notes.append(shared_extent_words(unit))
        for some in (remarks(unit, shows_own_words=bool(unit.extent and unit.extent.words)), other_notes(unit)):
            if some and unit.heading:
                notes.append(headed(unit.heading, in_one_text(some)))
            else:
                notes += some
    return CopyWords(SEPARATOR.join(extents) or None, notes)
