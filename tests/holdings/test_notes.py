from marc2zh import holds, read_holdings
from tests.helpers import BIB, convert, records, rules


@rules(
    ("texts", "notes"),
    {
        "a note on all the extent needs no label": (["866 ##$av.1-5$zBound"], ["Bound"]),
        "nor does one that every run has": (["866 ##$av.1-5$zBound; 866 ##$av.7$zBound"], ["Bound"]),
        "a note on one run names it": (["866 ##$av.1-5$zBound; 866 ##$av.6-"], ["v.1-v.5: Bound"]),
        "also in coded fields": (["853 00$81$av.; 863 41$81.1$a1; 863 41$81.2$a2$zTorn"], ["v.2: Torn"]),
        "and on unread text": (["866 ##$av.1; 866 ##$aOdd years$zBoxed"], ["Odd years: Boxed"]),
        "one copy's note names that copy's run": (["866 ##$av.1-2$zTorn", "866 ##$av.1-9"], ["v.1-v.2: Torn"]),
        "each unit has its own": (["866 ##$av.1$zBound; 867 ##$av.1$zDiscs"], ["Bound", "Discs"]),
    },
)
def test_a_note_stays_beside_its_run(texts, notes):
    assert convert(*texts)["bibPartNotes"] == notes


def test_a_copys_notes_stay_beside_their_units():
    record = "852 ##$aLIB$zAsk; 866 ##$av.1,v.3$zBound; 867 ##$av.1$zDiscs; 868 ##$zOnline only"
    assert convert(record, level="C-2")["copyNotes"] == [
        "v.1,v.3; Ask; Bound; Supplements: v.1 (Discs); Indexes: Online only"
    ]


@rules(
    ("fields", "notes"),
    {
        "access": ("506 1#$3Letters$aClosed until 2040.", ["Letters Closed until 2040."]),
        "a public action": (
            "583 1#$acommitted to retain$d20401231$fEAST$xHUSH$5Other",
            ["committed to retain, 20401231, EAST"],
        ),
        "a private action": ("583 0#$aHUSH", []),
        "an action that is not said to be public": ("583 ##$aHUSH", []),
        "another library's note on the title": (
            f"{BIB}; 852 ##$aA; 583 1#$aRetained$5B; 506 ##$aClosed$5a",
            ["Closed"],
        ),
        "one embedded holding's note": (f"{BIB}; 852 ##$aA$8701; 852 ##$aB$8702; 583 1#$aRetained$8702", ["Retained"]),
    },
)
def test_506_and_583(fields, notes):
    assert convert(fields)["holdingsNotes"] == convert(fields, level="C-2")["copyNotes"] == notes


@rules(
    ("fields", "summaries", "codes"),
    {
        "alone it is read as its tag": ("880 30$6866-00/(N$av.1-2", ["v.1-v.2"], []),
        "also beside another field of that tag": ("866 30$av.1; 880 30$6866-00$av.2", ["v.1-v.2"], []),
        "or where its partner is missing": ("880 30$6866-01$av.2", ["v.2"], []),
        "with a partner it says nothing new": ("866 30$6880-01$av.1; 880 30$6866-01$aт.1", ["v.1"], []),
        "it is no second location": ("866 30$av.1; 880 ##$6852-00$aБАН", ["v.1"], []),
        "its place in the record ties it to nothing": (
            "852 ##$aA; 866 30$av.1; 852 ##$aB; 880 30$6866-00$av.2",
            ["v.1-v.2", "v.2"],
            ["shared-extent"],
        ),
    },
)
def test_an_880(fields, summaries, codes):
    run = convert(fields)
    assert (run.summaries, run.codes) == (summaries, codes)


def test_a_lone_880_stays_an_880_in_the_bibliographic_record():
    run = convert(f"{BIB}; 852 ##$aA; 880 ##$6506-00$aЗакрыто", level="B-1")
    assert run["//*[local-name() = 'datafield']/@tag"] == ["245", "880"]


@rules(
    ("fields", "name", "notes"),
    {
        "the state of an 852 that is no piece": ("852 ##$aA$qBrittle", "holdingsNotes", ["Brittle"]),
        "the state of a part": ("854 00$81$av.; 864 41$81.1$a2$qTorn", "holdingsNotes", ["Supplements: v.2: Torn"]),
        "a piece says its own": ("852 ##$aA$p1$qBrittle", "holdingsNotes", []),
        "an 856 without an address": ("856 40$zAsk for the password", "holdingsNotes", ["Ask for the password"]),
        "a unit's second name": ("844 ##$aAtlas; 852 ##$aA$3Plates", "bibPartNotes", ["Plates"]),
    },
)
def test_what_has_no_element_of_its_own_is_a_note(fields, name, notes):
    assert convert(fields)[name] == notes


@rules(
    ("other", "parts"),
    {
        "another copy keeps the volume": ("$t2", ["v.1", "v.2", "v.3"]),
        "the same copy does not": ("$t1", ["v.1", "v.3"]),
        "nor does a run that may be the same copy's": ("", ["v.1", "v.3"]),
    },
)
def test_a_note_on_one_copy_says_nothing_of_another(other, parts):
    assert convert(f"853 00$81$av.; 863 40$81.1$a1-3$t1$zLacks v.2; 863 40$81.2$a2{other}", level="B-3").parts == parts


def answers(*texts):
    """The answers for v.1 to v.3 come from the model, and B-2 may be no surer."""
    (title,), (document,) = read_holdings(records(*texts)), convert(*texts).structures
    found = [title.holds(volume=volume) for volume in (1, 2, 3)]
    assert all(holds(document, volume=volume) in (own, "unknown") for volume, own in enumerate(found, 1))
    return " ".join(found)


@rules(
    ("fields", "expected"),
    {
        "missing volumes": ("583 ##$lmissing volumes$zv.2", "yes no yes"),
        "missing issues": ("583 1#$lmissing issues$zv.2", "yes unknown yes"),
        "missing pages": ("583 1#$lmissing pages$zv.2, v.3", "yes yes yes"),
        "reprints": ("583 ##$acompleteness reviewed$lreprints$zv.1-3", "yes yes yes"),
        "each fault has its own parts": ("583 ##$lmarginalia$zv.1$lmissing volumes$zv.2", "yes no yes"),
        "faults that share parts": ("583 ##$lmarginalia$lmissing volumes$zv.2", "yes unknown yes"),
        "an unknown fault": ("583 ##$acompleteness reviewed$lnibbled$zv.2", "yes unknown yes"),
        "an unknown fault of condition": ("583 ##$acondition reviewed$lnibbled$zv.2", "yes yes yes"),
        "a fault without parts is of those reviewed": ("583 ##$3v.3$lmissing issues", "yes yes unknown"),
        "the action itself": ("583 ##$3v.3$awithdrawn", "yes yes unknown"),
        "a review of the index": ("583 ##$3index$lmissing volumes", "yes yes yes"),
        "a note in another script": ("880 ##$6866-01$zнет v.2", "yes no yes"),
        "but not one on an address": ("880 ##$6856-01$zнет v.2", "yes yes yes"),
        "a supplement's note": ("867 ##$av.1-3$zLacks v.2", "yes yes yes"),
        "an item's note is about its part": ("876 ##$3v.2$p1$xlacks no.3", "yes unknown yes"),
        "unless another item has the part": ("876 ##$3v.2$p1$zMissing; 876 ##$3v.2$p2", "yes yes yes"),
        "a note on this copy": ("852 ##$aA$t2$zc.2 lacks v.2", "yes no yes"),
        "a note on another copy": ("852 ##$aA$t1$zc.2 lacks v.2", "yes yes yes"),
    },
)
def test_a_note_in_another_field_is_weighed(fields, expected):
    assert answers(f"{fields}; 866 ##$av.1-3") == expected


@rules(
    ("fields", "expected"),
    {
        "a limit is of its own field's run": ("866 ##$av.1-2$zScattered; 866 ##$av.3", "unknown unknown yes"),
        "an issue is of its field's volume": ("866 ##$av.1-2; 866 ##$av.3$xno.4 never received", "yes yes unknown"),
        "and holds for another field with those parts": ("866 ##$av.1-3; 866 ##$av.3$zIncomplete", "yes yes unknown"),
        "an extent of items": ("852 ##$aA$zw/o v.2; 876 ##$3v.1-3$p1", "yes unknown yes"),
        "an extent in a $3": ("852 ##$aA$3v.1-3$xLacks v.2", "yes no yes"),
    },
)
def test_a_note_reaches_the_parts_that_it_stands_by(fields, expected):
    assert answers(fields) == expected


def test_a_locations_note_on_a_supplement_is_about_that_unit_only():
    (title,) = read_holdings(records("852 ##$aA$zSupplement to v.2 missing; 866 ##$av.1-3; 867 ##$av.1-3"))
    assert [unit.holds(volume=2) for unit in title.locations[0].units] == ["yes", "no"]


@rules(
    ("note", "answers"),
    {
        "it names one": ("562 ##$aLacks v.2$5LIB", ["no", "yes"]),
        "it names none": ("562 ##$aLacks v.2", ["unknown", "unknown"]),
    },
)
def test_a_titles_note_on_a_copy_denies_nothing_to_another_library(note, answers):
    record = f"{BIB}; {note}; 852 ##$aLIB; 866 ##$av.1-3; 852 ##$aUNI; 866 ##$av.1-3"
    (title,) = read_holdings(records(record))
    assert [location.holds(volume=2) for location in title.locations] == answers
