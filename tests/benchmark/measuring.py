"""Timing a command, and making its input."""

import multiprocessing
import os
import subprocess
import sys
import time


def measure(command, repeat, exit_codes=(0,)):
    """The median wall time, and the peak memory in MB of the largest process."""
    times, peak = [], 0
    for _ in range(repeat):
        began = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        times.append(time.perf_counter() - began)
        if os.waitstatus_to_exitcode(status) not in exit_codes:
            sys.exit(f"failed: {command}")
        peak = max(peak, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 976.6))
    return sorted(times)[len(times) // 2], peak


def _make(path, generator, *arguments):
    from tests.benchmark import exports

    if path.suffix == ".csv":
        exports.save_circulation(*arguments, path)
    else:
        exports.save(getattr(exports, generator)(*arguments), path)


def make(path, *recipe):
    # In another process: a child's peak memory starts at that of its parent.
    maker = multiprocessing.Process(target=_make, args=(path, *recipe))
    maker.start()
    maker.join()
    if maker.exitcode:
        sys.exit(f"could not make {path}")
    return path
