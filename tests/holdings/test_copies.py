import pytest

from tests.helpers import LEVELS, convert, rules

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
