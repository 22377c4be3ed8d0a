"""The OPAC record has one holding for each copy, and one circulation for each piece whose state is known.

A copy without such a piece has one circulation for itself, since some readers fail without any.
"""

from lxml import etree

from marc2zh.errors import UsageError
from marc2zh.formats.arrangement import Arrangement, Settings
from marc2zh.formats.stand_in import stand_in
from marc2zh.formats.words import copy_words, in_one_text, part_words
from marc2zh.formats.writer import Writer, WriterOptions
from marc2zh.model import Copy, Link, NoteKind, Piece, Title
from marc2zh.schema.codes import CircStatus, ServicePolicy
from marc2zh.schema.declaration import Model, trusted
from marc2zh.schema.opac_record import OPAC_COLLECTION, OPAC_ROOT, Circulation, OpacHolding, OpacRecord
from marc2zh.schema.xml import DECLARATION, SAFE_PARSING
from marc2zh.tables.scope import Scope, has_pieces

_OWN_ROWS = "opacxml."


class OpacArrangement(Arrangement):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        pieces = has_pieces(self.level)
        self.scope = Scope(
            gone=pieces,
            copies=True,
            units_of_copies=True,
            pieces=pieces,
            identifiers=True,
            marcxml=True,
            own_rows="opacxml",
        )

    def _circulation(self, piece: Piece) -> Circulation:
        code_words, lending = self.settings.code_words, piece.circulation.get("pieceLendingInfo")
        policy = lending.servicePolicy if lending else ServicePolicy.unknown
        is_there, due = piece.status is CircStatus.available, piece.loan and piece.loan.due
        notes = sorted(piece.notes, key=lambda note: note.kind is not NoteKind.CIRCULATION)
        values = {
            # Its readers send a request wherever this is set, so it needs a piece that may be lent.
            "availableNow": is_there and policy is not ServicePolicy.willNot and not piece.is_in_house,
            "availabilityDate": due.date().isoformat() if due and not is_there else None,
            "availableThru": None if policy is ServicePolicy.unknown else self.settings.lending_words(lending),
            "restrictions": in_one_text(
                [None if is_there else code_words(piece.status), code_words(piece.restriction), *notes]
            ),
            "itemId": piece.barcode or piece.id,
            "onHold": piece.status is CircStatus.onHold or bool(piece.loan and piece.loan.holds),
            "enumAndChron": part_words(piece),
            "temporaryLocation": piece.temporary_location,
        }
        return trusted(Circulation, values)

    def _of_copy(self, copy: Copy, usual: CircStatus | None) -> Circulation:
        """Without items, it is available only if the library lends it and says that its things usually are."""
        lending = copy.description.get("copyLendingInfo")
        policy = lending.servicePolicy if lending else ServicePolicy.unknown
        status = usual if usual is not None and copy.count else CircStatus.undefined
        values = {
            "availableNow": status is CircStatus.available and policy is ServicePolicy.will,
            "availableThru": None if policy is ServicePolicy.unknown else self.settings.lending_words(lending),
            "restrictions": None if status is CircStatus.available else self.settings.code_words(status),
        }
        return trusted(Circulation, values)

    def _holding(self, path: tuple[str, ...], copy: Copy) -> OpacHolding:
        described, words = copy.description, copy_words(copy)
        values = {
            name.removeprefix(_OWN_ROWS): value for name, value in described.items() if name.startswith(_OWN_ROWS)
        }
        # The record has no element for an address.
        is_noted = any(isinstance(note, Link) and note.url == copy.url for note in words.notes)
        usual = values.pop("usualStatus")
        known = [piece for piece in copy.pieces if piece.status is not CircStatus.undefined]
        library = values.get("localLocation")
        places = path[path.index(library, 1) if library in path[1:] else 1 :]
        values.update(
            nucCode=path[0],
            localLocation="".join(places[:1]) or None,
            shelvingLocation="/".join(places[1:]) or None,
            copyNumber=copy.number,
            publicNote=in_one_text([*words.notes, None if is_noted else copy.url]),
            reproductionNote=described.get("copyReproductionNote"),
            termsUseRepro=described.get("copyTermsUseAndRepro"),
            enumAndChron=words.extent,
            circulations=tuple(map(self._circulation, known)) or (self._of_copy(copy, usual),),
        )
        return trusted(OpacHolding, values)

    def arrange(self, title: Title) -> OpacRecord:
        holdings = [self._holding(location.path, copy) for location in title.locations for copy in location.copies]
        return trusted(
            OpacRecord, {"bibliographicRecord": title.marcxml or stand_in(title), "holdings": tuple(holdings)}
        )


def _append(parent: etree._Element, name: str, model: Model) -> None:
    node = etree.SubElement(parent, name)
    for field, value in model.__dict__.items():
        if isinstance(value, bool):
            etree.SubElement(node, field, value=str(int(value)))
        elif isinstance(value, str):
            etree.SubElement(node, field).text = value
        elif value:
            several = etree.SubElement(node, field)
            for each in value:
                _append(several, field.removesuffix("s"), each)


class OpacXmlWriter(Writer):
    extension = "xml"
    element_set = "opacxml"
    default_level = "C-3"

    def __init__(self, options: WriterOptions) -> None:
        super().__init__(options)
        if options.namespace is not None:
            raise UsageError("an OPAC record has no namespace")

    def header(self) -> bytes:
        return DECLARATION + f"<{OPAC_COLLECTION}>\n".encode()

    def title(self, structure: OpacRecord) -> bytes:
        root = etree.Element(OPAC_ROOT)
        marc = etree.fromstring(structure.bibliographicRecord.encode(), etree.XMLParser(**SAFE_PARSING))
        etree.SubElement(root, "bibliographicRecord").append(marc)
        holdings = etree.SubElement(root, "holdings")
        for holding in structure.holdings:
            _append(holdings, "holding", holding)
        text = etree.tostring(root, encoding="utf-8", pretty_print=self.options.pretty)
        return text if self.options.pretty else text + b"\n"

    def footer(self) -> bytes:
        return f"</{OPAC_COLLECTION}>\n".encode()

    def document(self, structure: OpacRecord) -> bytes:
        return DECLARATION + self.title(structure)
