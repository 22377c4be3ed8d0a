import io
from datetime import date

import pytest

import marc2zh
from tests.helpers import BIB, BOOK, LEVELS, convert, records, rules


@rules(
    ("name", "fields", "locations", "statuses"),
    {
        "alma": ("alma", "852 ##$bA$822100000001; 876 ##$022100000001$p1$j1; 876 ##$022100000001$p2$j0", "I A", "0 3"),
        "koha": (
            "koha",
            "952 ##$aA$cX$p1$q2030-01-02$yBK; 952 ##$aA$cX$p2$11; 952 ##$aB$p3$00$10$40$70$yBK; 952 ##$aB$p4$01",
            "I A X I B",
            "4 12 1 19",
        ),
        "symphony": (
            "symphony",
            "852 ##$bA$cX; 999 ##$aQA v.2$i1$kCHECKEDOUT$lX$mA; 949 ##$aQA$i2$lY$mB; 949 ##$zother use",
            "I A X I B Y",
            "4 1",
        ),
        "sierra 945": ("sierra", "945 ##$lab$i1$sm$y.i1; 945 ##$lab$i2$s-$y.i2", "I ab", "13 1"),
        "sierra pairs": (
            "sierra",
            "852 ##$a.i1$bab; 852 ##$a.i2$bcd; 876 ##$a.i2$p2$jt$kcd$y3; 876 ##$a.i1$p1$jo$kab$y3",
            "I ab I cd",
            "23 10",
        ),
        "libris": ("libris", "852 ##$5Q$bQ$cX; 876 ##$5Q$p1", "Q X", "1"),
    },
)
def test_system_profiles(name, fields, locations, statuses):
    run = convert(f"{BIB}; {fields}", level="C-3", profiles=name, institution="I")
    assert (" ".join(run["institutionOrSiteId"]), " ".join(run["circStatus"])) == (locations, statuses)
    assert run.report.suggested_profiles == []
    assert convert(f"{BIB}; {fields}", institution="I").report.suggested_profiles == [name]


def test_items_of_a_bibliographic_record_join_its_holdings_record():
    run = convert(
        f"{BIB}; 999 ##$aQA v.2$i1$lX$mA", "852 ##$aLIB$bA$cX; 866 ##$av.1-2", level="B-4", profiles="symphony"
    )
    assert (run.parts, run["pieceDesignation"], run.report.converted) == (["v.1", "v.2"], ["1"], 2)


def test_small_profiles():
    gone = convert(f"{BIB}; 999 ##$i1$lWITHDRAWN$mA; 999 ##$i2$lX$mA", profiles="symphony", institution="I")
    assert (gone["institutionOrSiteId"], gone.codes) == (["I", "A", "X"], ["withdrawn-location"])
    assert convert(f"008 {'#' * 26}901128", profiles="voyager")["dateOfReport"] == []
    assert convert("001 -; 999 ff$iuuid", level="C-1", profiles="folio")["copyId"] == ["uuid"]
    assert convert("LKR ##$aHOL$b77", profiles="aleph")["targetItemId"] == ["77"]


def test_kohas_key_is_its_biblionumber_unless_a_row_says_001(tmp_path):
    titles = [f"{BOOK}; 952 ##$aA$p{n}; 999 ##$c{n}" for n in (1, 2)]
    assert convert(*titles, profiles="koha", institution="I")["targetItemId"] == ["1", "2"]
    (own := tmp_path / "own.toml").write_text('[title]\nbibliographicId = { from = ["001", "999$c"], first = true }')
    assert convert(titles[0], profiles=["koha", own], institution="I")["targetItemId"] == ["t1"]


@rules("items", {"without items": "", "with an item field that is no item": "; 952 ##$zcatalogued"})
def test_850_is_no_holding_in_a_system_with_items(items):
    assert convert(f"{BOOK}; 850 ##$aOTHER{items}", profiles="koha").codes == ["bibliographic"]


@rules(
    ("title", "item", "call_numbers", "summaries"),
    {
        "a serial's number is a part": (BIB, "$aQA1 NO.5", ["QA1"], ["no.5"]),
        "a book's is not": (BOOK, "$aQA1 NO.5", ["QA1 NO.5"], []),
        "but its volumes are": (BOOK, "$aQA1 NO.5 V.1$i2$lX$mA; 999 ##$aQA1 NO.5 V.2", ["QA1 NO.5"], ["v.1-v.2"]),
        "$v is the volume": (BOOK, "$aQA1$vpt.3", ["QA1"], ["pt.3"]),
        "a placeholder is no call number": (BOOK, "$aXX(123.1)", [], []),
    },
)
def test_symphonys_call_numbers(title, item, call_numbers, summaries):
    run = convert(f"{title}; 999 ##{item}$i1$lX$mA", profiles="symphony", institution="I")
    assert (run["unionCatShelfMark"], run.summaries) == (call_numbers, summaries)


@rules(
    ("places", "copy"),
    {
        "of its own institution": (["$aJ$bA", "$aI$bA"], "h3"),
        "and of its copy number": (["$aI$bA$t1", "$aI$bA$t2"], "h3"),
    },
)
def test_a_local_item_joins_the_852(places, copy):
    texts = f"{BIB}; 952 ##$aA$p1$t2", *(f"852 ##{place}" for place in places)
    assert convert(*texts, level="C-3", profiles="koha", institution="I")["//*[copyLocationPiece-115]/@copyId-59"] == [
        copy
    ]


@rules(
    ("name", "fields", "expected"),
    {
        "koha: a branch without a home": ("koha", "952 ##$bB$cX$p1", {"institutionOrSiteId": "I B X"}),
        "koha: away from home": ("koha", "952 ##$aA$bB$p1; 952 ##$aA$bA$p2", {"temporaryLocation": "B"}),
        "koha: restricted use": ("koha", "952 ##$aA$p1$51; 952 ##$aA$p2$50", {"pieceUseRestrictions": "1"}),
        "sierra: the title's call number": (
            "sierra",
            "050 ##$aQB; 090 ##$aQA$b.A; 945 ##$la$i1; 945 ##$la$i2$fREF$aZ1$k1999",
            {"//copyLocationPiece-115/@locator-60": "QA .A REF Z1 1999"},
        ),
        "sierra: a due date is a loan, unless it is lost": (
            "sierra",
            "945 ##$la$i1$s-$h01-30-30; 945 ##$la$i2$s-$h  -  -  ; 945 ##$la$i3$s¤$h01-30-20",
            {"circStatus": "4 1 12"},
        ),
        "sierra: only the public message": ("sierra", "945 ##$la$i1$mno$nno$rAsk", {"pieceNotes": "Ask"}),
        "symphony: $k is a state, a place, or nothing": (
            "symphony",
            "999 ##$mA$lX$i1$kX; 999 ##$mA$lX$i2$kRESERVE; 999 ##$mA$lX$i3$kMISSING",
            {"temporaryLocation": "RESERVE", "circStatus": "1 1 13"},
        ),
        "folio: lending": (
            "folio",
            "952 ff$aU$dX$m1$rWill not lend$pCan circulate; 952 ff$aU$dX$m2$rWill lend; 952 ##$aV$m3",
            {"//pieceLendingInfo-103/@servicePolicy-109": "2 1", "pieceUseRestrictions": ""},
        ),
        "aleph: Z30": (
            "aleph",
            "Z30 ##$1LIB$2GEN$3QA1$5B1$pMissing$f01",
            {"institutionOrSiteId": "I LIB GEN", "pieceDesignation": "B1", "circStatus": "13"},
        ),
        "evergreen: the circulating library, and no hidden item": (
            "evergreen",
            "852 4#$aC$bOWN$bBR$cX$p1$sChecked out$xreference; 852 4#$aC$bBR$cX$p2$sAvailable$xhidden",
            {"institutionOrSiteId": "C BR X", "pieceDesignation": "1", "circStatus": "4", "pieceUseRestrictions": "1"},
        ),
        "polaris: its own $e, $u and $x": (
            "polaris",
            "852 ##$aE$bAdult$e4711$p1$rOut$u1/30/2030$xSigned$70",
            {"//streetAddress-30": "", "statusEndingDate": "2030-01-30T00:00:00", "pieceNotes": "Signed"},
        ),
        "alma: AVA names its places": (
            "alma",
            "AVA ##$82201$aU$bL$qLaw$jst$cStacks$dQA1$f2",
            {"locationName": "U Law Stacks", "numberOfCopies": "2", "locator": "QA1"},
        ),
        "alma: AVA's items are no copies of a set": (
            "alma",
            "AVA ##$aU$bL$f9$vfrom:1 until:9",
            {"numberOfCopies": "1"},
        ),
        "zdb: lending and copying": (
            "zdb",
            "924 0#$a7$bDE-1$db$gZs 1; 924 1#$a8$bDE-2$da$khttp://example.org/",
            {
                "//*[starts-with(name(), 'copyLendingInfo')]/@servicePolicy-109": "2 1",
                "//*[starts-with(name(), 'copyReproductionInfo')]/@servicePolicy-109": "1 2",
                "locator": "Zs 1 http://example.org/",
                "copyId": "7-1 8-1",
            },
        ),
    },
)
def test_what_a_system_means_by_its_subfields(name, fields, expected):
    run = convert(f"{BOOK}; {fields}", level="C-3", profiles=name, institution="I")
    assert {element: " ".join(run[element]) for element in expected} == expected


def test_ava_gives_way_to_the_holdings_record_that_it_sums_up():
    run = convert(f"{BOOK}; AVA ##$82201$aU$bL$f3", "001 2201; 852 ##$aU$bL", profiles="alma")
    assert run.copies == {"U/L": 1}


@rules("name", {name: name for name in ("evergreen", "polaris", "zdb", "aleph")})
def test_a_standard_holdings_record_keeps_its_meaning(name):
    text = "852 ##$aU$bL$hQA$xsecret; 866 ##$av.1-2; 876 ##$p1$jlost"
    assert convert(text, level="C-3", profiles=name).xml == convert(text, level="C-3").xml


def held(*texts, profiles, **options):
    """The result has, for each location, its title, its path and its units in words."""
    titles = marc2zh.read_holdings(records(*texts), profiles=profiles, institution="I", **options)
    return [
        " ".join(
            filter(
                None,
                [title.id, "/".join(place.path), *(f"{unit.heading} {unit.extent}".strip() for unit in place.units)],
            )
        )
        for title in titles
        for place in title.locations
    ]


@rules(
    ("texts", "expected"),
    {
        "a suppressed holding, in any case": (["STA ##$aSuppressed", "852 ##$bB"], ["t1 I/B"]),
        "a deleted title hides its holdings records": ([f"{BIB}; STA ##$aDELETED", "852 ##$bB"], []),
        "another status hides nothing": (["852 ##$bB; STA ##$aCIRC-CREATED"], ["t1 I/B"]),
        "a stub deletes": (["852 ##$bA", "852 ##$bB", "001 h1; 004 -; 852 -; DEL ##$aY"], ["t1 I/B"]),
        "only HOL ties": (["852 ##$bA; LKR ##$aUP$bt7; LKR ##$aHOL$bt2"], ["t2 I/A"]),
        "a title keeps its items": ([f"{BIB}; LKR ##$aITM$bt7; Z30 ##$1A$51"], ["t1 I/A"]),
        "an item in 852 and Z30 stands once": (
            [f"{BIB}; 852 ##$bA$p1; 852 ##$bB$p2; Z30 ##$1B$2X$52"],
            ["t1 I/A", "t1 I/B"],
        ),
    },
)
def test_aleph(texts, expected):
    assert held(*texts, profiles="aleph") == expected


@rules(
    ("fields", "expected"),
    {
        "each AVA has its own statement": ("AVA ##$aN$bA; AVA ##$aN$bB$tv.1-3", ["t1 N/A", "t1 N/B v.1-3"]),
        "which gives way to the holding's": (
            "HLD ##$bA$8221; HLD866 ##$av.2$8221; AVA ##$bA$tv.1-3$8221",
            ["t1 I/A v.2"],
        ),
        "a related title's AVA is left out": ("AVA ##$0t1$aN$bA; AVA ##$0t7$aN$bB", ["t1 N/A"]),
        "a member's own number is no other title": (
            "AVA ##$09912201$aN$bA; AVA ##$09932202$aO$bA",
            ["t1 N/A", "t1 O/A"],
        ),
        "published members stay apart": (
            "H52 ##$bA$8221; H52 ##$bA$8222; HOL ##$MN$8221; HOL ##$MO$8222",
            ["t1 N/A", "t1 O/A"],
        ),
        "the library stands above the location": ("852 ##$cX$bA", ["t1 I/A/X"]),
        "a portfolio": (
            "AVE ##$8531$eAvailable$mArchive$s Available from 1990 until 1995.",
            ["t1 I/Archive Available from 1990 until 1995."],
        ),
        "an inactive one": ("852 ##$bA; AVE ##$8531$eNot Available$mArchive", ["t1 I/A"]),
    },
)
def test_alma(fields, expected):
    assert held(f"{BIB}; {fields}", profiles="alma") == expected


def test_a_portfolios_runs_and_embargo_answer_a_request():
    coverage = (
        "Available from 1980 until 1985. Available from 1990 volume: 11 issue: 1. Most recent 5 year(s) not available."
    )
    (title,) = marc2zh.read_holdings(records(f"{BIB}; AVE ##$8531$aN$eAvailable$s{coverage}"), profiles="alma")
    assert [title.holds(year=year) for year in (1982, 1987, 1995, date.today().year)] == ["yes", "no", "yes", "no"]


@rules(
    ("fields", "expected"),
    {
        "a coded run": ("924 0#$bDE-1$m11$q1990$r13$v1992", ["t1 DE-1 11(1990)-13(1992)"]),
        "with issues, chained to an open one": (
            "924 0#$bDE-1$m1$n3$q1980$r2$v1981$wx$m5$q1984$x-",
            ["t1 DE-1 1:3(1980)-2(1981), 5(1984)-"],
        ),
        "years and months alone": ("924 0#$bDE-1$p3$q1990$v1992", ["t1 DE-1 (1990:03)-(1992)"]),
        "the written statement comes first": ("924 0#$bDE-1$m1$q1990$z1.1990", ["t1 DE-1 1.1990"]),
        "each library has its own": (
            "924 0#$bDE-1; 924 0#$bDE-2$hMagazin$z1.1990",
            ["t1 DE-1", "t1 DE-2/Magazin 1.1990"],
        ),
        "a series": ("852 ##$bA; 866 30$9N.F.$a1.1990", ["t1 I/A N.F. 1.1990"]),
        "an index in the next field": ("852 ##$bA; 866 30$9- Register zu; 866 30$a1.1990", ["t1 I/A Indexes 1.1990"]),
        "a supplement without its hyphen": ("852 ##$bA; 866 30$9Beil. zu$a1.1990", ["t1 I/A Supplements 1.1990"]),
    },
)
def test_zdb(fields, expected):
    assert held(f"{BIB}; {fields}", profiles="zdb") == expected
    assert convert(f"{BIB}; {fields}", profiles="zdb", institution="I").warnings == []


@rules(("code", "wall"), {"retention": ("+006M", (6, "month", False)), "embargo": ("-001Y", (1, "year", True))})
def test_a_zdb_moving_wall(code, wall):
    for fields in (f"866 30$a1.1990 -; 869 ##$y{code}", f"{BIB}; 924 0#$bDE-1$m1$q1990$x-$y{code}"):
        (title,) = marc2zh.read_holdings(records(fields), profiles="zdb")
        assert title.extent.wall == wall


def test_a_special_location_has_its_own_call_number():
    assert convert(f"{BIB}; 924 0#$bDE-1$gZ 1$hLS$iL 7", profiles="zdb")["unionCatShelfMark"] == ["L 7"]


@rules(
    ("fields", "expected"),
    {
        "an extent is its one location's": ("952 ff$aN$cA$m1; 853 00$81$av.; 863 40$81.1$a1-2", ["t1 N/A v.1-v.2"]),
        "or else the institution's": (
            "952 ff$aN$cA$m1; 952 ff$aN$cB$m2; 866 ##$av.1",
            ["t1 N v.1", "t1 N/A", "t1 N/B"],
        ),
        "a suppressed holding without items": ("952 ff$aN$cA$t0; 952 ff$aN$cB$t1", ["t1 N/A"]),
    },
)
def test_folio(fields, expected):
    assert held(f"{BIB}; {fields}", profiles="folio") == expected


@pytest.mark.parametrize("level", LEVELS)
def test_folios_hidden_address_is_nowhere(level):
    run = convert(f"{BIB}; 856 40$uhttp://a.example/HUSH$t1; 952 ff$aN$cA$eQA1$t0", level=level, profiles="folio")
    assert (b"HUSH" in run.xml, run["targetPieceId"], run["circStatus"]) == (False, [], [])


def test_folios_library_is_the_local_location_of_an_opac_record():
    output = io.BytesIO()
    marc2zh.Converter(profiles="folio").write(
        records(f"{BIB}; 952 ff$aN$bCity$cMain$dStacks"), output, format="opacxml"
    )
    assert b"<localLocation>Main</localLocation><shelvingLocation>Stacks<" in output.getvalue()


@rules(
    ("name", "fields", "element", "values"),
    {
        "the staff client's status": ("evergreen", "852 4#$agaaagpl$bA$p1$xvisible$zLost", "circStatus", ["12"]),
        "which is no note": ("evergreen", "852 4#$bA$p1$xvisible$zAvailable", "pieceNotes", []),
        "unlike an export's $z": ("evergreen", "852 4#$bA$p1$sAvailable$zSigned", "pieceNotes", ["Signed"]),
        "SRU": (
            "evergreen-sru",
            "852 4#$aStacks$bA$cQA1$dB$g1$nAvailable",
            "institutionOrSiteId",
            ["I", "B", "Stacks"],
        ),
        "a date of zeros": ("koha", "952 ##$aA$p1$q0000-00-00$yBK; 999 ##$c1", "circStatus", ["1"]),
        "a volume 0": ("koha", "952 ##$aA$p1$h0$yBK; 999 ##$c1", "specificEnumeration", []),
        "a local call number first": (
            "sierra",
            "050 ##$aQA1; 099 ##$aFIC$aALP; 945 ##$la$i1$y.i1",
            "locator",
            ["FIC ALP", "FIC ALP"],
        ),
    },
)
def test_a_systems_own_ways(name, fields, element, values):
    assert convert(f"{BOOK}; {fields}", level="B-4", profiles=name, institution="I")[element] == values
    assert convert(f"{BOOK}; {fields}", institution="I").report.suggested_profiles == [name]


def test_a_row_reads_a_subfield_in_upper_case(profile):
    own = profile("[piece]\npieceDesignation = { from = '876$P' }")
    assert convert("876 ##$P1$pother", level="C-3", profiles=own)["pieceDesignation"] == ["1"]


@pytest.mark.parametrize("code", ["STAFF  ROOM", "staffroom", "Staff\xa0Room"])
def test_a_suppressed_code_matches_whatever_its_blanks(code):
    assert held(f"852 ##$b{code}", "852 ##$bA", profiles=(), locations={"STAFF ROOM": {"suppress": True}}) == ["t1 I/A"]
