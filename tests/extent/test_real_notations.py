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
        "a second numbering": ("866 ##$a1=36.1950 - 22=57.1971", "v=10, v=40, v=30, v=40 y=1954", "yes unknown no yes"),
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
