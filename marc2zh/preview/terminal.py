"""A title is shown as lines of text. Colour only ever repeats what the words say."""

import re
import textwrap
from collections.abc import Iterator

import click

from marc2zh.batch.report import WARNING, Diagnostic, Report
from marc2zh.preview.explanation import Line
from marc2zh.preview.titles import TitlePreview
from marc2zh.text import printable

_VALUE_COLUMN = 26


def _wrapped(text: str, width: int, first: str = "", indent: int = 0) -> list[str]:
    # A statement has no blanks to break at, so its commas get some.
    text = re.sub(r"\S{40,}", lambda word: re.sub("([,;])(?=.)", r"\1 ", word[0]), text)
    return textwrap.wrap(
        printable(text), width, initial_indent=first, subsequent_indent=" " * indent, break_on_hyphens=False
    )


def _heading(text: str) -> Iterator[str]:
    yield from ("", click.style(text, bold=True))


def _explained(line: Line, width: int) -> list[str]:
    label = "  " * (line.depth + 1) + line.label
    if not line.value:
        return [label]
    text = ", ".join(filter(None, (line.value, line.source)))
    return _wrapped(text, width, f"{label} ".ljust(_VALUE_COLUMN), _VALUE_COLUMN)


def diagnostic_lines(diagnostic: Diagnostic, report: Report, width: int) -> Iterator[str]:
    text = f"{diagnostic.kind}: {diagnostic.place}: {report.meaning(diagnostic.kind, diagnostic.code)}"
    for line in _wrapped(text + (f": {diagnostic.detail}" if diagnostic.detail else ""), width, "  ", 4):
        yield click.style(line, fg="yellow" if diagnostic.kind == WARNING else "red")
    if diagnostic.kind == WARNING:
        yield from _wrapped(f"To mend: {report.mend(diagnostic.code)}", width, "    ", 4)


def title_lines(preview: TitlePreview, report: Report, width: int, most: int, *, with_xml: bool) -> Iterator[str]:
    name = ": ".join(filter(None, (f"Title {preview.id or 'without an id'}", preview.name)))
    yield from (click.style(line, bold=True) for line in _wrapped(name, width))
    yield "=" * min(len(name), width)
    for place, lines in preview.places:
        yield from _wrapped(place, width, "", 4)
        yield from (wrapped for line in lines for wrapped in _wrapped(line, width, "  ", 4))
    if not preview.places:
        yield "Nothing is written for this title."
    for level, (explanation, xml) in preview.levels.items():
        yield from _heading(f"At level {level}")
        yield from (wrapped for line in explanation for wrapped in _explained(line, width))
        if with_xml:
            yield from _heading("The document")
            yield from map(printable, xml.rstrip().split("\n"))
    if preview.unused:
        yield from _heading("Not used")
        yield from _wrapped("; ".join(preview.unused), width, "  ", 2)
    if preview.diagnostics:
        yield from _heading("Warnings")
        for diagnostic in preview.diagnostics[:most]:
            yield from diagnostic_lines(diagnostic, report, width)
        if len(preview.diagnostics) > most:
            yield f"  ... and {len(preview.diagnostics) - most:,} more"
    yield ""
