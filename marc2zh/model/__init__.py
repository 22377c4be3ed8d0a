"""The account of what is held is frozen, typed and public. Every format is written from it.

for title in marc2zh.read_holdings("export.mrc"):
    for location in title.locations:
        print(title.id, location.name, location.extent.display(), location.holds(volume=3))
"""

from marc2zh.extent.claims.claim import Cause, MovingWall
from marc2zh.model.copies import Copy
from marc2zh.model.description import Description
from marc2zh.model.explanation import Explanation, Reason
from marc2zh.model.extent import Doubt, Extent
from marc2zh.model.locations import Location, Place
from marc2zh.model.notes import Link, LinkKind, Note, NoteKind
from marc2zh.model.pieces import Loan, Piece
from marc2zh.model.titles import Identifiers, Title
from marc2zh.model.units import ListedPart, Unit

__all__ = [
    "Cause",
    "Copy",
    "Description",
    "Doubt",
    "Explanation",
    "Extent",
    "Identifiers",
    "Link",
    "LinkKind",
    "ListedPart",
    "Loan",
    "Location",
    "MovingWall",
    "Note",
    "NoteKind",
    "Piece",
    "Place",
    "Reason",
    "Title",
    "Unit",
]
