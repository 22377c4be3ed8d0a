"""Finds a holding's pieces and ties each to its part."""

from collections.abc import Mapping

from pymarc import Field

from marc2zh.extent.numerals import is_number
from marc2zh.extent.runs import Run
from marc2zh.extent.text.statement import parse
from marc2zh.holdings.account import HeldPiece, Holding, Loan, Unit
from marc2zh.holdings.shares import Coded, UnitReader
from marc2zh.schema.codes import CircStatus
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.sources import Fields

# 863 $p may start with B for bound or U for unbound.
_BINDING_MARKS = ("B", "U")
_MAX_COPY_RANGE = 1000


def copy_numbers(text: str) -> list[str]:
    """`1-3` is three copies, and `c.2` is copy 2."""
    numbers: list[str] = []
    for piece in text.lower().lstrip("copy. ").split(","):
        first, _, last = (side.strip() for side in piece.partition("-"))
        if (
            not is_number(first)
            or not is_number(last or first)
            or not 0 <= int(last or first) - int(first) < _MAX_COPY_RANGE
        ):
            return [text] if text else []
        numbers += map(str, range(int(first), int(last or first) + 1))
    return numbers


class PieceReader:
    def __init__(self, tables: Tables, units: UnitReader) -> None:
        self._tables, self._units = tables, units
        self._rows, self._status = tables.rows["piece"], tables.rows["circulation"]["circStatus"]
        self._location = tables.record.location
        self._own_subfields = tables.record.piece_subfields
        self._single_tags = {tag for family in tables.families for tag in (family.values, family.items)}
        self._single_tags.update(tables.record.item_tags)
        self._barcode_codes: dict[str, str] = {}
        for source in self._rows["pieceDesignation"].sources:
            self._barcode_codes.update(dict.fromkeys(source.tags, source.codes))

    def _names_piece(self, field: Field) -> bool:
        codes = self._barcode_codes.get(field.tag, "")
        return any(code in codes and value for code, value in field.subfields)

    def _barcode(self, field: Field) -> str | None:
        barcode: str | None = self._rows["pieceDesignation"].read({field.tag: [field]})
        return barcode

    def read(self, holding: Holding, coded: Mapping[Family, list[Coded]], loans: Mapping[str, Loan]) -> None:
        scope = holding.scope
        place = next(iter(scope.get(self._location, ())), None)
        place_is_piece = place is not None and self._names_piece(place)
        if not coded and not holding.items and not place_is_piece:
            return
        base = {tag: fields for tag, fields in scope.items() if tag not in self._single_tags}
        if place is not None:
            general = [subfield for subfield in place.subfields if subfield[0] not in self._own_subfields]
            base[place.tag] = [Field(place.tag, place.indicators, general)]
        found: list[tuple[Fields, Unit, list[Coded]]] = [
            ({item.tag: [item]}, holding.units[0], []) for item in holding.items
        ]
        for family, fields in coded.items():
            found += self._of_family(holding, family, fields)
        if place is not None and place_is_piece:
            own = {place.tag: [place]}
            if len(found) == 1 and not self._rows["pieceDesignation"].read(found[0][0]):
                found[0][0].update(own)
            else:
                found.append((own, holding.units[0], []))
        by_barcode: dict[object, tuple[Fields, Unit, list[Coded]]] = {}
        for index, (own, unit, tied) in enumerate(found):
            barcode = self._rows["pieceDesignation"].read(own)
            first = by_barcode.setdefault(barcode or index, (own, unit, tied))
            if first[0] is not own:
                for tag, described in own.items():
                    first[0].setdefault(tag, []).extend(f for f in described if f not in first[0].get(tag, ())[:2])
                first[2].extend(tied if unit is first[1] else ())
        holding.pieces = [self._piece(base | own, unit, tied, loans) for own, unit, tied in by_barcode.values()]

    def _of_family(
        self, holding: Holding, family: Family, fields: list[Coded]
    ) -> list[tuple[Fields, Unit, list[Coded]]]:
        units = {unit.name: unit for unit in holding.units if unit.family is family}
        usual = units.get("") or next(iter(units.values()))
        by_link = {item.link: item for item in reversed(fields) if "." in item.link}
        described = set()
        found: list[tuple[Fields, Unit, list[Coded]]] = []
        for field in holding.scope.get(family.items, ()):
            tied = [by_link[link] for link in self._units.links(field) if link in by_link]
            own = {field.tag: [field]}
            if tied:
                barcode, coded_barcode = self._barcode(field), self._barcode(tied[0].field) or ""
                marked = coded_barcode.startswith(_BINDING_MARKS) and coded_barcode[1:] == barcode
                if marked or not barcode or coded_barcode in ("", barcode):
                    own[family.values] = [tied[0].field]
                    described.add(id(tied[0]))
            found.append((own, units[tied[0].name] if tied else usual, tied))
        return found + [
            ({family.values: [item.field]}, units[item.name], [item])
            for item in fields
            if id(item) not in described and self._names_piece(item.field) and not item.unpublished
        ]

    def _piece(self, scope: Fields, unit: Unit, tied: list[Coded], loans: Mapping[str, Loan]) -> HeldPiece:
        barcode = self._rows["pieceDesignation"].read(scope)
        loan = loans.get(barcode)
        status = (
            self._tables.loan_statuses.look_up(loan.status)[0] if loan and loan.status else self._status.read(scope)
        )
        runs: list[Run] = [run for item in tied for run in item.runs]
        part_text = ""
        texts = self._rows["part"].values(scope)
        # $3 is the more exact where the 863 is a range.
        if texts and not (runs and all(run.is_single for run in runs)):
            parsed = [parse(text, self._tables.vocabulary) for text in dict.fromkeys(texts)]
            if all(parsed):
                runs = [run for each in parsed for run in each or ()]
            else:
                part_text = "; ".join(dict.fromkeys(texts))
        copy = self._rows["copyDesignation"].read(scope) or ""
        return HeldPiece(
            scope, unit, barcode, copy, CircStatus.undefined if status is None else status, loan, runs, part_text
        )
