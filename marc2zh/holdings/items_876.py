"""Pieces come from 876-878, from $p in 852 and 863-865, and from local item fields. Each is tied to its part."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from pymarc import Field

from marc2zh.holdings.enumeration_863 import UNPUBLISHED, Coded, link_order, links_of
from marc2zh.holdings.holding import FieldGroup, HeldPiece, Holding, Path, UnitKey
from marc2zh.holdings.labels import NO_LABEL, read_label
from marc2zh.holdings.loans import CIRCULATION_FILE, CirculationRow, loan_key
from marc2zh.holdings.stated_units import StatedUnits
from marc2zh.holdings.volumes_in_call_numbers import volume_in
from marc2zh.schema.codes import CircStatus
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.rows import Miss
from marc2zh.tables.sources import Fields, subfield_values

# 863 $p may start with B for bound or U for unbound.
_BINDING_MARKS = ("B", "U")


class PieceFields(NamedTuple):
    """These fields describe one piece, and have not been read yet."""

    own: Fields
    family: Family | None = None  # None for the group's main unit
    parts: tuple[Field, ...] = ()  # the 863-865 that it is tied to
    is_hidden: bool = False


def _with_more(piece: PieceFields, same: PieceFields) -> PieceFields:
    """Two fields with one barcode describe one piece."""
    own = piece.own
    for tag, fields in same.own.items():
        own.setdefault(tag, []).extend(field for field in fields if field not in own[tag][:2])
    return piece._replace(parts=piece.parts + same.parts) if same.parts else piece


class PieceFinder:
    def __init__(self, tables: Tables) -> None:
        self._tables, self._location = tables, tables.record.location
        self._barcode = tables.rows["piece"]["pieceDesignation"]
        self._barcode_codes = {tag: source.codes for source in self._barcode.sources for tag in source.tags}
        self._single_tags = {tag for family in tables.families for tag in (family.values, family.items)}
        self._single_tags.update(tables.record.item_tags)

    def names_piece(self, field: Field) -> bool:
        return bool(subfield_values(field, self._barcode_codes.get(field.tag, "")))

    def without_piece(self, place: Field) -> Field:
        """Some subfields of an 852 describe one piece, and not all that stand there."""
        own = self._tables.record.piece_subfields
        general = [each for each in place.subfields if each.code not in own]
        return place if len(general) == len(place.subfields) else Field(place.tag, place.indicators, general)

    def common_fields(self, fields: Fields) -> Fields:
        """A group says this of all its pieces."""
        common = {tag: some for tag, some in fields.items() if tag not in self._single_tags}
        if places := fields.get(self._location):
            common[self._location] = [self.without_piece(places[0])]
        return common

    def _describes_item(self, part: Field, item: Field) -> bool:
        barcode, own = (self._barcode.read({field.tag: [field]}) or "" for field in (item, part))
        return not barcode or own in ("", barcode) or (own.startswith(_BINDING_MARKS) and own[1:] == barcode)

    def _of_family(self, fields: Fields, family: Family) -> Iterator[PieceFields]:
        if family.values not in fields:
            yield from (PieceFields({item.tag: [item]}, family) for item in fields[family.items])
            return
        links = {part: next(iter(links_of(part, self._tables)), "") for part in fields.get(family.values, ())}
        by_link = {link: part for part, link in reversed(links.items()) if "." in link}
        described = set()
        for item in fields.get(family.items, ()):
            parts = tuple([by_link[link] for link in links_of(item, self._tables) if link in by_link])
            own = {item.tag: [item]}
            if parts and self._describes_item(parts[0], item):
                own[family.values] = [parts[0]]
                described.add(parts[0])
            yield PieceFields(own, family, parts)
        others = [part for part in links if part not in described and self.names_piece(part)]
        for part in sorted(others, key=lambda part: link_order(links[part])):
            if part.indicator2 != UNPUBLISHED:
                yield PieceFields({part.tag: [part]}, family, (part,))

    def find(self, group: FieldGroup) -> list[PieceFields]:
        if not group.record.plan.may_have_pieces:
            return []
        found = [PieceFields({item.tag: [item]}) for item in group.items]
        for family in self._tables.families:
            if family.items in group.fields or family.values in group.fields:
                found += self._of_family(group.fields, family)
        for place in filter(self.names_piece, group.fields.get(self._location, ())[:1]):
            if len(found) == 1 and not self._barcode.read(found[0].own):
                found = [found[0]._replace(own=found[0].own | {place.tag: [place]})]
            else:
                found.append(PieceFields({place.tag: [place]}))
        if len(found) < 2:
            return found
        by_barcode: dict[str | int, PieceFields] = {}
        for number, piece in enumerate(found):
            key = self._barcode.read(piece.own) or number
            by_barcode[key] = _with_more(by_barcode[key], piece) if key in by_barcode else piece
        return list(by_barcode.values())


class PieceReader:
    def __init__(self, tables: Tables, finder: PieceFinder) -> None:
        self._tables, self._finder = tables, finder
        self._status = tables.rows["circulation"]["circStatus"]

    def _status_of(self, fields: Fields, loan: CirculationRow | None, misses: set[Miss]) -> CircStatus:
        known = self._tables.loan_statuses
        status: CircStatus | None
        if loan and loan.status:
            status, is_known = known.look_up(loan.status)
            if not is_known:
                misses.add(Miss(CIRCULATION_FILE, loan.status))
        else:
            status = self._status.read(fields, misses)
        if status not in (None, CircStatus.undefined) or self._tables.usual_status is None:
            return CircStatus.undefined if status is None else status
        words = [loan.status] if loan and loan.status else self._status.values(fields)
        is_called_unknown = any(known.look_up(word)[0] is CircStatus.undefined for word in words)
        return CircStatus.undefined if is_called_unknown else CircStatus(self._tables.usual_status)

    def read(
        self, group: FieldGroup, found: Sequence[PieceFields], stated: StatedUnits, loans: Mapping[str, CirculationRow]
    ) -> tuple[HeldPiece, ...]:
        common, tables = self._finder.common_fields(stated.fields), self._tables
        coded: dict[Field, tuple[UnitKey, Coded]] = {}
        for kind, own_coded in stated.coded.items():
            for each in own_coded:
                coded[each.field] = UnitKey(kind, each.name), each
        # A piece that is tied to no part goes with the unit of its kind that has no name, or else with the first.
        usual: dict[Family | None, UnitKey] = {None: stated.units[0].key}
        for held in stated.units:
            if held.family not in usual or not held.key.name:
                usual[held.family] = held.key
        pieces, rows = [], group.record.plan.rows["piece"]
        for own, family, tied, is_hidden in found:
            fields, parts = common | own, [part for part in tied if part in coded]
            unit = coded[parts[0]][0] if parts and family and parts[0].tag == family.values else usual[family]
            runs = tuple([run for part in parts if coded[part][0] == unit for run in coded[part][1].runs])
            text = rows["part"].read(fields)
            label, part_text = read_label(text, tables) if text else NO_LABEL, ""
            if group.has_volumes_in_call_numbers and not (text or runs):
                label = volume_in(fields, tables)
            # $3 is the more exact where the 863 is a range.
            if not (runs and all(run.is_single for run in runs)):
                runs, part_text = label.runs or runs, label.words
            barcode = rows["pieceDesignation"].read(fields)
            loan = loans.get(loan_key(barcode)) if loans and barcode else None
            status = self._status_of(fields, loan, group.record.misses)
            copy = rows["copyDesignation"].read(fields) or label.copy
            is_gone = status in tables.gone
            pieces.append(
                HeldPiece(
                    group.record, own, fields, unit, barcode, copy, status, is_gone, loan, runs, part_text, is_hidden
                )
            )
        return tuple(pieces)


def with_one_status_each(holdings: list[Holding], tables: Tables) -> list[Holding]:
    """A barcode that stands in several records of one location is one piece, with the gravest of its statuses."""
    statuses: dict[tuple[Path, str | None], set[CircStatus]] = {}
    for holding in holdings:
        for piece in holding.pieces:
            if piece.barcode:
                statuses.setdefault((holding.path, piece.barcode), set()).add(piece.status)
    if all(len(stated) == 1 for stated in statuses.values()):
        return holdings
    gravity = tables.gravity[CircStatus]

    def with_gravest(piece: HeldPiece, path: Path) -> HeldPiece:
        stated = statuses.get((path, piece.barcode), set()) - {CircStatus.undefined}
        status = min(stated, key=lambda status: (gravity.get(status, len(gravity)), status), default=piece.status)
        return piece if status is piece.status else piece._replace(status=status, is_gone=status in tables.gone)

    return [each._replace(pieces=tuple([with_gravest(piece, each.path) for piece in each.pieces])) for each in holdings]
