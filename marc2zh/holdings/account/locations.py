"""The holdings at one place become one Location, with as much of its units, copies and pieces as the scope asks."""

from collections.abc import Sequence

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
from marc2zh.model import Copy, Description, Location, Note, Piece, Place
from marc2zh.schema.codes import UnitType
from marc2zh.schema.declaration import Values
from marc2zh.tables.compiled import Tables
from marc2zh.tables.scope import Listing

_CALL_NUMBER = "unionCatShelfMark"


def _values(holdings: Sequence[Holding], tables: Tables) -> tuple[Values, tuple[str, ...]]:
    """The call numbers come apart from the other values."""
    described = [(holding, holding.record.read("statement", holding.fields)) for holding in holdings]
    call_numbers = tuple(dict.fromkeys([values.pop(_CALL_NUMBER) for _, values in described if _CALL_NUMBER in values]))
    if tables.record.item_tags and _CALL_NUMBER in holdings[0].record.plan.sections["statement"].names:
        call_numbers = call_numbers_of(holdings, tables)
    if len(holdings) > 1:
        of_others = [values for holding, values in described if holding.main_unit.key.kind is not UnitType.basic]
        if len(of_others) < len(holdings):
            for values in of_others:
                values.pop("unionCatCompletenessDesignator", None)
    merged = merged_values(described, "unionCatLendingInfo", tables)
    if waiting := reservations([piece for holding in holdings for piece in holding.pieces]):
        merged = merged | {"summaryReservationInfo": waiting}
    return merged, call_numbers


def _notes(holdings: Sequence[Holding]) -> tuple[tuple[Note, ...], set[Note]]:
    """Beside all its notes come those that each holding has, which are therefore about no one unit."""
    live = speaking(holdings)
    of_each = [row_notes(holding.record, "statement", holding.fields) for holding in holdings if holding in live]
    notes = [note for own in of_each for note in own] + [note for holding in holdings for note in holding.notes]
    return (once_each(notes), set(of_each[0]).intersection(*of_each[1:])) if notes else ((), set())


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
    links = tuple(dict.fromkeys([link for each in holdings for link in links_of(each, each.pieces, tables).shown]))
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
        description=Description(values | format_rows.of_location(holdings[0], describing)),
    )
    return describing.made(made, *[holding.fields for holding in holdings])
