"""What real exports have that looks like a copy or a part, and is none."""

from tests.helpers import BOOK, convert, rules

SHELF = "852 8#$bMAIN$hCD 12$822110001"


@rules(
    ("fields", "copies"),
    {
        "only a note, with the holding's id": (f"852 ##$zSigned$822110001; {SHELF}", {"I/MAIN": 1}),
        "only a note, beside one holding": (f"{SHELF}; 852 ##$zSigned", {"I/MAIN": 1}),
        "a note of another holding": (f"852 ##$zSigned$822110002; {SHELF}", {"I": 1, "I/MAIN": 1}),
        "the cataloguer's 852 beside the published one": (f"852 ##$bMAIN$hCD 12$zSigned; {SHELF}", {"I/MAIN": 1}),
        "one with another call number": (f"852 ##$bMAIN$hCD 13$zSigned; {SHELF}", {"I/MAIN": 2}),
        "one at another place": (f"852 ##$bLAW$hCD 12$zSigned; {SHELF}", {"I/LAW": 1, "I/MAIN": 1}),
        "one with a copy number": (f"852 ##$bMAIN$hCD 12$t2$zSigned; {SHELF}", {"I/MAIN": 2}),
    },
)
def test_an_852_that_only_adds_to_another(fields, copies):
    run = convert(f"{BOOK}; {fields}", level="B-3", institution="I")
    assert (run.copies, b"Signed" in run.xml) == (copies, True)
