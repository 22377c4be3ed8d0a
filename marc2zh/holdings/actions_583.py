"""In a shared-print 583, $l is the kind of fault and $z has the parts. Missing volumes limit, and marginalia do not."""

from collections.abc import Iterator
from typing import NamedTuple

from pymarc import Field

from marc2zh.extent.claims.claim import Kind
from marc2zh.extent.note_patterns import Effect
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.notes.clauses import LOSS, UNITS, has
from marc2zh.extent.notes.reading import Finding, findings_in
from marc2zh.extent.notes.words import words_in
from marc2zh.extent.runs import Run
from marc2zh.extent.statements.numbering import parse
from marc2zh.extent.vocabulary import Vocabulary
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import subfield_values
from marc2zh.text import SEPARATOR

_HARMLESS = {Role.TOPIC, Role.THING, Role.PAPERWORK, Role.COMMITMENT, Role.FORM, Role.HARMLESS}


class Action(NamedTuple):
    text: str
    findings: tuple[Finding, ...]
    reviewed: tuple[Run, ...]  # the parts that the action is about, if it names any


class _Faults(NamedTuple):
    """Several kinds of fault may share one list of parts."""

    kinds: list[str]
    notes: list[str]


def _faults(field: Field, tables: Tables) -> list[_Faults]:
    found = [_Faults([], [])]
    for code, value in field.subfields:
        # Parts are often typed into a second $l.
        is_note = code == tables.extent.note or (bool(found[-1].kinds) and any(map(str.isdigit, value)))
        if value and code == tables.extent.action.fault and not (is_note and not found[-1].notes):
            if found[-1].kinds and found[-1].notes:
                found.append(_Faults([], []))
            found[-1].kinds.append(value)
        elif value and code in (tables.extent.note, tables.extent.action.fault):
            found[-1].notes.append(value)
    return found


def _under_kind(kind: str, note: str, vocabulary: Vocabulary) -> tuple[Finding, ...]:
    """A note with a verb of its own needs none from $l: `$lmissing volumes$zMissing v.3`."""
    own = findings_in(note, vocabulary)
    if has(words_in(note, vocabulary), LOSS) and any(each.names_parts for each in own):
        return own
    return findings_in(f"{kind.rstrip(' .;')}, {note}", vocabulary)


def _findings(faults: _Faults, is_harmless_action: bool, vocabulary: Vocabulary) -> Iterator[Finding]:
    parts = SEPARATOR.join(faults.notes)
    limiting = [kind for kind in faults.kinds if findings_in(kind, vocabulary)]
    for kind in limiting:
        found = _under_kind(kind, parts, vocabulary)
        yield from found if limiting == faults.kinds else map(Finding.as_doubt, found)
    if not limiting:
        is_known = [has(words_in(kind, vocabulary), _HARMLESS) for kind in faults.kinds]
        is_harmless = is_harmless_action or (bool(is_known) and all(is_known))
        found = findings_in(parts, vocabulary)
        yield from (each for each in found if not is_harmless or each.has_loss or each.effect is not Effect.UNCLEAR)


def read_action(field: Field, tables: Tables) -> Action:
    layout, vocabulary = tables.extent.action, tables.vocabulary
    name, materials = field.get(layout.name) or "", field.get(layout.materials) or ""
    is_harmless = has(words_in(name, vocabulary), Role.COMMITMENT, Role.HARMLESS)
    findings = [each for each in findings_in(name, vocabulary) if each.claims[0].kind is Kind.LACKING]
    findings += [each for faults in _faults(field, tables) for each in _findings(faults, is_harmless, vocabulary)]
    if not findings:
        return Action("", (), ())
    about = words_in(materials, vocabulary)
    if not has(about, Role.PARTS) and (units := [word.role for word in about if word.role in UNITS]):
        findings = [each._replace(unit=units[0]) for each in findings]
    text = ", ".join(subfield_values(field, layout.fault + tables.extent.note)) or name
    return Action(text, tuple(findings), parse(materials, vocabulary) or ())
