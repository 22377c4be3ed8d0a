"""A brief bibliographic record has its holdings embedded, as the Bath Profile's level 0 has it.

MARC cannot tie a field to one of several 852s. So each 852 is followed by its own fields, and the extent is text.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from lxml import etree
from pymarc import Field

from marc2zh.errors import TitleRejected
from marc2zh.formats.arrangement import Settings
from marc2zh.formats.marc_holdings.extent_853_868 import Statements
from marc2zh.formats.marc_holdings.fields import DIRECTORY_ENTRY, LONGEST_FIELD, LONGEST_RECORD
from marc2zh.formats.marc_holdings.records import HoldingsRecord, MarcArrangement
from marc2zh.formats.stand_in import SLIM, stand_in
from marc2zh.formats.writer import Writer
from marc2zh.model import Title
from marc2zh.schema.xml import SAFE_PARSING

# For the leader and the terminators.
_SPARE_BYTES = 30


class Embedded(NamedTuple):
    marcxml: str
    fields: list[Field]


class EmbeddedArrangement(MarcArrangement):
    def __init__(self, settings: Settings) -> None:
        super().__init__(replace(settings, statements=Statements.TEXT))
        self.scope = replace(self.scope, pieces=False, identifiers=True, marcxml=True, is_brief=True)

    def _fields(self, record: HoldingsRecord) -> Iterator[Field]:
        """A note that would be taken for the whole title's joins the 852."""
        layout = self.settings.marc.embedded
        (place,) = (field for field in record.fields if field.tag == layout.location)
        for field in record.fields:
            if field.tag in layout.as_notes:
                place.add_subfield("z", field.value())
        yield place
        yield from (field for field in record.fields if field.tag in layout.kept)

    def arrange(self, title: Title) -> Embedded:
        records = self.records_of(title).records
        fields = [field for record in records for field in self._fields(record)]
        return Embedded(title.marcxml or stand_in(title), fields)


def _check_size(root: etree._Element) -> None:
    """Zebra would send a record past ISO 2709's sizes broken."""
    sizes = [len("".join(node.itertext()).encode()) + 2 * len(node) + 3 for node in root]
    if max(sizes) > LONGEST_FIELD or sum(sizes) + DIRECTORY_ENTRY * len(sizes) + _SPARE_BYTES > LONGEST_RECORD:
        raise TitleRejected("the record would be longer than ISO 2709 allows")


class EmbeddedWriter(Writer):
    element_set = "embedded"

    def title(self, structure: Embedded) -> bytes:
        root = etree.fromstring(structure.marcxml, etree.XMLParser(**SAFE_PARSING))
        for field in structure.fields:
            attributes = {"tag": field.tag, "ind1": field.indicator1, "ind2": field.indicator2}
            node = etree.SubElement(root, f"{{{SLIM}}}datafield", attributes)
            for code, value in field.subfields:
                etree.SubElement(node, f"{{{SLIM}}}subfield", code=code).text = value
        written = etree.tostring(root, encoding="utf-8")
        if len(written) > LONGEST_FIELD:
            _check_size(root)
        return written
