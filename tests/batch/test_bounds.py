"""What bounds the cost of a title and of a batch. The cost itself is the benchmark's to measure."""

import io
from concurrent.futures import ThreadPoolExecutor

import pytest

import marc2zh
from marc2zh.batch import worker
from marc2zh.extent.claims import judged_runs
from marc2zh.extent.patterns import budget
from tests.helpers import convert, iso, records, rules

QUARTERLY = "853 20$81$av.$bno.$u4$vr$i(year)$j(season)$wq$x21"


@pytest.fixture
def small_budget(monkeypatch):
    """Of 40 parts, 20 of which issues may take."""
    monkeypatch.setattr(budget.Budget.__init__, "__defaults__", (40,))
    monkeypatch.setattr(budget, "_KEPT_FOR_VOLUMES", 20)


def at(place, fields):
    return f"852 ##$aLIB$b{place}; {fields}"


def test_past_the_budget_volumes_stand_for_issues_and_then_ranges_for_volumes(small_budget):
    run = convert(*(at(place, f"{QUARTERLY}; 863 40$81.1$a1-4$b1-4") for place in "ABCDEFGH"), level="B-3")
    parts = [len(list(unit.childBibParts[0].childBibParts)) or len(unit.childBibParts) for unit in run.units]
    assert run.parts[:2] + run.parts[16:18] == ["v.1:no.1", "v.1:no.2", "v.1", "v.2"]
    assert (run.parts[-1], parts[-1], set(run.warnings)) == ("<v.1:no.1-v.4:no.4>", 1, {"too-many-parts"})


def test_each_title_has_a_budget_of_its_own(small_budget):
    run = convert(*(f"004 t{n}; 866 ##$av.1-30" for n in range(3)), level="B-3")
    assert (len(run.parts), run.warnings) == (90, [])


def test_a_prediction_that_does_not_land_is_charged(small_budget):
    lands, fails = (f"{QUARTERLY}; 863 40$81.1$a1-4$b1-4$i1990-{year}$j21-24" for year in (1993, 1991))
    assert "v.4:no.4(1993:Winter)" in convert(at("B", lands), level="B-3").parts
    run = convert(at("A", fails), at("B", lands), level="B-3")
    assert (run.parts[-1], run.warnings) == ("v.4(1993)", ["pattern-does-not-land", "too-many-parts"])


def test_the_parts_that_pieces_name_are_charged_too(small_budget):
    assert len(convert("866 ##$av.1-30; 876 ##$3v.1-30$p1", at("B", "866 ##$av.1-30"), level="B-3").parts) < 45


def test_runs_past_the_budget_are_one_part_in_words(small_budget):
    odd = ",".join(f"v.{n}" for n in range(1, 60, 2))
    run = convert(at("A", f"866 ##$a{odd}"), at("B", f"866 ##$a{odd}"), level="B-3")
    assert (run.parts[29:], run.warnings) == (["v.59", f'<"{odd}">'], ["too-many-parts"])


def test_a_century_of_a_daily_is_within_the_budget():
    assert budget.Budget().issues > 100 * 366


@pytest.mark.parametrize("threads", [0, 2])
def test_a_batch_that_is_cut_by_its_output_loses_and_moves_nothing(monkeypatch, threads):
    source = iso(*(f"004 t{n}; 866 ##$av.1-{n + 1}" for n in range(40)))
    marc2zh.Converter("B-3").write(source, whole := io.BytesIO())
    monkeypatch.setattr(worker, "_BATCH_OUTPUT_BYTES", 9000)
    with ThreadPoolExecutor(2) as pool:
        report = marc2zh.Converter("B-3").write(source, cut := io.BytesIO(), executor=pool if threads else None)
    assert (cut.getvalue(), report.converted) == (whole.getvalue(), 40)


def test_the_library_holds_only_a_few_large_titles_at_once():
    titles = marc2zh.convert(iso(*(f"004 t{n}; 866 ##$av.1-1500" for n in range(9))), "B-3")
    next(titles)
    assert titles.report.titles == 2


def test_a_record_of_many_titles_is_counted_and_kept_once(tmp_path):
    links = "; ".join(f"004 t{n}" for n in range(30))
    run = convert(f"{links}; 866 ##$av.1")
    assert (len(set(run["targetItemId"])), run.report.read, run.warnings) == (30, 1, [])
    marc2zh.Converter().write(placeless := iso(f"{links}; 852 ##$zx"), io.BytesIO(), rejects=tmp_path / "rejects")
    assert (tmp_path / "rejects").read_bytes() == placeless


def test_852s_with_the_same_extent_each_weigh_their_own_notes():
    [title] = marc2zh.convert(records("852 ##$aA$zLacks v.2; 852 ##$aB; 866 ##$av.1-3; 866 ##$aIndex: v.1/3"))
    assert [marc2zh.holds(each, volume=2) for each in title.holdingsStatement] == ["no", "yes"]
    assert [len(each.localHoldings[0].bibView) for each in title.holdingsStatement] == [2, 2]


def test_hundreds_of_coded_runs_never_fill_a_gap_of_their_text():
    texts = "; ".join(f"866 41$81$av.{10 * n}" for n in range(1, 200))
    coded = "; ".join(f"863 40$81.{n}$a{10 * n}{'-60' * (n == 5)}" for n in range(1, 200))
    parts = convert(f"853 00$81$av.; {coded}; {texts}", level="B-3").parts
    assert ("v.40" in parts, "v.55" in parts) == (True, False)


LONG = "x" * 1000


@rules(
    ("fields", "format"),
    {
        "a long id": (f"004 {LONG}; 866 ##$av.1-30", "zig"),
        "a long location": (at(LONG, "866 ##$av.1-30"), "zig"),
        "a long caption": (f"853 00$81$a{LONG}; 863 40$81.1$a1-30", "zig"),
        "a note that each flat part repeats": (f"866 ##$av.1-30$z{LONG}", "zig-flat"),
        "a call number that each row repeats": (at(f"A$h{LONG}", "866 ##$av.1-30"), "csv"),
        "hundreds of copies": ("853 00$81$av.; 863 40$81.1$a1-30$t1-300", "zig"),
    },
)
def test_parts_cost_more_for(small_budget, fields, format):
    def warnings(text):
        said = []
        marc2zh.Converter("B-3").write(records(text), io.BytesIO(), format=format, on_diagnostic=said.append)
        return [each.code for each in said]

    assert (warnings(fields), warnings(fields.replace(LONG, "x").replace("300", "3"))) == (["too-many-parts"], [])


MANY = range(1, 81)


@rules(
    ("fields", "answers"),
    {
        "statements with notes": ([f"866 ##$av.{n}1-{n}4$zLacks v.{n}2" for n in MANY], {"yes": 401, "no": 402}),
        "notes on one run": (["866 ##$av.1-900", *(f"562 ##$aLacks v.{n}2" for n in MANY)], {"yes": 401, "no": 402}),
        "a note on another field's part": (
            [f"866 ##$av.{n}1-{n}4$zv.{81 - n}2 incomplete" for n in MANY],
            {"yes": 401, "unknown": 402, "no": 405},
        ),
        "items that lack issues": (
            [f"876 ##$3v.{n}$p{n}" + "$zLacks no.3" * (n % 2) for n in range(1, 600)],
            {"yes": 402, "unknown": 401},
        ),
    },
)
def test_many_notes_give_the_answers_that_a_few_would(fields, answers):
    (title,) = marc2zh.read_holdings(records("; ".join(fields)))
    assert {str(title.holds(volume=volume)): volume for volume in answers.values()} == answers


def test_past_the_limit_of_pairs_runs_are_in_doubt(monkeypatch):
    monkeypatch.setattr(judged_runs, "_MOST_PAIRS", 0)
    (title,) = marc2zh.read_holdings(records("; ".join(f"866 ##$av.{2 * n}(19{n:02})$zLacks 1850" for n in MANY)))
    assert [str(title.holds(volume=volume)) for volume in (2, 160)] == ["unknown", "unknown"]


def test_a_long_extent_stands_in_its_copys_first_row_only():
    items = [f"876 ##$3v.{2 * n}$p{n}" for n in range(1, 700)]
    few, many = (list(marc2zh.Converter("C-3").rows(records("; ".join(some)))) for some in (items[:50], items))
    assert len({row["holdings"] for row in few}) == 1
    assert many[0]["holdings"].endswith("v.1398") and {row["holdings"] for row in many[1:]} == {
        "(as in the copy's first row)"
    }
