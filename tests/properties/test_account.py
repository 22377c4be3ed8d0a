import random
import re
from string import ascii_uppercase

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st

import marc2zh
from tests.helpers import LEVELS, records
from tests.properties.titles import (
    LABELS,
    NUMBERS,
    PROFILE,
    converted,
    extents_in_opac,
    extents_in_rows,
    extents_of_1998,
    facts_in,
    facts_in_model,
    figures_in_rows,
    titles,
    written,
)

# Shrinking a title takes minutes.
SLOW = settings(max_examples=30, phases=[Phase.explicit, Phase.generate])


@pytest.fixture(scope="module")
def options(tmp_path_factory):
    (path := tmp_path_factory.mktemp("profile") / "own.toml").write_text(PROFILE)
    return {"profiles": ("koha", path), "institution": "I"}


@SLOW
@example(["852 ##$aI$bA; 866 30$av.1,v.3", "852 ##$aI$bA", "852 ##$aI$bB; 876 ##$p1$jlost", "852 ##$aJ$bA"])
@given(titles())
def test_every_level_and_format_agrees_on_locations_copies_and_extent(options, reached, texts):
    runs = {level: converted(texts, level, **options) for level in LEVELS}
    facts = {level: facts_in(run.xml) for level, run in runs.items()}
    facts |= {f"Bath {level}": facts_in(written(texts, level, "bath", **options)) for level in ("B-2", "C-2")}
    copies, extents = facts["B-2"]
    assert set(facts.pop("B-1").copies) == {path[0] for path in copies}
    for level, own in facts.items():
        assert own.copies.keys() == copies.keys(), level
        assert own.copies == copies or set(own.copies.values()) == {None}, level
        if level in ("B-4", "C-4") and "piece-outside-extent" in runs[level].codes:
            assert all(own.extents[path] >= extents[path] for path in extents)
        elif level != "C-1":
            assert own.extents == extents, level
    assert extents_of_1998(texts, **options) == extents
    assert facts_in_model(texts, **options) == (copies, extents)
    assert extents_in_rows(texts, **options) == extents_in_opac(texts, **options) == extents
    reached(
        several_locations=len(copies) > 1,
        several_copies=any(count > 1 for count in copies.values()),
        a_gap=any(held and len(held) <= max(held) - min(held) for held in extents.values()),
        something_gone=len(runs["C-3"].copies) > len(copies),
    )
    lines = written(texts, "C-3", "json", **options).splitlines()
    assert list(map(marc2zh.HoldingsStructure.model_validate_json, lines)) == runs["C-3"].structures


def with_item(texts, place, state, label, number):
    """One more item beside one that is there: alone at a location, a withdrawn item would be all that it has."""
    items = [(index, item) for index, text in enumerate(texts) for item in re.findall("(?:876|952) [^;]+", text)]
    if not items:
        return texts
    index, item = items[place % len(items)]
    text, twin = texts[index], re.sub(r"\$p\d+", "$pX", re.sub(r"\$[j017q][^$]+", "", item))
    # Its part and copy number are free where they do not decide its place. A copy within the 008's count lowers that.
    if text.count("852 ##") == 1 and not re.search(r"852 [^;]*\$3", text) and "008 " not in text:
        twin = "876 ##$pX" + f"$3{label}" * bool(label) + number
    twin += "$01" if state == "$jwithdrawn" and item.startswith("952") else state
    return [*texts[:index], f"{text}; {twin}", *texts[index + 1 :]]


@SLOW
@example(["852 ##$aI$bA; 876 ##$p1"], 0, "$xhidden", "v.2", "$t2")
@example(["852 ##$aI$bA; 876 ##$p1"], 0, "$jwithdrawn", "v.2", "$t2")
@given(titles(), st.integers(0, 3), st.sampled_from(["$jwithdrawn", "$xhidden"]), LABELS, NUMBERS)
def test_a_suppressed_or_withdrawn_item_changes_no_count(options, reached, texts, place, state, label, number):
    more = with_item(texts, place, state, label, number)
    reached(withdrawn=more != texts and state == "$jwithdrawn", hidden=more != texts and state == "$xhidden")
    for level in ("B-2", "C-2", "C-3"):
        before, after = converted(texts, level, **options), converted(more, level, **options)
        assert facts_in(after.xml) == facts_in(before.xml), level
        assert after["numberOfPieces"] == before["numberOfPieces"]
        assert sum(map(int, after["copyNumberOfPieces"])) == sum(map(int, before["copyNumberOfPieces"]))
        assert state == "$jwithdrawn" or "X" not in after["pieceDesignation"]


@SLOW
@example(["866 30$av.1-2, v.5", "866 30$a1990-1991"], random.Random(0))
@example(["866 30$av.1-2;v.5", "866 30$av.1-2,v.5"], random.Random(0))
@example(["866 30$av.1(1990)-v.2(1991)", "866 30$ano.1-2", "866 30$av.5(1994)"], random.Random(0))
@given(titles(), st.randoms())
def test_the_order_of_a_titles_records_changes_no_fact(options, reached, texts, dice):
    shuffled = dice.sample(texts, len(texts))
    shuffled = texts[::-1] if shuffled == texts else shuffled
    rows = [sorted(figures_in_rows(each, **options)) for each in (texts, shuffled)]
    assert rows[0] == rows[1]
    assert extents_in_opac(texts, **options) == extents_in_opac(shuffled, **options)
    reached(another_order=shuffled != texts, a_gap=any("yes" in row for row in rows[0]))
    for level in ("B-2", "B-4", "C-3"):
        one, other = converted(texts, level, **options), converted(shuffled, level, **options)
        assert facts_in(one.xml) == facts_in(other.xml), level
        assert sorted(one.codes) == sorted(other.codes), level
        for name in ("pieceDesignation", "circStatus", "numberOfPieces"):
            assert sorted(one[name]) == sorted(other[name]), (level, name)


# Subfields of free text, by tag and indicators. Codes and numbering have tests of their own.
FREE_TEXT = {
    "506 ##": "abcdefgqu3",
    "541 1#": "a",
    "561 1#": "a",
    "562 ##": "ab",
    "583 1#": "abcdefhijklnouz3",
    "842 ##": "a",
    "843 ##": "abcdefmn3",
    "844 ##": "a",
    "845 ##": "abcdfgqu3",
    "852 ##": "bcdeghijklmpqsuz3",
    "856 40": "adfquyz3",
    "863 40": "opqsz",
    "866 30": "az",
    "867 30": "az",
    "876 ##": "abdehjlprz3",
    "877 ##": "apz3",
    "880 ##": "a",
    "999 ##": "ab",
}
NEEDED = {"852": "$aLIB", "863": "$81.1$a1"}


@st.composite
def marked_records(draw):
    """A record in which each subfield has a word of its own, and each word's tag and code."""
    heads = sorted({"852 ##", *draw(st.lists(st.sampled_from(sorted(FREE_TEXT)), max_size=6))})
    fields, words = ["853 00$81$av."], {}
    for head in heads:
        tag, field = head[:3], head + NEEDED.get(head[:3], "")
        for code in draw(st.lists(st.sampled_from(FREE_TEXT[head]), min_size=1, max_size=4, unique=True)):
            word = "Word" + ascii_uppercase[len(words) % 26] + "xy"[len(words) // 26]
            words[word] = tag, code
            field += f"${code}{'http://' * (code == 'u')}{word}"
        fields.append(field)
    return "; ".join(fields), words


@SLOW
@given(marked_records())
def test_every_public_subfield_is_in_some_output_or_counted_as_unmapped(reached, marked):
    text, words = marked
    outputs = [written([text], level, "zig") for level in ("B-2", "B-4", "C-2", "C-4")]
    outputs += [written([text], level, "opac1998") for level in ("B-4", "P-4")]
    conversion = marc2zh.convert(records(text))
    list(conversion)
    unmapped = conversion.report.unmapped
    for word, (tag, code) in words.items():
        is_counted = tag in unmapped["tags"] or f"{tag}${code}" in unmapped["subfields"]
        reached(unmapped=is_counted, published=not is_counted)
        assert is_counted or any(word.encode() in output for output in outputs), f"{tag} ${code}"
