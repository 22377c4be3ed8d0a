"""Add the claims of a holding's notes to the units that they are about."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from pymarc import Field

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.order import bounds
from marc2zh.extent.algebra.uniting import unite
from marc2zh.extent.claims.claim import Claim, Kind
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.notes.effects import OF_OPEN_RUNS
from marc2zh.extent.notes.reading import Finding, claims_of
from marc2zh.extent.numerals import copy_numbers
from marc2zh.extent.runs import Run
from marc2zh.holdings.holding import HeldUnit, Holding
from marc2zh.holdings.limiting_notes import LimitingNote, notes_of_holding, notes_of_piece
from marc2zh.holdings.materials_852 import stating_fields
from marc2zh.holdings.records import TitleRecord
from marc2zh.holdings.statements_866 import Written
from marc2zh.schema.codes import UnitType
from marc2zh.tables.compiled import Tables

_UNITS = {Role.INDEX: UnitType.indexUnit, Role.SUPPLEMENT: UnitType.supplement}


def _is_about(finding: Finding, note: LimitingNote, unit: HeldUnit, is_main: bool) -> bool:
    """The volumes in a location's note are those of the title itself, unless it names a supplement or an index."""
    if finding.unit:
        return _UNITS[finding.unit] is unit.key.kind
    return is_main or note.is_of_unit or not finding.names_parts or finding.effect in OF_OPEN_RUNS


def _claims(notes: Iterable[LimitingNote], unit: HeldUnit, record: TitleRecord, is_main: bool) -> Iterator[Claim]:
    """A note on one copy says nothing of another, and takes nothing from a run that stands for several."""
    copies = set(copy_numbers(record.plan.rows["copy"]["copyDesignation"].read(unit.fields) or ""))
    are_copies_named = all(run.copy for run in unit.claims.stated)
    for note in notes:
        for claim in claims_of([each for each in note.findings if _is_about(each, note, unit, is_main)], note.source):
            named = set(copy_numbers(claim.copy))
            if not (named and copies and named.isdisjoint(copies)):
                is_unsure = unit.is_from_pieces or (named and named != copies and not are_copies_named)
                yield (claim.as_doubt() if is_unsure else claim)._replace(copy=claim.copy or note.copy)


def _spans(runs: Sequence[Run]) -> list[object]:
    return [bounds(run) for run in unite([run._replace(doubt=None, break_after="") for run in runs])]


def _shape(runs: Sequence[Run]) -> list[object]:
    return [(run.start, run.end, run.doubtful) for run in runs]


def _with_notes(unit: HeldUnit, notes: Sequence[LimitingNote], record: TitleRecord, is_main: bool) -> HeldUnit:
    public = list(_claims((note for note in notes if note.source.words), unit, record, is_main))
    said = {(claim.kind, claim.region, claim.copy) for claim in public}
    staff = _claims((note for note in notes if not note.source.words), unit, record, is_main)
    under_public = unit.claims.adding(public)
    # What only the staff know to be there is no published holding.
    claims = under_public.adding(c for c in staff if (c.kind, c.region, c.copy) not in said and c.kind is not Kind.HELD)
    if claims is not under_public and not unit.is_from_pieces and _shape(claims.runs) != _shape(under_public.runs):
        record.warn(WarningCode.STAFF_NOTE_LIMITS, unit.family.text)
    if claims.shown == unit.runs or _spans(claims.shown) == _spans(unit.runs):
        return unit._replace(claims=claims)
    starts = {run.start for run in claims.shown}
    if any(run.is_single and run.start not in starts for run in unit.runs):
        record.warn(WarningCode.NAMED_AS_LACKING, unit.family.text)
    return unit._replace(claims=claims, words="")  # the cataloguer's words would claim what is taken out


def add_notes(
    unit: HeldUnit,
    record: TitleRecord,
    tables: Tables,
    *,
    is_main: bool,
    written: Sequence[Written] = (),
    stated: Mapping[Field, tuple[Run, ...]] | None = None,
) -> HeldUnit:
    """Add the notes of the unit's own fields and of its location. `stated` has the runs of each of its 863-868."""
    if not unit.claims.stated or not (record.plan.extent_notes or record.plan.may_have_actions):
        return unit
    # Older tables name the statements themselves among the notes.
    statements = {each.text for each in written}
    notes = [
        note for note in notes_of_holding(record, unit.fields, stated or {}, tables) if note.text not in statements
    ]
    return _with_notes(unit, notes, record, is_main) if notes else unit


def add_item_notes(holding: Holding, tables: Tables) -> Holding:
    """An item's note is about its own part, and limits nothing where another item has that part too."""
    notes = {piece: own for piece in holding.pieces if (own := list(notes_of_piece(piece, tables)))}
    if not notes:
        return holding
    sound = {(piece.unit, piece.runs) for piece in holding.pieces if piece not in notes and not piece.is_gone}
    units = []
    for unit in holding.units:
        own_notes = [
            note if piece.runs else note._replace(findings=tuple([each for each in note.findings if each.has_verb]))
            for piece, own in notes.items()
            if piece.unit == unit.key and not (piece.runs and (piece.unit, piece.runs) in sound)
            if not (piece.is_gone and unit.is_from_pieces)
            for note in own
        ]
        units.append(_with_notes(unit, own_notes, holding.record, is_main=True) if unit.claims.stated else unit)
    return holding._replace(units=tuple(units))


def add_notes_to_later_extents(holding: Holding, tables: Tables) -> Holding:
    """An extent that comes from pieces or from a $3 was not there when the notes were read."""
    if not (holding.record.plan.extent_notes or holding.record.plan.may_have_actions):
        return holding
    units = [
        unit if stating_fields(unit) else add_notes(unit, holding.record, tables, is_main=unit is holding.main_unit)
        for unit in holding.units
    ]
    return holding._replace(units=tuple(units))
