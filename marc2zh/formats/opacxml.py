"""The OPAC record in YAZ's XML form."""

from lxml import etree

from marc2zh.errors import UsageError
from marc2zh.formats.writer import Writer, WriterOptions
from marc2zh.schema.declaration import Model
from marc2zh.schema.opac_record import OPAC_COLLECTION, OPAC_ROOT, OpacRecord
from marc2zh.schema.xml import DECLARATION, SAFE_PARSING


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
