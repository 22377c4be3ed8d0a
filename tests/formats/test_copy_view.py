from tests.helpers import convert


def test_c3_names_the_part_and_c4_gives_it_with_its_parents():
    fields = "853 00$81$av.$bno.; 863 51$81.1$a4$b2$qTorn; 876 ##$81.1$p1"
    assert convert(fields, level="C-3")["pieceNotes"] == ["v.4:no.2; Torn"]
    assert convert(fields, level="C-4")["//bibPartInfo-84/*/@specificEnumeration-95"] == ["2", "4"]


def test_a_copy_is_not_given_the_extent_of_all_copies():
    run = convert("853 00$81$av.; 863 40$81.1$a1-4$t1; 863 41$81.2$a2$t2; 866 ##$82$av.9", level="C-2")
    assert run["//endingEnum-91/@specificEnumeration-95"] == ["4", "2"]
    assert run["copyNotes"] == ["Copies together: v.9"] * 2


def test_other_extents_go_to_copy_notes():
    assert convert("866 ##$av.1,v.3; 868 ##$av.1/3", level="C-2")["copyNotes"] == ["v.1,v.3; Indexes: v.1/3"]
