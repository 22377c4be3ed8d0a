"""We frame records ourselves, so a well-formed one must come out as pymarc's own readers give it."""

import io
import json
import unicodedata
from collections import Counter

import pymarc
import pytest

from marc2zh.readers.decoding import decode
from marc2zh.readers.frames import Frame
from marc2zh.readers.inputs import Inputs
from tests.helpers import SHARED, Converted, convert, needs_shared, records

FILES = sorted(path for path in (SHARED / "corpus").glob("*/*") if path.parent.name != "licences")


def tidied(text):
    """We trim blanks, and give all text in NFC on one line, with a ligature as one mark."""
    text = text.replace("\ufe20", "\u0361").replace("\ufe21", "")
    return " ".join(unicodedata.normalize("NFC", text).split())


def contents(fields):
    return [
        (field.tag, tidied(field.data))
        if field.control_field
        else (
            field.tag,
            *(each or " " for each in field.indicators),
            *((code, tidied(value)) for code, value in field.subfields),
        )
        for field in fields
    ]


def by_pymarc(frame):
    if frame.serialization == "ISO 2709":
        return pymarc.Record(frame.raw, hide_utf8_warnings=True)
    if frame.raw.startswith(b"{"):
        return next(iter(pymarc.JSONReader(frame.raw.decode())))
    if frame.raw.startswith(b"<"):
        return pymarc.parse_xml_to_array(io.BytesIO(frame.raw))[0]
    return None


@needs_shared
def test_every_well_formed_record_of_the_corpus():
    compared, different = Counter(), []
    for path in FILES:
        for position, (_, frame) in enumerate(Inputs(path, None), 1):
            ours = decode(frame) if isinstance(frame, Frame) else None
            # A record that needed mending has a warning, and pymarc may refuse or misread it.
            if ours and not ours.notes and (theirs := by_pymarc(frame)):
                compared[frame.serialization] += 1
                if contents(ours.fields) != contents(theirs.fields):
                    different.append((path.name, position, *set(contents(ours.fields)) ^ set(contents(theirs.fields))))
    assert different == [], [str(each)[:400] for each in different]
    assert min(compared["ISO 2709"], compared["MARCXML"]) > 400 and compared["MARC-in-JSON"]


@pytest.mark.parametrize("order", [1, -1])
def test_the_json_of_marc4j(order):
    (record,) = records(text := "852 01$aLIB$bMAIN$hQA1; 866 30$80$av.1-5")
    written = {
        "leader": str(record.leader),
        "controlfield": [{"tag": each.tag, "data": each.data} for each in record if each.control_field],
        "datafield": [
            {"tag": each.tag, "ind": "".join(each.indicators), "subfield": [{"code": c, "data": v} for c, v in each]}
            for each in record
            if not each.control_field
        ],
    }
    assert Converted(json.dumps([dict([*written.items()][::order])]).encode()).xml == convert(text).xml
