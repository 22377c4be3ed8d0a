"""HoldingsSchema7 XML."""

from typing import ClassVar

from lxml import etree

from marc2zh.errors import UsageError
from marc2zh.schema.declaration import COLLECTION, NAMESPACE, Dialect
from marc2zh.schema.models import BibItemInfo, HoldingsStructure
from marc2zh.schema.xml import DECLARATION, to_element
from marc2zh.writers.base import Writer, WriterOptions


class ZigWriter(Writer):
    extension = "xml"
    namespace: ClassVar[str] = NAMESPACE
    dialect: ClassVar[Dialect] = "zig"

    def __init__(self, options: WriterOptions) -> None:
        super().__init__(options)
        self._namespace = self.namespace if options.namespace is None else options.namespace
        if options.namespace is not None:
            try:
                to_element(HoldingsStructure(bibItemInfo=BibItemInfo()), options.namespace or " ")
            except ValueError:
                raise UsageError(f"--namespace {options.namespace!r} is not a URI") from None

    def element(self, structure: HoldingsStructure) -> etree._Element:
        return to_element(structure, self._namespace, self.dialect)

    def header(self) -> bytes:
        return DECLARATION + f"<{COLLECTION}>\n".encode()

    def title(self, structure: HoldingsStructure) -> bytes:
        text = etree.tostring(self.element(structure), encoding="utf-8", pretty_print=self.options.pretty)
        return text if self.options.pretty else text + b"\n"

    def footer(self) -> bytes:
        return f"</{COLLECTION}>\n".encode()

    def document(self, structure: HoldingsStructure) -> bytes:
        return DECLARATION + self.title(structure)
