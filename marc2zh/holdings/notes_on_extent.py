"""A group's notes, and its statements of what is lacking, take parts out of a unit's runs or put them in doubt."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from pymarc import Field

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.lacking import all_in_doubt, explained, less
from marc2zh.extent.algebra.order import bounds
from marc2zh.extent.algebra.sweeping import Change, changed
from marc2zh.extent.algebra.uniting import unite
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.runs import Cause, Run, Why
from marc2zh.extent.statements.clauses import Statement
from marc2zh.extent.statements.findings import Effect, Finding, only_doubt
from marc2zh.extent.statements.note_grammar import findings_in
from marc2zh.extent.statements.notes import under_findings
from marc2zh.extent.vocabulary import Lexicon
from marc2zh.holdings.copies import copy_numbers
from marc2zh.holdings.holding import HeldUnit, Holding
from marc2zh.holdings.limiting_notes import LimitingNote, notes_of_holding, notes_of_piece
from marc2zh.holdings.materials_852 import stating_fields
from marc2zh.holdings.records import TitleRecord
from marc2zh.holdings.statements_866 import Written
from marc2zh.schema.codes import UnitType
from marc2zh.tables.compiled import Tables
from marc2zh.text import SEPARATOR

_UNITS = {Role.INDEX: UnitType.indexUnit, Role.SUPPLEMENT: UnitType.supplement}


def _is_about(finding: Finding, note: LimitingNote, unit: HeldUnit, is_main: bool) -> bool:
    """The volumes in a location's note are those of the title itself, unless it names a supplement or an index."""
    if finding.unit:
        return _UNITS[finding.unit] is unit.key.kind
    return is_main or note.is_of_unit or not finding.parts or finding.effect is Effect.ENDED


def _under(runs: list[Run], finding: Finding, note: LimitingNote, copies: set[str], tables: Tables) -> list[Run]:
    """A note on one copy says nothing of another. `copies` are those that the holding describes."""
    named = set(copy_numbers(finding.copy or note.copy))
    if finding.copy and copies and named.isdisjoint(copies):
        return runs
    others = [run for run in runs if named and run.copy and named.isdisjoint(copy_numbers(run.copy))]
    if finding.effect is Effect.LACKING:
        # Of a part that its own field calls incomplete, something is there.
        others += [run for run in runs if run.note.endswith(tables.messages.label("inDoubt")) and run not in others]
    own = [run for run in runs if run not in others] if others else runs
    if finding.copy and named != copies and not all(run.copy for run in own):
        finding = only_doubt(finding)
    why = Why(Cause.NOTE, note.text) if note.is_public else Why(Cause.STAFF_NOTE)
    left = own and under_findings(own, [finding], why, tables.vocabulary, note.own)
    return runs if left == own else left + others


def _touched(note: LimitingNote, finding: Finding, lexicon: Lexicon) -> Sequence[Run]:
    """The result is empty if the finding may touch any part. An issue without its volume is of the field's own."""
    if finding.effect not in (Effect.LACKING, Effect.INCOMPLETE, Effect.UNCLEAR):
        return ()
    has_volumes = note.own and all(lexicon.counts_volumes(run.start.levels[0].key) for run in note.own)
    keys = [part.start.levels[0].key for part in finding.parts if not part.start.chronology]
    are_issues = len(keys) == len(finding.parts) and all(key and not lexicon.counts_volumes(key) for key in keys)
    return note.own if not finding.parts or (has_volumes and are_issues) else finding.parts


def _has_less(left: Sequence[Run], runs: Sequence[Run]) -> bool:
    """It has less if a part was taken out, and not only put in doubt."""

    def spans(some: Sequence[Run]) -> list[object]:
        return [bounds(run) for run in unite([run._replace(doubtful=False, break_after="") for run in some])]

    return spans(left) != spans(runs)


def _limits_in(unread: str, tables: Tables) -> list[Finding]:
    found = findings_in(unread, tables.vocabulary)
    return [only_doubt(each) for each in found if each.effect is not Effect.UNCLEAR and each.has_verb and not each.unit]


def _under_remarks(text: str, read: Statement, tables: Tables, runs: list[Run]) -> list[Run]:
    is_about_all = read.is_limited and not read.runs
    left = explained(
        less(all_in_doubt(runs) if is_about_all else runs, read.lacking, read.incomplete), Cause.STATEMENT, text
    )
    return under_findings(left, read.ends, Why(Cause.STATEMENT, text), tables.vocabulary)


def _under_statements(runs: list[Run], written: Iterable[Written], tables: Tables) -> list[Run]:
    """One field's word on lacking parts holds for the runs of the others too."""
    changes = []
    for _, text, _, read in written:
        if read.fault:
            if limits := _limits_in(SEPARATOR.join(read.unread) or text, tables):
                why = Why(Cause.STATEMENT, text)
                changes.append(
                    Change((), partial(under_findings, findings=limits, why=why, vocabulary=tables.vocabulary))
                )
        elif read.has_remarks and (len(runs) > len(read.runs) or not read.runs):
            is_about_all = read.ends or (read.is_limited and not read.runs)
            parts = () if is_about_all else (*read.lacking, *read.incomplete) or read.runs
            changes.append(Change(parts, partial(_under_remarks, text, read, tables)))
    return changed(runs, changes)


def _weighed(
    unit: HeldUnit, runs: list[Run], notes: Iterable[LimitingNote], record: TitleRecord, is_main: bool, tables: Tables
) -> HeldUnit:
    found = [
        (note, each) for note in dict.fromkeys(notes) for each in note.findings if _is_about(each, note, unit, is_main)
    ]
    # An end comes first, since a run with two dated ends keeps its years when it is cut.
    found.sort(key=lambda pair: (not (pair[1].effect is Effect.ENDED and pair[1].parts), not pair[0].is_public))
    copies = set(copy_numbers(record.plan.rows["copy"]["copyDesignation"].read(unit.fields) or ""))

    def weigh(note: LimitingNote, finding: Finding, some: list[Run]) -> list[Run]:
        left = _under(some, only_doubt(finding) if unit.is_from_pieces else finding, note, copies, tables)
        if not note.is_public and left != some and not unit.is_from_pieces:
            record.warn(WarningCode.STAFF_NOTE_LIMITS, unit.family.text)
        return left

    lexicon = tables.vocabulary.lexicon()
    runs = changed(runs, [Change(_touched(note, each, lexicon), partial(weigh, note, each)) for note, each in found])
    named = [part for _, finding in found if finding.effect is Effect.LACKING for part in finding.parts]
    if tuple(runs) == unit.runs:
        return unit._replace(lacking=(*unit.lacking, *named)) if named else unit
    words = unit.words
    if _has_less(runs, unit.runs):
        words, starts = "", {run.start for run in runs}
        if any(run.is_single and run.start not in starts for run in unit.runs):
            record.warn(WarningCode.NAMED_AS_LACKING, unit.family.text)
    return unit._replace(runs=tuple(runs), words=words, lacking=(*unit.lacking, *named))


def under_its_notes(
    unit: HeldUnit,
    record: TitleRecord,
    written: Sequence[Written],
    stated: Mapping[Field, tuple[Run, ...]],
    is_main: bool,
    tables: Tables,
) -> HeldUnit:
    """`stated` has the runs of each of its 863-868."""
    has_words = any(each.statement.has_remarks or each.statement.fault for each in written)
    if not unit.runs or not (has_words or record.plan.extent_notes or record.plan.may_have_actions):
        return unit
    in_doubt = tables.messages.label("inDoubt")
    runs = (
        [run.in_doubt() if run.note.endswith(in_doubt) else run for run in unit.runs]
        if unit.has_notes
        else list(unit.runs)
    )
    runs = _under_statements(explained(runs, Cause.NOTE, in_doubt), written, tables)
    # Older tables name the statements themselves among the notes.
    statements = {each.text for each in written}
    notes = [note for note in notes_of_holding(record, unit.fields, stated, tables) if note.text not in statements]
    return _weighed(unit, runs, notes, record, is_main, tables) if notes or tuple(runs) != unit.runs else unit


def under_item_notes(holding: Holding, tables: Tables) -> Holding:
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
        units.append(_weighed(unit, list(unit.runs), own_notes, holding.record, True, tables) if unit.runs else unit)
    return holding._replace(units=tuple(units))


def with_later_extents_weighed(holding: Holding, tables: Tables) -> Holding:
    """An extent that comes from pieces or from a $3 was not there when the notes were weighed."""
    if not (holding.record.plan.extent_notes or holding.record.plan.may_have_actions):
        return holding
    units = [
        unit
        if stating_fields(unit)
        else under_its_notes(unit, holding.record, (), {}, unit is holding.main_unit, tables)
        for unit in holding.units
    ]
    return holding._replace(units=tuple(units))
