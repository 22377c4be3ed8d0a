"""An account that is written as MARC and read again is the same account."""

import re

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import marc2zh
from tests.helpers import records
from tests.properties.round_trip import answers, as_marc, citations, pieces, places
from tests.properties.serials import LANGUAGES, STYLES, Truth, record, truths
from tests.properties.titles import titles

each_way = pytest.mark.parametrize(("form", "statements"), [("marc", "coded"), ("marcxml", "text"), ("mrk", "coded")])


def comes_back(texts, form, statements, **options):
    """Where a $3 divides a record's extent among 852s that become one record, an answer may become unknown.

    So may one for an issue, since MARC can only call its volume incomplete.
    """
    is_divided = any(re.search(r"852 [^;]*\$3", text) for text in texts)
    written = as_marc(records(*texts), form, statements, **options)
    before = list(marc2zh.read_holdings(records(*texts), **options))
    for title, again in zip(before, marc2zh.read_holdings(written) if before else [], strict=True):
        asked = list(citations(title))
        assert (places(again), pieces(again)) == (places(title), pieces(title))
        found, expected = answers(again, asked), answers(title, asked)
        assert all(found[key] in (answer, "unknown") for key, answer in expected.items())
        weaker = [key for key in expected if found[key] != expected[key]]
        assert (
            is_divided or (title.extent.in_doubt and all("issue" in citation for _, citation in weaker)) or not weaker
        )
    assert not before or is_divided or as_marc(written, form, statements) == written
    return before


@each_way
@settings(max_examples=40)
@example(Truth(3, 9, frozenset({5}), 7, 1900), LANGUAGES[0], STYLES[4], 1)
@given(truths(), st.sampled_from(LANGUAGES), st.sampled_from(STYLES), st.integers(0, 59))
def test_a_serials_answers_come_back(reached, form, statements, truth, words, style, harmless):
    (title,) = comes_back([record(truth, words, style, harmless)], form, statements)
    reached(a_doubt=title.extent.in_doubt, a_gap=title.extent.gaps())


@each_way
@settings(max_examples=40)
@example(["852 ##$aI$bA; 876 ##$3v.1$p1$t1; 876 ##$3v.2$p2$t2", "852 ##$aI$bB"])
@given(titles())
def test_locations_copies_and_pieces_come_back(reached, form, statements, texts):
    for title in comes_back(texts, form, statements, profiles="koha", institution="I"):
        reached(
            several_places=len(places(title)) > 1, several_copies=max(places(title).values()) > 1, pieces=pieces(title)
        )
