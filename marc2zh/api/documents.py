"""These calls write titles as XML and JSON, read them from XML, and validate documents."""

import io
import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from typing import IO, Any

from lxml import etree

from marc2zh.errors import InputError
from marc2zh.formats.json_lines import JsonWriter
from marc2zh.formats.writer import WriterOptions
from marc2zh.formats.zig.writer import ZigWriter
from marc2zh.readers.containers import uncompressed
from marc2zh.readers.inputs import check_paths
from marc2zh.schema import validation
from marc2zh.schema.declaration import COLLECTION, ROOT, Dialect
from marc2zh.schema.models import HoldingsStructure
from marc2zh.schema.xml import SAFE_PARSING, from_element
from marc2zh.tables.compiled import Tables


def to_xml(structure: HoldingsStructure, *, namespace: str | None = None, pretty: bool = False) -> bytes:
    """Return one title as a standalone HoldingsSchema7 document."""
    return ZigWriter(WriterOptions(namespace=namespace, pretty=pretty)).document(structure)


def to_json(structure: HoldingsStructure) -> str:
    """Return one title as a line of the json format, without the line's end."""
    return JsonWriter(WriterOptions()).title(structure).decode().removesuffix("\n")


def _titles_in(opened: Callable[[], AbstractContextManager[IO[bytes]]], name: str) -> Iterator[HoldingsStructure]:
    try:
        with opened() as file, uncompressed(file) as content:
            nodes = etree.iterparse(content, tag=f"{{*}}{ROOT}", **SAFE_PARSING)
            for _, node in nodes:
                parent = node.getparent()
                if parent is None or parent.getparent() is None:
                    yield from_element(node)
                    node.clear()
                    while parent is not None and node.getprevious() is not None:
                        del parent[0]
            if nodes.root is not None and etree.QName(nodes.root).localname not in (ROOT, COLLECTION):
                raise ValueError(f"the root is {nodes.root.tag!s}")
    except (etree.XMLSyntaxError, ValueError) as error:
        raise InputError(f"{name}: not a Holdings Schema document: {error}") from None
    except (OSError, InputError) as error:
        raise InputError(f"{name}: {getattr(error, 'strerror', error)}") from None


def read_xml(document: str | os.PathLike[str] | bytes | IO[bytes]) -> Iterator[HoldingsStructure]:
    """Return the titles of a collection or a standalone document, compressed or not, one at a time."""
    if isinstance(document, str | os.PathLike):
        check_paths(document)
        return _titles_in(lambda: open(document, "rb"), os.fspath(document))
    file = io.BytesIO(document) if isinstance(document, bytes) else document
    return _titles_in(lambda: nullcontext(file), str(getattr(file, "name", "<input>")))


def from_xml(document: bytes | str) -> HoldingsStructure:
    """Return the title in one standalone document."""
    data, encoding = (document.encode(), "utf-8") if isinstance(document, str) else (document, None)
    try:
        return from_element(etree.fromstring(data, etree.XMLParser(encoding=encoding, **SAFE_PARSING)))
    except (etree.XMLSyntaxError, ValueError) as error:
        raise InputError(f"not a Holdings Schema document: {error}") from None


def validate(
    document: str | os.PathLike[str] | bytes | IO[bytes], level: str | None = None, *, namespace: str | None = None
) -> Iterator[validation.Fault]:
    """Return the faults of a document or collection against its XSD and a level, each as a line and a message."""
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
    """Return the JSON Schema of one line of the json format."""
    schema = HoldingsStructure.model_json_schema()
    for definition in schema["$defs"].values():
        for member in definition.get("properties", {}).values():
            if "const" in member:
                member.pop("enum", None)  # older releases of pydantic say it twice
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema
