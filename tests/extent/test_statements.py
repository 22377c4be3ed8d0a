import sys

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from marc2zh import display, parse_statement
from tests.helpers import SHARED, convert, needs_shared

UNDERSTOOD = """
v.2-6(1971-1975) | v.2(1971)-v.6(1975)
Vols. 2 - 6 (1971-75). | v.2(1971)-v.6(1975)
v.2, 1971 - v.6, 1975 | v.2(1971)-v.6(1975)
v.2 1971-6 1975 | v.2(1971)-v.6(1975)
2-6, 1971-75; 8, 1977- | 2(1971)-6(1975);8(1977)-
40(1998)-44, no 3(2002) | 40(1998)-44:no.3(2002)
9:3(1988)-14(1993) | 9:3(1988)-14(1993)
9:1(1988)-3(1988) | 9:1(1988)-9:3(1988)
2-4,5:2,6-19 (1961-1978) | 2(1961)-4,5:2,6-19(1978)
10-19,20:1-3,21-40(1990-2000) | 10(1990)-19,20:1-20:3,21-40(2000)
31-68,69:1-3,70-84 (1971-2016) | 31(1971)-68,69:1-69:3,70-84(2016)
v.3(1950)-9,12-40(1987) | v.3(1950)-v.9,v.12-v.40(1987)
60-62,64-65(1960-1961) | 60(1960)-62,64-65(1961)
v.3:no.2-5 (1891-1893) | v.3:no.2(1891)-v.3:no.5(1893)
v.5 (no.2) | v.5:no.2
v.4(no.13,1961)-v.9(no.36,1966) | v.4:no.13(1961)-v.9:no.36(1966)
no.9(v.3,Jan 1982) | no.9=v.3(1982:Jan.)
v.4:suppl.1,v.5:1-2 | v.4:suppl.1,v.5:1-v.5:2
v.2(1981),;v.4(1983),,v.6(1985) | v.2(1981),v.4(1983),v.6(1985)
v.2-4(1961-63)v.5:no.2,4-5(1964) | v.2(1961)-v.4(1963),v.5:no.2(1964),v.5:no.4(1964)-v.5:no.5(1964)
v.8:no.2(1970),9(1971)- | v.8:no.2(1970),v.9(1971)-
v.3:no.1(1990:Sept.)-4(1991:June) | v.3:no.1(1990:Sept.)-v.3:no.4(1991:June)
v.2-6:no.1-3 | v.2-v.6:no.3
v.2-6:no.2-3 | v.2-v.5,v.6:no.2-v.6:no.3
v.2,4(1971,1973) | v.2(1971),v.4(1973)
v.1-2,v.6-8(1975-1977) | v.1-v.2,v.6(1975)-v.8(1977)
v.4(1898/99)-v.6(1900-01) | v.4(1898/1899)-v.6(1900/1901)
no.7(3 May 1921)-no.9(June 1, 1921) | no.7(1921:May 3)-no.9(1921:June 1)
v.2:no.5/6(Dec. 1980/Jan. 1981) | v.2:no.5/6(1980:Dec./1981:Jan.)
v.2(Winter 1980-81) | v.2(1980/1981:Winter)
v.2(1980:03)-v.4(1982:11) | v.2(1980:Mar.)-v.4(1982:Nov.)
[1]-4(1931-1934)// | [1](1931)-4(1934)
v.1(193?)-v.4([1940]) | v.1(193?)-v.4([1940])
v.1-3; new ser., v.1-2 | v.1-v.3;n.s.:v.1-n.s.:v.2
(n.s.) 7-9 | n.s.:7-n.s.:9
v.1-26(1980-05) | v.1(1980)-v.26(2005)
v.7(1963, Jan.) | v.7(1963:Jan.)
v.7:no.2-4(1966/67:Nov.-Mar.) | v.7:no.2(1966/1967:Nov.)-v.7:no.4(1966/1967:Mar.)
v.5:no.1-4(1954)no.21-40(1955-60) | v.5:no.1(1954)-v.5:no.4(1954),no.21(1955)-no.40(1960)
3rd ser., t.1-2 | ser.3:t.1-ser.3:t.2
v.2-3=no.5-12(1971-1972) | v.2=no.5(1971)-v.3=no.12(1972)
v.2, no.1 (no.5) (1971) | v.2:no.1=no.5(1971)
2nd-4th ed. | 2nd ed.-4th ed.
v.2- (1971- ) | v.2(1971)-
v.2 (1971) to date | v.2(1971)-
#3-7 | no.3-no.7
t. II-IV | t.II-t.IV
1971:no.3-1974:no.1 | 1971:no.3-1974:no.1
1971:Jan.-Mar.,May | 1971:Jan.-1971:Mar.,1971:May
1971-74, 1976/77 | 1971-1974,1976/1977
no.1601-1650(1971-1972) | no.1601(1971)-no.1650(1972)
année 3, no 2 (févr. 1971) | année 3:no.2(1971:Feb.)
Jg. 3, H. 2 (März 1971) | Jahrg.3:Heft 2(1971:Mar.)
3.1971 - 5.1973 | 3(1971)-5(1973)
año 3 (otoño 1971) | año 3(1971:Autumn)
anno 3, fasc. 2 (giugno 1971) | anno 3:fasc.2(1971:June)
Årg. 3(1971):2- | Årg.3:2(1971)-
3.1971(1972) - 9.1977(1978) | 3(1971)-9(1977)
2.1931,4 - 8.1937; 10.1939 - | 2:4(1931)-8(1937),10(1939)-
6.1952/53,1-3,8 | 6:1(1952/1953)-6:3(1952/1953),6:8(1952/1953)
N.F. 1.1920 - 4.1923 | n.F.:1(1920)-n.F.:4(1923)
Nr. 12.1981 - 40.1988 | Nr.12(1981)-Nr.40(1988)
3.F. 1=31.1911 - 2=32.1912 | Folge 3:1=31(1911)-Folge 3:2=32(1912)
1.1981=Nr. 1 - 3.1983=Nr. 12 | 1=Nr.1(1981)-3=Nr.12(1983)
1991,2.Jan. - 1993,30.Juni | 1991:Jan. 2-1993:June 30
2003,2 - 2006,11 | 2003:2-2006:11
1983 - 1987,6 | 1983-1987:6
jrg. 3, afl. 2 (mrt. 1971) | jaarg.3:afl.2(1971:Mar.)
Т.4(1971)-Т.6(1973) | Т.4(1971)-Т.6(1973)
1981, № 2-5 | 1981:no.2-1981:no.5
2巻3号(1971.6)-4巻1号(1973.11) | v.2:no.3(1971:June)-v.4:no.1(1973:Nov.)
Available from 1999 volume: 2 issue: 3 until 2001 volume: 4 | v.2:no.3(1999)-v.4(2001)
Available from 2005 | 2005-
1994-02-01 - 1996-10-31 | 1994:Feb. 1-1996:Oct. 31
<1931:2:1-5:31><1933:1:4> | 1931:Feb. 1-1931:May 31,1933:Jan. 4
v.004 yr.1931 mo.Apr. - v.12 yr.1939 | v.4(1931:Apr.)-v.12(1939)
Series 2=3-5 (1961-1963) | ser.2:3(1961)-ser.2:5(1963)
v.9:Mar.-June(1961) | v.9(1961:Mar.)-v.9(1961:June)
no.C11-C30(1981-1983) | no.C11(1981)-no.C30(1983)
vsk. 3 (kevät 1971) | vsk.3(1971:Spring)
"""


@pytest.mark.parametrize(("text", "shown"), [line.split(" | ") for line in UNDERSTOOD.strip().split("\n")])
def test_understood(text, shown):
    assert display(parse_statement(text)) == shown


@pytest.mark.parametrize(
    "text",
    [
        *(
            "",
            "12 reels",
            "v.1-4 down below",
            "Missing v.3",
            "v.1-4 bound in v.5",
            "Microfilm 2345",
            "v.1,v.3 missing",
            "v.9-3",
            "v.1(1990)-v.4(1980)",
        ),
        *("v.1-9; 3 issues missing", "v.1-9, lacks v.3; v.12-15", "v.1-9 sauf quelques tomes"),
        *(
            "v.3, Suppl.",
            "v.5(1990) suppl.1",
            "Lacks: no.4 is incomplete;v.8:no.2",
            "v.1-9; index v.1-5; Microfilm: v.3-12",
        ),
        *("v.4 ((1971)", "[v.4", "v.1-4-9", "v.1-, v.9", "v.1-5(1990-)", "v.4(Nov.-Feb. 1971)", "v.4(19711)"),
        # Each of these can be read two ways.
        *("1-7,8:1-3,9-10,12-40(1950-1989)", "3:1-2,6-9", "v.1-6, 1990-"),
        *("7:1,8", "v.63:1918", "v.1-1977", "v.1 1950-60", "3.1971 - 2.1973,3", "1971-72, Vol.1-3", "v.15, 1"),
        *("v.1(1971:1)", "1971:1 (9 {Sep])", "v.1-5, no.21-40", "7, suppl 1(1963)-10(1966)", "v.1," * 6000),
    ],
)
def test_stays_text(text):
    assert parse_statement(text) is None


def test_text_gives_the_same_objects_as_coded_fields():
    coded = convert("853 00$81$av.$bno.$i(year)$j(month); 863 40$81.1$a3-8$b2-1$i1971-1976$j04-01")
    assert convert("866 41$80$aVol. 3, no. 2 (Apr. 1971)-v. 8, no. 1 (Jan. 1976)").xml == coded.xml


def test_a_profile_adds_words(tmp_path):
    (profile := tmp_path / "polish.toml").write_text('[captions.issue]\n"z." = ["zeszyt"]\n')
    assert parse_statement("t.3, zeszyt 2") is None
    assert display(parse_statement("t.3, zeszyt 2", profiles=[profile])) == "t.3:z.2"


PIECES = st.sampled_from([*"-,;:/()[]=. ?1279", "v.", "no.", "1971", "1980/81", "May", "Winter", "n.s.", "2nd", "IV"])


@example("v.1(1990)-")
@given(st.text() | st.lists(PIECES, max_size=14).map("".join))
def test_any_string_is_runs_or_text(reached, text):
    runs = parse_statement(text)
    assert runs is None or display(runs)
    reached(runs=runs, text=runs is None)


@pytest.mark.parametrize("item", ["{0},", "v.1:no.{0},", "v.{0}:no.1,3(1971),", "{0}:1,{0}-", "[{0}],", "{0}/"])
def test_work_is_linear_in_the_length(item):
    def calls(count):
        text, made = "".join(item.format(2 * n + 1) for n in range(count)), []
        sys.setprofile(lambda *_: made.append(None))
        try:
            parse_statement(text)
        finally:
            sys.setprofile(None)
        return len(made)

    assert calls(400) < 6 * calls(100)


@needs_shared
def test_share_of_real_statements():
    texts = (SHARED / "cases" / "statements.txt").read_text("utf-8").splitlines()
    assert sum(parse_statement(text) is not None for text in texts) >= 704
