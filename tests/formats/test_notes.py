import marc2zh
from tests.formats.test_consumers import written
from tests.helpers import records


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
