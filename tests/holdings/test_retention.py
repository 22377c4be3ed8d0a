import pytest

import marc2zh
from tests.helpers import convert, records, rules


def kept(policy):
    return f"008 7001154p####{policy}0001aaeng"


@rules(
    ("policy", "notes"),
    {
        "a number of units": ("6l2y", ["latest 2 years retained"]),
        "one unit": ("6l1i", ["latest issue retained"]),
        "no number": ("6p#e", ["previous edition retained"]),
        "no period": ("6###", []),
        "fill characters": ("6|||", []),
    },
)
def test_retention_is_said_in_words(policy, notes):
    assert convert(kept(policy))["bibPartNotes"] == convert(kept(policy), level="C-2")["copyNotes"] == notes


def test_a_period_that_is_not_known_is_counted_as_unmapped():
    assert convert(kept("6x2y")).report.unmapped["codes"] == {"008/13-15": {"x2y": 1}}


@rules(
    ("policy", "summary", "notes"),
    {
        "permanent": ("8###", "v.1-", []),
        "for a period": ("6l2y", '"v.1-,v.20-v.21"', ["v.1-: latest 2 years retained"]),
        "until replaced": ("4###", '"v.1-,v.20-v.21"', ["v.1-: retained until replaced by microform"]),
    },
)
def test_an_open_run_under_limited_retention_is_not_united(policy, summary, notes):
    run = convert(f"{kept(policy)}; 866 ##$av.1-", f"{kept('8###')}; 866 ##$av.20-21")
    assert (run.summaries, run["bibPartNotes"]) == ([summary], notes)


def test_a_closed_run_under_limited_retention_is_listed():
    assert convert(f"{kept('6l2y')}; 866 ##$av.1-2", level="B-3").parts == ["v.1", "v.2"]


@rules(
    ("subfields", "notes", "parts"),
    {
        "a period puts the extent in doubt": ("$bMAIN$cREF$fl2y", "REF: latest 2 years", ["<v.1-v.2>"]),
        "each qualifier follows its place": (
            "$bMAIN$gold wing$cREF$gby the door",
            "MAIN: old wing; REF: by the door",
            ["v.1", "v.2"],
        ),
        "what is no period is kept as it stands": ("$bMAIN$fFolio", "MAIN: Folio", ["v.1", "v.2"]),
    },
)
def test_a_locations_qualifier(subfields, notes, parts):
    run = convert(f"852 ##$aLIB{subfields}; 866 ##$av.1-2", level="B-3")
    assert (run["holdingsNotes"], run.parts) == ([notes], parts)


@pytest.mark.parametrize("policy", ["6l2y", "2###", "3###", "4###", "5###", "6###", "7###"])
@pytest.mark.parametrize("level", ["B-2", "B-3", "C-2"])
def test_holds_is_not_sure_of_an_open_run_under_limited_retention(policy, level):
    (title,) = convert(f"{kept(policy)}; 866 ##$av.1-", level=level).structures
    assert marc2zh.holds(title, volume=3) == marc2zh.Answer.UNKNOWN


@rules(
    ("codes", "expected"),
    {
        "still received": ("4p####", "yes yes yes"),
        "no longer received": ("5p####", "unknown unknown unknown"),
        "cancelled at the end of a year": ("5p0412", "yes yes no"),
        "ceased within a year": ("2p0406", "yes unknown no"),
        "only meant to be cancelled": ("4p0412", "yes yes unknown"),
    },
)
def test_an_open_run_ends_as_the_008_says(codes, expected):
    fields = f"008 700115{codes}8###0001aaeng; 866 ##$av.1(1990)-"
    for title in (*marc2zh.read_holdings(records(fields)), *convert(fields).structures):
        assert " ".join(marc2zh.holds(title, year=year) for year in (1995, 2004, 2010)) == expected
