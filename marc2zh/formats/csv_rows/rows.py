"""A title has one row for each institution, unit, part, copy or piece, with its codes in words."""

from collections.abc import Iterator
from datetime import datetime

from marc2zh.extent.algebra.display import Display
from marc2zh.extent.runs import Run
from marc2zh.formats.arrangement import Arrangement, Settings
from marc2zh.formats.csv_rows.columns import COLUMNS, FlatRow
from marc2zh.formats.csv_rows.first_and_last import first_and_last
from marc2zh.formats.words import CopyWords, copy_words, in_one_text, part_words
from marc2zh.model import Copy, Extent, ListedPart, Location, Piece, Title, Unit
from marc2zh.model.units import basic, lowest_parts
from marc2zh.schema.models import BibPart
from marc2zh.tables.scope import Listing, Scope, grouping_of, has_bib_view, has_copy_view, has_pieces

_MOST_REPEATED = 2_000_000  # characters, of one cell in all of a copy's rows


def _day(date: datetime | None) -> str | None:
    return date.date().isoformat() if date else None


def _figures(extent: Extent) -> FlatRow:
    gaps = [gap._replace(break_after="") for gap in extent.gaps()] if len(extent.runs) > 1 else []
    listed = Display(extent.lexicon).runs(gaps) if gaps else None
    return first_and_last(extent.runs, bool(extent.texts), extent.lexicon) | {"gap_list": listed}


def _designation(part: ListedPart, extent: Extent) -> FlatRow:
    stated = part.summary or (part.designation and Run(part.designation, part.designation))
    if isinstance(stated, Run):
        return {"part": Display(extent.lexicon).run(stated)} | first_and_last([stated], False, extent.lexicon)
    return {"part": stated} | first_and_last([], True, extent.lexicon) if stated else {}


class RowsArrangement(Arrangement):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        level = self.level
        by_copy = has_copy_view(level) or has_pieces(level)
        by_unit = has_bib_view(level) and not by_copy
        self.scope = Scope(
            grouping=grouping_of(level),
            gone=has_pieces(level),
            units=by_unit,
            units_stand_alone=True,
            listing=Listing.LENDABLE if by_unit and level.allows(BibPart, "childBibParts") else Listing.NONE,
            copies=by_copy,
            units_of_copies=True,
            pieces=has_pieces(level),
            identifiers=True,
        )

    def _about(self, unit: Unit) -> FlatRow:
        code_words = self.settings.code_words
        return {
            "call_number": in_one_text(unit.call_numbers),
            "unit": code_words(unit.kind),
            "unit_name": unit.name,
            "form": code_words(unit.form),
        }

    def _unit(self, location: Location, unit: Unit) -> FlatRow:
        code_words, values = self.settings.code_words, unit.description
        return (
            self._about(unit)
            | _figures(unit.extent)
            | {
                "holdings": unit.extent.display() or None,
                "copies": unit.number_of_copies,
                "completeness": code_words(values.get("childCompletenessDesig")),
                "acquisition": code_words(values.get("unionCatAcqDesignator")),
                "retention": code_words(values.get("unionCatRetentionDesignator")),
                "lending": self.settings.lending_words(values.get("bibPartLendingInfo")),
                "notes": in_one_text([*unit.notes, *location.notes, *location.links]),
            }
        )

    def _parts(self, location: Location, unit: Unit) -> Iterator[FlatRow]:
        about = self._about(unit)
        lowest: list[ListedPart | Unit] = [*lowest_parts(unit.parts)] or [unit]
        for part in lowest:
            lending = part.description.get("bibPartLendingInfo")
            row = about | {
                "pieces": part.number_of_pieces,
                "lending": self.settings.lending_words(lending),
                "due": _day(lending.expectedDispatchDate if lending else None),
                "notes": in_one_text([*part.notes, *unit.notes, *location.notes, *location.links]),
            }
            yield row | _designation(part, unit.extent) if isinstance(part, ListedPart) else row

    def _copy(self, copy: Copy, words: CopyWords) -> FlatRow:
        code_words, values = self.settings.code_words, copy.description
        row: FlatRow = {
            "call_number": in_one_text(copy.call_numbers),
            "copy_id": copy.id,
            "copy_number": copy.number,
            "holdings": words.extent,
            "copies": copy.count,
            "pieces": copy.number_of_pieces or None,
            "completeness": code_words(values.get("copyCompletenessDesignator")),
            "acquisition": code_words(values.get("copyAcquisStatusDesignator")),
            "retention": code_words(values.get("copyRetentionDesignator")),
            "lending": self.settings.lending_words(values.get("copyLendingInfo")),
            "url": copy.url,
            "notes": in_one_text(words.notes),
        }
        extent = next((unit.extent for unit in basic(copy.units) if unit.extent), None)
        has_own_row = not copy.pieces  # a piece's row has the piece's figures
        return row | _figures(extent) if extent and has_own_row else row

    def _piece(self, piece: Piece, of_copy: FlatRow, words: CopyWords) -> FlatRow:
        own: FlatRow = {
            "call_number": piece.call_number or of_copy["call_number"],
            "barcode": piece.barcode,
            "item_id": piece.id,
            "part": part_words(piece),
            "status": self.settings.code_words(piece.status),
            "due": _day(piece.loan.due if piece.loan else None),
            "restrictions": self.settings.code_words(piece.restriction),
            "lending": self.settings.lending_words(piece.circulation.get("pieceLendingInfo")),
            "temporary_location": piece.temporary_location,
            "url": piece.url or of_copy["url"],
            "notes": in_one_text([*piece.notes, *words.notes]),
        }
        return of_copy | own | first_and_last(piece.part.recorded, bool(piece.part.texts), piece.part.lexicon)

    def _said_once(self, row: FlatRow, words: CopyWords, rows: int) -> tuple[FlatRow, CopyWords]:
        """A text that grows with a copy's pieces cannot stand in each one's row."""
        above = self.settings.messages.label("asInFirstRow")
        long = {name: above for name, cell in row.items() if len(str(cell)) * rows > _MOST_REPEATED}
        return row | long, words._replace(notes=[above]) if "notes" in long else words

    def _rows(self, location: Location) -> Iterator[FlatRow]:
        if not (self.scope.units or self.scope.copies):
            yield {}
        for unit in location.units:
            if self.scope.listing is Listing.NONE:
                yield self._unit(location, unit)
            else:
                yield from self._parts(location, unit)
        for copy in location.copies:
            words = copy_words(copy)
            row = self._copy(copy, words)
            if not copy.pieces:
                yield row  # or it would be lost
            for place, piece in enumerate(copy.pieces):
                if place == 1:
                    row, words = self._said_once(row, words, len(copy.pieces))
                yield self._piece(piece, row, words)

    def arrange(self, title: Title) -> list[FlatRow]:
        columns, rows = COLUMNS[self.level.name], []
        for location in title.locations:
            place: FlatRow = {
                "title_id": title.id,
                "title": title.name,
                "issn": title.issn,
                "oclc": title.oclc,
                "institution": location.path[0],
                "institution_name": location.names[0],
                "location": "/".join(location.path[1:]) or None,
                "location_name": " / ".join(location.names[1:]) or None,
            }
            for own in self._rows(location):
                row = own | place
                rows.append({column: row.get(column) for column in columns})
        return rows
