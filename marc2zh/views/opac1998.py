"""The statements of the 1998 draft, at its levels B-1 to B-4 and P-1 to P-4."""

from collections.abc import Sequence
from typing import Any

from marc2zh.extent.display import Display
from marc2zh.extent.runs import Run
from marc2zh.extent.uniting import at_top_level, distinct, unite
from marc2zh.holdings.account import HeldPiece, Holding, Unit
from marc2zh.schema.codes import UnitType
from marc2zh.schema.opac import BibUnit, ExtentOfHoldings, LocationReport, OpacPiece, OpacStatement
from marc2zh.tables.rows import joined
from marc2zh.views.summaries import texts_of
from marc2zh.views.view import UnitCopy, View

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


def _runs(runs: list[Run], unit: Unit, in_detail: bool) -> list[Run]:
    if unit.family.unit is UnitType.indexUnit:
        return distinct(runs if in_detail else map(at_top_level, runs))
    # A note belongs to its own extent, so a run that has one is not joined.
    runs = [run._replace(doubtful=bool(run.note)) for run in runs]
    if not in_detail:
        # The draft's summary shows only the top level, and no gap below it.
        runs = [
            at_top_level(run)._replace(break_after="" if run.end and len(run.end.enumeration) > 1 else run.break_after)
            for run in runs
        ]
    return unite(runs)


def _unit(view: View, copies: Sequence[UnitCopy], piece: HeldPiece | None = None) -> BibUnit:
    level, tables = view.rules.level, view.rules.tables
    units = [unit for _, unit, _ in copies]
    merged = tables.merged(
        [view.read("statement", unit.scope, view.holdings[holder]) | own for holder, unit, own in copies]
    )
    values: dict[str, Any] = {
        name: getattr(merged[later], "servicePolicy", merged[later])
        for name, later in _GENERAL_HOLDINGS.items()
        if later in merged
    }
    values["copyrightArticleFeeCode"] = tables.rows["opac1998"]["copyrightArticleFeeCode"].read(units[0].scope)
    if level.has_rule("extentOfHoldings"):
        runs, texts = [run for unit in units for run in unit.runs], texts_of(units)
        if piece and (piece.runs or piece.part_text):
            runs, texts = piece.runs, [piece.part_text] * (not piece.runs)
        display = view.display(units[0])
        extents = [
            {"enumAndChron": _written(run, display), "specificExtentNote": run.note or None}
            for run in _runs(runs, units[0], level.has_rule("lowerLevels"))
        ]
        extents += [{"extentOfUnit": text} for text in texts]
        notes = [note for unit in units for note in tables.rows["opac1998"]["specificExtentNote"].values(unit.scope)]
        shown = "; ".join(extent.get("specificExtentNote") or "" for extent in extents)
        if not (piece and piece.runs) and (left := [note for note in notes if note not in shown]):
            extents.append((extents.pop() if texts else {}) | {"specificExtentNote": joined(left)})
        if name := copies[0][2].get("unitName"):
            extents[:1] = [(extents[0] if extents else {}) | {"nameOfUnit": name}]
        values["extentInfo"] = [ExtentOfHoldings(**extent) for extent in extents]
    return BibUnit(typeOfUnitDesignator=units[0].family.unit, **values)


def _pieces(view: View, holders: Sequence[int]) -> list[OpacPiece]:
    tables = view.rules.tables
    rows, statuses = tables.rows["opac1998"], tables.opac1998_statuses
    # One barcode in several records is one piece with several units.
    found: dict[object, tuple[HeldPiece, Holding, list[BibUnit]]] = {}
    for holder in holders:
        holding = view.holdings[holder]
        own = {id(unit): view.unit_values(holding, unit) for unit in holding.units}
        for piece in holding.pieces:
            units = found.setdefault(piece.barcode or id(piece), (piece, holding, []))[2]
            if view.rules.level.has_rule("generalHoldings"):
                units.append(_unit(view, [(holder, piece.unit, own[id(piece.unit)])], piece))
    made = []
    for piece, holding, units in found.values():
        circulation, scope, loan = view.circulation(piece, holding), piece.scope, piece.loan
        made.append(
            OpacPiece(
                pieceId=piece.barcode or tables.rows["piece"]["targetPieceId"].read(scope),
                temporaryLocation=tables.rows["piece"]["temporaryLocation"].read(scope),
                circStatus=statuses.get(piece.status.name, statuses["other"]),
                statusStartingDate=circulation.get("statusStartingDate"),
                statusEndingDate=circulation.get("statusEndingDate"),
                useRestrictions=(loan and loan.restrictions) or rows["useRestrictions"].read(scope),
                circNotes=(loan and loan.notes) or rows["circNotes"].read(scope),
                specificPieceNote=rows["specificPieceNote"].read(scope),
                bibUnits=tuple(units),
            )
        )
    return made


def opac_statement(view: View, countries: dict[str, str]) -> OpacStatement:
    level, rows = view.rules.level, view.rules.tables.rows
    places: dict[tuple[tuple[str, ...], str | None, str | None], list[int]] = {}
    for holder, holding in enumerate(view.holdings):
        copy = rows["copy"]["copyDesignation"].read(holding.scope) or ",".join(holding.copy_numbers) or None
        call_number = rows["statement"]["unionCatShelfMark"].read(holding.scope)
        places.setdefault((holding.path, copy, call_number), []).append(holder)
    reports = []
    for (path, copy, call_number), holders in places.items():
        holdings = [view.holdings[holder] for holder in holders]
        values = view.rules.tables.merged([view.read("statement", holding.scope, holding) for holding in holdings])
        has_units = level.has_rule("generalHoldings") and not level.has_rule("pieces")
        reports.append(
            LocationReport(
                countryId=rows["location"]["countryId"].read(holdings[0].scope) or countries.get(path[0]),
                institutionId=path[0],
                sublocationId=path[1:],
                copyId=copy,
                callNumber=call_number,
                dateOfReport=values.get("dateOfReport"),
                holdingsNotes=values.get("holdingsNotes"),
                bibUnits=tuple(_unit(view, copies) for copies in view.units_at(holders)) if has_units else (),
                pieces=tuple(_pieces(view, holders)) if level.has_rule("pieces") else (),
            )
        )
    system = rows["title"]["systemId"].read(view.holdings[0].scope)
    return OpacStatement(systemId=system, bibItemIdentifier=view.title_id, locationReports=tuple(reports))
