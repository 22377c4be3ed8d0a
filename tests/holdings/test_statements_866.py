import pytest

from marc2zh import read_holdings
from tests.helpers import convert, records, rules


@rules(
    ("fields", "parts", "units"),
    {
        "a heading governs what follows": ("866 41$av.1-4; 866 41$aMissing:; 866 41$av.2; 866 41$av.3", "v.1 v.4", "a"),
        "until the next": ("866 41$av.1-2; 866 41$aLacks:; 866 41$av.2; 866 41$aIndex:; 866 41$av.9", "v.1 v.9", "a d"),
        "a trailing comma goes on with a list": ("866 41$av.1-4, lacks v.2,; 866 41$av.3", "v.1 v.4", "a"),
        "a list is about all the statements": ("866 41$av.1-3; 866 41$av.7, lacks v.2", "v.1 v.3 v.7", "a"),
        "a note names the unit": ("866 41$av.1; 866 41$av.9$zIndex", "v.1 v.9", "a d"),
        "a clause is another unit": (
            "866 41$av.1(1971), suppl. v.9(1979), index v.8",
            "v.1(1971) v.9(1979) v.8",
            "a c d",
        ),
        "an 868 may say that it is an index": ("866 41$av.1; 868 41$aIndex v.9", "v.1 v.9", "a d"),
        "its words stay where it has no numbers": (
            "868 41$aIndex in the music library",
            '<"Index in the music library">',
            "d",
        ),
        "a statement may be all index": ("866 41$av.9 index", "v.9", "d"),
        "a part that a note questions is not listed": ("866 41$av.1,v.3$zv.3 eaten by mice", "v.1 <v.3>", "a"),
        "nor is one whose own note is Missing": ("866 41$av.1; 866 41$av.3$zMissing", "v.1 <v.3>", "a"),
        "an unknown heading governs too": (
            "866 41$av.1; 866 41$aSent away:; 866 41$av.3",
            'v.1 <"Sent away:"> <"v.3">',
            "a",
        ),
        "a list of issues goes on in the next field": ("866 41$av.1:no.1,; 866 41$a3", "v.1:no.1 v.1:no.3", "a"),
        "without the comma its level is not plain": ("866 41$av.1:no.1; 866 41$a3", 'v.1:no.1 <"3">', "a"),
        "a list of volumes is": ("866 41$av.1; 866 41$a3", "v.1 v.3", "a"),
        "a supplement's word may be said at each end": ("867 41$aSuppl. no.1-Suppl. no.2", "no.1 no.2", "c"),
        "and takes the whole list of an 867": ("867 41$av.1, v.3 suppl.", "v.1 v.3", "c"),
        "a 583 is weighed": ("583 1#$lmissing volumes; 866 41$av.1-2", "<v.1-v.2>", "a"),
        "an item's place is no doubt": ("866 41$av.1-2; 876 ##$p1$zv.1 only on Mondays", "v.1 v.2", "a"),
    },
)
def test_a_records_statements_are_read_together(fields, parts, units):
    run = convert(fields, level="B-3")
    assert (" ".join(run.parts), " ".join(run["typeofUnitDesignator"])) == (parts, units)


def test_a_staff_note_is_weighed_and_not_published():
    run = convert("866 41$av.1-3$xLacks v.2", level="B-3")
    assert (run.parts, run.codes, b"Lacks" in run.xml) == (["v.1", "v.3"], ["staff-note-limits"], False)


@pytest.mark.parametrize("level", ["B-2", "B-3", "C-2"])
def test_a_remark_is_kept(level):
    assert b"in storage" in convert("866 41$av.1-3 in storage", level=level).xml


@rules(
    ("text", "words"),
    {
        "an unknown word": ("v.1-9 vid behov", 'at character 7, "vid behov": move this word'),
        "a bare number": ("3:1-2,6-9", 'at character 7, "6-9": this number may be a volume'),
        "a backward range": ("v.1,v.9-3", 'at character 9, "3": the numbers or the years go backwards'),
    },
)
def test_the_warning_says_where_and_why(text, words):
    (warning,) = convert(f"866 41$a{text}").diagnostics
    assert words in warning.detail


@rules("text", {"only lacking parts": "Lacks v.3", "only a remark": "In storage"})
def test_a_statement_that_holds_nothing_stays_text(text):
    run = convert(f"866 41$a{text}")
    assert (run.summaries, run.codes) == ([f'"{text}"'], ["text-not-understood"])


@rules(
    ("note", "summary"),
    {
        "a doubt leaves the words": ("Lacks v.2:no.1", '"Vol. 1-3"'),
        "a part taken out does not": ("Lacks v.2", '"v.1,v.3"'),
    },
)
def test_a_note_and_the_cataloguers_words(note, summary):
    assert convert(f"866 41$aVol. 1-3$z{note}").summaries == [summary]


@rules(
    "fields", {"in fields": "866 41$ac.1: v.1-5; 866 31$av.1-2 c.2", "in one": "866 41$aCopy 1: v.1-5, copy 2: v.1-2"}
)
def test_a_statement_that_names_its_copy_belongs_to_that_copy(fields):
    (title,) = read_holdings(records(fields))
    assert [(copy.number, copy.holds(volume=4)) for copy in title.locations[0].copies] == [("1", "yes"), ("2", "no")]


def test_a_moving_wall_alone_is_kept_though_it_names_no_part():
    (title,) = read_holdings(records("866 41$aCurrent 2 years only"))
    assert (title.extent.wall[:2], title.holds(volume=3)) == ((2, "year"), "unknown")
    assert convert("866 41$aCurrent 2 years only").codes == ["text-not-understood"]
