import pytest

from tests.helpers import BIB, LEVELS, convert

FIXED = "008 7001154p####8###1002lueng0690300"


@pytest.mark.parametrize(
    ("fields", "name", "values"),
    [
        (FIXED, "numberOfCopies", ["2"]),
        (FIXED, "serviceNotes", ["Limited lending"] * 2),
        (FIXED, "dateOfReport", []),
        (FIXED.replace("690300", "670301"), "dateOfReport", ["2067-03-01T00:00:00"]),
        (FIXED.replace("690300", "680301"), "dateOfReport", ["1968-03-01T00:00:00"]),
        ("005 20200102250000.0", "dateOfReport", ["2020-01-02T00:00:00"]),
        ("008 7001154", "unionCatAcqDesignator", ["4"]),
        ("008 7001154", "unionCatRetentionDesignator", []),
        ("008 700115|p####9", "unionCatRetentionDesignator", ["0"]),
        *[
            (f"007 {marc}", "physicalFormDesignator", [own])
            for marc, own in zip(("cr", "vd", "hu", "zm", "t", "x"), ("ca", "vc", "hh", "zz", "tt", "zu"), strict=True)
        ],
        *[
            (f"852 ##$aLIB$n{marc}", "countryId", iso)
            for marc, iso in {"sz": ["CH"], "nyu": ["US"], "xx": [], "zz": []}.items()
        ],
        ("852 ##$aLIB$m2$i.B$hQA$kRef", "unionCatShelfMark", ["Ref QA .B 2"]),
        ("852 ##$aLIB$cC$bB", "institutionOrSiteId", ["LIB", "C", "B"]),
        ("852 ##$aLIB$t1-3", "numberOfCopies", ["3"]),
        ("876 ##$p1$t1; 876 ##$p2$tc.2; 876 ##$p3$t2", "numberOfCopies", ["2"]),
        ("876 ##$p1$t1; 876 ##$p2$t2; 876 ##$p3$t3$jwithdrawn", "numberOfCopies", ["2"]),
        ("844 ##$aAtlas; 866 ##$av.1; 867 ##$av.1", "unitName", ["Atlas"]),
        ("854 00$81$av.; 864 41$81.1$a1$oMaps; 864 41$81.2$a1$oPlates", "unitName", ["Maps", "Plates"]),
        ("867 ##$av.1", "typeofUnitDesignator", ["c"]),
    ],
)
def test_rows(fields, name, values):
    assert convert(fields)[name] == values


def test_copies_at_one_location_merge_and_the_copy_view_lists_them():
    copies = "008 7001155p####6###3001bueng; 852 ##$aLIB$hA$zx", "008 7001154p####8###2002aueng; 852 ##$aLIB$hB$zx"
    run = convert(*copies)
    names = (
        "numberOfCopies",
        "unionCatAcqDesignator",
        "unionCatRetentionDesignator",
        "unionCatShelfMark",
        "holdingsNotes",
    )
    assert [run[name] for name in names] == [["3"], ["4"], ["8"], ["A; B"], ["x"]]
    assert run["//unionCatLendingInfo-19/@servicePolicy-109"] == ["1"]
    assert convert(*copies, level="C-1")["copyId"] == ["h1", "h2"]


@pytest.mark.parametrize(
    ("texts", "titles", "codes"),
    [
        (["004 x", "004 y", "004 x; 852 ##$aOTHER"], ["x", "y"], []),
        (["004 x; 004 y"], ["x", "y"], []),
        ([BIB, "004 -; 014 1#$ax"], ["t1"], ["bibliographic"]),
        (["004 -; 014 0#$ay; 014 1#$ax"], ["x"], []),
        (["004 -"], ["h1"], ["no-title-link"]),
        (["004 -; 001 -", "004 -; 001 -"], [], ["no-title-link"] * 2),
        (["001 a", "001 a"], ["t1"], ["duplicate"]),
        (["001 a", "001 a; 852 ##$aOTHER"], ["t1"], ["repeated-id"]),
        (["001 a", "001 a; LDR 00000dy##a22000004n#4500"], [], ["deleted-later", "deleted"]),
        (["001 a", "001 a; LDR 00000dy##a22000004n#4500", "001 a"], ["t1"], ["deleted-later", "deleted"]),
        (["876 ##$p1$jWithdrawn"], [], ["withdrawn"]),
        (["876 ##$p1$jWithdrawn; 866 ##$av.1"], ["t1"], []),
        (["852 ##$hQA"], [], ["no-location"]),
        (["852 ##$aLIB" + "$bx" * 51], [], ["location-too-deep"]),
        (["852 ##$bMAIN"], ["t1"], ["no-institution"]),
        (["LDR 00000nz##a2200000n##4500"], [], ["not-holdings"]),
        (["LDR 00000#####2200000###4500"], ["t1"], []),
    ],
)
def test_titles_and_outcomes(texts, titles, codes):
    run = convert(*texts)
    assert (run["targetItemId"], run.codes, run.report.read) == (titles, codes, len(texts))


@pytest.mark.parametrize(
    ("fields", "summaries"),
    [
        ("852 ##$aA; 866 ##$av.1; 852 ##$aB; 866 ##$av.2", ["v.1", "v.2"]),
        ("852 ##$aA; 852 ##$aB; 866 ##$av.1", ["v.1", "v.1"]),
        ("852 ##$aA$8701; 852 ##$aB$8702; 866 ##$8702$av.2; 866 ##$8701.1$av.1", ["v.1", "v.2"]),
        ("852 ##$5a$bA; 852 ##$bB; 866 ##$5B$av.2; 866 ##$5A$av.1", ["v.1", "v.2"]),
        ("852 ##$aA$8101; 852 ##$aB$8102; 853 00$8101$av.; 863 41$8101.1$a1", ["v.1", "v.1"]),
        ("852 ##$aA$8701; 852 ##$aB$8702; 866 ##$8703$av.3", []),
    ],
)
def test_fields_go_with_their_852(fields, summaries):
    assert convert(f"{BIB}; {fields}").summaries == summaries


def test_an_untied_piece_goes_with_the_first_852():
    run = convert("852 ##$aA; 852 ##$aB; 876 ##$p1", level="C-3")
    assert (run["copyNumberOfPieces"], run["copyId"], run.codes) == (["1"], ["h1-1", "h1-2"], ["untied-piece"])


def test_embedded_holdings_read_841_and_not_the_bibliographic_008():
    bib = f"{BIB}; 008 700115c19709999xx#qr#p#######0###a0eng#d; "
    assert convert(bib + "852 ##$aA")["unionCatAcqDesignator"] == []
    run = convert(bib + "841 ##$ax  a$b7001152p    8; 852 ##$aA; 841 ##$ay  a$b7001154p    6; 852 ##$aB")
    assert (run["publicationType"], run["unionCatRetentionDesignator"]) == (["1", "3"], ["8", "6"])


def test_850_counts_only_without_other_holdings():
    assert convert(f"{BIB}; 850 ##$aA$aB", level="B-1")["institutionOrSiteId"] == ["A", "B"]
    assert convert(f"{BIB}; 850 ##$aA$aB", "", level="B-1")["institutionOrSiteId"] == ["LIB"]


@pytest.mark.parametrize("level", LEVELS)
def test_staff_notes_reach_no_level(level):
    hidden = "541 0#$aHUSH; 561 0#$aHUSH; 583 1#$aKept$xHUSH; 590 ##$aHUSH"
    hidden += "; 880 0#$6541-01$aHUSH; 856 40$uhttp://a$xHUSH; 999 ##$aHUSH"
    run = convert(f"{BIB}; {hidden}", "852 ##$aLIB$xHUSH; 866 ##$av.1$xHUSH; 876 ##$p1$xHUSH", level=level)
    assert b"HUSH" not in run.xml
    assert (b"Tidewater notes" in run.xml) == (level == "B-1")
