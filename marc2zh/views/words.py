"""A copy, a piece and their codes in words, for the formats that have no element for more."""

from enum import Enum
from typing import NamedTuple

from marc2zh.holdings import descriptions
from marc2zh.holdings.extents import CopyExtent
from marc2zh.holdings.holding import HeldPiece, Holding
from marc2zh.schema.models import ServiceInfo
from marc2zh.text import SEPARATOR, joined
from marc2zh.views.view import View


class CopyWords(NamedTuple):
    extent: str | None  # the basic unit, then each other with its label
    notes: str | None


def code_words(view: View, code: Enum | None) -> str | None:
    return None if code is None else view.tables.messages.label(code.name)


def lending_words(view: View, lending: ServiceInfo | None) -> str | None:
    return (
        (lending.serviceNotes or view.tables.messages.label(f"{lending.servicePolicy.name}Lending"))
        if lending
        else None
    )


def labelled(*texts: str | None) -> str:
    return ": ".join(filter(None, texts))


def part_words(view: View, piece: HeldPiece) -> str | None:
    part = piece.part_text or view.display(piece).runs(piece.runs)
    return labelled(piece.unit.name or piece.unit.family.label, part) or None


def copy_words(view: View, holding: Holding, extents: list[CopyExtent], copy_notes: str | None) -> CopyWords:
    stated, notes = [], [copy_notes] if copy_notes else []
    for share, own, together in extents:
        label, display = share.key.name or share.family.label, view.display(share)
        if own or label:
            stated.append(labelled(label, own.in_words(display) if own else None))
        if together:
            notes.append(labelled("Copies together", label, together.in_words(display)))
        remark = "" if own and share.remark in stated[-1] else share.remark
        notes += [
            labelled(label, note) for note in (remark, descriptions.notes_of_share(holding, share, view.tables)) if note
        ]
    return CopyWords(SEPARATOR.join(stated) or None, joined(notes) if notes else None)
