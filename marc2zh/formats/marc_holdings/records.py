"""A title of the model becomes its MARC holdings records: one for each location, or for each copy that differs."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from pymarc import Field

from marc2zh.errors import TitleRejected
from marc2zh.formats.arrangement import Arrangement, Settings
from marc2zh.formats.marc_holdings.copies import SameCopies, same_copies
from marc2zh.formats.marc_holdings.extent_853_868 import ExtentWriter, Statements
from marc2zh.formats.marc_holdings.fields import Subfields, coded_field, data_field
from marc2zh.formats.marc_holdings.item_links import ItemLinks
from marc2zh.formats.marc_holdings.notes import location_notes, note_fields
from marc2zh.formats.words import own_part_words
from marc2zh.model import Copy, Location, NoteKind, Piece, Title
from marc2zh.schema.codes import CircStatus, UseRestriction
from marc2zh.tables.scope import Scope

_TITLE = "245"
_NO_DATE, _MOST_COPIES = "000000", 999
_IN_ONE_PART, _IN_SEVERAL_PARTS = "x", "v"


class HoldingsRecord(NamedTuple):
    """It has all of a record but its 004, with the items apart, since they may need further records."""

    id: str
    type_of_record: str
    level: str
    fixed: str  # the 008
    fields: list[Field]
    items: list[Field]


class MarcTitle(NamedTuple):
    id: str
    oclc: str | None
    records: list[HoldingsRecord]
    coded: int  # runs
    left_as_text: list[str]


def _day(date: datetime | None) -> str:
    return date.strftime("%y%m%d") if date else _NO_DATE


def _fits_oclc(field: Field, number: str) -> bool:
    """OCLC takes no 245, and might match a record by an OCLC number that is not that of its 004."""
    own = field.get("a", "") if field.subfields else ""
    is_another = bool(own) and "ocolc" in str(field).lower() and re.sub(r"\D", "", own).lstrip("0") != number
    return field.tag != _TITLE and not is_another


def _ids(title_id: str, described: list[tuple[Location, SameCopies]]) -> Iterator[str]:
    """A record keeps its source's id, and is numbered where several have that. Without one, its place gives an id."""
    names = []
    for location, same in described:
        digest = hashlib.sha256("/".join(location.path).encode()).hexdigest()[:8]
        names.append(same.copies[0].description.get("marc.recordId") or f"{title_id}-{digest}")
    counts, taken = Counter(names), set()
    numbers: Counter[str] = Counter()
    for name in names:
        own = name if counts[name] == 1 else ""
        while not own or own in taken or (own != name and own in counts):
            numbers[name] += 1
            own = f"{name}-{numbers[name]}"
        taken.add(own)
        yield own


class MarcArrangement(Arrangement):
    is_for_oclc = False

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.scope = Scope(
            copies=True, units_of_copies=True, pieces=True, identifiers=self.is_for_oclc, own_rows="marc"
        )
        self._codes, self._messages = settings.marc, settings.messages
        statements = Statements(settings.statements)
        self._extents = ExtentWriter(self._codes, self._messages, statements, needs_enumeration=self.is_for_oclc)

    def _type_of_record(self, same: SameCopies) -> str:
        described = same.copies[0].description
        if own := described.get("marc.typeOfRecord"):
            return str(own)
        kind = self._codes.of("typeOfRecord", described.get("marc.bibliographicLevel"))
        return (
            _IN_SEVERAL_PARTS if kind == _IN_ONE_PART and any(each.extent.recorded for each in same.extents()) else kind
        )

    def _fixed(self, same: SameCopies) -> str:
        """What the source does not give is coded as unknown. No date is invented, so the output is the same any day."""
        values, code = same.copies[0].description, self._codes.of
        lending, copying = (values.get(name) for name in ("copyLendingInfo", "copyReproductionInfo"))
        lends = code("policy", lending and lending.servicePolicy)
        positions = [
            values.get("marc.dateEntered") or _NO_DATE,
            code("acquisition", values.get("copyAcquisStatusDesignator")),
            values.get("marc.method") or "u",
            values.get("marc.lastExpected") or " " * 4,
            code("retention", values.get("copyRetentionDesignator")),
            (values.get("marc.specificRetention") or " " * 3).lower().replace("#", " "),
            code("completeness", values.get("copyCompletenessDesignator")),
            f"{min(same.number, _MOST_COPIES):03}",
            values.get("marc.lending") or lends if lends == code("policy", "will") else lends,
            code("policy", copying and copying.servicePolicy),
            values.get("marc.language") or "und",
            str(int(same.number > 1)),
            _day(values.get("dateOfReport")),
        ]
        return "".join(positions)

    def _call_number(self, copy: Copy) -> Subfields:
        """Its parts stay apart, if they are all that the copy's call number is."""
        parts = [(code, copy.description.get(f"marc.{name}")) for name, code in self._codes.call_number.items()]
        whole = "; ".join(copy.call_numbers)
        return parts if " ".join(text for _, text in parts if text) == whole else [("h", whole)]

    def _location(self, location: Location, same: SameCopies, notes: list[str]) -> Field:
        (institution, *below), described = location.path, same.copies[0].description
        codes = described.get("marc.placeCodes") or "b" + "c" * len(below)
        if self.is_for_oclc:  # which needs a $b, and takes one $c
            below, codes = [(below or [institution])[0], "/".join(below[1:])], "bc"
        subfields: Subfields = [
            ("a", institution),
            *zip(codes, below, strict=False),
            ("e", described.get("marc.address")),
        ]
        subfields += self._call_number(same.copies[0])
        subfields += [("n", described.get("marc.country")), ("s", described.get("marc.feeCode"))]
        subfields += [("t", same.designation), ("u", location.places[0].description.get("moreInfo"))]
        subfields += [*(("z", note) for note in notes), ("2", described.get("marc.schemeCode"))]
        indicators = [described.get(f"marc.{name}") or " " for name in ("shelvingScheme", "shelvingOrder")]
        return data_field("852", "".join(indicators), subfields)

    def _identity(self, copy: Copy, oclc: str | None) -> list[Field]:
        fields = [coded_field(each) for each in copy.description["marc.identity"] if each.subfields]
        return [field for field in fields if _fits_oclc(field, oclc or "")] if self.is_for_oclc else fields

    def _item(self, piece: Piece, links: ItemLinks) -> Field:
        """Words that no code list knew stand for the code, as they did in the source."""
        words = [note.text for note in piece.notes if note.kind is NoteKind.CIRCULATION]
        status = None if piece.status is CircStatus.undefined else self.settings.code_words(piece.status)
        restriction = self.settings.code_words(piece.restriction)
        if piece.status is CircStatus.other and words:
            status = words.pop(0)
        if piece.restriction is UseRestriction.undetermined and words:
            restriction = words.pop(0)
        subfields: Subfields = [
            ("8", links.of(piece)),
            ("3", own_part_words(piece)),
            ("a", piece.id),
            ("h", restriction),
            ("j", status),
            ("l", piece.temporary_location),
            ("p", piece.barcode),
            ("t", piece.description.get("marc.copyNumber")),
        ]
        notes = [note.text for note in piece.notes if note.kind is not NoteKind.CIRCULATION] + words
        return data_field(self._codes.tags[piece.kind].items, "  ", subfields + [("z", note) for note in notes])

    def arrange(self, title: Title) -> object:
        if title.id is None:
            raise TitleRejected("a holdings record needs its title's id in 004, and this title has none")
        return self.records_of(title)

    def records_of(self, title: Title) -> MarcTitle:
        title_id = title.id or ""
        described = [(location, same) for location in title.locations for same in same_copies(location)]
        records, coded = [], 0
        left_as_text: list[str] = []
        for own_id, (location, same) in zip(_ids(title_id, described), described, strict=True):
            first, notes = same.copies[0], location_notes(same, self._messages)
            said = {*notes, *(note.text for note in first.notes)}
            extent = self._extents.write(list(same.extents()), said, names_copies=same.names_copies)
            form = Field("007", data=first.description.get("marc.physicalForm") or self._codes.of("form", first.form))
            fields = [*self._identity(first, title.oclc), form, self._location(location, same, notes)]
            fields += [*note_fields(same, self._codes), *extent.fields]
            items = [self._item(piece, extent.links) for copy in same.copies for piece in copy.pieces]
            items = sorted([item for item in items if item.subfields], key=lambda item: item.tag)
            records.append(
                HoldingsRecord(own_id, self._type_of_record(same), extent.level, self._fixed(same), fields, items)
            )
            coded += extent.coded
            left_as_text += extent.left_as_text
        return MarcTitle(title_id, title.oclc, records, coded, left_as_text)


class OclcArrangement(MarcArrangement):
    is_for_oclc = True
