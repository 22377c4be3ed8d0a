"""A draft makes no result worse, and inspect gives no harmful advice."""

from pathlib import Path

import pymarc

from tests.helpers import BOOK, Converted, convert, iso, records, rules


def drafted(cli, fields, *profiles):
    texts = [f"{BOOK.replace('t1', f't{number}')}; {each}" for number, each in enumerate(fields)]
    source = b"<collection>%s</collection>" % b"".join(map(pymarc.record_to_xml, records(*texts)))
    options = [word for name in profiles for word in ("--profile", name)]
    assert cli("inspect", "-", "--draft-profile", "draft.toml", *options, stdin=source).exit_code == 0
    return Converted(source, "C-3", profiles=[*profiles, "draft.toml"], institution="I")


@rules(
    ("value", "is_barcode"),
    {
        "years": (lambda n: str(1950 + n), False),
        "dates": (lambda n: f"{n % 12 + 1:02}{n % 28 + 1:02}{n + 50}", False),
        "ids of portfolios": (lambda n: f"53{n * 7919:09}0006421", False),
        "the record's number in another system": (lambda n: f"X{n * 7919 + 1000000}", False),
        "short numbers that count up": (lambda n: str(100101 + n), True),
    },
)
def test_what_is_no_barcode(cli, value, is_barcode):
    fields = [
        f"035 ##$a(X){n * 7919 + 1000000}; 949 ##$aQA{n + 1} .B7$b{value(n)}$lstacks$vv.{n + 1}" for n in range(28)
    ]
    assert (value(3) in drafted(cli, fields)["pieceDesignation"]) == is_barcode


def test_what_the_profile_reads_stays_as_it_is(cli):
    tie = "$82210000000000001"
    run = drafted(
        cli, [f"H52 ##$bMAIN$hZ {n}{tie}; H66 ##$a1.1981 - 9.1989$zOn deposit{tie}" for n in range(8)], "alma"
    )
    assert b"On deposit" in run.xml


def test_the_profiles_items_are_read_beside_the_drafted_ones(cli):
    fields = [f"952 ##$aA$pK{n}" for n in range(3)] + [
        f"960 ##$b3901500000{n:04}$lstacks$cQA{n} .B7" for n in range(12)
    ]
    barcodes = drafted(cli, fields, "koha")["pieceDesignation"]
    assert (barcodes[0], barcodes[-1]) == ("K0", "39015000000011")


def test_a_tag_that_names_the_852(cli):
    run = drafted(cli, ["HOL852 0#$bMAIN$cSTACKS$hQA1$zHUSH"])
    assert (run.copies, run["locator"], b"HUSH" in run.xml) == ({"I/MAIN/STACKS": 1}, ["QA1"], False)


@rules(
    "field",
    {
        "rights": "974 ##$bMIU$cMIU$d20200101$rpd$qbib$sgoogle$umdp.39015{:09}$y1900",
        "an order": "960 ##$a-$b-$cq$d-$e-$if$o1$q01-02-19$s12.50$tmain$ugenrl$vybp$z.o1{:07}",
        "a vendor's invoice": "980 ##$a190102$b12.50$e10.00$f1{:05}$g1$hGENRL$imain",
    },
)
def test_rights_and_orders_are_no_locations(cli, field):
    run = drafted(cli, [f"852 ##$bLAW; {field.format(n * 7919)}" for n in range(30)])
    assert set(run["institutionOrSiteId"]) == {"I", "LAW"}, Path("draft.toml").read_text()


def test_a_word_of_loss_is_not_offered_as_harmless(cli):
    shown = cli("inspect", "-", stdin=iso("866 30$80$av.1-9$zmissing")).stdout
    assert ("missing (1)" in shown, "[phrases.harmless]" in shown) == (True, False)


def test_doubt_is_counted_as_convert_counts_it(cli):
    texts = ["866 30$80$av.1-9$zv.3 wears a ribbon", "866 30$80$av.1-9$zv.4 wears a ribbon"]
    texts += ["004 t2; 866 30$80$av.1-9$zv.30 wears a hat", "004 t3; 866 30$80$av.1-9 ditto"]
    shown = cli("inspect", "-", stdin=iso(*texts)).stdout
    assert f"Some parts of {convert(*texts).report.titles_in_doubt} titles" in shown
    assert ("ribbon" in shown, "a hat" in shown) == (True, False)
