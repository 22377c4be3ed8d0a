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
