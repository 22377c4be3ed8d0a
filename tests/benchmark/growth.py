"""Every command and format at ten times the size, in each thing that one title or one run can repeat."""

import multiprocessing
import os
import resource
import signal
import sys
import time

from marc2zh.cli import main
from marc2zh.tables.compiled import Tables
from tests.helpers import BIB, BOOK, records

SIZES, MOST_SECONDS = (150, 1500), 15
# Ten times the size may take this many times as long, unless it is quick anyway.
MOST_GROWTH, QUICK_SECONDS = 20, 0.7
DELETED = "LDR 00000dy##a22000004n#4500; 004 -; 852 -"


def each(template, count):
    return [template.format(n=n, twice=2 * n, far=100 * n, end=100 * n + 50) for n in range(1, count + 1)]


def one(start, *templates):
    """One record, which has each of these fields many times."""
    return lambda n: ["; ".join([start, *(field for template in templates for field in each(template, n))])]


def many(*templates):
    return lambda n: [record for template in templates for record in each(template, n)]


REPEATED = {
    "866s": one("", "866 ##$av.{twice}"),
    "866s with notes on parts": one("", "866 ##$av.{twice}1-{twice}4$zLacks v.{twice}2"),
    "866s with other notes": one("", "866 ##$av.{twice}$zScattered issues"),
    "866s that say what lacks": one("", "866 ##$av.{twice}1-{twice}4, lacks v.{twice}2"),
    "866s that are not understood": one("", "866 ##$abundle {n} of sundry papers"),
    "dated 866s with notes on years": one("", "866 ##$av.{twice}(1990)$zLacks 19{n}"),
    "863s with notes": one("853 20$81$av.$bno.$u4$vr", "863 40$81.{n}$a{twice}$b1-4$zLacks v.{twice}:no.2"),
    "853s": one("", "853 20$8{n}$av.", "863 40$8{n}.1$a{twice}"),
    "863s beside 866s": one("853 20$81$av.", "863 40$81.{n}$a{twice}", "866 ##$av.{twice}"),
    "863s of many copies": one("853 20$81$av.", "863 40$81.{n}$a1-2$t{n}"),
    "supplements": one("", "854 20$8{n}$av.$oPart {n}", "864 40$8{n}.1$a1"),
    "indexes": one("", "868 ##$av.{n}/{twice}"),
    "runs in one 866": lambda n: ["866 ##$a" + ",".join(each("v.{twice}", n))],
    "notes on one run": lambda n: [f"866 ##$av.1-{2 * n + 1}; 852 ##$aLIB" + "".join(each("$zLacks v.{twice}", n))],
    "583s": lambda n: one(f"866 ##$av.1-{2 * n + 1}", "583 1#$acompleteness reviewed$lmissing volumes$zv.{twice}")(n),
    "856s": one("", "856 40$uhttp://example.org/{n}"),
    "852s": one("866 ##$av.1-2", "852 ##$aLIB$bL{n}"),
    "852s with notes and items": one("", "852 ##$aLIB$bL{n}$zShelf {n}$8h{n}00", "876 ##$p{n}$8h{n}00"),
    "852s with $3": lambda n: one(f"866 ##$av.1-{2 * n}", "852 ##$aLIB$bL{n}$3v.{twice}")(n),
    "880s": one("", "852 ##$6880-{n}$aLIB$bL{n}", "880 ##$6852-{n}$z书{n}"),
    "items with gaps": one("", "876 ##$3v.{twice}$p{n}"),
    "items with notes": one("", "876 ##$3v.{twice}$p{n}$zLacks no.{n}"),
    "lost items": lambda n: one(f"866 ##$av.1-{2 * n}", "876 ##$3v.{twice}$p{n}$jlost")(n),
    "items beside 866s": one("", "866 ##$av.{twice}$zBound in {n}", "876 ##$3v.{twice}$p{n}"),
    "items of many copies": one("866 ##$av.1-2", "876 ##$3v.1$p{n}$t{n}"),
    "items and links": one("", "876 ##$3v.{n}$p{n}", "856 40$uhttp://example.org/{n}"),
    "copies of a book": one(f"{BOOK}; 852 ##$aLIB", "876 ##$p{n}$zCopy {n}"),
    "records at one location": many("852 ##$aLIB$hQ{n}$zNote {n}; 866 ##$av.{twice}; 876 ##$3v.{twice}$p{n}"),
    "records at many locations": many("852 ##$aLIB$bL{n}; 866 ##$av.{twice}"),
    "records of one id": many("001 h; 852 ##$aLIB$hQ{n}"),
    "004s": one("866 ##$av.1-2", "004 t{n}"),
    "titles": many(BIB.replace("t1", "t{n}"), "004 t{n}; 866 ##$av.{n}"),
    "deletions": many("001 d{n}; 004 t{n}", DELETED + "; 001 d{n}"),
    "deletions of one id": many("001 d; 004 t{n}", DELETED + "; 001 d"),
}
RUNS = {
    **{level: ["convert", "-j1", "-l", level] for level in ("B-1", "B-2", "B-3", "B-4", "C-2", "C-4")},
    **{f"csv {level}": ["convert", "-j1", "-f", "csv", "-l", level] for level in ("B-2", "B-3", "C-3")},
    **{name: ["convert", "-j1", "-f", name] for name in ("zig-flat", "opacxml", "marcxml")},
    "opac1998": ["convert", "-j1", "-f", "opac1998", "-l", "P-4"],
    "preview": ["preview"],
    "page": ["preview", "--html", "page.html"],
    "inspect": ["inspect"],
    "publish": ["publish", "-j1", "--into", "catalogue"],
}


def _run(folder, arguments, seconds):
    os.chdir(folder)
    signal.alarm(MOST_SECONDS)
    resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))
    with open(os.devnull, "w") as sys.stdout, open(os.devnull, "w") as sys.stderr:
        began = time.process_time()
        try:
            main([*arguments, "export.json"])
        except SystemExit as end:
            if (end.code or 0) < 2 or arguments[0] == "publish":
                seconds.value = time.process_time() - began


def _cpu_seconds(folder, texts, arguments):
    """Each run is a fork, so it starts with nothing in its caches and has no start-up."""
    (folder / "export.json").write_text("\n".join(record.as_json() for record in records(*texts)))
    seconds = multiprocessing.Value("d", float("inf"))
    process = multiprocessing.get_context("fork").Process(target=_run, args=(folder, arguments, seconds))
    process.start()
    process.join()
    return seconds.value


def growth(options, folder):
    print(f"Seconds for {SIZES[0]} and {SIZES[1]:,}, where that is more than {MOST_GROWTH} times as long")
    Tables.load()
    tried = faults = 0
    for thing, make in REPEATED.items():
        for name, arguments in RUNS.items():
            if options.only in f"{thing}: {name}":
                small, large = (_cpu_seconds(folder, make(size), arguments) for size in SIZES)
                tried += 1
                if large > max(MOST_GROWTH * small, QUICK_SECONDS) or large > MOST_SECONDS:
                    faults += 1
                    print(f"{thing}: {name}: {small:.2f}, {large:.2f}", flush=True)
    print(f"{tried - faults} of {tried} grow in proportion")
