"""This module has every type of the Holdings Schema. Field names are the schema's own, without tag numbers."""

from __future__ import annotations

from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from marc2zh.schema import codes
from marc2zh.schema.declaration import Attribute, Child, Model

_COUNT = Field(ge=0)


class IntUnit(Model):
    """This is an amount of money: value times ten to the scaleFactor."""

    value: Annotated[int, Attribute(118)]
    unitSystem: Annotated[Literal["z3950"], Attribute(119)] = "z3950"
    unitType: Annotated[Literal["iso4217-1990"], Attribute(120)] = "iso4217-1990"
    unit: Annotated[str, Attribute(133)]
    scaleFactor: Annotated[int, Attribute(121)]


class ServiceInfo(Model):
    servicePolicy: Annotated[codes.ServicePolicy, Attribute(109)]
    expectedDispatchDate: Annotated[datetime | None, Attribute(111)] = None
    serviceNotes: Annotated[str | None, Attribute(112)] = None
    serviceFee: Annotated[IntUnit | None, Child(110)] = None
    copyrightFee: Annotated[IntUnit | None, Child(114)] = None


class ReservationInfo(Model):
    reservationQueueLength: Annotated[int, Attribute(108)]
    reservationStatus: Annotated[codes.ReservationStatus | None, Attribute(113)] = None


class CircInfo(Model):
    circStatus: Annotated[codes.CircStatus, Attribute(99)]
    statusStartingDate: Annotated[datetime | None, Attribute(100)] = None
    statusEndingDate: Annotated[datetime | None, Attribute(101)] = None
    pieceUseRestrictions: Annotated[codes.UseRestriction | None, Attribute(102)] = None
    circNotes: Annotated[str | None, Attribute(107)] = None
    pieceLendingInfo: Annotated[ServiceInfo | None, Child(103)] = None
    pieceReproductionInfo: Annotated[ServiceInfo | None, Child(104)] = None
    pieceReservationPolicy: Annotated[ServiceInfo | None, Child(105)] = None
    pieceReservationInfo: Annotated[ReservationInfo | None, Child(106)] = None


class Enumeration(Model):
    enumLevel: Annotated[int | None, Attribute(93), _COUNT] = None
    enumCaption: Annotated[str | None, Attribute(94)] = None
    specificEnumeration: Annotated[str, Attribute(95)]
    childEnumeration: Annotated[tuple[Enumeration, ...], Child(137, zig_spelling="ChildEnumeration")] = ()


class Chronology(Model):
    chronLevel: Annotated[int | None, Attribute(96)] = None
    chronCaption: Annotated[str | None, Attribute(97)] = None
    specificChronology: Annotated[str, Attribute(98)]
    childChronology: Annotated[tuple[Chronology, ...], Child(138, zig_spelling="ChildChronology")] = ()


class SummaryEnum(Model):
    """This is one range. Without an ending it is open."""

    unstructuredSummaryEnum: Annotated[str | None, Attribute(52, bath_only=True)] = None
    startingEnum: Annotated[Enumeration | None, Child(89, zig_requires=True)] = None
    startingChron: Annotated[Chronology | None, Child(90)] = None
    endingEnum: Annotated[Enumeration | None, Child(91)] = None
    endingChron: Annotated[Chronology | None, Child(92)] = None

    @model_validator(mode="after")
    def _starts_somewhere(self) -> Self:
        if self.startingEnum is None and self.unstructuredSummaryEnum is None:
            raise ValueError("a range needs a startingEnum")
        return self


class SummaryEnumSeq(Model):
    targetSequenceId: Annotated[str | None, Attribute(86)] = None
    primaryEnum: Annotated[SummaryEnum, Child(87)]
    alternativeEnum: Annotated[SummaryEnum | None, Child(88)] = None


class ChildEnumChronSummary(Model):
    childEnumChronSummaryUnstructured: Annotated[str | None, Attribute(52)] = None
    childEnumChronSummaryStructured: Annotated[SummaryEnumSeq | None, Child(51)] = None


class BibPart(Model):
    """This is a unit (basic, supplement, index), or a volume or issue below one."""

    targetBibPartId: Annotated[str | None, Attribute(40)] = None
    parentBibPartId: Annotated[str | None, Attribute(41)] = None
    typeofUnitDesignator: Annotated[codes.UnitType | None, Attribute(42)] = None
    unitName: Annotated[str | None, Attribute(43)] = None
    physicalFormDesignator: Annotated[codes.PhysicalForm | None, Attribute(44)] = None
    numberOfChildBibParts: Annotated[int | None, Attribute(49), _COUNT] = None
    childCompletenessDesig: Annotated[codes.Completeness | None, Attribute(53)] = None
    bibPartNotes: Annotated[str | None, Attribute(54)] = None
    numberOfPieces: Annotated[int, Attribute(56), _COUNT]
    bibPartLendingInfo: Annotated[ServiceInfo | None, Child(116)] = None
    bibPartReproductionInfo: Annotated[ServiceInfo | None, Child(117)] = None
    bibPartEnumeration: Annotated[Enumeration | None, Child(45)] = None
    bibPartChronology: Annotated[Chronology | None, Child(46)] = None
    alternativeEnumeration: Annotated[Enumeration | None, Child(47)] = None
    alternativeChronology: Annotated[Chronology | None, Child(48)] = None
    childEnumChronSummary: Annotated[ChildEnumChronSummary | None, Child(50)] = None
    childBibParts: Annotated[tuple[BibPart, ...], Child(55)] = ()
    bibPartPiece: Annotated[tuple[Piece, ...], Child(57)] = ()


class BibPartAndParents(Model):
    bibPartInfo: Annotated[BibPart, Child(84)]
    parentBibPartInfo: Annotated[BibPartAndParents | None, Child(85)] = None


class Piece(Model):
    """This is one physical thing that can be lent."""

    targetPieceId: Annotated[str | None, Attribute(75)] = None
    locator: Annotated[str | None, Attribute(60)] = None
    pieceDesignation: Annotated[str | None, Attribute(76)] = None
    temporaryLocation: Annotated[str | None, Attribute(77)] = None
    lastActivityDate: Annotated[datetime | None, Attribute(80, "lastActivitydate-80")] = None
    pieceNotes: Annotated[str | None, Attribute(81)] = None
    pieceCircInfo: Annotated[CircInfo | None, Child(78)] = None
    pieceValue: Annotated[IntUnit | None, Child(79)] = None
    pieceBibPart: Annotated[BibPartAndParents | None, Child(82)] = None
    pieceCopy: Annotated[CopyLocation | None, Child(83)] = None


class CopyPhysicalForm(Model):
    formCode: Annotated[codes.PhysicalForm, Attribute(142)]


class CopyLocation(Model):
    """This is one copy of the title."""

    targetCopyId: Annotated[str | None, Attribute(58)] = None
    copyId: Annotated[str | None, Attribute(59)] = None
    locator: Annotated[str | None, Attribute(60)] = None
    copyDesignation: Annotated[str | None, Attribute(61)] = None
    copyNumberOfPieces: Annotated[int | None, Attribute(63), _COUNT] = None
    copyCompletenessDesignator: Annotated[codes.Completeness, Attribute(64)]
    copyAcquisStatusDesignator: Annotated[codes.AcquisitionStatus | None, Attribute(65)] = None
    copyRetentionDesignator: Annotated[codes.Retention | None, Attribute(66)] = None
    copyReproductionNote: Annotated[str | None, Attribute(67)] = None
    copyTermsUseAndRepro: Annotated[str | None, Attribute(70)] = None
    dateOfReport: Annotated[datetime | None, Attribute(7)] = None
    dateOfCreation: Annotated[datetime | None, Attribute(73)] = None
    copyNotes: Annotated[str | None, Attribute(74)] = None
    copyPhysicalFormDesignator: Annotated[CopyPhysicalForm | None, Child(140, bath_only=True)] = None
    copySummaryEnumeration: Annotated[SummaryEnumSeq | None, Child(62)] = None
    copyLendingInfo: Annotated[ServiceInfo | None, Child(68)] = None
    copyReproductionInfo: Annotated[ServiceInfo | None, Child(69)] = None
    copyReservationPolicy: Annotated[ServiceInfo | None, Child(71)] = None
    copyReservationInfo: Annotated[ReservationInfo | None, Child(72)] = None
    copyLocationPiece: Annotated[tuple[Piece, ...], Child(115)] = ()


class LocalHoldings(Model):
    bibView: Annotated[tuple[BibPart, ...], Child(11)] = ()
    copyView: Annotated[tuple[CopyLocation, ...], Child(12)] = ()


class SiteLocation(Model):
    """This is an institution, or a place within the location above it."""

    targetLocationId: Annotated[str | None, Attribute(26)] = None
    institutionOrSiteId: Annotated[str | None, Attribute(27)] = None
    locationName: Annotated[str | None, Attribute(28)] = None
    isilCode: Annotated[str | None, Attribute(29)] = None
    countryId: Annotated[str | None, Attribute(31, "countryId-G")] = None
    regionId: Annotated[str | None, Attribute(32)] = None
    networkAddress: Annotated[str | None, Attribute(33, content="uri")] = None
    siteNotes: Annotated[str | None, Attribute(34)] = None
    moreInfo: Annotated[str | None, Attribute(39, content="uri")] = None
    streetAddress: Annotated[tuple[str, ...], Child(30)] = ()
    subLocation: Annotated[SiteLocation | None, Child(35)] = None


class HoldingsStatement(Model):
    """This is what one location holds of the title."""

    dateOfReport: Annotated[datetime | None, Attribute(7)] = None
    publicationType: Annotated[codes.PublicationType | None, Attribute(8)] = None
    unionCatShelfMark: Annotated[str | None, Attribute(9)] = None
    numberOfTopBibParts: Annotated[int | None, Attribute(13), _COUNT] = None
    numberOfCopies: Annotated[int | None, Attribute(14), _COUNT] = None
    unionCatCompletenessDesignator: Annotated[codes.Completeness | None, Attribute(15)] = None
    unionCatAcqDesignator: Annotated[codes.AcquisitionStatus | None, Attribute(16)] = None
    unionCatRetentionDesignator: Annotated[codes.Retention | None, Attribute(17)] = None
    unionCatReproductionNote: Annotated[str | None, Attribute(18)] = None
    unionCatTermsUseRepro: Annotated[str | None, Attribute(21)] = None
    holdingsNotes: Annotated[str | None, Attribute(25)] = None
    holdingsSiteLocation: Annotated[SiteLocation, Child(6)]
    localHoldings: Annotated[tuple[LocalHoldings, ...], Child(10)] = ()
    unionCatLendingInfo: Annotated[ServiceInfo | None, Child(19)] = None
    unionCatReproductionInfo: Annotated[ServiceInfo | None, Child(20)] = None
    summaryReservationPolicy: Annotated[ServiceInfo | None, Child(22)] = None
    summaryReservationInfo: Annotated[ReservationInfo | None, Child(23)] = None
    remoteHoldings: Annotated[str | None, Child(24)] = None


class BibItemInfo(Model):
    """This says which title is meant. actualBibItem is the bibliographic record as MARCXML text."""

    targetItemId: Annotated[str | None, Attribute(3)] = None
    actualBibItem: Annotated[str | None, Child(2, content="xml")] = None


class HoldingsStructure(Model):
    """This is all the holdings of one title."""

    bibItemInfo: Annotated[BibItemInfo, Child(1)]
    holdingsStatement: Annotated[tuple[HoldingsStatement, ...], Child(4)] = ()
    remoteHoldingsData: Annotated[tuple[str, ...], Child(5)] = ()
