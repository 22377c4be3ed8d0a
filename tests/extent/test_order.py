import pytest

from marc2zh import display, parse_statement
from marc2zh.extent.algebra.order import Cover, bounds, consecutive, dates_agree
from marc2zh.extent.algebra.precedence import by_precedence, without_unpublished
from marc2zh.extent.algebra.uniting import keep_gaps, unite, with_captions
from tests.helpers import rules, shown


def run(text):
    (only,) = parse_statement(text)
    return only


def runs(text):
    """A bar parts statements, so that no break stands between their runs."""
    return [each for part in text.split("|") if part for each in parse_statement(part)]


@rules(
    ("before", "after", "meet"),
    {
        "volumes": ("v.1-3", "v.4", True),
        "a volume between": ("v.1-3", "v.5", False),
        "an open run has no next": ("v.1-", "v.4", False),
        "letters are not counted": ("v.A", "v.B", False),
        "the first issue follows a whole volume": ("v.3", "v.4:no.1", True),
        "the second does not": ("v.3", "v.4:no.2", False),
        "issues of one volume": ("v.3:no.1", "v.3:no.2", True),
        "issues of two": ("v.3:no.1", "v.4:no.2", False),
        "December and January": ("1990:Dec.", "1991:Jan.", True),
        "November and January": ("1990:Nov.", "1991:Jan.", False),
        "the last day of a month": ("1990:Apr. 30", "1990:May 1", True),
        "the last of January": ("1990:Jan. 31", "1990:Feb. 1", True),
        "the last of the year": ("1990:Dec. 31", "1991:Jan. 1", True),
        "the day before the last": ("1990:May 30", "1990:June 1", False),
        "a leap day between": ("1992:Feb. 28", "1992:Mar. 1", False),
        "no leap day": ("1990:Feb. 28", "1990:Mar. 1", True),
        "spring need not open a year": ("1990", "1991:Spring", False),
        "months of one volume": ("v.5(1995:Mar.)", "v.5(1995:Apr.)", True),
        "months of volumes that are apart": ("v.5(1995:Mar.)", "v.7(1995:Apr.)", False),
        "combined months": ("v.5(1995:Jan./Feb.)", "v.5(1995:Mar./Apr.)", True),
        "a month, then a whole volume": ("v.5(1995:Mar.)", "v.6(1996)", False),
        "a whole volume, then a month": ("v.5(1995)", "v.6(1996:Mar.)", False),
        "a day before a month": ("v.5(1995:Mar. 3)", "v.5(1995:Apr.)", False),
        "a month before a day": ("v.5(1995:Mar.)", "v.5(1995:Apr. 9)", False),
        "a whole volume at the end of a run by months": ("v.4(1994:Mar.)-v.5(1995)", "v.6(1996)", True),
        "and one after a gap": ("v.4(1994:Mar.)-v.5(1995)", "v.7(1997)", False),
    },
)
def test_runs_meet_only_if_nothing_can_lie_between(before, after, meet):
    assert consecutive(run(before), run(after)) is meet


@rules(
    ("one", "other", "agree"),
    {
        "later numbers in later years": ("v.1(1990)", "v.5(1994)", True),
        "later numbers in earlier years": ("v.1(1991)", "v.5(1990)", False),
        "one volume in two years": ("v.5(1990)", "v.5(1991)", False),
        "a volume may reach into the next year": ("v.1(1990)-v.5(1994)", "v.5(1995)", True),
        "but no further": ("v.1(1990)-v.5(1994)", "v.5(1996)", False),
        "an issue of the next year": ("v.5(1994)", "v.5:no.4(1995)", True),
        "a split year has both": ("v.5(1994/95)", "v.5(1994)", True),
        "and reaches into the next": ("v.1(1990/91)-v.5(1994/95)", "v.5(1993)", True),
        "the start counts too": ("v.3(1990)-v.9(1996)", "v.1(1992)", False),
        "no years, no quarrel": ("v.1", "v.1(1990)", True),
    },
)
def test_numbers_and_years_agree_either_way_round(one, other, agree):
    assert dates_agree(run(one), run(other)) is dates_agree(run(other), run(one)) is agree


def test_a_split_year_lies_between_its_years():
    assert display(unite(runs("1990/1991|1990|1991"))) == "1990,1990/1991,1991"
    assert not bounds(run("v.1")).overlaps(bounds(run("v.1/2:no.3")))


def test_a_cover_knows_a_wide_range_behind_a_narrow_one():
    cover = Cover([bounds(each) for each in runs("v.1-9|v.2|v.20-30")])
    assert [bounds(each) in cover for each in runs("v.5|v.9-10|v.15|v.25")] == [True, False, False, True]


@rules(
    ("given", "united"),
    {
        "a run in doubt inside a held one adds nothing": ("v.1-9|[v.3-5]", "v.1-v.9"),
        "one that reaches further stays": ("v.1-9|[v.8-12]", "v.1-v.9,v.8-v.12?"),
        "the wider run gives the ends": ("v.1|v.1(1990)-v.5(1994)", "v.1(1990)-v.5(1994)"),
        "years that repeat volumes go": ("v.1(1990)-v.5(1994)|1991-1993", "v.1(1990)-v.5(1994)"),
        "years that reach further stay": ("v.1(1990)-v.5(1994)|1991-1996", "v.1(1990)-v.5(1994),1991-1996"),
        "so do those beside volumes in doubt": ("[v.1(1990)-v.5(1994)]|1991-1993", "v.1(1990)-v.5(1994)?,1991-1993"),
        "and beside some issues": ("v.1:no.3(1990)-v.2(1991)|1990", "v.1:no.3(1990)-v.2(1991),1990"),
    },
)
def test_uniting(given, united):
    assert shown(unite(runs(given))) == united


def test_a_break_keeps_only_its_own_holders_runs_apart():
    first, second = runs("v.1-2,v.3-4")
    assert display(unite([first, second])) == "v.1-v.2,v.3-v.4"
    assert display(unite([first._replace(holder=1), second._replace(holder=2)])) == "v.1-v.4"


def test_a_joined_run_ends_as_its_last_did():
    assert display(unite(runs("v.1-3|v.2-5;v.9"))) == "v.1-v.5;v.9"
    (joined,) = unite(runs("v.1(1991)-v.3(1993)|v.2(1992)-v.5(1995:Mar.)"))
    assert not bounds(joined).covers(bounds(run("v.5")))


def test_captions_are_not_lent_to_another_numbering():
    models = runs("v.1(1990)-v.5(1994)")
    assert display(with_captions(runs("6(1995)|2(2010)|3:1"), models)) == "v.6(1995),2(2010),v.3:1"


@rules(
    ("coded", "text", "left"),
    {
        "what lies inside a run of the text": ("v.1-2", "v.1-3,v.6-9", "v.1-v.2"),
        "what fills its gap": ("v.1-9", "v.1-3,v.6-9", ""),
        "but not what reaches past it": ("v.1-12", "v.2-3,v.6-9", "v.1-v.2,v.9-v.12"),
        "a text without captions": ("v.1-9", "1-3,6-9", ""),
        "years that fill its gap": ("1990-1998", "v.1(1990)-v.3(1992),v.6(1995)", ""),
        "open years too": ("1990-", "v.1(1990)-v.3(1992),v.6(1995)", ""),
        "years that end at it": ("1990-1992", "v.1(1990)-v.3(1992),v.6(1995)", "1990-1992"),
        "years that start after it": ("1995-1998", "v.1(1990)-v.3(1992),v.6(1995)", "1995-1998"),
    },
)
def test_coded_runs_keep_the_gaps_of_the_text(coded, text, left):
    kept, is_changed = keep_gaps(runs(coded), runs(text))
    assert (shown(kept), is_changed) == (left, left != shown(runs(coded)))


def held_to(detail, summary):
    """The detail is coded, and the summary is text."""
    coded = [each._replace(detailed=True) for each in runs(detail)]
    return shown(by_precedence(coded, runs(summary), [])[len(coded) :])


@rules(
    ("detail", "summary", "left"),
    {
        "a summary over a gap": ("v.1-2,v.6-7", "v.1-9", "v.1,v.7-v.9"),
        "one without captions": ("v.1-2,v.6-7", "1-9", "v.1,v.7-v.9"),
        "one that reaches into it": ("v.1-2,v.6-7", "v.1-4", "v.1"),
        "one that ends at it": ("v.1-2,v.6-7", "v.1-2", "v.1-v.2"),
        "one that starts after it": ("v.1-2,v.6-7", "v.6-9", "v.6-v.9"),
        "a further statement inside it": ("v.1-2,v.6-7", "v.4", "v.4"),
        "issues on one side of a gap in their volume": ("v.1:no.1-3,v.1:no.6", "v.1:no.1-2", "v.1:no.1-v.1:no.2"),
        "a first issue leaves its volume whole": ("v.1:no.1-v.3", "v.1-3", "v.1-v.3"),
        "an open summary goes on": ("v.2:no.3", "v.1-", "v.1-"),
    },
)
def test_a_summary_is_held_to_the_detail(detail, summary, left):
    assert held_to(detail, summary) == left


def test_detailed_text_keeps_the_gaps_of_coded_fields():
    text = runs("v.1-9")
    assert shown(by_precedence(runs("v.1-2,v.6-7"), text, text)) == "v.1-v.2,v.6-v.7,v.1,v.7-v.9"


def test_runs_keep_their_order_if_nothing_is_cut():
    stated = runs("v.1-2|v.5")
    assert shown(by_precedence([], stated, stated[1:])) == "v.1-v.2,v.5"


def test_only_the_break_at_an_unpublished_part_is_no_gap():
    assert display(without_unpublished(runs("v.1-5,v.9|1990-1999"), runs("v.3"))) == "v.1-v.2;v.4-v.5,v.9,1990-1999"


MANY = "v." + ",".join(str(number) for number in range(1, 900, 3))


@pytest.mark.parametrize(
    "compared",
    [
        lambda: keep_gaps(runs("|".join(["v.1-999"] * 99)), runs(MANY))[0],
        lambda: by_precedence([each._replace(detailed=True) for each in runs(MANY)], runs("v.1-999"), [])[-1:],
    ],
)
def test_too_many_pairs_leave_doubt_and_no_claim(compared):
    assert {shown([each]) for each in compared()} == {"v.1-v.999?"}


@rules(
    ("text", "read"),
    {
        "a clear margin decides": ("1:1-12,2-5", "1:1-1:12,2-5"),
        "leaving a level inside a range costs just the margin": ("8:1-9", "8:1-8:9"),
        "no margin decides nothing": ("7:1,8", None),
    },
)
def test_a_bare_number_needs_a_clear_margin(text, read):
    assert (display(found) if (found := parse_statement(text)) else None) == read
