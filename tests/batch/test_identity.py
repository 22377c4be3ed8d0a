from tests.helpers import BIB, convert, rules


@rules(
    ("texts", "titles", "codes"),
    {
        "titles come in order of first appearance": (["004 x", "004 y", "004 x; 852 ##$aOTHER"], ["x", "y"], []),
        "each 004 is a title": (["004 x; 004 y"], ["x", "y"], []),
        "the record before gives the title": ([BIB, "004 -"], ["t1"], ["bibliographic"]),
        "an 014 beats the record before": ([BIB, "004 -; 014 1#$ax"], ["x"], ["bibliographic"]),
        "unless that carries the number": (
            [f"{BIB}; 035 ##$a(OCoLC)77", "004 -; 014 1#$aocm00000077"],
            ["t1"],
            ["bibliographic"],
        ),
        "only an 014 with first indicator 1 links": (["004 -; 014 0#$ay; 014 1#$ax"], ["x"], []),
        "an unlinked record is its own title": (["004 -"], ["h1"], ["no-title-link"]),
        "records without any id stay apart": (["004 -; 001 -", "004 -; 001 -"], [], ["no-title-link"] * 2),
        "an exact duplicate is skipped": (["001 a", "001 a"], ["t1"], ["duplicate"]),
        "different records with one 001 are kept": (["001 a", "001 a; 852 ##$aOTHER"], ["t1"], ["repeated-id"]),
        "a deletion takes the earlier record": (
            ["001 a", "001 a; LDR 00000dy##a22000004n#4500"],
            [],
            ["deleted-later", "deleted"],
        ),
        "a deletion leaves a later record": (
            ["001 a", "001 a; LDR 00000dy##a22000004n#4500", "001 a"],
            ["t1"],
            ["deleted-later", "deleted"],
        ),
        "only withdrawn items are no holding": (["876 ##$p1$jWithdrawn"], [], ["withdrawn"]),
        "a stated extent outlives its withdrawn item": (["876 ##$p1$jWithdrawn; 866 ##$av.1"], ["t1"], []),
        "a record needs a location": (["852 ##$hQA"], [], ["no-location"]),
        "a location has a greatest depth": (["852 ##$aLIB" + "$bx" * 51], [], ["location-too-deep"]),
        "the first sublocation stands for the institution": (["852 ##$bMAIN"], ["t1"], ["no-institution"]),
        "an authority record is skipped": (["LDR 00000nz##a2200000n##4500"], [], ["not-holdings"]),
        "a blank leader is a holdings record": (["LDR 00000#####2200000###4500"], ["t1"], []),
    },
)
def test_titles_and_outcomes(texts, titles, codes):
    run = convert(*texts)
    assert (run["targetItemId"], run.codes, run.report.read) == (titles, codes, len(texts))
