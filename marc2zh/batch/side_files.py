"""A run's side files are its report and its rejects. They are opened first, so that a wrong path costs no time."""

import os
import re
from contextlib import ExitStack, closing

from marc2zh.batch.output import PathLike, atomic
from marc2zh.batch.rejects import Rejects
from marc2zh.batch.report import Diagnostic, OnDiagnostic, Report
from marc2zh.batch.report_files import CsvReportFile, ReportFile
from marc2zh.tables.messages import Messages

_CSV_NAME = re.compile(r"\.csv(\.(gz|bz2|xz))?$", re.IGNORECASE)


class SideFiles:
    def __init__(
        self,
        stack: ExitStack,
        report: PathLike | None,
        rejects: PathLike | None,
        messages: Messages,
        listener: OnDiagnostic | None,
    ) -> None:
        self._listener = listener
        self._lists: ReportFile | None = None
        self.rejects: Rejects | None = None
        if report is not None:
            self._report_file = stack.enter_context(atomic(report))
            lists = CsvReportFile(messages) if _CSV_NAME.search(os.fspath(report)) else ReportFile()
            self._lists = stack.enter_context(closing(lists))
        if rejects is not None:
            self._rejects_file = stack.enter_context(atomic(rejects))
            self.rejects = stack.enter_context(closing(Rejects()))

    def on_diagnostic(self, diagnostic: Diagnostic) -> None:
        if self._listener:
            self._listener(diagnostic)
        if self._lists:
            self._lists.add(diagnostic)

    def write(self, report: Report) -> None:
        """They appear when the stack closes."""
        if self.rejects:
            self.rejects.write(self._rejects_file)
            self._rejects_file.flush()
        if self._lists:
            self._lists.write(report, self._report_file)
            self._report_file.flush()
