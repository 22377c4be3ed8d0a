"""MARC output keeps what it can, is valid, and says what it drops."""

import io

import pymarc
import pytest

import marc2zh
from tests.helpers import BIB, iso, rules


def written(*records, **options):
    report = marc2zh.Converter(**options).write(iso(*records), output := io.BytesIO(), format="mrk")
    lines = [line[1:].replace("  ", " ", 1).replace("\\", "#") for line in output.getvalue().decode().splitlines()]
    return lines, dict(report.not_written)


@pytest.mark.parametrize(
    "field",
    [
        "003 XXX",
        "005 20210520081217.0",
        "014 1#$a1783291$bOCoLC",
        "022 0#$a1234-5679$y2049-3630",
        "035 ##$a(OCoLC)1783291",
        "245 00$aTideland review :$bTR.",
        "506 1#$aMembers only$fOnline access with authorization$2star",
        "561 1#$aFrom the founder$5XXX",
        "583 ##$acommitted to retain$c20120502$d20351231$fWEST$fWEST Gold$2pda",
        "843 ##$aMicrofilm.$bOslo :$cFilm,$d1990.",
        "845 ##$aNo copying;$bthe donor",
        "852 01$aLIB$cSTACKS$hQA1",
        "852 70$aLIB$bMAIN$bEAST$cREF$eHigh Street$hA 1$nxxu$2rvk",
        "856 41$uhttp://example.org/a$uhttp://example.org/b$qtext/html$zOn campus",
    ],
)
def test_a_field_is_kept_as_it_was_coded(field):
    lines, dropped = written(field)
    assert ([line for line in lines if line[:3] == field[:3]], dropped) == ([field], {})


@rules(
    ("fields", "dropped"),
    {
        "a private field": ("561 ##$aHUSH; 561 ##$aLIB", {"561": 2}),
        "a staff note": ("852 ##$aLIB$xHUSH; 866 30$80$av.1$xHUSH", {"852$x": 1, "866$x": 1}),
        "an action's agent": ("583 ##$acommitted to retain$kHUSH", {"583$k": 1}),
        "a password": ("856 40$uhttp://example.org/a$kHUSH", {"856$k": 1}),
        "a local field": ("949 ##$aHUSH", {"949": 1}),
        "a price": ("876 ##$p1$cHUSH$jin", {"876$c": 1}),
        "a barcode that has moved to an 876": ("852 ##$aLIB$p391", {}),
        "the title's description": (f"{BIB}; 852 ##$aLIB; 500 ##$aHUSH", {}),
    },
)
def test_what_is_not_written_is_counted(fields, dropped):
    lines, counted = written(fields)
    assert (counted, "HUSH" in "".join(lines)) == (dropped, False)


def test_the_summary_names_it(cli):
    assert "in the source and not written: 561 (1)" in cli("convert", "-", "-f", "mrk", stdin=iso("561 ##$aA")).stderr


def test_words_that_a_row_leaves_out_stay_out(profile):
    own = profile("[notes]\naccess = { from = '506$a', remove = ' Code.*' }")
    assert "506 ##$aMembers only" in written("506 1#$aMembers only Code 1234", profiles=own)[0]


@rules(
    ("fields", "expected"),
    {
        "an index": ("868 41$80$av.1-10(1990-1999)", ["855 ##$81$av.$i(year)", "865 #1$81.1$a1-10$i1990-1999"]),
        "an item in a range": ("866 30$80$av.1-3,v.5; 876 ##$3v.2$p1", ["876 ##$81.1$3v.2$p1"]),
        "an item that is a run": ("866 30$80$av.1-3,v.5; 876 ##$3v.5$p1", ["876 ##$81.2$3v.5$p1"]),
        "a part of a single volume": ("866 30$80$av.5; 876 ##$3v.5:pt.1$p1", ["876 ##$3v.5:pt.1$p1"]),
        "an item outside": ("866 30$80$av.1-3; 876 ##$3v.9$jlost$p1", ["876 ##$3v.9$jlost$p1"]),
        "no extent": ("852 ##$aLIB", ["LDR 00000ny  a22000002n 4500"]),
        "an alternative level": (
            "853 20$81$av.$bno.$u12$vr$gno.; 863 40$81.1$a2-3$b1-12$g13-36",
            ["853 23$81$av.$bno.$u12$vr$gno."],
        ),
        "a German month": ("866 30$80$a3.1971,5(Mai)", ["863 41$81.1$a3$b5$i1971$j05"]),
        "a month that readers would drop": ("866 30$80$a1990:1(Jan.)", ["866 41$80$a1990:1(Jan.)"]),
    },
)
def test_it_is_valid(fields, expected):
    lines = written(fields)[0]
    assert [line for line in expected if line not in lines] == [], lines


def test_an_lhr_has_one_oclc_number():
    records = iso(f"{BIB}; 035 ##$a(OCoLC)77", "014 1#$a55$bOCoLC; 035 ##$a(OCoLC)ocm077; 035 ##$a(X)55; 245 00$aT")
    marc2zh.Converter().write(records, output := io.BytesIO(), format="oclc-lhr")
    (record,) = pymarc.MARCReader(output.getvalue())
    assert [each.value() for each in record.get_fields("004", "014", "035", "245")] == ["77", "(OCoLC)ocm077", "(X)55"]
