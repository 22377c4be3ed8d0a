"""Turn one entry of [noteSources], such as `"852$9" = "public"`, into all that makes a subfield a note."""

from collections.abc import Container, Iterator
from typing import Any, NamedTuple

from marc2zh.tables.layout import Blaming
from marc2zh.tables.loading import Written, load
from marc2zh.tables.rows import listed
from marc2zh.tables.sources import Source

PUBLIC, STAFF = "public", "staff"
# The rows that show a note, by what its field describes.
_OF_PIECE = ("piece.pieceNotes", "opac1998.circNotes")
_OF_EXTENT = ("unit.bibPartNotes", "copy.copyNotes", "opac1998.specificExtentNote")
_OF_LOCATION = ("statement.holdingsNotes", "unit.bibPartNotes", "copy.copyNotes")


class NoteSources(NamedTuple):
    public: list[str]
    staff: list[str]
    of_location: list[str]  # that a profile has added to holdingsNotes alone

    def by_row(self, piece_tags: Container[str], extent_tags: Container[str]) -> dict[str, list[str]]:
        """Return the further sources of each row, under a key such as `copy.copyNotes`."""
        rows: dict[str, list[str]] = {}
        for text in self.public:
            tag = Source(text).tag
            for key in _OF_PIECE if tag in piece_tags else _OF_EXTENT if tag in extent_tags else _OF_LOCATION:
                rows.setdefault(key, []).append(text)
        for key in _OF_LOCATION[1:] if self.of_location else ():
            rows.setdefault(key, []).extend(self.of_location)
        return rows

    def in_extent(self, extent: dict[str, Any], item_tags: Container[str]) -> dict[str, Any]:
        """Add them to the notes that may limit an extent. A local item's are weighed through pieceNotes."""
        public, staff = (
            [text for text in some if Source(text).tag not in item_tags]
            for some in (self.public + self.of_location, self.staff)
        )
        return extent | {
            "publicNotes": list(dict.fromkeys(extent["publicNotes"] + public)),
            "otherNotes": [text for text in dict.fromkeys(extent["otherNotes"] + staff) if text not in public],
        }


def _added_to_holdings_notes(written: Written) -> Iterator[str]:
    """A profile that has said where else its notes go is left at its word, and so is a row with conditions."""
    shipped = load()[0]
    if written["copy"]["copyNotes"] != shipped["copy"]["copyNotes"]:
        return
    usual = listed(shipped["statement"]["holdingsNotes"]["from"])
    for choice in listed(written["statement"]["holdingsNotes"]):
        if choice.keys() <= {"from", "all"}:
            yield from (text for text in listed(choice.get("from", [])) if text not in usual and Source(text).codes)


def note_sources(written: Written, blaming: Blaming) -> NoteSources:
    found: dict[str, list[str]] = {PUBLIC: [], STAFF: []}
    for text, kind in written["noteSources"].items():
        with blaming(f"noteSources.{text}"):
            if kind not in found:
                raise ValueError(f'should be "{PUBLIC}" or "{STAFF}"')
            if not Source(text).codes:
                raise ValueError("a note stands in a subfield, such as 852$9")
            found[kind].append(text)
    with blaming("statement.holdingsNotes"):
        of_location = [text for text in _added_to_holdings_notes(written) if text not in found[PUBLIC]]
    return NoteSources(found[PUBLIC], found[STAFF], of_location)
