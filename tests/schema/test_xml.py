import io
from datetime import datetime
from enum import Enum
from functools import cache
from typing import Literal, get_args, get_origin

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

import marc2zh
from marc2zh.schema import models
from marc2zh.schema.declaration import elements, models_below
from marc2zh.schema.validation import XSD_FOLDER
from marc2zh.schema.writing import serialize
from tests.helpers import SAMPLES, SHARED, convert, needs_shared
from tests.schema.by_lxml import by_lxml

OFFICIAL = SHARED / "spec" / "HoldingsSchema7.xsd"
TEXT = st.text(
    st.characters(codec="utf-8", min_codepoint=32, exclude_characters="\ufffe\uffff") | st.sampled_from('<>&"\n\t\r'),
    max_size=6,
)
MARKUP = st.sampled_from(["plain words", '<record xmlns="urn:a"><leader>x &amp; y</leader></record>'])


def values(element, depth):
    kind = element.type
    if element.is_model:
        return structures(kind, depth + 1)
    if element.content:
        return MARKUP if element.content == "xml" else st.sampled_from(["https://example.org/a?b=c&d", "host:210"])
    if get_origin(kind) is Literal:
        return st.just(get_args(kind)[0])
    if issubclass(kind, Enum):
        return st.sampled_from(kind)
    return {
        str: TEXT,
        datetime: st.datetimes(),
        int: st.integers(element.minimum, 10**9).filter(lambda n: n > -(10**9)),
    }[kind]


@cache
def structures(model, depth=0):
    fields = {}
    for element in elements(model):
        if element.required:
            fields[element.name] = values(element, depth)
        elif depth < 7 or not element.is_model:
            one = values(element, depth)
            fields[element.name] = st.lists(one, max_size=2 if depth < 2 else 1) if element.repeats else st.none() | one
    return st.builds(model, **fields)


@cache
def xsd(path):
    return etree.XMLSchema(etree.parse(path))


@given(structures(models.HoldingsStructure), st.booleans())
def test_any_structure_goes_through_xml_and_back(reached, structure, pretty):
    document = marc2zh.to_xml(structure, pretty=pretty and structure.bibItemInfo.actualBibItem is None)
    assert marc2zh.from_xml(document) == structure
    assert list(marc2zh.validate(document)) == []
    if OFFICIAL.exists():
        xsd(OFFICIAL).assertValid(etree.fromstring(document))
    reached(a_statement=structure.holdingsStatement, an_escape=b"&" in document, indented=b"\n  <" in document)


@given(structures(models.HoldingsStructure), st.sampled_from(["zig", "bath"]), st.booleans())
def test_the_text_that_is_written_is_what_lxml_writes(reached, structure, dialect, pretty):
    written, expected = (write(structure, "urn:own", dialect, pretty) for write in (serialize, by_lxml))
    # Indenting parses the text again, which makes <a/> of an empty <a></a>.
    assert written == (etree.tostring(etree.fromstring(expected), encoding="utf-8") + b"\n" if pretty else expected)
    reached(a_statement=structure.holdingsStatement, an_escape=b"&" in written, indented=pretty)


def test_an_ampersand_in_the_namespace_is_escaped():
    written = serialize(models.HoldingsStructure(bibItemInfo=models.BibItemInfo()), "urn:a&b")
    assert written.startswith(b'<zh:holdingsStructure xmlns:zh="urn:a&amp;b">')


@pytest.mark.parametrize("text", ["\x00", "a\x1b", "\ufffe"])
def test_a_character_that_xml_forbids_is_refused(text):
    with pytest.raises(ValueError, match="XML cannot hold"):
        marc2zh.to_xml(models.HoldingsStructure(bibItemInfo=models.BibItemInfo(targetItemId=text)))


@needs_shared
def test_the_models_declare_every_name_of_the_official_xsd_in_its_order():
    def names(node, kind):
        return [each.get("name") for each in node.iter(f"{{*}}{kind}")]

    official = {
        node.get("name"): (names(node, "element"), set(names(node, "attribute")))
        for node in etree.parse(OFFICIAL).getroot().iterchildren("{*}complexType")
    }
    assert official == {
        model.__name__: (
            [each.xml_name for each in elements(model) if each.is_child],
            {each.xml_name for each in elements(model) if not each.is_child},
        )
        for model in models_below(models.HoldingsStructure)
    }


def test_a_batch_is_valid_against_the_collection_xsd():
    batch = etree.fromstring(convert("", "004 t2").xml)
    assert xsd(XSD_FOLDER / "collection.xsd").validate(batch)
    etree.SubElement(batch, "stray")
    assert not xsd(XSD_FOLDER / "collection.xsd").validate(batch)


@pytest.mark.parametrize(
    ("old", "new", "level", "line", "words"),
    [
        (b'publicationType-8="3"', b'publicationType-8="9"', None, 3, "publicationType-8"),
        (b"", b"", "B-1", 3, "not allowed at this level"),
        (b"</holdingsCollection>", b"<stray/></holdingsCollection>", None, 5, "stray"),
        (b"</holdingsCollection>", b"", None, 6, "not well-formed"),
    ],
)
def test_validation_gives_line_and_cause(old, new, level, line, words):
    fault = next(marc2zh.validate(convert("", "004 t2").xml.replace(old, new), level))
    assert fault.line == line
    assert words in fault.message


@pytest.mark.parametrize(
    "document", [b"<html/>", b"not xml", b'<holdingsStructure><bibItemInfo-1 x="1"/></holdingsStructure>']
)
def test_from_xml_refuses_other_documents(document):
    with pytest.raises(marc2zh.InputError):
        marc2zh.from_xml(document)


@pytest.mark.parametrize(("format_", "level"), [("zig", "B-3"), ("zig", "C-4"), ("bath", "B-1"), ("bath", "C-2")])
@pytest.mark.parametrize("is_default", [False, True])
def test_a_document_in_another_namespace_is_read_and_validated(format_, level, is_default):
    own, other = io.BytesIO(), io.BytesIO()
    for output, namespace in (own, None), (other, "urn:x-schema8"):
        marc2zh.Converter(level).write(SAMPLES / "serial.mrk", output, format=format_, namespace=namespace)
    text = other.getvalue().replace(b"xmlns:zh", b"xmlns").replace(b"zh:", b"") if is_default else other.getvalue()
    assert list(marc2zh.read_xml(text)) == list(marc2zh.read_xml(own.getvalue())) != []
    assert list(marc2zh.validate(text, level)) == []
    assert list(marc2zh.validate(text.replace(b"bibItemInfo", b"other"))) != []
    assert "not that of --namespace" in next(marc2zh.validate(text, namespace="urn:x-mine")).message
