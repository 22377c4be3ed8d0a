"""What a client gets from a published catalogue."""

import io
import shlex
import shutil
import signal
import socket
import subprocess
import time

import pytest
from click.testing import CliRunner
from lxml import etree

import marc2zh
from marc2zh.cli import main
from tests.catalogue.servers import canonical, needs_zebra, served
from tests.helpers import BOOK, iso, rules

pytestmark = needs_zebra

ODD_ID = """a "b" <&> .*\\ ø"""
EXPORT = iso(
    BOOK.replace("Tidewater notes", "Études marines :$bthe Tidewater notes /")
    + "; 020 ##$a0-306-40615-2 (pbk.); 022 ##$a1234-567X; 035 ##$a(OCoLC)ocm00012345; 949 ##$aSECRET",
    "852 ##$aLIB$bSjö$hQA1$xSECRET; 866 ##$av.1-3; 876 ##$3v.1$p1$javailable; 876 ##$3v.2$p2$jlost",
    "852 ##$aLIB$bGONE; 876 ##$p3$jwithdrawn",
    "004 1",
    "004 T1",
    "004 x-1",
    f"004 {ODD_ID}",
)
SETS = {"B-1": "bath", "B-2": "bath", "C-2": "bath", "opacxml": "opacxml"} | {
    f"{v}{n}": "zig" for v in "BC" for n in "1234"
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("an odd: <name> &") / "catalogue"
    options = ["--into", str(folder), "--element-sets", ",".join(SETS)]
    assert CliRunner().invoke(main, ["publish", "-", *options], input=EXPORT).exit_code == 0
    with served(folder) as running:
        yield running


@pytest.mark.parametrize("name", SETS)
def test_an_element_set_is_what_convert_writes(server, name):
    level = "C-3" if name == "opacxml" else name
    marc2zh.Converter(level).write(EXPORT, written := io.BytesIO(), format=SETS[name])
    assert server.sru("rec.id=t1", name) == [canonical(etree.fromstring(written.getvalue())[0])]
    assert "SECRET" not in server.zoom("@attr 1=12 t1", name)


@rules(
    ("query", "hits"),
    {
        "an id is matched whole": ("@attr 1=12 1", 1),
        "and by its case": ("@attr 1=12 T1", 1),
        "not by a part": ("@attr 1=12 x", 0),
        "whatever it holds": ('@attr 1=12 "a \\"b\\" <&> .*\\\\ ø"', 1),
        "as a local number": ("@attr 4=103 @attr BIB1 1=12 t1", 1),
        "as a key": ("@attr 4=3 @attr 1=12 t1", 1),
        "a word is no id": ("@attr 1=12 etudes", 0),
    },
)
def test_a_search(server, query, hits):
    assert server.hits(query) == hits


def test_z3950_syntaxes_and_diagnostics(server):
    assert '"Sjö"' in server.zoom("@attr 1=12 t1", "b-2") and "bibView-11" in server.zoom("@attr 1=12 t1", "F")
    assert "syntax=OPAC" in (opac := server.zoom("@attr 1=12 t1", "F", "opac")) and "<itemId>1<" in opac
    assert all("Bib-1:25" in server.zoom("@attr 1=12 t1", name) for name in ("B-9", "zebra::data"))


def test_the_printed_requests_work(server):
    _, zoomsh, url = server.said
    assert "holdingsStructure" in subprocess.run(shlex.split(zoomsh), capture_output=True, text=True).stdout
    assert b"holdingsStructure" in server.get(url.strip())


def test_a_client_cannot_change_anything(server):
    steps = f"connect {server.target}", "set action specialUpdate", "set record <title/>", "ext update", "quit"
    said = subprocess.run(["zoomsh", *steps], capture_output=True, text=True)
    assert "permission" in (said.stdout + said.stderr).lower()


def test_the_chosen_element_sets_and_no_others(cli, tmp_path):
    cli("publish", "-", "--into", "c", "--element-sets", "B3=zig-flat", stdin=iso("866 ##$av.1-2"))
    with served(tmp_path / "c") as server:
        assert server.sru("rec.id=t1", "B3")[0].count("<bibView-11") == 2
        assert "Bib-1:25" in server.zoom("@attr 1=12 t1", "B-2")
        assert server.hits("@attr 1=7 0306406152") == 0
        cli("publish", "--update", "--into", "c", "--element-sets", "B-2")
        assert "bibView-11" in server.zoom("@attr 1=12 t1", "B-2")


def test_titles_that_a_client_may_not_get_are_reported(cli):
    said = cli(
        "publish", "-", "--into", "c", stdin=iso("004 -; 001 -", *(f"852 ##$aL$b{n}$z{'x' * 9000}" for n in range(120)))
    ).stderr
    assert "B-1: Bath B-1 needs the title's id" in said and "title t1, B-2: 1," in said


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_a_signal_stops_the_server(cli, tmp_path, number):
    cli("publish", "-", "--into", "c", stdin=iso(""))
    with served(tmp_path / "c") as server:
        assert "Address already in use" in cli("serve", "c", "--listen", f"127.0.0.1:{server.port}").stderr
        server.process.send_signal(number)
        assert server.process.wait(30) == (-number if number == signal.SIGKILL else 0)
        with pytest.raises(ConnectionError):
            for _ in range(200):
                socket.create_connection(("127.0.0.1", server.port)).close()
                time.sleep(0.05)


@rules("move", {"moved": shutil.move, "copied without its link": shutil.copytree})
def test_a_catalogue_works_elsewhere(cli, tmp_path, move):
    cli("publish", "-", "--into", "c", stdin=iso(""))
    move(tmp_path / "c", tmp_path / "d")
    shutil.rmtree(tmp_path / "c", ignore_errors=True)
    with served(tmp_path / "d") as server:
        assert cli("publish", "-", "--into", "d", "--update", stdin=iso("001 h2; 004 t2")).exit_code == 0
        assert (server.hits("@attr 1=12 t1"), server.hits("@attr 1=12 t2")) == (1, 1)


def test_a_level_answers_under_its_hyphenated_name_unless_that_is_baths(server):
    assert all(server.sru("rec.id=t1", name) == server.sru("rec.id=t1", name[::2]) for name in ("B-3", "B-4", "C-1"))
    assert server.sru("rec.id=t1", "B-2") != server.sru("rec.id=t1", "B2")


def test_a_namespace_and_the_chosen_locations_stay_through_an_update(cli, tmp_path):
    options = ["--namespace", "urn:x-own", "--only-location", "LIB/LAW"]
    cli("publish", "-", "--into", "c", *options, stdin=iso("852 ##$aLIB$bLAW", "", "004 t2; 852 ##$aLIB$bLAW"))
    cli("publish", "-", "--into", "c", "--update", stdin=iso("001 h3; 004 t2", "001 h4; 852 ##$aLIB$bLAW$cREF"))
    with served(tmp_path / "c") as server:
        (found,) = server.sru("rec.id=t1")
        assert 'xmlns:zh="urn:x-own"' in found and "REF" in found and "MAIN" not in found
        assert server.hits("@attr 1=12 t2") == 0
