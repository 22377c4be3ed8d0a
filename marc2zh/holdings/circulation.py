"""A piece's state comes from its record and from the circulation file, which is the newer."""

from collections.abc import Iterable
from datetime import datetime

from marc2zh.holdings.holding import HeldPiece
from marc2zh.schema.codes import ServicePolicy
from marc2zh.schema.declaration import trusted
from marc2zh.schema.models import ReservationInfo, ServiceInfo
from marc2zh.tables.compiled import Tables

NOT_LENT = ServiceInfo(servicePolicy=ServicePolicy.willNot)


def is_not_for_loan(piece: HeldPiece, tables: Tables) -> bool:
    if piece.loan and piece.loan.restrictions:
        restriction = tables.loan_restrictions.look_up(piece.loan.restrictions)[0]
    else:
        restriction = piece.record.plan.rows["circulation"]["pieceUseRestrictions"].read(piece.fields)
    if piece.status in tables.not_lent_statuses or restriction in tables.not_lent_restrictions:
        return True
    own_policy = piece.record.plan.rows["circulation"]["pieceLendingInfo"].stated(piece.own)
    return own_policy is not None and own_policy.servicePolicy is ServicePolicy.willNot


def due_date(piece: HeldPiece) -> datetime | None:
    if piece.loan and (piece.loan.until or piece.loan.status):
        return datetime.fromisoformat(piece.loan.until) if piece.loan.until else None
    row = piece.record.plan.rows["circulation"].get("statusEndingDate")
    return row.read(piece.fields) if row else None


def reservations(pieces: Iterable[HeldPiece]) -> ReservationInfo | None:
    holds = [piece.loan.holds for piece in pieces if piece.loan and piece.loan.holds is not None]
    return trusted(ReservationInfo, {"reservationQueueLength": sum(holds)}) if holds else None
