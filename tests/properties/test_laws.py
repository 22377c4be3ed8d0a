"""The laws of claims, tried on statements and notes of many kinds. Volume n is mostly of the year 1989 + n."""

import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import marc2zh
from tests.helpers import LEVELS, records
from tests.properties.round_trip import as_marc

STATEMENTS = [
    "v.{a}-{b}",
    "{a}({i})-{b}({j})",
    "v.{a}({i})-v.{b}({slow})",
    "v.{a}({i})-",
    "{i}-{j}",
    "v.{a}:no.2({i})-v.{b}:no.3({j})",
    "no.{a}({i})-{b}({j})",
    "v.{a}({i}),v.{b}({j})-v.14(2003)",
    "v.{a}({i})-{j}",
    "[v.{a}-{b}]",
    "v.{a}-{b}, n.s. v.1-3",
]
OF_ONE_VOLUME = ["Lacks v.{a}", "v.{a} incomplete", "Missing v.{a}:2", "v.{a}({i}) withdrawn", "v.{a} eaten by mice"]
LIMITS = [
    *OF_ONE_VOLUME,
    "Lacks {i}",
    "Lacks v.{a}-{b}",
    "Lacks {i}-{j}",
    "Lacks v.{a}({j})",
    "Lacks no.{a}",
    "Lacks Jan. {i}",
    "v.{a} and after missing",
    "Ceased with v.{a}",
    "Ceased {i}",
    "Cancelled {i}",
    "Last vol. held v.{a}",
    "Holdings begin with v.{a}",
    "Only v.{a}-{b} held",
    "Nothing after {i}",
    "Keeps latest 30 years",
    "Scattered issues",
    "Withdrawn",
]
QUESTIONS = [
    question
    for n in range(1, 14)
    for question in (
        {"volume": n},
        {"year": 1989 + n},
        {"issue": n},
        {"volume": n, "year": 1989 + n},
        {"volume": n, "issue": 2},
    )
]


@st.composite
def filled(draw, forms):
    a = draw(st.integers(1, 9))
    b = draw(st.integers(a + 1, 12))
    return draw(st.sampled_from(forms)).format(a=a, b=b, i=1989 + a, j=1989 + b, slow=1992 + b)


statements, limits = filled(STATEMENTS), filled(LIMITS)
# A limit stands in the statement's own field, in the 852, in a staff note or in a review.
placed = st.tuples(st.sampled_from(["866 z", "852 z", "866 x", "583 z"]), limits)


def record(statement, notes):
    def at(tag):
        return "".join(f"${place[-1]}{note}" for place, note in notes if place.startswith(tag))

    reviews = [f"583 1#$acompleteness reviewed$z{note}" for place, note in notes if place.startswith("583")]
    return "; ".join([f"852 ##$aLIB{at('852')}", f"866 41$80$a{statement}{at('866')}", *reviews])


def answers(title):
    return [str(marc2zh.holds(title, **question)) for question in QUESTIONS]


def of_model(*texts):
    (title,) = marc2zh.read_holdings(records(*texts))
    return answers(title)


def changes(before, after):
    return {
        (one, other): question for question, one, other in zip(QUESTIONS, before, after, strict=True) if one != other
    }


@settings(max_examples=40)
@given(statements, st.lists(placed, min_size=2, max_size=3), statements)
def test_the_order_of_notes_and_records_makes_no_difference(reached, statement, notes, other):
    one = of_model(record(statement, notes), record(other, []))
    assert not changes(one, of_model(record(other, []), record(statement, notes[::-1])))
    reached(notes_count=one != of_model(record(statement, []), record(other, [])))


@given(statements, st.lists(placed, max_size=2), placed)
def test_a_further_limit_makes_no_yes(reached, statement, notes, further):
    changed = changes(of_model(record(statement, notes)), of_model(record(statement, [*notes, further])))
    assert not {("no", "yes"), ("unknown", "yes")} & changed.keys(), changed
    reached(a_no=("yes", "no") in changed, a_doubt=("yes", "unknown") in changed)


@settings(max_examples=40)
@given(filled([STATEMENTS[at] for at in (0, 1, 3, 5, 7)]), st.sampled_from(OF_ONE_VOLUME), st.integers(1, 20))
def test_a_note_on_one_volume_leaves_the_others_alone(reached, statement, form, volume):
    note = form.format(a=volume, i=1989 + volume)
    before, after = (of_model(record(statement, notes)) for notes in ([], [("866 z", note)]))
    changed = [question for question, one, other in zip(QUESTIONS, before, after, strict=True) if one != other]
    assert {question.get("volume", volume) for question in changed} <= {volume}
    reached(inside=changed, outside=not changed)


@settings(max_examples=40)
@given(statements, limits, limits)
def test_a_statement_with_a_note_answers_as_its_record_does(reached, statement, first, second):
    direct = [str(marc2zh.holds(statement, note=f"{first}. {second}", **question)) for question in QUESTIONS]
    assert not changes(direct, of_model(record(statement, [("866 z", first), ("866 z", second)])))
    reached(a_yes="yes" in direct, a_no="no" in direct, a_doubt="unknown" in direct)


def without_contradictions(expected, found):
    """A cut run may lose the year by which the model saw that a citation's volume and year disagree."""
    return [
        one if one == "unknown" and asked.keys() == {"volume", "year"} else other
        for asked, one, other in zip(QUESTIONS, expected, found, strict=True)
    ]


@pytest.mark.parametrize("output", ["B-2", "B-3", "C-2", "marc", "runs"])
@settings(max_examples=40)
@given(statements, st.lists(placed, min_size=1, max_size=3))
def test_no_output_is_surer_than_the_model(reached, output, statement, notes):
    source = records(record(statement, notes))
    (title,) = marc2zh.read_holdings(source)
    if output == "runs":
        again = [*title.extent.held, *(each.run for each in title.extent.in_doubt)]
    else:
        (again,) = marc2zh.read_holdings(as_marc(source)) if output == "marc" else marc2zh.convert(source, output)
    expected, found = answers(title), answers(again)
    found = without_contradictions(expected, found)
    assert {after for _, after in changes(expected, found)} <= {"unknown"}, changes(expected, found)
    reached(a_yes="yes" in found, a_no="no" in found, a_doubt=title.extent.in_doubt)


# Scraps of numbering, words and signs, which are joined at random.
SCRAPS = """v. no. pt. ser. n.s. Bd. suppl. index c. pp. 1 2 3 12 07 2a IV 1/2 82 1950 1951 1950/51 195? Jan. Dec.
Winter - - - , , ; : ( ) () [ ] = / + & . ? lacks missing except only ceased cancelled after before and also has in not
incomplete keeps latest years issues eaten Volume: Year:"""
scraps = st.lists(st.tuples(st.sampled_from(SCRAPS.split()), st.sampled_from(["", " "])), min_size=1, max_size=9).map(
    lambda pairs: "".join(map("".join, pairs)).strip().replace("; ", ";")
)
WRITERS = [(marc2zh.Converter(level), "zig") for level in LEVELS]
WRITERS += [
    (marc2zh.Converter(), name)
    for name in ("zig-flat", "bath", "opacxml", "opac1998", "csv", "json", "marc", "marcxml", "mrk")
]


@settings(max_examples=12)
@given(st.lists(st.tuples(statements | scraps, limits | scraps, statements | scraps), min_size=8, max_size=8))
def test_no_title_fails_at_any_level_or_in_any_format(reached, cases):
    texts = [
        f"004 t{number}; 866 41$80$a{statement}$z{note}; 876 ##$p{number}$3{label}$z{note}"
        for number, (statement, note, label) in enumerate(cases)
    ]
    for converter, name in WRITERS:
        seen = []
        report = converter.write(records(*texts), io.BytesIO(), format=name, on_diagnostic=seen.append)
        assert report.titles == len(texts), [each for each in seen if each.kind != "warning"]
    titles = list(marc2zh.read_holdings(records(*texts)))
    assert all(title.explain(volume=2, year=1951).answer == title.holds(volume=2, year=1951) for title in titles)
    reached(text=any(title.extent.texts for title in titles), a_doubt=any(title.extent.in_doubt for title in titles))
