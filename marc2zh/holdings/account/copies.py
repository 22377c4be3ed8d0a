"""Each copy of a holding is described, with what it has of each unit."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from marc2zh.extent.numerals import copy_numbers
from marc2zh.extent.runs import Run
from marc2zh.holdings.account import format_rows
from marc2zh.holdings.account.call_numbers import call_numbers, fields_to_read, locator, without_volume
from marc2zh.holdings.account.describing import Describing
from marc2zh.holdings.account.links_856 import links_of
from marc2zh.holdings.account.notes import doubt_notes, once_each, remarks, row_notes, unit_notes
from marc2zh.holdings.account.number_of_pieces import has_all_its_pieces
from marc2zh.holdings.circulation import NOT_LENT, reservations, until_return
from marc2zh.holdings.extents import extent_of
from marc2zh.holdings.holding import HeldCopy, HeldPiece, HeldUnit, Holding
from marc2zh.holdings.unit_names import names_of
from marc2zh.model import Copy, Description, Extent, Note, NoteKind, Piece, Unit
from marc2zh.schema.codes import Completeness, PhysicalForm
from marc2zh.schema.declaration import Values
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields, without_tags

CopyIds = Mapping[tuple[Holding, HeldCopy], str]


def _with_first_item(holding: Holding, copy: HeldCopy, fields: Fields, tables: Tables) -> Fields:
    if not (copy.pieces and holding.group.items):
        return fields
    first = (copy.live_pieces or copy.pieces)[0]
    return fields | {tag: some for tag, some in first.fields.items() if tag in tables.record.item_tags}


def copy_ids(holdings: Sequence[Holding], tables: Tables) -> CopyIds:
    """Copies that share an id are numbered. Those that are gone count too, so that an id is the same at every level."""
    copies_in_record = Counter(holding.record for holding in holdings for _ in holding.copies)
    taken: Counter[str] = Counter()
    ids = {}
    for holding in holdings:
        row = holding.record.plan.rows["copy"]["copyId"]
        for copy in holding.copies:
            if own := row.read(_with_first_item(holding, copy, holding.fields, tables)):
                taken[own] += 1
                is_shared = copies_in_record[holding.record] > 1 or taken[own] > 1
                ids[holding, copy] = f"{own}-{taken[own]}" if is_shared else own
    return ids


def _unit(holding: Holding, unit: HeldUnit, form: PhysicalForm | None, tables: Tables) -> Unit:
    notes: list[Note] = []
    if holding.record.plan.has_extent_notes:
        fields = {tag: unit.fields[tag] for tag in (unit.family.values, unit.family.text) if tag in unit.fields}
        notes += unit_notes(holding.record, "copy", unit, fields, tables)
    if any(run.doubt for run in unit.claims.runs):
        beside = [
            *remarks(unit),
            *notes,
            *row_notes(holding.record, "copy", without_tags(unit.fields, tables.extent_tags)),
        ]
        notes[:0] = doubt_notes(holding, unit, beside, tables)
    notes[:0] = remarks(unit)
    name = next(iter(names_of(holding, unit)), None)
    return Unit(unit.key.kind, extent_of(unit, tables, holding.wall), form, name, unit.key.heading, once_each(notes))


def _only(extent: Extent, runs: list[Run]) -> Extent:
    return replace(extent, holdings=tuple([claims.of_runs(runs) for claims in extent.holdings if runs]))


class _UnitsOfCopies:
    """Runs that name a copy are that copy's. Where there are several, the others are stated for all together."""

    def __init__(self, holding: Holding, form: PhysicalForm | None, tables: Tables) -> None:
        self._whole = tuple([_unit(holding, unit, form, tables) for unit in holding.units if not unit.is_gone])
        self._by_copy: dict[tuple[int, str], list[Run]] = {}
        self._shared: list[Extent | None] = []
        if len(holding.copies) == 1:
            return
        for place, unit in enumerate(self._whole):
            stated = [run for claims in unit.extent.holdings for run in claims.stated]
            for run in stated:
                for number in copy_numbers(run.copy):
                    self._by_copy.setdefault((place, number), []).append(run)
            shared = [run for run in stated if not run.copy]
            self._shared.append((unit.extent if len(shared) == len(stated) else _only(unit.extent, shared)) or None)

    def of(self, copy: HeldCopy) -> tuple[Unit, ...]:
        if copy.is_gone:
            return ()
        if not copy.is_one_of_several:
            return self._whole
        units = []
        for place, (unit, shared) in enumerate(zip(self._whole, self._shared, strict=True)):
            own = _only(unit.extent, self._by_copy.get((place, copy.number), []))
            own = replace(own, texts=(), words="", is_fully_stated=not shared)
            units.append(replace(unit, extent=own, shared_extent=shared))
        return tuple(units)


def _number(holding: Holding, copy: HeldCopy, stated: str | None) -> str | None:
    """`stated` is the number that its rows give, which may be that of all the holding's copies."""
    stated = stated or holding.number or None
    if copy.number and (len(holding.copies) > 1 or not stated):
        return copy.number
    return None if copy.is_one_of_several or (holding.is_counted_by_items and holding.number_of_copies > 1) else stated


def _counts_and_codes(holding: Holding, copy: HeldCopy, values: Values, is_counted: bool, tables: Tables) -> Values:
    values.setdefault("copyCompletenessDesignator", Completeness.infoNotAvailable)
    if copy.is_not_for_loan:
        values["copyLendingInfo"] = NOT_LENT
    elif holding.is_counted_by_items:
        values["copyLendingInfo"] = until_return(values.get("copyLendingInfo"), copy.pieces[:1], tables)
    if copy.pieces:
        values["copyReservationInfo"] = reservations(copy.pieces)
        values["copyNumberOfPieces"] = len(copy.live_pieces) if is_counted else None
    return values


def copies_of(
    holding: Holding, describing: Describing, ids: CopyIds, pieces: Mapping[HeldPiece, Piece]
) -> Iterator[Copy]:
    tables, scope, record = describing.tables, describing.scope, holding.record
    form = record.plan.rows["unit"]["physicalFormDesignator"].read(holding.fields)
    units = _UnitsOfCopies(holding, form, tables) if scope.units_of_copies else None
    common = without_tags(holding.fields, tables.extent_tags) if record.plan.has_extent_notes else holding.fields
    retention = [Note(holding.retention, NoteKind.RETENTION)] if holding.retention else []
    has_call_numbers = "unionCatShelfMark" in record.plan.sections["statement"].names
    row = record.plan.rows["copy"]["locator"]
    is_counted = bool(holding.pieces) and has_all_its_pieces(holding, tables)
    for copy in holding.copies:
        if copy.is_gone and not scope.gone:
            continue
        fields, links = _with_first_item(holding, copy, common, tables), links_of(holding, copy.pieces, tables)
        where = locator(
            row,
            fields_to_read(row, holding, copy.pieces, tables),
            links,
            lambda text: without_volume(text, holding, tables),
        )
        values = _counts_and_codes(holding, copy, record.read("copy", fields), is_counted, tables)
        number = _number(holding, copy, values.get("copyDesignation"))
        values.update(format_rows.of_copy(holding, copy, describing))
        values.update(copyId=ids.get((holding, copy)), copyDesignation=number, locator=where.text)
        made = Copy(
            id=ids.get((holding, copy)),
            number=number,
            count=holding.number_of_copies if len(holding.copies) == 1 else int(not copy.is_gone),
            form=form,
            call_numbers=tuple(dict.fromkeys(call_numbers(holding, copy.pieces, tables))) if has_call_numbers else (),
            url=where.url,
            notes=once_each([*row_notes(record, "copy", fields), *retention, *holding.notes]),
            links=links.shown,
            units=units.of(copy) if units else (),
            pieces=tuple([pieces[piece] for piece in copy.pieces]) if pieces else (),
            description=Description(values),
        )
        if describing.origins:
            describing.origins.add(made, [holding.fields])
        yield made
