from marc2zh import display, parse_statement
from tests.helpers import rules


def shown(runs):
    """With a question mark after a run in doubt."""
    return " ".join(display([run]) + "?" * run.doubtful for run in runs)


@rules(
    ("text", "runs"),
    {
        "a label": ("UNBOUND 8(1961)-9(1962)", "8(1961)-9(1962)"),
        "a label for each clause": ("Paper: v.1-2; Microfilm: v.5", "v.1-v.2 v.5"),
        "a remark": ("v.4-6(1971-73) Subscription cancelled.", "v.4(1971)-v.6(1973)"),
        "a remark in brackets": ("v.4 (in storage), v.6", "v.4 v.6"),
        "a remark with a number": ("v.2(1871) = reel 9", "v.2(1871)"),
        "a year in a remark is not held": ("v.4(1971); cancelled 1972", "v.4(1971)"),
        "a part in a remark is no second numbering": ("v.1-9 (v.3 in storage)", "v.1-v.9"),
        "an incomplete part is partly held": ("v.1-5; incomplete: v.7", "v.1-v.5 v.7?"),
        "an index clause": ("v.4-6; Index: v.1-9", "v.4-v.6"),
        "a supplement at the end": ("v.4-6; v.9 suppl.", "v.4-v.6"),
        "whole volumes are taken out": ("v.1-9, Lacks: v.2; v.5-6", "v.1 v.3-v.4 v.7-v.9"),
        "also in brackets, and from an open run": ("v.1- (v.3 missing)", "v.1-v.2 v.4-"),
        "an issue puts only its volume in doubt": ("v.1-3, lacks v.2:no.4", "v.1 v.2? v.3"),
        "an issue is taken out of issues": ("v.2:no.1-6, lacks v.2:no.4", "v.2:no.1-v.2:no.3 v.2:no.5-v.2:no.6"),
        "a year is its volume where there is one a year": (
            "v.1(1970)-v.9(1978), v.20(1989), lacks 1972",
            "v.1(1970)-v.2(1971) v.4(1973)-v.9(1978) v.20(1989)",
        ),
        "a list that is not read puts all in doubt": ("v.1-3, lacks 2 or 3 pages", "v.1-v.3?"),
        "incomplete": ("v.1-3 (incomplete)", "v.1-v.3?"),
        "also before the parts": ("Incomplete: v.1-3", "v.1-v.3?"),
        "except takes nothing out": ("v.1-3 except v.2", "v.1 v.2? v.3"),
        "a limiting word": ("Scattered issues: 1950-1960", "1950-1960?"),
        "the German marks for gaps": ("1.1950 - 9.1958 [N=3]", "1(1950)-9(1958)?"),
    },
)
def test_a_clause(text, runs):
    assert shown(parse_statement(text)) == runs


def test_a_profile_adds_remarks(tmp_path):
    (profile := tmp_path / "own.toml").write_text('[phrases.remark]\nown = ["i kjelleren"]\n')
    assert parse_statement("v.1-3 i kjelleren") is None
    assert shown(parse_statement("v.1-3 i kjelleren", profiles=[profile])) == "v.1-v.3"
