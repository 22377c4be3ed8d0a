import io

import marc2zh
from tests.helpers import BIB, convert, iso, rules

NAMED = "022 ##$a1234-5679; 035 ##$a(OCoLC)1783291; 245 00$aTideland review."


def title_of(*records):
    (title,) = marc2zh.read_holdings(iso(*records))
    return title


@rules(
    ("fields", "number"),
    {
        "an 035": ("035 ##$a(OCoLC)ocm01783291", "1783291"),
        "an 014 of OCLC": ("014 1#$a1783291$bOCoLC", "1783291"),
        "a 004 with OCLC's prefix": ("004 ocm01783291", "1783291"),
        "a bare 004 in OCLC's own record": ("003 OCoLC; 004 1783291", "1783291"),
        "an 035 before that": ("003 OCoLC; 004 77; 035 ##$a(OCoLC)1783291", "1783291"),
        "a bare 004 of another system": ("003 XXX; 004 1783291", None),
        "an 014 of another network": ("014 1#$a1783291$bDE-600", None),
        "an 014 with a holdings record's number": ("014 0#$a1783291$bOCoLC", None),
        "the record's own id": ("001 ocm01783291", None),
        "a cancelled number": ("035 ##$z(OCoLC)1783291", None),
        "a record of two titles": ("004 t1; 004 t2; 035 ##$a(OCoLC)1783291", None),
    },
)
def test_the_oclc_number(fields, number):
    assert next(iter(marc2zh.read_holdings(iso(fields)))).oclc == number


def test_the_bibliographic_record_wins_and_the_holdings_give_what_it_lacks():
    title = title_of(f"{BIB}; 022 ##$a2049-3630", NAMED)
    assert (title.name, title.identifiers) == ("Tidewater notes", (("2049-3630",), (), ("1783291",)))


@rules("form", {"rows": "csv", "OPAC records": "opacxml"})
def test_a_format_gives_them(form):
    marc2zh.Converter("C-3").write(iso(NAMED), output := io.BytesIO(), format=form)
    assert all(each in output.getvalue() for each in (b"1234-5679", b"1783291", b"Tideland review"))


@rules(
    ("other", "is_another"),
    {
        "another ISSN": ("022 ##$a2049-3630", True),
        "another OCLC number": ("035 ##$a(OCoLC)55", True),
        "the online edition, by its linking ISSN": ("022 ##$a2049-3630$l1234-5679", False),
        "the same title under a merged number": ("035 ##$a(OCoLC)55; 245 00$aTideland Review", False),
        "an ISSN without its hyphen": ("022 ##$a12345679", False),
        "no number": ("035 ##$a(XXX)55", False),
    },
)
def test_different_serials_under_one_id(other, is_another):
    assert convert(NAMED, other).warnings == ["different-serials"] * is_another
    assert (title_of(NAMED, other).oclc is None) == is_another


@rules(("kind", "copies"), {"a blank type": ("#", 3), "a bibliographic one": ("a", 1)})
def test_a_record_with_a_004_and_a_245_keeps_its_008(kind, copies):
    record = f"LDR 00000n{kind}##a22000003n#4500; 008 1705080u####0###0003ba###0######; {NAMED}"
    assert title_of(record).locations[0].number_of_copies == copies
