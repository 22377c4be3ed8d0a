"""What a lookup file says in vain or lacks, and the forms that it comes in."""

import os
import threading
from datetime import datetime

import openpyxl
import pytest

import marc2zh
from tests.helpers import convert, records, rules


def said(run):
    return [f"{each.code}: {each.detail}" for each in run.diagnostics if each.kind == "warning"]


@rules(
    ("text", "warnings"),
    {
        "a whole file": ("code,name\nLIB,Library\nlib/main,Main", []),
        "a misspelt heading": ("code,name,Contry\nLIB,L,NZ\nMAIN,M,", ["ignored-column: Contry; perhaps country"]),
        "a column of the library's own": ("code,name,floor\nLIB,L,\nMAIN,M,2", []),
        "one that was meant to hide": (
            "code,name,Suppress from OPAC\nLIB,L,\nMAIN,M,",
            ["ignored-column: Suppress from OPAC; perhaps suppress"],
        ),
        "a misspelt code": (
            "code,name\nLIB,L\nMAINN,M",
            ["location-without-row: LIB/MAIN", "unmatched-location: MAINN, in line 3"],
        ),
        "a file that only suppresses need not name all": ("code,suppress\nMAIN,no", []),
        "a row that suppresses has matched": ("code,name,suppress\nLIB,L,\nMAIN,,yes", []),
    },
)
def test_a_locations_file_is_compared_with_the_run(tmp_path, text, warnings):
    (path := tmp_path / "places.csv").write_text(text)
    assert said(convert("", locations=path)) == warnings


def test_a_circulation_file_reports_a_column_that_it_ignores(tmp_path):
    (path := tmp_path / "loans.csv").write_text("barcode,status,borrower\n1,lost,x")
    done = convert("876 ##$p1", level="C-3", circulation=path)
    assert (said(done), done.report.as_dict()["unreadColumns"]) == ([], ["borrower"])


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active["A4"].number_format = "00000"
    book.save(path)
    return path


def test_a_workbook_gives_its_numbers_and_dates_as_they_are_shown(tmp_path):
    rows = (
        ["Loans, today"],
        ["Barcode", "Status", "Due"],
        [31234000012345, "on loan", datetime(2030, 2, 1)],
        [7, "lost"],
    )
    run = convert(
        "876 ##$p31234000012345; 876 ##$p00007", level="C-3", circulation=workbook(tmp_path / "l.xlsx", *rows)
    )
    assert (run["circStatus"], run["statusEndingDate"], run.codes) == (["4", "12"], ["2030-02-01T00:00:00"], [])


def test_a_barcode_that_the_workbook_has_rounded_is_refused(tmp_path):
    path = workbook(tmp_path / "l.xlsx", ["barcode", "status"], [3123400001234567000, "lost"])
    with pytest.raises(marc2zh.InputError, match=r"l\.xlsx, line 2: a spreadsheet has rounded"):
        convert("876 ##$p1", circulation=path)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="no named pipes")
def test_a_pipe_is_read_like_a_file(tmp_path):
    os.mkfifo(pipe := tmp_path / "loans")
    text = "barcode,status,due\n1,on loan,01/02/2030\n2,on loan,25/02/2030\n"
    threading.Thread(target=pipe.write_text, args=[text], daemon=True).start()
    [title] = marc2zh.convert(records("876 ##$p1; 876 ##$p2"), "C-3", circulation=pipe)
    assert b'"2030-02-01T00:00:00"' in marc2zh.to_xml(title)
