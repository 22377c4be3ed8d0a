"""Single documents: to XML, from XML, and validation."""

import io
import os
from collections.abc import Iterator
from functools import cache
from typing import IO, Any

from lxml import etree

from marc2zh.errors import InputError
from marc2zh.readers.containers import uncompressed
from marc2zh.schema import validation
from marc2zh.schema.declaration import BATH_NAMESPACE, Dialect
from marc2zh.schema.models import HoldingsStructure
from marc2zh.schema.xml import SAFE_PARSING, from_element
from marc2zh.tables.compiled import Tables
from marc2zh.writers import WriterOptions
from marc2zh.writers.zig import ZigWriter


def to_xml(structure: HoldingsStructure, *, namespace: str | None = None, pretty: bool = False) -> bytes:
    """One title as a standalone HoldingsSchema7 document."""
    return ZigWriter(WriterOptions(namespace=namespace, pretty=pretty)).document(structure)


def from_xml(document: bytes | str) -> HoldingsStructure:
    """The title in one standalone document."""
    data, encoding = (document.encode(), "utf-8") if isinstance(document, str) else (document, None)
    try:
        root = etree.fromstring(data, etree.XMLParser(encoding=encoding, **SAFE_PARSING))
        return from_element(root, "bath" if etree.QName(root).namespace == BATH_NAMESPACE else "zig")
    except (etree.XMLSyntaxError, ValueError) as error:
        raise InputError(f"not a Holdings Schema document: {error}") from None


def validate(
    document: str | os.PathLike[str] | bytes | IO[bytes], level: str | None = None, *, namespace: str | None = None
) -> Iterator[validation.Fault]:
    """The faults of a document or collection, each a line and a message: against its XSD, and against a level."""
    if isinstance(document, str | os.PathLike):
        try:
            with open(document, "rb") as file:
                yield from validate(file, level, namespace=namespace)
        except OSError as error:
            raise InputError(f"{document}: {error.strerror}") from None
        except InputError as error:
            raise InputError(f"{document}: {error}") from None
        return

    @cache
    def allowed(dialect: Dialect) -> validation.Allowed:
        return Tables.load().level(level or "", dialect).allowed

    if level:
        allowed("zig")  # a wrong level is refused even if the file has no title
    file_like = io.BytesIO(document) if isinstance(document, bytes) else document
    with uncompressed(file_like) as content:
        yield from validation.faults(content, allowed if level else None, namespace)


def json_schema() -> dict[str, Any]:
    """The JSON Schema of one line of the json format."""
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | HoldingsStructure.model_json_schema()
