"""The OPAC record, the 1998 draft and MARC have rows of their own. Their values stand under the table's name."""

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.holdings.account.call_numbers import call_numbers
from marc2zh.holdings.account.describing import Describing
from marc2zh.holdings.account.merging import MergedUnit
from marc2zh.holdings.account.notes import retention_notes
from marc2zh.holdings.as_coded import all_as_coded, identity_fields, place_codes
from marc2zh.holdings.holding import HeldCopy, HeldPiece, Holding
from marc2zh.schema.codes import CircStatus
from marc2zh.schema.declaration import Values
from marc2zh.text import joined

_OPAC, _DRAFT, _MARC = "opacxml", "opac1998", "marc"
_IN_FIELDS_OF_THEIR_OWN = ("copyReproductionNote", "copyTermsUseAndRepro")
_FILL = " |#^\\"


def copy_numbers_of(holding: Holding) -> str | None:
    return (
        holding.number or ",".join(copy.number for copy in holding.copies if copy.number and not copy.is_gone) or None
    )


def of_title(first: Holding, describing: Describing) -> Values:
    if describing.scope.own_rows != _DRAFT:
        return {}
    return {f"{_DRAFT}.systemId": describing.tables.rows["title"]["systemId"].read(first.fields)}


def of_location(first: Holding, describing: Describing) -> Values:
    return {f"{_DRAFT}.copyId": copy_numbers_of(first)} if describing.scope.own_rows == _DRAFT else {}


def of_unit(unit: MergedUnit, describing: Describing) -> Values:
    if describing.scope.own_rows != _DRAFT:
        return {}
    tables, members = describing.tables, unit.members
    rows = tables.rows[_DRAFT]
    notes = [note for member in members for note in rows["specificExtentNote"].values(member.unit.fields)]
    for member in members:
        notes += map(str, retention_notes(member.holding, member.unit, tables, is_alone=len(members) == 1))
    fee_code = rows["copyrightArticleFeeCode"].read(members[0].unit.fields)
    return {f"{_DRAFT}.specificExtentNote": tuple(notes), f"{_DRAFT}.copyrightArticleFeeCode": fee_code}


def _for_marc(holding: Holding, describing: Describing) -> Values:
    record = holding.record
    values = record.plan.sections[_MARC].read(holding.fields, set())
    own_id = record.plan.rows["copy"]["copyId"].read(holding.fields)
    # Each title that shares a record gets one of its own.
    values["recordId"] = f"{own_id}-{describing.title_id}" if own_id and record.is_of_several_titles else own_id
    tables = describing.tables
    values.update(identity=tuple(identity_fields(holding, tables)), placeCodes=place_codes(holding, tables))
    for row in (tables.rows[_MARC]["ownership"], *map(record.plan.rows["copy"].__getitem__, _IN_FIELDS_OF_THEIR_OWN)):
        values[f"{row.name}AsCoded"] = all_as_coded(row, holding.fields, tables)
    # The copies of one holding are known by these.
    values.update(holding=id(holding), copyNumbers=holding.number, numberOfCopies=holding.number_of_copies)
    return {f"{_MARC}.{name}": value for name, value in values.items()}


def of_copy(holding: Holding, copy: HeldCopy, describing: Describing) -> Values:
    if describing.scope.own_rows == _MARC:
        return _for_marc(holding, describing)
    if describing.scope.own_rows != _OPAC:
        return {}
    tables = describing.tables
    values: Values = {
        name: (row.read(holding.fields) or "").rstrip(_FILL) or None for name, row in tables.rows[_OPAC].items()
    }
    if holding.group.items or not (values["callNumber"] or values["shelvingData"]):
        values.update(callNumber=joined(call_numbers(holding, copy.pieces, tables)) or None, shelvingData=None)
    unknown = next((piece for piece in copy.pieces if piece.status is CircStatus.undefined), None)
    if unknown and describing.scope.pieces:
        unknown.record.warn(WarningCode.UNKNOWN_STATUS, detail=unknown.barcode or "")
    # What the pieces say is not the usual, even at a level that does not show them.
    values["usualStatus"] = None if holding.pieces or holding.suppressed else tables.usual_status
    return {f"{_OPAC}.{name}": value for name, value in values.items()}


def of_piece(piece: HeldPiece, describing: Describing) -> Values:
    if describing.scope.own_rows == _MARC:
        return {f"{_MARC}.copyNumber": piece.copy}
    if describing.scope.own_rows != _DRAFT:
        return {}
    rows, fields, loan = describing.tables.rows[_DRAFT], piece.fields, piece.loan
    values = {
        "temporaryLocation": describing.tables.rows["piece"]["temporaryLocation"].read(fields),
        "useRestrictions": (loan and loan.restrictions) or rows["useRestrictions"].read(fields),
        "circNotes": (loan and loan.notes) or rows["circNotes"].read(fields),
        "specificPieceNote": rows["specificPieceNote"].read(fields),
    }
    return {f"{_DRAFT}.{name}": value for name, value in values.items()}
