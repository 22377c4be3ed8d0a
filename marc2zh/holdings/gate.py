"""Keep what is hidden out of everything that shows a title's own fields.

The model is made only of holdings that may be shown. The copy of the bibliographic record, the search terms and the
preview's page show fields as well, and ask the gate about each.
"""

from collections.abc import Iterable, Iterator

from pymarc import Field, Record

from marc2zh.diagnostic_codes import Reason
from marc2zh.holdings.holding import HeldPiece, Holding, TitleHoldings
from marc2zh.holdings.locations_852 import names_in
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields, by_tag, stands_for, with_partners

_HIDING = (Reason.SUPPRESSED, Reason.OTHER_LOCATION)


def _contents(groups: Iterable[Fields]) -> set[str]:
    """A record is decoded anew for each use, so its fields are known by their text."""
    return {str(field) for fields in groups for some in fields.values() for field in some}


class Gate:
    """Know which fields belong to a title's hidden locations and pieces, and to no others."""

    def __init__(self, title: TitleHoldings, tables: Tables) -> None:
        self._tables = tables
        self._fields: set[str] = set()
        self._names: set[str] = set()
        hidden = [holding for holding, reason in title.left_out if reason in _HIDING]
        pieces = [piece for holding in title.holdings + hidden for piece in holding.suppressed]
        pieces += [piece for holding in hidden for piece in holding.pieces]
        if hidden or pieces:
            self._fields = self._only_hidden(hidden, pieces, title.holdings)
        if hidden or title.hidden_records:
            of_hidden = [*(each.fields for each in hidden), *(by_tag(each.fields) for each in title.hidden_records)]
            self._names = self._names_of(of_hidden) - self._names_of(each.fields for each in title.holdings)

    def _own_fields(self, holding: Holding) -> Fields:
        """Most of a bibliographic record is the title's, whichever holdings stand in it."""
        if not holding.record.is_bibliographic:
            return holding.fields
        layout = self._tables.record
        own = {layout.location, *layout.tied_tags, *layout.item_tags, *self._tables.companion_tags}
        return {tag: some for tag, some in holding.fields.items() if tag in own}

    def _only_hidden(self, hidden: list[Holding], pieces: list[HeldPiece], shown: list[Holding]) -> set[str]:
        of_pieces = _contents(piece.own for piece in pieces)
        of_shown_pieces = _contents(piece.fields for holding in shown for piece in holding.pieces)
        # A piece that has moved to a hidden place is still among the fields of the 852 that it stood with.
        items = _contents({tag: piece.own[tag]} for piece in pieces for tag in self._tables.piece_tags & {*piece.own})
        of_shown = _contents(holding.fields for holding in shown) - items
        return (_contents(map(self._own_fields, hidden)) | of_pieces) - of_shown - of_shown_pieces

    def _names_of(self, holdings: Iterable[Fields]) -> set[str]:
        """Return the ids and libraries by which a field may name one of these holdings."""
        layout, names = self._tables.record, set()
        for fields in holdings:
            names.update(self._tables.rows["title"]["recordId"].values(fields))
            for place in fields.get(layout.location, ()):
                names.update(place.get_subfields(*layout.ties, *layout.library_subfields))
        return {name.casefold() for name in names}

    def _is_hidden(self, field: Field) -> bool:
        if self._fields and str(field) in self._fields:
            return True
        return bool(self._names) and not self._names.isdisjoint(names_in(field, self._tables))

    def hidden_among(self, fields: list[Field]) -> set[Field]:
        """Return those of a record's fields that go with something hidden, and their partners in another script."""
        return with_partners({field for field in fields if self._is_hidden(field)}, fields)

    def private_among(self, fields: list[Field]) -> set[Field]:
        """Return those of a record's fields that are for staff as a whole."""
        return with_partners({field for field in fields if self._tables.privacy.is_private(field)}, fields)

    def _public_fields(self, fields: list[Field]) -> Iterator[Field]:
        privacy = self._tables.privacy
        withheld = self.hidden_among(fields) | self.private_among(fields)
        for field in fields:
            if field in withheld or stands_for(field) in self._tables.record.item_tags:
                continue
            if field.control_field:
                yield field
            elif public := [each for each in field.subfields if not privacy.is_staff_note(field, each.code)]:
                yield Field(field.tag, field.indicators, public)

    def public(self, record: Record) -> Record:
        """Return a record without its hidden fields, private fields and staff notes."""
        shown = Record(fields=list(self._public_fields(record.fields)))
        shown.leader = record.leader
        return shown
