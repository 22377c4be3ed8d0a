"""Publishing, updating and serving a catalogue. Needs Zebra and zoomsh."""

import random
import subprocess
import sys
import time
from statistics import median

from tests.benchmark.measuring import make, measure

CLIENTS, LOOKUPS = 4, 2000


def _lookups_a_second(target, titles, folder):
    """Each client keeps its connection, and searches for a random id and fetches its B-2."""
    dice = random.Random(1)
    for client in range(CLIENTS):
        steps = [f"search @attr 1=12 b{dice.randrange(titles)}\nshow 0 1\n" for _ in range(LOOKUPS)]
        (folder / f"{client}.in").write_text("".join(steps))
    command = ["zoomsh", "set preferredRecordSyntax xml", "set elementSetName B-2", f"connect {target}"]
    began, clients = time.perf_counter(), []
    for client in range(CLIENTS):
        with open(folder / f"{client}.in") as steps, open(folder / f"{client}.out", "w") as answers:
            clients.append(subprocess.Popen(command, stdin=steps, stdout=answers))
    for client in clients:
        client.wait()
    seconds = time.perf_counter() - began
    found = sum((folder / f"{client}.out").read_text().count("</zh:holdingsStructure>") for client in range(CLIENTS))
    if found != CLIENTS * LOOKUPS:
        sys.exit(f"only {found} of {CLIENTS * LOOKUPS} look-ups were answered")
    return found / seconds


def serving(options, folder):
    catalogue = folder / "catalogue"

    def publish(recipe, titles, *more):
        export = make(folder / "export.mrc", recipe, titles)
        command = [sys.executable, "-m", "marc2zh", "publish", export, "--into", catalogue, "-q", *more]
        seconds, peak = measure(command, options.repeat)
        print(f"| {recipe}, {titles:,} titles | {seconds:.1f} | {peak:.0f} |", flush=True)
        return seconds

    print("| Run | Seconds | Peak MB |\n|---|--:|--:|")
    publish("of_titles", options.records // 10, "--institution", "XXX")
    full = publish("of_titles", options.records, "--institution", "XXX")
    print(f"The update takes {publish('changed', options.records, '--update') / full:.1%} of a full run")
    print(f"{sum(path.stat().st_size for path in (catalogue / 'current').rglob('*')) / 1e6:.0f} MB on disk")
    # Only now, since a child's peak memory starts at that of its parent.
    from tests.catalogue.servers import served

    with served(catalogue) as server:
        rates = [_lookups_a_second(server.target, options.records, folder) for _ in range(options.repeat)]
    print(f"{median(rates):.0f} look-ups a second from {CLIENTS} clients")
