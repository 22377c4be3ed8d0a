"""Each note stands by v.1(1991)-v.5(1995), and the result is the answer for each of those volumes."""

from datetime import date

import pytest

from marc2zh import holds, parse_statement
from tests.helpers import rules, shown

RUN = "v.1(1991)-v.5(1995)"
SIGNS = {"yes": "y", "no": "-", "unknown": "?"}


def answers(note, **options):
    return "".join(SIGNS[holds(RUN, note=note, volume=volume, **options)] for volume in range(1, 6))


@rules(
    ("note", "expected"),
    {
        "the verb before the parts": ("Lacks v.2, v.4", "y-y-y"),
        "the verb after them": ("v.2 & v.4 wanting", "y-y-y"),
        "a list with semicolons": ("Missing: v.2; v.4", "y-y-y"),
        "bare numbers": ("Lacks 2, 4", "y-y-y"),
        "years": ("Missing 1992-1993", "y--yy"),
        "Roman numerals": ("Vol. III missing", "yy-yy"),
        "no blank before the caption": ("Lacksv.3", "yy-yy"),
        "a negated verb of holding": ("Library does not have v.3", "yy-yy"),
        "a dash before the verb": ("NOTE: V.3 1993 - NEVER PUB. DUE TO BUDGET", "yy-yy"),
        "an address": ("Lacks v.3; see http://example.org/1994/v.4", "yy-yy"),
        "the date of the loss": ("v.3 withdrawn 1995", "yy-yy"),
        "a reason": ("v.3 withdrawn because of missing pages", "yy-yy"),
        "a word left over": ("v.3 lost at the bindery", "yy?yy"),
        "after a harmless sentence": ("Shelved in annex. v.3 missing.", "yy-yy"),
        "before one": ("Missing v.3; v.5 in storage", "yy-yy"),
        "beside an index": ("Lacks v.3 and index", "yy-yy"),
        "a heading that the next clause explains": ("Incomplete, lacks v.3", "yy-yy"),
        "a verb whose subject came before": ("v.3 mouldy - discarded 2019", "yy-yy"),
        "a list without commas": ("Missing v.2 v.4", "y-y-y"),
        "a Japanese year": ("1993年欠", "yy-yy"),
        "the ZDB's codes": ("[N=2; L=4]", "y-y?y"),
        "Japanese": ("第3巻欠", "yy-yy"),
        "Russian, with another caption": ("том 3 утерян", "yy?yy"),
        "an issue": ("Lacks v.3:no.2", "yy?yy"),
        "an issue within its volume": ("v.3 lacks no.2", "yy?yy"),
        "a volume after its issue": ("Lacks no.2 of v.3", "yy?yy"),
        "a month": ("Lacks Jan. 1993", "yy?yy"),
        "some issues of a year": ("No issue published in 1993", "yy?yy"),
        "a hedge": ("v.3 may be missing", "yy?yy"),
        "what was replaced": ("v.3 missing, replaced 2019", "yy?yy"),
        "an exception": ("Complete except v.3", "yy?yy"),
        "a list that may end anywhere": ("Lacks v.2, v.4 damaged", "y?y?y"),
        "or begin anywhere": ("Has v.1, v.3 missing", "?y?yy"),
        "words that are not understood": ("v.3 eaten by mice", "yy?yy"),
        "also beside a place": ("v.3 eaten by mice in the annex", "yy?yy"),
        "an unknown thing that is lacking": ("Lacks gubbins to v.3", "yy?yy"),
        "only some parts": ("Only v.2-3 held", "?yy??"),
        "the parts before a year": ("Issues before 1993 withdrawn", "???yy"),
        "the parts from a year on": ("From 1994 online only", "yyy??"),
        "scattered parts": ("Scattered issues 1992-1993", "y??yy"),
        "a remark on a fee after the verb": ("v.3 lost fee paid", "yy?yy"),
        "or on a claim": ("v.3 missing claim sent", "yy?yy"),
        "unknown words beside a year": ("1993 ej levererad", "yy?yy"),
        "two sentences": ("v.2 incomplete. Lacks v.4. v.1 lost. 1995 incomplete", "-?y-?"),
        "an abbreviated verb between a volume and its issue": ("v.3 lks. no.2", "yy?yy"),
        "a gap that only meets the run": ("Missing v.5-9", "yyyy?"),
        "one that reaches further in": ("Missing v.4-9", "yyy--"),
        "the run's own last part": ("Missing v.5", "yyyy-"),
        "a year outside the run": ("Missing 2019", "yyyyy"),
        "a short word that ends a sentence": ("v.2 eaten by mice. v.4 incomplete", "y?y?y"),
        "a barcode that names the piece": ("v.3 barcode 3901 missing", "yy?yy"),
        "after an earlier title": ("Continues: J. of tides. Lacks v.3", "yy-yy"),
        "after a later one": ("Continued by Review, v.3 missing", "yy-yy"),
        "a letter left out": ("Mising 1993", "yy?yy"),
        "two letters swapped": ("Lakcs 1993", "yy?yy"),
        "a letter too many": ("1993 withdrawwn", "yy?yy"),
        "a bare negation": ("Nothing for 1993", "yy?yy"),
        "only a volume's index": ("v.3 index only", "yy?yy"),
        "one copy of perhaps several": ("c.2 lacks v.3", "yy?yy"),
    },
)
def test_a_note_touches_only_the_parts_that_it_names(note, expected):
    assert answers(note) == expected


@rules(
    ("note", "expected"),
    {
        "between two parts": ("Gaps between 1992 and 1994", "y???y"),
        "from one until another": ("Missing from v.2 until v.4", "y???y"),
        "in another language": ("Manque de 1992 à 1994", "y???y"),
        "joined by unknown words": ("Lacks 1992 as well as 1994", "y???y"),
        "a suspension": ("Suspended from 1992 until 1994", "y???y"),
        "but not up to the year of a check": ("Lacks 1992 per 2019 inventory", "y-yyy"),
        "nor from an issue to its volume": ("Lacks no.2 of v.4", "yyy?y"),
        "from a first part": ("Missing beginning with v.4", "yyy??"),
        "with a sign": ("v.4+ missing", "yyy--"),
        "which between two parts only joins them": ("v.2 + v.4 missing", "y-y-y"),
        "with a word left hanging": ("Lacks v.4 on", "yyy??"),
        "and later": ("Lacks v.4 and all later volumes", "yyy--"),
        "and earlier": ("1992 and older withdrawn", "??yyy"),
        "all but one": ("Withdrawn except for v.3", "??y??"),
        "a range but one": ("v.1-3 missing except v.2", "???yy"),
        "the same with the verb first": ("Lacks v.1-3, except for v.2", "???yy"),
        "a range of which one is held": ("Lacks v.1-3 but has v.2", "???yy"),
        "but not where others are held": ("Lacks v.1-3; has v.4-5", "---yy"),
        "nor the whole run": ("Lacks v.3; library has v.1-5", "yy-yy"),
        "a year of two digits": ("Missing '93", "yy?yy"),
        "where the holdings begin": ("Holdings begin with v.3", "??yyy"),
        "what is held from a part on": ("Library has v.3 onwards", "??yyy"),
        "where they end": ("Holdings end with v.3", "yyy??"),
        "nothing after a year": ("Nothing after 1993", "yyy??"),
    },
)
def test_words_around_the_parts_widen_them(note, expected):
    assert answers(note) == expected


@pytest.mark.parametrize(
    "note",
    [
        "Most of the 1990's missing",
        "All but v.3 withdrawn",
        "Withdrawn in favor of JSTOR access",
        "Scattered holdings",
        "With gaps",
        "Selected issues only",
        "Some issues eaten by mice",
        "3 issues missing",
        "Missing issues: 3, 5",
        "Withdrawn 1993",
        "Missing since 1993",
        "Not available",
        "Current year only",
        "[L]",
        "Lacks v.3-1",
        "Lacks " + "v.1 and then " * 400,
    ],
    ids=lambda note: note[:30],
)
def test_a_limit_without_clear_parts_puts_all_in_doubt(note):
    assert answers(note) == "?????"


@pytest.mark.parametrize(
    "note",
    [
        "For use in the reading room only",
        "Some volumes are shelved in the annex",
        "v.1-3 in Smith Hall",
        "v.3 not available for interlibrary loan",
        "Circulates, except v.3",
        "v.3 tightly bound",
        "v.3 lacks title page",
        "Cover of v.3 missing",
        "Lacks pp. 3-5 of v.2",
        "Supplement to v.3 missing",
        "Index to v.1-5 lacking",
        "Invoice for v.3 not received",
        "Moved from Chemistry in 1993, ticket 3",
        "Kardex no. 4",
        "pat# 178920",
        "bind 3v",
        "Committed to retain until 2035",
        "Retained permanently",
        "Retain at least 25 years",
        "Do not withdraw",
        "No issues missing",
        "Gift of Lost Creek Society",
        "Ebsco Inc.",
        "Continues: Missing persons review",
        "Ask at the desk if an issue is missing",
        "Latest edition in Reference",
        "Several volumes have bookplates",
        "Some volumes issued in parts",
        "May not be removed from the library",
        "Microfilm only",
        "Cancelled 1995",
        "Nur im Lesesaal benutzbar",
        "Holdings begin with v.1",
        "Holdings end with v.5",
        "Subscription began 1993",
        "Received since 1993",
        "Online coverage begins with v.3",
        "Binding starts with v.3",
        "Some issues from 1992 to 1994 in storage",
        "v.3 and earlier in storage",
        "All but v.3 bound",
        "v.3 lacks barcode",
        "v.3 invoice not received",
        "Invoice 1234 not received",
        "v.3 barcode label missing",
        "Continues: Missing persons, v.1-3",
        "As recorded: v.1-5, lacks v.3",
        "v.3 lacks folding map",
        "Index to v.1-3 only",
    ],
)
def test_a_harmless_note_limits_nothing(note):
    assert answers(note) == "yyyyy"


@rules(
    ("note", "runs"),
    {
        "ceased": ("Ceased 2004", "v.1(1990)-2004"),
        "with a volume": ("Ceased with v.15(2004)", "v.1(1990)-v.15(2004)"),
        "cancelled after": ("Subscription cancelled after v.15", "v.1(1990)-v.15"),
        "cancelled in the course of a year": ("Cancelled 2004", "v.1(1990)-2003,2004?"),
        "and taken up again": ("Cancelled after 2004, resumed 2010", "v.1(1990)-2004,2005-?"),
        "at an unknown time": ("Not currently received", "v.1(1990)-?"),
        "under another title": ("Continued by: Tidewater review", "v.1(1990)-?"),
        "a number that is no part": ("Cancelled 1/04", "v.1(1990)-?"),
        "without a verb": ("Last vol. held v.15", "v.1(1990)-v.15,v.16-?"),
        "in print": ("Switched to online in 2004", "v.1(1990)-2003,2004?,2005-?"),
        "in unknown words": ("We no longer get this", "v.1(1990)-?"),
        "perhaps something else": ("Kardex stopped after 2004", "v.1(1990)-2004,2005-?"),
        "not the title": ("Invoice cancelled 2004", "v.1(1990)-"),
        "not at all": ("Do not cancel", "v.1(1990)-"),
    },
)
def test_an_open_run_ends_where_its_note_says(note, runs):
    assert shown(parse_statement("v.1(1990)-", note=note)) == runs


@rules(
    ("note", "early", "recent"),
    {
        "retention": ("Retained for 5 years", "no", "yes"),
        "in other words": ("Library keeps the latest five years only", "no", "yes"),
        "as a rule of discarding": ("Discard after 5 years", "no", "yes"),
        "a period alone is less sure": ("Latest 5 years", "unknown", "yes"),
        "two periods are not added up": ("Keeps current year plus 5", "unknown", "unknown"),
        "an event is no period": ("Retained until replaced by microfilm", "unknown", "unknown"),
        "an embargo": ("Most recent 5 year(s) not available.", "yes", "no"),
        "of a place": ("Latest 5 years kept in the reading room", "yes", "yes"),
    },
)
def test_a_moving_wall_is_judged_on_the_day_of_the_question(note, early, recent):
    years = 1995, date.today().year - 1
    assert [holds("v.1(1990)-", note=note, year=year) for year in years] == [early, recent]


def test_a_profile_extends_the_grammar(tmp_path):
    profile = tmp_path / "own.toml"
    profile.write_text('[phrases.lacking]\nown = ["borte"]\n[phrases.harmless]\nown = ["eaten by mice"]\n')
    assert [answers("v.3 borte", profiles=each) for each in ([], [profile])] == ["yy?yy", "yy-yy"]
    assert answers("v.3 eaten by mice", profiles=[profile]) == "yyyyy"


def test_a_part_of_one_series_leaves_the_other_numbers_of_another():
    runs = parse_statement("v.1-5; n.s. v.1-3", note="Missing new series v.2")
    assert shown(runs) == "v.1-v.5,n.s.:v.1,n.s.:v.3"
