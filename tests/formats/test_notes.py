import pytest

import marc2zh
from tests.formats.test_consumers import written
from tests.helpers import convert, records, rules


def rows(level, *texts, **options):
    return list(marc2zh.Converter(level, **options).rows(records(*texts)))


def test_a_note_with_a_semicolon_stays_whole():
    made = records("", "")
    for record, place in zip(made, ("Atlas", "Text"), strict=True):
        record["852"].add_subfield("z", f"{place} on request; ask at the desk")
    (row,) = marc2zh.Converter("B-2").rows(made)
    assert row["notes"] == "Atlas on request; ask at the desk; Text on request; ask at the desk"


def test_a_flat_part_does_not_repeat_its_units_note():
    assert written("zig-flat", "866 ##$aMicrofilm: v.1$zBound").count(b"Bound") == 1


def test_an_institution_has_its_name_at_b1_too():
    assert rows("B-1", "", locations={"LIB": "The Library"})[0]["institution_name"] == "The Library"


def test_a_copy_in_the_cataloguers_words_still_shows_its_doubt():
    assert convert("866 ##$av.1-3, v.5$xScattered", level="C-2")["copyNotes"] == ["v.1-3, v.5; May be incomplete"]


def test_statements_that_stand_in_their_own_words_are_not_quoted_again():
    (row,) = rows("C-2", "866 ##$aBound: v.1-3; 866 ##$aUnbound: v.5")
    assert (row["holdings"], row["notes"]) == ("Bound: v.1-3, Unbound: v.5", None)


@rules(
    ("fields", "row", "url"),
    {
        "any scheme": ("856 40$uurn:nbn:de:1", "", "urn:nbn:de:1"),
        "a call number that looks like one": ("852 ##$aLIB$hAV://12", "", None),
        "a profile's own $u": (
            "956 ##$uhttp://x.example/1",
            '[copy]\nlocator = { from = "956$u" }',
            "http://x.example/1",
        ),
    },
)
def test_an_address_is_known_by_its_field(profile, fields, row, url):
    assert rows("C-2", fields, profiles=profile(row))[0]["url"] == url


@rules(
    ("texts", "notes"),
    {
        "a public note explains its doubt": (["866 ##$av.1-5$zv.2 incomplete"], "v.2 incomplete"),
        "a staff note does not": (["866 ##$av.1-5$xScattered"], "May be incomplete"),
        "the parts in doubt are named": (["866 ##$av.1-5$xv.2 incomplete"], "v.2: May be incomplete"),
        "one doubt does not explain another": (
            ["866 ##$av.1-3$zv.2 incomplete$xv.3 incomplete"],
            "v.2 incomplete; v.3: May be incomplete",
        ),
        "one copy's doubt is not another's": (
            ["866 ##$av.1-5$xScattered", "866 ##$av.7-9"],
            "v.1-v.5: May be incomplete",
        ),
    },
)
def test_a_doubt_is_shown(texts, notes):
    assert convert(*texts)["bibPartNotes"] == [notes]


def test_the_1998_draft_shows_a_doubt_too():
    assert b'"May be incomplete"' in written("opac1998", "866 ##$av.1-5$xScattered", level="B-3")


@pytest.mark.parametrize("level", ["B-2", "B-3"])
@rules(
    ("texts", "answers"),
    {
        "a note names its runs": (["866 ##$av.1-2$zScattered", "866 ##$av.3-5"], "unknown unknown yes"),
        "a doubt names its parts": (["866 ##$av.1-5$xv.2 incomplete"], "yes unknown yes"),
        "a link's label limits nothing": (["866 ##$av.1-5; 856 41$3v.2$uurn:nbn:v.3"], "yes yes yes"),
        "a note with an address is a note": (
            ["866 ##$av.1-5$zScattered, see http://x.example/"],
            "unknown unknown unknown",
        ),
        "what one copy lacks is not denied of another": (
            ["852 ##$aLIB$zLacks v.2; 866 ##$av.1-3", "852 ##$aLIB; 866 ##$av.2"],
            "yes unknown yes",
        ),
    },
)
def test_a_documents_notes_are_read_back(level, texts, answers):
    (title,) = convert(*texts, level=level).structures
    found = [marc2zh.holds(title, volume=volume) for volume in (1, 2, 3)]
    assert found == answers.split()


@rules(
    ("texts", "of_units"),
    {
        "one holding": (["852 ##$aLIB$zAsk; 866 ##$av.1; 867 ##$ano.1"], []),
        "each holding has it": (["852 ##$aLIB$zAsk", "852 ##$aLIB$zAsk; 007 hd"], []),
        "only one unit's holding has it": (["852 ##$aLIB", "852 ##$aLIB$zAsk; 007 hd"], ["Ask"]),
    },
)
def test_a_unit_does_not_repeat_what_its_location_says_of_all(texts, of_units):
    run = convert(*texts)
    assert (run["holdingsNotes"], run["bibPartNotes"]) == (["Ask"], of_units)


def test_a_unit_shows_the_doubt_that_its_locations_note_raises():
    assert convert("852 ##$aLIB$zv.2 incomplete; 866 ##$av.1-5")["bibPartNotes"] == ["v.2: May be incomplete"]
