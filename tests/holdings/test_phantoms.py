"""What real exports have that looks like a copy or a part, and is none."""

import marc2zh
from tests.helpers import BIB, BOOK, convert, iso, rules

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


def test_the_statement_of_a_further_852_goes_to_no_other_location():
    fields = f"852 ##$bLAW$822110002; 866 30$822110002$av.9; 852 ##$bMAIN$hCD 12; 866 30$av.1-2; {SHELF}"
    (title,) = marc2zh.read_holdings(iso(f"{BIB}; {fields}"), institution="I")
    assert {each.path[1]: each.holds(volume=1) for each in title.locations} == {"LAW": "no", "MAIN": "yes"}


def test_a_shelf_that_starts_like_a_cancellation_is_held():
    assert convert(f"{BOOK}; 999 ##$i1$lCANCELLERIA$mA", level="B-3", profiles="symphony", institution="I").copies == {
        "I/A/CANCELLERIA": 1
    }


def alma(*records):
    return list(marc2zh.read_holdings(iso(*records), profiles="alma", institution="I"))


@rules("order", {"the member first": 1, "the member last": -1})
def test_a_networks_member_field_is_no_second_holding(order):
    fields = ["HOL ##$M49NET_ONE$822110001", "H52 81$aDE-999$bMAIN$822110001"][::order]
    (title,) = alma("; ".join([BIB, *fields]))
    assert [location.path for location in title.locations] == [("DE-999", "MAIN")]


@rules(
    ("summary", "extent"),
    {
        "volumes and years": ("$vfrom:1 1931 until:40 1970", "v.1(1931)-v.40(1970)"),
        "years": ("$vfrom:1931 until:1970", "1931-1970"),
        "beside a statement": ("$tv.1-v.5$vfrom:1 until:40", "v.1-v.5"),
    },
)
def test_a_computed_summary(summary, extent):
    (title,) = alma(f"{BIB}; AVA ##$aI$bMAIN$822110001{summary}")
    assert (title.extent.display(), bool(title.extent.held)) == (extent, "$t" in summary)


def test_a_summary_of_another_form_is_a_note():
    run = convert(f"{BIB}; AVA ##$aI$bMAIN$822110001$vfrom:A until:K", profiles="alma")
    assert (b"from:A until:K" in run.xml, run.warnings) == (True, [])


def test_a_placeholder_is_no_address_and_a_blank_name_hides_no_other():
    (title,) = alma(f"{BIB}; AVA ##$aI$bS$c $jDEEP$qStore$822110001; AVE ##$853110001$upublishing_base_url undefined")
    assert [place.name for place in title.locations[0].places] == [None, "Store", "DEEP"]
    assert title.locations[1].copies[0].links == ()


@rules(("call_number", "copies"), {"the host's volume": ("CD 12", 1), "another copy": ("CD 13", 2)})
def test_a_guest_with_its_own_852(call_number, copies):
    host = f"{BOOK.replace('t1', 't0')}; 774 08$wt1; {SHELF}; 876 ##$022110001$p391"
    guest = alma(host, f"{BOOK}; 852 8#$bMAIN$h{call_number}$822110002")[1]
    (location,) = guest.locations
    assert (location.number_of_copies, [p.barcode for copy in location.copies for p in copy.pieces]) == (
        copies,
        ["391"],
    )


@rules(
    ("fixed", "copies"),
    {"collapsed": ("1501014u 8 1002uu 0901128", 2), "whole": ("1501014u    8   1002uu   0901128", 2)},
)
def test_the_blanks_of_an_841(fixed, copies):
    assert convert(f"{BOOK}; 841 ##$5Xy$b{fixed}; 852 ##$5Xy$bXy", level="B-3", profiles="libris").copies == {
        "Xy": copies
    }


def test_libris_has_a_status_in_852_i():
    run = convert(f"{BOOK}; 852 ##$bA$hHc$iUtlånad; 852 ##$bB$hHc$iBESTÄLLD", profiles="libris")
    assert (list(run.copies), run["unionCatShelfMark"], run["holdingsNotes"]) == (["A"], ["Hc"], ["Utlånad"])


@rules(
    ("place", "copies"), {"an order": ("ON-ORDER", 1), "a cancelled one": ("ORD-CANCLD", 1), "a shelf": ("ORDINARY", 2)}
)
def test_symphonys_orders(place, copies):
    run = convert(f"{BOOK}; 999 ##$i1$lX$mA; 999 ##$i2$l{place}$mA", level="B-3", profiles="symphony", institution="I")
    assert sum(run.copies.values()) == copies


def test_any_lost_value_of_koha_is_known():
    run = convert(f"{BOOK}; 952 ##$aA$p1; 952 ##$aA$p2$16", level="C-3", profiles="koha", institution="I")
    assert (run.copies, run.report.unknown_statuses) == ({"I/A": 1}, {})


@rules(
    ("call_numbers", "extent"),
    {
        "a report's number": (["QA76 .S73 no.93-1483"], ""),
        "one that starts with its year": (["QA76 .S73 no.2003-15"], ""),
        "issues bound together": (["QA76 .S73 no.93-104"], "no.93-no.104"),
        "SuDoc volumes": (["I 19.16:1234/V.1", "I 19.16:1234/V.2"], "v.1-v.2"),
        "a SuDoc cutter": (["I 19.2:V 88/2"], ""),
    },
)
def test_parts_in_call_numbers(call_numbers, extent):
    items = [f"952 ##$aA$p{number}$o{text}" for number, text in enumerate(call_numbers)]
    (title,) = marc2zh.read_holdings(iso("; ".join([BIB, *items])), profiles="koha", institution="I")
    assert title.extent.display().lower() == extent


@rules(
    ("code", "root"),
    {"a statement": ("#1(1901) - 40(1940)", "I"), "years": ("1901-1940", "I"), "a number": ("1901", "1901")},
)
def test_a_statement_is_no_institution(code, root):
    run = convert(f"852 ##$a{code}$bMAIN", institution="I")
    assert (list(run.copies), run.warnings) == ([f"{root}/MAIN"], ["statement-as-institution"] * (root == "I"))


def test_an_850_beside_an_852_is_reported(cli):
    done = cli("convert", "-", "--strict", stdin=iso(f"{BIB}; 850 ##$aYYY; 852 ##$aLIB"))
    assert (done.exit_code, "850 is not read beside a record's own holdings (1 field)" in done.stderr) == (0, True)


@rules(
    ("label", "kinds", "answer"),
    {
        "an index": ("Index v.1-20", ["a", "d"], "no"),
        "a supplement": ("v.5 suppl.", ["a", "c"], "no"),
        "a volume with its index": ("v.5 + index", ["a"], "unknown"),
    },
)
def test_an_item_of_another_unit(label, kinds, answer):
    (title,) = marc2zh.read_holdings(iso(f"876 ##$3v.21$p1; 876 ##$3{label}$p2"))
    assert ([unit.kind.value for unit in title.locations[0].units], title.holds(volume=5)) == (kinds, answer)
