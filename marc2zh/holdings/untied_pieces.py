"""Where a record has several 852s, or an 852 has a $3, each piece and each part goes to the 852 that has it."""

from collections.abc import Sequence
from typing import NamedTuple

from pymarc import Field

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.cutting import within, without
from marc2zh.holdings.holding import FieldGroup, HeldPiece, HeldUnit, Holding, UnitKey
from marc2zh.holdings.items_876 import PieceFinder
from marc2zh.holdings.materials_852 import Division, stating_fields
from marc2zh.tables.compiled import Tables


class _Loose(NamedTuple):
    piece: HeldPiece
    first: FieldGroup  # where it first stood


def _is_loose(piece: HeldPiece, untied: set[Field]) -> bool:
    return all(field in untied for some in piece.own.values() for field in some)


def _loose_pieces(holdings: list[Holding], untied: set[Field]) -> list[_Loose]:
    """Only untied fields describe these pieces. Each comes once."""
    loose: dict[object, _Loose] = {}
    tied = set()
    for holding in holdings:
        for piece in holding.pieces:
            if _is_loose(piece, untied):
                loose.setdefault(piece.identity, _Loose(piece, holding.group))
            else:
                tied.add(piece.identity)
    return [each for identity, each in loose.items() if identity not in tied]


def _takes(holding: Holding, piece: HeldPiece) -> bool:
    limit = holding.materials.runs
    is_of_main_unit = piece.unit.family is holding.main_unit.family
    return bool(limit and piece.runs and is_of_main_unit and not without(piece.runs, limit))


def _belongs_to_remainder(piece: HeldPiece, holding: Holding, remainder: Holding) -> bool:
    """A piece that lies outside its 852's $3 goes with the parts that this leaves."""
    runs = [run for unit in remainder.units if unit.family is piece.unit.family for run in unit.runs]
    return bool(piece.runs and not _takes(holding, piece) and within(piece.runs, runs))


class PieceAssigner:
    def __init__(self, tables: Tables, finder: PieceFinder) -> None:
        self._tables, self._finder = tables, finder

    def _with_tied_pieces(self, holding: Holding, untied: set[Field]) -> Holding:
        pieces = [piece for piece in holding.pieces if not _is_loose(piece, untied)]
        # The $3 of an 852 that has a barcode is that piece's part.
        is_the_852 = len(pieces) == 1 and self._tables.record.location in pieces[0].own
        if is_the_852 and not (pieces[0].runs or pieces[0].part_text):
            pieces = [pieces[0]._replace(runs=holding.materials.runs)]
        return holding._replace(pieces=tuple(pieces))

    def _warn_of_shared_extent(self, holdings: list[Holding], untied: set[Field]) -> None:
        paths = {
            holding.path: " ".join(holding.path)
            for holding in holdings
            if not holding.materials.runs
            and any(unit.has_extent and not untied.isdisjoint(stating_fields(unit)) for unit in holding.units)
        }
        if len(paths) > 1:
            holdings[0].record.warn(WarningCode.SHARED_EXTENT, self._tables.record.location, "; ".join(paths.values()))

    def _receiving(self, holding: Holding, pieces: Sequence[HeldPiece]) -> Holding:
        if not pieces:
            return holding
        keys, common = {unit.key for unit in holding.units}, self._finder.common_fields(holding.fields)
        new = [HeldUnit(key, holding.fields) for key in dict.fromkeys(each.unit for each in pieces) if key not in keys]
        units = sorted([*holding.units, *new], key=lambda unit: unit.key.kind)
        moved = [piece._replace(fields=common | piece.own) for piece in pieces]
        return holding._replace(units=tuple(units), pieces=(*holding.pieces, *moved))

    def _with_remainder(self, holdings: list[Holding], remainder: Holding) -> list[Holding]:
        kept = []
        handed_over: list[HeldPiece] = []
        for holding in holdings:
            if holding.group in remainder.remainder_of:
                leaving = dict.fromkeys(
                    each for each in holding.pieces if _belongs_to_remainder(each, holding, remainder)
                )
                handed_over += leaving
                holding = holding._replace(pieces=tuple(each for each in holding.pieces if each not in leaving))
            kept.append(holding)
        return [*kept, self._receiving(remainder, handed_over)]

    def _place_of(self, loose: _Loose, limited: list[Holding], plain: list[Holding]) -> FieldGroup:
        """A piece stands at the 852 whose $3 takes it, else at one without a $3."""
        piece = loose.piece
        found = [holding for holding in limited if _takes(holding, piece)] or plain
        if piece.copy and len(found) > 1:
            found = [holding for holding in found if holding.number == piece.copy] or found
        if len(found) != 1:
            piece.record.warn(WarningCode.UNTIED_PIECE, next(iter(piece.own)), piece.barcode or "")
        groups = [holding.group for holding in found]
        return loose.first if not groups or loose.first in groups else groups[0]

    def _without_emptied(self, holding: Holding, left: set[UnitKey]) -> Holding:
        """A unit that only a piece spoke of goes with that piece."""
        if not left:
            return holding
        emptied = left - {piece.unit for piece in holding.pieces}
        units = [unit for unit in holding.units if unit.has_extent or unit.key not in emptied]
        return holding._replace(units=tuple(units or [HeldUnit(UnitKey(self._tables.families[0]), holding.fields)]))

    def divide(self, holdings: list[Holding], untied: set[Field]) -> list[Holding]:
        """The result has one holding more if the institution has parts that no 852 takes."""
        has_labels = any(holding.materials.names_parts for holding in holdings)
        if not untied and not has_labels:
            return holdings
        loose = _loose_pieces(holdings, untied)
        holdings = [self._with_tied_pieces(holding, untied) for holding in holdings]
        remainder = None
        if has_labels:
            division = Division(holdings, untied, self._tables)
            holdings, remainder = division.divided(), division.remainder()
        self._warn_of_shared_extent(holdings, untied)
        if remainder:
            holdings = self._with_remainder(holdings, remainder)
        limited = [holding for holding in holdings if holding.materials.runs]
        plain = [holding for holding in holdings if has_labels and not holding.materials.names_parts]
        arriving: dict[FieldGroup, list[HeldPiece]] = {}
        left: dict[FieldGroup, set[UnitKey]] = {}
        for each in loose:
            arriving.setdefault(self._place_of(each, limited, plain), []).append(each.piece)
            left.setdefault(each.first, set()).add(each.piece.unit)
        holdings = [self._receiving(holding, arriving.get(holding.group, ())) for holding in holdings]
        return [self._without_emptied(holding, left.get(holding.group, set())) for holding in holdings]
