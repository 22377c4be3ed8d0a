import pytest

import marc2zh
from tests.helpers import Converted, convert, rules

FIXED = "7001154p    8   1002aueng0700115"
CLEAN = f"LDR 00000ny  a22000004n 4500; 001 h_1; 008 {FIXED}; 852 #1$aLIB$bMAIN$zFee ¤5 a day$xHush; 866 4#$80$av.1-3"


@rules(
    "text",
    {
        "YAZ's lines": "00000ny  a22000004n 4500\n001 h_1\n004 t1\n008 @\n"
        "852  1 $a LIB $b MAIN $z Fee $5 a day $x Hush\n866 4  $8 0 $a v.1-3\n",
        "two dollar signs, and # for a blank": "LDR 00000ny##a22000004n#4500\n001 h_1\n004 t1\n"
        f"008 {FIXED.replace(' ', '#')}\n852 #1 $$a LIB $$b MAIN $$z Fee $5 a day $$x Hush\n866 4# $$8 0 $$a v.1-3",
        "columns": "000\t00000ny__a22000004n_4500\n001\th_1\n004\tt1\n008\t@\n"
        "852\t\t1\t‡a LIB ‡b MAIN ‡z Fee $5 a day ‡x Hush\n866\t4\t_\t‡8 0 ‡a v.1-3",
        "no first mark": "LEADER 00000ny  a22000004n 4500\n001 h_1\n004 t1\n008 @\n"
        "852  1 LIB ǂb MAIN ǂz Fee $5 a day ǂx Hush\n866 4  ǂ8 0 ǂa v.1-3",
        "bars, and indicators beside the tag": "LDR   00000ny^^a22000004n^4500\n001   h_1\n004   t1\n008   @\n"
        "852 1 |a LIB |b MAIN |z Fee $5 a day |x Hush\n8664  |8 0 |a v.1-3",
        "bars without blanks": "LDR 00000ny  a22000004n 4500\n\n001 h_1\n\n004 t1\n\n008 @\n\n"
        "852  1 LIB|bMAIN|zFee $5 a day|xHush\n\n866 4  |80|av.1-3",
    },
)
def test_a_display_gives_what_the_record_gives(text):
    run = Converted(text.replace("@", FIXED).encode(), "C-2")
    assert (run.xml, run.warnings) == (convert(CLEAN, level="C-2").xml, [])


def test_records_without_leaders_are_parted_by_an_empty_line():
    run = Converted("004 t1\n852 01 ǂa A\n\n004 t2\n852 01 ǂa B\n866 v.1-2".encode())
    assert (run["targetItemId"], run.extents) == (["t1", "t2"], {"A": "", "B": "v.1-v.2"})


def test_a_wrapped_line_that_starts_with_a_number_is_no_field():
    run = Converted("004 t1\n852 01 ǂa A ǂz About\n120 boxes".encode())
    assert (run["holdingsNotes"], run.warnings) == (["About 120 boxes"], ["repaired-record"])


@pytest.mark.parametrize("text", [b"100 apples\n200 pears\n", b"code,name\n852,Main\n"])
def test_other_text_is_no_display(text):
    with pytest.raises(marc2zh.InputError, match="no MARC records"):
        Converted(text)


@pytest.mark.parametrize("mark", ["ǂx ", "‡x", "|x ", "$$x "])
def test_a_staff_note_pasted_into_mrk_stays_unpublished(mark):
    run = Converted(f"=004  t1\n=852  01$aLIB$hQA1 {mark}Hush".encode())
    assert (run["unionCatShelfMark"], b"Hush" in run.xml) == (["QA1"], False)


def test_a_pasted_mark_is_read_in_any_serialization():
    run = convert("852 ##$aLIB$hQA1 ǂz Ask ǂx Hush")
    assert (run["unionCatShelfMark"], run["holdingsNotes"], run.warnings) == (["QA1"], ["Ask"], ["repaired-record"])
