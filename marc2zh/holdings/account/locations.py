"""The holdings at one place become one Location, with as much of its units, copies and pieces as the scope asks."""

from collections.abc import Container, Sequence

from marc2zh.holdings.account import format_rows
from marc2zh.holdings.account.call_numbers import call_numbers_of
from marc2zh.holdings.account.copies import CopyIds, copies_of
from marc2zh.holdings.account.describing import Describing
from marc2zh.holdings.account.links_856 import links_of
from marc2zh.holdings.account.merging import merged_units, merged_values, number_of_copies, speaking
from marc2zh.holdings.account.notes import once_each, row_notes
from marc2zh.holdings.account.pieces import piece_of
from marc2zh.holdings.account.units import unit_of
from marc2zh.holdings.circulation import reservations
from marc2zh.holdings.holding import HeldPiece, Holding
from marc2zh.model import Copy, Description, Link, Location, Note, Piece, Place
from marc2zh.schema.codes import UnitType
from marc2zh.schema.declaration import Values
from marc2zh.tables.compiled import Tables
from marc2zh.tables.scope import Listing

_CALL_NUMBER = "unionCatShelfMark"


def _values(holdings: Sequence[Holding], tables: Tables) -> tuple[Values, tuple[str, ...]]:
    """The call numbers come apart from the other values."""
    described = []
    call_numbers: dict[str, None] = {}
    pieces: list[HeldPiece] = []
    for holding in holdings:
        values = holding.record.read("statement", holding.fields)
        if _CALL_NUMBER in values:
            call_numbers[values.pop(_CALL_NUMBER)] = None
        described.append((holding, values))
        pieces += holding.pieces
    if len(holdings) > 1:
        of_others = [values for holding, values in described if holding.main_unit.key.kind is not UnitType.basic]
        if len(of_others) < len(holdings):
            for values in of_others:
                values.pop("unionCatCompletenessDesignator", None)
    merged = merged_values(described, "unionCatLendingInfo", tables)
    if pieces and (waiting := reservations(pieces)):
        merged = merged | {"summaryReservationInfo": waiting}
    if tables.record.item_tags and _CALL_NUMBER in holdings[0].record.plan.sections["statement"].names:
        return merged, call_numbers_of(holdings, tables)
    return merged, tuple(call_numbers)


def _notes(holdings: Sequence[Holding]) -> tuple[tuple[Note, ...], Container[Note]]:
    """Beside all its notes come those that each holding has, which are therefore about no one unit."""
    if len(holdings) == 1 and not holdings[0].record.plan.sections["statement"].notes:
        return once_each(holdings[0].notes), ()
    of_each = [row_notes(holding.record, "statement", holding.fields) for holding in speaking(holdings)]
    notes = [note for own in of_each for note in own] + [note for holding in holdings for note in holding.notes]
    return once_each(notes), set(of_each[0]).intersection(*of_each[1:])


def _links(holdings: Sequence[Holding], tables: Tables) -> tuple[Link, ...]:
    links: dict[Link, None] = {}
    for holding in holdings:
        if holding.record.plan.address_tags:
            links.update(dict.fromkeys(links_of(holding, holding.pieces, tables).shown))
    return tuple(links)


def _pieces(holdings: Sequence[Holding], describing: Describing) -> dict[HeldPiece, Piece]:
    pieces = {}
    for holding in holdings:
        units = {}
        if describing.scope.units_of_pieces and holding.pieces:
            for merged in merged_units([holding]):
                units.update(dict.fromkeys(merged.member_of, unit_of(merged, describing, {})))
        pieces.update({piece: piece_of(piece, describing, units.get(piece)) for piece in holding.pieces})
    return pieces


def location_of(
    places: tuple[Place, ...], holdings: Sequence[Holding], describing: Describing, ids: CopyIds
) -> Location:
    tables, scope = describing.tables, describing.scope
    values, call_numbers = _values(holdings, tables)
    notes, common = _notes(holdings)
    links = _links(holdings, tables)
    pieces = _pieces(holdings, describing) if scope.pieces else {}
    has_units = scope.units and (scope.listing is not Listing.FOR_PIECES or bool(pieces))
    # Several holdings' copies are counted by unit.
    merged = merged_units(holdings, with_gone=scope.gone) if has_units or (scope.copies and len(holdings) > 1) else []
    repeated = 0
    if scope.listing is Listing.LENDABLE and scope.units_stand_alone:
        repeated = sum(len(str(each)) for each in (*call_numbers, *notes, *links))
    copies: list[Copy] = []
    if scope.copies:
        copies = [copy for holding in holdings for copy in copies_of(holding, describing, ids, pieces)]
    made = Location(
        places=places,
        call_numbers=call_numbers,
        number_of_copies=number_of_copies(holdings, merged),
        notes=notes,
        links=links,
        units=tuple([unit_of(unit, describing, pieces, common, repeated) for unit in merged]) if has_units else (),
        copies=tuple(copies),
        pieces=tuple(pieces.values()),
        description=Description(
            values | format_rows.of_location(holdings[0], describing) if scope.own_rows else values
        ),
    )
    if describing.origins:
        describing.origins.add(made, [holding.fields for holding in holdings])
    return made
