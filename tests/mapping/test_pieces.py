import pytest

from tests.helpers import convert


def barcodes_by_part(run):
    parts = run["//*[bibPartPiece-57]"]
    return {
        p.get("targetBibPartId-40").partition("-zu")[2]: p.xpath("bibPartPiece-57/@pieceDesignation-76") for p in parts
    }


@pytest.mark.parametrize(
    ("fields", "parts", "barcodes"),
    [
        ("852 ##$aLIB$p9; 876 ##$p9$jlost", "", {"": ["9"]}),
        ("863 51$p9", "", {"": ["9"]}),
        ("852 ##$aLIB$p9; 876 ##$ai1", "", {"": ["9"]}),
        ("853 00$81$av.; 863 51$81.1$a1$pB9; 876 ##$81.1$p9", "v.1", {"/v.1": ["9"]}),
        ("853 00$81$av.; 863 51$81.1$a1$p9; 863 51$81.2$a2$p9", "<v.1-v.2>", {"/v.1-v.2": ["9"]}),
        ("866 ##$av.1-3; 876 ##$3vol. 1-2$p9; 876 ##$33$p8", "<v.1-v.2> v.3", {"/v.1-v.2": ["9"], "/v.3": ["8"]}),
        ("866 ##$av.1-3; 876 ##$3v.1,3$p9", '<"v.1,v.3"> v.2', {"/v.1,v.3": ["9"]}),
        ("866 ##$av.1; 876 ##$3Plates$p9", "v.1", {"": ["9"]}),
        ("866 ##$av.1; 876 ##$3v.2$p9$jwithdrawn", "v.1", {"": ["9"]}),
        ("876 ##$3v.2$p9; 876 ##$3v.1$p8; 876 ##$3v.2$p7", "v.1 v.2", {"/v.1": ["8"], "/v.2": ["9", "7"]}),
    ],
)
def test_a_piece_stands_at_its_part(fields, parts, barcodes):
    run = convert(fields, level="B-4")
    assert (" ".join(run.parts), barcodes_by_part(run)) == (parts, barcodes)


@pytest.mark.parametrize(
    ("subfields", "status", "restriction", "notes"),
    [
        ("", "1", [], []),
        ("$jChecked-Out$hRoom use only", "4", ["2"], []),
        ("$jat the printer's$hask first", "24", ["0"], ["at the printer's; ask first"]),
        ("$javailable$jmissing", "24", [], ["available; missing"]),
    ],
)
def test_status_and_restrictions(subfields, status, restriction, notes):
    run = convert(f"876 ##$p1{subfields}", level="C-3")
    assert (run["circStatus"], run["pieceUseRestrictions"], run["circNotes"]) == ([status], restriction, notes)


@pytest.mark.parametrize(
    ("price", "amount"),
    [("CHF 7.50", "750 CHF -2"), ("7,5 €", "75 EUR -1"), ("£1,200.00", "120000 GBP -2"), ("120:- SEK", "120 SEK 0")]
    + [(unsure, "") for unsure in ("7.50", "¤7.50", "EUR 1.200", "gift")],
)
def test_a_price_needs_a_sure_currency_and_amount(price, amount):
    run = convert(f"876 ##$p1$c{price}", level="C-3")
    assert " ".join(run["value"] + run["unit"] + run["scaleFactor"]) == amount
    assert run.codes == ["unreadable-value"] * (not amount)


def test_c3_names_the_part_and_c4_gives_it_with_its_parents():
    fields = "853 00$81$av.$bno.; 863 51$81.1$a4$b2$qTorn; 876 ##$81.1$p1"
    assert convert(fields, level="C-3")["pieceNotes"] == ["v.4:no.2; Torn"]
    assert convert(fields, level="C-4")["//bibPartInfo-84/*/@specificEnumeration-95"] == ["2", "4"]


def test_a_copy_is_not_given_the_extent_of_all_copies():
    run = convert("853 00$81$av.; 863 40$81.1$a1-4$t1; 863 41$81.2$a2$t2; 866 ##$82$av.9", level="C-2")
    assert run["//endingEnum-91/@specificEnumeration-95"] == ["4", "2"]
    assert run["copyNotes"] == ["Copies together: v.9"] * 2


def test_other_extents_go_to_copy_notes():
    assert convert("866 ##$av.1,v.3; 868 ##$av.1/3", level="C-2")["copyNotes"] == ["v.1,v.3; Indexes: v.1/3"]
