"""Each row of [notePatterns] in mappings/notes.toml is tried with its own example."""

import tomllib
from pathlib import Path

import pytest

import marc2zh
from marc2zh.extent.notes.clauses import clauses_of
from marc2zh.extent.notes.words import words_in
from marc2zh.tables.compiled import Tables

PATTERNS = tomllib.loads((Path(__file__).parents[2] / "mappings/notes.toml").read_text("utf-8"))["notePatterns"]
ROWS = [
    pytest.param(effect, name, row, id=f"{effect}.{name}")
    for effect, rows in PATTERNS.items()
    for name, row in rows.items()
]
SIGNS = {"yes": "y", "no": "-", "unknown": "?"}
VOCABULARY = Tables.load(()).vocabulary


@pytest.mark.parametrize(("effect", "name", "row"), ROWS)
def test_an_example_matches_its_own_row(effect, name, row):
    matches = [
        VOCABULARY.of_notes.patterns.match([word.kind for word in clause.words])[:2]
        for clause in clauses_of(words_in(row["example"], VOCABULARY))
    ]
    assert matches == [(effect, name)]


@pytest.mark.parametrize(("effect", "name", "row"), ROWS)
def test_an_example_gives_its_answers(effect, name, row):
    statement = row.get("beside", "v.1(1991)-v.5(1995)")
    answers = [marc2zh.holds(statement, note=row["example"], volume=volume) for volume in range(1, 6)]
    assert "".join(SIGNS[answer] for answer in answers) == row["answers"]


def test_a_profile_adds_a_pattern_and_a_class(tmp_path):
    profile = tmp_path / "own.toml"
    profile.write_text(
        '[noteClasses]\nSPOT = "AT TOPIC"\n[notePatterns.lacking]\n'
        'own = { pattern = "<NAMED> REMOVED SPOT", example = "v.3 lost at the bindery" }\n'
    )
    answers = [
        marc2zh.holds("v.1-5", note="v.3 lost at the bindery", volume=3, profiles=own) for own in ([], [profile])
    ]
    assert answers == ["unknown", "no"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[notePatterns.lacking]\nown = { pattern = "<NAMED> NOSUCH" }', "lacking.own: NOSUCH is no class"),
        ('[notePatterns.lacking]\nown = { pattern = "(LOSS" }', "lacking.own: missing"),
        ('[noteClasses]\nONE = "ONE | YEAR"', "ONE is made of itself"),
        ('[notePatterns.lost]\nown = { pattern = "LOSS" }', "lost"),
    ],
)
def test_a_faulty_pattern_is_named_with_its_profile(tmp_path, text, message):
    (tmp_path / "own.toml").write_text(text)
    with pytest.raises(marc2zh.TableError, match=f"own.toml.*{message}"):
        Tables.load([tmp_path / "own.toml"])
