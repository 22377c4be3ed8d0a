"""Nothing that looks like a holding is left unread without a word."""

from tests.helpers import BOOK, convert, iso, rules


def unread(run):
    return {each.field: each.detail for each in run.diagnostics if each.code == "unread-field"}


@rules(
    "field",
    {
        "a barcode alone": "949 ##$p31234000012345",
        "a barcode with letters and a place": "ITM ##$bX00123456$wMAIN",
        "a call number and a place": "990 ##$aQA76.9 .D3$bScience Library",
        "a short barcode, a place and a status": "959 ##$i30001$lMAIN$sChecked out",
        "a part and a place": "945 ##$lstk$uv.12",
        "a holdings field under a long tag": "HLD866 #0$a1993-$82212345678900001",
        "an ISIL": "924 0#$bDE-1$dc",
        "a tag that MARC leaves free": "859 ##$aLIB$cQA76 .S5",
    },
)
def test_a_field_like_an_item_is_a_warning(field):
    assert list(unread(convert(f"{BOOK}; {field}"))) == [field.split()[0]]


@rules(
    "field",
    {
        "dates and initials": "948 ##$a20240115$babc$c01/02/2024",
        "an ISBN": "947 ##$a0306406152$5XYZ",
        "an OCLC number": "935 ##$aocm01234567$bXYZ",
        "the record's own number": "001 31234000012345; 901 ##$a31234000012345$bAUTO",
        "a local subject": "963 #0$aWar$y1702-1713$5XYZ",
        "a vendor's offer": "938 ##$aVendor$bVEND$nBK0001234567",
        "a note": "990 ##$aGiven by a friend of the library, 1999.",
    },
)
def test_other_local_fields_are_no_warning(field):
    assert unread(convert(f"{BOOK.replace('; 001 t1', '')}; {field}")) == {}


def test_there_is_one_warning_for_a_tag_with_its_count_and_letter_tags_are_unmapped():
    run = convert("876 ##$p1", *[f"{BOOK}; ITM ##$p31234000012345; ITM ##$p31234000012346$lA"] * 150)
    assert unread(run) == {"ITM": "300 fields, from record 2 on"}
    assert run.report.unmapped["tags"]["ITM"] == 300


def test_an_item_tag_whose_subfields_the_profile_does_not_know_is_unread():
    assert list(unread(convert(f"{BOOK}; 952 ##$x31234000012345$lMAIN", profiles="koha"))) == ["952"]
    assert unread(convert(f"{BOOK}; 952 ##$p31234000012345$aMAIN", profiles="koha")) == {}


def test_a_profile_can_say_that_a_tag_is_left_on_purpose(profile):
    own = profile('[record]\nignoredTags = ["949"]')
    assert unread(convert(f"{BOOK}; 949 ##$p31234000012345", profiles=own)) == {}


@rules(
    ("fields", "profiles"),
    {
        "Koha by its key": ("952 ##$aA$p1; 999 ##$c12$d12", ["koha"]),
        "another system's 952 is not Koha's": ("952 ##$a351$bVendor$plcc$yx", []),
        "nor is Symphony's 999 $c": ("999 ##$c1$d1/2/2020$i1$lA$mB", ["symphony"]),
        "Sierra's items in 949 are not Symphony's": ("949 ##$i1$la$mnote$y.i1234567", []),
        "FOLIO": ("952 ff$aU$bC$cL$dS", ["folio"]),
        "Evergreen": ("852 4#$bBR$p1$sAvailable", ["evergreen"]),
        "Polaris": ("852 ##$aEast$p1$rIn", ["polaris"]),
        "an 852 with $5 is not yet Libris's": ("852 ##$aLIB$bMAIN$5LIB", []),
        "Aleph": ("Z30 ##$1LIB$5B1", ["aleph"]),
        "the German 924": ("924 0#$bDE-1", ["zdb"]),
    },
)
def test_a_hint_needs_its_systems_marks(fields, profiles):
    assert convert(f"{BOOK}; {fields}").report.suggested_profiles == profiles


def test_the_summary_and_the_preview_name_the_tag_and_point_to_inspect(cli):
    data = iso(f"{BOOK}; 852 ##$aLIB; 949 ##$p31234000012345")
    for said in cli("convert", "-", stdin=data).stderr, cli("preview", "-", "--id", "t1", stdin=data).stdout:
        assert all(words in " ".join(said.split()) for words in ("949", "1 field", "marc2zh inspect"))


def test_a_run_that_writes_nothing_gives_advice(cli):
    assert "marc2zh inspect" in cli("convert", "-", stdin=iso(BOOK)).stderr


def test_prices_without_a_currency_are_one_warning():
    assert convert("876 ##$p1$c7.50; 876 ##$p2$c8.50", "876 ##$p3$c9", level="C-3").warnings == ["no-currency"]


@rules(
    ("text", "found"),
    {
        "a misspelt code list": ('[codes.statuses]\nute = "onLoan"', [("unused-code-list", "codes.statuses")]),
        "a list that a row uses": (
            '[codes.own]\nx = "lost"\n[circulation]\ncircStatus = {from="876$j", codes="own"}',
            [],
        ),
        "a row without its item tag": ('[piece]\npart = { from = "949$v" }', [("no-item-tag", "piece.part")]),
        "a row with it": ('[record]\nitemTags = ["949"]\n[piece]\npart = { from = "949$v" }', []),
    },
)
def test_a_profile_reports_what_it_says_in_vain(profile, text, found):
    assert [(each.code, each.field) for each in convert("", profiles=profile(text)).diagnostics] == found
