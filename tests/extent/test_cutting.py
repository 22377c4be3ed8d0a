from hypothesis import given
from hypothesis import strategies as st

from marc2zh import display, holds, parse_statement
from marc2zh.extent.algebra.cutting import within, without
from tests.helpers import rules, shown


@rules(
    ("extent", "limit", "inside", "outside"),
    {
        "a limit splits a range": ("v.1-9", "v.3-5", "v.3-v.5", "v.1-v.2,v.6-v.9"),
        "a gap stays a gap": ("v.1-2,v.4-9", "v.1-5", "v.1-v.2,v.4-v.5", "v.6-v.9"),
        "a limit adds nothing": ("v.3-4", "v.1-9", "v.3-v.4", ""),
        "the volumes at a cut keep their years": (
            "v.1(1990)-v.9(1998)",
            "v.3-5",
            "v.3(1992)-v.5(1994)",
            "v.1(1990)-v.2(1991),v.6(1995)-v.9(1998)",
        ),
        "two volumes a year give none": ("v.1(1990)-v.9(1994)", "v.3-5", "v.3-v.5", "v.1(1990)-v.2,v.6-v.9(1994)"),
        "an open run gets them from a dated cut": (
            "v.1(1990)-",
            "v.3(1992)",
            "v.3(1992)",
            "v.1(1990)-v.2(1991),v.4(1993)-",
        ),
        "an open run": ("v.1-", "v.1-5", "v.1-v.5", "v.6-"),
        "an open limit": ("v.1-9", "v.6-", "v.6-v.9", "v.1-v.5"),
        "a limit without captions": ("v.1-9", "1-5", "v.1-v.5", "v.6-v.9"),
        "roman numbers": ("v.I-X", "v.II-IV", "v.II-v.IV", "v.I,v.V-v.X"),
        "years cut by dates": ("v.1(1990)-v.9(1998)", "1990-1994", "1990-1994", "1995-1998"),
        "a run inside the years keeps its numbers": ("v.1(1990)-v.2(1991)", "1990-1994", "v.1(1990)-v.2(1991)", ""),
        "December ends its year": ("1990-1999", "1990-1994:Dec.", "1990-1994:Dec.", "1995-1999"),
        "the issue after a limit may not exist": ("v.1-9", "v.1-v.5:no.4", "v.1-v.5:no.4", "v.5:no.5-v.9?"),
        "issue 1 starts its volume": ("v.1-9", "v.5:no.1-v.9", "v.5:no.1-v.9", "v.1-v.4"),
        "a combined volume cannot be cut": ("v.5/6", "v.1-5", "v.5/6?", "v.5/6?"),
        "a range in doubt gives its doubt": ("v.1-9", "[v.3-5]", "v.3-v.5?", "v.1-v.2,v.6-v.9"),
        "an extent without captions": ("1-9", "v.1-5", "v.1-v.5", "v.6-v.9"),
        "a combined volume goes whole": ("v.1-9", "v.4/5", "v.4/5", "v.1-v.3,v.6-v.9"),
        "issue 1 is left before issue 2": ("v.1:no.1-9", "v.1:no.2", "v.1:no.2", "v.1:no.1,v.1:no.3-v.1:no.9"),
        "December is left after November": (
            "1990:Oct.-1990:Dec.",
            "1990:Nov.",
            "1990:Nov.",
            "1990:Oct.,1990:Dec.",
        ),
        "a season has no certain neighbour": (
            "1990:Spring-1990:Autumn",
            "1990:Summer",
            "1990:Summer",
            "1990:Spring-1990:Autumn?",
        ),
        "nor has a day": (
            "1990:May 1-1990:May 9",
            "1990:May 1-1990:May 5",
            "1990:May 1-1990:May 5",
            "1990:May 1-1990:May 9?",
        ),
        "nor a split year": ("1980-1999", "1990/1991", "1990/1991", "1980-1999?"),
        "numbers and years cannot be compared": ("v.1-9", "1990-1994", "", "v.1-v.9?"),
    },
)
def test_a_cut(extent, limit, inside, outside):
    runs, limits = parse_statement(extent), parse_statement(limit)
    assert (shown(within(runs, limits)), shown(without(runs, limits))) == (inside, outside)


RANGES = st.lists(st.tuples(st.integers(1, 20), st.integers(0, 6)), min_size=1, max_size=4)


def runs_and_volumes(ranges):
    runs = [run for first, more in ranges for run in parse_statement(f"v.{first}-v.{first + more}")]
    return runs, {volume for first, more in ranges for volume in range(first, first + more + 1)}


@given(RANGES, RANGES)
def test_cuts_are_those_of_sets(reached, extent, limit):
    (runs, held), (limits, taken) = runs_and_volumes(extent), runs_and_volumes(limit)
    for cut, wanted in ((within, held & taken), (without, held - taken)):
        left = cut(runs, limits)
        assert {volume for volume in range(30) if holds(left, volume=volume)} == wanted
    reached(partly=held & taken and held - taken, wholly=held <= taken, not_at_all=not held & taken)


def test_a_cut_leaves_the_break_at_the_runs_end():
    assert display(without(parse_statement("v.1-5;v.9"), parse_statement("v.3"))) == "v.1-v.2,v.4-v.5;v.9"
