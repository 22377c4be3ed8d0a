"""These properties go from the truth to a record, and from the record to the answers that a loan request gets."""

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st

import marc2zh
from tests.helpers import LEVELS, records
from tests.properties.serials import LANGUAGES, STYLES, Truth, record, truths

CASES = truths(), st.sampled_from(LANGUAGES), st.integers(0, 59)
FACTS = [("volume",), ("year",), ("volume", "year"), ("volume", "issue"), ("volume", "issue", "year")]
each_style = pytest.mark.parametrize("style", STYLES, ids=lambda style: style.__name__)


def quick(test):
    """The examples make sure that each case is reached, whatever is drawn."""
    for harmless in range(3):
        test = example(Truth(3, 9, frozenset({5}), 7, 1900 + harmless), LANGUAGES[harmless], harmless)(test)
    return settings(max_examples=8, phases=[Phase.explicit, Phase.generate])(test)


def answers(title, truth):
    """The result has each answer under its volume and the facts that were cited."""
    found = {}
    for volume in range(truth.first - 1, truth.last + 2):
        facts = {"volume": volume, "issue": 2 + volume % 2, "year": truth.year(volume)}
        for names in FACTS:
            found[volume, names] = marc2zh.holds(title, **{name: facts[name] for name in names})
    return found


def in_model(text):
    (title,) = marc2zh.read_holdings(records(text))
    return title


@each_style
@quick
@given(*CASES)
def test_no_answer_is_wrong_at_any_level(reached, style, truth, words, harmless):
    text = record(truth, words, style, harmless)
    reached(a_gap=truth.lacking, a_defective_volume=truth.defective, another_language=words is not LANGUAGES[0])
    for title in (in_model(text), *(each for level in LEVELS for each in marc2zh.convert(records(text), level))):
        for (volume, names), answer in answers(title, truth).items():
            is_held = truth.has(volume, 2 + volume % 2 if "issue" in names else None)
            assert answer in ("unknown", "yes" if is_held else "no"), (text, volume, names)


@each_style
@quick
@given(*CASES)
def test_only_a_defective_volume_is_unknown(reached, style, truth, words, harmless):
    text = record(truth, words, style, harmless)
    reached(a_gap=truth.lacking, a_defective_volume=truth.defective)
    unknown = {volume for (volume, _), answer in answers(in_model(text), truth).items() if answer == "unknown"}
    assert unknown == {truth.defective} - {None}, text


@each_style
@quick
@given(*CASES)
def test_a_harmless_field_changes_no_answer(reached, style, truth, words, harmless):
    plain, noted = record(truth, words, style), record(truth, words, style, harmless)
    reached(in_a_583=harmless % 3 == 0, public=harmless % 3 == 1, for_staff=harmless % 3 == 2)
    for read in (in_model, lambda text: next(marc2zh.convert(records(text), "B-2"))):
        assert answers(read(noted), truth) == answers(read(plain), truth), noted


@each_style
@quick
@given(*CASES)
def test_a_further_true_fact_never_turns_yes_into_unknown(reached, style, truth, words, harmless):
    text = record(truth, words, style, harmless)
    for title in (in_model(text), *marc2zh.convert(records(text), "B-2"), *marc2zh.convert(records(text), "B-3")):
        found = answers(title, truth)
        reached(a_yes="yes" in found.values())
        for (volume, names), answer in found.items():
            further = [found[volume, more] for more in FACTS if set(names) < set(more)]
            assert answer != "yes" or set(further) <= {"yes"}, (text, volume, names)
