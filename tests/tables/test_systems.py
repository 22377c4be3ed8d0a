from tests.helpers import BIB, BOOK, convert, rules


@rules(
    ("name", "fields", "locations", "statuses"),
    {
        "alma": ("alma", "852 ##$bA$822100000001; 876 ##$022100000001$p1$j1; 876 ##$022100000001$p2$j0", "I A", "0 3"),
        "koha": (
            "koha",
            "952 ##$aA$cX$p1$q2030-01-02$yBK; 952 ##$aA$cX$p2$11; 952 ##$aB$p3$00$10; 952 ##$aB$p4$01",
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
        "but its volume is": (BOOK, "$aQA1 NO.5 V.2", ["QA1 NO.5"], ["v.2"]),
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
