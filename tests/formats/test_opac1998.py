"""The draft's six worked examples. docs/formats.md lists where we differ from them."""

import pytest

from tests.helpers import SAMPLES, iso

ROOM = 'Circ: (not available, , , "Room use only", )'


@pytest.fixture
def lines(cli):
    def run(number, level):
        loans = ["--circulation", SAMPLES / "example-3-loans.csv"] * (number == 3)
        result = cli("convert", SAMPLES / f"example-{number}.mrk", "-f", "opac1998", "-l", level, *loans)
        return [line.strip() for line in result.stdout.strip().splitlines()]

    return run


def extents(found):
    return [line.partition(": ")[2] for line in found if line.startswith("Extent")]


def test_example_1_level_by_level(lines):
    head, unit = ["(SYS)801-247897", "(CN)XXX -- 19940621"], "Unit 1: (a, 1, ta, 4, 2, 8, 1, 2, , , )"
    piece = "Piece 1: Id = #12345, Temp. Location = n/a, Circ: (available on shelves, , , , ), Note = n/a"
    for number, below in enumerate(([], [unit], *[[unit, "Extent Choice: (not applicable)"]] * 2), 1):
        assert lines(1, f"B-{number}") == head + below
        assert lines(1, f"P-{number}") == [*head, piece, *below]


@pytest.mark.parametrize(
    ("number", "units"),
    [
        (2, ["a 1 ta 4 2 8 2 2", "c 2 ma 4 2 8 2 2", "c 1 rb 4 2 8 2 2", "c 1 rb 4 2 8 2 2", "c 3 he 4 2 8 2 2"]),
        (3, ["a 2 ta 2 0 8 1 2", "a 2 ta 0 0 8 1 2"]),
        (4, ["c 2 ta 1 0 8 2 1"]),
        (5, ["a 3 ta 2 5 8 0 0", "a 3 hh 3 5 8 0 0"]),
        (6, ["a 3 ta 0 5 8 0 0", "d 3 ta 0 5 8 0 0"]),
    ],
)
def test_general_holdings(lines, number, units):
    assert [line[9:].replace(",", "").rstrip(" )") for line in lines(number, "B-2") if line.startswith("Unit")] == units


@pytest.mark.parametrize(
    ("number", "level", "wanted"),
    [
        (
            2,
            "P-3",
            [
                '(, "1 v.", , )',
                '(, "ca 300 pieces", , )',
                '("Teacher\'s guide", "1 sound cassette", , )',
                '(, "1 sound disc", , )',
                '("Supplement", , "no.1-5", )',
            ],
        ),
        (3, "B-3", ['(, , "v.14", )', '(, , "v.16-17", "Pages 356-382 of v.17 lacking")', "(not available)"]),
        (4, "B-3", ['("Supplement", , "v.1-27", "Bound in 26 volumes")', '(, , "v.28-29", )']),
        (
            4,
            "B-4",
            ['("Supplement", , "v.1-27", "Bound in 26 volumes")', '(, , "v.28:pt.1-2", )', '(, , "v.29:pt.1-3", )'],
        ),
        (5, "P-3", ['(, , "v.1-5", )', '(, , "v.6-10", )', '(, , "v.11-17", )']),
        (6, "B-3", ['(, , "v.1 (1973)-v.9 (1982)", )', '(, , "v.1 (1973/1974)", )', '(, , "v.2 (1974/1975)", )']),
        (
            6,
            "B-4",
            [
                '(, , "v.1:no.1 (1973:Jan.)-v.9:no.12 (1982:Dec.)", )',
                '(, , "v.1 (1973/1974)", )',
                '(, , "v.2 (1974/1975)", )',
            ],
        ),
    ],
)
def test_extents(lines, number, level, wanted):
    assert extents(lines(number, level)) == wanted


def test_pieces(lines):
    loan = 'Piece 2: Id = "c.1/vol.16", Temp. Location = n/a, Circ: (on loan, 19980518, 19980601, , ), Note = n/a'
    assert lines(3, "P-1")[3] == loan
    bound = lines(4, "P-1")
    assert bound[1] == "(CN)XXX SQ C1 8330.162.11 -- 19880806"
    assert bound[-1] == f'Piece 28: Id = #12345-28, Temp. Location = n/a, {ROOM}, Note = "v.29, part 4 missing"'


def test_notes_are_quoted_and_none_is_lost(cli):
    source = iso('852 ##$aLIB$s0000-1/80$zSay "please"; 866 ##$aSome$zAsk; 866 ##$zUpstairs')
    text = cli("convert", "-", "-f", "opac1998", "-l", "B-3", stdin=source).stdout
    assert all(words in text for words in ('"Say ""please"""', '"0000-1/80")', "Ask", "Upstairs"))
