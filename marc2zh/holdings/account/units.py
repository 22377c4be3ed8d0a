"""A merged unit becomes the model's Unit, with its extent, its notes and, if they are asked for, its parts."""

from collections.abc import Container, Mapping

from marc2zh.extent.algebra.display import Display
from marc2zh.holdings.account import format_rows
from marc2zh.holdings.account.call_numbers import call_numbers_of
from marc2zh.holdings.account.describing import Describing, KnownListing
from marc2zh.holdings.account.lending import POLICY, Lending, is_out
from marc2zh.holdings.account.merging import Member, MergedUnit, merged_values, speaking
from marc2zh.holdings.account.notes import doubt_notes, once_each, remarks, retention_notes, unit_notes
from marc2zh.holdings.account.parts import PartTree
from marc2zh.holdings.extents import display_of, extent_of
from marc2zh.holdings.holding import HeldPiece
from marc2zh.model import Description, Extent, ListedPart, Note, NoteKind, Piece, Unit
from marc2zh.schema.codes import UnitType
from marc2zh.schema.declaration import Values
from marc2zh.tables.compiled import Tables
from marc2zh.tables.scope import Listing

# A listing that is remembered is weighed in parts: its extent counts as some, and so does its text.
_PARTS_OF_A_LISTING, _CHARACTERS_OF_A_PART = 4, 100


def _have_one_extent(members: list[Member]) -> bool:
    extents = {(*((run.start, run.end) for run in member.unit.runs), *member.unit.texts) for member in members}
    return len(extents) == 1


def _notes(unit: MergedUnit, of_location: Container[Note], tables: Tables) -> tuple[Note, ...]:
    members, is_alone = unit.members, True
    if len(members) > 1:
        # Where copies differ in extent, one copy's note is not about all that the location has.
        is_alone = _have_one_extent(members)
        if unit.family.unit is UnitType.basic:
            live = set(speaking([member.holding for member in members]))
            members = [member for member in members if member.holding in live]
    notes: list[Note] = []
    for holding, own, _, names in members:
        if not (own.has_extent or names or holding.retention or holding.record.plan.sections["unit"].notes):
            continue
        said = unit_notes(holding.record, "unit", own, own.fields, tables, is_alone=is_alone)
        said = [note for note in said if note not in of_location] + remarks(own)
        notes += [Note(name, NoteKind.NAME) for name in names[1:]]
        notes += said + doubt_notes(holding, own, said, tables, is_alone=is_alone)
        notes += retention_notes(holding, own, tables, is_alone=is_alone)
    return once_each(notes)


def _values(unit: MergedUnit, tables: Tables) -> Values:
    if len(unit.members) == 1 and not unit.members[0].holding.is_counted_by_items:
        return unit.members[0].values
    if unit.family.unit is not UnitType.basic:
        return tables.merged([member.values for member in unit.members])
    return merged_values([(member.holding, member.values) for member in unit.members], POLICY, tables)


def _location_values(unit: MergedUnit, tables: Tables) -> Values:
    """A format without a statement for each location gives these to each unit."""
    described = []
    for holding, own, _, _ in unit.members:
        values = holding.record.read("statement", own.fields)
        if own.family is not holding.main_unit.family:
            values.pop("unionCatCompletenessDesignator", None)
        described.append((holding, values))
    return merged_values(described, "unionCatLendingInfo", tables)


def _repeated_characters(unit: MergedUnit, describing: Describing, notes: tuple[Note, ...], values: Values) -> int:
    """Each part repeats its unit's id. Where parts stand alone, each repeats all that is said of it."""
    texts = [describing.title_id or "", *unit.members[0].holding.path, unit.name or ""]
    if describing.scope.listing is Listing.LENDABLE:
        texts += [*map(str, notes), *(value for value in values.values() if isinstance(value, str))]
    return sum(map(len, texts))


def _parts_of_one_holding(
    unit: MergedUnit, display: Display, extent: Extent, describing: Describing, repeated: int
) -> tuple[ListedPart, ...]:
    """Without pieces, equal extents have equal parts, so these are listed once."""
    (holding, own, _, _), budget = unit.members[0], describing.budget
    key = (
        extent,
        display.lexicon,
        own.texts,
        own.unpublished,
        holding.number_of_copies,
        unit.family,
        repeated,
        budget.state,
    )
    if known := describing.listings.get(key):
        budget.state = known.budget
        holding.record.warnings += known.warnings
        return known.parts
    warned, listed = len(holding.record.warnings), budget.listed
    parts = PartTree(unit, display, budget, with_pieces=False, repeated=repeated).parts({}, None, extent)
    listing = KnownListing(parts, holding.record.warnings[warned:], budget.state)
    size = _PARTS_OF_A_LISTING + budget.listed - listed + len(own.runs) + len(own.texts)
    describing.listings.keep(key, listing, size + sum(map(len, own.texts)) // _CHARACTERS_OF_A_PART)
    return parts


def unit_of(
    unit: MergedUnit,
    describing: Describing,
    pieces: Mapping[HeldPiece, Piece],
    of_location: Container[Note] = (),
    repeated: int = 0,
) -> Unit:
    """`of_location` has the notes that it need not repeat, and `repeated` counts that text where parts do."""
    tables, scope, members = describing.tables, describing.scope, unit.members
    values, notes = _values(unit, tables), _notes(unit, of_location, tables)
    extent = Extent.together([extent_of(member.unit, tables, member.holding.wall) for member in members])
    call_numbers: tuple[str, ...] = ()
    if scope.units_stand_alone:
        values = _location_values(unit, tables) | values | format_rows.of_unit(unit, describing)
        call_numbers = call_numbers_of(dict.fromkeys(member.holding for member in members), tables)
    parts: tuple[ListedPart, ...] = ()
    unplaced = unit.pieces if pieces else []
    lending, is_lendable = None, scope.listing is Listing.LENDABLE
    if is_lendable or (unit.member_of and any(piece.status in tables.lent for piece in unit.member_of)):
        lending = Lending(unit, tables, only_if_out=not is_lendable)
    if scope.listing is not Listing.NONE and (unit.same_pieces or (extent and scope.listing is not Listing.FOR_PIECES)):
        with_pieces = scope.listing in (Listing.WITH_PIECES, Listing.FOR_PIECES)
        repeated += _repeated_characters(unit, describing, notes, values)
        display = display_of(members[0].unit.fields, tables)
        if len(members) == 1 and not unit.same_pieces and not lending:
            parts = _parts_of_one_holding(unit, display, extent, describing, repeated)
        else:
            tree = PartTree(unit, display, describing.budget, with_pieces=with_pieces, repeated=repeated)
            parts = tree.parts(pieces if with_pieces else {}, lending, extent)
            if with_pieces and pieces:
                unplaced = tree.root.pieces
    if lending and not parts:
        policy = lending.of_whole()
        if is_lendable or (is_out(policy) and not extent):
            values = values | {POLICY: policy}
    made = Unit(
        kind=unit.family.unit,
        extent=extent,
        form=unit.form,
        name=unit.name,
        heading=unit.name or unit.family.label,
        notes=notes,
        number_of_copies=unit.number_of_copies,
        number_of_pieces=unit.number_of_pieces,
        call_numbers=call_numbers,
        parts=parts,
        pieces=tuple(map(pieces.__getitem__, unplaced)),
        description=Description(values),
    )
    if describing.origins:
        describing.origins.add(made, [member.unit.fields for member in members])
    return made
