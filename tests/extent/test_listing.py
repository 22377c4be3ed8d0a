from marc2zh import parse_statement
from marc2zh.extent.algebra.listing import itemize
from marc2zh.extent.patterns.budget import Budget
from marc2zh.extent.patterns.captions_853 import read_pattern
from marc2zh.tables.compiled import Tables
from tests.helpers import rules, shown


def runs(text, captions=""):
    """A bar parts the statements of several copies."""
    subfields = tuple((each[0], each[1:]) for each in captions.split("$")[1:])
    pattern = read_pattern(subfields, "2", Tables.load().vocabulary) if captions else None
    return [run._replace(pattern=pattern) for part in text.split("|") for run in parse_statement(part)]


@rules(
    ("text", "captions", "listed"),
    {
        "years advance one for one": ("v.1(1990)-v.3(1992)", "", "v.1(1990),v.2(1991),v.3(1992)"),
        "split years too": ("v.1(1990/91)-v.3(1992/93)", "", "v.1(1990/1991),v.2(1991/1992),v.3(1992/1993)"),
        "other years are not guessed": ("v.1(1990)-v.3(1995)", "", "v.1(1990),v.2,v.3(1995)"),
        "nor is a split year's next": ("v.1(1990/91)-v.3(1992)", "", "v.1(1990/1991),v.2,v.3(1992)"),
        "a shared year is every part's": ("v.1(1990)-v.3(1990)", "", "v.1(1990),v.2(1990),v.3(1990)"),
        "a shared month too": (
            "no.1(1990:May 1)-no.3(1990:May 9)",
            "",
            "no.1(1990:May 1),no.2(1990:May),no.3(1990:May 9)",
        ),
        "a second numbering advances": ("v.1=no.11-v.4=no.14", "", "v.1=no.11,v.2=no.12,v.3=no.13,v.4=no.14"),
        "unless its steps differ": ("v.1=no.11-v.3=no.20", "", "v.1=no.11,v.2,v.3=no.20"),
        "one that stays is every part's": ("no.1=v.9-no.3=v.9", "", "no.1=v.9,no.2=v.9,no.3=v.9"),
        "roman numbers": ("v.II-IV", "", "v.II,v.III,v.IV"),
        "V and X alone may be letters": ("v.V-X", "", "v.V-v.X"),
        "a combined first number": ("no.1/2-no.4", "", "no.1/2,no.3,no.4"),
        "a combined last number": ("no.1-no.3/4", "", "no.1,no.2,no.3/4"),
        "two that meet": ("no.1/2-no.3/4", "", "no.1/2,no.3/4"),
        "two with others between": ("no.1/2-no.4/5", "", "no.1/2-no.4/5"),
        "the pattern combines numbers": (
            "v.1:no.1-v.1:no.5",
            "$av.$bno.$u5$vr$yce22/3",
            "v.1:no.1,v.1:no.2/3,v.1:no.4,v.1:no.5",
        ),
        "one volume of several years": ("v.1(1873-1879)", "", "v.1(1873/1879)"),
        "one issue of several months": ("v.1:no.2(1990:Jan.-Mar.)", "", "v.1:no.2(1990:Jan./Mar.)"),
        "a volume with months may be less": ("v.1(1990:Jan.-Mar.)", "", "v.1(1990:Jan.)-v.1(1990:Mar.)"),
        "bare years may be a biennial's": ("1990-1992", "", "1990-1992"),
        "an annual's are listed": ("1990-1992", "$a(year)$wa", "1990,1991,1992"),
        "and its split years": ("1990/91-1992/93", "$a(year)$wa", "1990/1991,1991/1992,1992/1993"),
        "but not mixed ones": ("1990/91-1993", "$a(year)$wa", "1990/1991-1993"),
        "nor a biennial's": ("1990-1994", "$a(year)$wg", "1990-1994"),
        "a part inside an open run is not listed again": ("v.3-|v.2|v.5", "", "v.2,v.3-"),
        "one inside a range in doubt is": ("[v.3-6]|v.5", "", "v.3-v.6?,v.5"),
        "a whole volume stands for another copy's issue": ("v.1-2|v.2:no.3", "", "v.1,v.2"),
    },
)
def test_a_list(text, captions, listed):
    assert shown(itemize(runs(text, captions))) == listed


@rules(
    ("text", "captions", "count"),
    {"volumes": ("v.1-5", "", 5), "years": ("1990-1994", "$a(year)$wa", 5)},
)
def test_a_run_is_listed_only_within_the_budget(text, captions, count):
    def listed(parts):
        budget = Budget()
        budget.spend(budget.parts - parts)
        return len(itemize(runs(text, captions), budget))

    assert (listed(count), listed(count - 1)) == (count, 1)
