"""What a profile can say of a library's own layout: aliases, indicators, ties and the options of rows."""

import pytest

import marc2zh
from tests.helpers import BOOK, convert, rules

ITEMS = """
[record]
itemTags = ["949"]
[location]
subLocation = { from = "949$l" }
[piece]
pieceDesignation = { from = "949$i" }
"""
TIED = ITEMS + 'holding = { from = "949$r" }\n'


def at_c3(text, *texts):
    return convert(*texts, level="C-3", profiles=text, institution="I")


def test_a_row_for_a_local_field_leaves_other_records_their_852_and_876(profile):
    run = at_c3(profile(ITEMS), f"{BOOK}; 949 ##$lA$i1", "004 t2; 852 ##$bB; 876 ##$p2")
    assert run.barcodes == {"I/A": "1", "I/B": "2"}


def test_only_gives_up_the_standard_sources(profile):
    run = at_c3(profile(ITEMS.replace('"949$i"', '"949$i", only = true')), "852 ##$bB; 876 ##$p2")
    assert run.barcodes == {}


def test_items_are_picked_by_indicators(profile):
    run = at_c3(profile(ITEMS.replace('["949"]', '["949|91|"]')), f"{BOOK}; 949 91$lA$i1; 949 92$lB$i2")
    assert run.barcodes == {"I/A": "1"}


@rules(
    ("records", "barcodes", "warnings"),
    {
        "to the $8 of an 852": ([f"{BOOK}; 852 ##$bA$82201; 852 ##$bB$82202; 949 ##$i1$r2202"], {"I/B": "1"}, []),
        "to a holdings record": ([f"{BOOK}; 949 ##$i1$rh3", "852 ##$bA", "852 ##$bB"], {"I/B": "1"}, []),
        "before its own location": ([f"{BOOK}; 852 ##$bA$82201; 949 ##$i1$lT$r2201"], {"I/A": "1"}, []),
        "an unknown id warns": ([f"{BOOK}; 852 ##$bA$82201; 949 ##$i1$lT$r2209"], {"I/T": "1"}, ["unknown-holding"]),
    },
)
def test_items_are_tied(profile, records, barcodes, warnings):
    run = at_c3(profile(TIED), *records)
    assert (run.barcodes, run.warnings) == (barcodes, warnings)


def test_a_suppressed_holdings_record_hides_the_items_that_name_it(profile):
    text = TIED + '[title]\nsuppress = { from = "998$s" }'
    run = at_c3(profile(text), f"{BOOK}; 949 ##$i1$lA$rh2; 949 ##$i2$lA$rh3", "852 ##$bA; 998 ##$s1", "852 ##$bA")
    assert run.barcodes == {"I/A": "2"}


@rules(
    ("aliases", "fields", "extents"),
    {
        "a tag stands for another": (
            'H52 = "852"\nHLD866 = "866"',
            "H52 ##$bA$82201; H52 ##$bB$82202; HLD866 ##$av.2$82202",
            {"I/A": "", "I/B": "v.2"},
        ),
        "with other subfields": ('950 = { tag = "852", subfields = { l = "b" } }', "950 ##$lA$bno", {"I/A": ""}),
        "a subfield names the tag": (
            '"999|92|" = { tag = "852", subfields = { a = "0", b = "b" } }\n"999|93|" = { tagIn = "2" }',
            "999 92$ac11$bA; 999 92$ac22$bB; 999 93$0c22$2866$av.2; 999 93$0c22$2245$ano",
            {"I/A": "", "I/B": "v.2"},
        ),
        "two fields for one holding are one": ('H52 = "852"', "852 ##$bA$82201; H52 ##$bA$cX$82201", {"I/A/X": ""}),
    },
)
def test_aliases(profile, aliases, fields, extents):
    run = convert(f"{BOOK}; {fields}", profiles=profile(f"[aliases]\n{aliases}"), institution="I")
    assert (run.extents, set(run.copies.values())) == (extents, {1})


@rules(
    ("row", "found"),
    {
        "when": ('{ from = "852$h", when = { from = "852$t" } }', []),
        "remove": ("{ from = \"852$h\", remove = '\\|[a-z]' }", ["QA .B ZZ"]),
        "the first of repeats": ('{ from = "852$h", repeated = "first" }', ["|aQA|b.B"]),
        "the last of repeats": ('{ from = "852$h", repeated = "last" }', ["ZZ"]),
        "listed": ('{ from = "852$k", listedIn = "status" }', ["lost"]),
        "not listed": ('{ from = "852$k", notListedIn = "status" }', ["Folio"]),
    },
)
def test_options_that_pick_values(profile, row, found):
    own = profile(f"[statement]\nunionCatShelfMark = {row}".replace(" }", ', join = " " }', row.count("}") == 1))
    assert convert("852 ##$aI$h|aQA|b.B$hZZ$klost$kFolio", profiles=own)["unionCatShelfMark"] == found


@rules(
    ("text", "message"),
    {
        "a control field": ('[aliases]\n001 = "852"', "aliases.001: '001' is not the tag of a data field"),
        "no target": ("[aliases]\nH52 = { others = true }", "either tag or tagIn"),
        "a staff note": ('[aliases]\n852 = { tag = "866", subfields = { x = "z" } }', r"852 \$x is a staff note"),
        "a wrong item tag": ('[record]\nitemTags = ["94"]', "record.itemTags"),
        "an unknown list": ('[piece]\npart = { from = "949$v", listedIn = "no" }', "no: there is no such code list"),
    },
)
def test_faulty_layouts_are_refused(profile, text, message):
    with pytest.raises(marc2zh.TableError, match=message):
        marc2zh.Converter(profiles=profile(text))
