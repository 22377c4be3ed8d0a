"""Find the notes that put an extent in doubt because they were not understood, or name no parts."""

from collections.abc import Iterator
from typing import NamedTuple

from pymarc import Field

from marc2zh.extent.note_patterns import Effect
from marc2zh.extent.notes.reading import Finding, findings_in
from marc2zh.holdings.actions_583 import read_action
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields


class UnclearNote(NamedTuple):
    field: Field
    finding: Finding
    is_public: bool


def _is_unclear(finding: Finding) -> bool:
    """A note that plainly names lacking parts, or an end, has been understood."""
    is_vague = finding.effect in (Effect.GONE, Effect.IN_DOUBT) and not finding.names_parts
    return (is_vague or finding.effect is Effect.UNCLEAR) and bool(finding.words)


def unclear_notes(fields: Fields, tables: Tables) -> Iterator[UnclearNote]:
    layout = tables.extent
    for source in (each for each in layout.notes if each.tag != layout.action.tag):
        for field in source.fields_in(fields):
            found = (each for text in source.of_field(field) for each in findings_in(text, tables.vocabulary))
            yield from (UnclearNote(field, each, source in layout.public_notes) for each in found if _is_unclear(each))
    for field in fields.get(layout.action.tag, ()):
        found = (each for each in read_action(field, tables).findings if _is_unclear(each))
        yield from (UnclearNote(field, each, not tables.privacy.is_private(field)) for each in found)
