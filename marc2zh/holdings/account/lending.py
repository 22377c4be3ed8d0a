"""Whether one part can be lent, and when, follows from its holdings' policy and from its pieces."""

from collections.abc import Iterable, Sequence

from marc2zh.holdings.account.merging import MergedUnit
from marc2zh.holdings.circulation import NOT_LENT, is_not_for_loan, until_return
from marc2zh.holdings.holding import HeldPiece, Holding
from marc2zh.model import Description
from marc2zh.model.description import NOT_DESCRIBED
from marc2zh.schema.codes import ServicePolicy
from marc2zh.schema.models import ServiceInfo
from marc2zh.tables.compiled import Tables

POLICY = "bibPartLendingInfo"


def is_out(policy: ServiceInfo | None) -> bool:
    return policy is not None and policy.expectedDispatchDate is not None


class Lending:
    def __init__(self, unit: MergedUnit, tables: Tables, *, only_if_out: bool = False) -> None:
        """With `only_if_out`, a part is described only if it must be waited for."""
        self._unit, self._tables, self._only_if_out = unit, tables, only_if_out
        self._policies = {member.holding: member.values.get(POLICY) for member in unit.members}

    def _of_piece(self, piece: HeldPiece) -> ServiceInfo | None:
        own: ServiceInfo | None = piece.record.plan.rows["circulation"]["pieceLendingInfo"].stated(piece.own)
        return own or self._policies[self._unit.member_of[piece].holding]

    def _of(self, pieces: Sequence[HeldPiece], unitemized: Iterable[Holding]) -> ServiceInfo | None:
        tables = self._tables
        there = [piece for piece in pieces if piece.status not in tables.absent and not is_not_for_loan(piece, tables)]
        offers: list[tuple[ServiceInfo | None, HeldPiece | None]] = [(self._of_piece(piece), piece) for piece in there]
        offers += [(self._policies[holding], None) for holding in unitemized]
        if not offers:
            return NOT_LENT
        best: ServiceInfo | None = tables.merged([{POLICY: policy} for policy, _ in offers if policy]).get(POLICY)
        kind = best.servicePolicy if best else ServicePolicy.unknown
        lenders = [piece for policy, piece in offers if not best or (policy and policy.servicePolicy is kind)]
        return until_return(best, lenders, tables)

    def of_part(self, pieces: Sequence[HeldPiece], unitemized: Iterable[Holding]) -> Description:
        """The unitemized holdings have a copy of the part for which no piece speaks."""
        policy = self._of(pieces, unitemized)
        return NOT_DESCRIBED if self._only_if_out and not is_out(policy) else Description({POLICY: policy})

    def of_whole(self) -> ServiceInfo | None:
        """This is for a unit that has no parts."""
        unit, pieces = self._unit, self._unit.pieces
        itemized = {member.holding for member in unit.member_of.values()}
        # Its 008 may count more copies than there are items.
        has_more = sum(not piece.is_gone for piece in pieces) < unit.number_of_copies
        return self._of(pieces, [holding for holding in self._policies if has_more or holding not in itemized])
