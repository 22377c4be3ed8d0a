"""Say which fields and subfields are for a library's staff alone, as [privacy] has it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from pymarc import Field, Indicators

from marc2zh.tables.layout import Blaming
from marc2zh.tables.note_sources import NoteSources
from marc2zh.tables.shapes import Mark, mark_of
from marc2zh.tables.sources import Source, stands_for, tag_range

_PUBLIC = "1"
_ACTION, _ACTION_NAME, _AGENT = "583", "a", "k"

# Each is a tag and a subfield code.
Subfields = frozenset[tuple[str, str]]


@dataclass(frozen=True, slots=True)
class Privacy:
    staff_notes: Subfields
    unreadable: Subfields  # the staff notes that no row may read
    bibliographic: frozenset[str]
    private_tags: list[str]
    private_indicator: str
    shared_print_actions: frozenset[str]
    hidden_fields: list[Mark]
    local_tags: re.Pattern[str]

    def _is_shared_print(self, field: Field) -> bool:
        if stands_for(field) != _ACTION or field.indicator1 == self.private_indicator:
            return False
        return (field.get(_ACTION_NAME) or "").casefold().rstrip(" .,;:") in self.shared_print_actions

    def is_private(self, field: Field) -> bool:
        """Tell whether the whole field is for staff, as `541 ## $aGift of A. Reader` is."""
        if stands_for(field) not in self.private_tags or field.indicator1 == _PUBLIC:
            return False
        return not self._is_shared_print(field)

    def is_staff_note(self, field: Field, code: str) -> bool:
        return (stands_for(field), code) in self.staff_notes or (code == _AGENT and self._is_shared_print(field))

    def for_rows(self, field: Field) -> Field:
        """Mark a shared-print action as public, since programmes leave its indicator blank."""
        if not self._is_shared_print(field):
            return field
        return Field(field.tag, Indicators(_PUBLIC, field.indicator2), [s for s in field.subfields if s.code != _AGENT])


def _subfields(written: Iterable[str]) -> Subfields:
    return frozenset((tag, code) for note in map(Source, written) for tag in note.tags for code in note.codes)


def privacy_of(written: Mapping[str, Any], notes: NoteSources, blaming: Blaming) -> Privacy:
    public = _subfields(notes.public)
    with blaming("privacy.staffNotes"):
        unreadable = _subfields(written["staffNotes"] + notes.staff) - public
    with blaming("privacy.earlierStaffNotes"):
        staff_notes = unreadable | (_subfields(written["earlierStaffNotes"]) - public)
    with blaming("privacy.bibliographic"):
        listed = [tag for tags in written["bibliographic"] for tag in tag_range(tags)]
    with blaming("privacy.notBibliographic"):
        not_bibliographic = re.compile(written["notBibliographic"])
    with blaming("privacy.localTags"):
        local_tags = re.compile(written["localTags"])
    with blaming("privacy.hiddenFields"):
        hidden = [mark_of(text) for text in written["hiddenFields"]]
    return Privacy(
        staff_notes=staff_notes,
        unreadable=unreadable,
        bibliographic=frozenset(tag for tag in listed if not not_bibliographic.fullmatch(tag)),
        private_tags=written["private"],
        private_indicator=written["privateIndicator"],
        shared_print_actions=frozenset(name.casefold() for name in written["sharedPrintActions"]),
        hidden_fields=hidden,
        local_tags=local_tags,
    )
