import pytest

import marc2zh
from tests.helpers import BIB, BOOK, LEVELS, convert, iso, records, rules

SIERRA = {"profiles": "sierra", "institution": "I"}


@pytest.fixture
def by_staff_note(tmp_path):
    rows = '[location]\nsuppress = { from = "852$x", match = "hide" }\n'
    rows += '[piece]\nsuppress = { from = "876-878$x", match = "hide" }'
    (path := tmp_path / "p.toml").write_text(rows)
    return path


@pytest.mark.parametrize("level", LEVELS)
@rules(
    ("profile", "hidden", "shown"),
    {
        "sierra": ("sierra", "945 ##$aHUSH$iHUSH1$lab$on$cv.7; 945 ##$iHUSH2$lHUSH$on", "945 ##$aQA$i1$lab$o-"),
        "symphony": (
            "symphony",
            "999 ##$aHUSH v.7$iHUSH1$lX$kSHADOW$mA; 999 ##$iHUSH2$lSHADOW$mHUSH",
            "999 ##$aQA$i1$lX$mA",
        ),
    },
)
def test_a_suppressed_item_changes_no_output(profile, hidden, shown, level):
    run, without = (
        convert(f"{BOOK}; {items}", level=level, profiles=profile, institution="I")
        for items in (f"{hidden}; {shown}", shown)
    )
    assert (run.xml, run.codes) == (without.xml, [])
    assert run.report.as_dict()["suppressed"] == {"titles": 0, "locations": 1, "pieces": 2}


def test_a_record_with_only_suppressed_items_is_skipped():
    run = convert(f"{BOOK}; 945 ##$i1$lab$on", level="C-3", **SIERRA)
    assert (run.structures, run.codes) == ([], ["suppressed"])


@rules(
    ("fields", "units"),
    {
        "a location": ("852 ##$aLIB$xhide; 866 ##$av.1", []),
        "a piece leaves a stated extent": ("866 ##$av.1; 876 ##$p1$xhide", ["a"]),
        "the only piece of a supplement": ("866 ##$av.1; 877 ##$p1$xhide", ["a"]),
        "the only piece of a holding": ("876 ##$p1$xhide", []),
    },
)
def test_a_row_may_test_a_staff_note(by_staff_note, fields, units):
    run = convert(fields, level="B-4", profiles=by_staff_note)
    assert (run["typeofUnitDesignator"], run["pieceDesignation"], b"hide" in run.xml) == (units, [], False)


def test_a_suppressed_copy_leaves_the_008s_count(by_staff_note):
    record = "008 7001154p####8###1002aueng; 876 ##$p1$t1; 876 ##$p2$t2$xhide"
    assert convert(record, profiles=by_staff_note).copies == {"LIB/MAIN": 1}


@rules(
    ("rows", "shown"),
    {
        "yes hides a location": ("REF,Yes", ["LAW/MAIN", "MED/MAIN"]),
        "and all below it": ("law,x", ["MED/MAIN", "MED/REF"]),
        "no and an empty cell hide nothing": ("REF,no\nMAIN,", ["LAW/MAIN", "LAW/REF", "MED/MAIN", "MED/REF"]),
        "a path is more exact than a code": ("REF,1\nLAW/REF,0", ["LAW/MAIN", "LAW/REF", "MED/MAIN"]),
        "but an empty cell overrules nothing": ("REF,1\nLAW/REF,", ["LAW/MAIN", "MED/MAIN"]),
    },
)
def test_the_locations_file(tmp_path, rows, shown):
    (path := tmp_path / "l.csv").write_text(f"code,suppress\n{rows}\n")
    run = convert(
        *(f"852 ##$a{library}$b{shelf}" for library in ("LAW", "MED") for shelf in ("MAIN", "REF")), locations=path
    )
    assert (list(run.copies), run.codes) == (shown, ["suppressed"] * (4 - len(shown)))


def test_a_piece_at_a_suppressed_temporary_location_is_left_out(tmp_path):
    (path := tmp_path / "l.csv").write_text("code,name,suppress\nSTAFF,Staff,yes\n")
    assert convert("876 ##$p1$lSTAFF; 876 ##$p2$lDESK", level="C-3", locations=path)["pieceDesignation"] == ["2"]


def test_a_word_that_is_neither_yes_nor_no_hides_its_location_with_a_warning(tmp_path):
    (path := tmp_path / "l.csv").write_text("code,suppress\nSTAFF,perhaps\nMAIN,\n")
    done = convert("", "852 ##$aLIB$bSTAFF", locations=path)
    assert (list(done.copies), done.warnings) == (["LIB/MAIN"], ["unclear-suppress"])


@rules(
    ("profile", "flag", "shown", "item"),
    {
        "koha": ("koha", "942 ##$n1", "942 ##$n0", "952 ##$aA$p1"),
        "sierra": ("sierra", "998 ##$en", "998 ##$e-", "945 ##$lab$i1"),
        "folio": ("folio", "999 ff$t1", "999 ff$t0", "952 ff$aI$dA$m1"),
    },
)
def test_a_suppressed_title(profile, flag, shown, item):
    hidden, public = (convert(f"{BOOK}; {each}; {item}", profiles=profile, institution="I") for each in (flag, shown))
    assert (hidden.structures, hidden.codes, hidden.report.suppressed["titles"]) == ([], ["suppressed"], 1)
    assert (len(public.structures), public.codes) == (1, [])


@rules("texts", {"before its holdings": [f"{BOOK}; 998 ##$en", ""], "after them": ["", f"{BOOK}; 998 ##$en"]})
def test_a_suppressed_title_takes_its_holdings_records(texts):
    run = convert(*texts, "004 t2", **SIERRA)
    assert (run["targetItemId"], run.codes) == (["t2"], ["bibliographic", "suppressed"])


def test_the_bib_file_suppresses_at_every_level():
    assert convert("", bib=records(f"{BOOK}; 998 ##$en"), **SIERRA).codes == ["suppressed"]


def test_a_suppressed_holdings_record_leaves_the_others():
    run = convert("852 ##$aA; 999 ff$t1", "852 ##$aB", profiles="folio")
    assert (list(run.copies), run.report.suppressed["locations"]) == (["B"], 1)


def test_folios_items():
    items = "952 ff$aU$bCity$cLaw$dRef$eK1$fFolio$jv.2$l1990$m1$t0; 952 ff$aU$bCity$cLaw$dRef$jv.3$m2$t1"
    run = convert(f"{BIB}; {items}", profiles="folio")
    assert (list(run.copies), run["unionCatShelfMark"], run.summaries) == (
        ["U/City/Law/Ref"],
        ["Folio K1"],
        ["v.2(1990)"],
    )


def test_the_preview_withholds_what_is_suppressed(cli, tmp_path):
    titles = iso(
        f"{BOOK}; 945 ##$iHUSH$lab$on; 945 ##$iSHOWN$lab",
        f"{BOOK.replace('t1', 't2')}; 998 ##$en; 945 ##$iHUSH$lab",
        "004 t3; 880 ##$6852-01$xHUSH",
    )
    assert cli("preview", "-", "--profile", "sierra", "--html", "p.html", stdin=titles).exit_code == 0
    page = (tmp_path / "p.html").read_text("utf-8")
    assert ("HUSH" in page, "SHOWN" in page, page.count("(suppressed)")) == (False, True, 2)


def test_the_summary_counts_what_is_suppressed(cli):
    result = cli("convert", "-", "--profile", "sierra", stdin=iso(f"{BOOK}; 945 ##$i1$lab$on; 945 ##$i2$lab"))
    assert "suppressed: 1 piece\n" in result.stderr


FLAGS = '[location]\nsuppress = { from = "852$x", match = "hide" }\n'
FLAGS += '[piece]\nsuppress = { from = ["876-878$x", "863$x"], match = "hide" }'
CODED = "853 00$81$av.; 863 41$81.1$a1$p1"


@rules(
    ("fields", "extents"),
    {
        "a coded piece with its part": (f"{CODED}; 863 41$81.2$a2$pSECRET$xhide$zSECRET", {"LIB/MAIN": "v.1"}),
        "a coded part that names no piece": (f"{CODED}; 863 41$81.2$a2$xhide$qSECRET", {"LIB/MAIN": "v.1"}),
        "all that a location states": ("853 00$81$av.; 863 41$81.1$a1$xhide$zSECRET", {}),
        "the 863 that has a hidden item's barcode": (
            f"{CODED}; 863 41$81.2$a2$pSECRET$zSECRET; 876 ##$81.2$pSECRET$xhide",
            {"LIB/MAIN": "v.1"},
        ),
        "but not a range that it is tied to": (
            "853 00$81$av.; 863 41$81.1$a1-5$qSECRET; 876 ##$81.1$pSECRET$xhide",
            {"LIB/MAIN": "v.1-v.5"},
        ),
        "a hidden item's note limits nothing": (
            "866 ##$av.1-5; 876 ##$pSECRET$xhide$zLacks v.3",
            {"LIB/MAIN": "v.1-v.5"},
        ),
        "a hidden 852 keeps its volumes from the others": (
            "852 ##$aLIB$bA$3v.1-2$xhide$zSECRET; 852 ##$aLIB$bB; 866 ##$av.1-5",
            {"LIB/B": "v.3-v.5"},
        ),
        "and gives the institution none of its own fields": (
            "852 ##$aLIB$bA$3v.1$xhide$8111; 852 ##$aLIB$bB$3v.2$8222; 866 ##$av.1-3; 843 ##$8111$aSECRET",
            {"LIB/B": "v.2", "LIB": "v.3"},
        ),
        "an untied item of a shown location passes a hidden 852": (
            "852 ##$aLIB$bA$3v.1$xhide; 852 ##$aLIB$bB; 876 ##$3v.1$pSECRET; 876 ##$3v.4$p4",
            {"LIB/B": "v.4"},
        ),
    },
)
def test_nothing_that_is_hidden_is_read(profile, fields, extents):
    path = profile(FLAGS)
    assert convert(fields, profiles=path).extents == extents
    for level in LEVELS:
        assert b"SECRET" not in convert(fields, level=level, profiles=path).xml
        assert "SECRET" not in repr(list(marc2zh.read_holdings(records(fields), level, profiles=path)))
