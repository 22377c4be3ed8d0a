import csv
import doctest
import io

import openpyxl
import pytest

import marc2zh
from marc2zh.api import cataloguing
from tests.helpers import BIB, BOOK, SAMPLES, iso, rules

FIXED = "2401155p####8###1001aaeng0240115"
PATTERN = "853 20$81$av.$bno.$i(year)"


def found(*records, **options):
    return [(each.field, each.code) for each in marc2zh.check(iso(*records), **options)]


@rules(
    ("wrong", "right", "field", "code"),
    {
        "a type of record": ("LDR 00000na##a22000004n#4500", "LDR 00000nv##a2200000m##4500", "LDR", "fixed-code"),
        "a blank level": ("LDR 00000ny##a2200000#n#4500", "", "LDR", "fixed-blank"),
        "a short 008": ("008 240115", f"008 {FIXED}", "008", "fixed-length"),
        "a lending code": (
            f"008 {FIXED.replace('1aa', '1qa')}",
            f"008 {FIXED.replace('1aa', '1||')}",
            "008",
            "fixed-code",
        ),
        "an indicator": ("852 91$aLIB", "852 81$aLIB", "852", "indicator"),
        "a blank one": ("866 3#$av.1", "866 #0$av.1", "866", "blank-indicator"),
        "two institutions": ("852 ##$aLIB$aOTHER", "852 ##$aLIB$bA$bB$91$92", "852", "repeated-subfield"),
        "an ISSN": ("022 ##$a1234-5670", "022 ##$a1234-5679$y1234-5670", "022", "check-digit"),
        "an ISBN": ("020 ##$a0306406153", "020 ##$a0306406152 (pbk.)", "020", "check-digit"),
        "no link": (f"{PATTERN}; 863 40$a1", f"{PATTERN}; 863 40$81.1$a1", "863", "no-link"),
        "no pattern": (f"{PATTERN}; 863 40$82.1$a1", f"{PATTERN}; 863 40$801.10$a1", "863", "no-captions"),
        "one link twice": (
            f"{PATTERN}; 863 41$81.1$a1; 863 41$81.1$a2",
            f"{PATTERN}; 863 41$81.1$a1; 863 41$81.10$a2",
            "863",
            "repeated-link",
        ),
        "no caption": (
            f"{PATTERN}; 863 41$81.1$a1$c2",
            f"{PATTERN}; 863 41$81.1$a1$zc",
            "863",
            "value-without-caption",
        ),
        "an item's link": (
            f"{PATTERN}; 863 41$81.1$a1; 876 ##$81.2$p1",
            f"{PATTERN}; 863 41$81.1$a1; 876 ##$81.1$p1",
            "876",
            "item-without-part",
        ),
        "a commitment": (
            "583 ##$acommitted to retain$c2012",
            "583 ##$acommitted to retain$c2012$d2035$fWEST; 583 ##$acondition reviewed",
            "583",
            "incomplete-commitment",
        ),
        "years backwards": (
            f"{PATTERN}; 863 40$81.1$a1-5$i1994-1990",
            f"{PATTERN}; 863 40$81.1$a1-5$b7-3$i1990-94",
            "863",
            "backward-range",
        ),
        "a year against its volume": (
            "866 30$av.1(1990)-v.5(1994); 866 30$av.3(1950)",
            "866 30$av.1(1990)-v.5(1994); 866 30$av.1(1950)-v.2(1951),v.4(1953)",
            "866",
            "years-against-volumes",
        ),
        "an item outside": (
            "866 30$av.1; 876 ##$3v.9$p1",
            "866 30$av.1-9; 876 ##$3v.9$p1",
            "876",
            "piece-outside-extent",
        ),
        "a barcode twice": ("876 ##$p1; 876 ##$p1", "876 ##$p1; 876 ##$p2", "876", "barcode-twice"),
        "a statement": ("867 30$av.1-5 ditto", "867 30$av.1-5", "867", "text-not-understood"),
        "a note": ("866 30$av.1-5$zv.4 eaten by mice", "866 30$av.1-5$zLacks v.4:no.2", "866", "unclear-note"),
    },
)
def test_a_fault_is_found_and_its_right_neighbour_left_alone(wrong, right, field, code):
    assert (found(wrong), found(right)) == ([(field, code)], [])


@rules(
    ("field", "corrected"),
    {
        "an 008 with blanks after it": (f"008 {FIXED}########", f"=008  {FIXED}".replace("#", "\\")),
        "one that is shifted": (f"008 2{FIXED[:-1]}#", ""),
        "an index's pattern": ("855 20$81$av.", "=855  \\\\$81$av."),
        "the same subfield twice": ("852 01$aLIB$aLIB$bA", "=852  01$aLIB$bA"),
        "two that differ": ("852 01$aLIB$aOTHER", ""),
    },
)
def test_a_correction_is_given_where_it_is_certain(field, corrected):
    assert [each.corrected for each in marc2zh.check(iso(field))] == [corrected]


def test_a_finding_names_its_record_and_quotes_the_right_field():
    (finding,) = marc2zh.check(iso("", "245 00$aTides; 866 30$av.1; 866 30$av.2 ditto"))
    assert finding[:3] + finding[-1:] == ("h2", "Tides", "LIB/MAIN", 2)
    assert finding.found == "=866  30$av.2 ditto"


def test_local_and_bibliographic_fields_are_left_alone():
    assert found(f"{BIB}; 008 short; 022 ##$a1234-5670; 852 ##$aLIB; 949 99$aA$aB") == []


def test_a_suppressed_record_is_checked_too():
    record = f"{BOOK}; 942 ##$n1; 952 ##$aA$p1; 952 ##$aA$p1"
    assert found(record, profiles="koha") == [("952", "barcode-twice")]


def test_a_barcode_of_two_titles_is_only_a_notice():
    assert [each.severity for each in marc2zh.check(iso("876 ##$p1", "004 t2; 876 ##$p1"))] == ["notice"]


def test_only_the_chosen_locations():
    assert found("852 9#$aA", "022 ##$a1; 852 ##$aB", only_locations="B") == [("022", "check-digit")]


def test_a_damaged_record_is_an_error(cli):
    done = cli("check", "-", stdin=iso("")[:60] + b"\x1d" + iso(""))
    (row,) = csv.DictReader(io.StringIO(done.stdout_bytes.decode("utf-8-sig")))
    assert (done.exit_code, row["code"], row["position"]) == (1, "damaged-record", "1")


@pytest.mark.parametrize(("record", "code"), [("", 0), ("866 30$av.1 ditto", 0), ("852 9#$aA", 1)])
def test_only_an_error_fails(cli, record, code):
    assert cli("check", "-", stdin=iso(record)).exit_code == code


def test_the_workbook(cli):
    cli("check", "-", "-o", "list.xlsx", stdin=iso("001 00221067403040003841; 852 9#$aA"))
    sheet = openpyxl.load_workbook("list.xlsx").active
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:K2")
    assert [(sheet[name].value, sheet[name].data_type) for name in ("A2", "G2")] == [
        ("00221067403040003841", "s"),
        ("=852  9\\$aA", "s"),
    ]


def test_an_input_is_never_overwritten(cli, tmp_path):
    (tmp_path / "in.mrk").write_bytes(data := (SAMPLES / "serial.mrk").read_bytes())
    assert [cli(command, "in.mrk", "-o", "in.mrk").exit_code for command in ("check", "recode")] == [2, 2]
    assert (tmp_path / "in.mrk").read_bytes() == data


def test_the_examples_in_the_docstrings():
    assert doctest.testmod(cataloguing) == (0, 5)
