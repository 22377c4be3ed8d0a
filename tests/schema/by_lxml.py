"""The XML of a structure as lxml builds it: what the faster text writer is held to."""

from datetime import datetime
from enum import Enum

from lxml import etree

from marc2zh.schema.declaration import ROOT, elements


def _fill(node, model, dialect):
    for element in elements(type(model), dialect):
        value = getattr(model, element.name)
        for each in value if element.repeats else () if value is None else [value]:
            if not element.is_child:
                each = (
                    each.isoformat() if isinstance(each, datetime) else each.value if isinstance(each, Enum) else each
                )
                node.set(element.xml_name, str(each))
                continue
            child = etree.SubElement(node, element.xml_name)
            if element.is_model:
                _fill(child, each, dialect)
                continue
            try:
                child.append(etree.fromstring(each.encode() if element.content == "xml" else b""))
            except etree.XMLSyntaxError:
                child.text = each


def by_lxml(structure, namespace, dialect, pretty):
    root = etree.Element(f"{{{namespace}}}{ROOT}", nsmap={"zh": namespace})
    _fill(root, structure, dialect)
    return etree.tostring(root, encoding="utf-8", pretty_print=pretty) + b"\n" * (not pretty)
