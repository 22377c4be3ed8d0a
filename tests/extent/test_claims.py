"""How claims meet runs. A result has a sign for each of v.1-v.12, or for each year of 1991-2003."""

from marc2zh import explain, holds, read_holdings
from tests.helpers import iso, rules

SIGNS = {"yes": "y", "no": "-", "unknown": "?"}
OPEN, CLOSED = "v.1(1991)-", "v.1(1991)-v.5(1995)"


@rules(
    ("statement", "note", "volumes", "years"),
    {
        "a volume may take three years": (OPEN, "Ceased 2002", "yyyy????????", "yyyyyyyyyyyy-"),
        "six years make two volumes": (OPEN, "Ceased 1996", "yy??????????", "yyyyyy-------"),
        "five make only the first sure": (OPEN, "Ceased 1995", "y???????????", "yyyyy--------"),
        "an end in the first year": (OPEN, "Ceased 1991", "y???????????", "y------------"),
        "an end before the first year": (OPEN, "Ceased 1985", "????????????", "?????????????"),
        "an end before the first volume": ("v.3(1991)-", "Ceased with v.1", "--??????????", "?????????????"),
        "two last volumes": (OPEN, "Ceased with v.10. Ceased with v.3", "yyy???????--", "?????????????"),
        "two last years": (OPEN, "Ceased 1993. Ceased 2002", "y???????????", "yyy?????????-"),
        "between the only volumes": (CLOSED, "Library has v.1, v.3 only", "y?y??-------", "y?y??--------"),
        "a start with a double volume": (CLOSED, "Holdings begin with v.3-4", "??yyy-------", "??yyy--------"),
        "a question mark": (CLOSED, "Lacks v.2?", "y?yyy-------", "y?yyy--------"),
        "a number that the run does not have": (CLOSED, "Lacks v.44(1993)", "yy?yy-------", "yy?yy--------"),
        "an issue of another numbering": (CLOSED, "Lacks no.44(1993)", "yy?yy-------", "yy?yy--------"),
        "a short second year": (CLOSED, "Lacks 1992-93", "y--yy-------", "y--yy--------"),
        "a year beside undated volumes": ("v.1-v.5", "Lacks 1993", "?????-------", "??-??????????"),
        "a volume beside years": ("1991-1995", "Lacks v.3", "????????????", "?????--------"),
        "a wall without a length": (OPEN, "Retains latest issues only", "????????????", "?????????????"),
    },
)
def test_answers(statement, note, volumes, years):
    assert "".join(SIGNS[holds(statement, note=note, volume=each)] for each in range(1, 13)) == volumes
    assert "".join(SIGNS[holds(statement, note=note, year=each)] for each in range(1991, 2004)) == years


def test_many_claims_each_find_their_run():
    statement = ", ".join(f"v.{each}" for each in range(1, 120, 2))
    note = "Lacks " + ", ".join(f"v.{each}" for each in range(3, 120, 4))
    assert "".join(SIGNS[holds(statement, note=note, volume=each)] for each in range(109, 121)) == "y---y---y---"


@rules(
    ("statement", "note", "volume", "answer", "parts"),
    {
        "the end of an open run": (OPEN, "Ceased with v.3", 5, "no", "after v.3"),
        "a run that is taken out whole": ("v.1-2, v.4", "Lacks v.4", 4, "no", "v.4"),
        "a part of a run": (CLOSED, "Lacks v.4", 4, "no", "v.4"),
        "a doubt": (CLOSED, "v.4 may be missing", 4, "unknown", "v.4"),
    },
)
def test_the_note_that_decided_is_named(statement, note, volume, answer, parts):
    explanation = explain(statement, note=note, volume=volume)
    assert explanation.answer == answer
    assert (note, parts) in [(reason.words, reason.parts) for reason in explanation.reasons]


def test_a_location_with_a_share_of_the_run_does_not_offer_a_lacking_issue():
    record = "852 ##$3v.1-3$aLIB$bMAIN; 852 ##$3v.4-6$aLIB$bANNEX; 866 30$80$av.1-6$zLacks v.2:no.3"
    (title,) = read_holdings(iso(record))
    main = title.locations[0].extent
    assert [main.holds(volume=2, issue=3), main.holds(volume=3), main.holds(volume=5)] == ["unknown", "yes", "no"]
