"""HUSH stands in every hidden place, and must come out nowhere."""

import io
import shutil

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st

import marc2zh
from marc2zh.tables.loading import profile_names
from tests.helpers import BIB, convert, iso, rules

PLACES = "code,suppress\nHID,yes\n"
LOCATIONS = "852 ##$aLIB$bMAIN$822001; 852 ##$aLIB$bHID$hHUSH$822002"
HIDDEN = [
    "526 0#$aReading$xHUSH",
    "541 ##$aHUSH",
    "541 0#$6880-02$aHUSH; 880 1#$6541-02$aHUSH",
    "561 ##$aHUSH",
    "561 1#$822002$aHUSH",
    "583 ##$aHUSH",
    "583 0#$acommitted to retain$fHUSH",
    "583 ##$acommitted to retain$kHUSH$xHUSH",
    "506 ##$822002$aHUSH",
    "563 ##$5HID$aHUSH",
    "700 1#$aHUSH$5HID",
    "049 ##$aHUSH",
    "590 ##$aHUSH",
    "856 40$822002$6880-01$uhttp://example.org/HUSH; 880 40$6856-01$zHUSH",
    "856 40$822001$uhttp://example.org/a$xHUSH",
    "857 ##$822001$uhttp://example.org/b$xHUSH",
    "866 30$822002$av.1-5$zHUSH",
    "866 30$822001$av.1-3$xHUSH",
    "876 ##$822002$pHUSH",
]
OUTPUTS = [("zig", "B-1"), ("zig", "B-4"), ("zig", "C-4"), ("json", "B-2"), ("csv", "C-3"), ("opacxml", "C-3")]
OUTPUTS += [("mrk", "B-2"), ("opac1998", "P-4"), ("bath", "C-2")]
PROFILES = [None, *profile_names()]


def title(fields, *, is_embedded):
    return iso("; ".join([*([BIB] if is_embedded else []), LOCATIONS, *fields]))


@pytest.mark.parametrize("name", PROFILES)
@settings(max_examples=1, phases=[Phase.explicit, Phase.generate])
@example(HIDDEN, True)
@example(HIDDEN, False)
@given(st.lists(st.sampled_from(HIDDEN), unique=True), st.booleans())
def test_nothing_hidden_is_in_any_format_or_on_the_page(cli, tmp_path, reached, name, fields, is_embedded):
    (tmp_path / "places.csv").write_text(PLACES)
    data, profiles = title(fields, is_embedded=is_embedded), [name] if name else []
    output = io.BytesIO()
    for form, level in OUTPUTS:
        marc2zh.Converter(level, profiles=profiles, locations="places.csv").write(data, output, format=form)
    options = ["--locations", "places.csv", *(["--profile", name] if name else [])]
    cli("preview", "-", "--html", "page.html", *options, stdin=data)
    assert b"MAIN" in output.getvalue()
    assert b"HUSH" not in output.getvalue() + (tmp_path / "page.html").read_bytes()
    reached(embedded=is_embedded, apart=not is_embedded)


@pytest.mark.skipif(not shutil.which("zebraidx"), reason="Zebra is not installed")
def test_nothing_hidden_is_served_or_searched_by(cli, tmp_path, monkeypatch):
    from marc2zh.catalogue.zebra import Indexer

    documents, add = [], Indexer.add
    monkeypatch.setattr(Indexer, "add", lambda self, document: (documents.append(document), add(self, document)))
    (tmp_path / "places.csv").write_text(PLACES)
    cli("publish", "-", "--into", "served", "--locations", "places.csv", stdin=title(HIDDEN, is_embedded=True))
    assert b"tidewater" in b"".join(documents)
    assert b"hush" not in b"".join(documents).lower()


def test_a_piece_that_has_moved_to_a_hidden_place_stays_hidden(cli, tmp_path):
    """Only once it is given to the second 852 is it known to stand in B/OFFICE."""
    (tmp_path / "places.csv").write_text("code,suppress\nB/OFFICE,yes\n")
    record = "852 ##$aA$bLAW$3v.1-5; 852 ##$aB$bMAIN$3v.6-9; 866 41$80$av.1-9; 876 ##$3v.7$pHUSH$lOFFICE"
    cli("preview", "-", "--html", "page.html", "--locations", "places.csv", stdin=iso(record))
    shown = convert(record, level="C-3", locations="places.csv").xml + (tmp_path / "page.html").read_bytes()
    assert b"HUSH" not in shown


@rules(
    ("text", "fields"),
    {
        "a list of its own": ('[privacy]\nstaffNotes = ["949$o"]', "857 ##$uhttp://example.org/OPEN$xHUSH"),
        "a row that reads 880": ('[statement]\nholdingsNotes = { from = "880$xz" }', "880 ##$6852-01$xHUSH$zOPEN"),
        "the 880 of a dropped field": (
            "[privacy]\nhiddenFields = ['856$t']",
            "856 40$6880-01$uhttp://example.org/a$t1; 880 40$6856-01$uhttp://example.org/HUSH; 506 ##$aOPEN",
        ),
    },
)
def test_a_profile_shows_nothing_by_mistake(profile, text, fields):
    run = convert(f"{BIB}; 852 ##$aLIB; {fields}", level="B-4", profiles=profile(text))
    assert (b"OPEN" in run.xml, b"HUSH" in run.xml) == (True, False)


def test_a_released_profile_may_still_publish_what_it_took_off_the_list(profile):
    own = profile('[privacy]\nstaffNotes = ["876$x"]\n[statement]\nholdingsNotes = { from = "852$x" }')
    assert convert("852 ##$aLIB$xAsk at the desk", profiles=own)["holdingsNotes"] == ["Ask at the desk"]


def test_a_shared_print_action_is_public_without_its_agent():
    run = convert("583 ##$acommitted to retain$d2035$kHUSH; 583 ##$aqueued for binding")
    assert run["holdingsNotes"] == ["committed to retain, 2035"]
