"""This is Z39.50's OPAC record. The fields stand in the order of YAZ's XML."""

from marc2zh.schema.declaration import Model

OPAC_ROOT, OPAC_COLLECTION = "opacRecord", "opacCollection"


class Circulation(Model):
    availableNow: bool
    availabilityDate: str | None = None
    availableThru: str | None = None
    restrictions: str | None = None
    itemId: str | None = None
    renewable: bool = False
    onHold: bool = False
    enumAndChron: str | None = None
    temporaryLocation: str | None = None


class OpacHolding(Model):
    typeOfRecord: str | None = None
    encodingLevel: str | None = None
    format: str | None = None
    receiptAcqStatus: str | None = None
    generalRetention: str | None = None
    completeness: str | None = None
    dateOfReport: str | None = None
    nucCode: str | None = None
    localLocation: str | None = None
    shelvingLocation: str | None = None
    callNumber: str | None = None
    shelvingData: str | None = None
    copyNumber: str | None = None
    publicNote: str | None = None
    reproductionNote: str | None = None
    termsUseRepro: str | None = None
    enumAndChron: str | None = None
    circulations: tuple[Circulation, ...] = ()


class OpacRecord(Model):
    bibliographicRecord: str  # MARCXML
    holdings: tuple[OpacHolding, ...]
