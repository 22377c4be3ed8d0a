"""Give an item whose label names an index or a supplement, such as `Index v.1-20`, to a unit of that kind."""

from marc2zh.extent.statements.reading import read_statement
from marc2zh.holdings.holding import HeldPiece, HeldUnit, Holding, UnitKey
from marc2zh.holdings.statements_866 import UNIT_OF_CLAUSE
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import without_tags


def _placed(piece: HeldPiece, tables: Tables) -> HeldPiece:
    """A label such as `v.5 + index` names the volume too, and stays as it is."""
    read = read_statement(piece.part_text, tables.vocabulary)
    if piece.runs or read.runs or read.claims or read.fault or read.unread or len(read.others) != 1:
        return piece
    (clause,) = read.others
    own = read_statement(clause.text, tables.vocabulary)
    if not own.runs or not own.is_whole or own.claims or own.others or own.has_remarks:
        return piece
    family = next(each for each in tables.families if each.unit is UNIT_OF_CLAUSE[clause.kind])
    key = piece.unit if piece.unit.family is family else UnitKey(family)
    return piece._replace(unit=key, runs=own.runs, part_text="")


def place_labelled_pieces(holding: Holding, tables: Tables) -> Holding:
    if not any(piece.part_text for piece in holding.pieces):
        return holding
    pieces = tuple([_placed(piece, tables) if piece.part_text else piece for piece in holding.pieces])
    known, fields = {unit.key for unit in holding.units}, without_tags(holding.fields, tables.extent_tags)
    added = [HeldUnit(key, fields) for key in dict.fromkeys([piece.unit for piece in pieces]) if key not in known]
    return holding._replace(pieces=pieces, units=(*holding.units, *added))
