import pytest

import marc2zh
from marc2zh.tables.compiled import Tables
from marc2zh.tables.files import FOLDER
from marc2zh.tables.loading import profile_names
from tests.helpers import SHARED, convert, needs_shared, rules


@rules(
    ("text", "level", "name", "values"),
    {
        "join and order": (
            '[statement]\nunionCatShelfMark = { from = "852$ih", join = "/" }',
            "B-2",
            "unionCatShelfMark",
            [".B/QA"],
        ),
        "a new element": ('[location]\nsiteNotes = { from = "852$g" }', "B-2", "siteNotes", ["Attic"]),
        "the name of a sublocation": (
            '[location]\nsubLocationName = { from = "852$g" }',
            "B-2",
            "locationName",
            ["LIB", "Attic"],
        ),
        "match": ('[title]\ntargetItemId = { from = "035$a", match = "[0-9]+" }', "B-2", "targetItemId", ["55"]),
        "a code list": ('[codes.status]\n"på plats" = "available"', "C-3", "circStatus", ["0"]),
        "a level table": (
            '[elementSets.zig.HoldingsStatement]\npublicationType = "---- ----"',
            "B-2",
            "publicationType",
            [],
        ),
        "the currency": ('[settings]\ncurrency = "CAD"', "C-3", "unit", ["CAD"]),
        "a fee": ('[settings]\nlendingFee = "EUR 8"', "B-2", "//serviceFee-110/@value-118", ["8", "8"]),
        "the reservation policy": (
            '[settings]\nreservationPolicy = "willNot"',
            "B-2",
            "//summaryReservationPolicy-22/@*",
            ["2"],
        ),
        "a constant with the id": (
            '[statement]\nremoteHoldings = { value = "z39.50r://h/{id}" }',
            "B-2",
            "//remoteHoldings-24/text()",
            ["z39.50r://h/t1"],
        ),
    },
)
def test_an_edited_row_changes_the_output(profile, text, level, name, values):
    record = f"008 {'#' * 20}a; 035 ##$a(X)55; 852 ##$aLIB$bMAIN$gAttic$hQA$i.B; 876 ##$p1$jPå plats$c¤5"
    assert convert(record, level=level)[name] != values
    assert convert(record, level=level, profiles=profile(text))[name] == values


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[statement", "not valid TOML"),
        ("format = 2", "format 2"),
        ("[statment]", "statment: there is no such table; did you mean statement?"),
        ('[statement]\nholdingNotes = { from = "852$z" }', "did you mean holdingsNotes?"),
        (
            '[statement]\nholdingsNotes = { form = "852$z" }',
            "holdingsNotes: form: there is no such option; did you mean from?",
        ),
        (
            '[piece]\npart = { from = "949$v", when = { mach = "x" } }',
            "piece.part: when: mach: there is no such option; did you mean match?",
        ),
        (
            '[piece]\npart = { from = "949$v", first = "yes" }',
            "piece.part: first: 'yes': input should be a valid boolean",
        ),
        ("[piece]\npart = { from = 949 }", "piece.part: from: 949: input should be a valid string"),
        ('[piece]\npart = { from = "949$v", repeated = "all" }', "input should be 'first' or 'last'"),
        ('[record]\nitemtags = ["949"]', "record.itemtags: there is no such key; did you mean itemTags?"),
        ('[record]\nitemTags = "949"', "record.itemTags: '949': input should be a valid list"),
        ('[aliases]\nHLD = { tag = "852", subfields = { lib = "b" } }', "aliases.HLD: subfields: lib"),
        ("[answers]\nperhaps = []", "the keys are yes, no"),
        ('[statement]\nshelf = { from = "852$h" }', "statement.shelf: there is no such element"),
        ('[statement]\nholdingsNotes = "852$z"', "statement.holdingsNotes"),
        ('[statement]\nholdingsNotes = { from = "85$z" }', "is not a source"),
        ('[statement]\nholdingsNotes = { from = "852$x" }', "staff note"),
        ('[statement]\nholdingsNotes = { from = "852$z", match = "(" }', "statement.holdingsNotes"),
        ('[statement]\ndateOfReport = { from = "005", as = "time" }', "transform 'time'"),
        ('[statement]\npublicationType = { from = "LDR/06", codes = "types" }', "types: there is no such code list"),
        ('[codes.status]\nx = "borrowed"', "codes.status: 'borrowed'"),
        ('[settings]\nlendingFee = "8"', "settings.lendingFee"),
        ("[settings]\ncurrency = 1", "settings.currency"),
        ('[months]\npol = ["sty"]', "months.pol"),
        ('[elementSets.zig.Piece]\nlocator = "M"', "8 levels"),
    ],
)
def test_a_faulty_profile_names_file_and_key(profile, text, words):
    with pytest.raises(marc2zh.TableError, match=r"own\.toml") as caught:
        marc2zh.Converter(profiles=profile(text))
    assert words in str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_profile_saved_on_windows(profile, encoding):
    assert convert("852 ##$bA", profiles=profile('[settings]\r\ninstitution = "Å"\r\n', encoding))[
        "institutionOrSiteId"
    ] == ["Å", "A"]


@pytest.mark.parametrize("name", profile_names())
def test_exported_tables_load_to_the_same(cli, tmp_path, name):
    assert cli("mappings", "--profile", name, "--export", "out").exit_code == 0
    assert Tables.load([tmp_path / "out"]).written == Tables.load([name]).written


def test_bath_b2_is_the_schemas_own():
    bath, own = (Tables.load().level("B-2", name).allowed for name in ("bath", "zig"))
    assert {kind for kind in own if bath[kind] != own[kind]} == {"Piece", "CircInfo"}  # which B-2 cannot reach


@needs_shared
def test_every_marc_country_is_in_the_table():
    lines = (SHARED / "spec" / "marc-countries.tsv").read_text("utf-8").splitlines()
    assert {line.split("\t")[0] for line in lines[1:]} == set(Tables.load().written["codes"]["country"])


def test_the_shipped_tables_pass_the_checks_of_a_profile():
    """They are not checked at every start, which would only cost time."""
    assert Tables.load([FOLDER / name for name in set(Tables.load().origins.values())]).written == Tables.load().written
