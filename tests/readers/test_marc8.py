import json
import shutil
import subprocess
import unicodedata

import pymarc
import pytest
from pymarc import marc8_mapping

from marc2zh.readers import marc8
from tests.helpers import Converted, convert, iso, records, rules
from tests.readers.serializations import mrk

needs_yaz = pytest.mark.skipif(not shutil.which("yaz-iconv"), reason="YAZ is not installed")
ONE_BYTE_SETS = sorted(set(marc8_mapping.CODESETS) - {marc8.EAST_ASIAN})


def with_note(note, coding=b" "):
    data = iso("852 ##$aLIB$z" + "@" * len(note)).replace(b"@" * len(note), note)
    return Converted(data[:9] + coding + data[10:])


@rules(
    "data, text",
    {
        "a set of the upper half may be G0": (b"\x1b(Nl\x1b(QF\x1b(NS\x1b(B", "Ліс"),
        "a set of the lower half may be G1": (b"\x1b)N\xf2\xd1\xc4 4", "Ряд 4"),
        "ANSEL has a name of two bytes": (b"\x1b)!EK\xe8oln", "Köln"),
        "one escape may follow another": (b"m\x1bp2\x1bs\x1b(NdA\x1b(B", "m²Да"),
        "a one-byte blank may stand among East Asian characters": (b"\x1b$1!0! !0#\x1b(B.", "一 七."),
        "East Asian characters may be G1": (b"\x1b$)1\xa1\xb0\xa1 a", "一 a"),
        "8D and 8E join and part": (b"a\x8db\x8ec", "a\u200db\u200cc"),
        "an accent may precede a reference": (b"\xe2&#x0259;", "\u0259\u0301"),
        "an accent before a digit garbles nothing else": (b"Montr\xe2eal \xe21", "Montréal 1\u0301"),
        "an accent stays in its subfield": (b"Montr\xe2eal\xe2\x1fxy", "Montréaĺ"),
        "a ligature is one mark": (b"\xebt\xecs", "t\u0361s"),
    },
)
def test_marc8(data, text):
    run = with_note(data)
    assert (run["holdingsNotes"], run.warnings) == ([text], [])


@rules(
    "data, text",
    {
        "a code of no set": (b"Montr\xe2eal \xfc", "Montréal \ufffd"),
        "a set that MARC-8 lacks": (b"\x1b(Za\x1b(Bb", "\ufffdb"),
        "an East Asian character cut short": (b"\x1b$1!0", "\ufffd"),
    },
)
def test_a_code_without_a_character_is_warned_about(data, text):
    run = with_note(data)
    assert (run["holdingsNotes"], run.warnings) == ([text], ["encoding-guessed"])


def test_latin_1_is_not_taken_for_marc8():
    run = with_note("Réserve générale, fermé l'été".encode("cp1252"))
    assert run["holdingsNotes"] == ["Réserve générale, fermé l'été"]


def test_a_character_in_two_halves_garbles_nothing():
    run = with_note("Åbo ".encode() + "\ud840\udc0b".encode("utf-8", "surrogatepass"), b"a")
    assert (run["holdingsNotes"], run.warnings) == (["Åbo \U0002000b"], [])


@pytest.mark.parametrize(
    "serialized",
    [
        lambda r: r.as_marc(),
        pymarc.record_to_xml,
        lambda r: json.dumps(r.as_dict()).encode(),
        lambda r: mrk(r).encode(),
    ],
    ids=["ISO 2709", "MARCXML", "JSON", "mrk"],
)
@rules(
    "written, text",
    {
        "an escape by name": ("é {esc}(NrQD{esc}(B", "é Ряд"),
        "an escape as a byte": ("\x1b(NrQD\x1b(B", "Ряд"),
        "a character reference": ("d&#x2019;or", "d’or"),
        "direction marks": ("\u202bRow\u200f 4\u202c", "Row 4"),
    },
)
def test_leftovers_read_alike_in_every_serialization(serialized, written, text):
    run = Converted(serialized(records(f"852 ##$aLIB$z{written}")[0]))
    assert (run["holdingsNotes"], run.warnings) == ([text], [])


@pytest.mark.parametrize("date", ["700115", "      "])
def test_an_indented_008_keeps_its_positions(date):
    (record,) = records(f"008 \n\t  {date}4p####8###1003aueng0700115\n  ")
    assert Converted(record.as_marc()).copies == convert("008 7001154p####8###1003aueng0700115").copies


def test_a_text_dump_may_keep_the_bytes_of_marc8():
    assert Converted(b"=004  t1\n=852  \\\\$aLIB$zMontr\xe2eal\n")["holdingsNotes"] == ["Montréal"]


def by_yaz(codes):
    """One to a line of 64 bytes, since yaz-iconv loses a character that its buffer cuts in two."""
    data = b"".join((code + b"\x1b(B\x1b)Ea~~").ljust(64) for code in codes)
    done = subprocess.run(["yaz-iconv", "-f", "marc8", "-t", "utf8"], input=data, capture_output=True, check=True)
    return [unicodedata.normalize("NFC", text.lstrip(" ")) for text in done.stdout.decode().split("a~~")[:-1]]


def by_us(code):
    return unicodedata.normalize("NFC", marc8.decode(code)[0].replace("\ufffd", ""))


@needs_yaz
@pytest.mark.parametrize("half, offset", [(b"(", 0), (b")", 0x80)], ids=["G0", "G1"])
@pytest.mark.parametrize("name", ONE_BYTE_SETS, ids=hex)
def test_every_one_byte_code_reads_as_in_yaz(name, half, offset):
    ligature_halves = b"klz{" if name == marc8.ANSEL else b""  # joined later, in any encoding
    own = [code for code in range(0x21, 0x7F) if code not in ligature_halves]
    codes = [b"\x1b" + half + bytes([name, code + offset]) + b"\x1b(Be" for code in own]
    assert list(map(by_us, codes)) == by_yaz(codes)


@needs_yaz
def test_east_asian_codes_read_as_in_yaz():
    codes = [b"\x1b$1" + code.to_bytes(3) for code in marc8_mapping.CODESETS[marc8.EAST_ASIAN]]
    assert [code for code, text in zip(codes, by_yaz(codes), strict=True) if by_us(code) != text] == []
