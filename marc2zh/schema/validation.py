"""This module checks documents against the XSDs and against a level, one title at a time."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import IO, NamedTuple
from urllib.parse import quote

from lxml import etree

from marc2zh.schema.declaration import BATH_NAMESPACE, COLLECTION, NAMESPACE, ROOT, Dialect, Model, elements
from marc2zh.schema.models import HoldingsStructure
from marc2zh.schema.opac_record import OPAC_COLLECTION, OPAC_ROOT
from marc2zh.schema.xml import SAFE_PARSING, dialect_of, syntax_fault, without_namespace
from marc2zh.schema.xsd_source import FILES

XSD_FOLDER = Path(__file__).parent / "xsd"

_MEMBERS = {COLLECTION: ROOT, OPAC_COLLECTION: OPAC_ROOT}

Allowed = Mapping[str, frozenset[str]]


class Fault(NamedTuple):
    line: int
    message: str


@cache
def _xsd(namespace: str) -> etree.XMLSchema:
    return etree.XMLSchema(etree.parse(XSD_FOLDER / FILES[namespace]))


@cache
def _uri_xsd() -> etree.XMLSchema:
    return etree.XMLSchema(
        etree.XML('<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="u" type="anyURI"/></schema>')
    )


def as_uri(text: str) -> str:
    """Return the text as an anyURI that the XSD accepts; ValueError if it cannot be one."""
    uri = quote(text, safe="%/:?#[]@!$&'()*+,;=")
    node = etree.Element("u")
    node.text = uri
    if not _uri_xsd().validate(node):
        raise ValueError("not a URL")
    return uri


def _beyond_level(node: etree._Element, model: type[Model], dialect: Dialect, allowed: Allowed) -> Iterator[Fault]:
    for element in elements(model, dialect):
        if element.is_child:
            found = node.findall(element.xml_name)
        else:
            found = [node] if element.xml_name in node.attrib else []
        for each in found:
            if element.name not in allowed[model.__name__]:
                yield Fault(each.sourceline or 0, f"{element.xml_name} is not allowed at this level")
            elif element.is_model:
                yield from _beyond_level(each, element.type, dialect, allowed)


def _title_faults(
    node: etree._Element, level: Callable[[Dialect], Allowed] | None, alias: str | None
) -> Iterator[Fault]:
    namespace = etree.QName(node).namespace or ""
    if namespace not in FILES:
        if alias not in (None, namespace):
            yield Fault(node.sourceline or 0, f"the namespace is {namespace!r}, and not that of --namespace")
            return
        namespace = BATH_NAMESPACE if dialect_of(node) == "bath" else NAMESPACE
        without_namespace(node)
        node.tag = f"{{{namespace}}}{ROOT}"
    xsd = _xsd(namespace)
    if next(node.iter(etree.Entity), None) is not None:
        yield Fault(node.sourceline or 0, "entities from a DTD are not read")
    elif not xsd.validate(node):
        yield from (Fault(error.line, error.message) for error in xsd.error_log)
    if level:
        dialect: Dialect = "bath" if namespace == BATH_NAMESPACE else "zig"
        yield from sorted(_beyond_level(node, HoldingsStructure, dialect, level(dialect)))


@cache
def _opac_xsd() -> etree.XMLSchema:
    return etree.XMLSchema(etree.parse(XSD_FOLDER / "opac.xsd"))


def _opac_faults(node: etree._Element, level: Callable[[Dialect], Allowed] | None) -> Iterator[Fault]:
    if next(node.iter(etree.Entity), None) is not None:
        yield Fault(node.sourceline or 0, "entities from a DTD are not read")
    elif not _opac_xsd().validate(node):
        yield from (Fault(error.line, error.message) for error in _opac_xsd().error_log)
    if level and "copyLocationPiece" not in level("zig")["CopyLocation"]:
        for each in node.iterfind("holdings/holding/circulations/circulation/itemId"):
            yield Fault(each.sourceline or 0, "itemId is not allowed at this level")


def _strays(parent: etree._Element) -> Iterator[Fault]:
    for node in parent.iterchildren(etree.Element):
        if etree.QName(node).localname == _MEMBERS[str(parent.tag)]:
            return
        yield Fault(node.sourceline or 0, f"{node.tag!s} is not a {_MEMBERS[str(parent.tag)]}")


def faults(
    file: IO[bytes], level: Callable[[Dialect], Allowed] | None = None, namespace: str | None = None
) -> Iterator[Fault]:
    """Return everything wrong with one document or collection. `level` gives the elements allowed."""
    titles = etree.iterparse(file, tag=(f"{{*}}{ROOT}", OPAC_ROOT), **SAFE_PARSING)
    try:
        for _, node in titles:
            parent = node.getparent()
            if parent is not None and parent.getparent() is not None:
                continue  # reported with the element around it
            if parent is not None and parent.tag in _MEMBERS:
                yield from _strays(parent)
            yield from _opac_faults(node, level) if node.tag == OPAC_ROOT else _title_faults(node, level, namespace)
            if parent is not None:
                node.clear()
                del parent[: parent.index(node) + 1]
    except etree.XMLSyntaxError as error:
        yield Fault(error.lineno or 1, syntax_fault(error))
        return
    root = titles.root
    assert root is not None
    if root.tag in _MEMBERS:
        yield from _strays(root)
    elif etree.QName(root).localname != ROOT and root.tag != OPAC_ROOT:
        yield Fault(root.sourceline or 1, f"the root is {root.tag!s}, not {ROOT}, {OPAC_ROOT} or their collection")
