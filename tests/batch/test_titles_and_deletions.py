import pymarc
import pytest

import marc2zh
from marc2zh.batch import intake
from marc2zh.batch.database import temporary_database
from tests.helpers import BIB, Converted, convert, iso, records, rules


@rules(
    ("texts", "titles", "codes"),
    {
        "titles come in order of first appearance": (["004 x", "004 y", "004 x; 852 ##$aOTHER"], ["x", "y"], []),
        "each 004 is a title": (["004 x; 004 y"], ["x", "y"], []),
        "the record before gives the title": ([BIB, "004 -"], ["t1"], ["bibliographic"]),
        "an 014 beats the record before": ([BIB, "004 -; 014 1#$ax"], ["x"], ["bibliographic"]),
        "unless that carries the number": (
            [f"{BIB}; 035 ##$a(OCoLC)77", "004 -; 014 1#$aocm00000077"],
            ["t1"],
            ["bibliographic"],
        ),
        "only an 014 with first indicator 1 links": (["004 -; 014 0#$ay; 014 1#$ax"], ["x"], []),
        "an unlinked record is its own title": (["004 -"], ["h1"], ["no-title-link"]),
        "records without any id stay apart": (["004 -; 001 -", "004 -; 001 -"], [], ["no-title-link"] * 2),
        "an exact duplicate is skipped": (["001 a", "001 a"], ["t1"], ["duplicate"]),
        "different records with one 001 are kept": (["001 a", "001 a; 852 ##$aOTHER"], ["t1"], ["repeated-id"]),
        "a deletion takes the earlier record": (
            ["001 a", "001 a; LDR 00000dy##a22000004n#4500"],
            [],
            ["deleted", "deleted-later"],
        ),
        "a deletion leaves a later record": (
            ["001 a", "001 a; LDR 00000dy##a22000004n#4500", "001 a"],
            ["t1"],
            ["deleted", "deleted-later"],
        ),
        "only withdrawn items are no holding": (["876 ##$p1$jWithdrawn"], [], ["withdrawn"]),
        "a stated extent outlives its withdrawn item": (["876 ##$p1$jWithdrawn; 866 ##$av.1"], ["t1"], []),
        "a record needs a location": (["852 ##$hQA"], [], ["no-location"]),
        "a location has a greatest depth": (["852 ##$aLIB" + "$bx" * 51], [], ["location-too-deep"]),
        "the first sublocation stands for the institution": (["852 ##$bMAIN"], ["t1"], ["no-institution"]),
        "an authority record is skipped": (["LDR 00000nz##a2200000n##4500"], [], ["not-holdings"]),
        "a blank leader is a holdings record": (["LDR 00000#####2200000###4500"], ["t1"], []),
    },
)
def test_titles_and_outcomes(texts, titles, codes):
    run = convert(*texts)
    assert (run["targetItemId"], run.codes, run.report.read) == (titles, codes, len(texts))


DELETED = "LDR 00000dy##a22000004n#4500; 004 -; 852 -"
DELETED_BIB = BIB.replace("00000nas", "00000das")


@pytest.mark.parametrize("grouped", [False, True])
@rules(
    ("texts", "left", "warnings"),
    {
        "it needs no 004": (["001 a; 852 ##$aA", f"{DELETED}; 001 a", "852 ##$aB"], ["B"], []),
        "it leaves another system's record": (
            ["001 a; 003 X; 852 ##$aA", "001 a; 003 X; 852 ##$aB; 004 t2", f"{DELETED}; 001 a; 003 Y"],
            ["A", "B"],
            ["unmatched-deletion"],
        ),
        "a missing 003 fits any": (["001 a; 003 X; 852 ##$aA", f"{DELETED}; 001 a"], [], []),
        "it takes no later record": ([f"{DELETED}; 001 a", "001 a; 852 ##$aA"], ["A"], ["unmatched-deletion"]),
        "it takes no record of another kind": (["001 t1; 852 ##$aA", DELETED_BIB], ["A"], ["unmatched-deletion"]),
        "a title takes its embedded holdings": ([f"{BIB}; 852 ##$aA", DELETED_BIB], [], []),
        "a title without holdings is a match": ([BIB, DELETED_BIB], [], []),
        "a deleted authority is none": (["LDR 00000dz##a2200000n##4500"], [], []),
    },
)
def test_a_deletion(texts, left, warnings, grouped):
    run = convert(*texts, grouped=grouped)
    assert (list(run.copies), run.warnings, run.report.read) == (left, warnings, len(texts))


def test_a_deletion_reaches_any_title():
    assert convert("001 a", "004 t2", "004 t3", f"{DELETED}; 001 a; 004 t3")["targetItemId"] == ["t2", "t3"]


def test_a_deletion_that_fits_two_systems_takes_both_with_a_warning():
    run = convert("001 a; 003 X", "001 a; 003 Y; 004 t2", f"{DELETED}; 001 a")
    assert (run.structures, run.warnings) == ([], ["ambiguous-deletion"])


def test_a_deleted_title_is_not_given_as_the_bibliographic_record():
    assert b"Tidewater" not in convert(BIB, "", DELETED_BIB, level="B-1").xml


def harvest(*items):
    """Each item is an identifier with a record's text, or with None for a deletion."""
    text = ""
    for identifier, fields in items:
        status, metadata = ' status="deleted"', ""
        if fields is not None:
            status, metadata = "", f"<metadata>{pymarc.record_to_xml(*records(fields)).decode()}</metadata>"
        text += f"<record><header{status}>\n<identifier>{identifier}</identifier></header>{metadata}</record>"
    return f"<OAI-PMH><ListRecords>{text}</ListRecords></OAI-PMH>".encode()


def test_an_oai_header_deletes_the_record_that_had_its_identifier():
    run = Converted(harvest(("oai:x:1", "001 2; 852 ##$aA"), ("oai:x:2", "001 1; 852 ##$aB"), ("oai:x:1", None)))
    assert (list(run.copies), run.warnings) == (["B"], [])


def test_an_oai_header_deletes_a_plain_record_by_the_end_of_its_identifier():
    run = Converted(
        [iso("001 1; 852 ##$aA", "001 2; 852 ##$aB"), harvest(("oai:x:holdings/1", None), ("oai:x:9", None))]
    )
    (unmatched,) = run.report.examples["warning", "unmatched-deletion"]
    assert (list(run.copies), unmatched.id) == (["B"], "oai:x:9")


@rules(
    ("texts", "warnings"),
    {
        "two titles with one id": ([f"{BIB}; 852 ##$aA", f"{BIB}; 500 ##$aOther; 852 ##$aB"], ["repeated-title-id"]),
        "also where the holdings follow": ([BIB, "004 -", f"{BIB}; 500 ##$aOther", "004 -"], ["repeated-title-id"]),
        "one title twice": ([BIB, "", BIB], []),
        "a title that was deleted in between": ([BIB, DELETED_BIB, f"{BIB}; 500 ##$aOther"], []),
        "a title without an id": ([f"{BIB.replace('001 t1', '001 -')}; 852 ##$aA"], ["no-title-id"]),
        "one 004 in two systems": (["001 a; 003 X", "001 a; 003 Y"], ["mixed-systems"]),
        "a record without 003 is of no other system": (["003 X", ""], []),
    },
)
def test_an_id_that_may_not_be_the_titles_own_is_warned_about(texts, warnings):
    assert convert(*texts).warnings == warnings


@rules(
    ("texts", "titles"),
    {
        "its flag goes with a deleted record": ([f"{BIB}; 998 ##$en", "", DELETED_BIB, BIB], ["t1"]),
        "but stays while that record is live": ([f"{BIB}; 998 ##$en", "", BIB], []),
        "and comes with a record that is sent again": ([BIB, "", DELETED_BIB, f"{BIB}; 998 ##$en"], []),
    },
)
@pytest.mark.parametrize("grouped", [False, True])
def test_a_suppressed_title(texts, titles, grouped):
    assert convert(*texts, profiles="sierra", grouped=grouped)["targetItemId"] == titles


def test_the_end_of_a_headers_identifier_does_not_name_a_record_that_had_another_header():
    run = Converted(harvest(("oai:x:7", "001 1; 852 ##$aA"), ("oai:x:1", None)))
    assert (list(run.copies), run.warnings) == (["A"], ["unmatched-deletion"])


def test_a_deletion_names_a_title_by_its_key_or_its_001():
    title, deletion = f"{BIB}; 907 ##$a.b1; 852 ##$aA", DELETED_BIB
    deletions = deletion, f"{deletion}; 907 ##$a.b1", f"{deletion}; 907 ##$a.b2"
    assert [convert(title, each, profiles="sierra")["targetItemId"] for each in deletions] == [[], [], ["b1"]]


def test_deletions_take_work_in_step_with_their_number(monkeypatch):
    def steps(count):
        made = []

        def counting():
            database = temporary_database()
            database.set_progress_handler(lambda: made.append(None), 100)
            return database

        monkeypatch.setattr(intake, "temporary_database", counting)
        texts = [f"001 h{n}; 004 t{n}" for n in range(count)] + [f"{DELETED}; 001 h{n}" for n in range(count)]
        assert list(marc2zh.convert(iso(*texts))) == []
        return len(made)

    assert steps(1000) < 12 * steps(100)
