"""These are the steps from a title's records to its holdings, in their order."""

import re
from collections.abc import Container, Iterable, Mapping

from marc2zh.diagnostic_codes import Reason, WarningCode
from marc2zh.extent.statements.numbering import parse
from marc2zh.holdings.absent_pieces import doubt_absent_pieces
from marc2zh.holdings.copies import counted, in_one_part
from marc2zh.holdings.extent_of_items import with_extent_of_items
from marc2zh.holdings.holding import FieldGroup, Holding, LeftOut, Path, TitleHoldings
from marc2zh.holdings.items_876 import PieceFinder, PieceReader, with_one_status_each
from marc2zh.holdings.labels import NO_LABEL, read_label
from marc2zh.holdings.loans import CirculationRow
from marc2zh.holdings.local_items import ItemPlacer, Splits, described_by_live_item, place_of
from marc2zh.holdings.locations_852 import Split, Ties
from marc2zh.holdings.notes import conditions, part_titles, with_further_forms, with_note_fields
from marc2zh.holdings.notes_on_extent import add_item_notes, add_notes_to_later_extents
from marc2zh.holdings.places import Places
from marc2zh.holdings.records import CONVERTED, TitleRecord
from marc2zh.holdings.retention import add_end_from_008, apply_place_qualifiers, apply_retention_policy
from marc2zh.holdings.stated_units import UnitReader
from marc2zh.holdings.suppression import Located, Suppression
from marc2zh.holdings.units_of_labels import place_labelled_pieces
from marc2zh.holdings.untied_pieces import PieceAssigner
from marc2zh.holdings.volumes_in_call_numbers import call_numbers_name_volumes, volume_in
from marc2zh.tables.compiled import Tables

# Each is one more level of XML, and parsers refuse documents that nest too deeply.
MAX_SUBLOCATIONS = 50
_YEARS = re.compile(r"\(\d{4}|\d{4} ?-")

Loans = Mapping[str, CirculationRow]


class TitleReader:
    def __init__(self, tables: Tables, institution: str, places: Places, nowhere: str = "") -> None:
        self._tables, self._institution, self._nowhere = tables, institution, nowhere
        self._ties, self._items = Ties(tables), ItemPlacer(tables, institution)
        self._units, self._finder = UnitReader(tables), PieceFinder(tables)
        self._pieces, self._assigner = PieceReader(tables, self._finder), PieceAssigner(tables, self._finder)
        self._suppression = Suppression(tables, places, self._finder)
        self.suppresses, self.temporary_paths = self._suppression.is_in_force, self._suppression.temporary_paths

    def _is_statement(self, code: str) -> bool:
        """Some Aleph sites keep `#1(1901) - 40(1940)` where MARC has the institution."""
        return bool(_YEARS.search(code) and parse(code.lstrip("#"), self._tables.vocabulary))

    def _path_of(self, group: FieldGroup) -> Path:
        if group.institution:
            return (group.institution,)
        rows, location = group.record.plan.rows["location"], self._tables.record.location
        root, below = place_of(rows, group.fields)
        if root and self._is_statement(root[0]):
            group.record.warn(WarningCode.STATEMENT_AS_INSTITUTION, location, root[0])
        elif root:
            return *root, *below
        if owner := self._institution or rows["owningInstitution"].read(group.fields):
            return owner, *below
        if below:
            group.record.warn(WarningCode.NO_INSTITUTION, location, below[0])
        elif self._nowhere and location not in group.fields and not self._tables.stating_tags.isdisjoint(group.fields):
            group.record.warn(WarningCode.PREVIEW_ONLY, location)
            return (self._nowhere,)
        return tuple(below)

    def _holding(self, located: Located, split: Split, loans: Loans) -> Holding:
        group, path, found = located
        record, rows, labelled = group.record, group.record.plan.rows, group.hidden or group.fields
        text = rows["location"]["materials"].read(labelled)
        materials = read_label(text, self._tables) if text else NO_LABEL
        if group.has_volumes_in_call_numbers and not (text or found) and self._tables.stating_tags.isdisjoint(labelled):
            materials = volume_in(labelled, self._tables)
        number = rows["copy"]["copyDesignation"].read(labelled) or materials.copy
        stated = self._units.read(group, are_fields_tied=bool(found or split.untied))
        pieces = self._pieces.read(group, found, stated, loans) if found else ()
        notes = conditions(record, stated, pieces, self._tables)
        if stated.coded:
            notes += part_titles(stated, self._tables)
        return Holding(group, record, stated.fields, path, materials, number, stated.units, pieces, notes)

    def _read_record(self, split: Split, loans: Loans) -> tuple[list[Holding], list[LeftOut]]:
        located, left_out = [], []
        for group in split.groups:
            path = self._path_of(group)
            if 0 < len(path) <= 1 + MAX_SUBLOCATIONS:
                located.append(Located(group, path, self._finder.find(group)))
            else:
                reason = Reason.LOCATION_TOO_DEEP if path else Reason.NO_LOCATION
                left_out.append(LeftOut(Holding(group, group.record, group.fields, path), reason))
        if self.suppresses:
            located = self._suppression.without_hidden(located, split.untied)
        holdings = self._assigner.divide([self._holding(each, split, loans) for each in located], split.untied)
        if self.suppresses:
            holdings = [self._suppression.without_marks(each, may_have_moved=bool(split.untied)) for each in holdings]
            left_out += [LeftOut(holding, Reason.SUPPRESSED) for holding in holdings if not holding.units]
        return [self._with_notes(holding) for holding in holdings if holding.units], left_out

    def _with_notes(self, holding: Holding) -> Holding:
        if holding.group.items and (row := holding.record.plan.rows["piece"]["isLocation"]).choices:
            holding = holding._replace(pieces=tuple([piece for piece in holding.pieces if not row.read(piece.own)]))
        if holding.pieces:
            holding = place_labelled_pieces(holding, self._tables)
        if holding.main_unit.claims.stated or len(holding.units) > 1:
            holding = add_end_from_008(holding, self._tables)
        holding = apply_retention_policy(holding, self._tables)
        if holding.record.plan.note_rows:
            holding = with_note_fields(holding, self._tables)
        if holding.record.plan.form_tags:
            holding = with_further_forms(holding, self._tables)
        if holding.record.plan.may_have_qualifiers:
            holding = apply_place_qualifiers(holding, self._tables)
        return holding

    def _is_book(self, record: TitleRecord) -> bool:
        return record.is_bibliographic and record.leader[7] in self._tables.record.book_levels

    def _counted(self, holdings: list[Holding], records: Iterable[TitleRecord]) -> list[Holding]:
        tables = self._tables
        of_one_part: Container[Holding] = ()
        if len(holdings) > 1:
            holdings = with_one_status_each(holdings, tables)
        # Without pieces, it only matters where copies in several forms are summed.
        if len(holdings) > 1 or (holdings and holdings[0].pieces):
            of_one_part = in_one_part(holdings, any(map(self._is_book, records)))
        done = []
        for holding in holdings:
            is_one_part = holding in of_one_part
            if holding.pieces:
                holding = add_item_notes(with_extent_of_items(holding, tables), tables)
            if holding.pieces or holding.materials.runs:
                holding = add_notes_to_later_extents(holding, tables)
            holding = counted(holding, is_one_part, tables)
            if holding.pieces:
                holding = doubt_absent_pieces(holding, tables)
            done.append(described_by_live_item(holding, tables) if holding.group.items else holding)
        return done

    def read(self, title_id: str | None, records: list[TitleRecord], loans: Loans) -> TitleHoldings:
        splits: Splits = {record: self._ties.split(record) for record in records if record.outcome == CONVERTED}
        hidden = [each for each in records if each.reason is Reason.SUPPRESSED and not each.is_bibliographic]
        if self._items.applies_to(splits):
            splits = self._items.placed(splits, hidden)
        has_volumes = call_numbers_name_volumes(
            [group for split in splits.values() for group in split.groups], self._tables
        )
        holdings: list[Holding] = []
        left_out: list[LeftOut] = []
        for split in splits.values():
            if has_volumes:
                split = split._replace(
                    groups=[group._replace(has_volumes_in_call_numbers=True) for group in split.groups]
                )
            read, unplaced = self._read_record(split, loans)
            holdings += read
            left_out += unplaced
        return TitleHoldings(title_id, self._counted(holdings, splits), left_out, tuple(hidden))
