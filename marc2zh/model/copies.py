"""A copy is one set of the title that can be told from the others at its location."""

from dataclasses import dataclass

from marc2zh.model.description import NOT_DESCRIBED, Description
from marc2zh.model.extent import Askable, Extent
from marc2zh.model.notes import Link, Note
from marc2zh.model.pieces import Piece
from marc2zh.model.units import Unit, basic
from marc2zh.schema.codes import PhysicalForm


@dataclass(frozen=True, slots=True)
class Copy(Askable):
    id: str | None = None
    number: str | None = None
    count: int = 1  # copies that cannot be told apart are one Copy
    form: PhysicalForm | None = None
    call_numbers: tuple[str, ...] = ()
    url: str | None = None  # where it is, if it has no call number
    notes: tuple[Note, ...] = ()  # those of its units stand with them
    links: tuple[Link, ...] = ()
    units: tuple[Unit, ...] = ()
    pieces: tuple[Piece, ...] = ()
    description: Description = NOT_DESCRIBED

    @property
    def number_of_pieces(self) -> int | None:
        """Pieces that are gone do not count. It is None unless the copy has items for all that it holds."""
        return self.description.get("copyNumberOfPieces")

    def extents(self) -> list[Extent]:
        return [unit.extent for unit in basic(self.units)]
