"""The manual's sessions, run as they are printed, and its links."""

import re
import shlex
import shutil

import pytest

from tests.helpers import ROOT, SAMPLES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
WITH_SESSIONS = [page for page in PAGES if "```console" in page.read_text("utf-8")]
TABLE_OF_STATEMENTS = re.compile(
    r"^\| [\w ]+ \| Statement \| (?:Options \| )?Result \|\n.*\n((?:\|.*\n)+)", re.MULTILINE
)
ROWS = [
    row
    for page in PAGES
    for table in TABLE_OF_STATEMENTS.findall(page.read_text("utf-8"))
    for row in table.splitlines()
]


def summary_of(preview):
    """A preview's first paragraph must be shown whole, so that an example can show that something is left out."""
    first = preview.split("\n\n")[0].strip()
    return first, first.split("==\n", 1)[-1]


@pytest.mark.parametrize("page", WITH_SESSIONS, ids=lambda page: page.name)
def test_a_session_prints_what_the_page_shows(cli, tmp_path, page):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    sessions = "".join(re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
    for step in re.split(r"^\$ ", sessions, flags=re.MULTILINE)[1:]:
        command, shown = step.split("\n", 1)
        program, *arguments = shlex.split(command)
        if program == "cat":
            (tmp_path / arguments[0]).write_text(shown, "utf-8")
            continue
        result = cli(*arguments)
        assert program == "marc2zh" and result.exit_code < 2, command
        if arguments[:2] == ["preview", "record.mrk"]:
            assert shown.strip() in summary_of(result.stdout), command
        else:
            assert shown.strip() in result.output, command


def test_the_tables_of_statements_are_found():
    assert len(ROWS) > 30


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.split("|")[2].strip("` "))
def test_a_statement_gives_the_result_in_its_row(cli, row):
    statement, *options, result = [cell.strip().replace("`", "") for cell in row.split("|")[2:-1]]
    lines = cli("statement", statement, *shlex.split("".join(options))).output.splitlines()
    if result.startswith("Holds "):
        lines = lines[-1:]
    elif result.startswith("Not understood"):
        lines = lines[:1]
    assert result.split("<br>") == lines


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{name}#{anchor}"
