"""Some of an export's local fields are its items, and some stand for holdings fields."""

import re
from dataclasses import dataclass

from marc2zh.batch.unread_fields import ITEM_SHARE
from marc2zh.inspection.columns import tables_of
from marc2zh.inspection.roles import (
    BARCODE,
    CALL_NUMBER,
    COPY,
    INSTITUTION,
    ITEM_ID,
    LOCATION,
    PART,
    STATEMENT,
    STATUS,
    TAG,
    TIE,
    Guesser,
    Roles,
    Sureness,
    barcode_score,
)
from marc2zh.inspection.survey import Survey

# HOL852, HLD866 and H66 say by their names what they stand for.
_NAMED_TAG = re.compile(r"[A-Za-z]+8?(5[2-5]|6[3-8])")

_MANY = 20


@dataclass
class Findings:
    local: list[Roles]  # every local field, the most frequent first
    like_items: list[Roles]  # those of them that look like items or holdings
    items: list[Roles]
    places: list[Roles]  # they stand for 852
    extents: dict[Roles, str]  # the tag that each stands for; empty where a subfield gives it
    pieces: list[Roles]  # an 876 whose barcode is not where MARC has it


def _values(roles: Roles, role: str) -> set[str]:
    return {cell.value for column in roles.columns(role) for cell in column.cells}


def _has_place(roles: Roles) -> bool:
    return bool(roles.codes(LOCATION) or roles.codes(INSTITUTION))


def _has_barcodes(roles: Roles) -> bool:
    """A mere number counts only among the other things that an item has."""
    others = sum(bool(roles.codes(role)) for role in (CALL_NUMBER, PART, STATUS, ITEM_ID, TIE))
    return any(
        (column.shaped("codabar", "barcode") > 0.5 or others or (len(column.cells) > _MANY and _has_place(roles)))
        and (_has_place(roles) or others or column.shaped("codabar"))
        for column in roles.columns(BARCODE)
    )


def _weight(roles: Roles) -> tuple[bool, float]:
    (barcodes,) = roles.columns(BARCODE)
    return _has_place(roles) or bool(roles.codes(TIE)), roles.table.fields * barcodes.fill * barcode_score(
        barcodes
    ) ** 3


def _is_item_without_barcode(roles: Roles) -> bool:
    """A field that each record has once, with a place and a code, more often describes the title."""
    is_repeated = roles.table.columns[0].share(lambda cell: sum(each.tag == cell.field.tag for each in cell.record) > 1)
    signs = sum(bool(roles.codes(role)) for role in (PART, STATUS, COPY))
    return _has_place(roles) and bool(roles.codes(ITEM_ID) or (signs and (is_repeated or roles.codes(CALL_NUMBER))))


def _items(candidates: list[Roles], standard_tags: set[str]) -> list[Roles]:
    """A field beside an 876 or a likelier item field may describe the same items again, so it is left."""
    chosen: list[Roles] = []
    with_barcodes = [roles for roles in candidates if _has_barcodes(roles)]
    without = [roles for roles in candidates if _is_item_without_barcode(roles)]
    with_barcodes.sort(key=_weight, reverse=True)
    for roles in with_barcodes or without[:1]:
        tags = standard_tags | {each.table.tag for each in chosen} - {roles.table.tag}
        is_beside = roles.table.columns[0].share(lambda cell: any(each.tag in tags for each in cell.record))  # noqa: B023
        if is_beside < 0.5 and all(_values(roles, BARCODE).isdisjoint(_values(each, BARCODE)) for each in chosen):
            chosen.append(roles)
    return chosen


def _extent_tag(roles: Roles) -> str | None:
    if roles.codes(TAG):
        # Without a location or a tie to one, such fields are a publication pattern that came with the cataloguing.
        return "" if roles.codes(TIE) or "852" in _values(roles, TAG) else None
    named = _NAMED_TAG.fullmatch(roles.table.tag)
    return f"8{named[1]}" if named else None


def _has_odd_barcode(roles: Roles) -> bool:
    """Tell whether a standard field has its barcodes elsewhere than in $p. Its $x may not be published."""
    return any(
        each.shaped("codabar", "barcode") > 0.5 and each.code not in "px" for each in roles.columns(BARCODE)
    ) and not any(each.code == "p" and each.shaped("codabar", "barcode") > 0.5 for each in roles.table.columns)


def _is_of_other_things(roles: Roles, survey: Survey) -> bool:
    """Tell a field about rights or an order by its words, or by having only a number and places that no 852 has."""
    words, first = survey.tables.local.not_holdings, roles.table.columns[0]
    if any(
        column.fill * column.share(lambda cell: words.fullmatch(cell.value)) > 0.6 for column in roles.table.columns
    ):
        return True
    is_beside_852 = first.share(lambda cell: any(each.tag == survey.tables.record.location for each in cell.record))
    has_barcodes = any(column.shaped("codabar", "barcode") > 0.5 for column in roles.columns(BARCODE))
    has_signs = any(roles.codes(role) for role in (CALL_NUMBER, PART, STATUS, ITEM_ID, TIE))
    return is_beside_852 > 0.5 and not (has_barcodes or has_signs or roles.sureness(LOCATION) is Sureness.SURE)


def findings(survey: Survey) -> Findings:
    tables, guesser = survey.tables, Guesser(survey)
    every = [guesser.roles(table) for table in tables_of(survey.samples, tables.shapes, tables.local.has)]
    local = [roles for roles in every if tables.local.has(roles.table.tag)]
    # What the profiles in force read stays as they read it.
    unread = [roles for roles in local if not survey.reads(roles.table.example)]
    extents = {roles: tag for roles in unread if (tag := _extent_tag(roles)) is not None}
    like_items = [
        roles
        for roles in unread
        if roles.table.tag not in tables.record.ignored_tags
        and (roles in extents or _has_barcodes(roles) or _looks_like_items(roles, survey))
    ]
    aliased = {alias.source.tag for alias in tables.aliases}
    standard = {roles.table.tag: roles for roles in every if roles not in local and roles.table.tag not in aliased}
    standard = {tag: roles for tag, roles in standard.items() if _has_odd_barcode(roles)}
    candidates = [roles for roles in like_items if roles not in extents and not _is_of_other_things(roles, survey)]
    if (in_852 := standard.get(tables.record.location)) is not None:
        candidates.append(in_852)
    items = _items(candidates, {*tables.piece_tags, *tables.record.item_tags})
    others = [roles for roles in candidates if roles not in items and not _has_barcodes(roles)]
    named = {name for roles in (*items, *extents) for name in _values(roles, TIE)}
    places = [roles for roles in others if _has_place(roles) and not named.isdisjoint(_values(roles, TIE))][:1]
    if not items and not places and not survey.places:
        places = [
            roles for roles in others if _has_place(roles) and (roles.codes(CALL_NUMBER) or roles.codes(INSTITUTION))
        ][:1]
    # Of several fields with statements, nothing tells which are of supplements or indexes.
    stating = [roles for roles in others if roles.codes(STATEMENT) and roles.codes(TIE) and roles not in places]
    if len(stating) == 1 and not extents:
        extents[stating[0]] = tables.families[0].text
    pieces = [roles for tag, roles in standard.items() if tag in tables.piece_tags]
    return Findings(local, like_items, items, places, extents, pieces)


def _looks_like_items(roles: Roles, survey: Survey) -> bool:
    fields = {id(cell.field): cell.field for column in roles.table.columns for cell in column.cells}.values()
    alike = sum(survey.tables.shapes.look_like_item(value for _, value in each.subfields if value) for each in fields)
    return alike >= ITEM_SHARE * len(fields)
