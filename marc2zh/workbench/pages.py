"""The workbench's pages, and what its forms do."""

import math
import tempfile
import threading
from pathlib import Path

from flask import Flask, abort, redirect, request, send_file
from flask.typing import ResponseReturnValue as Reply

from marc2zh.batch.setup import Setup
from marc2zh.checking.findings import Severity
from marc2zh.checking.worklists import write_csv, write_workbook
from marc2zh.errors import Marc2zhError, UsageError
from marc2zh.formats.writer import writer_names
from marc2zh.preview.page import environment
from marc2zh.tables.loading import profile_names
from marc2zh.text import printable
from marc2zh.workbench import taking_away, titles
from marc2zh.workbench.index import PAGE, Filter, Index, Stored, check_is_marc
from marc2zh.workbench.record_text import lines_of, one_record, serialized
from marc2zh.workbench.workspace import Export, Workspace

_LONGEST_TRIED = 100_000
_ENGINE = environment(Path(__file__).with_name("templates"))


class StillReading(Exception):
    def __init__(self, index: Index) -> None:
        self.index = index


def render(template: str, **values: object) -> str:
    return _ENGINE.get_template(template).render({"index": None, "path": request.path, "asked": request.args} | values)


def _page_number() -> int:
    return min(max(request.args.get("page", 1, int), 1), 10**6)


def _shipped_profile() -> str:
    """A page may name no file of this machine."""
    profile = request.form.get("profile", "")
    if profile not in ("", *profile_names()):
        raise UsageError(f"There is no profile {profile}.")
    return profile


class Pages:
    """`profiles` are those of the command line, which lie over the one that is chosen on a page."""

    def __init__(self, workspace: Workspace, profiles: tuple[str, ...]) -> None:
        self._workspace, self._profiles = workspace, profiles
        self._indexes: dict[str, Index] = {}
        self._lock = threading.Lock()

    def add_to(self, app: Flask) -> None:
        export, record = "/exports/<export_id>", "/exports/<export_id>/records/<int(max=1000000000):record>"
        for rule, page in (
            ("/", self.start),
            ("/try", self.trial),
            (export, self.overview),
            (f"{export}/findings", self.worklist),
            (f"{export}/titles", self.title_list),
            (f"{export}/take-away", self.take_away),
            (f"{export}/take-away/<what>", self.download),
            (record, self.title),
        ):
            app.get(rule)(page)
        for rule, form in (
            ("/try", self.tried),
            ("/exports", self.open),
            (f"{export}/settings", self.choose),
            (f"{record}/edit", self.edit),
            (f"{record}/accept", self.accept),
            (f"{record}/undo", self.undo),
        ):
            app.post(rule)(form)

    def _export(self, export_id: str) -> Export:
        return self._workspace.export(export_id) or abort(404)

    def _index(self, export_id: str) -> Index:
        export = self._export(export_id)
        with self._lock:
            index = self._indexes[export_id] = self._indexes.get(export_id) or Index(export, self._profiles)
        index.reading.join(0.3)  # a small export needs no progress bar
        if index.progress < 1:
            raise StillReading(index)
        if index.fault:
            del self._indexes[export_id]
            raise UsageError(f"{export.name} cannot be read: {index.fault}")
        return index

    def start(self) -> Reply:
        return render("start.html", exports=self._workspace.exports())

    def open(self) -> Reply:
        files = [(each.filename, each.stream) for each in request.files.getlist("files") if each.filename]
        if not files:
            raise UsageError("Choose a file first.")
        return redirect(f"/exports/{self._workspace.add(files, check_is_marc).id}", 303)

    def trial(self) -> Reply:
        return render("try.html", profiles=profile_names())

    def tried(self) -> Reply:
        text = request.form.get("text", "").replace("\r\n", "\n").strip()
        shown: dict[str, object] = {"statement": None, "preview": None, "findings": [], "fault": ""}
        try:
            if len(text) > _LONGEST_TRIED:
                raise UsageError(f"This is more than {_LONGEST_TRIED:,} characters. Open it as an export instead.")
            setup = Setup(profiles=(*filter(None, [_shipped_profile()]), *self._profiles))
            if titles.is_record(text):
                shown["preview"], shown["findings"] = titles.tried_record(text, setup)
            elif text:
                shown["statement"] = titles.tried_statement(text, setup)
        except Marc2zhError as error:
            shown["fault"] = str(error).removeprefix("<input>: ")
        return render("tried.html", is_empty=not text, **shown)

    def overview(self, export_id: str) -> Reply:
        index = self._index(export_id)
        records, kinds = index.counts()
        totals = {severity: sum(row[2] for row in kinds if row[0] == severity) for severity in Severity}
        return render(
            "overview.html", index=index, records=records, kinds=kinds, totals=totals, profiles=profile_names()
        )

    def choose(self, export_id: str) -> Reply:
        self._index(export_id).export.choose(_shipped_profile(), request.form.get("institution", "").strip()[:100])
        del self._indexes[export_id]
        return redirect(f"/exports/{export_id}", 303)

    def worklist(self, export_id: str) -> Reply:
        index, page = self._index(export_id), _page_number()
        wanted = Filter(*(request.args.get(name, "")[:200] for name in Filter._fields))
        count, rows = index.findings(wanted, page)
        values = {"count": count, "rows": rows, "page": page, "pages": math.ceil(count / PAGE)}
        return render("worklist.html", index=index, wanted=wanted, kinds=index.counts()[1], **values)

    def title_list(self, export_id: str) -> Reply:
        index, page = self._index(export_id), _page_number()
        count, rows = index.titles(request.args.get("words", "")[:200], page)
        return render("titles.html", index=index, count=count, rows=rows, page=page, pages=math.ceil(count / PAGE))

    def _stored(self, export_id: str, record: int) -> tuple[Index, Stored]:
        index = self._index(export_id)
        return index, index.stored(record) or abort(404)

    def title(self, export_id: str, record: int, refused: str = "", typed: str = "") -> Reply:
        """Show the title that a record belongs to. `typed` is an edit of it that was refused."""
        index, stored = self._stored(export_id, record)
        records, sources = titles.shown_records(index, stored.title_id)
        name = max(each.stored.name for each in records)
        shown = sorted(records, key=lambda each: each.stored.record != record)[: titles.MOST_RECORDS]
        answer, not_asked = None, ""
        try:
            if sources and any(request.args.get(each) for each in ("volume", "issue", "year")):
                answer = titles.answer(index, sources, request.args.to_dict())
        except UsageError as error:
            not_asked = str(error)
        values = {"stored": stored, "name": name, "records": shown, "hidden": len(records) - len(shown)}
        values |= {"answer": answer, "not_asked": not_asked, "refused": refused, "typed": typed}
        preview = titles.preview_of(sources, index.setup) if sources else None
        return render("title.html", index=index, preview=preview, **values), 400 if refused else 200

    def _save(self, export_id: str, record: int, text: str) -> Reply:
        index, stored = self._stored(export_id, record)
        try:
            lines, original = lines_of(one_record(text.encode())), one_record(stored.raw)
            serialized("\n".join(lines), original)  # so that no edit is stored which cannot be taken away
        except UsageError as error:
            return self.title(export_id, record, str(error), text)
        if lines != self._lines(index, stored):
            index.export.add_edit(record, "\n".join(lines))
            index.check_again(record)
        return redirect(f"/exports/{export_id}/records/{record}", 303)

    def _lines(self, index: Index, stored: Stored) -> list[str]:
        text = index.export.edits().get(stored.record)
        return text.split("\n") if text else lines_of(one_record(stored.raw))

    def edit(self, export_id: str, record: int) -> Reply:
        return self._save(export_id, record, request.form.get("text", "").replace("\r\n", "\n"))

    def accept(self, export_id: str, record: int) -> Reply:
        index, stored = self._stored(export_id, record)
        wanted = request.form.get("code"), request.form.get("found")
        corrected = {
            each.found: each.corrected for each in index.findings_of(record) if (each.code, each.found) == wanted
        }
        return self._save(
            export_id, record, "\n".join(corrected.get(line) or line for line in self._lines(index, stored))
        )

    def undo(self, export_id: str, record: int) -> Reply:
        index, _ = self._stored(export_id, record)
        index.export.undo(record)
        index.check_again(record)
        return redirect(f"/exports/{export_id}/records/{record}", 303)

    def take_away(self, export_id: str) -> Reply:
        index = self._index(export_id)
        changed = [index.stored(record) for record in sorted(index.export.edits())]
        levels = index.setup.job.tables.level_names() + [f"P-{number}" for number in range(1, 5)]
        return render("take_away.html", index=index, changed=changed, formats=writer_names(), levels=levels)

    def download(self, export_id: str, what: str) -> Reply:
        index, asked = self._index(export_id), request.args
        output = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
        try:
            if what in ("worklist.csv", "worklist.xlsx"):
                (write_csv if what.endswith(".csv") else write_workbook)(index.all_findings(), output)
                name = what
            elif what == "conversion":
                name = taking_away.conversion(index, asked.get("format", "zig"), asked.get("level", ""), output)
            else:
                writers = {"changed": taking_away.changed_records, "whole": taking_away.whole_files}
                name = (writers.get(what) or abort(404))(index, output)
        except BaseException:
            output.close()
            raise
        output.seek(0)
        return send_file(output, "application/octet-stream", as_attachment=True, download_name=printable(name))
