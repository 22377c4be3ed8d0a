"""The progress bar shows records, rate and time left."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from marc2zh.batch.reading import Progress
from marc2zh.readers.inputs import input_files

_SECONDS_BETWEEN_DRAWINGS = 0.1


@contextmanager
def progress_bar(inputs: list[Any]) -> Iterator[Progress]:
    from rich import progress  # here, since a piped run should not pay for the import
    from rich.console import Console

    size = sum(path.stat().st_size for path in input_files(inputs) if path.is_file())
    columns = "{task.description}", progress.BarColumn(), "{task.fields[pace]}", progress.TimeRemainingColumn(), "left"
    # No refresh thread: workers may be forked while the bar is up.
    bar = progress.Progress(
        *columns, console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    )
    task = bar.add_task("reading", total=size or None, pace="")
    began = drawn = time.monotonic()

    def show(stage: str, records: int, bytes_read: int) -> None:
        nonlocal began, drawn
        now = time.monotonic()
        if stage == "sorted":
            bar.reset(task, total=records, description="converting", pace="")
            began = now
        elif now - drawn > _SECONDS_BETWEEN_DRAWINGS:
            pace = f"{records:,} records, {records / max(now - began, 1e-3):,.0f}/s"
            bar.update(task, completed=bytes_read if stage == "reading" else records, pace=pace, refresh=True)
            drawn = now

    with bar:
        yield show
