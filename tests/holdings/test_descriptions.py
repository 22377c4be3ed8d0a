from tests.helpers import BIB, BOOK, convert, rules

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


LENDS = "008 7001154p####8###1001aueng"
SINGLE = "LDR 00000nx##a22000004n#4500"


@rules(
    ("subfields", "policy"),
    {
        "by its restriction": ("$hNot for loan", "2"),
        "by its status": ("$jnon-circulating", "2"),
        "a short loan is a loan": ("$hshort loan", "1"),
    },
)
def test_a_piece_that_is_not_for_loan_does_not_lend(subfields, policy):
    assert convert(f"{LENDS}; 876 ##$p1{subfields}", level="C-3")["//pieceLendingInfo-103/@servicePolicy-109"] == [
        policy
    ]


@rules(
    ("texts", "policies"),
    {
        "its only copy is for reference": ([f"{SINGLE}; {LENDS}; 876 ##$p1$hNot for loan"], ["2", "2"]),
        "its other copy is lost": ([f"{SINGLE}; {LENDS}; 876 ##$p1$hNot for loan; 876 ##$p2$jlost"], ["2", "2"]),
        "its other copy lends": ([f"{SINGLE}; {LENDS}; 876 ##$p1$hNot for loan; 876 ##$p2"], ["1", "1"]),
        "nothing is known of its other copy": ([f"{SINGLE}; {LENDS}; 876 ##$p1$hNot for loan", SINGLE], []),
        "one volume does not speak for a serial": ([f"{LENDS}; 866 ##$av.1-9; 876 ##$p1$hNot for loan"], ["1", "1"]),
    },
)
def test_the_lending_of_a_title_follows_its_items(texts, policies):
    assert convert(*texts)["//unionCatLendingInfo-19/@* | //bibPartLendingInfo-116/@*"] == policies


def test_a_reference_copy_does_not_lend():
    run = convert(f"{SINGLE}; {LENDS}; 876 ##$p1$hNot for loan; 876 ##$p2", level="C-2")
    assert run["//copyLendingInfo-68/@*"] == ["2", "1"]


def test_completeness_is_that_of_the_basic_unit():
    run = convert(f"{LENDS}; 866 ##$av.1-9; 867 ##$av.3; 868 ##$av.1/5")
    assert run["//bibView-11[@childCompletenessDesig-53]/@typeofUnitDesignator-42"] == ["a"]


def test_a_complete_index_does_not_make_its_location_complete():
    run = convert(f"{LENDS.replace('1001', '3001')}; 866 ##$av.1,v.9", f"{LENDS}; 868 ##$av.1/5")
    assert run["unionCatCompletenessDesignator"] == ["3"]
