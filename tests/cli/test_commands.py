import json

import pytest

import marc2zh
from tests.helpers import BIB, iso


def test_data_goes_to_stdout_and_warnings_are_summed_up(cli):
    result = cli("convert", "-", "-l", "b2", stdin=iso(*[f"004 t{n}; 852 ##$bMAIN" for n in range(50)]))
    assert (result.exit_code, result.stdout.count("<zh:")) == (0, 50)
    assert "warning (50)" in result.stderr
    assert len(result.stderr.splitlines()) == 6


@pytest.mark.parametrize(
    ("record", "options", "code", "says"),
    [
        ("852 ##$bA", ["-q"], 0, False),
        ("852 ##$bA", ["-q", "--strict"], 1, True),
        ("852 -", ["-q"], 1, True),
        ("852 -", ["-q", "--institution", "I"], 0, False),
    ],
)
def test_exit_codes(cli, record, options, code, says):
    result = cli("convert", "-", *options, stdin=iso(record))
    assert (result.exit_code, bool(result.stderr)) == (code, says)


def test_an_unreadable_input_leaves_the_output(cli, tmp_path):
    (tmp_path / "out.xml").write_text("earlier")
    result = cli("convert", "-", "absent.mrc", "-o", "out.xml", stdin=iso(""))
    assert (result.exit_code, "absent.mrc" in result.stderr, (tmp_path / "out.xml").read_text()) == (2, True, "earlier")


def test_the_report(cli, tmp_path):
    (tmp_path / "in.mrc").write_bytes(iso(BIB, "008 700115Z; 561 1#$aA gift; 852 ##$bA$dAttic$xstaff", "852 -"))
    cli("convert", "in.mrc", "--report", "r.json", "--rejects", "r.mrc")
    report = json.loads((tmp_path / "r.json").read_text())
    assert [report[key] for key in ("format", "read", "converted", "skipped", "rejected", "titles")] == [
        1,
        3,
        1,
        1,
        1,
        1,
    ]
    assert report["warnings"] == [
        {"code": "no-institution", "file": "in.mrc", "position": 2, "id": "h2", "field": "852", "detail": "A"}
    ]
    assert [(each["code"], each["id"]) for each in report["rejections"]] == [("no-location", "h3")]
    assert report["unmapped"] == {"tags": {"561": 1}, "subfields": {"852$d": 1}, "codes": {"008/06": {"Z": 1}}}
    assert (tmp_path / "r.mrc").read_bytes() == (tmp_path / "in.mrc").read_bytes().split(b"\x1d", 2)[2]


def test_validate(cli):
    cli("convert", "-", "-o", "out.xml", stdin=iso(""))
    assert cli("validate", "out.xml", "--level", "B-2").exit_code == 0
    result = cli("validate", "out.xml", "--level", "B-1")
    assert (result.exit_code, result.stdout[:11]) == (1, "out.xml:3: ")
    assert cli("validate", "absent.xml").exit_code == 2


def test_mappings_shows_the_rows_in_force_and_keeps_edited_files(cli, tmp_path):
    assert "`952$o` [koha.toml]" in cli("mappings", "--profile", "koha").stdout
    (tmp_path / "fields.toml").write_text("# mine")
    assert (cli("mappings", "--export", ".").exit_code, (tmp_path / "fields.toml").read_text()) == (2, "# mine")


def test_version(cli):
    assert marc2zh.__version__ in cli("--version").stdout


def test_without_zebra_both_commands_name_the_package_and_convert_works(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    for command in ["publish", "-", "--into", "c"], ["serve", "c"]:
        result = cli(*command, stdin=iso(""))
        assert (result.exit_code, "idzebra-2.0" in result.stderr) == (2, True)
    assert (cli("convert", "-", stdin=iso("")).exit_code, list(tmp_path.iterdir())) == (0, [])
