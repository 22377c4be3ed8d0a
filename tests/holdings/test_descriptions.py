from tests.helpers import BIB, BOOK, convert

KOHA = {"profiles": "koha", "institution": "I"}


def test_every_call_number_of_a_live_item_is_kept():
    record = f"{BOOK}; 952 ##$aA$p0$oOLD$01; 952 ##$aA$p1$oFIC; 952 ##$aA$p2$oFIC; 952 ##$aA$p3$oREF"
    assert convert(record, **KOHA)["unionCatShelfMark"] == ["FIC; REF"]
    assert convert(record, level="C-1", **KOHA)["locator"] == ["FIC", "FIC", "REF"]


def test_a_set_keeps_the_call_numbers_of_all_its_volumes():
    record = f"{BOOK}; 952 ##$aA$p1$oQA$hv.1; 952 ##$aA$p2$oFolio QA$hv.2"
    assert convert(record, level="C-1", **KOHA)["locator"] == ["QA; Folio QA"]


def test_items_add_their_call_numbers_to_that_of_their_852():
    run = convert(f"{BIB}; 952 ##$aA$p1$oFolio QA", "852 ##$aI$bA$hQA", **KOHA)
    assert run["unionCatShelfMark"] == ["QA; Folio QA"]
