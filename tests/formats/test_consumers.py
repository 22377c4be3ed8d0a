"""The formats that today's systems read: the flat B-3, the OPAC record and CSV."""

import csv
import ctypes
import ctypes.util
import io

import pytest
from lxml import etree

import marc2zh
from tests.helpers import BOOK, LEVELS, SAMPLES, SHARED, convert, iso, needs_shared, records, rules

LENDS = "008 2401154p####8###1001aaeng0240115"
SILENT = LENDS.replace("aaeng", "uueng")


def written(format, *texts, level=None, diagnostics=None, **options):
    output = io.BytesIO()
    listen = None if diagnostics is None else diagnostics.append
    report = marc2zh.Converter(level, **options).write(records(*texts), output, format=format, on_diagnostic=listen)
    assert report.rejected == 0
    return output.getvalue()


def tree(format, *texts, level=None, **options):
    document = written(format, *texts, level=level, **options)
    assert list(marc2zh.validate(document, level or {"zig-flat": "B-3", "opacxml": "C-3"}[format])) == []
    return etree.fromstring(document)


def flat_rows(*texts, **options):
    """As a reader that knows neither the tree nor summaries sees them."""
    return [
        " ".join(view.xpath("bibPartEnumeration-45//@enumCaption-94 | bibPartEnumeration-45//@specificEnumeration-95"))
        + "".join(f" > {value[:10]}" for value in view.xpath("bibPartLendingInfo-116/@*"))
        for view in tree("zig-flat", *texts, **options).iter("bibView-11")
    ]


@pytest.fixture
def loans(tmp_path):
    (path := tmp_path / "loans.csv").write_text(
        "barcode,status,due,holds\nL1,on loan,2030-03-01,\nL2,on loan,2030-02-01,2"
    )
    return path


@rules(
    ("fields", "rows"),
    {
        "each issue has its whole path": ("866 ##$av.1:no.1-2", ["v. 1 no. 1 > 1", "v. 1 no. 2 > 1"]),
        "an open range is its first number and a hyphen": ("866 ##$av.5-", ["v. 5- > 1"]),
        "a range in doubt stays one": ("866 ##$av.1-5$zSome issues lacking", ["v. 1-5 > 1"]),
        "text is a row too": ("866 ##$aAsk at the desk", ["Ask at the desk > 1"]),
        "a year is the number of an annual": ("866 ##$a1990", ["(year) 1990 > 1"]),
        "an index does not pose as its volume": ("868 ##$av.1", ["Indexes: v. 1 > 1"]),
        "a lost part does not lend": ("866 ##$av.1-2; 876 ##$3v.1$p1$jlost", ["v. 1 > 2", "v. 2 > 1"]),
        "nor a missing one": ("876 ##$3v.1$p1$jmissing", ["v. 1 > 2"]),
        "nor one that is not for loan": ("876 ##$3v.1$p1$hnot for loan; 876 ##$3v.2$p2", ["v. 1 > 2", "v. 2 > 1"]),
        "the earliest due date": ("876 ##$3v.1$pL1; 876 ##$3v.1$pL2; 876 ##$3v.1$p3$jlost", ["v. 1 > 1 > 2030-02-01"]),
        "no date while a piece is there": ("876 ##$3v.1$pL1; 876 ##$3v.1$p3", ["v. 1 > 1"]),
        "a bound volume speaks for its issues": (
            "866 ##$av.1:no.1-2; 876 ##$3v.1$pL1",
            ["v. 1 no. 1 > 1 > 2030-03-01", "v. 1 no. 2 > 1 > 2030-03-01"],
        ),
        "a book is one row": ("876 ##$pL1", [" > 1 > 2030-03-01"]),
    },
)
def test_flat_rows(fields, rows, loans):
    assert flat_rows(f"{LENDS}; {fields}", circulation=loans) == rows


def test_a_flat_part_has_the_policy_of_the_copies_that_hold_it():
    refuses = LENDS.replace("aaeng", "baeng")
    assert flat_rows(f"{LENDS}; 866 ##$av.1", f"{refuses}; 866 ##$av.1-2") == ["v. 1 > 1", "v. 2 > 2"]


def test_a_copy_without_items_still_lends_what_another_has_lost():
    assert flat_rows(f"{LENDS}; 866 ##$av.1; 876 ##$3v.1$p1$jlost", f"{LENDS}; 866 ##$av.1") == ["v. 1 > 1"]


def test_flat_locations_have_ids():
    assert tree("zig-flat", "").xpath("//@targetLocationId-26") == ["LIB", "LIB/MAIN"]


@pytest.mark.parametrize("level", ["B-2", "B-4", "C-2", "C-3"])
def test_a_library_states_the_policies_that_its_records_do_not(profile, level):
    own = profile('[settings]\nlendingPolicy = "will"\nreproductionPolicy = "willNot"\nlendingFee = "EUR 8"')
    stated = LENDS.replace("aaeng", "baeng")
    for record, lending, copying in (SILENT, "1", "2"), ("", "1", "2"), (stated, "2", "1"):
        run = convert(f"{record}; 876 ##$p1", level=level, profiles=own)
        assert set(run["//*[contains(name(), 'LendingInfo')]/@servicePolicy-109"]) == {lending}
        assert set(run["//*[contains(name(), 'ReproductionInfo')]/@servicePolicy-109"]) == {copying}
        assert bool(run["//serviceFee-110"]) == (lending == "1")
    assert b", 1, 2, " in written("opac1998", SILENT, profiles=own)


def test_a_librarys_refusal_does_not_overrule_a_record_that_lends(profile):
    assert flat_rows(f"{LENDS}; 876 ##$p1", profiles=profile('[settings]\nlendingPolicy = "willNot"')) == [" > 1"]


def test_a_wrong_policy_names_its_setting(profile):
    with pytest.raises(marc2zh.TableError, match=r"own\.toml: settings\.lendingPolicy: 'yes' is not one of"):
        marc2zh.Converter(profiles=profile('[settings]\nlendingPolicy = "yes"'))


def test_an_opac_holding_has_marcs_own_codes():
    fields = f"{LENDS}; 007 ta; 852 ##$aLIB$bMAIN$cREF$kFolio$hQA1$i.B2$t2$zAsk$xSECRET; 866 ##$av.1-3; 868 ##$av.1/3"
    [holding] = tree("opacxml", fields).iter("holding")
    assert " | ".join(node.text for node in holding[:-1]) == (
        "y | 4 | ta | 4 | 8 | 1 | 240115 | LIB | MAIN | REF | QA1 .B2 | Folio | 2 | Ask | v.1-3; Indexes: v.1/3"
    )


@rules(
    ("item", "said"),
    {
        "on the shelf": ("$p1$javailable$3v.1", "1 will lend 1 0 0 v.1"),
        "on loan, with holds": ("$pL2", "0 2030-02-01 will lend on loan L2 0 1"),
        "lost": ("$p1$jlost", "0 will lend lost 1 0 0"),
        "on the shelf, but not for loan": ("$p1$javailable$hnot for loan", "0 will not lend not for loan 1 0 0"),
        "of unknown status": ("$p1", "0 will lend status not known 0 0"),
    },
)
def test_an_opac_circulation(item, said, loans):
    found = tree("opacxml", f"{LENDS}; 876 ##{item}", circulation=loans).xpath("//circulation/*")
    assert " ".join(node.text or node.get("value") for node in found) == said


def test_unknown_statuses_are_one_warning_whose_advice_works(profile):
    texts, diagnostics = ["876 ##$p1; 876 ##$p2$junknown", "876 ##$p3"], []
    written("opacxml", *texts, diagnostics=diagnostics)
    assert [each.code for each in diagnostics] == ["unknown-status"]
    found = tree("opacxml", *texts, profiles=profile('[settings]\nusualStatus = "available"'))
    assert found.xpath("//circulation[availableNow/@value = 1]/itemId/text()") == ["1", "3"]


def test_an_opac_record_has_each_copy_and_the_public_part_of_the_title():
    found = tree(
        "opacxml", f"{BOOK}; 999 ##$mA$lX$aQA1$i1$oSECRET; 999 ##$mA$lX$aQA2$i2", profiles="symphony", institution="I"
    )
    assert (found.xpath("//callNumber/text()"), found.xpath("//@tag")) == (["QA1", "QA2"], ["001", "245"])


def test_c2_has_no_pieces_and_other_levels_are_refused():
    assert tree("opacxml", "876 ##$p1$javailable", level="C-2").xpath("//itemId") == []
    assert list(marc2zh.validate(written("opacxml", "876 ##$p1$javailable"), "C-2")) != []
    assert list(marc2zh.validate(written("opacxml", "876 ##$p1$jlost").replace(b'"0"', b'"no"'))) != []
    with pytest.raises(marc2zh.UsageError, match="its levels are C-2, C-3"):
        written("opacxml", "", level="B-2")


@needs_shared
def test_opac_records_are_valid_against_yazs_xsd(tmp_path):
    marc2zh.Converter(circulation=SAMPLES / "example-3-loans.csv").write(
        sorted(SAMPLES.glob("*.mrk")), tmp_path, format="opacxml", split=True
    )
    xsd = etree.XMLSchema(etree.parse(SHARED / "spec" / "opacxml.xsd"))
    assert [xsd.validate(etree.parse(path)) for path in tmp_path.iterdir()] == [True] * 7


@pytest.mark.skipif(not ctypes.util.find_library("yaz"), reason="YAZ is not installed")
def test_yaz_reads_an_opac_record_back(loans):
    [record] = tree("opacxml", f"{LENDS}; 852 ##$aLIB$bSjö$hQA1; 866 ##$av.1-2; 876 ##$3v.1$pL2", circulation=loans)
    document, yaz = etree.tostring(record, encoding="utf-8"), ctypes.CDLL(ctypes.util.find_library("yaz"))
    for maker in yaz.yaz_marc_create, yaz.nmem_create, yaz.wrbuf_alloc:
        maker.restype = ctypes.c_void_p
    marc, memory, text = (ctypes.c_void_p(make()) for make in (yaz.yaz_marc_create, yaz.nmem_create, yaz.wrbuf_alloc))
    opac = ctypes.c_void_p()
    assert yaz.yaz_xml_to_opac(marc, document, ctypes.c_size_t(len(document)), ctypes.byref(opac), None, memory, None)
    yaz.yaz_opac_decode_wrbuf(marc, opac, text)
    yaz.wrbuf_cstr.restype = ctypes.c_char_p
    again = etree.fromstring(
        b"<holdings>" + yaz.wrbuf_cstr(text).partition(b"<holdings>")[2].partition(b"</opacRecord>")[0]
    )

    def content(holdings):
        return [(node.tag, node.text or node.get("value")) for node in holdings.iter() if not len(node)]

    assert content(again) == content(record[1]) != []


def csv_rows(*texts, level="B-2", **options):
    return list(csv.DictReader(io.StringIO(written("csv", *texts, level=level, **options).decode("utf-8-sig"))))


@rules(
    ("statement", "figures"),
    {
        "a run": ("v.1(1990)-v.5(1994)", "1,5,1990,1994,no,no"),
        "a gap": ("v.1(1990)-v.2(1991),v.5(1994/1995)", "1,5,1990,1995,no,yes"),
        "a gap in years": ("1990-1992,1995", ",,1990,1995,no,yes"),
        "an open run has no last": ("v.1(1990),v.3(1992)-", "1,,1990,,yes,yes"),
        "a later year is not the first": ("v.1,v.3(1992)", "1,3,,1992,no,yes"),
        "issues are no volumes": ("no.1-9", ",,,,no,no"),
        "doubt": ("v.1-5$zSome issues lacking", "1,5,,,no,unknown"),
        "text": ("Ask at the desk", ",,,,unknown,unknown"),
    },
)
def test_a_csv_row_sums_up_its_extent(statement, figures):
    [row] = csv_rows(f"866 ##$a{statement}")
    columns = "first_volume", "last_volume", "first_year", "last_year", "open", "gaps"
    assert ",".join(row[column] for column in columns) == figures


@rules(
    ("level", "column", "cells"),
    {
        "B-1: institutions": ("B-1", "institution", ["LIB"]),
        "B-2: units": ("B-2", "unit", ["basic", "index", "basic"]),
        "B-3: parts": ("B-3", "part", ["v.1", "v.2", "v.1/2", "v.7"]),
        "C-2: copies": ("C-2", "holdings", ["v.1-2; Indexes: v.1/2", "v.7"]),
        "C-3: pieces, and a copy that has none": ("C-3", "status", ["on loan", "lost", ""]),
        "B-4: the same": ("B-4", "due", ["2030-03-01", "", ""]),
    },
)
def test_what_a_csv_row_is(level, column, cells, loans):
    texts = "866 ##$av.1-2; 868 ##$av.1/2; 876 ##$3v.1$pL1; 876 ##$3v.2$p2$jlost", "852 ##$aLIB$bANNEX; 866 ##$av.7"
    assert [row[column] for row in csv_rows(*texts, level=level, circulation=loans)] == cells


@pytest.mark.parametrize("level", LEVELS)
def test_no_cell_is_a_formula(level):
    rows = csv_rows("004 =1; 852 ##$a+1$b-1$h@A1$z=2$xSECRET; 876 ##$p=3$3=4", level=level)
    assert rows[0]["title_id"] == "'=1"
    assert not [cell for row in rows for cell in row.values() if cell.startswith(tuple("=+-@")) or "SECRET" in cell]


def test_a_csv_report_lists_the_records_to_mend(cli, tmp_path):
    cli("convert", "-", "--report", "mend.csv", stdin=iso("866 ##$a=Ask", "852 ##$zx"))
    rows = list(csv.DictReader((tmp_path / "mend.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["kind"], row["id"], row["detail"][:5]) for row in rows] == [
        ("rejected", "h2", ""),
        ("warning", "h1", "'=Ask"),
    ]
    assert rows[1]["mend"].startswith("Follow the advice")
