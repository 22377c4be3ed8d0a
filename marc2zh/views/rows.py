"""A title as flat rows: one for each institution, unit, part, copy or piece, with its codes in words."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime

from marc2zh.extent.runs import Run
from marc2zh.formats.csv_rows.columns import COLUMNS, FlatRow
from marc2zh.formats.csv_rows.first_and_last import reach_of
from marc2zh.holdings import descriptions
from marc2zh.holdings.circulation import circulation
from marc2zh.holdings.extents import CopyExtents
from marc2zh.holdings.holding import HeldCopy, HeldPiece, Holding
from marc2zh.holdings.title import Location
from marc2zh.holdings.units import Unit
from marc2zh.schema.codes import UnitType
from marc2zh.schema.models import BibPart, CopyLocation, LocalHoldings, SiteLocation
from marc2zh.tables.rows import Values
from marc2zh.text import SEPARATOR
from marc2zh.views.flat import lowest_parts
from marc2zh.views.view import View
from marc2zh.views.words import code_words, copy_words, lending_words, part_words


def _notes(*notes: str | None) -> str | None:
    return SEPARATOR.join(dict.fromkeys(each for note in notes if note for each in note.split(SEPARATOR))) or None


def _day(date: datetime | None) -> str | None:
    return date.date().isoformat() if date else None


def _reach(view: View, runs: Sequence[Run], has_text: bool) -> FlatRow:
    *figures, is_open, has_gaps = reach_of(runs, has_text, view.tables.vocabulary.lexicon())
    row: FlatRow = dict(zip(("first_volume", "last_volume", "first_year", "last_year"), figures, strict=True))
    return row | {
        "open": None if is_open is None else str(is_open),
        "gaps": None if has_gaps is None else str(has_gaps),
    }


def _about_unit(view: View, unit: Unit, values: Values, statement: Values) -> FlatRow:
    return {
        "call_number": descriptions.call_number(list(dict.fromkeys(unit.shares.values())), view.tables),
        "unit": code_words(view, unit.family.unit),
        "unit_name": unit.name,
        "form": code_words(view, unit.form),
        "lending": lending_words(view, values.get("bibPartLendingInfo")),
        "notes": _notes(values.get("bibPartNotes"), statement.get("holdingsNotes")),
    }


def _units(view: View, location: Location, statement: Values) -> Iterator[FlatRow]:
    for unit in location.units:
        values, extent = view.unit_values(unit), unit.extent
        own = descriptions.of_location(list(dict.fromkeys(unit.shares.values())), view.tables)
        row = _about_unit(view, unit, values, statement) | {
            "copies": unit.count,
            "completeness": code_words(view, values.get("childCompletenessDesig")),
            "acquisition": code_words(view, own.get("unionCatAcqDesignator")),
            "retention": code_words(view, own.get("unionCatRetentionDesignator")),
        }
        if extent:
            row |= {"holdings": extent.in_words(view.display(unit.first_share))}
            row |= _reach(view, extent.runs, bool(extent.texts))
        yield row


def _parts(view: View, location: Location, statement: Values) -> Iterator[FlatRow]:
    for unit in location.units:
        display, about = view.display(unit.first_share), _about_unit(view, unit, {}, statement)
        for node, values in lowest_parts(view, unit, [*about.values(), *statement.values()]):
            lending = values.get("bibPartLendingInfo")
            row = about | {
                "pieces": values["numberOfPieces"],
                "lending": lending_words(view, lending),
                "due": _day(lending.expectedDispatchDate if lending else None),
                "notes": _notes(values.get("bibPartNotes"), statement.get("holdingsNotes")),
            }
            stated = node and (node.summary or (node.part and Run(node.part, node.part)))
            if isinstance(stated, Run):
                row |= {"part": display.run(stated)} | _reach(view, [stated], False)
            elif isinstance(stated, str):
                row |= {"part": stated} | _reach(view, [], True)
            yield row


def _url(locator: str | None) -> str | None:
    return SEPARATOR.join(each for each in (locator or "").split(SEPARATOR) if "://" in each) or None


def _copy(view: View, holding: Holding, copy: HeldCopy, extents: CopyExtents) -> FlatRow:
    values, own = view.copy_values(holding, copy), extents.of(copy)
    words = copy_words(view, holding, own, values.get("copyNotes"))
    row: FlatRow = {
        "call_number": descriptions.call_number_of_copy(holding, copy, view.tables),
        "copy_id": values["copyId"],
        "copy_number": values.get("copyDesignation"),
        "holdings": words.extent,
        # Copies that cannot be told apart share a row.
        "copies": holding.count if len(holding.copies) == 1 else 1,
        "pieces": len(copy.live_pieces) or None,
        "completeness": code_words(view, values.get("copyCompletenessDesignator")),
        "acquisition": code_words(view, values.get("copyAcquisStatusDesignator")),
        "retention": code_words(view, values.get("copyRetentionDesignator")),
        "lending": lending_words(view, values.get("copyLendingInfo")),
        "url": _url(values.get("locator")),
        "notes": words.notes,
    }
    basic = next((each.own for each in own if each.share.family.unit is UnitType.basic and each.own), None)
    return row | _reach(view, basic.runs, bool(basic.texts)) if basic else row


def _piece(view: View, piece: HeldPiece, of_copy: FlatRow) -> FlatRow:
    values, state = descriptions.of_piece(piece, view.tables), circulation(piece, view.tables)
    url = _url(values.get("locator"))
    own: FlatRow = {
        "call_number": (None if url else values.get("locator")) or of_copy["call_number"],
        "barcode": piece.barcode,
        "item_id": values.get("targetPieceId"),
        "part": part_words(view, piece),
        "status": code_words(view, piece.status),
        "due": _day(state.get("statusEndingDate")),
        "restrictions": code_words(view, state.get("pieceUseRestrictions")),
        "lending": lending_words(view, state.get("pieceLendingInfo")),
        "temporary_location": values.get("temporaryLocation"),
        "url": url or of_copy["url"],
        "notes": _notes(values.get("pieceNotes"), state.get("circNotes"), str(of_copy["notes"] or "")),
    }
    return of_copy | own | _reach(view, piece.runs, bool(piece.part_text))


def _copies(view: View, location: Location, statement: Values) -> Iterator[FlatRow]:
    with_pieces = view.level.allows(CopyLocation, "copyLocationPiece") or view.level.allows(BibPart, "bibPartPiece")
    for holding in location.holdings:
        extents = CopyExtents(holding)
        for copy in location.copies_of(holding):
            row = _copy(view, holding, copy, extents)
            # A copy without pieces still gets its row, or it would be lost.
            yield from [_piece(view, piece, row) for piece in copy.pieces if with_pieces] or [row]


def _maker(view: View) -> Callable[[View, Location, Values], Iterator[FlatRow]]:
    allows = view.level.allows
    if allows(LocalHoldings, "copyView") or allows(BibPart, "bibPartPiece"):
        return _copies
    if allows(LocalHoldings, "bibView"):
        return _parts if allows(BibPart, "childBibParts") else _units
    return lambda view, location, statement: iter([{}])


def rows_of(view: View, location: Location, site: SiteLocation) -> Iterator[FlatRow]:
    names, below = [], site.subLocation
    while below:
        names.append(below.locationName or below.institutionOrSiteId or "")
        below = below.subLocation
    place: FlatRow = {
        "title_id": view.title.id,
        "institution": location.path[0],
        "institution_name": site.locationName or location.path[0],
        "location": "/".join(location.path[1:]) or None,
        "location_name": " / ".join(names) or None,
    }
    columns = COLUMNS[view.level.name]
    for row in _maker(view)(view, location, descriptions.of_location(location.holdings, view.tables)):
        row |= place
        yield {column: row.get(column) for column in columns}
