import pickle
import subprocess
import sys
from dataclasses import replace

import pytest

from marc2zh import Run, display, holds, parse_statement
from marc2zh.extent.notes.reading import note_claims
from marc2zh.extent.patterns.captions_853 import read_pattern
from marc2zh.model import Description, Extent
from marc2zh.tables.compiled import Tables
from tests.helpers import ROOT, rules

VOCABULARY = Tables.load().vocabulary


def extent(text, **more):
    return replace(Extent.of_runs(VOCABULARY.lexicon(), parse_statement(text) or ()), **more)


@rules(
    ("made", "gaps", "answer"),
    {
        "a part between two runs is a gap": (extent("v.1-2,v.4"), "v.3", "no"),
        "a break that is no gap": (extent("v.1-2;v.4"), "", "no"),
        "text that is not understood may fill it": (extent("v.1-2,v.4", texts=("and others",)), "", "unknown"),
        "another copy fills it": (Extent.together([extent("v.1-2,v.4"), extent("v.3")]), "", "yes"),
        "another copy narrows it": (Extent.together([extent("v.1,v.4"), extent("v.2")]), "v.3", "no"),
        "a copy without an extent may fill it": (Extent.together([extent("v.1-2,v.4"), extent("")]), "", "unknown"),
        "no extent says nothing": (Extent.together([]), "", "unknown"),
    },
)
def test_gaps_and_answers_agree(made, gaps, answer):
    assert (display(made.gaps()), made.holds(volume=3)) == (gaps, answer)


def test_a_part_is_lacking_only_while_no_copy_has_it():
    one = extent("v.1-5").limited_by(note_claims("Lacks v.2-4", VOCABULARY))
    assert display(one.lacking) == "v.2-v.4"
    assert display(Extent.together([one, extent("v.2")]).lacking) == "v.3-v.4"


def test_the_cataloguers_words_stand_only_while_they_say_all():
    one = extent("Vol. 1-2", words="Vol. 1-2")
    assert str(Extent.together([one, one])) == "Vol. 1-2"
    assert str(Extent.together([one, extent("v.3")])) == "v.1-v.3"


def test_a_description_cannot_be_changed_and_pickles():
    description = Description(dateOfReport=1)
    with pytest.raises(TypeError):
        description["dateOfReport"] = 2
    assert {pickle.loads(pickle.dumps(description))} == {description}


def test_a_pattern_from_another_process_is_the_same_key():
    script = (
        "import pickle, sys; from tests.model.test_extent import *;"
        "sys.stdout.buffer.write(pickle.dumps(read_pattern((('a', 'v.'),), '2', VOCABULARY)))"
    )
    pickled = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True).stdout
    assert pickle.loads(pickled) in {read_pattern((("a", "v."),), "2", VOCABULARY)}


def test_a_run_of_another_numbering_hides_no_gap():
    assert display(extent("v.1(1990)-v.2(1991),no.7(1970),v.5(1994)").gaps()) == "v.3(1992)-v.4(1993)"


def test_the_volumes_after_a_run_that_ends_on_an_issue_are_a_gap():
    assert display(extent("v.1:no.1-v.4:no.2,v.7-v.9").gaps()) == "v.5-v.6"
    assert extent("v.1:no.1-v.4:no.2,v.5-v.9").gaps() == ()


@rules(
    ("note", "text"),
    {
        "no doubt": ("Lacks v.3", "v.1-v.2,v.4-v.5"),
        "some parts": ("v.3 incomplete", "v.1-v.2,v.3,v.4-v.5 (in doubt: v.3)"),
        "all": ("Scattered", "v.1-v.5 (in doubt)"),
    },
)
def test_as_text_it_shows_its_doubt(note, text):
    assert str(extent("v.1-5").limited_by(note_claims(note, VOCABULARY))) == text


def test_a_program_can_still_make_a_run_doubtful_by_a_flag():
    (run,) = parse_statement("v.1-5")
    made = [Run(run.start, run.end, "", True), Run(run.start, run.end, doubtful=True), run._replace(doubtful=True)]
    assert [(each.doubtful, holds([each], volume=2)) for each in made] == [(True, "unknown")] * 3
    assert made[0]._replace(doubtful=False) == Run(run.start, run.end, "", False) == run
