"""What the rows say of a location, a unit or a copy, set right by what has been settled."""

from collections import Counter
from collections.abc import Sequence

from marc2zh.holdings.circulation import NOT_LENT
from marc2zh.holdings.holding import HeldCopy, HeldPiece, HeldUnit, Holding
from marc2zh.holdings.links_856 import addresses, locator_of_piece, locators
from marc2zh.holdings.notes import extent_fields, retention_note
from marc2zh.holdings.unit_names import names_of
from marc2zh.schema.codes import Completeness, UnitType
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Row, Values, with_notes
from marc2zh.tables.sources import TITLE_LEADER, Fields
from marc2zh.text import joined


def _call_numbers(row: Row, holding: Holding, pieces: Sequence[HeldPiece], tables: Tables) -> list[str]:
    """That of the 852, and that of each live local item. The title's own stands in only where both lack one."""
    tags, location = tables.record.item_tags, tables.record.location
    if not holding.group.items:
        return list(filter(None, [row.read(holding.fields)]))
    stated = row.read({tag: some for tag, some in holding.fields.items() if tag in (location, TITLE_LEADER)})
    found = [stated]
    for piece in [piece for piece in pieces if not piece.is_gone] or pieces:
        item = {tag: piece.fields[tag][:1] for tag in (*tags, TITLE_LEADER) if tag in piece.fields}
        found.append(row.read(item) or (None if stated else row.read(piece.fields)))
    return list(filter(None, found))


def call_number(holdings: Sequence[Holding], tables: Tables) -> str | None:
    row = tables.rows["statement"]["unionCatShelfMark"]
    found = [text for holding in holdings for text in _call_numbers(row, holding, holding.pieces, tables)]
    return joined(found) if found else None


def call_number_of_copy(holding: Holding, copy: HeldCopy, tables: Tables) -> str | None:
    found = _call_numbers(tables.rows["statement"]["unionCatShelfMark"], holding, copy.pieces, tables)
    return joined(found) if found else None


def together(described: list[Values], holdings: Sequence[Holding], lending: str, tables: Tables) -> Values:
    """One set of values for several holdings, each with its own. `lending` is the element for their policy."""
    if len(holdings) == 1 and not holdings[0].is_counted_by_items:
        return described[0]
    if not all(holding.is_gone for holding in holdings):
        # What is gone does not speak for what is there.
        described = [values for values, holding in zip(described, holdings, strict=True) if holding.count]
        holdings = [holding for holding in holdings if holding.count]
    lenders = [values for values, holding in zip(described, holdings, strict=True) if not holding.is_not_for_loan]
    # One copy's refusal says nothing of another's policy.
    policies = [{lending: values[lending]} for values in lenders if lending in values]
    return tables.merged(described) | {lending: tables.merged(policies).get(lending) if lenders else NOT_LENT}


def _has_basic_unit(holding: Holding) -> bool:
    return holding.units[0].family.unit is UnitType.basic


def of_share_alone(holding: Holding, share: HeldUnit) -> Values:
    """The location's elements, for a format that gives them to each unit."""
    values = holding.record.read("statement", share.fields)
    if share.family is not holding.units[0].family:
        values.pop("unionCatCompletenessDesignator", None)
    return values


def _further_notes(holding: Holding, tables: Tables) -> list[str]:
    known = addresses(holding, holding.pieces, tables)
    return [*map(str, holding.notes), *(address.in_words for address in known if address.is_shown)]


def of_location(holdings: Sequence[Holding], tables: Tables) -> Values:
    described = [holding.record.read("statement", holding.fields) for holding in holdings]
    if len(holdings) > 1 and any(map(_has_basic_unit, holdings)):
        for own, holding in zip(described, holdings, strict=True):
            if not _has_basic_unit(holding):
                own.pop("unionCatCompletenessDesignator", None)
    values = together(described, holdings, "unionCatLendingInfo", tables)
    with_more = [holding for holding in holdings if holding.notes or holding.record.plan.address_tags]
    if with_more:
        with_notes(values, "holdingsNotes", [note for each in with_more for note in _further_notes(each, tables)])
    if tables.record.item_tags:
        values["unionCatShelfMark"] = call_number(holdings, tables)
    return values


def of_share(holding: Holding, share: HeldUnit, tables: Tables, *, is_alone: bool = True) -> Values:
    """It is not alone if the unit has other extent at this location."""
    fields = share.fields | extent_fields(share, tables, is_alone=is_alone) if share.has_notes else share.fields
    values = holding.record.read("unit", fields)
    if values.pop("unitName", None) or share.key.name:
        name, *others = names_of(holding, share) or [""]
        if name:
            values["unitName"] = name
        with_notes(values, "bibPartNotes", others, first=True)
    if share.family.unit is not UnitType.basic:
        values.pop("childCompletenessDesig", None)  # 008/16 describes the basic unit
    if share.remark or holding.retention:
        with_notes(values, "bibPartNotes", [share.remark, retention_note(holding, share, tables, is_alone=is_alone)])
    return values


def _with_first_item(holding: Holding, copy: HeldCopy, fields: Fields, tables: Tables) -> Fields:
    if not (copy.pieces and holding.group.items):
        return fields
    first = (copy.live_pieces or copy.pieces)[0]
    return fields | {tag: some for tag, some in first.fields.items() if tag in tables.record.item_tags}


def notes_of_share(holding: Holding, share: HeldUnit, tables: Tables) -> str:
    """What the copy's notes say of one unit."""
    if not holding.record.plan.has_extent_notes:
        return ""
    return str(holding.record.plan.rows["copy"]["copyNotes"].read(extent_fields(share, tables)) or "")


def of_copy(holding: Holding, copy: HeldCopy, tables: Tables) -> Values:
    """Without the notes of its units."""
    fields = holding.fields
    if holding.record.plan.has_extent_notes:
        fields = {tag: some for tag, some in fields.items() if tag not in tables.extent_tags}
    values = holding.record.read("copy", _with_first_item(holding, copy, fields, tables))
    with_notes(values, "copyNotes", [holding.retention, *map(str, holding.notes)])
    known = addresses(holding, copy.pieces, tables)
    if holding.group.items or known:
        found = locators(_call_numbers(tables.rows["copy"]["locator"], holding, copy.pieces, tables), known)
        values["locator"] = joined(found) if found else None
        said = [address.in_words for address in known if address.is_shown]
        with_notes(values, "copyNotes", [text for text in said if text not in found])
    if copy.is_not_for_loan:
        values["copyLendingInfo"] = NOT_LENT
    if holding.number:
        values.setdefault("copyDesignation", holding.number)
    values.setdefault("copyCompletenessDesignator", Completeness.infoNotAvailable)
    if copy.number and (len(holding.copies) > 1 or "copyDesignation" not in values):
        values["copyDesignation"] = copy.number
    elif copy.is_one_of_several or (holding.is_counted_by_items and holding.count > 1):
        values.pop("copyDesignation", None)
    return values


def _place_of(piece: HeldPiece, tables: Tables) -> Fields:
    """The fields that say where it belongs: a local item says so itself."""
    is_local = not piece.own.keys().isdisjoint(tables.record.item_tags)
    return piece.own if is_local and tables.rows["location"]["subLocation"].values(piece.own) else piece.fields


def of_piece(piece: HeldPiece, tables: Tables) -> Values:
    values = piece.record.read("piece", piece.fields)
    if "locator" in values:
        values["locator"] = locator_of_piece(piece, values["locator"], tables)
    elsewhere = values.get("temporaryLocation")
    if elsewhere and elsewhere in piece.record.plan.rows["location"]["subLocation"].values(_place_of(piece, tables)):
        del values["temporaryLocation"]
    return values


def copy_ids(holdings: Sequence[Holding], tables: Tables) -> dict[HeldCopy, str]:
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
                ids[copy] = f"{own}-{taken[own]}" if is_shared else own
    return ids
