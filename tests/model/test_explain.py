"""An answer says which fields and words decided it, and a report counts what notes took out."""

import json

import pytest

import marc2zh
from tests.helpers import cited, convert, iso, records, rules


def title_of(*texts, **options):
    (title,) = marc2zh.read_holdings(records(*texts), **options)
    return title


@rules(
    ("fields", "citation", "lines"),
    {
        "a statement": ("866 ##$aVol. 1-5", "v=3", ["yes", 'held v.1-v.5, by 866 $a "Vol. 1-5"']),
        "only the field that has it": ("866 ##$av.1-2; 866 ##$av.4", "v=4", ["yes", 'held v.4, by 866 $a "v.4"']),
        "a coded field": ("853 20$81$av.; 863 40$81.1$a1-5", "v=3", ["yes", "held v.1-v.5, by 863"]),
        "an item": ("876 ##$3v.3$p1", "v=3", ["yes", "held v.3, by item"]),
        "outside the statement": ("866 ##$av.1-2", "v=3", ["no", 'held v.1-v.2, by 866 $a "v.1-2"']),
        "a note": (
            "866 ##$av.1-5$zLacks v.3. v.4 incomplete",
            "v=3",
            ["no", 'lacking v.3, by 866 $z "Lacks v.3. v.4 incomplete"'],
        ),
        "a staff note": ("866 ##$av.1-5$xv.3 stolen", "v=3", ["no", "lacking v.3, by 866 $x (staff note)"]),
        "an end": ("866 ##$av.1-$zCeased with v.4", "v=7", ["no", 'nothing after v.4, by 866 $z "Ceased with v.4"']),
        "a wall": ("866 ##$a1990-$zKeeps 2 years", "y=1991", ["no", 'moving wall 2 years, by 866 $z "Keeps 2 years"']),
        "a piece": (
            "866 ##$av.1-5; 876 ##$3v.3$p1$jmissing",
            "v=3",
            ["unknown", 'held v.1-v.5, by 866 $a "v.1-5"', "in doubt v.3, by item (piece)"],
        ),
        "text": ("866 ##$aAsk Ann", "v=3", ["unknown", 'not understood: "Ask Ann"']),
    },
)
def test_it_names_what_decided(fields, citation, lines):
    title = title_of(fields)
    explanation = title.explain(**cited(citation))
    assert [line.strip() for line in str(explanation).splitlines()] == lines
    assert (explanation.answer, bool(explanation)) == (title.holds(**cited(citation)), lines[0] == "yes")


def test_a_copy_that_has_it_speaks_alone():
    title = title_of("866 ##$av.1-5$zLacks v.3", "852 ##$aLIB$bANNEX; 866 ##$av.3")
    assert [reason.words for reason in title.explain(volume=3).reasons] == ["v.3"]


def test_a_document_is_explained_too():
    (structure,) = convert("866 ##$av.1-5$zv.3 incomplete").structures
    assert "v.3 incomplete" in str(marc2zh.explain(structure, volume=3))


def test_it_does_not_tell_of_a_suppressed_share(tmp_path):
    (tmp_path / "own.toml").write_text('[location]\nsuppress = { from = ["852$x"] }\n')
    fields = "852 ##$aLIB$bA$3v.1-2; 852 ##$aLIB$bB$3v.3-9$xhidden; 866 ##$av.1-9"
    title = title_of(fields, profiles=[tmp_path / "own.toml"])
    assert [str(title.explain(volume=volume)).count("9") for volume in (1, 5)] == [0, 0]
    assert title.holds(volume=5) == "no"


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_report_counts_what_notes_took_out(cli, tmp_path, jobs):
    (tmp_path / "in.mrc").write_bytes(iso("866 ##$av.1-9, lacks v.8$zLacks v.3, v.5-6, v.20. v.2 incomplete"))
    result = cli("convert", tmp_path / "in.mrc", "--strict", "--jobs", jobs, "--report", tmp_path / "report.json")
    taken = json.loads((tmp_path / "report.json").read_text())["takenOut"]
    assert (result.exit_code, taken["count"]) == (0, 2)
    assert [(each["id"], each["field"], each["parts"]) for each in taken["examples"]] == [
        ("t1", "866 $z", "v.3"),
        ("t1", "866 $z", "v.5-v.6"),
    ]
    assert "taken out by notes: 2 parts" in result.stderr
