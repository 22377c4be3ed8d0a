import gzip
import io

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

import marc2zh
from marc2zh.readers.frames import MAX_RECORD_BYTES
from tests.helpers import Converted, convert, iso, records
from tests.readers.serializations import CHUNKS, ISO, JSON_RECORDS, MRK_RECORDS, XML, XML_RECORDS

FIRST, SECOND, THIRD = CHUNKS
PIECES = {
    "iso": CHUNKS,
    "xml": [text.encode() for text in XML_RECORDS],
    "json": [text.encode() + b"\n" for text in JSON_RECORDS],
    "mrk": [text.encode() for text in MRK_RECORDS],
}


@pytest.mark.parametrize(
    ("second", "code"),
    [
        (b"99999" + SECOND[5:], "repaired-record"),
        (b"     " + SECOND[5:], "repaired-record"),
        (SECOND[:21] + b"\xff" + SECOND[22:], "repaired-record"),
        (SECOND[:22] + SECOND[23:], "repaired-record"),
        (SECOND[:-1], "repaired-record"),
        (SECOND[:-1] + b"\n", "repaired-record"),
        (SECOND[:12] + b"00000" + SECOND[17:], "repaired-record"),
        (SECOND[:40] + b"\r\n" + SECOND[40:], "repaired-record"),
        (b"--page 2--" + SECOND, "stray-bytes"),
    ],
)
def test_sure_repairs(second, code):
    run = Converted(FIRST + second + THIRD)
    assert (run.xml, run.codes) == (Converted(ISO).xml, [code])


def test_fields_stored_in_another_order_than_the_directory():
    swapped = SECOND[:24] + SECOND[36:48] + SECOND[24:36] + SECOND[48:]
    assert Converted(swapped).xml == Converted(SECOND).xml


def test_a_record_over_99999_bytes():
    items = "; ".join(f"876 ##$p{number:030}" for number in range(3000))
    run = Converted(iso(items) + THIRD, "C-2")
    assert (run["copyNumberOfPieces"], run["targetItemId"], run.codes) == (["3000"], ["t1", "t3"], ["repaired-record"])


@pytest.mark.parametrize("form", PIECES)
def test_a_ruined_record_is_rejected_and_kept(form, tmp_path):
    first, second, third = PIECES[form]
    ruined = second.replace(b"=852", b"=8") if form == "mrk" else second[:-30] + b"\n"
    report = marc2zh.Converter().write(first + ruined + third, io.BytesIO(), rejects=tmp_path / "kept")
    assert (report.converted, report.rejected, report.examples["rejected", "damaged"][0].position) == (2, 1, 2)
    assert ruined.strip() in (tmp_path / "kept").read_bytes()


@pytest.mark.parametrize(
    "data",
    [ISO[:-20], XML.encode()[:-40], b"".join(PIECES["json"])[:-20], gzip.compress(ISO, 0)[:-30]],
    ids=["iso", "xml", "json", "gzip"],
)
def test_a_file_cut_short_loses_one_record(data):
    run = Converted(data)
    assert (run["targetItemId"], run.codes) == (["t1", "t2"], ["damaged"])


def test_a_file_cut_between_records_is_warned_about():
    assert Converted(XML.removesuffix("</collection>").encode()).codes == ["file-cut-short"]


@pytest.mark.parametrize("form", PIECES)
def test_a_record_past_the_limit_is_refused(form):
    first, second, third = PIECES[form]
    filler = (b"x" * 999 + b"\n") * (MAX_RECORD_BYTES // 1000 + 200)
    titles = marc2zh.convert(first + second.replace(b"Fee", filler) + third)
    assert [title.bibItemInfo.targetItemId for title in titles] == ["t1", "t3"]
    assert "limit" in titles.report.examples["rejected", "damaged"][0].detail


def test_what_pymarc_could_not_read_is_counted():
    run = Converted([*records(""), None])
    assert (run.report.converted, run.report.rejected) == (1, 1)
    assert Converted(list(pymarc.MARCReader(iso(""), to_unicode=False))).xml == convert("").xml


@given(st.sampled_from(list(PIECES)), st.integers(0, 10_000), st.integers(0, 40), st.binary(max_size=8))
def test_random_damage_costs_at_most_the_damaged_record(reached, form, where, length, noise):
    first, second, third = PIECES[form]
    # The damage stays inside the record: its first bytes and its line end mark it off from its neighbours.
    start = 5 + where % (len(second) - 7)
    damaged = second[:start] + noise + second[min(start + length, len(second) - 1) :]
    run, clean = Converted(first + damaged + third), Converted(first + third)
    assert all(structure in run.structures for structure in clean.structures)
    outcomes = [each.kind for each in run.diagnostics if each.kind != "warning"]
    assert run.report.read == run.report.converted + len(outcomes) >= 3
    reached(rejected="rejected" in outcomes, read_all_the_same=damaged != second and not outcomes)


def test_a_directory_entry_of_no_length_past_the_end():
    assert Converted(SECOND[:27] + b"000099999" + SECOND[36:] + THIRD).codes == ["damaged"]


def test_an_accent_at_the_start_of_a_subfield_does_not_change_its_code():
    assert convert("852 ##$aLIB$z\u0301Etage")["holdingsNotes"] == ["\u0301Etage"]
