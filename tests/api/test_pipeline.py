"""The library as a pipeline uses it."""

import csv
import gzip
import io
import json
import os
import re
import subprocess
import sys

import pytest

import marc2zh
from tests.helpers import LEVELS, ROOT, SAMPLES, iso, records, rules

REPLACED = "008 2401154p####2###1001aaeng0240115"


@pytest.mark.parametrize("level", ["B-2", "B-3", "B-4"])
@rules(
    ("fields", "answers"),
    {
        "a gap": ("866 ##$av.1-2,v.4", "yes yes no yes no"),
        "an open run": ("866 ##$av.2-", "no yes yes yes yes"),
        "a note that names the part": ("866 ##$av.1-4$zLacks v.3", "yes yes no yes no"),
        "a note that does not": ("866 ##$av.1-4$zLacks some issues", "unknown unknown unknown unknown no"),
        "a note of the location": ("852 ##$aL$zIncomplete; 866 ##$av.1-4", "unknown unknown unknown unknown no"),
        "a staff note": ("866 ##$av.1-4$xsome issues missing", "unknown unknown unknown unknown no"),
        "limited retention": (f"{REPLACED}; 866 ##$av.2-", "no unknown unknown unknown unknown"),
        "some issues are not the volume": ("866 ##$av.1-2,v.3:no.2", "yes yes unknown no no"),
        "text may hide any part": ("866 ##$aAsk at the desk", "unknown unknown unknown unknown unknown"),
        "an index is not the title": ("866 ##$av.1; 868 ##$av.1-5", "yes no no no no"),
        "no extent": ("", "unknown unknown unknown unknown unknown"),
    },
)
def test_holds_takes_a_converted_title(level, fields, answers):
    [title] = marc2zh.convert(records(fields), level)
    statement = title.holdingsStatement[0]
    for converted in (title, statement, statement.localHoldings[0].bibView[0], marc2zh.from_xml(marc2zh.to_xml(title))):
        assert " ".join(marc2zh.holds(converted, volume=volume) for volume in range(1, 6)) == answers


@rules(("level", "answer"), {"B-1": ("B-1", "unknown"), "C-1": ("C-1", "unknown"), "C-2": ("C-2", "yes")})
def test_a_level_without_extent_answers_unknown(level, answer):
    [title] = marc2zh.convert(records("866 ##$av.1(1990)-v.5(1994)"), level)
    assert marc2zh.holds(title, year=1992) == answer


def test_one_location_is_enough_and_all_must_say_no():
    [title] = marc2zh.convert(records("866 ##$av.1", "852 ##$aB; 866 ##$av.2", "852 ##$aC; 866 ##$av.3$zIncomplete"))
    assert [marc2zh.holds(title, volume=volume) for volume in (2, 3, 4)] == ["yes", "unknown", "no"]


def test_cells_of_a_data_frame_are_understood_or_refused():
    empty = float("nan")
    assert [marc2zh.holds("1990-1999", year=year, volume=empty) for year in ("1995", " 1995 ", 1995.0)] == ["yes"] * 3
    assert (marc2zh.holds(empty, year=1995), marc2zh.holds(1995, year=1995, note=empty)) == ("unknown", "yes")
    for year, message in (("", "ask for"), (empty, "ask for"), ("mid-1990s", "year must be a whole number")):
        with pytest.raises(marc2zh.UsageError, match=message):
            marc2zh.holds("1990-1999", year=year)


def test_one_profile_needs_no_list():
    runs = marc2zh.parse_statement("v.1", profiles="alma")
    assert (marc2zh.display(runs, profiles="alma"), marc2zh.holds(runs, volume=1, profiles="alma")) == ("v.1", "yes")


@pytest.mark.parametrize("level", LEVELS)
def test_what_is_written_reads_back(level, tmp_path):
    converter, files, lines = marc2zh.Converter(level), sorted(SAMPLES.glob("*.mrk")), io.BytesIO()
    converter.write(files, tmp_path / "all.xml.gz", pretty=level != "B-1")
    converter.write(files, lines, format="json")
    titles = list(converter.convert(files))
    assert list(marc2zh.read_xml(tmp_path / "all.xml.gz")) == titles
    assert list(marc2zh.read_xml(marc2zh.to_xml(titles[0]))) == titles[:1]
    assert list(map(marc2zh.to_json, titles)) == lines.getvalue().decode().splitlines()


@rules(
    "document",
    {
        "other XML": b"<a/>",
        "cut short": b"<holdingsCollection>",
        "cut gzip": gzip.compress(b"<holdingsCollection/>")[:-4],
    },
)
def test_read_xml_refuses_what_is_no_collection(document):
    with pytest.raises(marc2zh.InputError):
        list(marc2zh.read_xml(document))


def test_rows_are_the_csvs_with_their_types():
    converter, source, text = marc2zh.Converter("B-2"), iso("852 ##$aLIB$h=A; 866 ##$av.1-5"), io.BytesIO()
    converter.write(source, text, format="csv")
    [row] = rows = converter.rows(source)
    assert list(row) == next(csv.reader(text.getvalue().decode("utf-8-sig").splitlines()))
    assert (row["call_number"], row["last_volume"], row["last_year"], rows.report.titles) == ("=A", 5, None, 1)


def test_a_source_may_be_dicts_and_locations_a_mapping(tmp_path):
    dicts = [record.as_dict() for record in records("", "852 ##$aLIB$bSTAFF")]
    places = {"LIB": {"name": "Library", "country": "nz"}, "MAIN": "Main", "STAFF": {"suppress": True}}
    [title] = marc2zh.convert(dicts, locations=places)
    [site] = [statement.holdingsSiteLocation for statement in title.holdingsStatement]
    assert (site.locationName, site.countryId, site.subLocation.locationName) == ("Library", "NZ", "Main")
    assert len(list(marc2zh.convert(dicts[0]))) == 1
    report = marc2zh.Converter().write([{"no": "record"}, dicts[0]], io.BytesIO(), rejects=tmp_path / "rejects")
    assert (report.converted, json.loads((tmp_path / "rejects").read_text())) == (1, {"no": "record"})
    with pytest.raises(marc2zh.InputError, match="entry 1: 'nmae' is not one of"):
        marc2zh.Converter(locations={"LIB": {"nmae": "Library"}})


def test_a_missing_file_raises_at_the_call():
    for call in (
        marc2zh.convert,
        marc2zh.read_xml,
        marc2zh.Converter().rows,
        lambda path: marc2zh.convert(b"", bib=path),
    ):
        with pytest.raises(marc2zh.InputError, match=r"missing\.mrc: No such file"):
            call("missing.mrc")


@pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="open files cannot be counted")
def test_a_conversion_that_is_left_early_closes_its_files(tmp_path):
    (path := tmp_path / "in.mrc").write_bytes(
        iso(*(f"004 t{number}; 852 ##$aL$z{'x' * 900}" for number in range(1500)))
    )
    before = len(os.listdir("/proc/self/fd"))
    with marc2zh.convert(path, grouped=True) as titles:
        next(titles)
        assert len(os.listdir("/proc/self/fd")) > before
    assert (len(os.listdir("/proc/self/fd")), list(titles)) == (before, [])


def test_the_manuals_examples_are_typed_and_a_wrong_option_is_caught(tmp_path):
    pytest.importorskip("mypy")
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    blocks = [
        block for page in pages for block in re.findall("```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]
    for number, block in enumerate([*blocks, "import marc2zh\nmarc2zh.convert('x', instituton='X')"]):
        (tmp_path / f"example_{number}.py").write_text(block, "utf-8")
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", f"--cache-dir={os.devnull}", "."]
    said = subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"MYPYPATH": str(ROOT)}, capture_output=True, text=True
    )
    errors = [line for line in said.stdout.splitlines() if ": error:" in line]
    assert [line.partition(":")[0] for line in errors] == [f"example_{len(blocks)}.py"], said.stdout
