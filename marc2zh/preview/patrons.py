"""A location is said here as a reader of the catalogue would be told it."""

from collections import Counter
from collections.abc import Iterator

from marc2zh.formats.words import extent_words, headed, in_one_text
from marc2zh.model import Location
from marc2zh.tables.compiled import Tables


def patron_lines(location: Location, tables: Tables) -> Iterator[str]:
    label = tables.messages.label
    if location.call_numbers:
        yield f"Call number: {in_one_text(location.call_numbers)}"
    kinds = {family.unit: family.label or "Holds" for family in tables.families}
    shows_form = len({unit.form for unit in location.units}) > 1
    for unit in location.units:
        about = ", ".join(filter(None, (unit.name, label(unit.form.name) if unit.form and shows_form else None)))
        if unit.extent or about:
            heading = f"{kinds[unit.kind]} ({about})" if about else kinds[unit.kind]
            yield headed(heading, extent_words(unit.extent)) + unit.extent.doubt_in_words()
    if location.number_of_copies > 1:
        yield f"Copies: {location.number_of_copies}"
    if statuses := Counter(piece.status for piece in location.pieces):
        yield "Items: " + ", ".join(f"{count:,} {label(status.name)}" for status, count in statuses.most_common())
    if location.lending:
        terms = location.description["unionCatLendingInfo"].serviceNotes
        yield f"Lending: {terms or label(location.lending.name) + ' lend'}"
    of_units = [note for unit in location.units for note in unit.notes]
    if notes := in_one_text([*location.notes, *location.links, *of_units]):
        yield f"Note: {notes}"
