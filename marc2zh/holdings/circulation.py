"""A piece's state comes from its record and from the circulation file, which is the newer."""

from collections.abc import Iterable, Sequence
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


def until_return(policy: ServiceInfo | None, pieces: Sequence[HeldPiece | None], tables: Tables) -> ServiceInfo | None:
    """If all that could be sent is on loan, it can be sent once the first is due. None is a copy without an item."""
    if not all(piece and piece.status in tables.lent for piece in pieces):
        return policy
    due = min((date for piece in pieces if piece and (date := due_date(piece))), default=None)
    if due is None or (policy and policy.servicePolicy is ServicePolicy.willNot):
        return policy
    return (policy or ServiceInfo(servicePolicy=ServicePolicy.unknown)).model_copy(update={"expectedDispatchDate": due})
