"""An extent's runs are made ready to be written: united, in order, and each with the notes that keep its meaning."""

from collections.abc import Container, Sequence
from itertools import pairwise
from typing import NamedTuple

from marc2zh.extent.algebra.cutting import may_overlap
from marc2zh.extent.algebra.order import consecutive, years_of
from marc2zh.extent.algebra.uniting import Numbered, distinct, numberings, prepared, unite
from marc2zh.extent.claims.claim import Kind, MovingWall
from marc2zh.extent.numerals import Span
from marc2zh.extent.runs import GAP, Run
from marc2zh.model import Extent
from marc2zh.tables.messages import Messages
from marc2zh.text import SEPARATOR


class Stated(NamedTuple):
    run: Run
    note: str
    copy: str


def _wall_words(wall: MovingWall, is_sure: bool, messages: Messages) -> str:
    names = ("probableEmbargoOf", "embargoOf") if wall.is_embargo else ("probablyRetainedFor", "retainedFor")
    return messages.label(names[is_sure]).replace("{}", f"{wall.length} {wall.unit}{'s' * (wall.length != 1)}")


def _note(run: Run, said: Container[str], messages: Messages) -> str:
    """`said` has the record's other notes, which may give the moving wall already."""
    in_doubt = messages.label("inDoubt")
    notes = [note for note in run.note.split(SEPARATOR) if note and note != in_doubt]
    if run.doubt:
        wall, words = run.doubt.region.wall, run.doubt.source.words
        if wall is None:
            notes.append(in_doubt)
        elif not (words and (words in run.note or words in said)):
            notes.append(_wall_words(wall, run.doubt.kind is Kind.WALL, messages))
    return SEPARATOR.join(notes)


def _place(numbering: Numbered) -> tuple[Span, str]:
    """The earliest numbering comes first, in whatever order the source had them."""
    first = numbering.runs[0][1].start
    return years_of(first) or (0, 0), str([(level.key, level.value) for level in first.levels])


def with_breaks(stated: Sequence[Stated]) -> list[Stated]:
    """Each numbering is in its order. A break is a gap unless the source says that nothing lies in it."""
    by_run = {id(each.run): each for each in stated}
    ordered = []
    for numbering in sorted(numberings([each.run for each in stated]), key=_place):
        runs = [run for _, run, _ in numbering.runs]
        for run, following in pairwise([*runs, None]):
            assert run is not None
            is_joined = following is None or run.end is None or may_overlap(run, following)
            mark = "" if is_joined else run.break_after or ("" if following and consecutive(run, following) else GAP)
            ordered.append(by_run[id(run)]._replace(run=run._replace(break_after=mark)))
    return ordered


def stated_runs(extent: Extent, said: Container[str], messages: Messages, *, names_copies: bool) -> list[Stated]:
    runs = [run._replace(copy=run.copy * names_copies) for run in prepared(extent.derived)]
    alike: dict[tuple[str, str], list[Run]] = {}
    for run in runs:
        alike.setdefault((_note(run, said, messages), run.copy), []).append(run)
    return [Stated(run, *key) for key, own in alike.items() for run in (distinct if extent.is_index else unite)(own)]
