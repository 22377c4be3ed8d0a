"""A title becomes one statement of the 1998 draft, at its levels B-1 to B-4 and P-1 to P-4."""

from marc2zh.extent.algebra.display import Display
from marc2zh.extent.algebra.summaries import with_notes_apart
from marc2zh.extent.runs import Run
from marc2zh.formats.arrangement import Arrangement, Settings
from marc2zh.formats.words import in_one_text
from marc2zh.model import Location, NoteKind, Piece, Title, Unit
from marc2zh.schema.codes import ServicePolicy
from marc2zh.schema.declaration import Values
from marc2zh.schema.opac import BibUnit, ExtentOfHoldings, LocationReport, OpacPiece, OpacStatement
from marc2zh.tables.scope import Grouping, Scope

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
    """Return as the draft prints it: `v.16-17`, and with dates `v.1 (1973)-v.9 (1982)`."""
    start, end = run.start, run.end
    if end and not run.is_single and not (start.chronology or end.chronology or start.alternative):
        *above, last = end.enumeration
        if (
            start.enumeration[:-1] == tuple(above)
            and start.enumeration[-1].caption == last.caption != "+" + last.caption[1:]
        ):
            return f"{display.part(start)}-{last.value}"
    return display.run(run).replace("(", " (")


class StatementArrangement(Arrangement):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        has_units, has_pieces = self.level.has_rule("generalHoldings"), self.level.has_rule("pieces")
        self.scope = Scope(
            grouping=Grouping.SHELF,  # the draft has one report for each copy and call number
            gone=has_pieces,
            units=has_units and not has_pieces,
            units_stand_alone=True,
            pieces=has_pieces,
            units_of_pieces=has_units and has_pieces,
            own_rows="opac1998",
        )

    def _extents(self, unit: Unit, piece: Piece | None) -> list[ExtentOfHoldings]:
        runs, texts = unit.extent.recorded, unit.extent.texts
        if piece and piece.part:
            runs, texts = piece.part.recorded, () if piece.part.recorded else piece.part.texts
        shown = with_notes_apart(runs, is_index=unit.extent.is_index, in_detail=self.level.has_rule("lowerLevels"))
        display = Display(unit.extent.lexicon)
        extents = [{"enumAndChron": _written(run, display), "specificExtentNote": run.note or None} for run in shown]
        extents += [{"extentOfUnit": text} for text in texts]
        has_doubt = any(run.doubtful for run in runs)
        with_runs = "; ".join(run.note for run in shown)
        left = [note for note in unit.description["opac1998.specificExtentNote"] if note not in with_runs]
        left += [str(note) for note in unit.notes if note.kind in (NoteKind.REMARK, NoteKind.DOUBT) and has_doubt]
        if left and not (piece and piece.part.recorded):
            extents.append((extents.pop() if texts else {}) | {"specificExtentNote": in_one_text(left)})
        if unit.name:
            extents[:1] = [(extents[0] if extents else {}) | {"nameOfUnit": unit.name}]
        return [ExtentOfHoldings(**extent) for extent in extents]

    def _unit(self, unit: Unit, piece: Piece | None = None) -> BibUnit:
        values: Values = {"copyrightArticleFeeCode": unit.description["opac1998.copyrightArticleFeeCode"]}
        for name, later in _GENERAL_HOLDINGS.items():
            if (value := unit.description.get(later)) is not None:
                values[name] = getattr(value, "servicePolicy", value)
        if piece and piece.is_not_for_loan:
            values["lendingPolicy"] = ServicePolicy.willNot
        if self.level.has_rule("extentOfHoldings"):
            values["extentInfo"] = self._extents(unit, piece)
        return BibUnit(typeOfUnitDesignator=unit.kind, **values)

    def _piece(self, same: list[Piece]) -> OpacPiece:
        """One barcode in several records is one piece with several units."""
        piece, statuses = same[0], self.settings.opac1998_statuses
        own = ("temporaryLocation", "useRestrictions", "circNotes", "specificPieceNote")
        return OpacPiece(
            pieceId=piece.barcode or piece.id,
            circStatus=statuses.get(piece.status.name, statuses["other"]),
            statusStartingDate=piece.loan.since if piece.loan else None,
            statusEndingDate=piece.loan.due if piece.loan else None,
            bibUnits=tuple(self._unit(each.unit, each) for each in same if each.unit),
            **{name: piece.description[f"opac1998.{name}"] for name in own},
        )

    def _report(self, location: Location) -> LocationReport:
        by_barcode: dict[str | int, list[Piece]] = {}
        for piece in location.pieces:
            by_barcode.setdefault(piece.barcode or id(piece), []).append(piece)
        return LocationReport(
            countryId=location.places[0].description.get("countryId"),
            institutionId=location.path[0],
            sublocationId=location.path[1:],
            copyId=location.description["opac1998.copyId"],
            callNumber=in_one_text(location.call_numbers),
            dateOfReport=location.description.get("dateOfReport"),
            holdingsNotes=in_one_text([*location.notes, *location.links]),
            bibUnits=tuple(map(self._unit, location.units)),
            pieces=tuple(map(self._piece, by_barcode.values())),
        )

    def arrange(self, title: Title) -> OpacStatement:
        system, reports = title.description["opac1998.systemId"], tuple(map(self._report, title.locations))
        return OpacStatement(systemId=system, bibItemIdentifier=title.id, locationReports=reports)
