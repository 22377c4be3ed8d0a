"""Measures time and peak memory: python -m tests.benchmark --help. Needs a system with wait4."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from tests.benchmark.catalogue import serving
from tests.benchmark.cataloguing import cataloguing
from tests.benchmark.measuring import make, measure

READ = "import pymarc, sys\nfor record in pymarc.MARCReader(open(sys.argv[1], 'rb')): pass"
COPY = (
    "import os, pymarc, sys\nwriter = pymarc.XMLWriter(open(os.devnull, 'wb'))\n"
    "for record in pymarc.MARCReader(open(sys.argv[1], 'rb')): writer.write(record)\nwriter.close()"
)


def convert(*arguments):
    return [sys.executable, "-m", "marc2zh", "convert", "--quiet", *arguments]


def speed(options, folder):
    recipe = (
        ("multiplied", options.files, options.records, not options.with_bibs)
        if options.files
        else ("generated", options.records)
    )
    export = make(folder / "export.mrc", *recipe)
    commands = {
        "pymarc, MARCXML copy": [sys.executable, "-c", COPY, export],
        "pymarc, read": [sys.executable, "-c", READ, export],
    }
    if shutil.which("yaz-marcdump"):
        commands["yaz-marcdump"] = ["yaz-marcdump", "-o", "marcxml", export]
    commands |= {f"marc2zh {level}": convert(export, "--level", level) for level in ("B-2", "B-3", "B-4", "C-4")}
    commands["marc2zh B-2, one job"] = convert(export, "--jobs", 1)
    commands["marc2zh, one record"] = convert(make(folder / "one.mrc", "generated", 1))
    print(f"{options.records:,} records\n| Run | Seconds | Times the copy | Peak MB |\n|---|--:|--:|--:|")
    copy = None
    for name, command in commands.items():
        seconds, peak = measure(command, options.repeat)
        copy = copy or seconds
        print(f"| {name} | {seconds:.2f} | {seconds / copy:.2f} | {peak:.0f} |", flush=True)


def scaling(options, folder):
    def export(size, suffix="mrc"):
        return make(folder / f"export.{suffix}", "generated", size)

    def large_title(size, as_copies):
        return make(folder / "title.xml", "one_large_title", size // 30, as_copies)

    runs = {
        "ISO 2709, with --report": lambda n: [export(n), "--report", folder / "report.json"],
        "MARCXML": lambda n: [export(n, "xml")],
        "MARC-in-JSON": lambda n: [export(n, "json")],
        "B-1 with --bib": lambda n: [export(n), "-l", "B-1", "--bib", make(folder / "bib.mrc", "bibliographic", n)],
        "C-3 with --circulation": lambda n: [
            export(n),
            "-l",
            "C-3",
            "--circulation",
            make(folder / "loans.csv", "", n),
        ],
        "B-4, one title, 1/30 as many items": lambda n: [large_title(n, False), "-l", "B-4"],
        "B-4, one title, 1/30 as many copies": lambda n: [large_title(n, True), "-l", "B-4"],
        "C-4, one title, 1/30 as many items": lambda n: [large_title(n, False), "-l", "C-4"],
        "C-4, one title, 1/30 as many copies": lambda n: [large_title(n, True), "-l", "C-4"],
    }
    sizes = options.records // 10, options.records
    print(
        f"{sizes[0]:,} and {sizes[1]:,} records\n| Run | Seconds | Growth | Peak MB | Growth |\n|---|--:|--:|--:|--:|"
    )
    for name, arguments in runs.items():
        if options.only in name:
            (t1, m1), (t2, m2) = (measure(convert(*arguments(size)), options.repeat) for size in sizes)
            print(f"| {name} | {t1:.1f}, {t2:.1f} | {t2 / t1:.1f} | {m1:.0f}, {m2:.0f} | {m2 / m1:.2f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmark", description=__doc__)
    parser.add_argument("files", nargs="*", help="real exports to multiply; without any, records are generated")
    parser.add_argument("--records", type=int, default=100_000)
    parser.add_argument("--repeat", type=int, default=3)
    parser.add_argument("--with-bibs", action="store_true", help="multiply the files' bibliographic records too")
    parser.add_argument("--scaling", action="store_true", help="compare a tenth of --records with all of them")
    parser.add_argument("--serving", action="store_true", help="publish --records titles, update and ask for them")
    parser.add_argument("--cataloguing", action="store_true", help="time check, recode and the workbench")
    parser.add_argument("--growth", action="store_true", help="repeat each thing in a title ten times as often")
    parser.add_argument("--only", default="", metavar="WORDS", help="only the runs with these words")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if options.growth:
            # Only now, since a child's peak memory starts at that of its parent.
            from tests.benchmark.growth import growth

            return growth(options, Path(folder))
        if options.cataloguing:
            return cataloguing(options, Path(folder))
        (serving if options.serving else scaling if options.scaling else speed)(options, Path(folder))


if __name__ == "__main__":
    main()
