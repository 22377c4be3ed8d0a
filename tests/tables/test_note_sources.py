import io

import pytest

import marc2zh
from tests.helpers import BOOK, iso, rules

FORMATS = [("zig", "B-2"), ("zig", "C-3"), ("mrk", "B-2"), ("csv", "C-3"), ("opacxml", "C-3")]
STATED = "866 30$80$av.1-5"


def outputs(record, profiles):
    for form, level in FORMATS:
        marc2zh.Converter(level, profiles=profiles, institution="I").write(
            iso(record), out := io.BytesIO(), format=form
        )
        yield out.getvalue().decode()


def answer(record, profiles):
    (title,) = marc2zh.read_holdings(iso(record), profiles=profiles)
    return title.holds(volume=3)


@rules(
    ("text", "record"),
    {
        "in the 852": ('[noteSources]\n"852$9" = "public"', f"852 ##$aLIB$zBound$9Lacks v.3; {STATED}"),
        "in a statement": ('[noteSources]\n"866$9" = "public"', f"{STATED}$zBound$9Lacks v.3"),
        "in a field of its own": ('[noteSources]\n"590$a" = "public"', f"590 ##$aLacks v.3; {STATED}$zBound"),
        "a staff note made public": ('[noteSources]\n"852$x" = "public"', f"852 ##$aLIB$zBound$xLacks v.3; {STATED}"),
        "added to holdingsNotes": (
            '[statement]\nholdingsNotes = { from = ["852$z", "852$9"], all = true }',
            f"852 ##$aLIB$zBound$9Lacks v.3; {STATED}",
        ),
    },
)
def test_a_public_note_limits_the_extent_and_reaches_every_format(profile, text, record):
    assert answer(record, profile(text)) == "no"
    assert [out for out in outputs(record, profile(text)) if "Lacks v.3" not in out or "Bound" not in out] == []


def test_a_staff_note_is_weighed_and_never_shown(profile):
    own, record = profile('[noteSources]\n"852$9" = "staff"'), f"852 ##$aLIB$9Lacks v.3 HUSH; {STATED}"
    assert (answer(record, own), answer(record, ())) == ("unknown", "yes")
    assert not any("HUSH" in out for out in outputs(record, own))


def test_a_note_of_a_local_item_joins_those_that_its_profile_reads(profile):
    profiles = ["sierra", profile('[noteSources]\n"945$n" = "public"')]
    (title,) = marc2zh.read_holdings(iso(f"{BOOK}; 945 ##$i1$lab$rSigned$nBoxed"), profiles=profiles, institution="I")
    assert [note.text for note in title.locations[0].copies[0].pieces[0].notes] == ["Signed", "Boxed"]


@rules(
    ("entry", "cause"),
    {
        "another kind": ('"852$9" = "private"', 'should be "public" or "staff"'),
        "no subfield": ('"008" = "public"', "a note stands in a subfield"),
        "one that a row shows": ('"852$z" = "staff"', "852 \\$z is a staff note"),
    },
)
def test_a_wrong_entry_is_named(profile, entry, cause):
    with pytest.raises(marc2zh.TableError, match=f"own.toml: noteSources.*{cause}"):
        marc2zh.Converter(profiles=profile(f"[noteSources]\n{entry}"))
