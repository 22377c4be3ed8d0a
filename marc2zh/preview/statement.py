"""One statement is explained in a cataloguer's words: its reading, its gaps, or where it stopped."""

from collections.abc import Iterator

from rich.cells import cell_len

from marc2zh.extent.algebra.display import Display
from marc2zh.extent.algebra.gaps import gaps_between
from marc2zh.extent.statements.reading import Reading
from marc2zh.tables.compiled import Tables
from marc2zh.text import printable

_CONTEXT = 36


def _stop(text: str, at: int) -> Iterator[str]:
    start = max(at - _CONTEXT, 0)
    before = printable(text[start:at])
    yield "  " + before + printable(text[at : at + _CONTEXT])
    yield "  " + " " * cell_len(before) + "^"


def statement_lines(text: str, reading: Reading, tables: Tables, *, with_pointer: bool = True) -> Iterator[str]:
    read, runs = reading.statement, reading.claims.runs
    if read.fault:
        yield "Understood only in part." if runs else "Not understood, so it stays text and no part is listed."
        yield from _stop(text, read.fault.at) if with_pointer else ()
        yield f"At character {read.fault.at + 1}: {tables.messages.advice[read.fault.reason]}."
        if not runs:
            return
    display = Display(tables.vocabulary.lexicon())
    sure, doubtful = [run for run in runs if not run.doubtful], [run for run in runs if run.doubtful]
    for label, some in (
        ("Held", sure),
        ("In doubt", doubtful),
        ("Gaps", () if read.unread else gaps_between(runs)),
        ("Lacking", read.judged(text, tables.vocabulary).named_as_lacking()),
    ):
        if some:
            yield f"{label}: {display.runs([run._replace(break_after='') for run in some])}"
    for kind, clause in read.others:
        yield f"{kind.capitalize()}: {printable(clause)}"
    for stretch in read.unread:
        yield f"Stays text: {printable(stretch)}"
    if not runs and not read.others:
        yield "It states no part as held."
