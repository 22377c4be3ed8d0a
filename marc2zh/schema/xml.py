"""Models to XML and back."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from enum import IntEnum
from functools import cache
from typing import Any

from lxml import etree

from marc2zh.schema.declaration import NAMESPACE, ROOT, Dialect, Element, Model, elements
from marc2zh.schema.models import HoldingsStructure

DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'
SAFE_PARSING: dict[str, Any] = {"resolve_entities": False, "load_dtd": False, "no_network": True, "huge_tree": True}
MAX_DEPTH = 256
TOO_DEEP = f"elements are nested deeper than the limit of {MAX_DEPTH}"

_Append = Callable[[etree._Element, str, Any], None]


def _speller(kind: Any) -> Callable[[Any], str] | None:
    if kind is datetime:
        return datetime.isoformat
    if isinstance(kind, type) and issubclass(kind, IntEnum):
        return {member: str(member.value) for member in kind}.__getitem__
    return None if kind is str else str


def _append_text(parent: etree._Element, name: str, text: str) -> None:
    etree.SubElement(parent, name).text = text


def _append_markup(parent: etree._Element, name: str, text: str) -> None:
    holder = etree.SubElement(parent, name)
    with suppress(etree.XMLSyntaxError):
        holder.append(etree.fromstring(text.encode(), etree.XMLParser(**SAFE_PARSING)))
        return
    holder.text = text


class _Form:
    """One model's declaration, laid out for fast writing."""

    def __init__(self) -> None:
        self.attributes: list[tuple[str, bytes, Callable[[Any], str] | None]] = []
        self.children: list[tuple[str, str, bool, _Append]] = []

    def write(self, parent: etree._Element, name: str | None, model: Model) -> None:
        """As a new child of that name, or without one into the parent itself."""
        node = etree.SubElement(parent, name) if name else parent
        values = model.__dict__
        for field, xml_name, spell in self.attributes:
            value = values[field]
            if value is not None:
                node.set(xml_name, spell(value) if spell else value)
        for field, child_name, repeats, append in self.children:
            value = values[field]
            if repeats:
                for each in value:
                    append(node, child_name, each)
            elif value is not None:
                append(node, child_name, value)


@cache
def _root_form(dialect: Dialect) -> _Form:
    forms: dict[type[Model], _Form] = {}

    def form_of(model: type[Model]) -> _Form:
        if model not in forms:
            form = forms[model] = _Form()
            for element in elements(model, dialect):
                if not element.is_child:
                    form.attributes.append((element.name, element.xml_name.encode(), _speller(element.type)))
                    continue
                append: _Append = _append_markup if element.content == "xml" else _append_text
                if element.is_model:
                    append = form_of(element.type).write
                form.children.append((element.name, element.xml_name, element.repeats, append))
        return forms[model]

    return form_of(HoldingsStructure)


def serialize(
    structure: HoldingsStructure, namespace: str = NAMESPACE, dialect: Dialect = "zig", pretty: bool = False
) -> bytes:
    """One holdingsStructure element in UTF-8, with a line end."""
    # The prefix keeps the children out of the namespace, as the XSD wants.
    root = etree.Element(f"{{{namespace}}}{ROOT}", nsmap={"zh": namespace})
    _root_form(dialect).write(root, None, structure)
    text = etree.tostring(root, encoding="utf-8", pretty_print=pretty)
    return text if pretty else text + b"\n"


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


def from_element(root: etree._Element, dialect: Dialect = "zig") -> HoldingsStructure:
    if etree.QName(root).localname != ROOT:
        raise ValueError(f"the root is {etree.QName(root).localname}, not one {ROOT}")
    return HoldingsStructure.model_validate(_values(root, HoldingsStructure, dialect))


def syntax_fault(error: etree.XMLSyntaxError) -> str:
    """In our words where it is a limit of the parser, whose advice is for programmers."""
    if "Excessive depth" in error.msg:
        return TOO_DEEP
    return "not well-formed XML: " + re.sub(r",? (?:try|use) XML_PARSE_HUGE(?: option)?\s*", "", error.msg)
