import pytest
from hypothesis import given
from hypothesis import strategies as st

from marc2zh.extent.patterns.captions_853 import parse_rule
from tests.helpers import convert

V = "$av.$bno."
YM, YS, YMD = "$i(year)$j(month)", "$i(year)$j(season)", "$i(year)$j(month)$k(day)"


def listed(pattern, values, indicators=("20", "40")):
    return convert(f"853 {indicators[0]}$81{pattern}; 863 {indicators[1]}$81.1{values}", level="B-3")


# Pattern, range, and the parts between its two ends.
BETWEEN = [
    (f"{V}$u12$vr{YM}$wm$x01", "$a1-2$b11-1$i1970-1971$j11-01", "v.1:no.12(1970:Dec.)"),
    (f"{V}$u6$vc{YM}$wm$x01,07", "$a1-2$b5-8$i1970$j05-08", "v.1:no.6(1970:June) | v.2:no.7(1970:July)"),
    (f"{V}$u6$vr{YM}$wb", "$a1-2$b5-1$i1970-1971$j09/10-01/02", "v.1:no.6(1970:Nov./Dec.)"),
    (f"{V}$u3$vr{YM}$wt", "$a1-2$b2-1$i1970-1971$j06-02", "v.1:no.3(1970:Oct.)"),
    (f"{V}$u2$vr{YM}$wf$x03", "$a1-2$b1$i1970-1971$j03", "v.1:no.2(1970:Sept.)"),
    (f"{V}$u11$vr{YM}$wm$x02$ycm12/01", "$a1-2$b10-1$i1970-1971$j11-02", "v.1:no.11(1970:Dec./1971:Jan.)"),
    (f"{V}$u12$vr{YM}$wm$x01$ycm11/12$yce211/12", "$a1-2$b10-1$i1970-1971$j10-01", "v.1:no.11/12(1970:Nov./Dec.)"),
    (f"{V}$u10$vr{YM}$w10$yom07,08", "$a1$b5-7$i1970$j05-09", "v.1:no.6(1970:June)"),
    (f"{V}$u3$vr{YM}$w3$ypm02,05/06,11", "$a1$b1-3$i1970$j02-11", "v.1:no.2(1970:May/June)"),
    (f"{V}$u24$vr{YMD}$ws", "$a1-2$b24-1$i1970-1971$j12-01$k15-01", ""),
    (f"{V}$u3$vr$yce22/3", "$a1-2$b1", "v.1:no.2/3 | v.1:no.4"),
    (f"{V}$u3$vr$ype21,3,5", "$a1-2$b3-1", "v.1:no.5"),
    ("$ano.$yoe113", "$a11-14", "no.12"),
    (f"{V}$u4$vc$yce23/4$wq", "$a2-3$b6-9", "v.2:no.7/8"),
    (f"{V}$u4$vr{YS}$wq$x21", "$a1-2$b3-1$i1970-1971$j23-21", "v.1:no.4(1970:Winter)"),
    (f"{V}$u4$vr{YS}$wq$yps24,21,22,23", "$a1-2$b4-2$i1970-1971$j23-21", "v.2:no.1(1971:Winter)"),
    (f"{V}$u4$vr{YS}$wq", "$a1$b1-3$i1971$j24-22", "v.1:no.2(1971:Spring)"),
    (f"{V}$u3$vr{YS}$wq$ycs22/23", "$a1$b1-3$i1970$j21-24", "v.1:no.2(1970:Summer/Autumn)"),
    (f"{V}$u52$vr{YMD}$ww$x0101", "$a1-2$b52-1$i2021-2022$j12-01$k24-07", "v.1:no.53(2021:Dec. 31)"),
    (f"{V}$u26$vr{YMD}$we$ypdwe", "$a1$b1-3$i2021$j01-02$k06-03", "v.1:no.2(2021:Jan. 20)"),
    (f"{V}$u20$vr{YMD}$ws$x01$ypd01,15$yod0715", "$a1$b12-14$i2021$j06-08$k15-01", "v.1:no.13(2021:July 1)"),
    (
        f"{V}$u13$vc{YMD}$ww$x01,04,07,10$ypdsa$yow1299",
        "$a7-8$b90-92$i2021-2022$j12-01$k18-08",
        "v.8:no.91(2022:Jan. 1)",
    ),
    (f"{V}$u12$vr{YMD}$wm$ypw02we,0401fr$yow0402we", "$a1$b3-5$i2021$j03-05$k10-12", "v.1:no.4(2021:Apr. 2)"),
    (f"{V}$uvar$vr{YMD}$wc$x07$ypw00mo,00th$yod0701", "$a1-2$b99-2$i2021$j06-07$k28-08", "v.2:no.1(2021:July 5)"),
    (f"$ano.{YMD}$wi$ypdmo,we,fr", "$a1-3$i2021$j03$k03-08", "no.2(2021:Mar. 5)"),
    (f"$ano.{YMD}$wj$ypd01,11,21", "$a1-3$i2021$j03-04$k11-01", "no.2(2021:Mar. 21)"),
    (f"$ano.{YMD}$ww$ypdmo$ycw1203/1204", "$a1-3$i2020-2021$j12-01$k14-04", "no.2(2020:Dec. 21/28)"),
    (f"$ano.{YMD}$wd$ycd1224/1225", "$a1-3$i2021$j12$k23-26", "no.2(2021:Dec. 24/25)"),
    (f"$ano.{YMD}$wm", "$a1-3$i2021$j01-03$k31", "no.2(2021:Feb. 28)"),
    ("$av.$i(year)$wg", "$a1-3$i1970-1974", "v.2(1972)"),
    ("$av.$i(year)$wh", "$a1-3$i1970-1976", "v.2(1973)"),
    ("$av.$i(year)$wa$ypyyyy1/yyy2", "$a1-3$i1970/1971-1972/1973", "v.2(1971/1972)"),
    (f"{V}$u2$vr$i(year)$wf$x01", "$a1-2$b2$i1970-1971", "v.2:no.1(1971)"),
    (f"{V}$u2$vr$i(year)$wf", "$a1-2$b2$i1970-1971", "v.2:no.1"),
    ("$a(year)$b(month)$wq", "$a1970-1971$b10-04", "1971:Jan."),
    ("$a(year)$b(season)$wq$yps21,22,23,24", "$a1970-1971$b23-21", "1970:Winter"),
    ("$a(year)$bno.$u2$vr$wf", "$a1970-1971$b2", "1971:no.1"),
    ("$a(year)$wa", "$a1970-1972", "1971"),
    ("$av.$zacrn  $bpt.$u2$vr$zbbLatn", "$aIII-IV$bb", "v.IV:pt.a"),
    ("$av.$bno.$u2$vr$cpt.$u2$vr", "$a1-2$b2-1$c1", "v.1:no.2:pt.2"),
    ("$aa.$bb.$u1$vr$cc.$u1$vr$dd.$u1$vr$ee.$u1$vr$ff.$u2$vr", "$a1-2$b1$c1$d1$e1$f1", "a.1:b.1:c.1:d.1:e.1:f.2"),
]


@pytest.mark.parametrize(("pattern", "values", "between"), BETWEEN)
def test_issues_between_the_ends(pattern, values, between):
    run = listed(pattern, values)
    assert (" | ".join(run.parts[1:-1]), run.codes) == (between, [])


@pytest.mark.parametrize(
    ("pattern", "values", "parts"),
    [
        (f"{V}$u2$vr{YM}$wf$x07", "$a4$i1970/1971", "v.4:no.1(1970:July) v.4:no.2(1971:Jan.)"),
        (f"{V}$u2$vr{YM}$wf", "$a4$i1970", "v.4:no.1(1970) v.4:no.2(1970)"),
        (f"{V}$u2$vc{YM}$wf$x01", "$a4-5$i1970-1971", "v.4(1970) v.5(1971)"),
        (f"{V}$uund$vr{YM}$wx", "$a4-5$i1970-1971", "v.4(1970) v.5(1971)"),
        (f"{V}$u2$vr{YM}$wf$x01", "$a4-5$i1970-1975", "v.4(1970) v.5(1975)"),
    ],
)
def test_whole_volumes_open_only_as_far_as_certain(pattern, values, parts):
    assert " ".join(listed(pattern, values).parts) == parts


@pytest.mark.parametrize(
    ("pattern", "values"),
    [
        (f"{V}$u12$vr{YM}$wm$x01", "$a1-2$b1-3$i1970-1971$j01-04"),
        (f"{V}$u4$vr", "$a1-2$b1-9"),
        (f"{V}$u4$vr$gno.", "$a1-2$b1$g1-9"),
        (f"{V}$u12$vr{YM}$wm$yom13", "$a1-2$b1$i1970-1971$j01"),
        (f"{V}$u12$vr{YM}$wm$yom01,02,03,04,05,06,07,08,09,10,11,12", "$a1-2$b1$i1970-1971$j01"),
        (f"{V}$u7$vr{YMD}$wd$yodmo,tu,we,th,fr,sa,su", "$a1-2$b1$i1970$j01$k01-08"),
    ],
)
def test_a_pattern_that_does_not_land_is_not_used(pattern, values):
    run = listed(pattern, values)
    assert (len(run.parts), run.parts[0][0], run.codes) == (1, "<", ["pattern-does-not-land"])


@pytest.mark.parametrize("indicators", [("00", "40"), ("10", "40"), ("20", "30")])
def test_indicators_can_forbid_prediction(indicators):
    assert listed(f"{V}$u2$vr", "$a1-2$b1", indicators).parts == ["<v.1:no.1-v.2:no.1>"]


def test_alternative_numbering_may_run_with_the_volumes():
    run = listed(f"{V}$u2$vr$gt.", "$a1-2$b1$g7-8")
    assert run["//alternativeEnumeration-47/@specificEnumeration-95"] == ["7", "7", "8"]


@pytest.mark.parametrize("values", ["$a1-200000", "$a1-9999999$b1"])
def test_a_range_past_the_limit_is_a_summary(values):
    run = listed(f"{V}$u12$vr", values)
    assert (len(run.parts), run.codes) == (1, ["too-many-parts"])


@pytest.mark.parametrize(
    ("pattern", "fields", "summary"),
    [
        (f"{V}$u2$vr", ["$a1$b1", "$a1$b2", "$a2$b1", "$a2$b2"], "v.1-v.2"),
        (f"{V}$u2$vr", ["$a1$b2", "$a2$b1-2"], "v.1:no.2-v.2:no.2"),
        (f"{V}$uvar$vc", ["$a1$b17", "$a2$b18"], "v.1:no.17-v.2:no.18"),
        (f"{V}$uvar$vr", ["$a1$b17", "$a2$b1"], '"v.1:no.17,v.2:no.1"'),
        (f"{YM}$wq", ["$i1970$j10", "$i1971$j01"], "1970:Oct.-1971:Jan."),
        (YM, ["$i1970$j10", "$i1971$j01"], '"1970:Oct.,1971:Jan."'),
        (YM, ["$i1970$j12", "$i1971$j01"], "1970:Dec.-1971:Jan."),
        ("$i(year)", ["$i1970/1971", "$i1972/1973"], '"1970/1971,1972/1973"'),
    ],
)
def test_itemized_issues_join_where_proved(pattern, fields, summary):
    itemized = "; ".join(f"863 41$81.{number}{values}" for number, values in enumerate(fields, 1))
    assert convert(f"853 20$81{pattern}; {itemized}").summaries == [summary]


@given(
    st.tuples(
        st.sampled_from(["", "pm", "om", "cs", "pe2", "pd"]), st.text("012,/") | st.text("pocdmswye0123456789,/ ouf")
    ).map("".join)
)
def test_any_regularity_is_a_rule_or_none(reached, text):
    rule = parse_rule(text)
    assert rule is None or all(code for item in rule.items for code in item)
    reached(a_rule=rule, none=rule is None)
