"""This is as much of Z39.50's encoding, BER, as it takes to read and change the attributes of a search."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

# By type. A value is a number, or a name.
Attributes = dict[int, int | str]

_CONSTRUCTED, _LONG_TAG, _MORE, _INDEFINITE = 0x20, 0x1F, 0x80, 0x80
# These are tags as they are sent.
_SEARCH_REQUEST, _SEARCH_RESPONSE, _REFERENCE_ID, _QUERY = b"\xb6", b"\xb7", b"\x82", b"\xb5"
_ATTRIBUTE_LIST, _TYPE, _NUMERIC, _COMPLEX, _NAME = b"\xbf\x2c", b"\x9f\x78", b"\x9f\x79", b"\xbf\x81\x60", b"\x81"
_SEQUENCE, _INTEGER, _TEXT, _DIAGNOSTIC = b"\x30", b"\x02", b"\x1a", b"\xbf\x81\x02"
# No hits, no records, no next position, a failed search, and no result set.
_FAILURE = bytes.fromhex("970100 980100 990100 960100 9a0103")
_BIB1_DIAGNOSTICS = bytes.fromhex("0607 2a8648ce130401")


class Refused(Exception):
    """A search is answered with this Bib-1 diagnostic."""

    def __init__(self, diagnostic: int, detail: object) -> None:
        self.diagnostic, self.detail = diagnostic, detail


class _Element(NamedTuple):
    tag: bytes
    content: bytes
    end: int  # in the bytes that it was read from


def _element_at(data: bytes, start: int) -> _Element:
    """It raises IndexError if the bytes end within the element."""
    at = start + 1
    if data[start] & _LONG_TAG == _LONG_TAG:
        while data[at] & _MORE:
            at += 1
        at += 1
    tag, length, at = data[start:at], data[at], at + 1
    if length == _INDEFINITE:
        end = at
        while data[end] or data[end + 1]:
            end = _element_at(data, end).end
        return _Element(tag, data[at:end], end + 2)
    if length & _MORE:
        digits = length - _MORE
        length, at = int.from_bytes(data[at : at + digits]), at + digits
    if at + length > len(data):
        raise IndexError(at + length)
    return _Element(tag, data[at : at + length], at + length)


def _elements(data: bytes) -> Iterator[_Element]:
    at = 0
    while at < len(data):
        yield (element := _element_at(data, at))
        at = element.end


def _encoded(tag: bytes, content: bytes) -> bytes:
    length = len(content)
    return tag + (bytes([length]) if length < _MORE else bytes([_MORE + 4]) + length.to_bytes(4)) + content


def _number(tag: bytes, value: int) -> bytes:
    return _encoded(tag, value.to_bytes(value.bit_length() // 8 + 1, signed=True))


def request_length(data: bytes) -> int | None:
    """The result is None until the whole of the first request has come."""
    try:
        return _element_at(data, 0).end
    except IndexError:
        return None


def _type_and_value(attribute: _Element) -> tuple[int, int | str]:
    members = {tag: content for tag, content, _ in _elements(attribute.content)}
    tag, value = _NUMERIC, members.get(_NUMERIC)
    if value is None:
        choices = _element_at(members[_COMPLEX], 0)
        tag, value, _ = _element_at(choices.content, 0)
    return int.from_bytes(members[_TYPE]), value.decode("latin-1") if tag == _NAME else int.from_bytes(value)


@lru_cache(256)
def _changed_list(content: bytes, change: Callable[[Attributes], Attributes]) -> bytes:
    """An attribute that stays keeps its bytes, and with them its attribute set. Zebra takes the first of a type."""
    given: Attributes = {}
    sent: dict[int, bytes] = {}
    for attribute in _elements(content):
        kind, value = _type_and_value(attribute)
        if kind not in given:
            given[kind], sent[kind] = value, attribute.content
    for kind, value in change(given).items():
        sent[kind] = _number(_TYPE, kind) + _number(_NUMERIC, int(value))
    return b"".join([_encoded(_SEQUENCE, attribute) for attribute in sent.values()])


def _changed(element: _Element, change: Callable[[Attributes], Attributes]) -> bytes:
    tag, content, _ = element
    if tag == _ATTRIBUTE_LIST:
        content = _changed_list(content, change)
    elif tag[0] & _CONSTRUCTED:
        content = b"".join([_changed(each, change) for each in _elements(content)])
    return _encoded(tag, content)


def is_search(request: bytes) -> bool:
    return request.startswith(_SEARCH_REQUEST)


def with_attributes(search: bytes, change: Callable[[Attributes], Attributes]) -> bytes:
    """For each term, `change` gives the attributes to set."""
    members = _elements(_element_at(search, 0).content)
    changed = [_changed(each, change) if each.tag == _QUERY else _encoded(each.tag, each.content) for each in members]
    return _encoded(_SEARCH_REQUEST, b"".join(changed))


def refusal(search: bytes, refused: Refused) -> bytes:
    """The result is the response to the search."""
    first = _element_at(_element_at(search, 0).content, 0)
    reference = _encoded(first.tag, first.content) if first.tag == _REFERENCE_ID else b""
    detail = _encoded(_TEXT, ascii(refused.detail).encode())
    diagnostic = _encoded(_DIAGNOSTIC, _BIB1_DIAGNOSTICS + _number(_INTEGER, refused.diagnostic) + detail)
    return _encoded(_SEARCH_RESPONSE, reference + _FAILURE + diagnostic)
