import gzip
import io
import json

import pymarc
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import marc2zh
from marc2zh.formats.marc_holdings.writers import in_mnemonics
from marc2zh.readers.decoding import decode
from marc2zh.readers.inputs import Inputs
from tests.helpers import iso, records, rules

SERIAL = "852 01$aLIB$xØst; 866 30$80$aårg.1(1990)-årg.5(1994),årg.7(1996)-$xAsk Ann; 999 ##$aKeep me"
PAIRS = ["=853  33$81$aårg.$i(year)", "=863  30$81.1$a1-5$i1990-1994$wg", "=863  30$81.2$a7-$i1996-"]
TEXTS = (SERIAL, "866 30$80$aCurrent year only", SERIAL)


def mrk(some, line_end="\n"):
    lines = [line for each in some for line in (f"=LDR  {each.leader}", *map(in_mnemonics, each.fields), "")]
    return line_end.join(lines)


def marc4j(record):
    data = [each for each in record if not each.control_field]
    return {
        "leader": str(record.leader),
        "controlfield": [{"tag": each.tag, "data": each.data} for each in record if each.control_field],
        "datafield": [
            {"tag": each.tag, "ind": "".join(each.indicators), "subfield": [{"code": c, "data": v} for c, v in each]}
            for each in data
        ],
    }


def marcxml(some):
    return b"<collection>\n<!-- kept -->%s</collection>" % b"\n".join(map(pymarc.record_to_xml, some))


def marc8(some):
    # Each of these has two bytes, as in UTF-8, so the lengths stay true.
    data = b"".join(each.as_marc() for each in some).replace("å".encode(), b"\xeaa").replace("Ø".encode(), b"\xe8O")
    return data.replace(b"  a22", b"   22")


FILES = {
    "ISO 2709": lambda some: b"".join(each.as_marc() for each in some),
    "MARC-8": marc8,
    ".mrk": lambda some: mrk(some).encode(),
    ".mrk from Windows": lambda some: mrk(some, "\r\n").encode("utf-8-sig"),
    ".mrk in UTF-16": lambda some: mrk(some, "\r\n").encode("utf-16"),
    ".mrk in a code page": lambda some: mrk(some).encode("cp1252"),
    "MARCXML": marcxml,
    "MARCXML with a prefix": lambda some: (
        marcxml(some).replace(b"<", b"<m:").replace(b"<m:/", b"</m:").replace(b"<m:!", b"<!")
    ),
    "JSON": lambda some: json.dumps([each.as_dict() for each in some], indent=1, ensure_ascii=False).encode(),
    "JSON lines": lambda some: "\n".join(each.as_json() for each in some).encode(),
    "marc4j": lambda some: json.dumps([marc4j(each) for each in some]).encode(),
}


def recoded(data, **options):
    done = marc2zh.recode(data, output := io.BytesIO(), **options)
    return output.getvalue(), done


def lines(data):
    return [[in_mnemonics(field) for field in decode(frame).fields] for _, frame in Inputs(data)]


def is_within(old, new):
    rest = iter(new)
    return all(byte in rest for byte in old)


@pytest.mark.parametrize("name", FILES)
def test_only_the_pairs_are_added(name):
    data = FILES[name](records(*TEXTS))
    output, done = recoded(data)
    before = lines(data)
    assert lines(output) == [own[:3] + PAIRS * (len(own) > 4) + own[3:] for own in before]
    assert name in ("ISO 2709", "MARC-8") or is_within(data, output)
    assert (done.records, done.changed, recoded(output)[0]) == (3, 2, output)


@pytest.mark.parametrize("name", FILES)
def test_the_text_is_replaced_and_its_note_kept(name):
    data = FILES[name](records(*TEXTS))
    before, after = lines(data), lines(recoded(data, replace_text=True)[0])
    assert after[:2] == [[*before[0][:3], *PAIRS[:2], PAIRS[2] + "$xAsk Ann", before[0][-1]], before[1]]


def test_marc8_stays_marc8():
    assert b"\x1fa\xeaarg.\x1fi(year)" in recoded(marc8(records(SERIAL)))[0]


@rules(
    ("fields", "cause"),
    {
        "unknown words": ("866 30$80$av.1-5 ditto", "not-understood"),
        "a remark": ("866 30$80$av.1-5 (lacks v.3)", "says-more"),
        "ends of different levels": ("866 40$80$av.1-v.3:no.2", "no-pair"),
        "a holding's id in $8": ("866 30$8221100000001$av.1-5", "tied"),
        "a series that the field before names": (
            "866 30$80$an.s. v.1(1990)-v.2(1991),; 866 30$80$av.4(1993)",
            "changes-answer",
        ),
        "a record that is nearly full": (
            "; ".join(["500 ##$a" + "x" * 9000] * 11 + ["500 ##$a" + "x" * 650, "866 30$80$av.1-5"]),
            "too-long",
        ),
        "pairs that are there": ("853 20$81$av.; 863 40$81.1$a1-3; 866 30$80$av.1-5", None),
    },
)
def test_what_is_left_as_it_is(fields, cause):
    output, done = recoded(data := iso(fields))
    assert (output == data, list(done.left)) == (True, [cause] if cause else [])


def test_pairs_take_the_statements_own_link():
    assert lines(recoded(iso("866 30$83$av.1-5"))[0])[0][3:5] == ["=853  33$83$av.", "=863  30$83.1$a1-5"]


@rules("other", {"a local subfield": "$9local", "text that would hide the pairs": "; 866 30$80$aWall maps"})
def test_text_that_cannot_go(other):
    output, done = recoded(iso(f"866 30$80$av.1-5{other}"), replace_text=True)
    assert b"v.1-5" in output and done.left


def test_a_damaged_record_is_copied_and_reported(cli, tmp_path):
    damaged = iso(SERIAL)[:60] + b"\x1d"
    done = cli("recode", "-", "-o", "out.mrc", stdin=damaged + iso(SERIAL))
    assert (tmp_path / "out.mrc").read_bytes() == damaged + recoded(iso(SERIAL))[0]
    assert (done.exit_code, "record 1" in done.stderr) == (1, True)


@rules(
    ("data", "cause"),
    {
        "packed": (gzip.compress(iso("")), "unpack it first"),
        "not MARC": (b"%PDF-1.4", "a PDF file"),
        "empty": (b"", "empty"),
    },
)
def test_a_file_that_cannot_be_recoded(data, cause):
    with pytest.raises(marc2zh.InputError, match=cause):
        recoded(data)


@st.composite
def statements(draw):
    ends = sorted(draw(st.lists(st.integers(1, 12), min_size=2, max_size=6, unique=True)))
    form = draw(st.sampled_from(["v.{0}", "{0}({1})", "v.{0}:no.2({1})", "{1}", "no.{0}({1}:May)"]))
    parts = [form.format(each, 1990 + each) for each in ends]
    runs = ["-".join([*parts[at : at + 2], ""][:2]) for at in range(0, len(parts), 2)]
    note = draw(st.sampled_from(["", "$zLacks v.3", "$xmissing", "$zBound", "$zCeased 1999"]))
    return f"866 {draw(st.sampled_from('34#'))}0$80$a{draw(st.sampled_from(',;')).join(runs)}{note}"


@settings(max_examples=60)
@given(st.lists(statements(), min_size=1, max_size=2), st.booleans())
def test_no_answer_changes_and_a_second_run_changes_nothing(reached, fields, replaces):
    def answers(data):
        (title,) = marc2zh.read_holdings(data)
        asked = [{"volume": n} for n in range(1, 14)] + [{"year": 1990 + n} for n in range(14)]
        asked += [{"volume": n, "issue": 1} for n in range(1, 14)] + [{"issue": n} for n in range(1, 14)]
        return [title.holds(**each) for each in asked]

    output, done = recoded(data := iso("; ".join(fields)), replace_text=replaces)
    assert answers(output) == answers(data)
    assert recoded(output, replace_text=replaces)[0] == output
    reached(added=done.changed and not replaces, replaced=done.changed and replaces, left=done.left)
