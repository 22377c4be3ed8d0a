import pytest

from tests.helpers import convert, rules

FIXED = "008 7001154p####8###1002lueng0690300"


@rules(
    ("fields", "name", "values"),
    {
        "008 counts the copies": (FIXED, "numberOfCopies", ["2"]),
        "limited lending is said in words": (FIXED, "serviceNotes", ["Limited lending"] * 2),
        "a date with no day is no date": (FIXED, "dateOfReport", []),
        "a year before 68 is 20yy": (FIXED.replace("690300", "670301"), "dateOfReport", ["2067-03-01T00:00:00"]),
        "a year from 68 is 19yy": (FIXED.replace("690300", "680301"), "dateOfReport", ["1968-03-01T00:00:00"]),
        "an impossible hour is dropped": ("005 20200102250000.0", "dateOfReport", ["2020-01-02T00:00:00"]),
        "a short 008 gives what it has": ("008 7001154", "unionCatAcqDesignator", ["4"]),
        "a position beyond the 008 is left out": ("008 7001154", "unionCatRetentionDesignator", []),
        "an unknown code is not available": ("008 700115|p####9", "unionCatRetentionDesignator", ["0"]),
        "a call number is in shelf order": ("852 ##$aLIB$m2$i.B$hQA$kRef", "unionCatShelfMark", ["Ref QA .B 2"]),
        "sublocations keep the order of the field": ("852 ##$aLIB$cC$bB", "institutionOrSiteId", ["LIB", "C", "B"]),
        "a range of copy numbers is counted": ("852 ##$aLIB$t1-3", "numberOfCopies", ["3"]),
        "items count by their copy numbers": ("876 ##$p1$t1; 876 ##$p2$tc.2; 876 ##$p3$t2", "numberOfCopies", ["2"]),
        "a withdrawn copy is not counted": (
            "876 ##$p1$t1; 876 ##$p2$t2; 876 ##$p3$t3$jwithdrawn",
            "numberOfCopies",
            ["2"],
        ),
        "844 names the main unit only": ("844 ##$aAtlas; 866 ##$av.1; 867 ##$av.1", "unitName", ["Atlas"]),
        "each name is a unit": (
            "854 00$81$av.; 864 41$81.1$a1$oMaps; 864 41$81.2$a1$oPlates",
            "unitName",
            ["Maps", "Plates"],
        ),
        "the tag gives the kind of unit": ("867 ##$av.1", "typeofUnitDesignator", ["c"]),
    },
)
def test_rows(fields, name, values):
    assert convert(fields)[name] == values


@pytest.mark.parametrize(
    ("marc", "own"), {"cr": "ca", "vd": "vc", "hu": "hh", "zm": "zz", "t": "tt", "x": "zu"}.items()
)
def test_007_is_translated_to_the_schemas_form(marc, own):
    assert convert(f"007 {marc}")["physicalFormDesignator"] == [own]


@pytest.mark.parametrize(("marc", "iso"), {"sz": ["CH"], "nyu": ["US"], "xx": [], "zz": []}.items())
def test_a_marc_country_is_translated_to_iso_3166(marc, iso):
    assert convert(f"852 ##$aLIB$n{marc}")["countryId"] == iso


@rules(
    ("written", "iso"),
    {
        "capitals are ISO": ("GB", "GB"),
        "lower case is MARC": ("gb", "KI"),
        "capitals that ISO lacks are MARC": ("UK", "GB"),
        "three capitals are MARC": ("NYU", "US"),
    },
)
def test_a_country_in_capitals_is_iso_3166(written, iso):
    assert convert(f"852 ##$aLIB$n{written}")["countryId"] == [iso]
