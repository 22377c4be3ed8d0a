"""Updates, and what a failed, killed or concurrent run leaves."""

import io
import json
import os
import signal
import stat
import subprocess
import time

import pytest
from click.testing import CliRunner
from hypothesis import example, given, settings
from hypothesis import strategies as st
from lxml import etree

import marc2zh
from marc2zh.cli import main
from tests.catalogue.servers import COMMAND, canonical, needs_zebra, served
from tests.helpers import BOOK, ROOT, iso, rules

pytestmark = needs_zebra

DELETED = "LDR 00000dy##a22000004n#4500; 004 -; 852 -"
TITLES = ["t1", "t2", "t3"]


class Catalogue:
    def __init__(self, folder):
        self.folder = folder
        self.publish("")

    def publish(self, *texts, options=()):
        arguments = ["publish", *["-"] * bool(texts), "--into", self.folder, *options]
        result = CliRunner().invoke(main, list(map(str, arguments)), input=iso(*texts), catch_exceptions=False)
        assert result.exit_code == 0, result.stderr
        return result.stderr

    def update(self, *texts, options=()):
        return self.publish(*texts, options=["--update", *options])

    def everything(self):
        return [self.server.sru(f"rec.id={title}", name) for title in TITLES for name in ("B-2", "B3", "opacxml")]

    def places(self):
        found = {title: "".join(self.server.sru(f"rec.id={title}", "opacxml")) for title in TITLES}
        return {
            title: "".join(part[0] for part in text.split("<localLocation>")[1:])
            for title, text in found.items()
            if text
        }


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    one, other = (Catalogue(tmp_path_factory.mktemp("served") / "catalogue") for _ in range(2))
    with served(one.folder) as one.server, served(other.folder) as other.server:
        yield one, other


@pytest.fixture
def catalogue(pair):
    return pair[0]


def held(own_id, title, place):
    return f"001 {own_id}; 004 {title}; 852 ##$aLIB$b{place}"


@rules(
    ("update", "places", "said"),
    {
        "a new record": ([held("h3", "t1", "C")], {"t1": "AC", "t2": "B"}, "1 read: 1 converted"),
        "a changed record": ([held("h1", "t1", "C")], {"t1": "C", "t2": "B"}, "2 titles in all"),
        "a record that moved": ([held("h1", "t2", "A")], {"t2": "AB"}, "1 title in all, 1 taken out"),
        "a deletion": ([f"{DELETED}; 001 h2"], {"t1": "A"}, "1 read: 0 converted, 1 skipped"),
        "a deletion of nothing": ([f"{DELETED}; 001 h9"], {"t1": "A", "t2": "B"}, "unmatched-deletion"),
        "the later of two changes": (
            [held("h1", "t1", "C"), held("h1", "t1", "D")],
            {"t1": "D", "t2": "B"},
            "[replaced]",
        ),
        "another system's record": (
            ["003 S; " + held("h5", "t1", "C"), "003 T; " + held("h5", "t1", "D")],
            {"t1": "ACD", "t2": "B"},
            "2 converted",
        ),
        "the last item is lost": ([held("h1", "t1", "A") + "; 876 ##$p1$jlost"], {"t2": "B"}, "1 taken out"),
    },
)
def test_an_update(catalogue, update, places, said):
    catalogue.publish(held("h1", "t1", "A"), held("h2", "t2", "B"))
    assert said in catalogue.update(*update)
    assert catalogue.places() == places


def test_records_without_an_id_replace_their_like(catalogue):
    catalogue.publish(held("-", "t1", "A"), held("-", "t1", "B"), held("h1", "t1", "C"))
    assert "no-record-id" in catalogue.update(held("-", "t1", "D"), held("-", "t1", "E"))
    assert catalogue.places() == {"t1": "DEC"}


def test_records_that_share_an_id_are_replaced_together(catalogue):
    catalogue.publish(held("h1", "t1", "A"), held("h1", "t2", "B"))
    assert "replaced-several" in catalogue.update(held("h1", "t1", "C"), held("h1", "t2", "B"))
    assert catalogue.places() == {"t1": "C", "t2": "B"}


def test_the_options_stay_and_a_title_is_replaced_by_its_systems_key(catalogue):
    def title(key, branch, more=""):
        return f"{BOOK}; 952 ##$a{branch}$p{key}; 999 ##$c{key}{more}"

    catalogue.publish(title("t1", "A"), title("t2", "B"), options=["--profile", "koha", "--institution", "I"])
    catalogue.update(title("t2", "C"))
    assert catalogue.places() == {"t1": "A", "t2": "C"}
    catalogue.update(title("t1", "A", "; 942 ##$n1"))
    assert catalogue.places() == {"t2": "C"}


def test_other_options_render_every_title_but_other_keys_are_refused(catalogue, tmp_path):
    catalogue.publish(held("h1", "t1", "A"), held("h2", "t2", "B"))
    (places := tmp_path / "places.csv").write_text("code,suppress\nA,yes")
    assert "2 read" in catalogue.update(options=["--locations", places])
    assert "0 read" in catalogue.update(options=["--locations", places])
    catalogue.update(held("h3", "t3", "A"))
    assert catalogue.places() == {"t2": "B"}
    refused = CliRunner().invoke(main, ["publish", "--update", "--into", str(catalogue.folder), "--profile", "koha"])
    assert (refused.exit_code, "publish the whole export again" in refused.stderr) == (2, True)


def test_only_the_titles_of_changed_loans_and_descriptions_are_rendered(catalogue, tmp_path):
    loans, bib = tmp_path / "loans.csv", tmp_path / "bib.mrc"
    loans.write_text("barcode,status\n1,on loan\n2,on loan\n")
    bib.write_bytes(iso(BOOK))
    options = ["--circulation", loans, "--bib", bib]
    catalogue.publish(*(held(f"h{n}", f"t{n}", "A") + f"; 876 ##$p{n}$javailable" for n in (1, 2, 3)), options=options)
    loans.write_text("barcode,status\n1,on loan\n9,lost\n")
    said = catalogue.update(options=options)
    assert "1 title written" in said and "line 3: 9" in said
    assert ['Now value="1"' in catalogue.server.sru(f"rec.id={t}", "opacxml")[0] for t in TITLES] == [False, True, True]
    assert catalogue.server.hits("@attr 1=4 tidewater") == 1


_holding = st.builds(
    "004 {}; 852 ##$aLIB$b{}; 866 ##$av.{}; 876 ##$p{}$javailable".format,
    st.sampled_from([*TITLES, "t1; 004 t2"]),
    st.sampled_from("AB"),
    st.sampled_from(["1-3", "2", "5-"]),
    st.sampled_from("123"),
)
_change = st.tuples(st.sampled_from(["h1", "h2", "h3", "h10"]), st.none() | _holding)
_title = st.tuples(st.sampled_from(TITLES), st.sampled_from([None, "One", "Two", "Hidden; 998 ##$en"]))
_loans = st.none() | st.dictionaries(st.sampled_from("123"), st.sampled_from(["on loan", "lost"]))


def _record(own_id, content):
    if own_id in TITLES:
        text = BOOK.replace("t1", own_id).replace("Tidewater notes", content or "")
        return text if content else text.replace("00000nam", "00000dam")
    return f"001 {own_id}; {content or DELETED}"


@settings(max_examples=20)
@example([([("h1", "004 t1"), ("h2", "004 t2")], None), ([("h1", "004 t2"), ("h2", None)], {"1": "lost"})])
@given(st.lists(st.tuples(st.lists(_change | _title, min_size=1, max_size=4), _loans), min_size=1, max_size=4))
def test_any_series_of_updates_serves_the_same_as_one_full_run(pair, reached, nights):
    updated, whole = pair
    state, path = {"h0": "004 t0"}, whole.folder.parent / "loans.csv"
    path.write_text("barcode,status\n")
    updated.publish(_record("h0", "004 t0"), options=["--profile", "sierra"])
    for changes, loans in nights:
        if loans is not None:
            path.write_text("barcode,status\n" + "".join(f"{code},{status}\n" for code, status in loans.items()))
        updated.update(*(_record(*each) for each in changes), options=["--circulation", path] * (loans is not None))
        earlier = [content for own_id, content in changes if state.get(own_id) and state[own_id] != content]
        reached(a_record_changes=any(earlier), a_record_is_deleted=None in earlier, loans_change=loans)
        state.update(changes)
    left = [_record(own_id, content) for own_id, content in reversed(state.items()) if content]
    whole.publish(*left, options=["--profile", "sierra", "--circulation", path])
    assert updated.everything() == whole.everything()


_HELD = "004 t1; 852 ##$aLIB$bA"
_HIDDEN_DELETED_AND_BACK = [("t1", "Hidden; 998 ##$en"), ("h1", _HELD), ("t1", None), ("t1", "One")]


def _facts(records):
    """A catalogue orders a title's holdings by their ids, and convert as they came."""
    return {
        record.findtext(".//{*}controlfield[@tag='001']"): (
            record.findtext(".//{*}subfield"),
            sorted(map(canonical, record.iter("holding"))),
        )
        for record in records
    }


@settings(max_examples=25)
@example(_HIDDEN_DELETED_AND_BACK)
@example([("t1", "Two"), ("h1", _HELD), ("t1", "One"), ("h2", _HELD), ("h2", None)])
@example([("t1", "Hidden; 998 ##$en"), ("h1", _HELD), ("t1", "One")])
@given(st.lists(_change | _title, min_size=3, max_size=9))
def test_convert_and_publish_give_the_same_titles(catalogue, reached, changes):
    texts = [_record("h0", "004 t0"), *(_record(*each) for each in changes)]
    catalogue.publish(*texts, options=["--profile", "sierra"])
    marc2zh.Converter(profiles="sierra").write(iso(*texts), written := io.BytesIO(), format="opacxml")
    converted = _facts(etree.fromstring(written.getvalue()))
    served = [record for title in ("t0", *TITLES) for record in catalogue.server.sru(f"rec.id={title}", "opacxml")]
    assert _facts(map(etree.fromstring, served)) == converted
    was_hidden = {own_id for own_id, content in changes if "Hidden" in (content or "")}
    reached(hidden_and_back=was_hidden & set(converted), hidden=was_hidden - set(converted))


def test_a_client_that_stays_connected_gets_each_new_edition(catalogue):
    catalogue.publish(held("h1", "t1", "FIRST"))
    steps = "set preferredRecordSyntax xml", f"connect {catalogue.server.target}"
    with subprocess.Popen(
        ["stdbuf", "-oL", "zoomsh", *steps], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as client:

        def answer():
            print("search @attr 1=12 t1\nshow 0 1", file=client.stdin, flush=True)
            return next(
                line for line in client.stdout if "holdingsStructure" in line or " 0 hits" in line or "Bib-1" in line
            )

        assert "FIRST" in answer()
        catalogue.update(held("h1", "t1", "SECOND"))
        assert "SECOND" in answer()
        catalogue.publish(held("h0", "t0", "OTHER"), held("h1", "t1", "THIRD"))
        assert "THIRD" in answer()


def _started(catalogue, export, moment, options):
    """A run in a process group of its own, stopped as soon as its edition has this file."""
    command = [*COMMAND, "publish", export, "--into", catalogue.folder, "-q", *options]
    process = subprocess.Popen(command, cwd=ROOT, process_group=0)
    current = os.readlink(catalogue.folder / "current")
    while not [path for path in catalogue.folder.glob(f"edition-*/{moment}") if path.parent.name != current]:
        assert process.poll() is None
        time.sleep(0.002)
    os.killpg(process.pid, signal.SIGSTOP)
    return process


@pytest.mark.parametrize("options", [[], ["--update"]], ids=["full", "update"])
@rules("moment", {"while reading": "sources.sqlite", "while rendering": "next.xml", "while indexing": "zebraidx.log"})
def test_a_killed_run_leaves_the_catalogue_served_and_the_next_mends(catalogue, tmp_path, moment, options):
    catalogue.publish(held("h1", "t1", "A"))
    (export := tmp_path / "export.mrc").write_bytes(iso(*(held(f"h{n}", f"t{n}", "Z") for n in range(1, 1200))))
    process = _started(catalogue, export, moment, options)
    try:
        second = CliRunner().invoke(main, ["publish", str(export), "--into", str(catalogue.folder)])
        assert (second.exit_code, "another publish is at work" in second.stderr) == (2, True)
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()
    assert catalogue.places() == {"t1": "A"}
    catalogue.update(held("h2", "t2", "B"))
    assert (catalogue.places(), len(list(catalogue.folder.glob("edition-*")))) == ({"t1": "A", "t2": "B"}, 1)


@rules(
    ("export", "indexer", "message"),
    {
        "an input that is not MARC": (b"hello", None, "no MARC records"),
        "an export without holdings": (iso(BOOK), None, "gives no title"),
        "an indexer that fails": (iso(""), "echo '[fatal] disk full'; exit 1", "disk full"),
        "an indexer that takes nothing": (iso(""), "exit 0", "took 0 of"),
    },
)
def test_a_failed_run_changes_nothing(catalogue, tmp_path, monkeypatch, export, indexer, message):
    catalogue.publish(held("h1", "t1", "A"))
    if indexer:
        (tmp_path / "zebraidx").write_text(f"#!/bin/sh\n{indexer}\n")
        (tmp_path / "zebraidx").chmod(0o700)
        monkeypatch.setenv("PATH", str(tmp_path))
    before = sorted(catalogue.folder.iterdir())
    result = CliRunner().invoke(main, ["publish", "-", "--into", str(catalogue.folder)], input=export)
    assert (result.exit_code, message in result.stderr) == (2, True)
    assert (catalogue.places(), sorted(catalogue.folder.iterdir())) == ({"t1": "A"}, before)


def test_only_the_owner_may_read_a_catalogue(cli, tmp_path):
    (folder := tmp_path / "c").mkdir(0o755)
    cli("publish", "-", "--into", "c", stdin=iso(""))
    assert not [path for path in (folder, *folder.rglob("*")) if stat.S_IMODE(path.stat().st_mode) & 0o077]


def test_another_folder_or_format_is_refused(cli, tmp_path):
    (tmp_path / "thesis.txt").write_text("mine")
    for command in ["publish", "-", "--into", "."], ["publish", "-", "--update", "--into", "new"], ["serve", "."]:
        assert cli(*command, stdin=iso("")).exit_code == 2
    assert os.listdir(tmp_path) == ["thesis.txt"]
    (tmp_path / "marc2zh-catalogue.json").write_text(json.dumps({"format": 2}))
    assert "format 2 is not known" in cli("serve", ".").stderr


HOST, GUEST = f"{BOOK}; 774 1#$wt2", BOOK.replace("001 t1", "001 t2")


@rules(
    ("update", "places"),
    {
        "the host moves": ([held("h1", "t1", "C")], {"t1": "C", "t2": "C"}),
        "its holding is deleted": ([f"{DELETED}; 001 h1"], {}),
        "it no longer names the guest": ([BOOK], {"t1": "A"}),
        "the guest is deleted": ([GUEST.replace("00000nam", "00000dam")], {"t1": "A"}),
        "the guest gets a holding of its own": ([held("h2", "t2", "B")], {"t1": "A", "t2": "BA"}),
    },
)
def test_an_update_keeps_a_guest_in_step_with_its_host(catalogue, update, places):
    catalogue.publish(HOST, held("h1", "t1", "A"), GUEST, options=["--profile", "alma"])
    assert catalogue.places() == {"t1": "A", "t2": "A"}
    catalogue.update(*update)
    assert catalogue.places() == places


def test_an_update_goes_on_under_a_shipped_profile_that_has_changed(catalogue, profile):
    earlier = profile('[title]\ntargetItemId = { from = ["LKR$b", "004"] }')
    catalogue.publish(held("h1", "t1", "A"), options=["--profile", earlier])
    for place in "BC":
        catalogue.update(held("h1", "t1", place), options=["--profile", "aleph"])
        assert catalogue.places() == {"t1": place}
