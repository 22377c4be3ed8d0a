"""Count the tags and subfields of a title's source records that its MARC output does not have."""

from collections import Counter
from collections.abc import Iterable

from pymarc import Field

from marc2zh.formats.marc_holdings.records import MarcTitle
from marc2zh.tables.compiled import Tables

# Every record gets these.
_ALWAYS = ("001", "004", "008")


class Written:
    """Know what the records of one title say."""

    def __init__(self, title: MarcTitle, tables: Tables) -> None:
        self._tables = tables
        fields = [field for record in title.records for field in record.fields + record.items]
        self._tags = {*_ALWAYS, *(field.tag for field in fields)}
        self._subfields = {(field.tag, *subfield) for field in fields for subfield in field.subfields}
        self._values = {value for _, _, value in self._subfields}
        self._item_codes = {code for tag, code, _ in self._subfields if tag in tables.piece_tags}
        self._may_move = {tables.record.location, *tables.piece_tags, *tables.record.item_tags, *tables.companion_tags}

    def _has(self, field: Field, code: str, value: str) -> bool:
        tables, tag = self._tables, field.tag
        if (tag, code, value) in self._subfields:
            return True
        if tables.privacy.is_staff_note(field, code) or code not in tables.used.get(tag, ""):
            return False
        if tag in tables.extent_tags:
            return True  # it is written anew, as pairs or as text
        if tag in tables.piece_tags and code in self._item_codes:
            return True  # as a status or a label in the usual words
        return tag in self._may_move and value in self._values

    def lacks(self, field: Field) -> list[str]:
        """Return the field's tag if none of it is written, or else each subfield that is not, as in `852$x`."""
        if field.control_field:
            return [] if field.tag in self._tags else [field.tag]
        stated = [subfield for subfield in field.subfields if subfield.value]
        lacking = [f"{field.tag}${code}" for code, value in stated if not self._has(field, code, value)]
        return [field.tag] if lacking and len(lacking) == len(stated) else lacking


def not_written(source: Iterable[Field], title: MarcTitle, tables: Tables) -> Counter[str]:
    written = Written(title, tables)
    return Counter([name for field in source for name in written.lacks(field)])
