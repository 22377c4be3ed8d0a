import bz2
import errno
import gzip
import lzma
import os
import signal
import subprocess
import sys
import time

import pymarc
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import marc2zh
from marc2zh.batch.output import safe_name
from tests.helpers import ROOT, Converted, iso, records

COMMAND = [sys.executable, "-m", "marc2zh", "convert"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


@example(["a", "A", "a/b", "a_b"])
@given(st.lists(st.text(min_size=1) | st.sampled_from(["a", "A", "..", "con", "a/b", "a_b"]), unique=True))
def test_split_names_are_safe_and_distinct(reached, ids):
    names = [safe_name(each) for each in ids]
    assert len({name.lower() for name in names}) == len(ids)
    assert all(
        name.isascii() and name[0].isalnum() and len(name) < 100 and not set(name) & set("./\\: ") for name in names
    )
    reached(differ_in_case=len({each.lower() for each in ids}) < len(ids), a_slash=any("/" in each for each in ids))


def test_split_writes_standalone_documents(tmp_path):
    source = iso("004 t1", "004 ../t1", "004 -; 001 -", "004 -; 001 -")
    marc2zh.Converter().write(source, tmp_path / "out", split=True)
    ids = [
        marc2zh.from_xml(path.read_bytes()).bibItemInfo.targetItemId for path in sorted((tmp_path / "out").iterdir())
    ]
    assert ids == [None, None, "t1", "../t1"]


def test_the_output_may_not_be_an_input(cli, tmp_path):
    (tmp_path / "in.mrc").write_bytes(iso(""))
    os.link(tmp_path / "in.mrc", tmp_path / "same.mrc")
    for options in (["-o", "same.mrc"], ["--report", "in.mrc"], ["-o", "x", "--rejects", "x"]):
        assert cli("convert", "in.mrc", *options).exit_code == 2
    assert (tmp_path / "in.mrc").read_bytes() == iso("")


def test_a_full_disk_leaves_the_earlier_file(cli, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    (tmp_path / "out.xml").write_text("earlier")
    result = cli("convert", "-", "-o", "out.xml", stdin=iso(""))
    assert (result.exit_code, result.stderr) == (2, "marc2zh: out.xml: No space left on device\n")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_an_interrupt_leaves_the_earlier_file(tmp_path, name):
    (output := tmp_path / "out.xml").write_text("earlier")
    pipes = {
        "stdin": subprocess.PIPE,
        "stderr": subprocess.PIPE,
        "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    }
    with subprocess.Popen([*COMMAND, "-", "-o", output], cwd=ROOT, **pipes) as process:
        while len(list(tmp_path.iterdir())) < 2 and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(number := getattr(signal, name))
        assert process.wait(60) == 128 + number
        assert b"Traceback" not in process.stderr.read()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


@posix_only
def test_a_closed_pipe_is_quiet():
    with subprocess.Popen(
        [*COMMAND, "-"], cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.close()
        process.stdin.write(iso(""))
        process.stdin.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", 141)


@posix_only
def test_standard_output_by_name_adds_to_a_log(tmp_path):
    (log := tmp_path / "job.log").write_bytes(b"earlier\n")
    with log.open("ab") as file:
        options = ["-", "-o", "/dev/stdout", "--report", "/dev/stderr"]
        subprocess.run([*COMMAND, *options], cwd=ROOT, input=iso(""), stdout=file, stderr=file, check=True)
    said = log.read_text()
    assert said.startswith("earlier\n<?xml") and '"converted": 1' in said and said.endswith("1 title written\n")


def test_a_piped_preview_is_utf8_whatever_the_code_page():
    command, legacy = [*COMMAND[:-1], "preview", "-"], os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(command, cwd=ROOT, input=iso("852 ##$aКиїв"), capture_output=True, env=legacy, check=True)
    assert "Київ" in done.stdout.decode()


@pytest.mark.parametrize(("name", "module"), [("x.xml.gz", gzip), ("x.xml.bz2", bz2), ("x.xml.xz", lzma)])
def test_the_name_of_the_output_compresses_it(cli, tmp_path, name, module):
    cli("convert", "-", "-o", name, stdin=iso(""))
    assert module.decompress((tmp_path / name).read_bytes()) == cli("convert", "-", stdin=iso("")).stdout_bytes
    assert cli("validate", name).exit_code == 0


def test_a_folder_that_is_yet_to_be_made_is_no_output_file(cli, tmp_path):
    result = cli("convert", "-", "-o", "new/", stdin=iso(""))
    assert (result.exit_code, "--split" in result.stderr, list(tmp_path.iterdir())) == (2, True, [])


def test_split_tells_of_stale_titles_and_validate_takes_the_folder(cli, tmp_path):
    assert "stale" not in cli("convert", "-", "--split", "out", stdin=iso("004 t1", "004 t2")).stderr
    assert "out: 1, such as t2.xml" in cli("convert", "-", "--split", "out", stdin=iso("004 t1")).stderr
    assert cli("validate", "out").stderr == "out: 2 valid\n"
    (tmp_path / "out" / "t2.xml").write_text("<other/>")
    result = cli("validate", "out")
    assert (result.exit_code, result.stderr) == (1, "out: 1 valid, 1 not\n")


def test_rejects_of_several_serializations_read_back_whole(tmp_path):
    placeless = records("852 ##$zno place")[0]
    sources = [
        placeless.as_marc(),
        pymarc.record_to_xml(placeless),
        placeless.as_json().encode(),
        str(placeless).encode(),
    ]
    sources = [source.replace(b"t1", b"t%d" % number) for number, source in enumerate(sources)]
    report = marc2zh.Converter().write(sources, tmp_path / "out", rejects=tmp_path / "rejects")
    again = marc2zh.convert(tmp_path / "rejects", institution="LIB")
    assert (report.rejected, len(list(again)), again.report.rejected) == (4, 4, 0)


def test_a_subfield_may_be_as_large_as_a_record():
    run = Converted(pymarc.record_to_xml(records("852 ##$aLIB$zX")[0]).replace(b">X<", b">%s<" % (b"x" * (11 << 20))))
    assert (run.report.converted, len(run.structures[0].holdingsStatement[0].holdingsNotes)) == (1, 11 << 20)


@pytest.mark.parametrize("depth", [300, 3000])
def test_nesting_past_the_limit_is_refused_in_our_words(depth):
    xml = pymarc.record_to_xml(records("852 ##$aLIB$zX")[0]).replace(b"X<", b"<i>" * depth + b"</i>" * depth + b"<")
    assert [each.detail for each in Converted(xml).diagnostics] == ["elements are nested deeper than the limit of 256"]
