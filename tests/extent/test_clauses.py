from marc2zh import display, holds, parse_statement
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
        "a supplement takes a last clause that steps back": ("v.1-4, v.6-9, v.2 suppl.", "v.1-v.4 v.6-v.9"),
        "else the list is in doubt": ("v.4-6; v.9 suppl.", "v.4-v.6?"),
        "a caption said twice": ("v. v.1-3", "v.1-v.3"),
        "a remark in the words of notes": ("v.1-4 in the basement", "v.1-v.4"),
        "an end in a remark": ("v.1(1990)- ceased 2004", "v.1(1990)-2004"),
        "an embargo": ("v.1(1990)- (embargo 12 months)", "v.1(1990)-?"),
        "each year with its issues": (
            "1971: 1 (9 [Sep])1972: 2 (1-2)",
            "v.1:no.9(1971:Sept.) v.2:no.1(1972)-v.2:no.2(1972)",
        ),
        "a volume of a year": ("1971-72, Vol.1", "1971/1972:v.1"),
        "a short range": ("no.6273-76", "no.6273-no.6276"),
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
        "the German marks for gaps": ("1.1950 - 9.1958 [N=3]", "1(1950)-2(1951) 4(1953)-9(1958)"),
    },
)
def test_a_clause(text, runs):
    assert shown(parse_statement(text)) == runs


def test_a_profile_adds_remarks(tmp_path):
    (profile := tmp_path / "own.toml").write_text('[phrases.remark]\nown = ["i kjelleren"]\n')
    assert parse_statement("v.1-3 i kjelleren") is None
    assert shown(parse_statement("v.1-3 i kjelleren", profiles=[profile])) == "v.1-v.3"


@rules(
    ("text", "answers"),
    {
        "words after a clause's parts are about those": ("v.1-2; v.4 ditto; v.6", "yy???y?"),
        "or about the list that they trail": ("v.1; v.3, v.4 ditto; v.6", "y????y?"),
        "at the end, about all": ("v.1-2; v.6 sent away", "???????"),
        "a heading governs what follows": ("v.1-2; sent away: v.4; v.6", "yy?????"),
        "and may take away what it names": ("v.1-4; sent away: v.2", "y?yy???"),
        "a slip in the numbers governs nothing": ("v.1-2(1990-91), v.4(11993), v.6(1995)", "yy???y?"),
        "but it may hide a new series": ("v.1-2; n.s. v.4(11993); v.6", "yy?????"),
        "further issues add to a list": ("v.1-2, v.6 and scattered later issues", "yy???y?"),
        "a remark with other parts is not dropped": ("v.1-2 on floor 3, v.6 in the basement", "???????"),
    },
)
def test_a_statement_that_is_read_in_part_never_gives_a_no(text, answers):
    signs = {"yes": "y", "unknown": "?"}
    assert "".join(signs[holds(text, volume=volume)] for volume in range(1, 8)) == answers
    assert parse_statement(text) is None
