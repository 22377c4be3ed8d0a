from tests.helpers import BIB, convert, rules


@rules(
    ("fields", "summaries"),
    {
        "a field follows its 852": ("852 ##$aA; 866 ##$av.1; 852 ##$aB; 866 ##$av.2", ["v.1", "v.2"]),
        "an untied extent goes to all": ("852 ##$aA; 852 ##$aB; 866 ##$av.1", ["v.1", "v.1"]),
        "a system id ties": ("852 ##$aA$8701; 852 ##$aB$8702; 866 ##$8702$av.2; 866 ##$8701.1$av.1", ["v.1", "v.2"]),
        "a library code ties": ("852 ##$5a$bA; 852 ##$bB; 866 ##$5B$av.2; 866 ##$5A$av.1", ["v.1", "v.2"]),
        "a link number is no system id": (
            "852 ##$aA$8101; 852 ##$aB$8102; 853 00$8101$av.; 863 41$8101.1$a1",
            ["v.1", "v.1"],
        ),
        "a field that names no 852 is left out": ("852 ##$aA$8701; 852 ##$aB$8702; 866 ##$8703$av.3", []),
    },
)
def test_fields_go_with_their_852(fields, summaries):
    assert convert(f"{BIB}; {fields}").summaries == summaries


def test_an_untied_piece_goes_with_the_first_852():
    run = convert("852 ##$aA; 852 ##$aB; 876 ##$p1", level="C-3")
    assert (run["copyNumberOfPieces"], run["copyId"], run.codes) == (["1"], ["h1-1", "h1-2"], ["untied-piece"])


def test_embedded_holdings_read_841_and_not_the_bibliographic_008():
    bib = f"{BIB}; 008 700115c19709999xx#qr#p#######0###a0eng#d; "
    assert convert(bib + "852 ##$aA")["unionCatAcqDesignator"] == []
    run = convert(bib + "841 ##$ax  a$b7001152p    8; 852 ##$aA; 841 ##$ay  a$b7001154p    6; 852 ##$aB")
    assert (run["publicationType"], run["unionCatRetentionDesignator"]) == (["1", "3"], ["8", "6"])


def test_850_counts_only_without_other_holdings():
    assert convert(f"{BIB}; 850 ##$aA$aB", level="B-1")["institutionOrSiteId"] == ["A", "B"]
    assert convert(f"{BIB}; 850 ##$aA$aB", "", level="B-1")["institutionOrSiteId"] == ["LIB"]


@rules(
    ("fields", "barcodes", "codes"),
    {
        "by $3": ("852 ##$aA$3Atlas; 852 ##$aB$3Text; 876 ##$3Text$p1; 876 ##$3Atlas$p2", [["2"], ["1"]], []),
        "by barcode": ("852 ##$aA$p1; 852 ##$aB$p2; 876 ##$p2$jon loan", [["1"], ["2"]], []),
        "by copy number": ("852 ##$aA$t1; 852 ##$aB$t2; 876 ##$t2$p1; 876 ##$t1$p2", [["2"], ["1"]], []),
        "$3 beats the order of the fields": ("852 ##$aA$3Atlas; 876 ##$3Text$p1; 852 ##$aB$3Text", [[], ["1"]], []),
        "an 863's piece is at one place only": (
            "852 ##$aA; 852 ##$aB; 853 00$81$av.; 863 41$81.1$a1$p1",
            [["1"], []],
            ["shared-extent", "untied-piece"],
        ),
    },
)
def test_a_piece_goes_with_its_852(fields, barcodes, codes):
    run = convert(fields, level="C-3")
    assert [copy.xpath("*/@pieceDesignation-76") for copy in run["//copyView-12"]] == barcodes
    assert run.codes == codes


def test_an_863_goes_with_the_852_of_its_copy():
    run = convert("852 ##$aA$t1; 852 ##$aB$t2; 853 00$81$av.; 863 40$81.1$a1-9$t1; 863 40$81.2$a1-2$t2")
    assert (run.summaries, run.codes) == (["v.1-v.9", "v.1-v.2"], [])


@rules(("other", "codes"), {"at two locations": ("B", ["shared-extent"]), "two copies at one": ("A", [])})
def test_an_untied_extent_is_warned_about(other, codes):
    assert convert(f"852 ##$aA; 852 ##$a{other}; 866 ##$av.1-2").codes == codes
