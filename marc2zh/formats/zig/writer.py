"""This format writes HoldingsSchema7 XML."""

from typing import ClassVar

from marc2zh.errors import UsageError
from marc2zh.formats.writer import Writer, WriterOptions
from marc2zh.schema.declaration import COLLECTION, NAMESPACE, Dialect
from marc2zh.schema.models import BibItemInfo, HoldingsStructure
from marc2zh.schema.writing import serialize
from marc2zh.schema.xml import DECLARATION


class ZigWriter(Writer):
    extension = "xml"
    namespace: ClassVar[str] = NAMESPACE
    dialect: ClassVar[Dialect] = "zig"

    def __init__(self, options: WriterOptions) -> None:
        super().__init__(options)
        self._namespace = self.namespace if options.namespace is None else options.namespace
        if options.namespace is not None:
            try:
                serialize(HoldingsStructure(bibItemInfo=BibItemInfo()), options.namespace or " ")
            except ValueError:
                raise UsageError(f"--namespace {options.namespace!r} is not a URI") from None

    def header(self) -> bytes:
        return DECLARATION + f"<{COLLECTION}>\n".encode()

    def title(self, structure: HoldingsStructure) -> bytes:
        return serialize(structure, self._namespace, self.dialect, self.options.pretty)

    def footer(self) -> bytes:
        return f"</{COLLECTION}>\n".encode()

    def document(self, structure: HoldingsStructure) -> bytes:
        return DECLARATION + self.title(structure)


class FlatWriter(ZigWriter):
    element_set = "flat"
    default_level = "B-3"
