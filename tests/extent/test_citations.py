import pytest

from marc2zh import UsageError, holds
from tests.helpers import cited, rules

YEARLY = "v.1(1990)-v.5(1994)"


@rules(
    ("text", "citation", "answer"),
    {
        "years answer a volume with its year": ("1990-1999", "v=77 y=1995", "yes"),
        "and deny it": ("1990-1999", "v=77 y=2005", "no"),
        "but not a volume alone": ("1990-1999", "v=77", "unknown"),
        "volumes answer a volume with its year": ("v.1-5", "v=3 y=1992", "yes"),
        "but not a year alone": ("v.1-5", "y=1992", "unknown"),
        "running issues answer by their years": ("no.1(1990)-no.50(1999)", "v=3 i=2 y=1995", "yes"),
        "but no issue is above its running number": ("no.1(1990)-no.50(1999)", "v=3 i=60 y=1995", "unknown"),
        "and not by an issue of a volume": ("no.1-50", "v=3 i=2", "unknown"),
        "reels are no volumes": ("reel 1-30", "v=2", "unknown"),
        "a year's issue, cited with its volume": ("1990:no.3-1990:no.6", "v=8 i=4 y=1990", "yes"),
        "and one before it": ("1990:no.3-1990:no.6", "v=8 i=2 y=1990", "no"),
        "a supplement is no issue": ("v.2:suppl.1", "v=2 i=1", "unknown"),
        "a whole volume has its issues, whatever its parts are": ("v.1:pt.2-v.5:pt.1", "v=3 i=7", "yes"),
        "a volume has its own year": (YEARLY, "v=1 y=1994", "unknown"),
        "which follows from one a year": (YEARLY, "v=3 y=1992", "yes"),
        "give or take one": (YEARLY, "v=3 y=1993", "yes"),
        "but not two": (YEARLY, "v=2 y=1993", "unknown"),
        "two a year contradict nothing": ("v.1(1990)-v.10(1994)", "v=5 y=1992", "yes"),
        "a number inside and a year outside": (YEARLY, "v=3 y=1950", "unknown"),
        "a year inside and a number outside": (YEARLY, "v=77 y=1992", "unknown"),
        "both outside": (YEARLY, "v=6 y=1995", "no"),
        "an open run": ("v.1(1990)-", "v=7 y=1996", "yes"),
        "a volume may be only some of its year": ("v.3(1990),v.7(1990)", "y=1990", "unknown"),
        "unless the others show one a year": ("v.3(1990),v.7(1994)", "y=1990", "yes"),
        "nothing comes before the first volume": ("v.1(1990)-v.10(1994)", "y=1990", "yes"),
        "but something may follow the last": ("v.1(1990)-v.10(1994)", "y=1994", "unknown"),
        "January to December": ("1990:Jan.-1994:Dec.", "y=1994", "yes"),
        "February on": ("1990:Feb.-1994:Dec.", "y=1990", "unknown"),
        "up to November": ("1990:Jan.-1994:Nov.", "y=1994", "unknown"),
        "the second year of a split one": ("v.1(1990/91)-v.5(1994/95)", "y=1991", "yes"),
        "the last of them": ("v.1(1990/91)-v.5(1994/95)", "y=1995", "unknown"),
        "an uncertain year": ("v.1(199?)-v.30(2020)", "y=1995", "unknown"),
        "an undated run lies after the one before it": ("v.1(1990)-v.2,v.4-", "y=1980", "no"),
        "a month is only some of its volume": ("v.5(1995:July)", "v=5", "unknown"),
        "and may be any issue": ("v.5(1995:July)", "v=5 i=7", "unknown"),
        "the volumes before it are whole": ("v.1-v.5(1995:July)", "v=4 i=7", "yes"),
        "a run that ends on a year has its first volume": ("v.3(1990)-2004", "v=3", "yes"),
        "and none before it": ("v.3(1990)-2004", "v=2", "no"),
        "its later ones need their year": ("v.3(1990)-2004", "v=5", "unknown"),
        "of two series, a year says which": ("v.1(1950)-v.9(1958); n.s. v.1(1970)-v.3(1972)", "v=5 y=1954", "yes"),
        "not if it is the other's": ("v.1(1950)-v.9(1958); n.s. v.1(1970)-v.3(1972)", "v=5 y=1974", "unknown"),
        "nor if they are undated": ("v.1-9; n.s. v.1-3", "v=5 y=1974", "unknown"),
        "a Roman numeral": ("v.1-5", "v=iv", "yes"),
        "a lone L": ("v.1-5", "v=L", "no"),
        "a combined issue": ("v.6:no.1-4", "v=6 i=3/4", "yes"),
        "half of it": ("v.6:no.1-4", "v=6 i=4-5", "unknown"),
        "a split year": ("1990-1999", "y=1994/95", "yes"),
        "half of that": ("1990-1999", "y=1999/00", "unknown"),
    },
)
def test_a_citation(text, citation, answer):
    assert holds(text, **cited(citation)) == answer


@pytest.mark.parametrize("volume", ["4/3", "four", "3.5", "1/", "-"])
def test_what_is_no_number_is_refused(volume):
    with pytest.raises(UsageError, match="volume must be"):
        holds("v.1-5", volume=volume)


def test_the_command_answers_in_the_same_way(cli):
    result = cli("statement", "v.1-5,v.6:no.1-4", "--volume", "VI", "--issue", "3/4")
    assert "Holds volume VI, issue 3/4: yes" in result.output
    assert cli("statement", "v.1", "--volume", "x1").exit_code == 2
