"""The --report file is JSON, or a CSV list of the records to mend."""

import codecs
import json
import shutil
import tempfile
from typing import IO, Any

from marc2zh.batch.report import FORMAT, WARNING, Diagnostic, Report, as_dict
from marc2zh.holdings.records import REJECTED
from marc2zh.tables.messages import Messages
from marc2zh.text import csv_lines


def _encoded(value: Any, indent: int | None = None) -> bytes:
    # File names need not be valid Unicode.
    return json.dumps(value, ensure_ascii=False, indent=indent).encode("utf-8", "backslashreplace")


class ReportFile:
    """It keeps every warning and rejection on disk until the counts that come before them are known."""

    def __init__(self) -> None:
        self._lists = {kind: tempfile.TemporaryFile() for kind in (REJECTED, WARNING)}  # noqa: SIM115

    def add(self, diagnostic: Diagnostic) -> None:
        if spool := self._lists.get(diagnostic.kind):
            spool.write((b",\n    " if spool.tell() else b"\n    ") + _encoded(as_dict(diagnostic)))

    def write(self, report: Report, file: IO[bytes]) -> None:
        file.write(_encoded(report.as_dict(), 2).removesuffix(b"\n}"))
        for name, spool in zip((b"rejections", b"warnings"), self._lists.values(), strict=True):
            file.write(b',\n  "%s": [' % name)
            spool.seek(0)
            shutil.copyfileobj(spool, file)
            file.write(b"\n  ]")
        file.write(b"\n}\n")

    def close(self) -> None:
        for spool in self._lists.values():
            spool.close()


class CsvReportFile(ReportFile):
    def __init__(self, messages: Messages) -> None:
        super().__init__()
        self._messages = messages

    def add(self, diagnostic: Diagnostic) -> None:
        if spool := self._lists.get(diagnostic.kind):
            is_warning = diagnostic.kind == WARNING
            words = (
                self._messages.warnings[diagnostic.code]
                if is_warning
                else (self._messages.reasons[diagnostic.code], "")
            )
            spool.write(csv_lines([(*diagnostic, *words, FORMAT)]))

    def write(self, report: Report, file: IO[bytes]) -> None:
        file.write(codecs.BOM_UTF8 + csv_lines([(*Diagnostic._fields, "meaning", "mend", "format")]))
        for spool in self._lists.values():
            spool.seek(0)
            shutil.copyfileobj(spool, file)
