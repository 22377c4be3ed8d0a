"""convert and publish share their workers, their progress bar and their last words."""

import sys
from contextlib import ExitStack
from typing import Any, NoReturn

from marc2zh.batch.executors import dask_executor, usable_cores
from marc2zh.batch.report import Report
from marc2zh.cli.failures import say
from marc2zh.cli.progress import progress_bar
from marc2zh.cli.summary import summary


def running(
    stack: ExitStack, inputs: list[Any], jobs: int | None, scheduler: str | None, *, shows_progress: bool
) -> dict[str, Any]:
    """Return the arguments `jobs`, `executor` and `on_progress`."""
    executor, threads = stack.enter_context(dask_executor(scheduler)) if scheduler else (None, usable_cores())
    progress = stack.enter_context(progress_bar(inputs)) if shows_progress and sys.stderr.isatty() else None
    return {"jobs": jobs or threads, "executor": executor, "on_progress": progress}


def finish(report: Report, last_line: str = "", *, quiet: bool, strict: bool) -> NoReturn:
    for line in summary(report, only_faults=quiet, strict=strict, expects_titles=not last_line):
        say(line)
    if last_line and not quiet:
        say(last_line)
    sys.exit(1 if report.rejected or (strict and report.warnings) else 0)
