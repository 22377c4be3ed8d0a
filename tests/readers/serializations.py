"""The same three records in each serialization."""

import json
import re

import pymarc

from tests.helpers import records

RECORDS = records(
    "004 t1; 008 7001154p####8###1001aueng0700115; 852 01$aLIB$bMAIN$zÖvre våningen, café; 866 41$80$av.1-3",
    "004 t2; 852 ##$aLIB$zFee ¤2 & <more>",
    "004 t3",
)
CHUNKS = [record.as_marc() for record in RECORDS]
ISO = b"".join(CHUNKS)
XML_RECORDS = [re.sub(r"&#(\d+);", lambda m: chr(int(m[1])), pymarc.record_to_xml(each).decode()) for each in RECORDS]
XML = '<collection xmlns="http://www.loc.gov/MARC21/slim">' + "\n".join(XML_RECORDS) + "</collection>"
JSON_RECORDS = [json.dumps(record.as_dict(), ensure_ascii=False) for record in RECORDS]


def lines(record, control, data):
    yield control("LDR", str(record.leader))
    for field in record.fields:
        yield control(field.tag, field.data) if field.control_field else data(field, "".join(field.indicators))


def mrk(record):
    def data(field, indicators):
        subfields = "".join(f"${code}{value.replace('$', '{dollar}')}" for code, value in field.subfields)
        return f"={field.tag}  " + indicators.replace(" ", "\\") + subfields

    return "\n".join(lines(record, lambda tag, text: f"={tag}  " + text.replace(" ", "\\"), data)) + "\n\n"


def aleph(number, record):
    def data(field, indicators):
        return f"{field.tag}{indicators} L " + "".join(f"$${code}{value}" for code, value in field.subfields)

    return "".join(
        f"{number:09} {line}\n" for line in lines(record, lambda tag, text: f"{tag}   L {text.replace(' ', '^')}", data)
    )


MRK_RECORDS = [mrk(record) for record in RECORDS]
MRK = "".join(MRK_RECORDS)
ALEPH = "".join(aleph(number, record) for number, record in enumerate(RECORDS, 1))
