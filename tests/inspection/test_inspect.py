import csv
import random
import string
from pathlib import Path

import pymarc
import pytest

from marc2zh.inspection.roles import has_check_digit
from tests.helpers import BIB, BOOK, Converted, iso, records, rules


def barcode(number):
    return next(code for last in range(10) if has_check_digit(code := f"3901500{number:06}{last}"))


def book(number, fields):
    return f"{BOOK.replace('t1', f't{number}')}; {fields}"


def shuffled(item, seed):
    """The same field under other subfield codes."""
    codes = string.ascii_lowercase + string.digits
    others = dict(zip(codes, random.Random(seed).sample(codes, len(codes)), strict=True))
    head, *subfields = item.split("$")
    return "$".join([head, *(others[each[0]] + each[1:] for each in subfields)])


def drafted(cli, texts, level="C-3"):
    source = b"<collection>%s</collection>" % b"".join(map(pymarc.record_to_xml, records(*texts)))
    assert cli("inspect", "-", "--draft-profile", "draft.toml", stdin=source).exit_code == 0
    return Converted(source, level, profiles="draft.toml", institution="I")


@pytest.mark.parametrize("seed", range(5))
def test_a_draft_knows_the_subfields_by_their_values(cli, seed):
    def item(number):
        library, shelf = ("MAIN", "EAST")[number % 2], ("stacks", "ref", "folio")[number % 3]
        status = "Withdrawn" if number == 4 else "Available"
        subfields = (
            f"$a{700000 + number}$bBOOK$c{barcode(number)}$d{shelf}$e{library}$fQA{number + 1} .B7$gv.{number + 1}"
        )
        return shuffled(f"949 ##{subfields}$h{status}$i2020-01-0{number % 9 + 1}$jSECRET: ask Desk {number}.", seed)

    run = drafted(cli, [book(number, item(number)) for number in range(12)], "B-4")
    assert run["pieceDesignation"] == [barcode(number) for number in range(12)]
    assert run["institutionOrSiteId"][:6] == ["I", "MAIN", "stacks", "I", "EAST", "ref"]
    assert (run["locator"][2], run.parts[1], run["circStatus"][3:5]) == ("QA2 .B7", "v.2", ["0", "19"])
    assert b"SECRET" not in run.xml + Path("draft.toml").read_bytes() and run.warnings == []


@rules(
    ("fields", "barcodes"),
    {
        "an item is tied to its 852": (
            "852 ##$bA$82210000000000001; 852 ##$bB$82220000000000001; 940 ##$e2220000000000001$pX0000001",
            {"I/B": "X0000001"},
        ),
        "or to a field that stands for one": (
            "HLD ##$lLAW$sstacks$92210000000000001; ITM ##$r2210000000000001$bX0000001",
            {"I/LAW/stacks": "X0000001"},
        ),
        "indicators tell items from other fields": (
            "999 91$bX0000001$lmain$vv.1; 999 00$a2020-01-01$cX9999999",
            {"I/main": "X0000001"},
        ),
        "a second field for the same items is left": (
            "949 ##$iX0000001$lMAIN; 949 ##$iX0000002$lMAIN; 959 ##$bX0000001$lold",
            {"I/MAIN": "X0000001 X0000002"},
        ),
        "and so is one beside 876": ("852 ##$bA; 876 ##$p1; 980 ##$nX0000001$bFUND", {"I/A": "1"}),
        "an 876 may have subfields of its own": (
            "852 ##$bA$82210000000000001; 852 ##$bB$82220000000000001; 876 ##$e2220000000000001$iX0000001$pold",
            {"I/B": "X0000001"},
        ),
        "an 852 may be the item": ("852 ##$lMAIN$i39015000000011; 852 ##$lEAST$i39015000000029", None),
    },
)
def test_what_a_draft_takes_for_items(cli, fields, barcodes):
    expected = barcodes or {"I/MAIN": "39015000000011", "I/EAST": "39015000000029"}
    assert drafted(cli, [book(1, fields)]).barcodes == expected


@rules(
    "fields",
    {
        "by the tag's name": "H52 ##$bLAW$82210000000000001; H66 ##$av.1-5$zSECRET lacks v.3$82210000000000001",
        "by a subfield": "999 92$ac1000001$bLAW; 999 93$0c1000001$2866$3y$av.1-5$zSECRET lacks v.3",
    },
)
def test_a_draft_reads_holdings_fields_and_publishes_none_of_their_notes(cli, fields):
    run = drafted(cli, [f"{BIB}; {fields}"], "B-3")
    assert (list(run.copies), "v.3" in run.parts, b"SECRET" in run.xml) == (["I/LAW"], False, False)
    assert "staff-note-limits" in run.warnings


def test_a_volume_at_the_end_of_a_call_number_is_no_further_copy(cli):
    run = drafted(cli, [book(1, "; ".join(f"999 ##$aQA1 .B7 V.{n}$iX000000{n}$lMAIN" for n in (1, 2)))], "B-2")
    assert (run.copies, run["unionCatShelfMark"], run.summaries) == ({"I/MAIN": 1}, ["QA1 .B7"], ["v.1-v.2"])


def test_the_screen_says_what_the_export_holds(cli):
    holdings = "866 ##$av.1-5; 866 ##$aask at the desk; 876 ##$p1$jLost"
    unread = f"{BOOK}; 949 ##$i{barcode(1)}$lSTACKS$mMAIN$oSECRET: ask Desk 1.; 948 ##$a2020-01-01"
    said = " ".join(cli("inspect", "-", stdin=iso(holdings, unread, "852 ##$bEAST\x1b[2J")).stdout.split())
    for words in (
        "Format ISO 2709 (3)",
        "System symphony",
        "Records holdings (2), bibliographic (1)",
        "Statuses Lost (1)",
        "1 of 2 understood (50%)",
        f"949 1 field, items: $i BARCODE ({barcode(1)}), $l LOCATION (STACKS), $m LOCATION (MAIN), $o free text",
        "948 1 field: $a date",
        "give --institution",
    ):
        assert words in said
    assert "SECRET" not in said and "\x1b" not in said


def test_what_a_profile_reads_is_not_listed_as_unread(cli):
    said = cli("inspect", "-", "--profile", "symphony", stdin=iso(f"{BOOK}; 949 ##$i1$lSTACKS$mMAIN")).stdout
    assert "MAIN/STACKS (1)" in said and "Not read" not in said


def test_the_drafted_locations_fit_the_export_and_hold_no_formula(cli):
    source = iso("852 ##$aLIB$bMAIN$cREF", "852 ##$aLIB$b=1+1")
    cli("inspect", "-", "--draft-locations", "places.csv", stdin=source)
    rows = list(csv.DictReader(Path("places.csv").read_text("utf-8-sig").splitlines()))
    assert {row["code"]: row["count"] for row in rows} == {"LIB": "2", "MAIN": "1", "MAIN/REF": "1", "'=1+1": "1"}
    Path("places.csv").write_text(Path("places.csv").read_text("utf-8").replace("1+1,", "1+1,Sums"), "utf-8")
    run = Converted(source, locations="places.csv")
    assert ("Sums" in run["locationName"], run.warnings) == (True, [])


def test_a_draft_never_replaces_an_edited_one(cli):
    Path("own.toml").write_text("# mine")
    assert cli("inspect", "-", "--draft-profile", "own.toml", stdin=iso("")).exit_code == 2
    assert Path("own.toml").read_text() == "# mine"


def test_the_notes_that_cause_doubt_come_with_the_lines_that_settle_them(cli, tmp_path):
    texts = [f"004 t{n}; 866 ##$av.1-9$zv.{n} wears a green ribbon" for n in (1, 2)]
    (tmp_path / "in.mrc").write_bytes(
        iso(*texts, "004 t3; 866 ##$av.1-9$xv.3 HUSH", "004 t4; 866 ##$av.1-9$zLacks v.2")
    )
    assert "in doubt: some parts of 3 titles" in cli("convert", "in.mrc").stderr
    shown = cli("inspect", "in.mrc").stdout
    assert '  note1 = ["wears a green ribbon"]  # in 2 records' in shown
    assert ("hush" in shown, "lacks" in shown, "--staff-notes" in shown) == (False, False, True)
    lines = cli("inspect", "in.mrc", "--staff-notes").stdout.splitlines()
    (tmp_path / "own.toml").write_text("\n".join(line for line in lines if "[" in line))
    assert "in doubt" not in cli("convert", "in.mrc", "--profile", "own.toml").stderr
