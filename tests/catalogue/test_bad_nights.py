"""A harvest may be empty or half done, a register damaged, and a publish run by root."""

import json
import os
import sqlite3
from contextlib import closing

import pymarc
import pytest

from tests.catalogue.servers import needs_zebra, served
from tests.helpers import iso, records, rules

pytestmark = needs_zebra

NOTHING = '<OAI-PMH><request>x</request><error code="noRecordsMatch">None</error></OAI-PMH>'


def page(title, token=None, asked=None):
    (record,) = records(f"001 h{title}; 004 {title}")
    request = f'<request verb="ListRecords" resumptionToken="{asked}">x</request>' if asked else ""
    end = {None: "", "": '<resumptionToken cursor="9"/>'}.get(token, f"<resumptionToken>\n {token}\n</resumptionToken>")
    marc = pymarc.record_to_xml(record).decode()
    listed = f"<record><header/><metadata>{marc}</metadata></record>"
    return f"<OAI-PMH>{request}<ListRecords>{listed}{end}</ListRecords></OAI-PMH>"


@rules(
    ("pages", "options", "status"),
    {
        "no changes are an update": ([NOTHING], ["--update"], 0),
        "so is an empty list": (["<OAI-PMH><ListRecords></ListRecords></OAI-PMH>"], ["--update"], 0),
        "but no whole export": ([NOTHING], [], 2),
        "another error is no update": ([NOTHING.replace("noRecordsMatch", "badArgument")], ["--update"], 2),
        "nor are records in another format": (
            ["<OAI-PMH><ListRecords><record><header/><metadata><dc/></metadata></record></ListRecords></OAI-PMH>"],
            ["--update"],
            2,
        ),
        "one page": ([page("a")], [], 0),
        "the first of several": ([page("a", "2")], [], 2),
        "which may be an update": ([page("a", "2")], ["--update"], 0),
        "all pages": ([page("a", "2"), page("b", "")], [], 0),
        "in any order": ([page("b", "", "2%7Cx"), page("a", "2|x")], [], 0),
        "in one file": ([page("a", "2") + page("b", "", "2")], [], 0),
        "of which the last lacks": ([page("a", "2") + page("b", "3", "2")], [], 2),
        "or one in the middle": ([page("a", "2"), page("b", "3", "2"), page("d", "", "4")], [], 2),
        "a last page without matches": ([page("a", "2"), NOTHING], [], 0),
    },
)
def test_a_harvest(cli, tmp_path, pages, options, status):
    cli("publish", "-", "--into", "c", stdin=iso(""))
    before = (tmp_path / "c/current").resolve()
    for number, text in enumerate(pages):
        (tmp_path / f"{number}.xml").write_text(text)
    done = cli("publish", *(f"{number}.xml" for number in range(len(pages))), "--into", "c", "--strict", *options)
    assert (done.exit_code, before.exists()) == (status, bool(status)), done.stderr


def test_convert_takes_half_a_harvest_but_not_an_empty_one(cli):
    assert cli("convert", "-", "--strict", stdin=page("a", "2").encode()).exit_code == 0
    assert "OAI-PMH reply that has none" in cli("convert", "-", stdin=NOTHING.encode()).stderr


def cut(path):
    os.truncate(path, path.stat().st_size // 2)


@rules("damage", {"cut": cut, "gone": os.remove, "zeroed": lambda path: path.write_bytes(bytes(path.stat().st_size))})
def test_a_damaged_register_is_made_anew(cli, tmp_path, damage):
    cli("publish", "-", "--into", "c", stdin=iso("004 t1", "004 t2", "004 t3"))
    damage(tmp_path / "c/current/register/dict-0.mf")
    deletion = iso("LDR 00000dy##a22000004n#4500; 001 h3; 004 -; 852 -")
    done = cli("publish", "-", "--update", "--strict", "--into", "c", stdin=deletion)
    assert done.exit_code == 0 and "register was damaged" in done.stderr
    with served(tmp_path / "c") as server:
        assert [server.hits(f"@attr 1=12 t{n}") for n in (1, 2, 3)] == [1, 1, 0]
        said = cli("publish", "--update", "--into", "c").stderr
    assert "damaged" not in said and "0 titles written" in said


def test_damaged_stored_records_are_refused(cli, tmp_path):
    cli("publish", "-", "--into", "c", stdin=iso(""))
    cut(tmp_path / "c/current/sources.sqlite")
    done = cli("publish", "--update", "--into", "c")
    assert done.exit_code == 2 and "nothing was published" in done.stderr


def test_a_catalogue_from_before_the_marc_set_gets_it_with_its_next_update(cli, tmp_path):
    cli("publish", "-", "--into", "c", "--element-sets", "B-1,B-2,C-2,B3,OPAC", stdin=iso(""))
    with closing(sqlite3.connect(tmp_path / "c/current/sources.sqlite")) as database, database:
        database.execute("DELETE FROM options WHERE name IN ('namespace', 'onlyLocations', 'register')")
    assert "damaged" not in cli("publish", "--update", "--into", "c").stderr
    with served(tmp_path / "c") as server:
        assert "852" in server.zoom("@attr 1=12 t1", "F", "usmarc")
    assert json.loads((tmp_path / "c/marc2zh-catalogue.json").read_text()) == {"format": 1}


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_what_root_publishes_stays_the_folders_owners(cli, tmp_path):
    (folder := tmp_path / "c").mkdir()
    os.chown(folder, 4321, 4322)
    for options in ([], ["--update"]):
        assert cli("publish", "-", "--into", "c", *options, stdin=iso("")).exit_code == 0
        assert {(path.lstat().st_uid, path.lstat().st_gid) for path in folder.rglob("*")} == {(4321, 4322)}
