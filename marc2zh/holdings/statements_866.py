"""A holding's 866-868, read together: a heading, a trailing comma or a note governs what it stands by."""

from itertools import takewhile
from typing import NamedTuple

from pymarc import Field, Subfield

from marc2zh.extent.algebra.order import bounds, dates_agree
from marc2zh.extent.claims.placing import renamed, top_key
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.notes.clauses import UNITS
from marc2zh.extent.notes.words import words_in
from marc2zh.extent.runs import Run
from marc2zh.extent.statements.clauses import Clause, Fault, Statement
from marc2zh.extent.statements.numbering import parse
from marc2zh.extent.statements.reading import read_statement
from marc2zh.extent.vocabulary import INDEX, SUPPLEMENT
from marc2zh.schema.codes import UnitType
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.messages import Messages
from marc2zh.tables.sources import Fields, subfield_values
from marc2zh.text import SEPARATOR

UNIT_OF_CLAUSE = {INDEX: UnitType.indexUnit, SUPPLEMENT: UnitType.supplement}
_WORDS = {unit: word for word, unit in UNIT_OF_CLAUSE.items()}
_MAX_QUOTED = 120


class Written(NamedTuple):
    """This is one 866-868 $a."""

    field: Field
    text: str
    note: str
    statement: Statement


def where_it_stopped(text: str, fault: Fault, messages: Messages) -> str:
    quoted = text if len(text) <= _MAX_QUOTED else text[:_MAX_QUOTED] + "..."
    place = f'at character {fault.at + 1}, "{text[fault.at : fault.at + 12]}"'
    return f"{quoted} | {place}: {messages.advice[fault.reason]}"


def _in_series_of(before: Run, runs: tuple[Run, ...]) -> tuple[Run, ...]:
    """After `ser.4:v.1-3,` the series goes on into the next field, until that names another or starts again."""
    last = before.end
    if last is None or not last.enumeration or ":" not in last.enumeration[0].key:
        return runs
    keys, like = ("", last.enumeration[0].key.rpartition(":")[2]), Run(last, last)
    own = [renamed(run, like) for run in takewhile(lambda run: top_key(run) in keys, runs)]
    span, earlier = bounds(own[0]) if own else None, bounds(like)
    goes_on = span and earlier and span.low > earlier.low and dates_agree(like, own[0])
    return (*own, *runs[len(own) :]) if goes_on else runs


class StatementReader:
    def __init__(self, tables: Tables) -> None:
        self._tables, self._layout, self._vocabulary = tables, tables.extent, tables.vocabulary
        self._families = {family.unit: family for family in tables.families}

    def _of_copies(self, text: str, unit: str) -> Statement | None:
        """Read a statement that names its copy, or several: `c.1: v.1-5; c.2: v.1-2`."""
        before, *labelled = self._layout.copy_in_statement.split(text)
        if not labelled and (last := self._layout.copy_in_label.search(text)):
            before, labelled = "", [last[1], text[: last.start()]]
        if before or not labelled:
            return None
        runs, claims, has_remarks = [], [], False
        for number, own in zip(labelled[::2], labelled[1::2], strict=True):
            read = read_statement(own, self._vocabulary, unit)
            if not read.is_whole or read.others:
                return None
            runs += [run._replace(copy=number) for run in read.runs]
            claims += [
                claim._replace(copy=number, source=claim.source._replace(runs=read.runs)) for claim in read.claims
            ]
            has_remarks = has_remarks or read.has_remarks
        return Statement(tuple(runs), tuple(claims), has_remarks=has_remarks)

    def _under(self, heading: str, text: str, unit: str) -> Statement:
        own = read_statement(text, self._vocabulary, unit)
        if not heading or own.is_heading:
            return ((own.fault or own.has_remarks) and self._of_copies(text, unit)) or own
        read = read_statement(f"{heading}: {text}", self._vocabulary, unit)
        return (
            Statement(claims=own.claims * bool(own.fault), fault=own.fault or Fault(0, "lacking"))
            if read.fault
            else read
        )

    def _going_on(self, before: Written, text: str, read: Statement) -> Statement:
        """A bare number after a list of issues may be an issue, though it stands in the next field."""
        runs = before.statement.runs
        if runs and read.runs and before.text.endswith(","):
            read = read._replace(runs=_in_series_of(runs[-1], read.runs))
        if not (runs and read.runs and runs[-1].end and len(runs[-1].end.enumeration) > 1):
            return read
        first = read.runs[0].start
        is_plain = len(first.enumeration) != 1 or (first.enumeration[0].key == runs[-1].end.enumeration[0].key != "")
        if is_plain or (not before.text.endswith(",") and (first.chronology or first.enumeration[0].key)):
            return read
        joined = parse(f"{before.text} {text}", self._vocabulary) if before.text.endswith(",") else None
        if joined and len(joined) == len(runs) + len(read.runs):
            return read._replace(runs=joined[len(runs) :])
        return Statement(fault=Fault(0, "ambiguous"))

    def _unit_in(self, note: str) -> str:
        """The note, if it is nothing but a word such as "Index"."""
        read = read_statement(note, self._vocabulary) if note and not any(map(str.isdigit, note)) else None
        return note if read and read.is_heading and not read.claims else ""

    def _introduced(self, field: Field, introduction: str, text: str, note: str) -> Written:
        """The words are a series or a caption. After a hyphen, they name something beside the journal."""
        read = read_statement(f"{introduction} {text}", self._vocabulary)
        units = [word.role for word in words_in(introduction, self._vocabulary) if word.role in UNITS]
        if not introduction.startswith("-") and not units:
            return Written(field, f"{introduction} {text}", note, read)
        clause = Clause(INDEX if Role.INDEX in units else SUPPLEMENT, text)
        note = SEPARATOR.join(filter(None, (introduction.lstrip("- "), note)))
        return Written(field, text, note, Statement(others=(clause,)))

    def _of_family(self, fields: list[Field], family: Family) -> list[Written]:
        found: list[Written] = []
        heading, goes_on, introduction, unit = "", "", "", _WORDS.get(family.unit, "")
        for field in fields:
            introduction = " ".join(subfield_values(field, self._layout.introduction)) or introduction
            note = SEPARATOR.join(subfield_values(field, self._layout.note))
            texts = subfield_values(field, self._layout.text)
            if not texts:
                found.append(Written(field, "", note, Statement()))
            if introduction:
                found += [self._introduced(field, introduction, text, note) for text in texts]
                continue
            for text in texts:
                if self._tables.messages.label("notInterpreted") in note:
                    read = Statement(unread=(text,))  # it may have stood under a heading that is gone
                elif field.get("2") == "usnp":  # its brackets and hyphens mean other things
                    read = Statement(fault=Fault(0, "notation"))
                else:
                    read = self._under(self._unit_in(note) or goes_on or heading, text, unit)
                    read = self._going_on(found[-1], text, read) if found else read
                if read.fault and text.endswith(":") and not any(map(str.isdigit, text)):
                    heading = text.rstrip(":")
                if read.is_heading:
                    heading = read.last_words
                    read = read._replace(claims=()) if text.endswith(":") else read
                goes_on = read.last_words if text.endswith((",", ";")) else ""
                found.append(Written(field, text, note, read))
        return found

    def _with_clauses_moved(self, written: dict[Family, list[Written]]) -> dict[Family, list[Written]]:
        """An index or a supplement that a statement names becomes a field of its own kind."""
        moved: dict[Family, list[Written]] = {}
        for family, each in ((family, each) for family, found in written.items() for each in found):
            is_all = bool(each.statement.others) and not each.statement.runs
            if not is_all and not self._unit_in(each.text):
                moved.setdefault(family, []).append(each)
            for clause in each.statement.others:
                own, note = self._families[UNIT_OF_CLAUSE[clause.kind]], each.note * is_all
                subfields = [Subfield(self._layout.text, clause.text), Subfield(self._layout.note, note)]
                field = Field(own.text, each.field.indicators, subfields)
                read = read_statement(clause.text, self._vocabulary)
                moved.setdefault(own, []).append(Written(field, clause.text, note, read))
        return moved

    def read(self, fields: Fields) -> tuple[dict[Family, list[Written]], Fields]:
        """The fields come back too, since a clause may have moved to a field of its own."""
        families = self._tables.families
        written = {each: self._of_family(fields[each.text], each) for each in families if each.text in fields}
        if not any(each.statement.others for found in written.values() for each in found):
            return written, fields
        tags = {family.text for family in written}
        written = self._with_clauses_moved(written)
        moved = {family.text: list(dict.fromkeys(each.field for each in found)) for family, found in written.items()}
        return written, {tag: some for tag, some in fields.items() if tag not in tags} | moved
