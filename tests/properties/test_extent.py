"""By brute force: nothing outside a set of issues is claimed, and nothing inside it is denied."""

import random
import re

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st
from lxml import etree

import marc2zh
from marc2zh import holds, parse_statement
from marc2zh.preview.wording import Wording
from marc2zh.tables.compiled import Tables
from tests.helpers import records
from tests.properties import styles
from tests.properties.styles import ISSUES, STYLES, Serial
from tests.properties.titles import converted, written

SIZE = 10 * ISSUES
SERIALS = st.builds(Serial, st.sampled_from([1, 3, 18, 60]), st.integers(1, 3))
STRETCHES = st.lists(st.tuples(st.integers(0, SIZE - 1), st.integers(1, 14)), min_size=1, max_size=4)
SETS = STRETCHES.map(lambda found: {n for start, length in found for n in range(start, min(start + length, SIZE))})
WORDING = Wording(Tables.load())


def listed(serial, leaves):
    """The issues that listed parts claim."""
    found = set()
    for leaf in leaves:
        if part := re.fullmatch(r"(?:v\.)?(\d+)(?::(?:no\.)?(\d+))?(?:\((\d{4})(:\w+\.?)?\))?", leaf):
            volume, issue, year, month = part.groups()
            named = [n for n in range(-ISSUES * serial.first_volume, 9 * SIZE) if serial.volume(n) == int(volume)]
            named = [n for n in named if serial.issue(n) == int(issue)] if issue else named
            named = [n for n in named if serial.date(n) == year + month] if month else named
            assert named, leaf
            assert not year or int(year) == serial.year(named[0]), leaf
            found.update(named)
    return found


def summaries(texts):
    """The extent as each summarizing level and format says it, one text for each statement."""
    copies = converted(texts, "C-2")
    statements = (each for title in copies.structures for each in title.holdingsStatement)
    views = [view for each in statements for local in each.localHoldings for view in local.copyView]
    yield "B-2", [text.strip('"') for text in converted(texts, "B-2").summaries]
    yield "C-2", [WORDING.value(view.copySummaryEnumeration) or view.copyNotes for view in views]
    yield "csv", [row["holdings"] for row in marc2zh.Converter("B-2").rows(records(*texts))]
    yield "opacxml", etree.fromstring(written(texts, "C-2", "opacxml")).xpath("//holding/enumAndChron/text()")
    yield "1998", re.findall(r'Extent \d+: \(, [^"]*"(.+?)"', written(texts, "B-4", "opac1998").decode())


def answers(serial, texts):
    readings = [parse_statement(text) for text in texts]
    for n in range(SIZE):
        yield n, {holds(runs, volume=serial.volume(n), issue=serial.issue(n)) for runs in readings}


@pytest.mark.parametrize("style", STYLES, ids=lambda style: style.__name__)
@settings(max_examples=12, phases=[Phase.explicit, Phase.generate])
@example(serial=Serial(3, 1), own={*range(ISSUES), *range(2 * ISSUES, 3 * ISSUES)}, others=[(styles.coded, {0})])
@given(SERIALS, SETS, st.lists(st.tuples(st.sampled_from(STYLES), SETS), max_size=2))
def test_nothing_false_is_claimed_or_denied(reached, style, serial, own, others):
    copies = [(style, own), *others]
    texts, held = [write(serial, some) for write, some in copies], own.union(*(some for _, some in others))
    for level in ("B-3", "B-4"):
        assert listed(serial, converted(texts, level).parts) <= held, level
    # A summary cannot show a doubt; the list of what is lacking stands in the notes.
    shows_doubt = all(write is not styles.with_lacks for write, _ in copies)
    is_read = "text-not-understood" not in converted(texts, "B-2").codes
    reached(read=is_read, several_copies=others, a_gap=len(held) <= max(held) - min(held))
    if not is_read:
        return
    for level, said in summaries(texts):
        for n, found in answers(serial, said):
            assert n in held or "yes" not in found or not shows_doubt, (level, n)
            assert n not in held or found != {"no"}, (level, n)


def invented_list(dice):
    """Mostly whole volumes, with a few that are lacking or have only some issues."""
    serial, held = Serial(dice.randint(1, 90), dice.randint(1, 3)), set()
    volumes = dice.randint(8, 45)
    held.update(range(volumes * ISSUES))
    for volume in dice.sample(range(volumes), dice.randint(1, 3)):
        held -= {volume * ISSUES + issue for issue in dice.sample(range(ISSUES), dice.randint(1, ISSUES))}
    return serial, held


def test_of_invented_lists_without_captions_none_is_misread_and_most_are_read():
    dice, count, read = random.Random(1), 300, 0
    for serial, held in (invented_list(dice) for _ in range(count)):
        text = styles.bare(serial, held).removeprefix("866 41$a")
        if runs := parse_statement(text):
            read += 1
            found = set()
            for run in runs:
                (first, *a), (last, *b) = ([int(level.value) for level in end.enumeration] for end in run[:2])
                start, end = (first - serial.first_volume) * ISSUES, (last - serial.first_volume) * ISSUES
                found.update(range(start + (a or [1])[0] - 1, end + (b or [ISSUES])[0]))
            assert found == held, text
    assert read >= 0.8 * count
