"""A title is found as people type it, an id only as it is, and what is not supported gets its diagnostic."""

import re
import socket
import subprocess

import pymarc
import pytest
from click.testing import CliRunner
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from lxml import etree

import marc2zh
from marc2zh.cli import main
from tests.catalogue.servers import needs_zebra, served
from tests.helpers import BOOK, iso, rules

pytestmark = needs_zebra


def book(title_id, fields):
    return BOOK.replace("001 t1; 245 00$aTidewater notes", f"001 {title_id}; {fields}")


EXPORT = iso(
    book(
        "t1",
        "020 ##$a0306406152 (pbk.); 022 ##$a2049-3630; 035 ##$a(OCoLC)ocm00012345; 100 1#$aØrsted, Gré; "
        "245 14$aThe mariner's on-line Études :$bGroße Flüsse, 1990-1995 /$cby Gré Ørsted.; 246 3#$aSea papers; "
        "590 ##$aSECRET; 880 10$6245-01$a海洋研究报告; 880 10$6246-02$aΟδός θάλασσας",
    ),
    "852 ##$aLIB$bMAIN$hQA1$xSECRET; 506 ##$aAsk first; 866 ##$av.1-3,v.5$zEnds in ]]>",
    "852 ##$aLIB$bLAW; 853 20$81$av.; 863 40$81.1$a7-9",
    book("t2", "245 00$aMariners and art"),
    "004 t2",
    *(f"004 {own}" for own in ("1", "T1", "x-1", "x1", "sn 85", "85", "7-21", "721", "21")),
)
KEYWORD, FIRST, EXACT = (
    "@attr 3=3 @attr 4=2 @attr 6=1",
    "@attr 3=1 @attr 4=1 @attr 6=1",
    "@attr 3=1 @attr 4=1 @attr 6=3",
)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("searched") / "catalogue"
    assert CliRunner().invoke(main, ["publish", "-", "--into", str(folder)], input=EXPORT).exit_code == 0
    with served(folder) as running:
        yield running


def ids(records):
    return " ".join(marc2zh.from_xml(each).bibItemInfo.targetItemId for each in records)


@rules(
    ("query", "hits"),
    {
        "a title as printed": ('@attr 1=4 "The mariner\'s on-line Études : Große Flüsse, 1990-1995"', 1),
        "in any case, without accents or signs": ('@attr 1=4 "tHE MARINERS ON LINE etudes grosse flusse 1990 1995"', 1),
        "with its signs left out": ('@attr 1=4 "online etudes"', 1),
        "with a curly apostrophe": ('@attr 1=4 "mariner’s on–line"', 1),
        "that starts with a sign": ('@attr 1=4 ": grosse flusse"', 1),
        "a year of a range": ("@attr 1=4 1995", 1),
        "a phrase keeps its order": ('@attr 1=4 "etudes line"', 0),
        "a list of words need not": ('@attr 1=4 @attr 4=6 "etudes line"', 1),
        "a phrase does not run on into another title": ('@attr 1=4 "19901995 sea"', 0),
        "another title": ('@attr 1=4 "sea papers"', 1),
        "Chinese": ("@attr 1=4 研究", 1),
        "Greek capitals": ("@attr 1=4 ΟΔΟΣ", 1),
        "a keyword": (f"@attr 1=4 {KEYWORD} mariners", 2),
        "is a whole word": (f"@attr 1=4 {KEYWORD} marin", 0),
        "unless it is truncated": (f"@attr 1=4 {KEYWORD} @attr 5=1 marin", 2),
        "first words": (f'@attr 1=4 {FIRST} @attr 5=100 "the mariners"', 1),
        "with or without the article": (f"@attr 1=4 {FIRST} @attr 5=100 mariners", 2),
        "are not later words": (f"@attr 1=4 {FIRST} @attr 5=100 etudes", 0),
        "and are whole words": (f'@attr 1=4 {FIRST} @attr 5=100 "mariners an"', 0),
        "first characters need not be": (f'@attr 1=4 {FIRST} @attr 5=1 "mariners an"', 1),
        "an exact title": (f'@attr 1=4 {EXACT} "Mariners and Art."', 1),
        "may be the title proper": (f'@attr 1=4 {EXACT} "mariners online etudes"', 1),
        "but no less": (f'@attr 1=4 {EXACT} "mariners and"', 0),
        "an author": ('@attr 1=1003 "orsted, gre"', 1),
        "as a name in any order": ('@attr 1=1003 @attr 4=102 "gre orsted"', 1),
        "is no title": ("@attr 1=4 orsted", 0),
        "any word": ("@and @attr 1=1016 orsted flusse", 1),
        "is never a local note": ("secret", 0),
        "an ISBN, however it is divided": ('@attr 1=7 "978 03064-0615 7"', 1),
        "or as recorded": ('@attr 1=7 "0306406152 (pbk.)"', 1),
        "but not a part of it": ("@attr 1=7 40615", 0),
        "a standard number in Bath's form": (f"@attr 1=1007 {FIRST} 20493630", 1),
        "an ISSN is no ISBN": ("@attr 1=7 2049-3630", 0),
        "an OCLC number as recorded": ("@attr 1=1211 (OCoLC)ocm00012345", 1),
        "or typed": ('@attr 1=1211 "(ocolc) 12345"', 1),
        "no word at all": ("@attr 1=4 ...", 0),
        "an id keeps its case": ("@attr 1=12 T1", 1),
        "and its signs": ("@attr 1=12 x-1", 1),
        "and is no part of another": ("@attr 1=12 85", 1),
        "nor several words": ('@attr 1=12 @attr 4=105 "1 85"', 0),
        "under the index's name too": ("@attr 1=local-number T1", 1),
        "within a longer query too": ("@or " * 20 + " ".join(f"@attr 1=12 T{n}" for n in range(21)), 1),
    },
)
def test_a_search(server, query, hits):
    assert "error" not in server.zoom(query) and server.hits(query) == hits


@rules(
    ("attributes", "diagnostic"),
    {
        "Zebra's own number of a record": ("@attr 4=107", 118),
        "the same for an id": ("@attr 1=12 @attr 4=107", 118),
        "the same in a second term": ("@or @attr 1=12 t1 @attr 4=107", 118),
        "a structure that Zebra would pass over": ("@attr 1=4 @attr 4=999", 118),
        "one of its index types": ("@attr 1=12 @attr 4=w", 118),
        "a use": ("@attr 1=21", 114),
        "a relation": ("@attr 1=4 @attr 2=100", 117),
        "a position": ("@attr 1=12 @attr 3=9", 119),
        "a truncation": ("@attr 1=4 @attr 5=2", 120),
        "a completeness": ("@attr 1=4 @attr 6=9", 122),
        "a type": ("@attr 99=1", 113),
        "an attribute set": ("@attr gils 1=12", 121),
    },
)
def test_what_is_not_supported_gets_its_diagnostic(server, attributes, diagnostic):
    said = server.zoom(f"{attributes} 5")
    assert f"(Bib-1:{diagnostic})" in said and "holdingsStructure" not in said


def test_a_connection_goes_on_after_a_refusal(server):
    steps = [f"connect {server.target}", "search @attr 4=107 5", "search @attr 1=12 t2", "quit"]
    assert " 1 hits" in subprocess.run(["zoomsh", *steps], capture_output=True, text=True, timeout=30).stdout


@rules("request_", {"a search without its members": b"\xb6\x04\xb5\x09\x00\x00", "nested": b"\xb6\x80" * 5000})
def test_a_broken_request_ends_only_its_own_connection(server, request_):
    with socket.create_connection(("127.0.0.1", server.port), timeout=30) as client:
        client.sendall(request_)
        assert client.recv(100) == b""
    assert server.hits("@attr 1=12 t1") == 1


@rules(
    ("query", "found"),
    {
        "an id": ("rec.id=T1", "T1"),
        "with a blank": ('rec.id="sn 85"', "sn 85"),
        "a phrase": ('dc.title="ETUDES: grosse"', "t1"),
        "all words": ('dc.title all "art mariners"', "t2"),
        "an exact title": ('dc.title == "mariners and art"', "t2"),
        "not a part of it": ('dc.title == "mariners"', ""),
        "truncated": ("dc.title=etud*", "t1"),
        "an author": ("dc.creator=orsted", "t1"),
        "an ISBN": ("bath.isbn=0-306-40615-2", "t1"),
        "a standard number": ("bath.standardIdentifier=2049-3630", "t1"),
        "any word": ("flusse", "t1"),
        "which may be an id": ("7-21", "7-21"),
        "but no part of a number": ("21", "21"),
    },
)
def test_cql(server, query, found):
    assert ids(server.sru(query)) == found


def test_every_index_and_schema_that_explain_lists_answers(server):
    explain = etree.fromstring(server.get(f"http://{server.target}?version=1.2&operation=explain"))
    indexes = [f"{name.get('set')}.{name.text}" for name in explain.iterfind(".//{*}map/{*}name")]
    schemas = [schema.get("name") for schema in explain.iter("{*}schema")]
    assert "dc.creator" in indexes and all(server.sru(f"{index}=nothing") == [] for index in indexes)
    assert {"B-2", "B-3", "marcxml"} <= set(schemas) and all(server.sru("rec.id=t1", name) for name in schemas)
    assert "C-4" not in schemas


def test_a_brief_marc_record_has_each_locations_holdings_after_its_852(server, tmp_path):
    steps = ["set preferredRecordSyntax usmarc", f"connect {server.target}", "search @attr 1=12 t1", "show 0 1 raw"]
    said = subprocess.run(["zoomsh", *steps, "quit"], capture_output=True, timeout=30).stdout
    sent = said[said.index(b"nam a22") - 5 : said.index(b"\x1d") + 1]
    record = pymarc.Record(sent)
    assert " ".join(each.tag for each in record) == "001 020 022 035 100 245 880 852 866 852 866"
    assert record["852"]["z"] == "Ask first" and record["100"]["a"] == "Ørsted, Gré" and b"SECRET" not in sent
    for again in (sent, server.sru("rec.id=t1", "info:srw/schema/1/marcxml-v1.1")[0].encode()):
        (title,) = marc2zh.read_holdings(again)
        assert [each.extent.display() for each in title.locations] == ["v.1-v.3,v.5", "v.7-v.9"]


def test_a_record_too_long_for_iso_2709_is_reported_and_not_sent(cli, tmp_path):
    export = iso(*(f"852 ##$aLIB$b{n}$z{'x' * 900}" for n in range(120)))
    assert "MARC: the record would be longer" in cli("publish", "-", "--into", "c", stdin=export).stderr
    with served(tmp_path / "c") as server:
        assert "Bib-1:14" in server.zoom("@attr 1=12 t1", "F", "usmarc")


@settings(max_examples=4, phases=[Phase.generate])
@given(st.lists(st.text("aBç1Ł9é -.'_:/’ßΣ研ก\u0301&", min_size=1, max_size=12), min_size=50, max_size=50))
def test_zebra_folds_a_search_as_the_titles_own_terms_are_folded(tmp_path_factory, reached, texts):
    folder, names = tmp_path_factory.mktemp("folded") / "c", [f"{text}z{text}" for text in texts]
    export = [each for n, name in enumerate(names) for each in (book(f"t{n}", f"245 00$a{name}"), f"004 t{n}")]
    assert CliRunner().invoke(main, ["publish", "-", "--into", str(folder)], input=iso(*export)).exit_code == 0
    reached(sign_beside_digit=any(re.search(r"\d[-.:/]\w", name) for name in names))
    searches = [
        f'search @and @attr 1=12 t{n} @attr 1=4 {how} "{name}"'
        for n, name in enumerate(names)
        for how in (KEYWORD, FIRST, EXACT)
    ]
    with served(folder) as server:
        said = subprocess.run(["zoomsh", f"connect {server.target}", *searches, "quit"], capture_output=True, text=True)
    assert said.stdout.count(": 1 hits") == len(searches)
