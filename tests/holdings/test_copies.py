import pytest

from tests.helpers import BIB, BOOK, LEVELS, convert, rules

COUNTING = ["B-2", "B-3", "C-1", "C-2", "C-3", "C-4"]
TWO = "008 7001154p####8###1002aueng"


@pytest.mark.parametrize("level", COUNTING)
@rules(
    ("texts", "count"),
    {
        "a lost copy is not counted": (["876 ##$p1$t1; 876 ##$p2$t2$jlost"], 1),
        "an ordered copy is not counted": (["876 ##$p1$t1; 876 ##$p2$t2$jon order"], 1),
        "a missing copy is counted": (["876 ##$p1$t1; 876 ##$p2$t2$jmissing"], 2),
        "copy numbers outweigh a lower 008": ([f"{TWO}; 876 ##$p1$t1; 876 ##$p2$t2; 876 ##$p3$t3"], 3),
        "a copy that is gone leaves the 008's count": ([f"{TWO}; 876 ##$p1$t1; 876 ##$p2$t2$jlost"], 1),
        "a copy beyond the 008's count takes nothing from it": ([f"{TWO}; 876 ##$p1$t1; 876 ##$p2$t3$jlost"], 2),
        "a lost volume is not a lost copy": ([f"{TWO}; 866 ##$av.1-9; 876 ##$p1$t1; 876 ##$p2$t2$jlost"], 2),
        "a copy that is gone leaves the 852's range": (["852 ##$aLIB$bMAIN$t1-3; 876 ##$p1$t1; 876 ##$p2$t2$jlost"], 2),
        "a supplement's record adds no copy": (["866 ##$av.1", "867 ##$av.1"], 1),
        "a record that is gone adds no copy": (["876 ##$p1", "876 ##$p2$jwithdrawn"], 1),
    },
)
def test_the_count_is_the_same_at_every_level(texts, count, level):
    assert convert(*texts, level=level).copies == {"LIB/MAIN": count}


@pytest.mark.parametrize("level", LEVELS)
def test_a_location_that_is_gone_shows_only_with_its_pieces(level):
    run = convert("852 ##$aA; 876 ##$p1", "852 ##$aB; 876 ##$p2$jlost", level=level)
    if level in ("B-4", "C-3", "C-4"):
        assert (run["circStatus"], run.codes) == (["1", "12"], [])
        assert run["numberOfPieces" if level == "B-4" else "numberOfCopies"] == ["1", "0"]
    else:
        assert (list(run.copies), run.codes) == (["A"], ["withdrawn"])


def test_a_copy_that_is_gone_has_no_extent_and_keeps_its_id():
    record = "866 ##$av.1-2; 876 ##$p1$t1$jlost; 876 ##$p2$t2"
    with_pieces, without = convert(record, level="C-3"), convert(record, level="C-2")
    assert (with_pieces["copyDesignation"], with_pieces["copyNumberOfPieces"]) == (["2", "1"], ["1", "0"])
    assert without["copyId"] == with_pieces["copyId"][:1]
    assert len(with_pieces["//copySummaryEnumeration-62"]) == len(without["//copySummaryEnumeration-62"]) == 1


def test_a_unit_that_is_gone_is_not_counted():
    record = "866 ##$av.1; 877 ##$p1$jwithdrawn"
    assert convert(record)["typeofUnitDesignator"] == ["a"]
    run = convert(record, level="B-4")
    assert (run["numberOfTopBibParts"], run["//bibView-11/@numberOfPieces-56"]) == (["1"], ["1", "0"])


SINGLE = "LDR 00000nx##a22000004n#4500"


@pytest.mark.parametrize("level", COUNTING)
@rules(
    ("texts", "count"),
    {
        "each item is a copy, whatever its number": ([f"{SINGLE}; 876 ##$p1$t1; 876 ##$p2$t1; 876 ##$p3"], 3),
        "a lost item is none": ([f"{SINGLE}; 876 ##$p1; 876 ##$p2$jlost"], 1),
        "a disc is none": ([f"{SINGLE}; 876 ##$p1; 876 ##$p2; 876 ##$p3$3CD"], 2),
        "text and plates are one": ([f"{SINGLE}; 876 ##$p1$3Text; 876 ##$p2$3Plates"], 1),
        "items that name volumes are a set": ([f"{SINGLE}; 876 ##$p1$3v.1; 876 ##$p2$3v.2"], 1),
        "an item beside a v.1 may be v.2": ([f"{SINGLE}; 876 ##$p1$3v.1; 876 ##$p2"], 1),
        "items that name the same part are copies of it": ([f"{SINGLE}; 876 ##$p1$31990; 876 ##$p2$31990"], 2),
        "a stated range is a set": ([f"{SINGLE}; 866 ##$av.1-2; 876 ##$p1; 876 ##$p2"], 1),
        "a book's embedded items are copies": ([f"{BOOK}; 852 ##$aLIB$bMAIN; 876 ##$p1; 876 ##$p2"], 2),
        "a serial's are not": ([f"{BIB}; 852 ##$aLIB$bMAIN; 876 ##$p1; 876 ##$p2"], 1),
        "a form that is not stated is no other form": ([f"{SINGLE}; 007 cr", SINGLE], 1),
        "print and film are two copies": ([f"{SINGLE}; 007 ta", f"{SINGLE}; 007 hd"], 2),
    },
)
def test_a_title_in_one_part(texts, count, level):
    assert convert(*texts, level=level).copies == {"LIB/MAIN": count}


def test_a_lost_book_is_gone_even_with_a_statement():
    assert convert(f"{SINGLE}; 866 ##$a1990; 876 ##$p1$jlost").codes == ["withdrawn"]


def test_volumes_at_one_branch_make_a_set_of_the_title():
    items = "952 ##$aA$p1$hv.1; 952 ##$aA$p2$hv.2; 952 ##$aB$p3; 952 ##$aB$p4"
    assert convert(f"{BOOK}; {items}", profiles="koha", institution="I").copies == {"I/A": 1, "I/B": 1}


def test_an_008_that_counts_more_than_the_items_is_warned_about():
    run = convert(f"{SINGLE}; {TWO}; 876 ##$p1")
    assert (run.copies, run.codes) == ({"LIB/MAIN": 1}, ["fewer-items"])


def test_each_copy_of_a_book_has_its_own_pieces():
    run = convert(f"{SINGLE}; 876 ##$p1$t1; 876 ##$p2$t2; 876 ##$p3$t2$3CD", level="C-3")
    assert [copy.xpath("*/@pieceDesignation-76") for copy in run["//copyView-12"]] == [["1"], ["2", "3"]]


def test_one_barcode_in_two_records_is_one_copy():
    assert convert(f"{SINGLE}; 876 ##$p1", f"{SINGLE}; 876 ##$p1; 876 ##$p2").copies == {"LIB/MAIN": 2}


@rules(
    ("other", "copies"),
    {"at one location it is lost in both": ("MAIN", {}), "elsewhere it has moved": ("ANNEX", {"LIB/ANNEX": 1})},
)
def test_a_barcode_that_one_record_calls_lost(other, copies):
    assert convert("876 ##$p1$jlost", f"852 ##$aLIB$b{other}; 876 ##$p1$javailable").copies == copies
