"""XML is read into the models."""

import re
from functools import cache
from typing import Any

from lxml import etree

from marc2zh.schema.declaration import (
    B1_NAMESPACE,
    BATH_NAMESPACE,
    NAMESPACE,
    ROOT,
    Dialect,
    Element,
    Model,
    elements,
    models_below,
)
from marc2zh.schema.models import HoldingsStructure

DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'
SAFE_PARSING: dict[str, Any] = {"resolve_entities": False, "load_dtd": False, "no_network": True, "huge_tree": True}
MAX_DEPTH = 256
TOO_DEEP = f"elements are nested deeper than the limit of {MAX_DEPTH}"


def _content(node: etree._Element, element: Element, dialect: Dialect) -> Any:
    if element.is_model:
        return _values(node, element.type, dialect)
    if element.content == "xml" and len(node):
        inner = etree.fromstring(etree.tostring(node[0], with_tail=False), etree.XMLParser(**SAFE_PARSING))
        etree.cleanup_namespaces(inner)
        return etree.tostring(inner, encoding="unicode")
    return node.text or ""


def _values(node: etree._Element, model: type[Model], dialect: Dialect) -> dict[str, Any]:
    declared = {(element.xml_name, element.is_child): element for element in elements(model, dialect)}
    values: dict[str, Any] = {}
    for name, text in node.attrib.items():
        if element := declared.get((name, False)):
            values[element.name] = text
        elif not name.startswith("{"):
            raise ValueError(f"line {node.sourceline}: {node.tag!s} has no attribute {name}")
    for child in node.iterchildren(etree.Element):
        element = declared.get((str(child.tag), True))
        if element is None or (element.name in values and not element.repeats):
            raise ValueError(f"line {child.sourceline}: {child.tag!s} is not expected in {node.tag!s}")
        if element.repeats:
            values.setdefault(element.name, []).append(_content(child, element, dialect))
        else:
            values[element.name] = _content(child, element, dialect)
    return values


def without_namespace(root: etree._Element) -> None:
    """Only the root has a namespace, but a document that declares it as the default gives it to every element."""
    if namespace := etree.QName(root).namespace:
        for node in root.iterdescendants(f"{{{namespace}}}*"):
            node.tag = etree.QName(node).localname


@cache
def _names(dialect: Dialect) -> set[str]:
    return {each.xml_name for model in models_below(HoldingsStructure, dialect) for each in elements(model, dialect)}


def dialect_of(root: etree._Element) -> Dialect:
    """In a namespace that we do not know, the names tell."""
    namespace = etree.QName(root).namespace
    if namespace in (NAMESPACE, B1_NAMESPACE, BATH_NAMESPACE):
        return "bath" if namespace == BATH_NAMESPACE else "zig"
    names = {name for node in root.iter(etree.Element) for name in (etree.QName(node).localname, *node.attrib)}
    return "zig" if names.isdisjoint(_names("bath") - _names("zig")) else "bath"


def from_element(root: etree._Element) -> HoldingsStructure:
    if etree.QName(root).localname != ROOT:
        raise ValueError(f"the root is {etree.QName(root).localname}, not one {ROOT}")
    without_namespace(root)
    return HoldingsStructure.model_validate(_values(root, HoldingsStructure, dialect_of(root)))


def syntax_fault(error: etree.XMLSyntaxError) -> str:
    """A limit of the parser is said in our words, since its own advice is for programmers."""
    if "Excessive depth" in error.msg:
        return TOO_DEEP
    return "not well-formed XML: " + re.sub(r",? (?:try|use) XML_PARSE_HUGE(?: option)?\s*", "", error.msg)
