import io
import re

import pymarc
import pytest

import marc2zh
from tests.helpers import BIB, BOOK, iso, records, rules
from tests.properties.round_trip import as_marc


def lines(*texts, tags="85[3-5]|86", statements="coded", **options):
    written = as_marc(records(*texts), "mrk", statements, **options).decode()
    return [line[1:].replace("  ", " ", 1) for line in written.splitlines() if re.match(f"=({tags})", line)]


def write(texts, form, **options):
    output, diagnostics = io.BytesIO(), []
    report = marc2zh.Converter(**options).write(records(*texts), output, format=form, on_diagnostic=diagnostics.append)
    return list(pymarc.MARCReader(output.getvalue())), report, " ".join(each.detail for each in diagnostics)


@rules(
    ("statement", "fields"),
    {
        "a gap stands before the break": ("v.1-3,v.5", ["853 33$81$av.", "863 30$81.1$a1-3$wg", "863 31$81.2$a5"]),
        "equal ends are repeated": ("v.3:no.1-6", ["853 33$81$av.$bno.", "863 40$81.1$a3-3$b1-6"]),
        "an open run has a hyphen on every level": (
            "v.1(1990:Mar.)-",
            ["853 33$81$av.$i(year)$j(month)", "863 40$81.1$a1-$i1990-$j03-"],
        ),
        "each change of levels starts a link": (
            "v.1,v.3:no.2,v.5",
            [
                "853 33$81$av.",
                "853 33$82$av.$bno.",
                "853 33$83$av.",
                "863 41$81.1$a1$wg",
                "863 41$82.1$a3$b2$wg",
                "863 41$83.1$a5",
            ],
        ),
        "years alone stand in $a": ("1990-1994", ["853 33$81$a(year)", "863 30$81.1$a1990-1994"]),
        "two levels never share a caption": ("3.1971,5", ["853 33$81$a(*)$b(**)$i(year)", "863 41$81.1$a3$b5$i1971"]),
        "a level with one end stays text": (
            "v.1-v.3:no.2,v.7",
            ["853 33$81$av.", "863 41$81.1$a7", "866 41$82$av.1-v.3:no.2"],
        ),
        "what is not understood stays as it is": ("Odd years", ["866 30$80$aOdd years$zAs recorded, not interpreted"]),
        "a doubt is a note": ("v.1-2$xScattered", ["853 33$81$av.", "863 30$81.1$a1-2$zMay be incomplete"]),
        "and so is a moving wall": ("v.1-$xKeep 2 yrs", ["853 33$81$av.", "863 30$81.1$a1-$zlatest 2 years retained"]),
    },
)
def test_a_statement_is_coded(statement, fields):
    assert lines(f"866 ##$a{statement}") == fields


@rules(
    ("fields", "expected"),
    {
        "the pattern is kept": (
            "853 20$81$av.$bno.$u4$vr$i(year)$wq$x01; 863 40$81.1$a1-2$b1-4$i1990-1991",
            ["853 23$81$av.$bno.$u4$vr$i(year)$wq$x01", "863 40$81.1$a1-2$b1-4$i1990-1991"],
        ),
        "an unpublished part is a break": (
            "853 00$81$av.; 863 40$81.1$a1; 863 44$81.2$a2; 863 40$81.3$a3",
            ["853 33$81$av.", "863 41$81.1$a1$wn", "863 41$81.2$a3"],
        ),
        "items make an extent": ("876 ##$3v.1$p1; 876 ##$3v.2$p2", ["853 33$81$av.", "863 30$81.1$a1-2"]),
    },
)
def test_coded_fields(fields, expected):
    assert lines(fields) == expected


def test_text_has_no_coded_field():
    coded = "853 00$81$av.$i(year); 863 30$81.1$a1-3$i1990-1992$wg; 863 31$81.2$a5$i1994"
    assert lines(coded, statements="text") == ["866 31$80$av.1(1990)-v.3(1992),v.5(1994)"]


@rules(
    ("texts", "ids"),
    {
        "copies that are alike share a record": (["852 ##$aA$t1; 866 ##$av.1", "852 ##$aA$t2; 866 ##$av.1"], ["h1"]),
        "those that differ do not": (["866 ##$ac.1: v.1-5; 866 ##$ac.2: v.1"], ["h1-1", "h1-2"]),
        "each location has its own": (["852 ##$aA; 852 ##$aB"], ["h1-1", "h1-2"]),
        "without an id, the place gives one": (["001 -; 852 ##$aA"], ["t1-559aead0"]),
    },
)
def test_records_and_their_ids(texts, ids):
    assert lines(*texts, tags="001") == [f"001 {each}" for each in ids]


def test_what_the_source_does_not_give_is_coded_as_unknown():
    assert lines(f"{BOOK}; 852 ##$aA$bB", tags="LDR|00[78]") == [
        "LDR 00000nx  a22000002n 4500",
        "007 zu",
        "008 0000000u\\\\\\\\0\\\\\\0001uuund0000000",
    ]


def test_public_notes_come_out_and_staff_notes_never():
    fields = "583 1#$acommitted to retain$d2040$xHUSH$5A; 583 0#$aHUSH; 852 ##$aA$xHUSH$z¤5 {a}; 856 40$uhttp://a.example$xHUSH"
    assert lines(fields, tags="5|852|856") == [
        "583 1\\$acommitted to retain$d2040$5A",
        "852 \\\\$aA$z{dollar}5 {lcub}a{rcub}",
        "856 40$uhttp://a.example",
    ]


def test_many_items_go_on_in_further_records():
    texts = ["; ".join(["866 ##$av.1-3000", *(f"876 ##$3v.{n}$p3900000{n:07}$javailable" for n in range(1, 3001))])]
    written, _, _ = write(texts, "marc")
    assert [record["001"].data for record in written] == ["h1", "h1+2"]
    (title,) = marc2zh.read_holdings(written)
    assert (len(title.locations[0].pieces), title.locations[0].number_of_copies) == (3000, 1)


def test_a_long_text_goes_on_in_further_fields():
    (record,), _, _ = write(["866 ##$a" + "é" * 6000], "marc")
    assert "".join(field["a"] for field in record.get_fields("866")) == "é" * 6000


def test_a_field_that_cannot_fit_rejects_its_title():
    written, report, said = write(["852 ##$aA$z" + "é" * 6000, "004 t2"], "marc")
    assert (len(written), report.rejected, "852 of h1 would be longer" in said) == (1, 1, True)


@rules(
    ("texts", "numbers", "said"),
    {
        "the number is the title's": ([f"{BIB}; 035 ##$a(OCoLC)ocm0042", ""], ["42"], ""),
        "without one it is rejected": ([BIB, ""], [], "no OCLC number"),
        "a title goes whole or not at all": ([f"{BIB}; 035 ##$a(OCoLC)42", "", "852 -"], [], "a load would delete"),
    },
)
def test_local_holdings_records(texts, numbers, said):
    written, _, details = write(texts, "oclc-lhr")
    assert ([record["004"].data for record in written], said in details) == (numbers, True)


def test_the_number_may_come_from_another_file_and_dates_stand_in_a():
    (record,), _, _ = write(
        ["852 ##$aA; 866 ##$a1990:Jan.-1991:May"], "oclc-lhr", bib=records(f"{BIB}; 035 ##$a(OCoLC)42")
    )
    assert (record["852"]["b"], record["863"].get_subfields("a", "b")) == ("A", ["1990-1991", "01-05"])


def test_the_report_counts_and_lists_statements():
    _, report, _ = write(["866 ##$av.1,v.3; 866 ##$aOdd years"], "marc")
    assert report.as_dict()["statements"] == {"coded": 2, "text": 1, "leftAsText": [{"id": "t1", "text": "Odd years"}]}


def test_workers_give_the_same_bytes(cli):
    data = iso(*(f"004 t{n}; 866 ##$av.1-{n + 1}" for n in range(1, 300)))
    one, two = (cli("convert", "-", "-f", "marcxml", "--jobs", jobs, stdin=data) for jobs in (1, 2))
    assert (one.stdout, "statements: 299 coded, 0 left as text" in two.stderr) == (two.stdout, True)


def test_another_kind_of_statements_is_refused():
    with pytest.raises(marc2zh.UsageError, match="coded or text"):
        as_marc(records(""), statements="pairs")


def test_a_row_has_the_title_its_numbers_and_its_gaps():
    texts = f"{BIB}; 022 ##$a0028-0836; 035 ##$a(OCoLC)42", "866 ##$av.1,v.3,v.7"
    (row,) = marc2zh.Converter().rows(records(*texts))
    assert list(row.values())[-4:] == ["Tidewater notes", "0028-0836", "42", "v.2,v.4-v.6"]
