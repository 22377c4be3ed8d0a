from marc2zh import holds, read_holdings
from tests.helpers import cited, convert, records, rules

V, VY = "853 00$81$av.; ", "853 00$81$av.$bno.$i(year); "
CHECKED_IN = "853 20$81$av.$bno.; 863 41$81.1$a5$b2; 866 30$av.1-6"


@rules(
    ("fields", "summary"),
    {
        "a two-digit end year is completed": (VY + "863 40$81.1$a2-5$b7-3$i1971-74", "v.2:no.7(1971)-v.5:no.3(1974)"),
        "a level may be given for the end only": (VY + "863 40$81.1$a2-5$b-3$i1971-1974", "v.2(1971)-v.5:no.3(1974)"),
        "a level may be given for the start only": (VY + "863 40$81.1$a2-5$b3-", "v.2:no.3-v.5"),
        "a range may be open": (VY + "863 40$81.1$a2-$b3$i1971", "v.2:no.3(1971)-"),
        "a comma is a gap": (V + "863 40$81.1$a1-3,7", '"v.1-v.3,v.7"'),
        "a stated break is never closed": (V + "863 40$81.1$a1-3$wg; 863 40$81.2$a4-5", '"v.1-v.3,v.4-v.5"'),
        "an unpublished part is a break without a gap": (
            V + "863 40$81.1$a1-2; 863 44$81.2$a3; 863 41$81.3$a4",
            '"v.1-v.2;v.4"',
        ),
        "and is cut out of a range": (V + "863 40$81.1$a1-5; 863 44$81.2$a3", '"v.1-v.2;v.4-v.5"'),
        "a lone pattern needs no link": (V + "863 40$a1-2", "v.1-v.2"),
        "consecutive runs are joined": (V + "863 40$81.1$a1-2; 866 41$82$a3-4", "v.1-v.4"),
        "text with link 0 replaces the coded fields": (
            V + "863 40$81.1$a1-2; 866 #0$80$aSome early volumes",
            '"Some early volumes"',
        ),
        "other text is added to them": (V + "863 40$81.1$a1-2; 866 #0$82$aand the latest", '"v.1-v.2; and the latest"'),
        "a gap in replacing text is kept": (V + "863 40$81.1$a1-9; 866 41$80$av.2-3,v.6-7", '"v.1-v.3,v.6-v.9"'),
        "a gap in years is kept": (VY + "863 40$81.1$a1-5$i1970-1974; 866 41$80$a1970-1971,1974", '"1970-1971,1974"'),
        "years that repeat the volumes are dropped": (
            VY + "863 40$81.1$a1-5$i1970-1974; 866 41$82$a1970-1974",
            "v.1(1970)-v.5(1974)",
        ),
        "a numbering that starts again stays apart": (
            VY + "863 40$81.1$a1-5$i1950-1954; 863 40$81.2$a3-8$i1982-1987",
            '"v.1(1950)-v.5(1954),v.3(1982)-v.8(1987)"',
        ),
        "several 866s keep their words": ("866 41$aVol. 1-3,; 866 41$av.7", '"Vol. 1-3, v.7"'),
        "a run in doubt is not joined": ("866 41$av.1-3; 866 41$av.4-6$zOne is missing", '"v.1-3, v.4-6"'),
        "indexes are never joined": ("868 41$av.1-5; 868 41$av.6-10", '"v.1-5, v.6-10"'),
        "newspaper notation stays text": ("866 47$a[1971-1974]$2usnp", '"[1971-1974]"'),
    },
)
def test_summary(fields, summary):
    assert convert(fields).summaries == [summary]


@rules(
    ("fields", "parts"),
    {
        "years follow where they fit the volumes": (
            VY + "863 30$81.1$a1-3$i1970-1972",
            "v.1(1970) v.2(1971) v.3(1972)",
        ),
        "years are not guessed": (VY + "863 30$81.1$a1-3$i1970-1979", "v.1(1970) v.2 v.3(1979)"),
        "a backward range is not listed": (V + "863 30$81.1$a9-3", "<v.9-v.3>"),
        "an unpublished part is not listed": (V + "863 44$81.1$a2; 866 31$82$av.1-3", "v.1 v.3"),
        "series stay apart": (
            V + "853 00$82$anew ser.:v.; 863 40$81.1$a1-2; 863 41$82.1$a1; 866 41$80$av.1-2;n.s. v.1",
            "v.1 v.2 new ser.:v.1",
        ),
        "two spellings of a series are one": (
            "853 00$81$a2nd series:v.; 863 41$81.1$a1; 866 41$80$aser.2, v.1",
            "2nd series:v.1",
        ),
        "an open range takes the parts inside it": (V + "863 30$81.1$a1-4; 866 31$82$av.3-", "v.1 v.2 <v.3->"),
        "a volume does not swallow its one issue": (VY + "863 41$81.1$a2$b3; 866 31$82$av.1-2", "v.1 v.2:no.3"),
        "a summary fills no coded gap": (V + "863 41$81.1$a1$wg; 863 41$81.2$a4; 866 31$80$av.1-5", "v.1 v.4 v.5"),
        "nor part of one": (V + "863 41$81.1$a1$wg; 863 41$81.2$a4; 866 31$82$av.1-2", "v.1 v.4"),
        "nor a gap in detailed text": ("866 31$av.1-4; 866 41$av.1,v.4", "v.1 v.4"),
        "nor one in years": (
            VY + "863 41$81.1$a1$i1971$wg; 863 41$81.2$a4$i1974; 866 31$82$a1971-1974",
            "v.1(1971) v.4(1974)",
        ),
        "a further statement may lie in a gap": (
            V + "863 41$81.1$a1$wg; 863 41$81.2$a4; 866 41$82$av.2",
            "v.1 v.2 v.4",
        ),
        "a few itemized parts state no gap": (V + "863 41$81.1$a1; 863 41$81.2$a3; 866 31$80$av.1-3", "v.1 v.2 v.3"),
        "a volume gives way to all its issues": (
            "853 20$81$av.$bno.$u2$vr; 863 40$81.1$a2$b1-2; 866 31$82$av.1-2",
            "v.1 v.2:no.1 v.2:no.2",
        ),
        "one number in other years is another part": (
            "866 31$av.1-2(1950-1951), v.1-2(1980-1981)",
            "v.1(1950) v.2(1951) v.1(1980) v.2(1981)",
        ),
        "an issue may span months": ("866 31$av.4:no.2(1970:Apr.-June)", "v.4:no.2(1970:Apr./June)"),
        "a part named as lacking is taken out": ("866 31$av.1-3,5,7$zLacks v.5", "v.1 v.2 v.3 v.7"),
        "a note in 852 raises a doubt": ("852 ##$aLIB$zQuelques numéros manquent; 866 31$av.1-3", "<v.1-v.3>"),
        "a doubt stays with its unit": ("866 31$av.1-2; 867 31$av.1-2$zincomplete", "v.1 v.2 <v.1-v.2>"),
        "brackets raise a doubt": ("866 31$a[v.1-3]", "<v.1-v.3>"),
        "so do coded brackets": (V + "863 40$81.1$a[1-3]", "<v.1-v.3>"),
        "combined numbers are not split": ("866 41$ano.1/2-no.7/8", "<no.1/2-no.7/8>"),
        "bare years are not listed": ("866 31$a1970-1972", "<1970-1972>"),
        "a range of an index is one part": ("868 31$av.1-5,v.6", "<v.1-v.5> v.6"),
    },
)
def test_parts(fields, parts):
    assert " ".join(convert(fields, level="B-3").parts) == parts


def test_one_copy_fills_the_gap_of_another():
    copies = V + "863 40$81.1$a1-2$wg; 863 41$81.2$a5", "866 31$av.2-4"
    assert convert(*copies).summaries == ["v.1-v.5"]
    assert convert(*copies, level="B-3")["//childBibParts-55/@numberOfPieces-56"] == list("12111")


def test_brackets_around_a_run_are_kept_in_the_notes():
    assert convert("866 31$a[v.1-3]")["bibPartNotes"] == ["[v.1-3]; May be incomplete"]


@rules(
    ("fields", "code"),
    {
        "863 without 853": ("863 40$81.1$a1", "no-captions"),
        "863 without a part": (V + "863 40$81.1$zNote", "empty-extent"),
        "a repeated level": (V + "863 40$81.1$a1-3$a5-9", "text-not-understood"),
        "a backward range": (V + "863 40$81.1$a9-3", "backward-range"),
        "text that is not understood": ("866 #0$aAsk", "text-not-understood"),
        "coded fields that fill a gap": (V + "863 40$81.1$a1-5; 866 41$81$av.1,v.5", "gap-in-text"),
        "a part both stated and lacking": ("866 31$av.1,v.5$zv.5 missing", "named-as-lacking"),
    },
)
def test_warnings(fields, code):
    assert convert(fields).codes == [code]


@rules(
    ("copies", "summary"),
    {
        "a gap of months inside a volume stays": (
            ["v.1(1991)-v.5(1995:Mar.)", "v.5(1995:Oct.)-v.8(1998)"],
            '"v.1(1991)-v.5(1995:Mar.),v.5(1995:Oct.)-v.8(1998)"',
        ),
        "the next volume does not follow March": (
            ["v.1(1991)-v.5(1995:Mar.)", "v.6(1996)"],
            '"v.1(1991)-v.5(1995:Mar.),v.6(1996)"',
        ),
        "April follows March": (["v.1(1991)-v.5(1995:Mar.)", "v.5(1995:Apr.)-v.8(1998)"], "v.1(1991)-v.8(1998)"),
        "January follows December": (["v.1(1991:Jan.-Dec.)", "v.2(1992:Jan.-Dec.)"], "v.1(1991:Jan.)-v.2(1992:Dec.)"),
        "a whole volume has its months": (["v.5(1995:Mar.)", "v.4(1994)-v.6(1996)"], "v.4(1994)-v.6(1996)"),
        "an issue's month is only its date": (
            ["no.7(1995:Mar.)", "no.8(1995:Oct.)"],
            "no.7(1995:Mar.)-no.8(1995:Oct.)",
        ),
    },
)
def test_a_month_is_finer_than_a_volume(copies, summary):
    assert convert(*(f"866 41$a{text}" for text in copies)).summaries == [summary]


def test_two_months_of_a_volume_are_two_parts():
    assert convert("866 41$av.5(1995:Jan.),v.5(1995:Oct.)", level="B-3").parts == ["v.5(1995:Jan.)", "v.5(1995:Oct.)"]


@rules(
    ("values", "summary"),
    {
        "in one volume": ("$a1$b6", '"v.1:no.1-v.1:no.4,v.1:no.6"'),
        "each in its own": ("$a2$b1-2", "v.1:no.1-v.2:no.2"),
    },
)
def test_two_patterns(values, summary):
    patterns = "853 20$81$av.$bno.$u4$vr; 853 20$82$av.$bno.$u6$vr"
    assert convert(f"{patterns}; 863 40$81.1$a1$b1-4; 863 40$82.1{values}").summaries == [summary]


@rules(
    ("fields", "citation", "answer"),
    {
        "a checked-in issue is held": (CHECKED_IN, "v=5 i=2", "yes"),
        "and does not deny the rest of its volume": (CHECKED_IN, "v=5 i=3", "unknown"),
        "nor touch the next": (CHECKED_IN, "v=6", "yes"),
        "another calendar": ("853 00$81$av.$i(year); 863 40$81.1$a1-3$i5750-5752", "y=1991", "unknown"),
        "with Gregorian years": ("853 00$81$av.$i(year); 863 40$81.1$a1-3$i5750-5752$n1990-1992", "y=1991", "yes"),
    },
)
def test_a_run_keeps_what_is_known(fields, citation, answer):
    for title in (
        *read_holdings(records(fields)),
        *convert(fields).structures,
        *convert(fields, level="B-3").structures,
    ):
        assert holds(title, **cited(citation)) == answer


@rules(
    ("fields", "summary"),
    {
        "an unpublished part is no gap": ("863 40$81.1$a1-2; 863 44$81.2$a3; 863 40$81.3$a4-5", '"v.1-v.2;v.4-v.5"'),
        "but other parts beside it are": ("863 40$81.1$a1-2$wn; 863 44$81.2$a3; 863 40$81.3$a6", '"v.1-v.2,v.6"'),
        "a volume with its own title": ("863 41$81.1$a1; 863 41$81.2$a2$oThe war; 863 41$81.3$a3", "v.1-v.3"),
    },
)
def test_only_a_part_that_is_lacking_makes_a_gap(fields, summary):
    assert convert(f"853 00$81$av.; {fields}").summaries == [summary]


def test_a_volumes_own_title_is_a_note():
    assert convert("853 00$81$av.; 863 41$81.1$a1; 863 41$81.2$a2$oThe war")["holdingsNotes"] == ["v.2: The war"]


def test_the_mark_for_an_ordinal_is_no_part_of_a_caption():
    assert convert("853 00$81$a+ed.; 863 40$81.1$a1-2", level="B-3")["enumCaption"] == ["ed.", "ed."]


def test_a_stated_date_beats_an_inferred_one_of_another_copy():
    run = convert("866 41$av.1(1990)-v.3(1992)", "866 41$av.2(1992)", level="B-3")
    assert run.parts == ["v.1(1990)", "v.2(1992)", "v.3(1992)"]
