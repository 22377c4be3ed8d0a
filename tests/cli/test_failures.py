"""Each of these failures gets a message that names its cause."""

import io
import os
import sqlite3

import openpyxl
import pytest

import marc2zh
from marc2zh.batch import intake
from marc2zh.formats.writer import Writer
from tests.helpers import SAMPLES, iso

SAMPLE = SAMPLES / "serial.mrk"


@pytest.mark.parametrize(
    "text", ['[statement]\nholdingsNotes = { from = "949|[0|$z" }', '[record]\nitemTags = ["949|[0|"]']
)
def test_a_bad_pattern_for_indicators(cli, profile, text):
    done = cli("convert", SAMPLE, "--profile", profile(text))
    assert done.exit_code == 2
    assert "own.toml: " in done.stderr and "|[0| is no pattern for two indicators" in done.stderr


@pytest.mark.parametrize("method", ["header", "title", "footer"])
def test_a_writer_that_returns_text(monkeypatch, method):
    wordy = type("Wordy", (Writer,), {"title": lambda *_: b"", method: lambda *_: "text"})
    monkeypatch.setattr("marc2zh.api.converter.find_writer", lambda name: wordy)
    with pytest.raises(marc2zh.UsageError, match=rf"Wordy.{method}\(\) returned str; it must return bytes"):
        marc2zh.Converter().write(iso(""), io.BytesIO(), format="wordy")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="the system has no device that is always full")
def test_a_full_disk_under_a_named_file(cli):
    assert (
        "marc2zh: /dev/full: No space left" in cli("convert", SAMPLE, "-o", "out.xml", "--report", "/dev/full").stderr
    )


def test_a_full_disk_under_the_working_file(cli, monkeypatch):
    def tiny():
        database = sqlite3.connect(":memory:", isolation_level=None)
        database.execute("PRAGMA max_page_count=1")
        return database

    monkeypatch.setattr(intake, "temporary_database", tiny)
    done = cli("convert", SAMPLE)
    assert "disk is full; set TMPDIR" in done.stderr


def test_a_workbook_whose_data_is_on_a_later_sheet(cli):
    book = openpyxl.Workbook()
    book.active.title = "Read me"
    book.create_sheet("Places").append(["code", "name"])
    book.save("places.xlsx")
    said = cli("convert", SAMPLE, "--locations", "places.xlsx").stderr
    assert "in the sheet Read me; only the first sheet is read, so move the one with the data (Places)" in said
