"""Check one record, and put each fault into a cataloguer's words."""

from collections.abc import Iterator
from typing import NamedTuple

from pymarc import Field

from marc2zh.batch.single_records import NO_INSTITUTION, SingleRecord, SingleRecords
from marc2zh.batch.worker import Job
from marc2zh.checking import contradictions, marc21
from marc2zh.checking.findings import Fault, Finding, Severity
from marc2zh.checking.rules import Rules
from marc2zh.formats.marc_holdings.writers import in_mnemonics
from marc2zh.holdings.account.bibliographic import name_in, search_values
from marc2zh.holdings.unclear_notes import unclear_notes
from marc2zh.readers.decoding import decode
from marc2zh.readers.frames import Damaged, FileWarning, Frame, RecordWarning
from marc2zh.tables.sources import LEADER, Fields, by_tag

_LONGEST_FOUND = 2000
# So much of a warning's detail tells one field from another of its tag.
_QUOTED = 40


class Checked(NamedTuple):
    """A record's findings, and what the findings of a whole file are made from."""

    findings: list[Finding]
    blank: Finding  # it names the record, and says nothing yet
    title_id: str = ""
    barcodes: tuple[tuple[str, Field], ...] = ()
    paths: tuple[tuple[str, ...], ...] = ()


def field_line(field: Field) -> str:
    """Write a field as MarcEdit does. The leader is a control field with the tag 000 here."""
    if field.tag == "000":
        return f"={LEADER}  {field.data}"
    # In a control field, a bare # would be read again as a blank.
    return in_mnemonics(field).replace("#", "{num}") if field.control_field else in_mnemonics(field)


class RecordChecker:
    def __init__(self, job: Job) -> None:
        self._reader = SingleRecords(job, with_suppressed=True)
        self._tables = tables = self._reader.tables
        self._rules = Rules(tables)
        # A system has given these tags a layout of its own.
        self._local_tags = {*tables.record.item_tags, *(alias.source.tag for alias in tables.aliases)}

    def finding(self, blank: Finding, fault: Fault) -> Finding:
        severity, suggestion = self._rules.wordings[fault.code]
        return blank._replace(
            field=LEADER if fault.field.tag == "000" else fault.field.tag,
            code=fault.code,
            severity=severity,
            found=field_line(fault.field)[:_LONGEST_FOUND],
            suggestion=suggestion.replace("{}", fault.particulars),
            corrected=field_line(fault.corrected) if fault.corrected else "",
        )

    def _of_format(self, fields: Fields, *, is_bibliographic: bool) -> Iterator[Fault]:
        """Of a bibliographic record, only the holdings fields are checked."""
        tables, rules = self._tables, self._rules
        own = {
            tag: some
            for tag, some in fields.items()
            if tag not in self._local_tags and (not is_bibliographic or tables.is_of_holdings(tag))
        }
        if not is_bibliographic:
            yield from marc21.fixed_fields(own, rules)
            yield from marc21.check_digits(own)
        for field in (
            field for tag, some in own.items() if tag in rules.indicators or tag in rules.once for field in some
        ):
            yield from marc21.indicators(field, rules)
            yield from marc21.repeated_subfields(field, rules)
        yield from marc21.commitments(fields, tables, rules)
        for family in tables.families:
            if family.captions in own or family.values in own or family.items in own:
                yield from marc21.links(own, family, tables)
                yield from contradictions.backward_ranges(own, family)

    def _of_content(self, read: SingleRecord) -> Iterator[Fault]:
        for holding in read.title.holdings:
            yield from contradictions.years_against_volumes(read.record, holding.fields, self._tables)
        if read.title.is_in_doubt:
            words: dict[Field, dict[str, None]] = {}
            for field, finding, _ in unclear_notes(by_tag(read.record.fields), self._tables):
                words.setdefault(field, {})[finding.words] = None
            yield from (Fault("unclear-note", field, '", "'.join(own)) for field, own in words.items())

    def _of_warning(self, blank: Finding, warning: RecordWarning, fields: Fields) -> Finding:
        code, tag, detail = warning
        text, mend = self._tables.messages.warnings[code]
        quoted = detail.partition(" | ")[0][:_QUOTED]
        candidates = (
            fields.get(tag, [])
            if tag
            else [each for some in fields.values() for each in some if each.tag in self._piece_tags]
        )
        named = [each for each in candidates if quoted and any(quoted in value for _, value in each.subfields)]
        field = next(iter(named or (candidates if len(candidates) == 1 else [])), None)
        particulars = detail.rpartition(" | ")[2]
        # Where the reading of a statement stopped comes with its own advice.
        advice = f", {particulars}." if " | " in detail else f" ({particulars})" * bool(particulars) + f". {mend}"
        return blank._replace(
            field=tag or (field.tag if field else ""),
            code=str(code),
            severity=self._rules.of_warnings[code],
            found=(field_line(field) if field else detail or tag)[:_LONGEST_FOUND],
            suggestion=text[0].upper() + text[1:] + advice,
        )

    @property
    def _piece_tags(self) -> set[str]:
        return {*self._tables.piece_tags, *self._tables.record.item_tags}

    def _barcodes(self, read: SingleRecord) -> Iterator[tuple[str, Field]]:
        row, tags = self._tables.rows["piece"]["pieceDesignation"], self._piece_tags
        for field in (each for each in read.record.fields if each.tag in tags):
            if barcode := row.read({field.tag: [field]}):
                yield barcode, field

    def _damaged(self, blank: Finding, cause: str) -> Checked:
        severity, suggestion = self._rules.wordings["damaged-record"]
        finding = blank._replace(
            code="damaged-record", severity=severity, found=cause, suggestion=suggestion.replace("{}", cause)
        )
        return Checked([finding], blank)

    def of_file(self, warning: FileWarning, file: str) -> Finding:
        text, mend = self._tables.messages.warnings[warning.code]
        suggestion = f"{text[0].upper()}{text[1:]}. {mend}"
        return Finding("", "", "", "", str(warning.code), Severity.WARNING, warning.detail, suggestion, "", file, 0)

    def check(self, frame: Frame | Damaged, file: str, position: int) -> Checked:
        blank = Finding("", "", "", "", "", Severity.NOTICE, "", "", "", file, position)
        if isinstance(frame, Damaged):
            return self._damaged(blank._replace(id=frame.record_id), frame.cause)
        sorter = self._reader.sorter
        blank = blank._replace(id=sorter.record_id(frame))
        try:
            read = self._reader.read(frame)
        except Exception as error:  # one record must not end a run of millions
            return self._damaged(blank, f"{type(error).__name__}: {error}")
        if read is None:
            return Checked([], blank)
        decoded = decode(frame, self._reader.encoding)
        fields, title_id = by_tag(decoded.fields, decoded.leader), next(iter(sorter.linked_ids(read.frame)), blank.id)
        paths = tuple(dict.fromkeys(holding.path for holding in read.title.holdings))
        blank = blank._replace(
            title=name_in(search_values(fields, self._tables, ["title"])) or title_id,
            location="; ".join("/".join(path[path[0] == NO_INSTITUTION :]) for path in paths[:5]),
        )
        faults = [*self._of_format(fields, is_bibliographic=read.record.is_bibliographic), *self._of_content(read)]
        findings = [self.finding(blank, fault) for fault in faults]
        said = {finding.code for finding in findings}
        warnings = [
            each for each in read.record.warnings if each.code in self._rules.of_warnings and each.code not in said
        ]
        findings += [self._of_warning(blank, each, by_tag(read.record.fields)) for each in warnings]
        return Checked(list(dict.fromkeys(findings)), blank, title_id, tuple(self._barcodes(read)), paths)
