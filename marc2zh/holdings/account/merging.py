"""The holdings at one location are merged, and so are their units of one kind, form and name."""

from collections import Counter
from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from marc2zh.holdings.circulation import NOT_LENT
from marc2zh.holdings.holding import HeldPiece, HeldUnit, Holding, UnitKey
from marc2zh.holdings.records import TitleRecord
from marc2zh.holdings.unit_names import names_of
from marc2zh.schema.codes import PhysicalForm, UnitType
from marc2zh.schema.declaration import Values
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family

# A copy without a form may be one of the others, described again.
_NO_FORM = (None, PhysicalForm.unspecifiedForm)


class Member(NamedTuple):
    """One holding adds this to a merged unit."""

    holding: Holding
    unit: HeldUnit
    values: Values  # of the rows for a unit
    names: Sequence[str]


class MergedUnit(NamedTuple):
    family: Family
    form: PhysicalForm | None
    name: str | None
    members: list[Member]
    member_of: dict[HeldPiece, Member]
    same_pieces: dict[object, list[HeldPiece]]  # by its identity, a piece in every record that has it
    number_of_copies: int

    @property
    def pieces(self) -> list[HeldPiece]:
        return [same[0] for same in self.same_pieces.values()]

    def names_part(self, piece: HeldPiece) -> bool:
        return piece.names_part_of(self.member_of[piece].unit)

    @property
    def number_of_pieces(self) -> int:
        """These are the live pieces that belong to no one part, and the copies that have none such."""
        if not self.same_pieces:
            return self.number_of_copies
        whole = [piece for piece in self.pieces if not piece.is_gone and not self.names_part(piece)]
        if not whole:
            return self.number_of_copies
        itemized = {self.member_of[same].unit for piece in whole for same in self.same_pieces[piece.identity]}
        return len(whole) + _copies_in([member for member in self.members if member.unit not in itemized])


def _copies_of_portions(members: list[Member]) -> int:
    """One record's 852s for different volumes are one copy between them."""
    holders: Counter[object] = Counter()
    numbers = set()
    for holding, unit, _, _ in members:
        for part in {*((run.start, run.end) for run in unit.runs), *unit.texts}:
            holders[part] += holding.number_of_copies
        numbers |= {copy.number or holding.number for copy in holding.copies if not copy.is_gone}
    return max(*holders.values(), len(numbers - {""}), 1)


def _copies_in(members: Sequence[Member]) -> int:
    if len(members) == 1 and not (members[0].unit.is_gone or members[0].unit.is_portion):
        return members[0].holding.number_of_copies
    count, items = 0, set()
    portions: dict[TitleRecord, list[Member]] = {}
    for holding, member in {member.holding: member for member in members if not member.unit.is_gone}.items():
        if holding.is_counted_by_items:
            # The same item may stand in two records.
            items |= {copy.pieces[0].identity for copy in holding.copies if not copy.is_gone}
        elif member.unit.is_portion:
            portions.setdefault(holding.record, []).append(member)
        elif not (count and holding.record.plan.rows["copy"]["continuedRecord"].read(holding.fields)):
            count += holding.number_of_copies
    return count + len(items) + sum(map(_copies_of_portions, portions.values()))


def _member(holding: Holding, unit: HeldUnit) -> Member:
    values = holding.record.read("unit", unit.fields)
    names = names_of(holding, unit) if values.pop("unitName", None) or unit.key.name else ()
    if unit.key.kind is not UnitType.basic:
        values.pop("childCompletenessDesig", None)  # 008/16 describes the basic unit
    return Member(holding, unit, values, names)


def merged_units(holdings: Sequence[Holding], *, with_gone: bool = True) -> list[MergedUnit]:
    members: dict[tuple[Family, PhysicalForm | None, str | None], list[Member]] = {}
    pieces: dict[tuple[Holding, UnitKey], list[HeldPiece]] = {}
    for holding in holdings:
        for piece in holding.pieces:
            pieces.setdefault((holding, piece.unit), []).append(piece)
        for unit in holding.units:
            if with_gone or not unit.is_gone:
                member = _member(holding, unit)
                name = member.names[0] if member.names else None
                members.setdefault((unit.family, member.values.get("physicalFormDesignator"), name), []).append(member)
    merged = []
    for key, own in members.items():
        member_of: dict[HeldPiece, Member] = {}
        same_pieces: dict[object, list[HeldPiece]] = {}
        for member in own:
            for piece in pieces.get((member.holding, member.unit.key), ()):
                member_of[piece] = member
                same_pieces.setdefault(piece.identity, []).append(piece)
        merged.append(MergedUnit(*key, own, member_of, same_pieces, _copies_in(own)))
    return sorted(merged, key=attrgetter("family.unit")) if len(merged) > 1 else merged


def number_of_copies(holdings: Sequence[Holding], units: Sequence[MergedUnit]) -> int:
    """A supplement in a record of its own adds no copy to a location."""
    if len(holdings) == 1:
        return holdings[0].number_of_copies
    whole = [
        member
        for unit in units
        if unit.family.unit is UnitType.basic and not unit.name and unit.form not in _NO_FORM
        for member in unit.members
        if member.holding.is_one_part
    ]
    # A book in print and on film is two copies, while a serial may have some years in each.
    return max([_copies_in(whole), *(unit.number_of_copies for unit in units)])


def speaking(holdings: Sequence[Holding]) -> Sequence[Holding]:
    """What is gone does not speak for what is there."""
    return [holding for holding in holdings if holding.number_of_copies] or holdings


def merged_values(described: Sequence[tuple[Holding, Values]], lending: str, tables: Tables) -> Values:
    """One set of values stands for several holdings. `lending` is the element for their policy."""
    if len(described) == 1:
        ((holding, values),) = described
        return values | {lending: NOT_LENT} if holding.is_counted_by_items and holding.is_not_for_loan else values
    described = [(holding, values) for holding, values in described if holding.number_of_copies] or described
    lenders = [values for holding, values in described if not holding.is_not_for_loan]
    # One copy's refusal says nothing of another's policy.
    policies = [{lending: values[lending]} for values in lenders if lending in values]
    policy = tables.merged(policies).get(lending) if lenders else NOT_LENT
    return tables.merged([values for _, values in described]) | {lending: policy}
