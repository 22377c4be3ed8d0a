"""Decide which of a record's statements can be coded, and make their pairs."""

from collections.abc import Iterator
from typing import NamedTuple

from pymarc import Field

from marc2zh.extent.notes.reading import findings_in
from marc2zh.extent.statements.reading import read_statement
from marc2zh.formats.marc_holdings.extent_853_868 import DETAILED, SUMMARY, is_detailed, pair_fields
from marc2zh.formats.marc_holdings.pairs_853_863 import Pair, pair_of
from marc2zh.formats.marc_holdings.stated_runs import Stated
from marc2zh.holdings.enumeration_863 import links_of
from marc2zh.recoding.outcomes import Cause
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family

_NOTES, _WHOLE_HOLDINGS = "xz", 0


class Change(NamedTuple):
    """Places are those of the record's fields, from 0."""

    added: dict[int, list[Field]]  # before the field at each place
    removed: frozenset[int] = frozenset()


class Coding(NamedTuple):
    change: Change
    coded: list[Field]  # the statements
    left: list[tuple[Field, Cause]]


def _pairs(statement: Field, tables: Tables) -> list[tuple[Pair, Stated]] | Cause:
    texts = statement.get_subfields(tables.extent.text)
    if statement.get(tables.extent.link) and not links_of(statement, tables):
        return Cause.TIED
    read = read_statement(texts[0], tables.vocabulary)
    if read.fault or read.unread or statement.get("2") == "usnp":
        return Cause.NOT_UNDERSTOOD
    if (
        len(texts) > 1
        or not read.runs
        or read.claims
        or read.others
        or read.has_remarks
        or any(run.doubt for run in read.runs)
    ):
        return Cause.SAYS_MORE
    pairs = [(pair, Stated(run, "", "")) for run in read.runs if (pair := pair_of(run, tables.marc))]
    return pairs if len(pairs) == len(read.runs) else Cause.NO_PAIR


def _links(field: Field, tables: Tables) -> list[int]:
    return [int(link.partition(".")[0]) for link in links_of(field, tables)]


def _place(tag: str, fields: list[Field], statement: int) -> int:
    """Keep the tags in order, among the fields that stand just before the statement."""
    while statement and tag < fields[statement - 1].tag <= "868":
        statement -= 1
    return statement


class _FamilyCoder:
    """It codes one kind of unit in one record."""

    def __init__(self, fields: list[Field], family: Family, tables: Tables) -> None:
        self._family, self._tables = family, tables
        of_family = [field for field in fields if field.tag in (family.captions, family.text)]
        self._patterns = {link for field in of_family if field.tag == family.captions for link in _links(field, tables)}
        self._taken = {link for field in of_family for link in _links(field, tables)}

    def fields_for(self, statement: Field, pairs: list[tuple[Pair, Stated]]) -> list[Field]:
        """The pairs take the statement's own link if it is free, so that a catalogue shows only one of the two."""
        is_summary = statement.indicator1 not in "45" and not any(is_detailed(stated.run) for _, stated in pairs)
        own = [
            link for link in _links(statement, self._tables) if link != _WHOLE_HOLDINGS and link not in self._patterns
        ]
        has_one_pattern = len({pair.captions for pair, _ in pairs}) == 1
        last = own[0] - 1 if own and has_one_pattern else max(self._taken, default=0)
        made, _ = pair_fields(
            self._family.unit, "", pairs, SUMMARY if is_summary else DETAILED, last, self._tables.marc
        )
        self._patterns.update(link for field in made for link in _links(field, self._tables))
        self._taken |= self._patterns
        return made


def _may_go(statement: Field, others: list[Field], tables: Tables) -> bool:
    """Not with a subfield that pairs have no place for, nor beside other text that would then hide the pairs."""
    known = tables.extent.text + tables.extent.link + _NOTES
    hides_pairs = any(
        _links(each, tables) in ([], [_WHOLE_HOLDINGS]) and each.get(tables.extent.text) for each in others
    )
    return not hides_pairs and all(code in known for code, _ in statement.subfields)


def _add_notes(statement: Field, values: list[Field], tables: Tables) -> None:
    """A note that limits the statement goes with each of its runs, and any other with the last."""
    for note in (each for each in statement.subfields if each.code in _NOTES):
        for field in values if findings_in(note.value, tables.vocabulary) else values[-1:]:
            field.subfields.append(note)


def _statements(fields: list[Field], family: Family, tables: Tables) -> Iterator[tuple[int, Field]]:
    """A kind of unit that has pairs already is left alone: its text may be only their display."""
    if not any(field.tag == family.values for field in fields):
        yield from (
            (at, each) for at, each in enumerate(fields) if each.tag == family.text and each.get(tables.extent.text)
        )


def coding_of(fields: list[Field], tables: Tables, *, replaces_text: bool) -> Coding:
    added: dict[int, list[Field]] = {}
    removed, coded, left = set(), [], []
    for family in tables.families:
        found = [(at, each, _pairs(each, tables)) for at, each in _statements(fields, family, tables)]
        coder = _FamilyCoder(fields, family, tables) if found else None
        others = [each for _, each, pairs in found if isinstance(pairs, Cause)]
        for at, statement, pairs in found:
            if isinstance(pairs, Cause):
                left.append((statement, pairs))
                continue
            assert coder is not None
            made = coder.fields_for(statement, pairs)
            coded.append(statement)
            if replaces_text and _may_go(statement, others, tables):
                _add_notes(statement, [each for each in made if each.tag == family.values], tables)
                removed.add(at)
            elif replaces_text:
                left.append((statement, Cause.TEXT_KEPT))
            for field in made:
                added.setdefault(_place(field.tag, fields, at), []).append(field)
    in_order = {at: sorted(own, key=lambda field: field.tag) for at, own in added.items()}
    return Coding(Change(in_order, frozenset(removed)), coded, left)
