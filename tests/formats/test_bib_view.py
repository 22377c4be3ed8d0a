from tests.helpers import convert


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


def test_part_ids_are_distinct_and_do_not_move():
    ids = convert("866 31$av.2:no.1-2(1950), v.2:no.1(1980)", level="B-3")["targetBibPartId"]
    assert len(set(ids)) == len(ids) == 6
    assert set(ids) < set(convert("866 31$av.1, v.2:no.1-2(1950), v.2:no.1(1980)", level="B-3")["targetBibPartId"])
