"""The models are written as XML text, byte for byte as lxml would write them.

A tree takes longer and several times the memory.
"""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from enum import Enum
from functools import lru_cache
from io import BytesIO
from typing import Any, NamedTuple

from lxml import etree

from marc2zh.schema.declaration import NAMESPACE, ROOT, Dialect, Element, Model, elements
from marc2zh.schema.models import Chronology, Enumeration, HoldingsStructure, ServiceInfo, SiteLocation
from marc2zh.schema.xml import SAFE_PARSING
from marc2zh.text import FORBIDDEN_IN_XML

_IN_TEXT = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_TEXT_ESCAPES = str.maketrans(_IN_TEXT)
_VALUE_ESCAPES = str.maketrans(_IN_TEXT | {'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})
# Many titles have the very same object of these types, so its text is kept.
_SHARED, _MOST_KEPT = (SiteLocation, ServiceInfo, Enumeration, Chronology), 2048

_Spell = Callable[[Any], str]
# Into one buffer, so that a large title's text is never held twice.
_Write = Callable[[Any, BytesIO], object]


def _escaped(text: str, escapes: dict[int, str] = _VALUE_ESCAPES) -> str:
    if text.isprintable() and not ("&" in text or "<" in text or ">" in text or '"' in text):
        return text
    if found := FORBIDDEN_IN_XML.search(text):
        raise ValueError(f"XML cannot hold the character U+{ord(found[0]):04X}")
    return text.translate(escapes)


@lru_cache(8192)
def _spelled_local_time(moment: datetime) -> str:
    return moment.isoformat()


def _spelled_time(moment: datetime) -> str:
    """Times in different zones may be equal, so only those without one are remembered."""
    return moment.isoformat() if moment.tzinfo else _spelled_local_time(moment)


def _speller(kind: Any) -> _Spell:
    if isinstance(kind, type) and issubclass(kind, Enum):
        return {member: str(member.value) for member in kind}.__getitem__
    if kind is datetime:
        return _spelled_time
    return str if kind is int else _escaped


def _text_writer(element: Element) -> _Write:
    def spell(text: str) -> str:
        if element.content == "xml":
            with suppress(etree.XMLSyntaxError):
                markup = etree.fromstring(text.encode(), etree.XMLParser(**SAFE_PARSING))
                return etree.tostring(markup, encoding="unicode")
        return _escaped(text, _TEXT_ESCAPES)

    return lambda text, out: out.write(f"<{element.xml_name}>{spell(text)}</{element.xml_name}>".encode())


def _remembering(write: _Write) -> _Write:
    # By id, since hashing a model costs as much as writing it. The object is kept, so that its id stays its own.
    kept: dict[int, tuple[Model, bytes]] = {}

    def write_once(model: Model, out: BytesIO) -> None:
        found = kept.get(id(model))
        if found is None:
            if len(kept) >= _MOST_KEPT:
                kept.clear()
            write(model, own := BytesIO())
            found = kept[id(model)] = model, own.getvalue()
        out.write(found[1])

    return write_once


class _Child(NamedTuple):
    field: str
    repeats: bool
    write: _Write


def _model_writer(
    name: str, model: type[Model], dialect: Dialect, known: dict[tuple[str, type], _Write], start: str = ""
) -> _Write:
    if (name, model) in known:
        return known[name, model]
    declared = elements(model, dialect)
    attributes = [(each.name, f' {each.xml_name}="', _speller(each.type)) for each in declared if not each.is_child]
    children: list[_Child] = []
    start, end = start or f"<{name}", f"</{name}>".encode()

    def write(instance: Model, out: BytesIO) -> None:
        values, tag, is_empty = instance.__dict__, start, True
        for field, opening, spell in attributes:
            if (value := values[field]) is not None:
                tag = f'{tag}{opening}{spell(value)}"'
        for field, repeats, write_child in children:
            if (value := values[field]) is not None:
                for child in value if repeats else (value,):
                    if is_empty:
                        out.write(f"{tag}>".encode())
                        is_empty = False
                    write_child(child, out)
        out.write(f"{tag}/>".encode() if is_empty else end)

    known[name, model] = _remembering(write) if model in _SHARED else write
    for each in (each for each in declared if each.is_child):
        inner = _model_writer(each.xml_name, each.type, dialect, known) if each.is_model else _text_writer(each)
        children.append(_Child(each.name, each.repeats, inner))
    return known[name, model]


@lru_cache(16)
def _root_writer(namespace: str, dialect: Dialect) -> _Write:
    etree.Element(ROOT, nsmap={"zh": namespace})  # lxml judges whether it is a URI
    # The prefix keeps the children out of the namespace, as the XSD wants.
    start = f'<zh:{ROOT} xmlns:zh="{_escaped(namespace)}"'
    return _model_writer(f"zh:{ROOT}", HoldingsStructure, dialect, {}, start)


def serialize(
    structure: HoldingsStructure, namespace: str = NAMESPACE, dialect: Dialect = "zig", pretty: bool = False
) -> bytes:
    """Return one holdingsStructure element in UTF-8, with a line end."""
    _root_writer(namespace, dialect)(structure, out := BytesIO())
    out.write(b"\n")
    if pretty:
        root = etree.fromstring(out.getvalue(), etree.XMLParser(**SAFE_PARSING))
        return etree.tostring(root, encoding="utf-8", pretty_print=True)
    return out.getvalue()
