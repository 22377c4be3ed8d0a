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
