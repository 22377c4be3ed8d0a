import io
import pickle
import re

import pymarc
import pytest

import marc2zh
from tests.helpers import ROOT, iso, records
from tests.readers.serializations import MRK


def test_every_kind_of_source(tmp_path, capfd):
    (path := tmp_path / "in.mrc").write_bytes(data := iso("852 ##$bA"))
    sources = [path, str(path), [path], data, io.BytesIO(data), pymarc.MARCReader(data), records("852 ##$bA")[0]]
    assert len({marc2zh.to_xml(structure) for source in sources for structure in marc2zh.convert(source)}) == 1
    assert len(list(marc2zh.convert(io.StringIO(MRK)))) == 3
    assert capfd.readouterr() == ("", "")


def test_a_converter_is_reusable_and_picklable():
    converter = marc2zh.Converter(level="C-4", institution="I", profiles=["koha"])
    first = list(converter.convert(iso("852 ##$bA")))
    assert first == list(pickle.loads(pickle.dumps(converter)).convert(iso("852 ##$bA")))
    assert pickle.loads(pickle.dumps(first)) == first
    assert first[0].holdingsStatement[0].holdingsSiteLocation.institutionOrSiteId == "I"


def test_diagnostics_are_objects():
    seen = []
    titles = marc2zh.convert(iso("852 -"), on_diagnostic=seen.append)
    assert (list(titles), titles.report.rejected) == ([], 1)
    assert seen == [marc2zh.Diagnostic("rejected", "no-location", "<input>", 1, "h1", "", "")]


@pytest.mark.parametrize(
    "options", [{"level": "B-9"}, {"encoding": "klingon"}, {"encoding": "base64"}, {"level": "P-1"}]
)
def test_wrong_options(options):
    with pytest.raises(marc2zh.UsageError):
        marc2zh.convert(iso(""), **options)


def test_the_public_surface():
    assert all(hasattr(marc2zh, name) for name in marc2zh.__all__)


def test_the_examples_in_the_docs_run(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    pages = "".join((ROOT / "docs" / name).read_text("utf-8") for name in ("library.md", "model.md"))
    for block in re.findall("```python\n(.*?)```", pages, re.DOTALL):
        exec(block, {})
    printed = capsys.readouterr().out
    assert printed.startswith("2049-3630 v.15(2019)-v.16(2020)")
    assert "\n2 0\nScience Library 39001 available\n" in printed
    assert "\nXXX > SCI ('GC96 .E88',) v.1(2005)-v.8(2012)," in printed
