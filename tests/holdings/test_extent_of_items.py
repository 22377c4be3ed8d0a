import pytest

from marc2zh import read_holdings
from tests.helpers import BIB, BOOK, convert, records, rules


@rules(
    ("fields", "summaries", "parts", "codes"),
    {
        "live items are the extent": ("876 ##$3v.2$p2; 876 ##$3v.1$p1", ["v.1-v.2"], "v.1 v.2", []),
        "a withdrawn item leaves a gap": (
            "876 ##$3v.1$p1; 876 ##$3v.2$p2$jwithdrawn; 876 ##$3v.3$p3",
            ['"v.1,v.3"'],
            "v.1 v.3",
            [],
        ),
        "a bound item holds its parts": ("876 ##$3v.1-2$p1", ["v.1-v.2"], "v.1 v.2", []),
        "an open label is not listed": ("876 ##$3v.1$p1; 876 ##$3v.2-$p2", ['"v.1,v.2-"'], "v.1 <v.2->", []),
        "an unread label stays text": (
            "876 ##$3v.1$p1; 876 ##$3Atlas$p2",
            ['"v.1; Atlas"'],
            'v.1 <"Atlas">',
            ["label-not-understood"],
        ),
        "a disc beside a book is no extent": ("876 ##$p1; 876 ##$3CD$p2", [], "", []),
        "a stated extent is not widened": ("866 ##$av.1; 876 ##$3v.3$p1", ["v.1"], "v.1", ["piece-outside-extent"]),
        "nor by the end of a bound item": ("866 ##$av.1; 876 ##$3v.1-2$p1", ["v.1"], "v.1", ["piece-outside-extent"]),
        "a label may be less exact": ("866 ##$av.1:no.3; 876 ##$3v.1$p1", ["v.1:no.3"], "v.1:no.3", []),
        "a stated extent is not narrowed": (
            "866 ##$av.1-2; 876 ##$3v.2$p1$jlost",
            ["v.1-v.2"],
            "v.1 v.2",
            ["gone-in-extent"],
        ),
        "a replaced item is no fault": ("866 ##$av.1; 876 ##$3v.1$p1$jlost; 876 ##$3v.1$p2", ["v.1"], "v.1", []),
        "years and volumes cannot be compared": ("866 ##$a1990-1999; 876 ##$3v.3$p1", ["1990-1999"], "<1990-1999>", []),
    },
)
def test_pieces_and_extent(fields, summaries, parts, codes):
    run = convert(fields)
    assert (run.summaries, " ".join(convert(fields, level="B-3").parts), run.codes) == (summaries, parts, codes)


@pytest.mark.parametrize("level", ["B-3", "B-4"])
@rules(
    ("texts", "counts"),
    {
        "each live piece counts": (["876 ##$3v.1$p1; 876 ##$3v.1$p2; 876 ##$3v.2$p3"], "2 1"),
        "a stated part whose piece is lost has none": (["866 ##$av.1-2; 876 ##$3v.2$p1$jlost"], "1 0"),
        "a lost piece of another copy takes none away": (
            ["866 ##$av.1-2; 876 ##$3v.1$p1$t1; 876 ##$3v.2$p2$t2$jlost"],
            "1 1",
        ),
        "a copy without pieces counts beside one with": (["866 ##$av.1-2", "866 ##$av.1; 876 ##$3v.1$p1"], "2 1"),
        "the issues of a lost volume have none": (["866 ##$av.1:no.1-2,v.2; 876 ##$3v.1$p1$jlost"], "0 0 0 1"),
        "a run of one copy counts once": (["853 00$81$av.; 863 40$81.1$a1-2$t1; 863 41$81.2$a2$t2"], "1 2"),
    },
)
def test_a_part_has_the_same_number_of_pieces_with_and_without_them(texts, counts, level):
    assert " ".join(convert(*texts, level=level)["//childBibParts-55/@numberOfPieces-56"]) == counts


def test_each_copy_has_the_parts_of_its_own_items():
    run = convert("876 ##$3v.1$p1$t1; 876 ##$3v.2$p2$t1; 876 ##$3v.1$p3$t2", level="C-2")
    assert (run["//endingEnum-91/@specificEnumeration-95"], run["copyNotes"]) == (["2", "1"], [])


@pytest.mark.parametrize("level", ["B-2", "C-1"])
def test_sierras_852_for_each_volume_is_one_copy(level):
    pairs = "; ".join(f"852 ##$a.i{n}$bab$3v.{n}; 876 ##$a.i{n}$p{n}" for n in (1, 2, 3))
    assert convert(f"{BIB}; {pairs}", level=level, profiles="sierra", institution="I").copies == {"I/ab": 1}


def test_kohas_materials_note_is_no_part():
    run = convert(f"{BOOK}; 952 ##$aA$p1$3Disc 1; 952 ##$aA$p2$3Disc 2$15", profiles="koha", institution="I")
    assert (run.summaries, run.copies) == ([], {"I/A": 2})


@pytest.mark.parametrize("level", ["B-3", "B-4"])
def test_a_volume_with_a_piece_keeps_the_year_of_its_issues(level):
    run = convert("866 ##$av.1:no.1-2(1990); 876 ##$3v.1$p1", level=level)
    assert run["//bibView-11/childBibParts-55/bibPartChronology-46/@specificChronology-98"] == ["1990"]


@rules(
    ("title", "numbers", "extent", "copies", "call_number"),
    {
        "two volumes": (BOOK, ["QA1 v.1", "QA1 v.2"], "v.1-v.2", 1, "QA1"),
        "with a second copy": (BOOK, ["QA1 Bd. 1 c.1", "QA1 Bd. 1 c.2", "QA1 Bd. 2 c.1"], "Bd.1-Bd.2", 2, "QA1"),
        "a number that all share": (BOOK, ["QA1 v.12", "QA1 v.12"], "", 2, "QA1 v.12"),
        "numbers in two series": (BOOK, ["QA1 v.12", "K5 no.3"], "", 2, "QA1 v.12; K5 no.3"),
        "a cutter": (BOOK, ["QA1 V1", "QA1 V2"], "", 2, "QA1 V1; QA1 V2"),
        "a serial's one volume": (BIB, ["QA1 v.12"], "v.12", 1, "QA1"),
    },
)
def test_a_volume_in_a_call_number_is_a_part(title, numbers, extent, copies, call_number):
    items = "; ".join(f"952 ##$aA$p{place}$o{number}" for place, number in enumerate(numbers, 1))
    ((place,),) = (
        each.locations for each in read_holdings(records(f"{title}; {items}"), profiles="koha", institution="I")
    )
    assert (str(place.extent), place.number_of_copies, "; ".join(place.call_numbers)) == (extent, copies, call_number)


def test_so_is_a_volume_in_the_call_number_of_an_852():
    run = convert("852 ##$aA$hQA1$iv.1; 852 ##$aA$hQA1$iv.2")
    assert (run.summaries, run.copies) == (["v.1-v.2"], {"A": 1})
