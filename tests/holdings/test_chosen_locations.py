"""--only-location keeps some locations, and what lies under them."""

import io

import pytest

import marc2zh
from tests.helpers import BIB, convert, records, rules

PLACES = ["852 ##$aLIB$bLAW", "852 ##$aLIB$bLAW$cREF", "852 ##$aLIB$bLAWN", "004 t2; 852 ##$aUNI$bLAW$cA/V"]


@rules(
    ("chosen", "kept", "titles"),
    {
        "a place has those under it, and not one that starts alike": (["LIB/LAW"], "LIB/LAW LIB/LAW/REF", 1),
        "an institution": ("UNI", "UNI/LAW/A/V", 1),
        "several, in any case": (["lib / law / ref/", "UNI/LAW/A/V"], "LIB/LAW/REF UNI/LAW/A/V", 2),
    },
)
def test_the_chosen_locations(chosen, kept, titles):
    done = convert(*PLACES, only_locations=chosen)
    assert (" ".join(done.copies), done.report.titles, done.warnings) == (kept, titles, [])
    assert done.codes == ["other-location"] * (len(PLACES) - len(kept.split()))


def test_a_location_that_nothing_is_at_is_said():
    done = convert(*PLACES, only_locations=["LAW", "UNI"])
    assert [each.detail for each in done.diagnostics if each.code == "nothing-at-location"] == ["LAW"]


def test_a_location_gets_no_parts_of_one_that_is_left_out():
    record = "852 ##$aLIB$bANNEX$3v.1-4; 852 ##$aLIB$bLAW; 866 ##$av.1-9"
    assert convert(record, only_locations="LIB/LAW").extents == {"LIB/LAW": convert(record).extents["LIB/LAW"]}


@rules(("chosen", "rejected"), {"a whole institution": ("LIB", False), "a part of one": ("LIB/LAW", True)})
def test_oclc_gets_all_of_an_institutions_records_or_none(chosen, rejected):
    export = records(f"{BIB}; 035 ##$a(OCoLC)5", "", "852 ##$aLIB$bLAW", "852 ##$aUNI")
    report = marc2zh.Converter(only_locations=chosen).write(export, io.BytesIO(), format="oclc-lhr")
    assert (report.titles, bool(report.rejected)) == (not rejected, rejected)


def test_an_empty_location_is_refused():
    with pytest.raises(marc2zh.UsageError, match="XXX/LAW"):
        marc2zh.Converter(only_locations=["/"])
