"""The $3 of a record's 852s divides its extent among them."""

from collections.abc import Sequence

from pymarc import Field

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.cutting import within, without
from marc2zh.extent.claims.holding_claims import Claims
from marc2zh.extent.runs import Run
from marc2zh.holdings.extents import extent_of
from marc2zh.holdings.holding import FieldGroup, HeldUnit, Holding
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import without_tags


def stating_fields(unit: HeldUnit) -> tuple[Field, ...]:
    return tuple(field for tag in (unit.family.values, unit.family.text) for field in unit.fields.get(tag, ()))


def _portion(unit: HeldUnit, runs: Sequence[Run]) -> HeldUnit:
    claims = unit.claims.share(runs)
    return unit._replace(claims=claims, words=unit.words if claims is unit.claims else "", is_portion=True)


class Division:
    """Some of these holdings of one record have a $3. The others are plain, and speak of the whole title."""

    def __init__(self, holdings: list[Holding], untied: set[Field], tables: Tables) -> None:
        self._holdings, self._untied, self._tables = holdings, untied, tables
        self._limited = [holding for holding in holdings if holding.materials.runs]
        self._plain = [holding for holding in holdings if not holding.materials.names_parts]
        self._with_plain = {stating_fields(unit) for holding in self._plain for unit in holding.units}

    def _outside_limits(self, unit: HeldUnit, number: str = "") -> HeldUnit:
        """Another copy's $3 takes nothing from the copy with this number."""
        limits = [
            run
            for holding in self._limited
            if holding.main_unit.family is unit.family and (not number or holding.number in ("", number))
            for run in holding.materials.runs
        ]
        return _portion(unit, without(unit.claims.runs, limits) if limits else unit.claims.runs)

    def _inside_limit(self, holding: Holding) -> HeldUnit:
        main, limit = holding.main_unit, holding.materials.runs
        if not main.has_extent:
            # Where every piece has the 852's label, nothing is held but the pieces.
            is_only_pieces = holding.pieces and all(piece.runs == limit for piece in holding.pieces)
            claims = Claims(limit, lexicon=self._tables.vocabulary.lexicon())
            return main if is_only_pieces else main._replace(claims=claims, is_portion=True)
        inside = within(main.claims.runs, limit)
        if inside and not main.texts:
            return _portion(main, inside)
        stated = extent_of(main, self._tables).display()
        holding.record.warn(WarningCode.LIMIT_NOT_IN_EXTENT, self._tables.record.location, stated)
        return _portion(main._replace(words="", texts=()), inside + [run.in_doubt() for run in without(limit, inside)])

    def _units_given_up(self, holding: Holding) -> list[HeldUnit]:
        """An 852 for some volumes has no other unit's extent, unless it has pieces of that unit."""
        itemized = {piece.unit for piece in holding.pieces}
        return [unit for unit in holding.units[1:] if unit.has_extent and unit.key not in itemized]

    def _of_named(self, holding: Holding) -> list[HeldUnit]:
        """An 852 that names a unit does not have what an 852 for the whole title has."""
        units = []
        for unit in holding.units:
            if (
                unit.has_extent
                and stating_fields(unit) in self._with_plain
                and unit.key.name != holding.materials.words
            ):
                unit = HeldUnit(unit.key, without_tags(unit.fields, self._tables.extent_tags))
            units.append(unit)
        itemized = {piece.unit for piece in holding.pieces}
        return [unit for unit in units if unit.has_extent or unit.key in itemized] or units[:1]

    def _units_of(self, holding: Holding) -> Sequence[HeldUnit]:
        if holding.materials.runs:
            given_up = self._units_given_up(holding)
            return [self._inside_limit(holding), *(unit for unit in holding.units[1:] if unit not in given_up)]
        if holding.materials.words:
            return self._of_named(holding) if self._plain else holding.units
        if not self._limited:
            return holding.units
        return [
            self._outside_limits(unit, holding.number)
            if unit.runs and self._untied.issuperset(stating_fields(unit))
            else unit
            for unit in holding.units
        ]

    def divided(self) -> list[Holding]:
        return [holding._replace(units=tuple(self._units_of(holding))) for holding in self._holdings]

    def remainder(self) -> Holding | None:
        """The institution holds the parts that no 852 takes, if there are any."""
        left: dict[tuple[Field, ...], HeldUnit] = {}
        left_by: dict[Holding, None] = {}
        for holding in (each for each in self._limited if each.group.hidden is None):
            for unit in (holding.main_unit, *self._units_given_up(holding)):
                if unit.has_extent and (stating := stating_fields(unit)) not in self._with_plain:
                    left_by[holding] = None
                    if stating not in left:
                        left[stating] = self._outside_limits(unit)
        units = [unit for unit in left.values() if unit.has_extent]
        if not units:
            return None
        first, location = next(iter(left_by)), self._tables.record.location
        if any(holding.path[0] != first.path[0] for holding in left_by):
            parts = "; ".join(extent_of(unit, self._tables).display() for unit in units)
            first.record.warn(WarningCode.UNPLACED_PARTS, location, parts)
            return None
        own: list[HeldUnit] = []
        for unit in sorted(units, key=lambda unit: unit.key.kind):
            key = unit.key._replace(serial=len(own)) if any(unit.key == each.key for each in own) else unit.key
            own.append(unit._replace(key=key, fields=without_tags(unit.fields, [location])))
        group = FieldGroup(first.record, without_tags(first.fields, [location]), has_own_count=False)
        sources = tuple(holding.group for holding in left_by)
        return Holding(group, first.record, group.fields, first.path[:1], units=tuple(own), remainder_of=sources)
