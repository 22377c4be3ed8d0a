"""Check every record of an input, and the barcodes of all of them against each other."""

import sqlite3
from collections import Counter
from collections.abc import Iterator
from contextlib import closing

from marc2zh.batch.database import temporary_database
from marc2zh.batch.worker import Job
from marc2zh.checking.findings import Fault, Finding
from marc2zh.checking.records import Checked, RecordChecker
from marc2zh.holdings.chosen_locations import lies_under
from marc2zh.readers.frames import Damaged, FileWarning, Frame
from marc2zh.readers.inputs import Inputs, Source


def _used_before(checked: Checked, barcodes: sqlite3.Connection) -> Iterator[Fault]:
    for barcode, field in checked.barcodes:
        earlier = barcodes.execute("SELECT title, record FROM barcodes WHERE barcode = ?", (barcode,)).fetchone()
        if earlier is None:
            barcodes.execute("INSERT INTO barcodes VALUES (?, ?, ?)", (barcode, checked.title_id, checked.blank.id))
        elif earlier[0] == checked.title_id:
            yield Fault("barcode-twice", field, f"{barcode}" + f" ({earlier[1]})" * (earlier[1] != checked.blank.id))
        else:
            yield Fault("shared-barcode", field, f"{barcode} is also in the record {earlier[1]}")


def _is_chosen(checked: Checked, job: Job) -> bool:
    return not job.only_locations or any(
        lies_under(path, each) for path in checked.paths for each in job.only_locations
    )


def checked_records(inputs: Inputs, job: Job) -> Iterator[tuple[Frame | Damaged | None, Checked]]:
    """Yield each record with its findings. One about a whole file comes without a record."""
    checker = RecordChecker(job)
    positions: Counter[str] = Counter()
    with closing(temporary_database()) as barcodes:
        barcodes.execute("CREATE TABLE barcodes (barcode TEXT PRIMARY KEY, title TEXT, record TEXT)")
        for file, found in inputs:
            if isinstance(found, FileWarning):
                yield None, Checked([finding := checker.of_file(found, file)], finding)
                continue
            positions[file] += 1
            checked = checker.check(found, file, positions[file])
            checked.findings.extend(checker.finding(checked.blank, each) for each in _used_before(checked, barcodes))
            yield found, checked


def findings_in(source: Source, job: Job) -> Iterator[Finding]:
    for frame, checked in checked_records(Inputs(source, job.encoding), job):
        if frame is None or _is_chosen(checked, job):
            yield from checked.findings
