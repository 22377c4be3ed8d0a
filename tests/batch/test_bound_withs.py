import pytest

import marc2zh
from tests.helpers import BIB, convert, records, rules

HOST, GUEST = f"{BIB}; 774 1#$wt2", BIB.replace("001 t1", "001 t2") + "; 773 1#$wt1"
HOLDING = "852 ##$aLIB$bMAIN$hQA1; 866 ##$av.1-3$zLacks v.2; 876 ##$3v.1$p1"


def held(*texts, **options):
    titles = marc2zh.read_holdings(records(*texts), profiles="alma", **options)
    return {title.id: [place.path[-1] for place in title.locations] for title in titles}


@pytest.mark.parametrize("grouped", [False, True])
@rules(
    ("texts", "expected"),
    {
        "holdings inside the host": ([f"{HOST}; {HOLDING}", GUEST], {"t1": ["MAIN"], "t2": ["MAIN"]}),
        "or in a record of their own": ([GUEST, HOST, HOLDING], {"t1": ["MAIN"], "t2": ["MAIN"]}),
        "beside the guest's own": (
            [HOST, HOLDING, GUEST, "004 t2; 852 ##$aLIB$bLAW"],
            {"t1": ["MAIN"], "t2": ["LAW", "MAIN"]},
        ),
        "a 773 alone gives nothing": ([BIB, HOLDING, GUEST], {"t1": ["MAIN"]}),
        "nor does a 774 make a title": ([HOST, HOLDING], {"t1": ["MAIN"]}),
        "a host that is deleted has no guest": (
            [HOST, HOLDING, GUEST, HOST.replace("00000nas", "00000das")],
            {"t1": ["MAIN"]},
        ),
    },
)
def test_a_guest_gets_its_hosts_locations(texts, expected, grouped):
    assert held(*texts, grouped=grouped) == expected


def test_a_guest_gets_call_number_and_pieces_but_no_extent():
    _, guest = marc2zh.read_holdings(records(HOST, HOLDING, GUEST), profiles="alma")
    (place,) = guest.locations
    assert (place.call_numbers, [piece.barcode for piece in place.pieces]) == (("QA1",), ["1"])
    assert (bool(guest.extent), [str(note) for note in (*place.notes, *place.units[0].notes)]) == (
        False,
        ["Bound with title t1"],
    )


@pytest.mark.parametrize("level", ["B-2", "B-4", "C-4"])
def test_a_hosts_records_are_counted_once(level):
    report = convert(HOST, HOLDING, GUEST, level=level, profiles="alma").report
    assert (report.read, report.converted, report.titles) == (3, 1, 2)


@rules("hidden", {"the host": 0, "its holding": 1})
def test_what_is_hidden_of_the_host_is_hidden_of_the_guest(profile, hidden):
    texts = [HOST, HOLDING, GUEST]
    texts[hidden] += "; 999 ##$ahide"
    own = profile('[title]\nsuppress = { from = "999$a" }\nboundWith = { from = "774$w" }')
    assert list(marc2zh.read_holdings(records(*texts), profiles=own)) == []
