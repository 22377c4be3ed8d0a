"""A piece is described by its fields, and by the circulation file, which is the newer."""

from datetime import datetime

from marc2zh.holdings.account import format_rows
from marc2zh.holdings.account.call_numbers import Locator, locator
from marc2zh.holdings.account.describing import Describing
from marc2zh.holdings.account.links_856 import links_of_piece
from marc2zh.holdings.account.notes import once_each, row_notes
from marc2zh.holdings.circulation import NOT_LENT, due_date, is_not_for_loan, reservations, until_return
from marc2zh.holdings.extents import lexicon_of
from marc2zh.holdings.holding import HeldPiece
from marc2zh.model import Description, Extent, Loan, Note, NoteKind, Piece, Unit
from marc2zh.schema.declaration import Values
from marc2zh.tables.compiled import Tables


def _is_at_home(piece: HeldPiece, elsewhere: str, tables: Tables) -> bool:
    """A local item says itself where it belongs."""
    row = piece.record.plan.rows["location"]["subLocation"]
    is_local = not piece.own.keys().isdisjoint(tables.record.item_tags)
    return elsewhere in ((is_local and row.values(piece.own)) or row.values(piece.fields))


def _circulation(piece: HeldPiece, tables: Tables) -> tuple[Values, list[Note]]:
    """Words that no code list knows are kept as notes."""
    values = piece.record.read("circulation", piece.fields)
    texts = [text for choice in tables.keeping for text in choice.unknown_texts(piece.fields)]
    if loan := piece.loan:
        if loan.status and not tables.loan_statuses.lists(loan.status):
            texts.append(loan.status)
        if loan.restrictions:
            values["pieceUseRestrictions"], is_known = tables.loan_restrictions.look_up(loan.restrictions)
            texts.append("" if is_known else loan.restrictions)
        if loan.since:
            values["statusStartingDate"] = datetime.fromisoformat(loan.since)
        values.update(statusEndingDate=due_date(piece), pieceReservationInfo=reservations([piece]))
        texts.append(loan.notes)
    values["circStatus"] = piece.status
    notes = row_notes(piece.record, "circulation", piece.fields, NoteKind.CIRCULATION)
    return values, notes + [Note(text, NoteKind.CIRCULATION) for text in texts if text]


def piece_of(piece: HeldPiece, describing: Describing, unit: Unit | None = None) -> Piece:
    tables, record = describing.tables, piece.record
    values, where = record.read("piece", piece.fields), Locator()
    if "locator" in values:
        where = locator(
            record.plan.rows["piece"]["locator"], [piece.fields], links_of_piece(piece, tables, describing.links)
        )
        values["locator"] = where.text
    if (elsewhere := values.get("temporaryLocation")) and _is_at_home(piece, elsewhere, tables):
        del values["temporaryLocation"]
    circulation, notes = _circulation(piece, tables)
    if is_kept_in := is_not_for_loan(piece, tables):
        circulation["pieceLendingInfo"] = NOT_LENT
    elif piece.status in tables.lent:
        circulation["pieceLendingInfo"] = until_return(circulation.get("pieceLendingInfo"), [piece], tables)
    loan = Loan(
        circulation.get("statusStartingDate"),
        circulation.get("statusEndingDate"),
        piece.loan.holds if piece.loan else None,
    )
    made = Piece(
        barcode=piece.barcode,
        part=Extent.of_runs(
            lexicon_of(piece.fields, tables), piece.runs, (piece.part_text,) if piece.part_text else ()
        ),
        status=piece.status,
        is_gone=piece.is_gone,
        is_not_for_loan=is_kept_in,
        is_in_house=circulation.get("pieceUseRestrictions") in tables.in_house_restrictions,
        loan=loan if loan != Loan() else None,
        kind=piece.unit.kind,
        heading=piece.unit.heading,
        url=where.url,
        notes=once_each(row_notes(record, "piece", piece.fields)) + once_each(notes),
        description=Description(values | format_rows.of_piece(piece, describing)),
        circulation=Description(circulation),
        unit=unit,
    )
    if describing.origins:
        describing.origins.add(made, [piece.fields])
    return made
