"""Times check and recode against B-2, and the workbench's pages with the whole export open."""

import re
import subprocess
import sys
import time
import urllib.request
from statistics import median

from tests.benchmark.measuring import make, measure

MARC2ZH = [sys.executable, "-m", "marc2zh"]


def _pages(export, records, folder):
    get = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    line = [*MARC2ZH, "workbench", export, "--no-browser", "--workspace", folder / "workspace"]
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as server:
        try:
            address, started = re.search(r"http://\S+", server.stderr.readline())[0], time.perf_counter()
            while b'http-equiv="refresh"' in get(address).read():
                time.sleep(1)
            print(f"| workbench, reading | {time.perf_counter() - started:.1f} | | |")
            for path in (
                "",
                "/findings",
                "/findings?words=note",
                "/titles",
                "/titles?words=9",
                f"/records/{records // 2}",
            ):
                seconds = []
                for _ in range(3):
                    started = time.perf_counter()
                    get(address + path).read()
                    seconds.append(time.perf_counter() - started)
                print(f"| workbench, {path or 'overview'} | {median(seconds):.2f} | | |", flush=True)
        finally:
            server.kill()


def cataloguing(options, folder):
    recipe = ("multiplied", options.files, options.records, True) if options.files else ("generated", options.records)
    export = make(folder / "export.mrc", *recipe)
    commands = {
        "convert, B-2": ["convert", export, "--quiet"],
        "convert, B-2, one job": ["convert", export, "--quiet", "--jobs", 1],
        "check": ["check", export, "-o", folder / "worklist.csv"],
        "recode": ["recode", export, "-o", folder / "coded.mrc"],
    }
    print(f"{options.records:,} records\n| Run | Seconds | Times B-2 | Peak MB |\n|---|--:|--:|--:|")
    first = None
    for name, command in commands.items():
        if options.only in name:
            seconds, peak = measure([*MARC2ZH, *command], options.repeat, exit_codes=(0, 1))
            first = first or seconds
            print(f"| {name} | {seconds:.2f} | {seconds / first:.2f} | {peak:.0f} |", flush=True)
    if options.only in "workbench":
        _pages(export, options.records, folder)
