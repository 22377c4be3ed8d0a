import pytest

from tests.helpers import BOOK, convert, rules

PLACE = "852 ##$aLIB"


@rules(
    ("fields", "locator", "copy_notes", "notes"),
    {
        "without a call number it is the locator": ("856 40$uhttp://a", ["http://a"], [], ["http://a"]),
        "beside one it is a note": (f"{PLACE}$hQA; 856 40$uhttp://a", ["QA"], ["http://a"], ["http://a"]),
        "a second one is a note": ("856 40$uhttp://a$uhttp://b", ["http://a"], ["http://b"], ["http://a; http://b"]),
        "its note is kept": (
            "856 40$uhttp://a$zCampus only",
            ["http://a"],
            ["http://a (Campus only)"],
            ["http://a (Campus only)"],
        ),
        "a part is no locator": ("856 40$31990-$uhttp://a", [], ["1990-: http://a"], ["1990-: http://a"]),
        "nor one that its indicator marks": (
            "856 43$uhttp://a; 856 41$uhttp://b",
            ["http://b"],
            ["http://a"],
            ["http://a; http://b"],
        ),
        "the full text is": (
            "856 41$3Full text$uhttp://a",
            ["http://a"],
            ["Full text: http://a"],
            ["Full text: http://a"],
        ),
        "a holding's description is a note": (
            "856 42$yFinding aid$uhttp://a",
            [],
            ["Finding aid: http://a"],
            ["Finding aid: http://a"],
        ),
        "a title's description is left to the title": (
            f"{BOOK}; {PLACE}; 856 41$3Table of contents$uhttp://a",
            [],
            [],
            [],
        ),
        "a title's other version is a note": (f"{BOOK}; {PLACE}; 856 41$uhttp://a", [], ["http://a"], ["http://a"]),
        "an electronic title is where its address says": (
            f"{BOOK}; {PLACE}; 856 40$uhttp://a",
            ["http://a"],
            [],
            ["http://a"],
        ),
        "but not its physical copy": (f"{BOOK}; {PLACE}; 856 40$uhttp://a; 876 ##$p1", [], ["http://a"], ["http://a"]),
        "an embedded holding has its own": (
            f"{BOOK}; {PLACE}$8701; 856 41$8701$uhttp://a",
            ["http://a"],
            [],
            ["http://a"],
        ),
    },
)
def test_an_address(fields, locator, copy_notes, notes):
    copy = convert(fields, level="C-2")
    assert (copy["locator"], copy["copyNotes"], convert(fields)["holdingsNotes"]) == (locator, copy_notes, notes)


@pytest.mark.parametrize("level", ["B-4", "C-3"])
def test_a_titles_address_is_not_where_a_piece_stands(level):
    assert convert(f"{BOOK}; {PLACE}; 856 40$uhttp://a; 876 ##$p1", level=level)["locator"] == []


def test_a_local_item_has_its_own_address_and_the_titles():
    record = f"{BOOK}; 856 41$uhttp://t; 952 ##$aA$uhttp://1; 952 ##$aA$p2; 952 ##$aA$uhttp://3$01"
    options = {"profiles": "koha", "institution": "I"}
    assert convert(record, **options)["holdingsNotes"] == ["http://t; http://1"]
    assert convert(record, level="C-2", **options)["locator"] == ["http://1"]
