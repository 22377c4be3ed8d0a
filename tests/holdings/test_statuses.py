import pytest

from marc2zh import holds, read_holdings
from marc2zh.schema.codes import CircStatus
from tests.helpers import convert, iso, records, rules


def status_of(words, **options):
    (title,) = read_holdings(records(f"876 ##$p1; 876 ##$p2$j{words}"), **options)
    return title.locations[0].pieces[1].status


@pytest.mark.parametrize(
    ("status", "spellings"),
    [
        ("lost", ["LOST & BILLED", "LOST_LOAN_AND_PAID", "Aged to lost", "lost-assum", "Perdu"]),
        ("withdrawn", ["To be withdrawn", "WDN", "Ausgesondert"]),
        ("onOrder", ["Expected", "Not received", "not yet arrived", "Claimed", "ORD-CANCLD", "Order closed", "ACQ"]),
        ("claimedReturnedOrNeverBorrowed", ["CLAIM_RETURNED_LOAN", "Claim never had"]),
        ("missingBeingTraced", ["Long missing", "Missing in inventory"]),
        ("inTransit", ["Canceled transit", "TRANSIT_TO_REMOTE_STORAGE"]),
        ("inProcess", ["WORK_ORDER_DEPARTMENT"]),
        ("other", ["Was lost, now found", "Do not withdraw", "Order received", "Request cancelled", "Recorder"]),
    ],
)
def test_a_status_is_known_by_its_words(status, spellings):
    assert {words: status_of(words) for words in spellings} == dict.fromkeys(spellings, CircStatus[status])


def test_a_profile_with_its_own_codes_knows_the_words_too():
    assert status_of("Lost", profiles="sierra") is CircStatus.lost


def test_the_words_of_such_a_status_are_kept():
    assert convert("876 ##$p1; 876 ##$p2$jORD-CANCLD", level="C-4")["circNotes"] == ["ORD-CANCLD"]


def test_a_status_that_no_table_knows_is_said_with_its_count_and_fails_no_strict_run(cli, tmp_path):
    (tmp_path / "in.mrc").write_bytes(iso("876 ##$p1$jZX9", "876 ##$p2$jZX9", "876 ##$p3$jExpected"))
    result = cli("convert", "in.mrc", "--strict")
    assert (result.exit_code, "count as held: ZX9 (2)\n" in result.stderr) == (0, True)


@rules(
    ("fields", "answer"),
    {
        "a lost piece of a stated extent": ("866 ##$av.1-3; 876 ##$3v.2$p1$jlost", "unknown"),
        "that another piece makes good": ("866 ##$av.1-3; 876 ##$3v.2$p1$jlost; 876 ##$3v.1-2$p2", "yes"),
        "or another copy may": ("852 ##$aA$t1-2; 866 ##$av.1-3; 876 ##$3v.2$p1$jlost", "yes"),
        "a missing piece that gives the extent": ("876 ##$3v.1$p1; 876 ##$3v.2$p2$jmissing", "unknown"),
        "a piece that never came": ("876 ##$3v.1$p1; 876 ##$3v.2$p2$jexpected", "no"),
        "a piece on loan": ("876 ##$3v.1$p1; 876 ##$3v.2$p2$jon loan", "yes"),
    },
)
def test_a_piece_is_held_only_if_it_is_there(fields, answer):
    for title in (*read_holdings(records(fields)), *convert(fields).structures):
        assert (holds(title, volume=1), holds(title, volume=2)) == ("yes", answer)


@rules(
    ("fields", "copies"),
    {
        "a list of copy numbers": ("852 ##$aLIB$tc.1, c.2 & c.4", [3]),
        "a book on order": ("008 7001153p####8###1001aaeng", []),
        "which has begun to come": ("008 7001153p####8###1001aaeng; 866 ##$av.1", [1]),
    },
)
def test_copies_are_counted(fields, copies):
    assert list(convert(fields).copies.values()) == copies


@rules(("kind", "units"), {"a book": ("x", ["a", "c"]), "a serial may have only supplements": ("y", ["c"])})
def test_a_book_does_not_vanish_behind_its_disc(kind, units):
    assert convert(f"LDR 00000n{kind}##a22000004n#4500; 867 ##$a1 CD")["typeofUnitDesignator"] == units
