"""What is remembered from record to record stays small, and changes no result."""

from marc2zh.memory import Memory
from tests.helpers import convert, rules


def test_a_memory_starts_afresh_when_it_is_full_and_keeps_nothing_too_large():
    memory = Memory(10)
    assert [memory.keep(key, key.upper(), size) for key, size in (("a", 6), ("b", 4), ("c", 11))] == ["A", "B", "C"]
    assert [memory.get(key) for key in "abc"] == ["A", "B", None]
    memory.keep("d", "D", 1)
    assert [memory.get(key) for key in "abd"] == [None, None, "D"]


CODED = "853 20$81$av.$bno.$u2$vr; 863 #0$81.1$a1-2$b1-2"
SUMMARY = "LDR 00000ny##a22000003n#4500"
BOOK = "LDR 00000nx##a22000004n#4500"


@rules(
    ("first", "second"),
    {
        "the same warning": ("866 ##$abundles", "866 ##$abundles"),
        "another level of detail": (CODED, f"{SUMMARY}; {CODED}"),
        "a book with the same disc": ("867 ##$ano.1", f"{BOOK}; 867 ##$ano.1"),
        "a book whose statement is an index": ("866 ##$aIndex v.1", f"{BOOK}; 866 ##$aIndex v.1"),
        "another note": ("866 ##$av.1-5", "852 ##$aLIB$zLacks v.2; 866 ##$av.1-5"),
        "another indicator": ("853 20$81$av.; 863 40$81.1$a1-3", "853 20$81$av.; 863 44$81.1$a1-3"),
        "a piece": (CODED, f"{CODED}; 876 ##$81.1$p1$jlost"),
        "more copies": ("866 ##$av.1-5", "852 ##$aLIB$t1-3; 866 ##$av.1-5"),
        "another language": ("866 ##$a1990:May-", f"008 {'0' * 22}ger; 866 ##$a1990:May-"),
        "the same pattern that does not land": (f"{CODED}$b7", f"{CODED}$b7"),
    },
)
def test_a_title_does_not_depend_on_the_one_before_it(first, second):
    for level in ("B-2", "B-3", "B-4"):
        alone, after = (convert(*before, f"001 h9; 004 t9; {second}", level=level) for before in ([], [first]))
        assert after.structures[-1] == alone.structures[0]
        assert [each.code for each in after.diagnostics if each.id == "h9"] == alone.codes
