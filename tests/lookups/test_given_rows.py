import pickle
from collections import namedtuple
from datetime import datetime

import openpyxl
import pytest

import marc2zh
from tests.helpers import convert, iso, rules

Loan = namedtuple("Loan", "barcode status until")


@rules(
    "rows",
    {
        "mappings": lambda: [
            {"barcode": 7.0, "status": "on loan", "until": datetime(2030, 1, 2), "holds": float("nan")}
        ],
        "named tuples, read once": lambda: iter([Loan("7", "on loan", "2030-01-02")]),
        "sequences under their headings": lambda: [("Barcode", "Status", "until"), (7, "on loan", "2030-01-02")],
    },
)
def test_circulation_may_be_any_rows(rows):
    converter = pickle.loads(pickle.dumps(marc2zh.Converter("C-3", circulation=rows())))
    assert convert("876 ##$p7", level="C-3", converter=converter)["statusEndingDate"] == ["2030-01-02T00:00:00"]


@pytest.mark.parametrize("index", [None, "code"])
def test_locations_may_be_a_data_frame(index):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"code": ["MAIN", "LAW"], "name": ["Main hall", None], "suppress": [None, True]})
    run = convert("", "852 ##$aLIB$bLAW", locations=frame.set_index(index) if index else frame)
    assert run["locationName"] == ["LIB", "Main hall"]


def test_no_rows_are_no_loans_and_other_things_are_refused():
    assert convert("876 ##$p7", level="C-3", circulation=[])["circStatus"] == ["1"]
    with pytest.raises(marc2zh.UsageError, match="rows of circulation"):
        marc2zh.Converter(circulation=["7", "on loan"])


def test_a_formula_without_a_saved_value_is_refused_by_name(tmp_path):
    book = openpyxl.Workbook()
    for row in (["code", "suppress", "own"], ["LAW", "yes", "=1+1"]):
        book.active.append(row)
    book.save(path := tmp_path / "places.xlsx")
    assert convert("", locations=path).copies == {"LIB/MAIN": 1}  # a column that is not read may have one
    book.active.append(["MAIN", '=IF(1,"yes","no")'])
    book.save(path)
    with pytest.raises(marc2zh.InputError, match="line 3: cell B3 is a formula without a saved value"):
        marc2zh.Converter(locations=path)


@pytest.mark.parametrize("bad", [b"", b"no record"])
def test_one_value_of_many_that_is_no_record_is_rejected_alone(bad):
    titles = marc2zh.convert([iso(""), bad, iso("004 t2")])
    assert (len(list(titles)), titles.report.rejected) == (2, 1)


def test_a_file_name_of_another_format_gets_a_hint(cli, tmp_path):
    said = [cli("convert", "-", "-o", "out.csv", *more, stdin=iso("")).stderr for more in (["-f", "zig"], [])]
    assert (["--format csv" in each for each in said], (tmp_path / "out.csv").read_text()[:5]) == (
        [False, True],
        "<?xml",
    )
