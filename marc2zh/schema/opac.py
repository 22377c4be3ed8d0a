"""This module has the statements of the schema's predecessor, the OPAC/Holdings draft of 1998.

Its units carry their own codes and its pieces contain units, so the later models cannot hold it.
"""

from datetime import datetime

from marc2zh.schema import codes
from marc2zh.schema.declaration import Model


class ExtentOfHoldings(Model):
    nameOfUnit: str | None = None
    extentOfUnit: str | None = None
    enumAndChron: str | None = None
    specificExtentNote: str | None = None


class BibUnit(Model):
    """`extentInfo` is None at levels without extent, and empty where none is recorded."""

    typeOfUnitDesignator: codes.UnitType
    unitPartTypeDesignator: codes.PublicationType = codes.PublicationType.infoNotAvailable
    physicalFormDesignator: codes.PhysicalForm = codes.PhysicalForm.unspecifiedForm
    completenessDesignator: codes.Completeness = codes.Completeness.infoNotAvailable
    acquisitionStatusDesignator: codes.AcquisitionStatus = codes.AcquisitionStatus(0)
    retentionDesignator: codes.Retention = codes.Retention.infoNotAvailable
    lendingPolicy: codes.ServicePolicy = codes.ServicePolicy.unknown
    reproductionPolicy: codes.ServicePolicy = codes.ServicePolicy.unknown
    reproductionNote: str | None = None
    termsUseRepro: str | None = None
    copyrightArticleFeeCode: str | None = None
    extentInfo: tuple[ExtentOfHoldings, ...] | None = None


class OpacPiece(Model):
    pieceId: str | None = None
    temporaryLocation: str | None = None
    circStatus: str
    statusStartingDate: datetime | None = None
    statusEndingDate: datetime | None = None
    useRestrictions: str | None = None
    circNotes: str | None = None
    specificPieceNote: str | None = None
    bibUnits: tuple[BibUnit, ...] = ()


class LocationReport(Model):
    countryId: str | None = None
    institutionId: str
    sublocationId: tuple[str, ...] = ()
    copyId: str | None = None
    callNumber: str | None = None
    dateOfReport: datetime | None = None
    holdingsNotes: str | None = None
    bibUnits: tuple[BibUnit, ...] = ()
    pieces: tuple[OpacPiece, ...] = ()


class OpacStatement(Model):
    systemId: str | None = None
    bibItemIdentifier: str | None = None
    locationReports: tuple[LocationReport, ...]
