"""The OPAC record: one holding for each copy, and one circulation for each piece whose state is known."""

from pymarc import Field, Leader, Record

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.holdings import descriptions
from marc2zh.holdings.circulation import circulation
from marc2zh.holdings.extents import CopyExtents
from marc2zh.holdings.holding import HeldCopy, HeldPiece, Holding
from marc2zh.schema.codes import CircStatus, ServicePolicy
from marc2zh.schema.declaration import trusted
from marc2zh.schema.models import CopyLocation
from marc2zh.schema.opac_record import Circulation, OpacHolding, OpacRecord
from marc2zh.tables.rows import Values
from marc2zh.text import SEPARATOR
from marc2zh.views.bib_item import actual_bib_item
from marc2zh.views.view import View
from marc2zh.views.words import code_words, copy_words, lending_words, part_words

_FILL = " |#^\\"
_STAND_IN_LEADER = "00000nam a2200000uu 4500"


def _circulation(view: View, piece: HeldPiece) -> Circulation:
    state, own = circulation(piece, view.tables), descriptions.of_piece(piece, view.tables)
    lending, due = state.get("pieceLendingInfo"), state.get("statusEndingDate")
    policy = lending.servicePolicy if lending else ServicePolicy.unknown
    is_there = piece.status is CircStatus.available
    said = None if is_there else code_words(view, piece.status), code_words(view, state.get("pieceUseRestrictions"))
    values = {
        # Its readers send a request wherever this is set, so it needs a piece that may be lent.
        "availableNow": is_there and policy is not ServicePolicy.willNot,
        "availabilityDate": due.date().isoformat() if due and not is_there else None,
        "availableThru": None if policy is ServicePolicy.unknown else lending_words(view, lending),
        "restrictions": SEPARATOR.join(filter(None, (*said, state.get("circNotes"), own.get("pieceNotes")))) or None,
        "itemId": piece.barcode or own.get("targetPieceId"),
        "onHold": piece.status is CircStatus.onHold or bool(piece.loan and piece.loan.holds),
        "enumAndChron": part_words(view, piece),
        "temporaryLocation": own.get("temporaryLocation"),
    }
    return trusted(Circulation, values)


def _circulations(view: View, copy: HeldCopy) -> tuple[Circulation, ...]:
    for piece in [piece for piece in copy.pieces if piece.status is CircStatus.undefined][:1]:
        piece.record.warn(WarningCode.UNKNOWN_STATUS, detail=piece.barcode or "")
    return tuple(_circulation(view, piece) for piece in copy.pieces if piece.status is not CircStatus.undefined)


def _holding(view: View, holding: Holding, copy: HeldCopy, extents: CopyExtents) -> OpacHolding:
    rows, own = view.tables.rows["opacxml"], view.copy_values(holding, copy)
    values: Values = {name: (row.read(holding.fields) or "").rstrip(_FILL) or None for name, row in rows.items()}
    if holding.group.items or not (values["callNumber"] or values["shelvingData"]):
        values.update(callNumber=descriptions.call_number_of_copy(holding, copy, view.tables), shelvingData=None)
    words = copy_words(view, holding, extents.of(copy), own.get("copyNotes"))
    address = (
        own["locator"] if "://" in (own.get("locator") or "") and own["locator"] not in (words.notes or "") else None
    )
    values.update(
        nucCode=holding.path[0],
        localLocation="".join(holding.path[1:2]) or None,
        shelvingLocation="/".join(holding.path[2:]) or None,
        copyNumber=own.get("copyDesignation"),
        publicNote=SEPARATOR.join(filter(None, (words.notes, address))) or None,
        reproductionNote=own.get("copyReproductionNote"),
        termsUseRepro=own.get("copyTermsUseAndRepro"),
        enumAndChron=words.extent,
    )
    if view.level.allows(CopyLocation, "copyLocationPiece"):
        values["circulations"] = _circulations(view, copy)
    return trusted(OpacHolding, values)


def opac_record(view: View, bibliographic: Record | None) -> OpacRecord:
    if bibliographic is None:  # YAZ cannot do without one
        bibliographic = Record(fields=[Field("001", data=view.title.id)] if view.title.id else [])
        bibliographic.leader = Leader(_STAND_IN_LEADER)
    holdings = []
    for location in view.title.locations():
        for holding in location.holdings:
            extents = CopyExtents(holding)
            holdings += [_holding(view, holding, copy, extents) for copy in location.copies_of(holding)]
    values = {"bibliographicRecord": actual_bib_item(bibliographic, view.tables), "holdings": tuple(holdings)}
    return trusted(OpacRecord, values)
