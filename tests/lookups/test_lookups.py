import pytest

import marc2zh
from tests.helpers import convert

SHEET = [
    ["code", "name", "address"],
    ["LIB", "Bibliothèque générale", "1, rue Haute"],
    ["MAIN", "Salle de lecture", ""],
]


def saved(separator=",", before="", end="\n", header=str):
    rows = [list(map(header, SHEET[0])), *SHEET[1:]]
    return before + end.join(separator.join(f'"{c}"' if separator in c else c for c in row) for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        saved().encode(),
        saved(";", end="\r\n\r\n", header=str.upper).encode("utf-8-sig"),
        saved("\t").encode("utf-16"),
        saved("|", end="\r").encode("mac_roman"),
        saved(";", before="sep=;\nOur locations;;\n;;\n").encode("cp1252"),
        saved().encode("cp850"),
    ],
)
def test_locations_as_spreadsheets_save_them(content, tmp_path):
    (path := tmp_path / "l.csv").write_bytes(content)
    run = convert("", locations=path)
    assert run["locationName"] == ["Bibliothèque générale", "Salle de lecture"]
    assert run["//streetAddress-30/text()"] == ["1, rue Haute"]


def test_a_path_tells_equal_codes_apart(tmp_path):
    (path := tmp_path / "l.csv").write_text("code,name,url\nREF,Reference,\nLAW/REF,Law reference,http://h/a b\n")
    run = convert("852 ##$aLAW$bREF", "852 ##$aMED$bref", locations=path)
    assert (run["//subLocation-35/@locationName-28"], run["moreInfo"]) == (
        ["Law reference", "Reference"],
        ["http://h/a%20b"],
    )


def loans(tmp_path, rows, level="C-3"):
    (path := tmp_path / "c.csv").write_text("barcode;status;until;holds\n" + rows)
    return convert("876 ##$p01$javailable; 876 ##$p02", level=level, circulation=path)


@pytest.mark.parametrize(
    "date",
    [
        "2030-04-03",
        "20300403",
        "2030/4/3",
        "3.4.2030",
        "3 Apr 2030",
        "April 3rd, 2030",
        "2030-04-03 12:00 AM",
        "03/04/2030;\n02;lost;25/04/2030",
        "04/03/2030;\n02;lost;04/25/2030",
    ],
)
def test_dates(tmp_path, date):
    assert loans(tmp_path, f"01;On Loan;{date}")["statusEndingDate"][0] == "2030-04-03T00:00:00"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("01;lost;03/04/2030", "either number may be the month"),
        ("01;lost;25/04/30", "two digits"),
        ("01;lost;47576", "day number"),
        ("01;lost;2030-02-30", "not a date"),
        ("3,9E+13;lost", "rounded the barcode"),
        ("01;lost;;some", "not a count"),
        ("01;lost;;1;x", "more cells"),
        ("01;lost\n01;on loan", "also in line 2"),
    ],
)
def test_a_doubtful_row_names_file_line_and_cause(tmp_path, rows, cause):
    with pytest.raises(marc2zh.InputError, match=rf"c\.csv, line \d: .*{cause}"):
        loans(tmp_path, rows)


def test_circulation_overrides_marc_and_unmatched_barcodes_are_counted(tmp_path):
    rows = "01;with the dean;;2\n02;;;1\n2;lost\n"
    run = loans(tmp_path, rows)
    assert (run["circStatus"], run["circNotes"], run.codes) == (["24", "1"], ["with the dean"], ["unmatched-barcode"])
    assert loans(tmp_path, rows, "B-2")["reservationQueueLength"] == ["3"]


@pytest.mark.parametrize("recorded", ["39001", "39001.0"])
@pytest.mark.parametrize("written", ["39001.0", "39001,00"])
def test_a_barcode_that_a_data_frame_wrote_as_a_float_matches(tmp_path, written, recorded):
    (file := tmp_path / "loans.csv").write_text(f"barcode;status\n{written};on loan\n")
    run = convert(f"876 ##$p{recorded}", level="C-3", circulation=file)
    assert (run["circStatus"], run.warnings) == (["4"], [])
