"""Kinds of statement and item label that real exports have, each beside a neighbour that must be left alone."""

import marc2zh
from tests.helpers import cited, convert, records, rules, shown


def answers(fields, citations):
    (title,) = marc2zh.read_holdings(records(fields))
    return " ".join(title.holds(**cited(citation)) for citation in citations.split(", "))


def read(text):
    return shown(runs) if (runs := marc2zh.parse_statement(text)) else None


@rules(
    ("text", "citations", "expected"),
    {
        "one year": ("1964(1965)", "y=1964, y=1965, y=1966, y=1963", "yes unknown no no"),
        "a range": ("1953(1954) - 1970(1972)", "y=1953, y=1970, y=1971, y=1973", "yes yes unknown no"),
        "published ahead": ("2010(2009)", "y=2010, y=2009, y=2011", "yes unknown no"),
        "a cumulation": ("1868/1943(1970)", "y=1900, y=1950, y=1971", "yes unknown no"),
        "a number that looks like a year": ("1802(1970)", "y=1802", "unknown"),
    },
)
def test_a_year_of_coverage_is_not_replaced_by_its_year_of_publication(text, citations, expected):
    assert answers(f"866 ##$a{text}", citations) == expected


@rules(
    ("fields", "citations", "expected"),
    {
        "a second numbering": ("866 ##$a1=36.1950 - 22=57.1971", "v=10, v=40, v=30", "yes unknown no"),
        "an issue's running number is no volume": ("866 ##$av.1:no.1=no.1-v.2:no.4=no.8", "v=7", "no"),
        "a series as a level": ("853 20$81$aser.$bv.; 863 40$81.1$a2$b5-9", "v=6, v=2", "yes no"),
        "a range of series": ("853 20$81$aser.$bv.; 863 40$81.1$a1-2$b5-9", "v=6, v=30", "unknown unknown"),
        "two series": ("853 20$81$aser.$bv.; 863 40$81.1$a1$b1-3; 863 40$81.2$a2$b5-9", "v=6", "unknown"),
        "a split year's caption": (
            "853 20$81$av.$i(year/year); 863 40$81.1$a1-3$i1990/1991-1992/1993",
            "y=1991, y=2000",
            "yes no",
        ),
    },
)
def test_no_numbering_is_taken_for_another(fields, citations, expected):
    assert answers(fields, citations) == expected


@rules(
    ("texts", "expected"),
    {
        "after a comma": (["ser.4:v.1-3,", "v.5,", "7-8"], "ser.4:v.1-ser.4:v.3,ser.4:v.5,ser.4:v.7-ser.4:v.8"),
        "not without one": (["ser.4:v.1-3", "v.5"], "ser.4:v.1-ser.4:v.3,v.5"),
        "not if the numbers start again": (["ser.4:v.2-3,", "v.1"], "ser.4:v.2-ser.4:v.3,v.1"),
        "nor into earlier years": (["ser.4:v.1(1958),", "v.5(1900)"], "ser.4:v.1(1958),v.5(1900)"),
    },
)
def test_a_series_goes_on_into_the_next_field(texts, expected):
    (title,) = marc2zh.read_holdings(records("; ".join(f"866 ##$a{text}" for text in texts)))
    assert shown(title.extent.runs) == expected


@rules(
    ("text", "expected"),
    {
        "from an issue of a bare volume": ("82, no.9(1978)-87(1980)", "82:no.9(1978)-87(1980)"),
        "into the next year, it may be an issue": ("4, no.4(1986)-5(1987)", None),
        "volumes after a volume's parts": ("250:pt.1-2,251-291", "250:pt.1-250:pt.2,251-291"),
        "further parts": ("250:pt.1-2,4-5", "250:pt.1-250:pt.2,250:pt.4-250:pt.5"),
        "years before their volumes": ("1990-1998 (v.1-9)", "v.1(1990)-v.9(1998)"),
        "bound in fewer pieces": ("v.1-5 in 3, v.7", "v.1-v.5,v.7"),
        "but not in a year": ("v.1-5 in 1993", None),
        "with an atlas": ("v.7-8 + atlas", "v.7-v.8"),
        "but not with unknown things": ("v.7-8 + gubbins", None),
        "all in parentheses": ("(v.3-5)", "v.3-v.5"),
        "issue no.": ("v. 40, issue no. 812", "v.40:no.812"),
        "NACSIS's incomplete volume": ("1-3,4(),5-9", "1-3,4?,5-9"),
        "an incomplete member": ("v.1-3,v.4(1993) (inc.),v.5-9", "v.1-v.3,v.4(1993)?,v.5-v.9"),
        "at the end, the word may be about all": ("v.1-3,v.5 (inc.)", "v.1-v.3?,v.5?"),
        "a supplied German volume": ("[1.]1950; 2.1951 - 3.1952", "[1](1950),2(1951)-3(1952)"),
        "running numbers of a German range": ("1.1950 - 3.1952 = Nr. 1-9", "1=Nr.1(1950)-3=Nr.9(1952)"),
        "but not with gaps": ("1.1950 - 3.1952 = Nr. 1-3,7-9", None),
        "German seasons": ("1997,He. - 2001,Frü.", "1997:Autumn-2001:Spring"),
        "a month after its year is not all the year": (
            "1990, Jan.-Mar.; 1991,Winter",
            "1990:Jan.-1990:Mar.,1991:Winter",
        ),
        "unless it has a year of its own": ("1990, Mar. 1991", "1990,1991:Mar."),
        "a month with its year of publication": ("1920,Dez.(1921)", "1920:Dec."),
        "a photocopy": ("15.1921 [Kopie]", "15(1921)"),
    },
)
def test_a_statement_is_read(text, expected):
    assert read(text) == expected


@rules(
    ("label", "expected"),
    {
        "named levels": ("Volume:91, Year:1875", "v.91(1875)"),
        "a court's term": ("Volume:218, Years:1909-1910, October Term", "v.218(1909)-v.218(1910)"),
        "in parentheses": ("V. 100 (OCT. TERM 1879)", "v.100(1879)"),
        "a slash before a caption": ("V. 16/NO. 16", "v.16:no.16"),
        "a slash before issues": ("V. 110/7-12", "v.110:no.7-v.110:no.12"),
        "a combined volume": ("V. 16/17", "v.16/17"),
        "a count of pieces": ("v.2, 1 piece", "v.2"),
        "a colon at the end": ("Vol. 1-2:", "v.1-v.2"),
        "a copy first": ("C. 2 V. 26 NO. 11 2011", "v.26:no.11(2011)"),
        "months after the year": ("V. 16(1923) JAN. /JUN.", "v.16(1923:Jan./June)"),
        "issues after the year": ("V. 104 1989 NO. 1-4", "v.104:no.1(1989)-v.104:no.4(1989)"),
        "some pages of a volume": ("V. 1 1986 PP. 1-269", "v.1:p.1/269(1986)"),
        "the pages of an issue": ("V. 10 NO. 14 P. 7101-7568 1995", "v.10:no.14=p.7101/7568(1995)"),
        "of several": ("V. 2 NO. 4-6 <P. 946-1878>", "v.2:no.4=p.946-v.2:no.6=p.1878"),
        "pages after a range of volumes": ("V. 1-5 PP. 1-20", ""),
        "pages that run backwards": ("V. 1 PP. 90-20", ""),
        "a supplement with pages": ("V. 16 NO. 3 SUP. P. 1370-2140 2001", ""),
    },
)
def test_a_label_is_read(label, expected):
    (title,) = marc2zh.read_holdings(records(f"876 ##$p1$3{label}"))
    assert shown(title.locations[0].pieces[0].part.recorded) == expected


def test_some_pages_are_neither_all_of_a_volume_nor_none_of_it():
    fields = "876 ##$p1$3V. 1 1986 PP. 1-269; 876 ##$p2$3V. 2 NO. 3 P. 70-99"
    assert answers(fields, "v=1, v=1 i=9, y=1986, v=2 i=3") == "unknown unknown unknown yes"


def test_a_predicted_winter_has_two_years_where_the_stated_ones_have():
    pattern = "853 20$81$av.$bno.$u4$vr$i(year)$j(season)$wq$x24"
    parts = convert(f"{pattern}; 863 40$81.1$a1-3$b1-1$i1990/1991-1992/1993$j24-24", level="B-3").parts
    assert parts[3:6] == ["v.1:no.4(1991:Autumn)", "v.2:no.1(1991/1992:Winter)", "v.2:no.2(1992:Spring)"]


@rules(
    ("frequency", "expected"),
    {"an annual's month is its date": ("a", "yes"), "a monthly's is some of its volume": ("m", "unknown")},
)
def test_a_volume_with_a_month(frequency, expected):
    fields = f"853 20$81$av.$i(year)$j(month)$w{frequency}; 863 40$81.1$a3$i2012$j06"
    (document,) = convert(fields, level="B-3").structures
    assert (answers(fields, "v=3"), marc2zh.holds(document, volume=3)) == (expected, expected)


def test_a_document_keeps_its_second_numbering():
    for level in ("B-2", "B-3", "C-2"):
        (document,) = convert("866 ##$a1=36.1950 - 22=57.1971", level=level).structures
        assert [marc2zh.holds(document, volume=volume) for volume in (10, 40, 30)] == ["yes", "unknown", "no"]


@rules(
    ("statement", "faults", "citations", "expected"),
    {
        "a gap under another caption": ("1-21, 63-216", "$lmissing issues$zmissing no.22-62", "v=5, v=70", "yes yes"),
        "or under a volume's": ("no.1-8, 12-22", "$lmissing volumes$zmissing v.9-11, 23", "i=5", "yes"),
        "a small number may be an issue of any volume": ("1-3", "$lmissing issues$zmissing no.4", "v=2", "unknown"),
        "so may one that fits no gap": ("1-21", "$lmissing issues$zmissing no.30", "v=2", "unknown"),
        "another word for an issue": ("no.1-9", "$lmissing issues$zmissing issue 4", "i=4, i=5", "unknown yes"),
        "a lettered volume": ("1-60", "$lmissing volumes$zmissing v.25, 51A-51B", "v=25, v=51, v=52", "no unknown yes"),
        "dated numbers are no short years": (
            "16(1940)-49(1973)",
            "$lmissing volumes$z50(1974)-53(1977)",
            "y=1951",
            "yes",
        ),
        "seasons": ("1986-1990", "$lmissing volumes$zmissing 1987 fall & winter", "y=1987, y=1988", "unknown yes"),
        "May among months": ("1-30", "$lmissing issues$zmissing v.19:mar,may; v.21:1", "v=19, v=21 i=1", "unknown no"),
        "parts in a second $l": ("1-54", "$lmissing issues$lmissing v.35 issue 5", "v=35 i=5, v=36", "no yes"),
        "$l gives a bare list its verb": ("1-9", "$lmissing volumes$zv.2, v.4", "v=2, v=3", "no yes"),
        "but only some issues of a volume": ("1-9", "$lmissing issues$zv.2", "v=2, v=3", "unknown yes"),
        "a harmless kind": ("1-9", "$lmarginalia$zv.2 scribbled on", "v=2", "yes"),
        "months in words": (
            "2-15",
            "$lmissing issues$zmissing v.2 issue 6; v.5 issues for JUL-DEC; v.16",
            "v=3, v=5",
            "yes unknown",
        ),
    },
)
def test_a_shared_print_review(statement, faults, citations, expected):
    assert (
        answers(f"866 ##$a{statement}; 583 ##$acompleteness reviewed{faults.replace('; ', ';')}", citations) == expected
    )
