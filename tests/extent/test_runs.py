import pytest
from hypothesis import given
from hypothesis import strategies as st

from marc2zh import display, holds, parse_statement
from marc2zh.extent.algebra.listing import itemize, parts_of
from marc2zh.extent.algebra.uniting import unite
from marc2zh.extent.patterns.captions_853 import read_pattern
from marc2zh.extent.runs import Level, Part, Run
from marc2zh.tables.compiled import Tables
from tests.helpers import convert


def pattern(per_volume):
    frequency = {2: "f", 4: "q", 12: "m"}[per_volume]
    subfields = zip("abuvijwx", ("v.", "no.", str(per_volume), "r", "(year)", "(month)", frequency, "01"), strict=True)
    return read_pattern(tuple(subfields), "2", Tables.load().vocabulary)


def issue(number, per_volume):
    volume, place = divmod(number, per_volume)
    month = f"{place * 12 // per_volume + 1:02}"
    return Part(
        (Level("v.", str(volume + 1), "v"), Level("no.", str(place + 1), "no")),
        (Level("(year)", str(1950 + volume), "(year)"), Level("(month)", month, "(month)")),
    )


PER_VOLUME = st.sampled_from([2, 4, 12])
SPANS = st.tuples(st.integers(0, 60), st.integers(0, 20)).map(lambda pair: range(pair[0], sum(pair) + 1))


def run_of(span, per_volume, **more):
    return Run(issue(span[0], per_volume), issue(span[-1], per_volume), **more)


@given(SPANS, PER_VOLUME)
def test_compress_undoes_expand(reached, span, per_volume):
    run = run_of(span, per_volume, pattern=pattern(per_volume), detailed=True)
    assert parts_of(run) == [issue(number, per_volume) for number in span]
    assert unite(itemize([run])) == [run]
    reached(across_volumes=run.start.enumeration[0] != run.end.enumeration[0])


@given(
    st.lists(st.tuples(SPANS, st.sampled_from("gn")), min_size=1, max_size=4),
    PER_VOLUME,
    st.booleans(),
    st.sampled_from(["eng", "fre", "ger", "spa", "ita", "swe", "fin"]),
)
def test_parse_undoes_display(reached, spans, per_volume, is_open, language):
    runs = [run_of(span, per_volume, break_after=mark) for span, mark in spans]
    runs[-1] = runs[-1]._replace(break_after="", end=None if is_open else runs[-1].end)
    assert parse_statement(display(runs, language=language)) == runs
    reached(several_runs=runs[1:], an_open_run=is_open, another_language=language != "eng")


@given(st.lists(SPANS, min_size=1, max_size=6), PER_VOLUME, st.booleans())
def test_uniting_neither_adds_nor_loses_a_part(reached, spans, per_volume, has_pattern):
    known = pattern(per_volume)
    runs = [run_of(span, per_volume, pattern=known if has_pattern else None) for span in spans]
    parts = [part for run in unite(runs) for part in parts_of(run._replace(pattern=known, detailed=True))]
    assert parts == [issue(number, per_volume) for number in sorted(set().union(*spans))]
    reached(joined=len(unite(runs)) < len(runs), apart=len(unite(runs)) > 1)


@pytest.mark.parametrize(
    ("text", "asked", "answer"),
    [
        ("v.2-5,v.8", {"volume": 4}, "yes"),
        ("v.2-5,v.8", {"volume": 6}, "no"),
        ("v.2-5,v.8", {"volume": 4, "issue": 2}, "yes"),
        ("v.2-5,v.8", {"year": 1971}, "unknown"),
        ("v.2:no.3-v.5", {"volume": 2}, "unknown"),
        ("v.2:no.3-v.5", {"volume": 2, "issue": 2}, "no"),
        ("v.2:no.1-v.5", {"volume": 2}, "yes"),
        ("no.10-20", {"issue": 12}, "yes"),
        ("no.10-20", {"volume": 12}, "unknown"),
        ("v.2(1971)-v.5(1974)", {"year": 1974}, "yes"),
        ("v.2(1971)-v.5(1974)", {"year": 1975}, "no"),
        ("v.2(1971)-v.5(1974)", {"volume": 3, "year": 1990}, "unknown"),
        ("1971:Mar.-1974", {"year": 1971}, "unknown"),
        ("1971:no.2-1971:no.4", {"year": 1971, "issue": 3}, "yes"),
        ("v.2(1971)-", {"year": 1999}, "yes"),
        ("[v.2-5]", {"volume": 3}, "unknown"),
        ("v.1-5; n.s. v.1-2", {"volume": 4}, "unknown"),
        ("v.2-5, lacks v.3", {"volume": 3}, "no"),
    ],
)
def test_is_it_held(text, asked, answer):
    assert holds(text, **asked) == answer
    assert bool(holds(text, **asked)) == (answer == "yes")


@pytest.mark.parametrize(
    ("language", "captions", "values", "shown"),
    [
        ("ger", "$aBd.$i(year)$j(month)", "$a1$i1970$j03/05", "Bd.1(1970:März/Mai)"),
        ("fre", "$a+éd.$i(year)$j(season)", "$a1$i1970$j22", "1er éd.(1970:été)"),
        ("xxx", "$a+$b[no.]$c(*)", "$a112$b2$c3", "112th:[no.]2:3"),
        ("eng", "$av.$gno.$iyear$m(year)", "$a1$g9$i1970$m5730", "v.1=no.9(1970=5730)"),
    ],
)
def test_display(language, captions, values, shown):
    run = convert(f"008 {'#' * 22}{language}; 853 00$81{captions}; 863 41$81.1{values}; 866 #0$82$aand more")
    assert run.summaries == [f'"{shown}; and more"']


def test_a_note_on_lacking_parts_is_weighed():
    runs = parse_statement("v.1-5,v.8", note="Lacks v.8; v.3:no.2")
    assert [holds(runs, volume=volume) for volume in (2, 3, 8)] == ["yes", "unknown", "no"]
    assert holds("v.1-5", volume=2, note="Selected issues") == "unknown"
