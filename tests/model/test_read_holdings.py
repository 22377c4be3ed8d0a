import dataclasses
import io
import pickle
from datetime import datetime

import pytest

import marc2zh
from marc2zh import display, holds, read_holdings
from marc2zh.api import converter
from marc2zh.model import Cause, LinkKind, MovingWall, NoteKind
from marc2zh.schema.codes import CircStatus, ServicePolicy, UnitType
from tests.helpers import BIB, LEVELS, SAMPLES, records, rules


def title_of(*texts, **options):
    (title,) = read_holdings(records(*texts), **options)
    return title


@rules(
    ("texts", "identifiers"),
    {
        "an ISSN gets its hyphen": ([f"{BIB}; 022 ##$a2049363x", ""], (("2049-363X",), (), ())),
        "an old ISBN is the new one": (
            [f"{BIB}; 020 ##$a0-306-40615-2 (pbk.); 020 ##$a9780306406157", ""],
            ((), ("9780306406157",), ()),
        ),
        "a wrong check digit is not mended": ([f"{BIB}; 020 ##$a0306406150", ""], ((), ("0306406150",), ())),
        "an OCLC number loses its prefix": ([f"{BIB}; 035 ##$a(OCoLC)ocm00077", ""], ((), (), ("77",))),
        "a holdings record may give them": (["022 ##$a1234-5679; 035 ##$a(OCoLC)5"], (("1234-5679",), (), ("5",))),
        "also where the title has none": ([BIB, "022 ##$a1234-5679"], (("1234-5679",), (), ())),
    },
)
def test_identifiers(texts, identifiers):
    assert title_of(*texts).identifiers == identifiers


def test_a_record_of_two_titles_gives_neither_its_issn():
    assert [title.issn for title in read_holdings(records("004 a; 004 b; 022 ##$a1234-5679"))] == [None, None]


def test_a_title_has_its_name_places_codes_notes_and_links():
    fields = f"008 {'#' * 20}a; 852 ##$aLIB$bMAIN$hQA1$zAsk; 583 1#$aretain; 856 41$3v.1-2$uurn:x:1"
    title = title_of(f"{BIB}$bof the coast /", fields, locations={"LIB": "The Library"})
    (location,) = title.locations
    assert (title.id, title.name) == ("t1", "Tidewater notes of the coast")
    assert (location.path, location.name, location.call_numbers) == (("LIB", "MAIN"), "The Library > MAIN", ("QA1",))
    assert (location.lending, location.reproduction) == (ServicePolicy.will, ServicePolicy.unknown)
    assert [(note.kind, note.text) for note in location.notes] == [
        (NoteKind.GENERAL, "Ask"),
        (NoteKind.ACTION, "retain"),
    ]
    assert location.actions == location.notes[1:]
    assert [(link.url, link.kind, display(link.coverage)) for link in location.links] == [
        ("urn:x:1", LinkKind.PART, "v.1-v.2")
    ]


def test_a_piece_has_its_part_status_and_loan(tmp_path):
    (loans := tmp_path / "loans.csv").write_text("barcode,status,until,holds\n1,on loan,2030-01-02,2\n")
    (location,) = title_of("876 ##$3v.1$p1; 876 ##$3v.2$p2$jlost", circulation=loans).locations
    lent, lost = location.copies[0].pieces
    assert (str(lent.part), lent.status, lent.loan) == ("v.1", CircStatus.onLoan, (None, datetime(2030, 1, 2), 2))
    assert (lost.is_gone, lost.loan, str(location.extent)) == (True, None, "v.1")


@rules(
    ("fields", "doubt"),
    {
        "brackets": ("866 ##$a[v.1-3]", ("v.1-v.3", Cause.NOTATION, "[v.1-3]")),
        "a public note": ("866 ##$av.1-3$zv.2 incomplete", ("v.2", Cause.NOTE, "v.2 incomplete")),
        "a staff note, without its words": ("866 ##$av.1-3$xv.2 incomplete", ("v.2", Cause.STAFF_NOTE, "")),
        "retention": (f"008 {'#' * 13}l2y; 866 ##$av.1-", ("v.1-", Cause.RETENTION, "latest 2 years retained")),
        "a place": ("852 ##$aLIB$bREF$fl2y; 866 ##$av.1-3", ("v.1-v.3", Cause.PLACE, "")),
        "an open item": ("876 ##$3v.4-$p1", ("v.4-", Cause.OPEN_ITEM, "")),
        "fields that disagree": ("852 ##$aLIB$3v.7; 866 ##$aCurrent year", ("v.7", Cause.CONFLICT, "")),
    },
)
def test_a_doubt_has_its_cause(fields, doubt):
    extent = title_of(fields).locations[0].extent
    assert [(display([run]), cause, words) for run, cause, words in extent.in_doubt] == [doubt]


def test_an_extent_knows_what_is_lacking_its_wall_and_its_pattern():
    extent = title_of(f"008 {'#' * 13}l2y; 853 20$81$av.$wa; 863 40$81.1$a1-5$zLacks v.3").extent
    assert (display(extent.held), display(extent.lacking)) == ("v.1-v.2,v.4-v.5", "v.3")
    assert (extent.wall, extent.pattern.frequency.per_year) == (MovingWall(2, "year"), 1)


def test_holds_takes_a_title_a_location_a_unit_a_copy_or_an_extent():
    title = title_of("866 ##$av.1-2; 868 ##$av.9", "852 ##$aLIB$bLAW; 866 ##$av.5")
    main, law = title.locations
    basic, index = main.units
    assert index.kind is UnitType.indexUnit
    asked = (title, main, law, basic, index, main.copies[0], law.extent)
    assert [holds(each, volume=5) for each in asked] == ["yes", "no", "yes", "no", "no", "no", "yes"]
    assert [each.holds(volume="9") for each in (title, main, index)] == ["no", "no", "yes"]
    assert (display(title.extent.gaps()), holds(title, volume=1, note="Lacks v.1")) == ("v.3-v.4", "no")


def test_a_copy_answers_only_for_what_is_stated_of_it():
    (location,) = title_of("853 00$81$av.; 863 40$81.1$a1$t1; 863 40$81.2$a2$t2; 863 40$81.3$a3").locations
    answers = [[copy.holds(volume=volume) for volume in (1, 2, 3)] for copy in location.copies]
    assert answers == [["yes", "unknown", "unknown"], ["unknown", "yes", "unknown"]]


def test_a_level_adds_parts_and_what_is_gone():
    texts = "866 ##$av.1-2", "852 ##$aLIB$bLAW; 876 ##$p1$jlost"
    plain, listed, with_pieces = (title_of(*texts, level=level) for level in ("B-2", "B-3", "C-3"))
    assert [[part.label for part in each.locations[0].units[0].parts] for each in (plain, listed)] == [
        [],
        ["v.1", "v.2"],
    ]
    assert [[each.number_of_copies for each in title.locations] for title in (plain, with_pieces)] == [[1], [1, 0]]


@pytest.mark.parametrize("level", LEVELS)
def test_titles_are_frozen_hash_and_pickle_without_their_records(level):
    titles = list(read_holdings(sorted(SAMPLES.glob("*.mrk")), level))
    pickled = pickle.dumps(titles)
    assert set(pickle.loads(pickled)) == set(titles)
    assert b"pymarc" not in pickled and b"marc2zh.holdings" not in pickled
    with pytest.raises(dataclasses.FrozenInstanceError):
        titles[0].locations[0].units[0].extent.recorded = ()


def test_the_report_is_that_of_convert_and_titles_stream():
    texts = "852 ##$bMAIN", "004 t2; 852 -", "004 t3; 876 ##$p1$jlost", "004 t4; 866 ##$aCurrent year"
    with marc2zh.convert(records(*texts)) as converted, read_holdings(records(*texts)) as titles:
        assert next(titles).id == "t1"
        assert len(list(converted)) == 1 + len(list(titles)) == 2
    assert titles.report.as_dict() == converted.report.as_dict()


class Gaps(marc2zh.Writer):
    element_set = "holdings"

    def title(self, title):
        return f"{title.name}: {display(title.extent.gaps())}\n".encode()


def test_a_writer_may_take_the_model(monkeypatch):
    monkeypatch.setattr(converter, "find_writer", lambda name: Gaps)
    marc2zh.Converter().write(records(BIB, "866 ##$av.1,v.3"), written := io.BytesIO(), format="gaps")
    assert written.getvalue() == b"Tidewater notes: v.2\n"
