from tests.helpers import convert, rules

A, B = "852 ##$aI$bA", "852 ##$aI$bB"


@rules(
    ("fields", "extents", "codes"),
    {
        "alone it is the extent": (f"{A}$3v.1-5", {"I/A": "v.1-v.5"}, []),
        "it limits the record's": (f"{A}$3v.1-5; {B}$3v.6-9; 866 ##$av.1-9", {"I/A": "v.1-v.5", "I/B": "v.6-v.9"}, []),
        "it fills no gap": (f"{A}$3v.1-5; 866 ##$av.1,v.4-5", {"I/A": '"v.1,v.4-5"'}, []),
        "the rest goes to the 852 without one": (
            f"{A}; {B}$3v.8-; 866 ##$av.1-9; 868 ##$av.1/5",
            {"I/A": "v.1-v.7 | v.1/5", "I/B": "v.8-v.9"},
            [],
        ),
        "else to the institution": (
            f"{A}$3v.1-2; {B}$3v.8-9; 866 ##$av.1-9",
            {"I/A": "v.1-v.2", "I/B": "v.8-v.9", "I": "v.3-v.7"},
            [],
        ),
        "also from a single 852": (f"{A}$3v.1-2; 866 ##$av.1-9", {"I/A": "v.1-v.2", "I": "v.3-v.9"}, []),
        "but to none of two institutions": (
            "852 ##$aX$3v.1; 852 ##$aY$3v.2; 866 ##$av.1-9",
            {"X": "v.1", "Y": "v.2"},
            ["unplaced-parts"],
        ),
        "another copy takes nothing away": (
            f"{A}$t1; {B}$t2$3v.1-2; 866 ##$av.1-9",
            {"I/A": "v.1-v.9", "I/B": "v.1-v.2"},
            [],
        ),
        "an 852 with its own extent keeps it": (
            f"{A}; 866 ##$av.1-9; {B}$3v.1-2; 866 ##$av.1-2",
            {"I/A": "v.1-v.9", "I/B": "v.1-v.2"},
            [],
        ),
        "years limit dated volumes": (
            f"{A}$31990-1994; {B}; 866 ##$av.1(1990)-v.9(1998)",
            {"I/A": "1990-1994", "I/B": "1995-1998"},
            [],
        ),
        "a name takes no extent from the title": (f"{A}$3Atlas; {B}; 866 ##$av.1-9", {"I/A": "", "I/B": "v.1-v.9"}, []),
        "a name alone has the record's": (f"{A}$3Atlas; 866 ##$av.1-9", {"I/A": "v.1-v.9"}, []),
        "a copy number limits nothing": (
            f"{A}$3c.1; {B}$3c.2; 866 ##$av.1-9",
            {"I/A": "v.1-v.9", "I/B": "v.1-v.9"},
            ["shared-extent"],
        ),
    },
)
def test_852_3(fields, extents, codes):
    run = convert(fields)
    assert (run.extents, run.codes) == (extents, codes)


@rules(
    ("extent", "parts"),
    {
        "another numbering": ("1990-1999", ["<v.1-v.2>", "<1990-1999>"]),
        "unread text": ("Most years", ["<v.1-v.2>", '<"Most years">']),
        "other volumes": ("v.7", ["<v.1-v.2>", "v.7"]),
    },
)
def test_a_limit_that_the_extent_does_not_show_is_in_doubt(extent, parts):
    run = convert(f"{A}$3v.1-2; {B}; 866 ##$a{extent}", level="B-3")
    assert (run.parts, "limit-not-in-extent" in run.codes) == (parts, True)


@rules(
    ("label", "names", "copies"),
    {
        "words name the unit": ("Atlas", ["Atlas"], []),
        "parts do not": ("v.1-2", [], []),
        "nor does a copy number": ("c.2", [], ["2"]),
        "nor both": ("v.1 c.2", [], ["2"]),
    },
)
def test_what_a_label_names(label, names, copies):
    fields = f"{A}$3{label}"
    assert (convert(fields)["unitName"], convert(fields, level="C-1")["copyDesignation"]) == (names, copies)


@rules(
    ("fields", "barcodes", "codes"),
    {
        "inside a limit": (f"{A}$3v.1-5; {B}$3v.6-9; 876 ##$3v.7$p7; 876 ##$3v.2$p2", [["2"], ["7"]], []),
        "by its 863": (
            f"{A}$3v.1; {B}$3v.2; 853 00$81$av.; 863 41$81.1$a1$p1; 863 41$81.2$a2; 876 ##$81.2$p2",
            [["1"], ["2"]],
            [],
        ),
        "else at the 852 without one": (f"{A}$3v.1-5; {B}; 876 ##$3v.7$p7", [[], ["7"]], []),
        "else with the institution's parts": (
            f"{A}$3v.1-5; 866 ##$av.1-9; 876 ##$3v.7$p7; 876 ##$3v.2$p2",
            [["2"], ["7"]],
            [],
        ),
        "else at the first, with a warning": (f"{A}$3v.1; {B}$3v.2; 876 ##$p0", [["0"], []], ["untied-piece"]),
    },
)
def test_a_piece_goes_where_its_part_is(fields, barcodes, codes):
    run = convert(fields, level="C-3")
    assert ([copy.xpath("*/@pieceDesignation-76") for copy in run["//copyView-12"]], run.codes) == (barcodes, codes)


@rules(
    ("fields", "count"),
    {
        "different parts are one copy": (f"{A}$3v.1-5; {A}$3v.6-9", 1),
        "the same parts are two": (f"{A}$3v.1-5; {A}$3v.1-5", 2),
        "and so are two numbers": (f"{A}$3v.1-5$t1; {A}$3v.6-9$t2", 2),
    },
)
def test_852s_at_one_location(fields, count):
    assert convert(fields).copies == convert(fields, level="C-1").copies == {"I/A": count}


def test_an_852_that_is_one_piece_is_gone_with_it():
    assert convert(f"{A}$3v.1$p1; 876 ##$p1$jlost").codes == ["withdrawn"]


@rules(
    ("fields", "extents"),
    {
        "its parts go nowhere else": (f"{A}$3v.1-5; {B}; 866 ##$av.1-9", {"I/B": "v.6-v.9"}),
        "nor does what it leaves": (f"{A}$3v.1-5; 866 ##$av.1-9", {}),
    },
)
def test_a_suppressed_location(tmp_path, fields, extents):
    (path := tmp_path / "l.csv").write_text("code,suppress\nA,yes\n")
    assert convert(fields, locations=path).extents == extents
