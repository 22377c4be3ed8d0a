import json
import re
import subprocess
import sys

import jsonschema
import pytest
from lxml import etree

import marc2zh
from tests.helpers import BIB, LEVELS, ROOT, SAMPLES, SHARED, iso

URL = "--remote-url", "z39.50r://host/db?{id}"


def test_zig_b1(cli, tmp_path):
    (tmp_path / "bib.mrc").write_bytes(iso(BIB.replace("t1", "t 1")))
    result = cli("convert", "-", "-f", "zig-b1", *URL, "--bib", "bib.mrc", stdin=iso("004 t#1", "004 t2"))
    (title,) = etree.fromstring(result.stdout_bytes)
    assert (result.exit_code, title.findtext("remoteHoldingsData-5")) == (1, "z39.50r://host/db?t%201")
    assert "needs the bibliographic record" in result.stderr
    assert list(marc2zh.validate(result.stdout_bytes, "B-1")) == []
    if SHARED.is_dir():
        etree.XMLSchema(etree.parse(SHARED / "spec" / "HoldingsSchema7EsnB1.xsd")).assertValid(title)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["-f", "zig-b1"], "--remote-url"),
        (["-f", "zig-b1", "-l", "B-2", *URL], "only the level B-1"),
        (["-f", "bath", "-l", "C-3"], "B-1, B-2, C-2"),
        (["-f", "opac1998", "-l", "C-1"], "P-4"),
        (["-l", "P-1"], "C-4"),
        (["-f", "marc22"], "opac1998"),
        (["--namespace", "not a uri"], "not a URI"),
    ],
)
def test_options_that_a_format_cannot_take(cli, options, words):
    result = cli("convert", "-", *options, stdin=iso(""))
    assert (result.exit_code, result.stdout, words in result.stderr) == (2, "", True)


@pytest.mark.parametrize("level", ["B-1", "B-2", "C-2"])
def test_bath_is_valid(cli, level):
    result = cli("convert", *SAMPLES.glob("*.mrk"), "-f", "bath", "-l", level)
    assert (result.exit_code, list(marc2zh.validate(result.stdout_bytes, level))) == (0, [])


def test_bath_c2(cli):
    source = iso("007 he; 852 ##$aLIB$eOne$eTwo; 866 ##$av.1:no.2(1970:May)-", "852 ##$aLIB; 866 ##$av.1,3")
    tree = etree.fromstring(cli("convert", "-", "-f", "bath", "-l", "C-2", stdin=source).stdout_bytes)
    assert tree.xpath("//localHoldings-10[count(*) = 1]//@formCode-142") == ["he", "zu"]
    assert tree.xpath(
        "//childEnumeration-137/@specificEnumeration-95 | //childChronology-138/@specificChronology-98"
    ) == ["2", "05"]
    assert tree.xpath("//primaryEnum-87/@unstructuredSummaryEnum-52 | //streetAddress-30/text()") == [
        "One, Two",
        "v.1,3",
    ]
    assert tree.xpath("//@locationName-28 | //@publicationType-8") == []


@pytest.mark.parametrize("level", LEVELS)
def test_json_follows_its_schema_and_reads_back(cli, level):
    files = sorted(SAMPLES.glob("*.mrk"))
    lines = cli("convert", *files, "-f", "json", "-l", level).stdout.splitlines()
    validator = jsonschema.Draft202012Validator(marc2zh.json_schema())
    assert [error for line in lines for error in validator.iter_errors(json.loads(line))] == []
    assert list(map(marc2zh.HoldingsStructure.model_validate_json, lines)) == list(marc2zh.convert(files, level))


def test_namespace_and_pretty(cli):
    result = cli("convert", "-", "--namespace", "urn:other", "--pretty", stdin=iso(""))
    assert '<zh:holdingsStructure xmlns:zh="urn:other">\n  <bibItemInfo-1' in result.stdout
    assert list(marc2zh.validate(result.stdout_bytes, namespace="urn:other")) == []


def test_the_writer_in_the_docs_installs_and_runs(tmp_path):
    page = (ROOT / "docs" / "writers.md").read_text("utf-8")
    (project := tmp_path / "project").mkdir()
    for language, name in (("python", "shelf_list.py"), ("toml", "pyproject.toml")):
        (project / name).write_text(re.search(f"```{language}\n(.*?)```", page, re.DOTALL)[1])
    install = [
        "pip",
        "install",
        "--quiet",
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--target",
        tmp_path / "site",
    ]
    subprocess.run([sys.executable, "-m", *install, project], check=True)
    start = f"import sys; sys.path.append({str(tmp_path / 'site')!r}); from marc2zh.cli import main; main()"
    command = [sys.executable, "-c", start, "convert", "-", "--format", "shelf-list"]
    done = subprocess.run(
        command, input=iso("852 ##$aLIB$h=1+1; 866 ##$av.1-3"), capture_output=True, cwd=ROOT, check=True
    )
    assert done.stdout == b"title,ISSN,location,call number,holdings\r\nt1,,LIB,'=1+1,v.1-3\r\n"
