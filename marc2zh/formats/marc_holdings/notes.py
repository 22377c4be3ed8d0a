"""Public notes and links get their fields. No note may mean more, when it is read again, than it did."""

from collections.abc import Iterator

from pymarc import Field

from marc2zh.formats.marc_holdings.copies import SameCopies
from marc2zh.formats.marc_holdings.fields import coded_field, data_field
from marc2zh.formats.words import headed
from marc2zh.model import Link, LinkKind, Note, NoteKind, Unit
from marc2zh.tables.marc_codes import MarcCodes
from marc2zh.tables.messages import Messages
from marc2zh.text import SEPARATOR

# These are in the 008, or in fields of their own.
_ELSEWHERE: tuple[NoteKind, ...] = (NoteKind.RETENTION, NoteKind.DOUBT, NoteKind.ACCESS, NoteKind.ACTION)
_ELSEWHERE += (NoteKind.SYSTEM, NoteKind.COPY, NoteKind.BINDING, NoteKind.FORM)
_OF_ROWS = (
    ("561", "1 ", "marc.ownership"),
    ("843", "  ", "copyReproductionNote"),
    ("845", "  ", "copyTermsUseAndRepro"),
)


def _words(note: Note, messages: Messages) -> str:
    if note.kind is NoteKind.NAME and note.about:
        return f"{note.about} {messages.label('hasTitle')}: {note.text}"
    return str(note)


def _of_unit(unit: Unit, messages: Messages) -> Iterator[str]:
    """A note that stands by its runs is written with them. Any other is quoted, since its effect is in the runs."""
    extents = [each for each in (unit.extent, unit.shared_extent) if each]
    with_runs = SEPARATOR.join({run.note for extent in extents for run in extent.recorded})
    marks = messages.label("notInterpreted"), messages.label("inDoubt")
    for note in unit.notes:
        if note.kind not in _ELSEWHERE and note.text not in with_runs and note.text not in marks:
            yield headed(messages.label("asRecorded"), unit.heading, str(note).replace(";", ","))


def location_notes(same: SameCopies, messages: Messages) -> list[str]:
    notes = [_words(note, messages) for note in same.copies[0].notes if note.kind not in _ELSEWHERE]
    return list(dict.fromkeys(notes + [text for unit in same.units for text in _of_unit(unit, messages)]))


def _link(link: Link, codes: MarcCodes) -> Field:
    indicators = ("4" if link.url.lower().startswith("http") else " ") + codes.of("link", link.kind.value)
    label = ("y" if link.kind is LinkKind.RESOURCE else "3", link.label)
    return data_field("856", indicators, [label, ("u", link.url), ("z", link.note)])


def note_fields(same: SameCopies, codes: MarcCodes) -> Iterator[Field]:
    copy, described = same.copies[0], same.copies[0].description
    # The field for the form is not repeatable.
    form = SEPARATOR.join([note.text for note in copy.notes if note.kind is NoteKind.FORM])
    if form:
        yield data_field(codes.notes[NoteKind.FORM], "  ", [("a", form)])
    for note in copy.notes:
        if note.coded:
            yield coded_field(note.coded)
        elif note.kind in codes.notes and note.kind is not NoteKind.FORM:
            yield data_field(codes.notes[note.kind], "  ", [("a", note.text)])
        elif note.kind is NoteKind.ACTION:
            yield data_field("583", "1 ", note.details or [("a", note.text)])
    if name := next((unit.name for unit in same.units[:1] if unit.name != unit.heading), None):
        yield data_field("844", "  ", [("a", name)])
    for tag, indicators, row in _OF_ROWS:
        if coded := described.get(f"marc.{row.removeprefix('marc.')}AsCoded"):
            yield from map(coded_field, coded)
        elif text := described.get(row):
            yield data_field(tag, indicators, [("a", text)])
    # A field with two addresses is two links.
    for link in dict.fromkeys([each.coded or each for each in copy.links]):
        yield _link(link, codes) if isinstance(link, Link) else coded_field(link)
