"""The statements of the 1998 draft, at its levels B-1 to B-4 and P-1 to P-4."""

from collections.abc import Mapping
from typing import NamedTuple

from marc2zh.extent.algebra.display import Display
from marc2zh.extent.runs import Run
from marc2zh.holdings import descriptions
from marc2zh.holdings.circulation import NOT_LENT, circulation, is_not_for_loan
from marc2zh.holdings.extents import runs_of, texts_of, with_notes_apart
from marc2zh.holdings.holding import HeldPiece, Holding
from marc2zh.holdings.notes import retention_note
from marc2zh.holdings.title import Location
from marc2zh.holdings.units import Unit, units_of
from marc2zh.schema.opac import BibUnit, ExtentOfHoldings, LocationReport, OpacPiece, OpacStatement
from marc2zh.tables.rows import Values
from marc2zh.text import joined
from marc2zh.views.view import View

# The draft's names for what the later schema moved from the unit to the statement.
_GENERAL_HOLDINGS = {
    "unitPartTypeDesignator": "publicationType",
    "physicalFormDesignator": "physicalFormDesignator",
    "completenessDesignator": "unionCatCompletenessDesignator",
    "acquisitionStatusDesignator": "unionCatAcqDesignator",
    "retentionDesignator": "unionCatRetentionDesignator",
    "lendingPolicy": "unionCatLendingInfo",
    "reproductionPolicy": "unionCatReproductionInfo",
    "reproductionNote": "unionCatReproductionNote",
    "termsUseRepro": "unionCatTermsUseRepro",
}


def _written(run: Run, display: Display) -> str:
    """As the draft prints it: `v.16-17`, and with dates `v.1 (1973)-v.9 (1982)`."""
    start, end = run.start, run.end
    if end and not run.is_single and not (start.chronology or end.chronology or start.alternative):
        *above, last = end.enumeration
        if (
            start.enumeration[:-1] == tuple(above)
            and start.enumeration[-1].caption == last.caption != "+" + last.caption[1:]
        ):
            return f"{display.part(start)}-{last.value}"
    return display.run(run).replace("(", " (")


def _extents(view: View, unit: Unit, piece: HeldPiece | None) -> list[ExtentOfHoldings]:
    shares = list(unit.shares)
    runs, texts = runs_of(shares), texts_of(shares)
    if piece and (piece.runs or piece.part_text):
        runs, texts = piece.runs, [piece.part_text] * (not piece.runs)
    display = view.display(shares[0])
    extents = [
        {"enumAndChron": _written(run, display), "specificExtentNote": run.note or None}
        for run in with_notes_apart(runs, unit.family.unit, in_detail=view.level.has_rule("lowerLevels"))
    ]
    extents += [{"extentOfUnit": text} for text in texts]
    row = view.tables.rows["opac1998"]["specificExtentNote"]
    notes = [note for share in shares for note in row.values(share.fields)]
    for share, holding in unit.shares.items():
        notes += filter(None, [retention_note(holding, share, view.tables, is_alone=len(shares) == 1)])
    shown = "; ".join(extent.get("specificExtentNote") or "" for extent in extents)
    if not (piece and piece.runs) and (left := [note for note in notes if note not in shown]):
        extents.append((extents.pop() if texts else {}) | {"specificExtentNote": joined(left)})
    if unit.name:
        extents[:1] = [(extents[0] if extents else {}) | {"nameOfUnit": unit.name}]
    return [ExtentOfHoldings(**extent) for extent in extents]


def _unit(view: View, unit: Unit, piece: HeldPiece | None = None) -> BibUnit:
    owns = zip(unit.shares.items(), unit.descriptions, strict=True)
    described = [descriptions.of_share_alone(holding, share) | own for (share, holding), own in owns]
    merged = descriptions.together(described, list(unit.shares.values()), "unionCatLendingInfo", view.tables)
    if piece and is_not_for_loan(piece, view.tables):
        merged["unionCatLendingInfo"] = NOT_LENT
    values: Values = {
        name: getattr(merged[later], "servicePolicy", merged[later])
        for name, later in _GENERAL_HOLDINGS.items()
        if merged.get(later) is not None
    }
    row = view.tables.rows["opac1998"]["copyrightArticleFeeCode"]
    values["copyrightArticleFeeCode"] = row.read(unit.first_share.fields)
    if view.level.has_rule("extentOfHoldings"):
        values["extentInfo"] = _extents(view, unit, piece)
    return BibUnit(typeOfUnitDesignator=unit.family.unit, **values)


def _piece(view: View, piece: HeldPiece, units: list[BibUnit]) -> OpacPiece:
    tables, fields, loan = view.tables, piece.fields, piece.loan
    rows, statuses = tables.rows["opac1998"], tables.opac1998_statuses
    state = circulation(piece, tables)
    return OpacPiece(
        pieceId=piece.barcode or tables.rows["piece"]["targetPieceId"].read(fields),
        temporaryLocation=tables.rows["piece"]["temporaryLocation"].read(fields),
        circStatus=statuses.get(piece.status.name, statuses["other"]),
        statusStartingDate=state.get("statusStartingDate"),
        statusEndingDate=state.get("statusEndingDate"),
        useRestrictions=(loan and loan.restrictions) or rows["useRestrictions"].read(fields),
        circNotes=(loan and loan.notes) or rows["circNotes"].read(fields),
        specificPieceNote=rows["specificPieceNote"].read(fields),
        bibUnits=tuple(units),
    )


def _pieces(view: View, location: Location) -> list[OpacPiece]:
    # One barcode in several records is one piece with several units.
    found: dict[object, tuple[HeldPiece, list[BibUnit]]] = {}
    for holding in location.holdings:
        unit_of = {share.key: unit for unit in units_of([holding], view.tables) for share in unit.shares}
        for piece in holding.pieces:
            _, units = found.setdefault(piece.identity, (piece, []))
            if view.level.has_rule("generalHoldings"):
                units.append(_unit(view, unit_of[piece.unit], piece))
    return [_piece(view, piece, units) for piece, units in found.values()]


class _Shelved(NamedTuple):
    """The draft has one report for each copy and call number at a location."""

    copy: str | None
    call_number: str | None


def opac_statement(view: View, countries: Mapping[str, str]) -> OpacStatement:
    level, rows = view.level, view.tables.rows

    def shelved(holding: Holding) -> _Shelved:
        numbers = ",".join(copy.number for copy in holding.copies if copy.number and not copy.is_gone)
        copy = holding.number or numbers or None
        return _Shelved(copy, descriptions.call_number([holding], view.tables))

    has_units = level.has_rule("generalHoldings") and not level.has_rule("pieces")
    reports = []
    for location in view.title.locations_by(shelved):
        first = location.holdings[0]
        values = descriptions.of_location(location.holdings, view.tables)
        copy, call_number = shelved(first)
        reports.append(
            LocationReport(
                countryId=rows["location"]["countryId"].read(first.fields) or countries.get(location.path[0]),
                institutionId=location.path[0],
                sublocationId=location.path[1:],
                copyId=copy,
                callNumber=call_number,
                dateOfReport=values.get("dateOfReport"),
                holdingsNotes=values.get("holdingsNotes"),
                bibUnits=tuple(_unit(view, unit) for unit in location.units) if has_units else (),
                pieces=tuple(_pieces(view, location)) if level.has_rule("pieces") else (),
            )
        )
    system = rows["title"]["systemId"].read(view.title.shown[0].fields)
    return OpacStatement(systemId=system, bibItemIdentifier=view.title.id, locationReports=tuple(reports))
