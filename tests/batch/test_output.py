import errno
import os
import signal
import subprocess
import sys
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

import marc2zh
from marc2zh.batch.output import safe_name
from tests.helpers import ROOT, iso

COMMAND = [sys.executable, "-m", "marc2zh", "convert"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


@given(st.lists(st.text(min_size=1) | st.sampled_from(["a", "A", "..", "con", "a/b", "a_b"]), unique=True))
def test_split_names_are_safe_and_distinct(ids):
    names = [safe_name(each) for each in ids]
    assert len({name.lower() for name in names}) == len(ids)
    assert all(
        name.isascii() and name[0].isalnum() and len(name) < 100 and not set(name) & set("./\\: ") for name in names
    )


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
