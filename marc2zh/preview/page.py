"""The preview is one self-contained HTML page.

It is built as a tree, so record text cannot become markup, and it has no script.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path

from lxml import etree, html
from lxml.html.builder import E

from marc2zh.batch.report import WARNING, Diagnostic, Report
from marc2zh.preview.explanation import Line
from marc2zh.preview.marc import MarcField, MarcRecord
from marc2zh.preview.picture import picture
from marc2zh.preview.titles import TitlePreview
from marc2zh.tables.messages import Messages
from marc2zh.text import printable

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_MAX_FIELDS, _MAX_RECORDS, _MAX_XML_LINES, _MAX_WARNINGS = 200, 100, 400, 50

_Node = etree._Element
_Anchors = dict[tuple[str, int], str]


def _tag(name: str, css: str, /, *content: _Node | str, **attributes: str) -> _Node:
    safe = [printable(each) if isinstance(each, str) else each for each in content]
    return E(name, *safe, {"class": css} if css else {}, {key.rstrip("_"): value for key, value in attributes.items()})


def _more(count: int, what: str) -> list[_Node]:
    return [_tag("p", "more", f"... and {count:,} more {what}")] if count > 0 else []


def _marc_field(field: MarcField) -> _Node:
    content: list[_Node | str] = []
    for code, text, is_used in field.subfields:
        pieces: list[_Node | str] = [_tag("b", "", f"${code} "), text] if code else [text.replace(" ", "#")]
        content += [_tag("span", "" if is_used else "unused", *pieces), " "]
    return E.tr(
        _tag("th", "", field.tag, scope="row"),
        _tag("td", "", field.indicators.replace(" ", "#")),
        _tag("td", "", *content),
    )


def _marc(record: MarcRecord, anchor: str) -> _Node:
    caption = _tag("caption", "", f"{record.file}, record {record.position}")
    table = _tag("table", "marc", caption, *map(_marc_field, record.fields[:_MAX_FIELDS]))
    return _tag("div", "record", table, *_more(len(record.fields) - _MAX_FIELDS, "fields"), id=anchor, tabindex="-1")


def _explained(line: Line) -> _Node:
    label = _tag("th", "", line.label, scope="row", title=line.element, style=f"padding-left:{line.depth * 0.9:.1f}em")
    return _tag(
        "tr", "" if line.value else "heading", label, _tag("td", "", line.value), _tag("td", "source", line.source)
    )


def _switch(preview: TitlePreview, number: int, chosen: str) -> _Node:
    choices, panels = [], []
    for level, (lines, xml) in preview.levels.items():
        name = f"t{number}-{level}"
        checked = {"checked": "checked"} if level == chosen else {}
        choices += [
            _tag("input", level, type="radio", name=f"t{number}", id=name, **checked),
            _tag("label", "", level, for_=name),
        ]
        text = xml.rstrip().split("\n")
        listing = E.pre("\n".join(map(printable, text[:_MAX_XML_LINES])), tabindex="0")
        document = E.details(E.summary("XML"), listing, *_more(len(text) - _MAX_XML_LINES, "lines"))
        panels.append(
            _tag(
                "div",
                f"level {level}",
                _tag("table", "result", _tag("caption", "", f"Level {level}"), *map(_explained, lines)),
                document,
            )
        )
    return E.fieldset(E.legend("Result"), *choices, *panels)


def _place(diagnostic: Diagnostic, anchors: _Anchors) -> _Node:
    anchor = anchors.get((diagnostic.file, diagnostic.position))
    place = _tag("a", "", diagnostic.place, href=f"#{anchor}") if anchor else diagnostic.place
    return _tag("span", "", place, (f": {diagnostic.detail}" if diagnostic.detail else ""))


def _diagnostic(kind: str, code: str, report: Report, count: str, places: Sequence[_Node]) -> _Node:
    mend = [_tag("div", "mend", f"To mend: {report.mend(code)}")] if kind == WARNING else []
    return _tag(
        "li",
        kind,
        _tag("b", "", f"{kind.capitalize()}{count}: "),
        report.meaning(kind, code),
        *map(E.div, places),
        *mend,
    )


def _title(preview: TitlePreview, number: int, report: Report, level: str, anchors: _Anchors) -> Iterator[_Node]:
    yield _tag("h2", "", _name(preview))
    places = [
        _tag("div", "", _tag("h3", "", name), *(_tag("p", "", line) for line in lines))
        for name, lines in preview.places
    ]
    yield _tag("div", "places", *places or [E.p("Nothing is written for this title.")])
    if preview.coverage:
        yield picture(preview.coverage)
    shown = preview.diagnostics[:_MAX_WARNINGS]
    yield _tag(
        "ul", "diagnostics", *(_diagnostic(each.kind, each.code, report, "", [_place(each, anchors)]) for each in shown)
    )
    yield from _more(len(preview.diagnostics) - len(shown), "warnings")
    records = [_marc(record, f"t{number}-r{index}") for index, record in enumerate(preview.records[:_MAX_RECORDS])]
    unused = [_tag("p", "more", "Not used: " + "; ".join(preview.unused))] if preview.unused else []
    marc = E.div(E.h3("MARC"), *records, *_more(len(preview.records) - _MAX_RECORDS, "records"), *unused)
    yield _tag("div", "sides", marc, *([_switch(preview, number, level)] if preview.levels else []))


def _name(preview: TitlePreview) -> str:
    return ": ".join(filter(None, (preview.id or "Without an id", preview.name)))


def _levels(previews: Sequence[TitlePreview], messages: Messages) -> _Node:
    names = dict.fromkeys(name for preview in previews for name in preview.levels)
    rows = [E.tr(_tag("th", "", name, scope="row"), _tag("td", "", messages.label(name))) for name in sorted(names)]
    return E.details(E.summary("What the levels mean"), _tag("table", "levels", *rows))


def page(previews: Sequence[TitlePreview], report: Report, level: str, messages: Messages) -> bytes:
    anchors = {
        (record.file, record.position): f"t{number}-r{index}"
        for number, preview in enumerate(previews)
        for index, record in enumerate(preview.records[:_MAX_RECORDS])
    }
    names = ("read", "converted", "skipped", "rejected", "titles", "warnings")
    counts = [E.div(E.dt(name), E.dd(f"{getattr(report, name):,}")) for name in names]
    kinds = [
        _diagnostic(
            kind, code, report, f" ({count:,})", [_place(each, anchors) for each in report.examples[kind, code]]
        )
        for (kind, code), count in report.counts.most_common()
    ]
    hints = [
        _tag("p", "", f"The input has fields that --profile {name} would read.") for name in report.suggested_profiles
    ]
    links = [_tag("a", "", _name(preview)[:60], href=f"#t{number}") for number, preview in enumerate(previews)]
    contents = [E.nav(E.b(f"{len(links)} titles shown: "), *links, {"aria-label": "Titles"})] if len(links) > 1 else []
    sections = [
        E.section(*_title(preview, number, report, level, anchors), id=f"t{number}")
        for number, preview in enumerate(previews)
    ]
    shows = ",".join(
        f"input.{name}:checked ~ .{name}" for name in next((p.levels for p in previews if p.levels), ["B-2"])
    )
    head = E.head(
        E.meta(charset="utf-8"),
        E.meta({"http-equiv": "Content-Security-Policy"}, content=_POLICY),
        E.meta(name="viewport", content="width=device-width, initial-scale=1"),
        E.title("Holdings preview"),
        E.style(Path(__file__).with_name("page.css").read_text("utf-8") + shows + "{display:block}"),
    )
    header = E.header(
        E.h1("Holdings preview"),
        _tag("dl", "counts", *counts),
        _tag("ul", "diagnostics", *kinds),
        *hints,
        _levels(previews, messages),
        *contents,
    )
    return html.tostring(
        E.html(head, E.body(header, E.main(*sections)), lang="en"), doctype="<!DOCTYPE html>", encoding="utf-8"
    )
