import pytest

from tests.helpers import convert, rules


def barcodes_by_part(run):
    parts = run["//*[bibPartPiece-57]"]
    return {
        p.get("targetBibPartId-40").partition("-zu")[2]: p.xpath("bibPartPiece-57/@pieceDesignation-76") for p in parts
    }


@rules(
    ("fields", "parts", "barcodes"),
    {
        "one barcode is one piece": ("852 ##$aLIB$p9; 876 ##$p9$jlost", "", {"": ["9"]}),
        "863 $p is a piece": ("863 51$p9", "", {"": ["9"]}),
        "a lone item takes the barcode of its 852": ("852 ##$aLIB$p9; 876 ##$ai1", "", {"": ["9"]}),
        "a binding mark is no part of a barcode": (
            "853 00$81$av.; 863 51$81.1$a1$pB9; 876 ##$81.1$p9",
            "v.1",
            {"/v.1": ["9"]},
        ),
        "one barcode may span parts": (
            "853 00$81$av.; 863 51$81.1$a1$p9; 863 51$81.2$a2$p9",
            "<v.1-v.2>",
            {"/v.1-v.2": ["9"]},
        ),
        "$3 ties a piece": (
            "866 ##$av.1-3; 876 ##$3vol. 1-2$p9; 876 ##$33$p8",
            "<v.1-v.2> v.3",
            {"/v.1-v.2": ["9"], "/v.3": ["8"]},
        ),
        "a piece with a gap is one part in words": (
            "866 ##$av.1-3; 876 ##$3v.1,3$p9",
            '<"v.1,v.3"> v.2',
            {"/v.1,v.3": ["9"]},
        ),
        "an unread $3 leaves the piece at the unit": ("866 ##$av.1; 876 ##$3Plates$p9", "v.1", {"": ["9"]}),
        "a withdrawn piece makes no part": ("866 ##$av.1; 876 ##$3v.2$p9$jwithdrawn", "v.1", {"": ["9"]}),
        "pieces are sorted into their parts": (
            "876 ##$3v.2$p9; 876 ##$3v.1$p8; 876 ##$3v.2$p7",
            "v.1 v.2",
            {"/v.1": ["8"], "/v.2": ["9", "7"]},
        ),
    },
)
def test_a_piece_stands_at_its_part(fields, parts, barcodes):
    run = convert(fields, level="B-4")
    assert (" ".join(run.parts), barcodes_by_part(run)) == (parts, barcodes)


@rules(
    ("subfields", "status", "restriction", "notes"),
    {
        "no status is undefined": ("", "1", [], []),
        "words are matched in any spelling": ("$jChecked-Out$hRoom use only", "4", ["2"], []),
        "unknown words are kept": ("$jat the printer's$hask first", "24", ["0"], ["at the printer's; ask first"]),
        "the gravest status counts": ("$javailable$jmissing", "13", [], []),
        "in either order": ("$jlost$jon loan", "12", [], []),
        "an unknown word outweighs available": ("$javailable$jwet", "24", [], ["wet"]),
        "the gravest restriction counts": ("$hask first$hSupervised use$hNot for loan", "1", ["1"], ["ask first"]),
    },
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
    assert run.codes == ["no-currency" if price.endswith("7.50") else "unreadable-value"] * (not amount)
