"""This format writes text statements, as section 4 of the 1998 OPAC/Holdings draft prints them."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from enum import Enum

from marc2zh.formats.writer import Writer
from marc2zh.schema.codes import PublicationType, UnitType
from marc2zh.schema.opac import BibUnit, LocationReport, OpacPiece, OpacStatement
from marc2zh.text import printable


def _slot(value: object) -> str:
    if isinstance(value, Enum):
        return str(value.value)
    if isinstance(value, datetime):
        return f"{value.year:04}{value:%m%d}"
    return "" if value is None else '"' + str(value).replace('"', '""') + '"'


def _slots(*values: object) -> str:
    return ", ".join(map(_slot, values))


def _units(units: Sequence[BibUnit], indent: str) -> Iterator[str]:
    for number, unit in enumerate(units, 1):
        *general, extents = unit.__dict__.values()
        yield f"{indent}Unit {number}: ({_slots(*general)})"
        for count, extent in enumerate(extents or (), 1):
            yield f"{indent}  Extent {count}: ({_slots(*extent.__dict__.values())})"
        if extents == ():
            is_single = (
                unit.unitPartTypeDesignator is PublicationType.singlePart
                and unit.typeOfUnitDesignator is UnitType.basic
            )
            yield indent + ("  Extent Choice: (not applicable)" if is_single else "  Extent 1: (not available)")


def _piece(number: int, piece: OpacPiece) -> Iterator[str]:
    is_plain = re.fullmatch(r"[\w.-]+", piece.pieceId or "")
    name = f"#{piece.pieceId}" if is_plain else _slot(piece.pieceId) or "n/a"
    circulation = _slots(piece.statusStartingDate, piece.statusEndingDate, piece.useRestrictions, piece.circNotes)
    yield (
        f"  Piece {number}: Id = {name}, Temp. Location = {_slot(piece.temporaryLocation) or 'n/a'}, "
        f"Circ: ({piece.circStatus}, {circulation}), Note = {_slot(piece.specificPieceNote) or 'n/a'}"
    )
    yield from _units(piece.bibUnits, "    ")


def _location(report: LocationReport) -> Iterator[str]:
    institution = (f"({report.countryId})" if report.countryId else "") + report.institutionId
    copy = f"C{report.copyId}" if report.copyId and report.copyId[0].isdigit() else report.copyId
    date = f"-- {_slot(report.dateOfReport)}" if report.dateOfReport else None
    yield " ".join(filter(None, (institution, *report.sublocationId, copy, report.callNumber, date)))
    yield from _units(report.bibUnits, "  ")
    for number, piece in enumerate(report.pieces, 1):
        yield from _piece(number, piece)
    if report.holdingsNotes:
        yield f"  Note: {_slot(report.holdingsNotes)}"


class OpacWriter(Writer):
    element_set = "opac1998"

    def title(self, structure: OpacStatement) -> bytes:
        item = (f"({structure.systemId})" if structure.systemId else "") + (structure.bibItemIdentifier or "n/a")
        lines = [item, *(line for report in structure.locationReports for line in _location(report))]
        return "".join(printable(line) + "\n" for line in lines).encode() + b"\n"
