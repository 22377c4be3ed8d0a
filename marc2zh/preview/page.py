"""The preview is one self-contained HTML page without a script. The workbench uses its templates too."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from lxml import etree
from markupsafe import Markup

from marc2zh.batch.report import Report
from marc2zh.preview.coverage import Coverage
from marc2zh.preview.picture import picture
from marc2zh.preview.titles import TitlePreview
from marc2zh.tables.messages import Messages
from marc2zh.text import printable

TEMPLATES = Path(__file__).with_name("templates")
_MOST_RECORDS = 100


def _as_text(value: object) -> object:
    """Record text is escaped by the engine. Here its control characters are spelled out too."""
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _lines(lines: Iterable[str]) -> Markup:
    return Markup("\n").join(map(printable, lines))


def _picture(coverage: Coverage) -> Markup:
    return Markup(etree.tostring(picture(coverage), encoding="unicode", method="html"))


def environment(*folders: Path) -> Environment:
    """Return the template engine, which looks in these folders and then in the preview's."""
    engine = Environment(
        loader=FileSystemLoader([*folders, TEMPLATES]),
        autoescape=True,
        finalize=_as_text,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    engine.filters.update(number="{:,}".format, lines=_lines, picture=_picture)
    return engine


def page(previews: Sequence[TitlePreview], report: Report, level: str, messages: Messages) -> bytes:
    anchors = {
        (record.file, record.position): f"t{number}-r{index}"
        for number, preview in enumerate(previews)
        for index, record in enumerate(preview.records[:_MOST_RECORDS])
    }
    meanings = {name: messages.label(name) for name in sorted({name for each in previews for name in each.levels})}
    template = environment().get_template("preview.html")
    text = template.render(
        previews=previews, report=report, level=level, anchors=anchors, meanings=meanings, most_records=_MOST_RECORDS
    )
    return text.encode("utf-8", "backslashreplace")
