"""This module has the schema's code values, under the schema's own names."""

from enum import IntEnum, StrEnum


class PublicationType(IntEnum):
    infoNotAvailable = 0
    singlePart = 1
    multipart = 2
    serial = 3


class Completeness(IntEnum):
    infoNotAvailable = 0
    complete = 1
    incomplete = 2
    veryIncompleteOrScattered = 3
    notApplicable = 4


class AcquisitionStatus(IntEnum):
    infoNotAvailableOrApplicable = 0
    other = 1
    completedOrCeased = 2
    onOrder = 3
    currentlyReceived = 4
    notCurrentlyReceived = 5


class Retention(IntEnum):
    infoNotAvailable = 0
    other = 1
    asReplacedByUpdates = 2
    sampleIssueRetained = 3
    untilReplacedByPreservationFormat = 4
    untilReplacedByCumulationOrOther = 5
    limitedRetention = 6
    noRetention = 7
    permanentRetention = 8


class UnitType(StrEnum):
    infoNotAvailableOrApplicable = "0"
    basic = "a"
    supplement = "c"
    # A member called `index` would hide str.index.
    indexUnit = "d"


class PhysicalForm(StrEnum):
    microform = "hh"
    apertureCard = "ha"
    microfilmCartridge = "hb"
    microfilmCassette = "hc"
    microfilmReel = "hd"
    microfiche = "he"
    microficheCassette = "hf"
    microOpaque = "hg"
    otherMicroform = "hz"
    text = "tt"
    regularPrint = "ta"
    largePrint = "tb"
    braille = "tc"
    otherText = "tz"
    visualMaterial = "vv"
    motionPicture = "va"
    projectedMedium = "vb"
    videorecording = "vc"
    map = "ma"
    globe = "mb"
    printedMusic = "ra"
    soundRecording = "rb"
    computerFile = "ca"
    graphic = "ga"
    kit = "km"
    unspecifiedForm = "zu"
    otherForm = "zz"


class CircStatus(IntEnum):
    available = 0
    undefined = 1
    onOrder = 2
    notAvailable = 3
    onLoan = 4
    onLoanUntilRecall = 5
    inProcess = 6
    recalled = 7
    onHold = 8
    waitingToBeMadeAvailable = 9
    inTransit = 10
    claimedReturnedOrNeverBorrowed = 11
    lost = 12
    missingBeingTraced = 13
    supplied = 14
    inBinding = 15
    inRepair = 16
    pendingTransfer = 17
    missingOverdue = 18
    withdrawn = 19
    weeded = 20
    unreserved = 21
    damaged = 22
    nonCirculating = 23
    other = 24


class UseRestriction(IntEnum):
    undetermined = 0
    notForLoan = 1
    inLibraryUseOnly = 2
    overnightOnly = 3
    useOnlyInControlledAccessRoom = 4
    renewalsNotPermitted = 5
    limitedCircShortLoanPeriod = 6
    limitedCircNormalLoanPeriod = 7
    limitedCircLongLoanPeriod = 8
    termLoan = 9
    semesterLoan = 10
    availableForSupplyWithoutReturn = 11


class ReservationStatus(IntEnum):
    currentReservation = 0
    returnedReservation = 1
    onReservationShelves = 2
    expiredReservation = 3


class ServicePolicy(IntEnum):
    unknown = 0
    will = 1
    willNot = 2
