"""This module generates the shipped XSDs from the models' declarations."""

from collections.abc import Mapping
from datetime import datetime
from enum import Enum
from typing import Literal, get_args, get_origin

from lxml import etree
from lxml.builder import ElementMaker

from marc2zh.schema.declaration import (
    B1_NAMESPACE,
    BATH_NAMESPACE,
    COLLECTION,
    NAMESPACE,
    ROOT,
    Dialect,
    Element,
    Model,
    elements,
)
from marc2zh.schema.models import HoldingsStructure
from marc2zh.schema.xml import DECLARATION

_XS = "http://www.w3.org/2001/XMLSchema"
_E = ElementMaker(namespace=_XS, nsmap={"xs": _XS})

FILES = {NAMESPACE: "holdings.xsd", B1_NAMESPACE: "holdings-b1.xsd", BATH_NAMESPACE: "bath.xsd"}
COLLECTION_FILE = "collection.xsd"

# (type, element) -> (minOccurs, maxOccurs), where a variant is stricter than the models.
_Occurrences = Mapping[tuple[str, str], tuple[int, int | None]]
_B1_OCCURRENCES: _Occurrences = {
    ("BibItemInfo", "actualBibItem"): (1, 1),
    ("HoldingsStructure", "remoteHoldingsData"): (1, None),
    ("SiteLocation", "institutionOrSiteId"): (1, 1),
}
_BATH_OCCURRENCES: _Occurrences = {
    ("HoldingsStructure", "holdingsStatement"): (1, None),
    ("SiteLocation", "institutionOrSiteId"): (1, 1),
    ("SiteLocation", "streetAddress"): (0, 1),
    ("LocalHoldings", "copyView"): (0, 1),
}


def _type_name(element: Element) -> str:
    kind = element.type
    if element.content:
        return "xs:anyURI" if element.content == "uri" else "xs:anyType"
    if kind is int:
        return "xs:integer" if element.minimum is None else "xs:nonNegativeInteger"
    if kind is str or get_origin(kind) is Literal:
        return "xs:string"
    return "xs:dateTime" if kind is datetime else f"zh:{kind.__name__}"


def _complex_type(name: str, members: list[Element], occurrences: _Occurrences) -> etree._Element:
    sequence = _E.sequence()
    node = _E.complexType(sequence, name=name)
    for element in members:
        usual = int(element.required), None if element.repeats else 1
        least, most = occurrences.get((name, element.name), usual)
        named = {"name": element.xml_name, "type": _type_name(element)}
        if element.is_child:
            sequence.append(_E.element(named, minOccurs=str(least), maxOccurs=str(most or "unbounded")))
        else:
            fixed = {"fixed": get_args(element.type)[0]} if get_origin(element.type) is Literal else {}
            node.append(_E.attribute(named, fixed, use="required" if least else "optional"))
    return node


def _code_type(codes: type[Enum]) -> etree._Element:
    values = [_E.enumeration(value=str(code.value)) for code in codes]
    base = "xs:integer" if issubclass(codes, int) else "xs:string"
    return _E.simpleType(_E.restriction(*values, base=base), name=codes.__name__)


def _document(schema: etree._Element) -> bytes:
    schema.insert(0, etree.Comment(" Generated from marc2zh.schema.models; do not edit. "))
    return DECLARATION + etree.tostring(schema, pretty_print=True)


def _variant(
    namespace: str, dialect: Dialect, occurrences: _Occurrences, allowed: Mapping[str, frozenset[str]] | None
) -> bytes:
    schema = etree.Element(f"{{{_XS}}}schema", nsmap={"xs": _XS, "zh": namespace}, targetNamespace=namespace)
    schema.append(_E.element(name=ROOT, type="zh:HoldingsStructure"))
    types: list[type[Model] | type[Enum]] = [HoldingsStructure]
    for kind in types:
        if issubclass(kind, Enum):
            schema.append(_code_type(kind))
            continue
        name = kind.__name__
        members = [e for e in elements(kind, dialect) if allowed is None or e.name in allowed[name]]
        schema.append(_complex_type(name, members, occurrences))
        for element in members:
            if _type_name(element).startswith("zh:") and element.type not in types:
                types.append(element.type)
    return _document(schema)


def _collection() -> bytes:
    imports = [_E("import", namespace=namespace, schemaLocation=file) for namespace, file in FILES.items()]
    titles = _E.any(namespace=" ".join(FILES), minOccurs="0", maxOccurs="unbounded")
    return _document(_E.schema(*imports, _E.element(_E.complexType(_E.sequence(titles)), name=COLLECTION)))


def generate(b1: Mapping[str, frozenset[str]], bath: Mapping[str, frozenset[str]]) -> dict[str, bytes]:
    """Return each file's name and content, given the elements that B-1 and the Bath element sets allow."""
    return {
        FILES[NAMESPACE]: _variant(NAMESPACE, "zig", {}, None),
        FILES[B1_NAMESPACE]: _variant(B1_NAMESPACE, "zig", _B1_OCCURRENCES, b1),
        FILES[BATH_NAMESPACE]: _variant(BATH_NAMESPACE, "bath", _BATH_OCCURRENCES, bath),
        COLLECTION_FILE: _collection(),
    }
