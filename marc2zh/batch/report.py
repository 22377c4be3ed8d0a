"""What became of every record."""

import json
import shutil
import tempfile
from collections import Counter
from collections.abc import Callable, Mapping
from typing import IO, Any, NamedTuple

from marc2zh.holdings.records import CONVERTED, REJECTED, SKIPPED
from marc2zh.readers.frames import Outline, fields_in
from marc2zh.tables.compiled import Tables

FORMAT = 1
WARNING = "warning"
EXAMPLES = 3
_MAX_CODE_VALUES = 2000


class Diagnostic(NamedTuple):
    """A warning, or the reason why a record was skipped or rejected."""

    kind: str  # warning, skipped or rejected
    code: str
    file: str
    position: int  # of the record in its file, from 1; 0 for the file as a whole
    id: str
    field: str
    detail: str

    @property
    def place(self) -> str:
        record = f"record {self.position}" * bool(self.position) + f" ({self.id})" * bool(self.id)
        return ", ".join(filter(None, (self.file, record.strip(), self.field)))


class Report:
    """The counts of a run, with a few examples of each kind of diagnostic. Its size does not grow with the input."""

    def __init__(self, tables: Tables, on_diagnostic: Callable[[Diagnostic], None] | None = None) -> None:
        self.converted = self.skipped = self.rejected = self.titles = 0
        self.counts: Counter[tuple[str, str]] = Counter()  # by kind and code
        self.examples: dict[tuple[str, str], list[Diagnostic]] = {}
        self._tables, self._on_diagnostic = tables, on_diagnostic
        self._hint_tags = {tag for signs in tables.hints.values() for sign in signs for tag in sign.tags}
        self._shapes: Counter[tuple[str, str]] = Counter()  # by tag and subfield codes
        self._codes: Counter[tuple[str, str]] = Counter()  # by source and value

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_on_diagnostic": None}

    @property
    def read(self) -> int:
        return self.converted + self.skipped + self.rejected

    @property
    def warnings(self) -> int:
        return sum(count for (kind, _), count in self.counts.items() if kind == WARNING)

    def meaning(self, kind: str, code: str) -> str:
        messages = self._tables.messages
        return messages.warnings[code].text if kind == WARNING else messages.reasons[code]

    def mend(self, code: str) -> str:
        return self._tables.messages.warnings[code].mend

    def _add(self, entry: tuple[Any, ...]) -> None:
        key = entry[:2]
        self.counts[key] = count = self.counts.get(key, 0) + 1
        self.skipped += entry[0] == SKIPPED
        self.rejected += entry[0] == REJECTED
        if count <= EXAMPLES:
            self.examples.setdefault(key, []).append(Diagnostic(*entry))
        if self._on_diagnostic:
            self._on_diagnostic(Diagnostic(*entry))

    def _tally(self, outlines: Mapping[tuple[Outline, bool], int], codes: Mapping[tuple[str, str], int]) -> None:
        tables = self._tables
        for (outline, is_bibliographic), count in outlines.items():
            for tag, subfields in fields_in(outline):
                # A bibliographic description is not something left behind.
                if (
                    not is_bibliographic
                    or tag[0] == "9"
                    or tag in tables.record.tied_tags
                    or tag == tables.record.location
                ):
                    is_read = tag > "009" and (tag in tables.used or tag in self._hint_tags)
                    self._shapes[tag, "".join(sorted(set(subfields))) if is_read else ""] += count
        for (source, value), count in codes.items():
            is_known = (source, value) in self._codes or len(self._codes) < _MAX_CODE_VALUES
            self._codes[source, value if is_known else "(other values)"] += count

    @property
    def unmapped(self) -> dict[str, Any]:
        """How often each tag, subfield and code value was met that no table reads."""
        tags: Counter[str] = Counter()
        subfields: Counter[str] = Counter()
        for (tag, codes), count in self._shapes.items():
            if tag not in self._tables.used:
                tags[tag] += count
                continue
            for code in codes:
                if code not in self._tables.used[tag] and (tag, code) not in self._tables.privacy.staff_notes:
                    subfields[f"{tag}${code}"] += count
        values: dict[str, dict[str, int]] = {}
        for (source, value), count in sorted(self._codes.items()):
            values.setdefault(source, {})[value] = count
        return {"tags": dict(sorted(tags.items())), "subfields": dict(sorted(subfields.items())), "codes": values}

    @property
    def suggested_profiles(self) -> list[str]:
        """Profiles that would read fields which this run met and left."""
        return [
            profile
            for profile, signs in self._tables.hints.items()
            if any(tag in sign.tags and set(sign.codes) <= set(codes) for sign in signs for tag, codes in self._shapes)
        ]

    def as_dict(self) -> dict[str, Any]:
        """The run report, less its lists of every warning and rejection."""

        def kinds(*wanted: str) -> list[dict[str, Any]]:
            return [
                {"kind": kind, "code": code, "meaning": self.meaning(kind, code), "count": count}
                | {"examples": [_listed(example) for example in self.examples[kind, code]]}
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
            "reasons": kinds(SKIPPED, REJECTED),
            "warningCounts": kinds(WARNING),
            "unmapped": self.unmapped,
            "suggestedProfiles": self.suggested_profiles,
        }


def _listed(diagnostic: Diagnostic) -> dict[str, Any]:
    return dict(zip(diagnostic._fields[1:], diagnostic[1:], strict=True))


def _encoded(value: Any, indent: int | None = None) -> bytes:
    # File names need not be valid Unicode.
    return json.dumps(value, ensure_ascii=False, indent=indent).encode("utf-8", "backslashreplace")


class ReportFile:
    """Keeps every warning and rejection on disk until the counts that come before them are known."""

    def __init__(self) -> None:
        self._lists = {kind: tempfile.TemporaryFile() for kind in (REJECTED, WARNING)}  # noqa: SIM115

    def add(self, diagnostic: Diagnostic) -> None:
        if spool := self._lists.get(diagnostic.kind):
            spool.write((b",\n    " if spool.tell() else b"\n    ") + _encoded(_listed(diagnostic)))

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
