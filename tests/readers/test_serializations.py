import bz2
import gzip
import html
import io
import json
import re
import tarfile
import unicodedata
import zipfile

import pymarc
import pytest

import marc2zh
from marc2zh.readers import containers
from tests.helpers import Converted, convert, iso
from tests.readers.serializations import ALEPH, ISO, JSON_RECORDS, MRK, RECORDS, XML, XML_RECORDS


def zipped(**members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(content):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        (member := tarfile.TarInfo("a.mrc")).size = len(content)
        archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


def recoded(encode, label):
    raw = [pymarc.Record(record.as_marc(), to_unicode=False) for record in RECORDS]
    for field in (field for record in raw for field in record.get_fields("852")):
        field.subfields = [pymarc.Subfield(code, encode(value.decode())) for code, value in field.subfields]
    return b"".join(chunk[:9] + label + chunk[10:] for chunk in (record.as_marc() for record in raw))


def marc8(text):
    return text.encode().replace("Ö".encode(), b"\xe8O").replace("å".encode(), b"\xeaa").replace("é".encode(), b"\xe2e")


def each(template, bodies, between=""):
    return between.join(template.replace("@", body) for body in bodies)


GUESSED, LABEL = ["encoding-guessed"], ["wrong-charset-label"]
FORMS = {
    "ISO 2709": (ISO, []),
    "ISO 2709 with line ends": (b"\xef\xbb\xbf" + ISO.replace(b"\x1d", b"\x1d\r\n") + b"\x1a", []),
    "MARC-8": (recoded(marc8, b" "), []),
    "MARC-8 labelled UTF-8": (recoded(marc8, b"a"), LABEL),
    "UTF-8 labelled MARC-8": (recoded(str.encode, b" "), LABEL),
    "Windows-1252 labelled MARC-8": (recoded(lambda text: text.encode("cp1252"), b" "), GUESSED),
    "XML": (XML, []),
    "XML decomposed": (unicodedata.normalize("NFD", XML), []),
    "XML with a prefix": (re.sub("<(/?)(?=[a-z])", r"<\1m:", XML).replace("xmlns", "xmlns:m"), []),
    "XML without a root": ("\n".join(XML_RECORDS), []),
    "XML with a comment": (XML.replace("\n", f"<!-- {XML_RECORDS[0].replace('t1', 't9')} -->"), []),
    "XML with CDATA": (XML.replace("&amp; &lt;more&gt;", "<![CDATA[& <more>]]>"), []),
    "XML with a bare ampersand": (XML.replace("&amp;", "&").replace("é", "&eacute;"), ["repaired-record"] * 2),
    "XML in Latin-1": (('<?xml version="1.0" encoding="ISO-8859-1"?>' + XML).encode("latin-1"), []),
    "XML in UTF-16 without a mark": (XML.encode("utf-16-be"), []),
    "OAI-PMH": (f"<OAI-PMH>{each('<record><header/><metadata>@</metadata></record>', XML_RECORDS)}</OAI-PMH>", []),
    "SRU packed as strings": (
        f"<r>{each('<s:record><s:data>@</s:data></s:record>', map(html.escape, XML_RECORDS))}</r>",
        [],
    ),
    "JSON lines": ("\n".join(JSON_RECORDS), []),
    "JSON array": (json.dumps([record.as_dict() for record in RECORDS], indent=2, sort_keys=True), []),
    "JSON in Windows-1252": ("\n".join(JSON_RECORDS).encode("cp1252"), GUESSED),
    "JSON after a remark": ("// export\n" + "\n".join(JSON_RECORDS), []),
    "XML with one Windows byte": (XML.encode().replace("é".encode(), b"\xe9"), GUESSED),
    "FOLIO": (
        '{"records":[' + each('{"rawRecord":{"content":"x"},"parsedRecord":{"content":@}}', JSON_RECORDS, ",") + "]}",
        [],
    ),
    "Alma": (json.dumps({"holding": [{"anies": [text]} for text in XML_RECORDS]}), []),
    "mrk": (MRK, []),
    "mrk from an old Mac": (MRK.replace("\n", "\r").encode("mac_roman"), GUESSED),
    "mrk double-spaced": (MRK.replace("\n", "\r\r\n"), []),
    "mrk in UTF-16": (MRK.encode("utf-16"), []),
    "mrk with mnemonics": (MRK.replace("Ö", "{uml}O").replace("å", "{U+00E5}").replace("é", "{eacute}"), []),
    "Aleph sequential": (ALEPH, []),
    "gzip": (gzip.compress(ISO), []),
    "bzip2": (bz2.compress(ISO), []),
    "zip": (zipped(a=gzip.compress(ISO), readme="Read me"), ["not-marc"]),
    "tar.gz": (tarred(ISO), []),
}


@pytest.mark.parametrize("chunk", [1 << 16, 600])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_bytes(form, chunk, monkeypatch):
    monkeypatch.setattr(containers._Stream.read, "__defaults__", (chunk,))
    data, codes = FORMS[form]
    run = Converted(data.encode() if isinstance(data, str) else data, "C-2")
    assert (run.xml, run.codes) == (Converted(RECORDS, "C-2").xml, codes)


def test_encoding_overrides_the_guess():
    run = Converted(MRK.replace("Övre våningen, café", "Αίθουσα").encode("iso8859-7"), encoding="iso8859-7")
    assert (run["holdingsNotes"][0], run.codes) == ("Αίθουσα", [])


@pytest.mark.parametrize("form", ["iso", "xml", "json"])
def test_a_forbidden_character_becomes_a_blank(form):
    text = {"iso": iso("852 ##$aLIB$zone\x07two"), "xml": XML.replace("Övre våningen, café", "one&#7;two").encode()}
    run = Converted(text.get(form) or JSON_RECORDS[0].replace("Övre våningen, café", "one\\u001etwo").encode())
    assert (run["holdingsNotes"][0], run.codes) == ("one two", ["forbidden-character"])


def test_a_folder_is_read_in_order_without_hidden_files(tmp_path):
    for name, title in {"b.mrc": "2", "a.mrc": "1", ".c.mrc": "3"}.items():
        (tmp_path / name).write_bytes(iso(f"004 {title}"))
    assert Converted(tmp_path)["targetItemId"] == ["1", "2"]


def test_a_record_that_oai_pmh_calls_deleted_is_skipped():
    deleted = (
        '<record><header status="deleted"/></record><record><header status="deleted"/><metadata>@</metadata></record>'
    )
    run = Converted(f"<r>{each(deleted, XML_RECORDS[:1])}{XML_RECORDS[1]}</r>".encode())
    assert (run["targetItemId"], run.codes) == (["t2"], ["deleted", "unmatched-deletion"] * 2)


@pytest.mark.parametrize(
    ("data", "seems"),
    [
        (b"", "empty"),
        (b"%PDF-1.4", "PDF"),
        (b"<!DOCTYPE html><html></html>", "web page"),
        (b"a,b\n1,2\n", "spreadsheet"),
        (b'{"error": "no such set"}', "JSON"),
        (convert("").xml, "already"),
        (zipped(**{"[Content_Types].xml": "<Types/>"}), "office"),
        (b"\x1f\x8bnot gzip", "cannot be unpacked"),
        (re.sub(rb"(?s)(PK\x01\x02..).", lambda found: found[1] + b"\x93", zipped(a=ISO)), "cannot be unpacked"),
        (b"[" * 5000, "nested deeper"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(ISO)))), "nested deeper"),
        (gzip.compress(gzip.compress(b"<a>" + b" " * 40_000_000)), "times its size"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(data, seems, tmp_path):
    (path := tmp_path / "export.dat").write_bytes(data)
    with pytest.raises(marc2zh.InputError, match=rf"export\.dat: .*{seems}"):
        list(marc2zh.convert(path))


def test_no_entity_is_loaded(tmp_path):
    (secret := tmp_path / "secret").write_text("HUSH")
    doctype = f'<!DOCTYPE collection [<!ENTITY e SYSTEM "{secret.as_uri()}">]>'
    run = Converted((doctype + XML.replace("Fee", "&e;")).encode())
    assert (b"HUSH" in run.xml, run["targetItemId"], run.codes) == (False, ["t1", "t3"], ["damaged"])
