"""Whether one part can be lent, and when: its holdings' policy, set right by its pieces."""

from collections.abc import Iterable, Sequence

from marc2zh.holdings.circulation import NOT_LENT, due_date, is_not_for_loan
from marc2zh.holdings.holding import HeldPiece, Holding
from marc2zh.holdings.parts import Node
from marc2zh.holdings.units import Unit
from marc2zh.schema.codes import ServicePolicy
from marc2zh.schema.models import ServiceInfo
from marc2zh.tables.compiled import Tables

_POLICY = "bibPartLendingInfo"


class Lending:
    def __init__(self, unit: Unit, tables: Tables) -> None:
        self._unit, self._tables = unit, tables
        holdings = unit.shares.values()
        self._policies = {each: own.get(_POLICY) for each, own in zip(holdings, unit.descriptions, strict=True)}

    def _of_piece(self, piece: HeldPiece) -> ServiceInfo | None:
        own: ServiceInfo | None = piece.record.plan.rows["circulation"]["pieceLendingInfo"].stated(piece.own)
        return own or self._policies[self._unit.shares[self._unit.share_of[piece]]]

    def _of(self, pieces: Sequence[HeldPiece], unitemized: Iterable[Holding]) -> ServiceInfo | None:
        tables = self._tables
        there = [piece for piece in pieces if piece.status not in tables.absent and not is_not_for_loan(piece, tables)]
        offers: list[tuple[ServiceInfo | None, HeldPiece | None]] = [(self._of_piece(piece), piece) for piece in there]
        offers += [(self._policies[holding], None) for holding in unitemized]
        if not offers:
            return NOT_LENT
        best: ServiceInfo | None = tables.merged([{_POLICY: policy} for policy, _ in offers if policy]).get(_POLICY)
        kind = best.servicePolicy if best else ServicePolicy.unknown
        lenders = [piece for policy, piece in offers if not best or (policy and policy.servicePolicy is kind)]
        if kind is ServicePolicy.willNot or not all(piece and piece.status in tables.lent for piece in lenders):
            return best
        due = min((date for piece in lenders if piece and (date := due_date(piece))), default=None)
        return (
            (best or ServiceInfo(servicePolicy=kind)).model_copy(update={"expectedDispatchDate": due}) if due else best
        )

    def of_part(self, node: Node) -> ServiceInfo | None:
        return self._of(node.holding_pieces, node.unitemized)

    def of_whole(self) -> ServiceInfo | None:
        """Of a unit that has no parts."""
        unit = self._unit
        itemized = {unit.shares[unit.share_of[piece]] for same in unit.namesakes.values() for piece in same}
        # Its 008 may count more copies than there are items.
        live = [piece for piece in unit.pieces if not piece.is_gone]
        others = [holding for holding in unit.shares.values() if holding not in itemized or len(live) < unit.count]
        return self._of(unit.pieces, others)
