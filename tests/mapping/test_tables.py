import pytest

import marc2zh
from marc2zh.tables.compiled import Tables
from marc2zh.tables.loading import profile_names
from tests.helpers import BIB, SHARED, convert, needs_shared


@pytest.fixture
def profile(tmp_path):
    def write(text, encoding="utf-8"):
        (path := tmp_path / "own.toml").write_bytes(text.encode(encoding))
        return path

    return write


@pytest.mark.parametrize(
    ("text", "level", "name", "values"),
    [
        ('[statement]\nunionCatShelfMark = { from = "852$ih", join = "/" }', "B-2", "unionCatShelfMark", [".B/QA"]),
        ('[location]\nsiteNotes = { from = "852$g" }', "B-2", "siteNotes", ["Attic"]),
        ('[location]\nsubLocationName = { from = "852$g" }', "B-2", "locationName", ["LIB", "Attic"]),
        ('[title]\ntargetItemId = { from = "035$a", match = "[0-9]+" }', "B-2", "targetItemId", ["55"]),
        ('[codes.status]\n"på plats" = "available"', "C-3", "circStatus", ["0"]),
        ('[elementSets.zig.HoldingsStatement]\npublicationType = "---- ----"', "B-2", "publicationType", []),
        ('[settings]\ncurrency = "CAD"', "C-3", "unit", ["CAD"]),
        ('[settings]\nlendingFee = "EUR 8"', "B-2", "//serviceFee-110/@value-118", ["8", "8"]),
        ('[settings]\nreservationPolicy = "willNot"', "B-2", "//summaryReservationPolicy-22/@*", ["2"]),
        (
            '[statement]\nremoteHoldings = { value = "z39.50r://h/{id}" }',
            "B-2",
            "//remoteHoldings-24/text()",
            ["z39.50r://h/t1"],
        ),
    ],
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
        ("[statment]", "statment"),
        ('[statement]\nshelf = { from = "852$h" }', "statement.shelf: there is no such element"),
        ('[statement]\nholdingsNotes = "852$z"', "statement.holdingsNotes"),
        ('[statement]\nholdingsNotes = { from = "85$z" }', "is not a source"),
        ('[statement]\nholdingsNotes = { from = "852$x" }', "staff note"),
        ('[statement]\nholdingsNotes = { from = "852$z", match = "(" }', "statement.holdingsNotes"),
        ('[statement]\ndateOfReport = { from = "005", as = "time" }', "transform 'time'"),
        ('[statement]\npublicationType = { from = "LDR/06", codes = "types" }', "code list 'types'"),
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


@pytest.mark.parametrize(
    ("name", "fields", "locations", "statuses"),
    [
        ("alma", "852 ##$bA$822100000001; 876 ##$022100000001$p1$j1; 876 ##$022100000001$p2$j0", "I A", "0 3"),
        (
            "koha",
            "952 ##$aA$cX$p1$q2030-01-02$yBK; 952 ##$aA$cX$p2$11; 952 ##$aB$p3$00$10; 952 ##$aB$p4$01",
            "I A X I B",
            "4 12 1 19",
        ),
        (
            "symphony",
            "852 ##$bA$cX; 999 ##$aQA v.2$i1$kCHECKEDOUT$lX$mA; 949 ##$aQA$i2$lY$mB; 949 ##$zother use",
            "I A X I B Y",
            "4 1",
        ),
        ("sierra", "945 ##$lab$i1$sm$y.i1; 945 ##$lab$i2$s-$y.i2", "I ab", "13 1"),
        (
            "sierra",
            "852 ##$a.i1$bab; 852 ##$a.i2$bcd; 876 ##$a.i2$p2$jt$kcd$y3; 876 ##$a.i1$p1$jo$kab$y3",
            "I ab I cd",
            "23 10",
        ),
        ("libris", "852 ##$5Q$bQ$cX; 876 ##$5Q$p1", "Q X", "1"),
    ],
)
def test_system_profiles(name, fields, locations, statuses):
    run = convert(f"{BIB}; {fields}", level="C-3", profiles=name, institution="I")
    assert (" ".join(run["institutionOrSiteId"]), " ".join(run["circStatus"])) == (locations, statuses)
    assert run.report.suggested_profiles == []
    assert convert(f"{BIB}; {fields}", institution="I").report.suggested_profiles == [name]


def test_items_of_a_bibliographic_record_join_its_holdings_record():
    run = convert(
        f"{BIB}; 999 ##$aQA v.2$i1$lX$mA", "852 ##$aLIB$bA$cX; 866 ##$av.1-2", level="B-4", profiles="symphony"
    )
    assert (run.parts, run["pieceDesignation"], run.report.converted) == (["v.1", "v.2"], ["1"], 2)


def test_small_profiles():
    gone = convert(f"{BIB}; 999 ##$i1$lWITHDRAWN$mA; 999 ##$i2$lX$mA", profiles="symphony", institution="I")
    assert (gone["institutionOrSiteId"], gone.codes) == (["I", "A", "X"], ["withdrawn-location"])
    assert convert(f"008 {'#' * 26}901128", profiles="voyager")["dateOfReport"] == []
    assert convert("001 -; 999 ff$iuuid", level="C-1", profiles="folio")["copyId"] == ["uuid"]
    assert convert("LKR ##$aHOL$b77", profiles="aleph")["targetItemId"] == ["77"]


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
