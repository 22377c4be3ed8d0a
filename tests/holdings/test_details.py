"""Further notes, scripts and forms come out, and so do a true number of pieces, whole volumes and due dates."""

import io

from lxml import etree

import marc2zh
from tests.helpers import BIB, convert, records, rules

BOOK = "LDR 00000nx##a22000004n#4500"
QUARTERLY = "853 20$81$av.$bno.$u4$vr"
LOANS = [
    {"barcode": "1", "status": "on loan", "until": "2031-03-01"},
    {"barcode": "2", "status": "on loan", "until": "2031-02-01"},
]


@rules(
    ("record", "notes"),
    {
        "system, copy, binding and form": (
            "538 ##$aNeeds a player; 562 ##$aSigned$xSECRET; 563 ##$3Case$aVellum; 842 ##$aFiche set",
            ["Needs a player; Signed; Case Vellum; Fiche set"],
        ),
        "terms of access": ("856 40$uhttp://a.test/$nCampus only$zFree", ["http://a.test/ (Campus only; Free)"]),
        "an archive": ("857 40$uhttp://b.test/$yArchived$xSECRET", ["Archived: http://b.test/"]),
        "a second 007": ("007 ta; 007 he; 007 zu; 007 ta", ["Also has: microfiche"]),
        "of the same form says nothing": ("007 he#amb; 007 he#bmb", []),
        "a title's binding, where it has one copy": (f"{BIB}; 563 ##$aVellum; 852 ##$aLIB", ["Vellum"]),
        "but not where it has several": (f"{BIB}; 563 ##$aVellum; 852 ##$aLIB; 852 ##$aUNI", []),
        "unless it names the library": (f"{BIB}; 563 ##$aVellum$5UNI; 852 ##$aLIB; 852 ##$aUNI", ["Vellum"]),
        "an 880 stands beside its own partner": (
            "852 ##$6880-01$aLIB$zAnnex; 852 ##$6880-02$aUNI$zHall; 880 ##$6852-02$a大学$z大厅$xSECRET",
            ["Annex", "Hall; 大厅"],
        ),
        "even if that has lost its link": ("506 ##$aClosed; 880 ##$6506-07$a关闭", ["Closed 关闭"]),
        "and is not said twice": ("852 ##$6880-01$aLIB$zAnnex; 880 ##$6852-01$zAnnex", ["Annex"]),
    },
)
def test_notes(record, notes):
    done = convert(record)
    assert done["holdingsNotes"] == notes and b"SECRET" not in done.xml
    marc2zh.Converter().write(records(record), marc := io.BytesIO(), format="marc")
    assert all(
        word in marc.getvalue().decode()
        for note in notes
        for word in note.replace(";", "").split()[-1:]
        if word.isalpha()
    )


def test_an_880_is_hidden_with_its_partner():
    record = "852 ##$aLIB; 852 ##$6880-01$aUNI; 880 ##$6852-01$z密"
    assert "密" not in convert(record, locations={"UNI": {"suppress": "yes"}}).xml.decode()


def test_an_archive_is_not_where_a_copy_is():
    assert convert("857 40$uhttp://b.test/", level="C-2")["locator"] == []


@rules(("address", "shown"), {"an address": ("https://a.test/x", ["https://a.test/x"]), "a local code": ("BOOK", [])})
def test_where_to_learn_more(address, shown):
    assert convert(f"852 ##$aLIB$u{address}")["moreInfo"] == shown


@rules(
    ("record", "count"),
    {
        "one item of twenty volumes": ("866 ##$av.1-20; 876 ##$3v.1$p1", []),
        "an item without a label": ("866 ##$av.1-20; 876 ##$p1", []),
        "an open run": ("866 ##$av.1-; 876 ##$3v.1$p1", []),
        "a supplement without an item": ("866 ##$av.1; 867 ##$av.1-2; 876 ##$3v.1$p1", []),
        "volumes bound as one": ("866 ##$av.1-20; 876 ##$3v.1-20$p1", ["1"]),
        "as many items as volumes": ("866 ##$av.1-2; 876 ##$p1; 876 ##$p2", ["2"]),
        "one of them lost": ("866 ##$av.1-2; 876 ##$3v.1$p1; 876 ##$3v.2$p2$jlost", ["1"]),
        "half of a run": ("866 ##$av.1-4; 876 ##$3v.1$p1; 876 ##$3v.2$p2", []),
        "one run whole and one without items": ("866 ##$av.1-2, v.5-6; 876 ##$3v.1$p1; 876 ##$3v.2$p2", []),
        "most volumes without items": ("866 ##$av.1-2, v.5-7; 876 ##$3v.1$p1; 876 ##$3v.2$p2", []),
        "one run whole and one in part": ("866 ##$av.1, v.5-7; 876 ##$3v.1$p1; 876 ##$3v.5$p2", []),
        "no stated extent": ("876 ##$3v.1$p1; 876 ##$3v.5$p2", ["2"]),
    },
)
def test_the_number_of_a_copys_pieces(record, count):
    assert convert(record, level="C-2")["copyNumberOfPieces"] == count


@rules(
    ("record", "whole"),
    {
        "all issues": (f"{QUARTERLY}; 863 40$81.1$a1-3$b1-4", "123"),
        "not at a ragged end": (f"{QUARTERLY}; 863 40$81.1$a1-3$b2-3", "2"),
        "from two fields": (f"{QUARTERLY}; 863 40$81.1$a1$b1-2; 863 40$81.2$a1-2$b3-1", "1"),
        "not with a gap": (f"{QUARTERLY}; 863 40$81.1$a1$b1-2; 863 40$81.2$a1-2$b4-4", "2"),
        "nor with a lacking issue": (f"{QUARTERLY}; 863 40$81.1$a1-2$b1-4; 852 ##$aLIB$zLacks v.1:no.2", ""),
        "nor a lost one": (f"{QUARTERLY}; 863 40$81.1$a1-2$b1-4; 876 ##$3v.2:no.3$p1$jlost", "1"),
        "nor where the rest is a range": (f"{QUARTERLY}; 863 40$81.1$a1$b1-2; 863 40$81.2$a1-$b3-", ""),
        "nor without a pattern": ("866 ##$av.1:no.1-v.1:no.4", ""),
        "nor with a lettered issue": ("866 ##$av.1:no.2a", ""),
    },
)
def test_a_volume_whose_issues_are_all_listed_is_complete(record, whole):
    done = convert(record, level="B-3")
    marked = done["//childBibParts-55[@childCompletenessDesig-53 = 1]/bibPartEnumeration-45/@specificEnumeration-95"]
    held = [volume for volume in "123" if marc2zh.holds(done.structures[0], volume=volume)]
    assert "".join(marked) == whole and set(held) >= set(whole) and (held == marked or not whole)


@rules(
    ("record", "level", "dates"),
    {
        "a book": (f"{BOOK}; 876 ##$p1", "B-2", {"bibPartLendingInfo": "03"}),
        "by its first copy that is due": (f"{BOOK}; 876 ##$p1; 876 ##$p2", "B-2", {"bibPartLendingInfo": "02"}),
        "unless another is there": (f"{BOOK}; 876 ##$p1; 876 ##$p3", "B-2", {}),
        "a copy and its piece": (f"{BOOK}; 876 ##$p1", "C-3", {"copyLendingInfo": "03", "pieceLendingInfo": "03"}),
        "one volume of a serial": ("866 ##$av.1-2; 876 ##$3v.2$p1", "B-3", {"bibPartLendingInfo": "03"}),
        "which is not the whole run": ("866 ##$av.1-2; 876 ##$3v.2$p1", "B-2", {}),
        "nothing that is not lent": (f"{BOOK}; 876 ##$p1$hnot for loan", "C-3", {}),
    },
)
def test_what_is_on_loan_can_be_sent_when_it_is_due(record, level, dates):
    found = convert(record, level=level, circulation=LOANS)["//*[@expectedDispatchDate-111]"]
    assert {each.tag.partition("-")[0]: each.get("expectedDispatchDate-111")[5:7] for each in found} == dates


@rules(
    ("settings", "record", "available"),
    {
        "the library says nothing": ("", "", ["0"]),
        "it lends": ("lendingPolicy = 'will'", "", ["0"]),
        "and has its things on the shelf": ("lendingPolicy = 'will'\nusualStatus = 'available'", "", ["1"]),
        "but not this one": ("lendingPolicy = 'will'\nusualStatus = 'available'", f"008 {'0' * 20}b", ["0"]),
        "an item of unknown status": ("lendingPolicy = 'will'", "876 ##$p1", ["0"]),
        "or a lost one": ("lendingPolicy = 'will'\nusualStatus = 'available'", "866 ##$av.1; 876 ##$p1$jlost", ["0"]),
    },
)
def test_an_opac_holding_always_has_a_circulation(tmp_path, settings, record, available):
    (tmp_path / "own.toml").write_text(f"[settings]\n{settings}")
    for level in ("C-2", "C-3"):
        marc2zh.Converter(level, profiles=tmp_path / "own.toml").write(
            records(record), out := io.BytesIO(), format="opacxml"
        )
        assert etree.fromstring(out.getvalue()).xpath("//circulation/availableNow/@value") == available
        assert list(marc2zh.validate(out.getvalue(), level)) == []


@rules(
    ("item", "answers"),
    {
        "outside the statement": ("$3v.5", "yes yes no unknown no"),
        "partly outside": ("$3v.3-4", "yes yes unknown no no"),
        "inside": ("$3v.2", "yes yes no no no"),
        "outside, but withdrawn": ("$3v.5$jwithdrawn", "yes yes no no no"),
    },
)
def test_a_part_that_only_an_item_names_is_not_denied(item, answers):
    record = f"866 ##$av.1-3; 876 ##$p1{item}"
    (title,) = marc2zh.read_holdings(records(record))
    for held in (title, convert(record).structures[0]):
        assert " ".join(marc2zh.holds(held, volume=volume) for volume in range(2, 7)) == answers
