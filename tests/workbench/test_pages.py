import gzip
import io
import sqlite3
import zipfile

import pytest
from lxml import html

from marc2zh.workbench.app import create_app
from marc2zh.workbench.workspace import Workspace
from tests.helpers import BOOK, iso, records, rules
from tests.recoding.test_recode import FILES, lines

HOME = "http://127.0.0.1:8123"
PADDED = "008 2401155p####8###1001aaeng0240115########"
TEXTS = ("245 00$aØy; 866 30$80$av.1-5", f"004 t2; {PADDED}; 852 01$aLIB$xØst; 866 30$80$av.1 ditto", "004 t3")


class Visitor:
    def __init__(self, folder):
        self.client = create_app(Workspace(folder), 8123).test_client()

    def get(self, path):
        while b'http-equiv="refresh"' in (reply := self.client.get(HOME + path)).data:
            pass
        return reply

    def text(self, path):
        return " ".join(html.fromstring(self.get(path).text).text_content().split())

    def post(self, path, **form):
        return self.client.post(HOME + path, data=form, headers={"Origin": HOME})

    def open(self, *files):
        path = self.post("/exports", files=[(io.BytesIO(data), "in.mrc") for data in files]).location
        self.get(path)
        return path

    def edit(self, record, old, new):
        text = html.fromstring(self.get(record).text).xpath("string(//textarea)")
        assert old in text
        return self.post(f"{record}/edit", text=text.replace(old, new).replace("\n", "\r\n"))


@pytest.fixture
def visitor(tmp_path):
    return Visitor(tmp_path)


@pytest.mark.parametrize("name", FILES)
def test_a_mended_record_goes_back_in_its_own_form(visitor, name):
    data = FILES[name](records(*TEXTS))
    export = visitor.open(data)
    assert visitor.get(f"{export}/take-away/whole").data == data
    visitor.edit(f"{export}/records/2", "v.1 ditto", "årg.1-2")
    expected = [[line.replace("v.1 ditto", "årg.1-2") for line in own] for own in lines(data)]
    whole = visitor.get(f"{export}/take-away/whole").data
    assert (lines(whole), lines(visitor.get(f"{export}/take-away/changed").data)) == (expected, expected[1:2])
    assert (whole[:110], whole[-50:]) == (data[:110], data[-50:])


def test_edits_outlast_a_restart_and_are_undone_one_by_one(visitor, tmp_path):
    record = visitor.open(iso(*TEXTS)) + "/records/2"
    visitor.edit(record, "v.1 ditto", "v.1-2")
    visitor.edit(record, "v.1-2", "v.1-3")
    again = Visitor(tmp_path)
    assert again.open(iso(*TEXTS)) + "/records/2" == record
    for statement, is_a_finding in (("v.1-3", False), ("v.1-2", False), ("v.1 ditto", True)):
        page = again.text(record)
        assert (f"$a{statement}" in page, "was not understood and stays text, at" in page) == (True, is_a_finding)
        again.post(f"{record}/undo")


def test_an_edit_changes_no_other_field(visitor):
    data = iso("007 t@; 500 ##$aUS¤5 {sic} a\\b; 866 30$av.1-5").replace(b"t@", b"t#")
    export = visitor.open(data)
    visitor.edit(f"{export}/records/1", "v.1-5", "v.1-6")
    assert visitor.get(f"{export}/take-away/whole").data == data.replace(b"v.1-5", b"v.1-6")


def test_a_suggestion_is_accepted(visitor):
    export = visitor.open(iso(*TEXTS))
    (form,) = html.fromstring(visitor.get(f"{export}/records/2").text).xpath("//form[contains(@action, 'accept')]")
    visitor.post(form.action, **form.fields)
    assert "fixed-length" not in visitor.text(export)
    assert b"0240115\x1e" in visitor.get(f"{export}/take-away/changed").data


@rules(
    ("old", "new", "cause"),
    {
        "a line that is no field": ("=866  ", "=8", "is not a field"),
        "a second record": ("=866", "=LDR  00000ny\n=866", "more than one record"),
        "a field past ISO 2709's limit": ("v.1-5", "x" * 10_000, "longer than ISO 2709 allows"),
    },
)
def test_an_edit_that_is_refused_stays_in_its_box(visitor, old, new, cause):
    export = visitor.open(iso(*TEXTS))
    reply = visitor.edit(f"{export}/records/1", old, new)
    assert (reply.status_code, cause in reply.text, new in reply.text) == (400, True, True)
    assert "No record has been changed yet" in visitor.text(f"{export}/take-away")


def test_the_worklist_is_searched_filtered_and_paged(visitor):
    export = visitor.open(iso(*[f"004 t{number}; {PADDED}" for number in range(60)], "866 30$a100% ditto"))
    rows = {
        query: len(html.fromstring(visitor.get(f"{export}/findings?{query}").text).xpath("//table/tr"))
        for query in (
            "",
            "page=2",
            "severity=warning",
            "code=fixed-length&page=2",
            "words=%25",
            "words=h60",
            "words=zzz",
        )
    }
    assert list(rows.values()) == [50, 11, 1, 10, 1, 1, 0]
    assert "1 title" in visitor.text(f"{export}/titles?words=t59")


def test_a_title_says_why(visitor):
    record = visitor.open(iso("866 30$80$av.1-5$zLacks v.3")) + "/records/1"
    answer = html.fromstring(visitor.get(f"{record}?volume=3").text).xpath("//*[@role='status']/*/text()")
    assert answer == ["No", 'lacking v.3, by 866 $z "Lacks v.3"']
    assert "Is it held? Yes" in visitor.text(f"{record}?volume=4")


def test_the_suggested_profile_is_taken(visitor):
    export = visitor.open(iso(f"{BOOK}; 952 ##$00$10$40$70$91$aMAIN$p39015000000011$yBK; 999 ##$c7$d7"))
    assert "seem to come from koha" in visitor.text(export)
    visitor.post(f"{export}/settings", profile="koha", institution="XXX")
    assert "XXX > MAIN" in visitor.text(f"{export}/records/1")
    assert b"39015000000011" in visitor.get(f"{export}/take-away/conversion?format=csv&level=C-3").data


def test_several_files_and_the_worklist_are_taken_away(visitor):
    export = visitor.open(iso(TEXTS[0]), iso("", TEXTS[1]))
    visitor.edit(f"{export}/records/3", "v.1 ditto", "v.1-2")
    archive = zipfile.ZipFile(io.BytesIO(visitor.get(f"{export}/take-away/whole").data))
    assert [b"v.1-2" in archive.read(name) for name in archive.namelist()] == [False, True]
    assert visitor.get(f"{export}/take-away/worklist.csv").data.count(b"\n") == 2


def test_a_damaged_record_is_shown_and_kept(visitor):
    export = visitor.open(data := iso("")[:60] + b"\x1d" + iso(TEXTS[0]))
    assert "cannot be read" in visitor.text(f"{export}/records/1")
    visitor.edit(f"{export}/records/2", "v.1-5", "v.1-6")
    assert visitor.get(f"{export}/take-away/whole").data == data.replace(b"v.1-5", b"v.1-6")


def test_a_packed_export_gives_its_changed_records_alone(visitor):
    export = visitor.open(gzip.compress(iso(*TEXTS)))
    visitor.edit(f"{export}/records/1", "v.1-5", "v.1-6")
    assert visitor.get(f"{export}/take-away/changed").data == iso(TEXTS[0]).replace(b"v.1-5", b"v.1-6")
    assert "unpack it first" in visitor.text(f"{export}/take-away/whole")


def test_a_file_that_is_not_marc_is_named_and_not_kept(visitor, tmp_path):
    reply = visitor.post("/exports", files=(io.BytesIO(b"%PDF-1.4"), "list.pdf"))
    assert (reply.status_code, "list.pdf: no MARC records" in reply.text, list(tmp_path.iterdir())) == (400, True, [])


def test_a_file_past_the_limit_is_refused(visitor):
    visitor.client.application.config["MAX_CONTENT_LENGTH"] = 100
    assert "larger than the limit" in visitor.post("/exports", files=(io.BytesIO(iso(*TEXTS)), "in.mrc")).text


def test_edits_of_a_later_format_are_not_misread(visitor, tmp_path):
    export = visitor.open(iso(*TEXTS))
    database = sqlite3.connect(next(tmp_path.glob("*/edits.sqlite")))
    database.execute("PRAGMA user_version = 2")
    database.close()
    assert "a later release" in visitor.text(export)


@rules(
    "headers",
    {"another name": {"Host": "example.org:8123"}, "another site": {"Origin": "http://example.org"}, "no site": {}},
)
def test_only_its_own_pages_change_anything(visitor, headers):
    record = visitor.open(iso(*TEXTS)) + "/records/1"
    assert visitor.client.post(f"{HOME}{record}/edit", data={"text": "=001  x"}, headers=headers).status_code == 403
    assert "changed" not in visitor.text(record)


def test_a_page_names_no_file_as_a_profile(visitor):
    assert "There is no profile" in visitor.post("/try", text="v.1", profile="pyproject.toml").text


def test_record_text_stays_text(visitor):
    hostile = "</textarea><script>alert(1)</script><img src=x>"
    export = visitor.open(iso(f"001 {hostile}; 245 00$a{hostile}; 852 9#$a{hostile}; 866 30$a{hostile}"))
    pages = [visitor.get(export + path).text for path in ("", "/findings", "/titles", "/records/1")]
    pages += [visitor.post("/try", text=text).text for text in (f"v.1 {hostile}", f"852 ## $a{hostile}")]
    assert [html.fromstring(page).xpath("//img | //script[not(@src)]") for page in pages] == [[]] * 6
