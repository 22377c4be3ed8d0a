"""A holding's 866-868, read together: a heading, a trailing comma or a note governs what it stands by."""

from typing import NamedTuple

from pymarc import Field, Subfield

from marc2zh.extent.statements.clauses import Fault, Statement, read_statement
from marc2zh.extent.vocabulary import INDEX, SUPPLEMENT
from marc2zh.schema.codes import UnitType
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.messages import Messages
from marc2zh.tables.sources import Fields, subfield_values
from marc2zh.text import SEPARATOR

_UNITS = {INDEX: UnitType.indexUnit, SUPPLEMENT: UnitType.supplement}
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


class StatementReader:
    def __init__(self, tables: Tables) -> None:
        self._tables, self._layout, self._vocabulary = tables, tables.extent, tables.vocabulary
        self._families = {family.unit: family for family in tables.families}

    def _under(self, heading: str, text: str) -> Statement:
        own = read_statement(text, self._vocabulary)
        if not heading or own.is_heading:
            return own
        read = read_statement(f"{heading}: {text}", self._vocabulary)
        return read._replace(fault=own.fault or Fault(0, "lacking")) if read.fault else read

    def _unit_in(self, note: str) -> str:
        """The note, if it is nothing but a word such as "Index"."""
        read = read_statement(note, self._vocabulary) if note and not any(map(str.isdigit, note)) else None
        return note if read and read.is_heading and not read.is_limited else ""

    def _of_family(self, fields: list[Field]) -> list[Written]:
        found, heading, goes_on = [], "", ""
        for field in fields:
            note = SEPARATOR.join(subfield_values(field, self._layout.note))
            texts = subfield_values(field, self._layout.text)
            if not texts:
                found.append(Written(field, "", note, Statement()))
            for text in texts:
                if field.get("2") == "usnp":  # its brackets and hyphens mean other things
                    read = Statement(fault=Fault(0, "notation"))
                else:
                    read = self._under(self._unit_in(note) or goes_on or heading, text)
                if read.is_heading:
                    heading = read.last_words
                    read = read._replace(is_limited=read.is_limited and not text.endswith(":"))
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
                own, note = self._families[_UNITS[clause.kind]], each.note * is_all
                subfields = [Subfield(self._layout.text, clause.text), Subfield(self._layout.note, note)]
                field = Field(own.text, each.field.indicators, subfields)
                read = read_statement(clause.text, self._vocabulary)
                moved.setdefault(own, []).append(Written(field, clause.text, note, read))
        return moved

    def read(self, fields: Fields) -> tuple[dict[Family, list[Written]], Fields]:
        """The fields come back too, since a clause may have moved to a field of its own."""
        families = self._tables.families
        written = {each: self._of_family(fields[each.text]) for each in families if each.text in fields}
        if not any(each.statement.others for found in written.values() for each in found):
            return written, fields
        tags = {family.text for family in written}
        written = self._with_clauses_moved(written)
        moved = {family.text: list(dict.fromkeys(each.field for each in found)) for family, found in written.items()}
        return written, {tag: some for tag, some in fields.items() if tag not in tags} | moved
