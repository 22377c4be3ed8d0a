"""The report says what became of every record."""

from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

from marc2zh.batch.rejects import Rejects
from marc2zh.batch.unmapped import Unmapped
from marc2zh.batch.unread_fields import UnreadFields
from marc2zh.diagnostic_codes import WarningCode
from marc2zh.holdings.records import CONVERTED, REJECTED, SKIPPED
from marc2zh.holdings.taken_out import TakenOut
from marc2zh.readers.frames import Raw
from marc2zh.tables.compiled import Tables
from marc2zh.tables.messages import Messages

FORMAT = 1
WARNING = "warning"
EXAMPLES = 3
# Each of these is about another field, column or code of the whole run, so more of them are shown.
_OF_THE_RUN, _MOST_OF_THE_RUN = (
    {
        WarningCode.UNREAD_FIELD,
        WarningCode.IGNORED_COLUMN,
        WarningCode.LOCATION_WITHOUT_ROW,
        WarningCode.UNMATCHED_LOCATION,
    },
    10,
)
_MOST_LEFT_AS_TEXT, _MOST_TAKEN_OUT, _LONGEST_LISTED = 20_000, 20, 300
_SAID_ONCE = {WarningCode.NO_CURRENCY, WarningCode.UNKNOWN_STATUS}


class Diagnostic(NamedTuple):
    """This is a warning, or the reason why a record was skipped or rejected."""

    kind: str  # warning, skipped or rejected
    code: str
    file: str
    position: int  # of the record in its file, from 1; 0 for the file as a whole
    id: str
    field: str
    detail: str

    @property
    def place(self) -> str:
        record = (f"record {self.position}" if self.position else "") + (f" ({self.id})" if self.id else "")
        if self.id and not self.file:
            record = f"title {self.id}"
        return ", ".join(filter(None, (self.file, record.strip(), self.field)))


class StatementsOfTitle(NamedTuple):
    """Where MARC is written, a title has so many coded runs, and these statements that stay text."""

    id: str
    coded: int
    left_as_text: list[str]
    not_written: Counter[str]  # by tag, or by tag and subfield code


class Report:
    """This is the counts of a run, with a few examples of each kind of diagnostic.

    Its size does not grow with the input.
    """

    def __init__(self, messages: Messages, unmapped: Unmapped, unread_fields: UnreadFields) -> None:
        self.converted = self.skipped = self.rejected = self.titles = self.titles_in_doubt = 0
        self.coded_statements = self.text_statements = 0
        self.not_written: Counter[str] = Counter()  # where MARC is written, such as 561 and 852$x
        self.parts_taken_out = 0  # by notes; a range counts once
        self.taken_out_examples: list[TakenOut] = []
        self.unread_columns: list[str] = []  # of the lookup files
        self.left_as_text: list[tuple[str, str]] = []  # the first of them, each with its title's id
        self.counts: Counter[tuple[str, str]] = Counter()  # by kind and code
        self.suppressed = Counter(titles=0, locations=0, pieces=0)
        self.examples: dict[tuple[str, str], list[Diagnostic]] = {}
        self._messages, self._unmapped, self._unread_fields = messages, unmapped, unread_fields

    @property
    def read(self) -> int:
        return self.converted + self.skipped + self.rejected

    @property
    def warnings(self) -> int:
        return sum(count for (kind, _), count in self.counts.items() if kind == WARNING)

    def meaning(self, kind: str, code: str) -> str:
        return self._messages.warnings[code].text if kind == WARNING else self._messages.reasons[code]

    def mend(self, code: str) -> str:
        return self._messages.warnings[code].mend

    @property
    def unmapped(self) -> dict[str, Any]:
        """This counts each tag, subfield and code value that no table reads."""
        return self._unmapped.as_dict()

    @property
    def unknown_statuses(self) -> dict[str, int]:
        """This counts the records with each item status that no table knows. Such a piece is taken to be there."""
        return self._unmapped.statuses()

    @property
    def unread_institutions(self) -> dict[str, int]:
        """Count the fields such as 850 that stand beside a record's own holdings, and so are not read."""
        return dict(self._unmapped.institutions)

    @property
    def unread_statements(self) -> list[str]:
        """These local fields seem to have holdings statements, and no table reads them."""
        return self._unread_fields.with_statements()

    @property
    def suggested_profiles(self) -> list[str]:
        """Return profiles that would read fields which this run met and left."""
        return self._unread_fields.suggested_profiles()

    def as_dict(self) -> dict[str, Any]:
        """Return the run report, less its lists of every warning and rejection."""

        def kinds(*wanted: str) -> list[dict[str, Any]]:
            return [
                {"kind": kind, "code": code, "meaning": self.meaning(kind, code), "count": count}
                | {"examples": [as_dict(example) for example in self.examples[kind, code]]}
                for (kind, code), count in sorted(self.counts.items())
                if kind in wanted
            ]

        return {
            "format": FORMAT,
            "read": self.read,
            CONVERTED: self.converted,
            SKIPPED: self.skipped,
            REJECTED: self.rejected,
            "titles": self.titles,
            "titlesInDoubt": self.titles_in_doubt,
            "takenOut": {
                "count": self.parts_taken_out,
                "examples": [each._asdict() for each in self.taken_out_examples],
            },
            "statements": {
                "coded": self.coded_statements,
                "text": self.text_statements,
                "leftAsText": [{"id": title_id, "text": text} for title_id, text in self.left_as_text],
            },
            "notWritten": dict(sorted(self.not_written.items())),
            "unknownStatuses": self.unknown_statuses,
            "suppressed": dict(self.suppressed),
            "reasons": kinds(SKIPPED, REJECTED),
            "warningCounts": kinds(WARNING),
            "unmapped": self.unmapped,
            "unreadColumns": self.unread_columns,
            "unreadStatements": self.unread_statements,
            "suggestedProfiles": self.suggested_profiles,
        }


OnDiagnostic = Callable[[Diagnostic], None]


class Reporter:
    """A reporter fills a report, which its users only read, and the rejects file."""

    def __init__(
        self, tables: Tables, encoding: str | None, on_diagnostic: OnDiagnostic | None, rejects: Rejects | None
    ) -> None:
        self.unmapped, self.unread_fields = Unmapped(tables), UnreadFields(tables, encoding)
        self.report = Report(tables.messages, self.unmapped, self.unread_fields)
        self._on_diagnostic, self._rejects = on_diagnostic, rejects
        self.keeps_rejected = rejects is not None

    def add(self, diagnostic: Diagnostic) -> None:
        if type(diagnostic.code) is not str:  # programs have always got plain text
            diagnostic = diagnostic._replace(code=str(diagnostic.code))
        report, key = self.report, (diagnostic.kind, diagnostic.code)
        if diagnostic.code in _SAID_ONCE and key in report.counts:
            return
        report.counts[key] = count = report.counts.get(key, 0) + 1
        report.skipped += diagnostic.kind == SKIPPED
        report.rejected += diagnostic.kind == REJECTED
        if count <= (_MOST_OF_THE_RUN if diagnostic.code in _OF_THE_RUN else EXAMPLES):
            report.examples.setdefault(key, []).append(diagnostic)
        if self._on_diagnostic:
            self._on_diagnostic(diagnostic)

    def add_statements(self, title: StatementsOfTitle) -> None:
        report = self.report
        report.not_written.update(title.not_written)
        report.coded_statements += title.coded
        report.text_statements += len(title.left_as_text)
        room = _MOST_LEFT_AS_TEXT - len(report.left_as_text)
        report.left_as_text += [(title.id, text[:_LONGEST_LISTED]) for text in title.left_as_text[:room]]

    def add_taken_out(self, parts: list[TakenOut]) -> None:
        report = self.report
        report.parts_taken_out += len(parts)
        room = _MOST_TAKEN_OUT - len(report.taken_out_examples)
        report.taken_out_examples += [each._replace(words=each.words[:_LONGEST_LISTED]) for each in parts[:room]]

    def keep_rejected(self, raw: Raw) -> None:
        if self._rejects is not None:
            self._rejects.add(raw)

    def warn(
        self, code: WarningCode, file: object, detail: str, *, position: int = 0, id: str = "", field: str = ""
    ) -> None:
        self.add(Diagnostic(WARNING, code, str(file), position, id, field, detail))


def as_dict(diagnostic: Diagnostic) -> dict[str, Any]:
    return dict(zip(diagnostic._fields[1:], diagnostic[1:], strict=True))
