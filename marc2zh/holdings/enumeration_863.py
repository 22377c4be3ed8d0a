"""Each 863-865 is read under the captions and pattern of its 853-855."""

from functools import lru_cache
from itertools import pairwise, takewhile
from typing import NamedTuple

from pymarc import Field

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.extent.algebra.gaps import gaps_between
from marc2zh.extent.numerals import is_number
from marc2zh.extent.pattern import Pattern
from marc2zh.extent.patterns.captions_853 import read_pattern
from marc2zh.extent.runs import GAP, NO_GAP, Run
from marc2zh.extent.statements.values_863 import in_gregorian_years, read_values
from marc2zh.holdings.records import TitleRecord
from marc2zh.schema.codes import UnitType
from marc2zh.tables.compiled import Tables
from marc2zh.tables.layout import Family
from marc2zh.tables.sources import LEADER, Fields, subfield_values
from marc2zh.text import SEPARATOR

# Indicators: the first for detailed holdings, and the second for a part that never came out.
DETAILED, UNPUBLISHED = ("4", "5"), "4"

_MOST_UNPUBLISHED = 20  # in a row


class Coded(NamedTuple):
    """One 863-865 says this."""

    field: Field
    link: str  # link.sequence
    name: str
    runs: tuple[Run, ...] = ()
    text: str = ""  # its values, if they could not be read
    unpublished: tuple[Run, ...] = ()
    part_title: str = ""


class _Captions(NamedTuple):
    pattern: Pattern | None = None
    name: str = ""


@lru_cache(4096)
def _link_of(text: str) -> str | None:
    """`01.2\\a` is `1.2`. Anything else, such as a system id, is no link."""
    numbers = text.replace(" ", "").partition("\\")[0].rstrip(".").split(".")
    if len(numbers) > 2 or len(numbers[0]) > 8 or not all(map(is_number, numbers)):
        return None
    return ".".join(str(int(number)) for number in numbers)


def links_of(field: Field, tables: Tables) -> list[str]:
    wanted = tables.extent.link
    return [link for code, value in field.subfields if code == wanted and (link := _link_of(value))]


def link_order(link: str) -> list[int]:
    return [int(number) for number in link.split(".") if number]


def _with_titled_parts(found: list[Coded]) -> list[Coded]:
    """Among the volumes of one pattern, one with a title of its own is a volume like the others."""
    unnamed = {each.link.partition(".")[0] for each in found if not each.name}
    return [
        each._replace(name="", part_title=each.name) if each.name and each.link.partition(".")[0] in unnamed else each
        for each in found
    ]


class CodedReader:
    def __init__(self, tables: Tables) -> None:
        self._tables, self._vocabulary, self._codes = tables, tables.vocabulary, tables.extent
        self._level_codes = "".join(tables.vocabulary.subfields)

    def _captions_by_link(self, fields: Fields, family: Family) -> dict[str, _Captions]:
        found: dict[str, _Captions] = {}
        for place, field in enumerate(fields.get(family.captions, ())):
            subfields = tuple([subfield for subfield in field.subfields if subfield.code != self._codes.link])
            pattern = read_pattern(subfields, field.indicator1, self._vocabulary)
            link = next(iter(links_of(field, self._tables)), f"#{place}").partition(".")[0]
            found.setdefault(link, _Captions(pattern, field.get(self._codes.unit_name) or ""))
        return found

    def _read(self, record: TitleRecord, field: Field, link: str, captions: _Captions, is_detailed: bool) -> Coded:
        codes, values, pattern = self._codes, dict(field.subfields), captions.pattern
        name = values.get(codes.unit_name, captions.name)
        levels = tuple([subfield for subfield in field.subfields if subfield.code in self._level_codes])
        runs, faulty = read_values(levels, pattern, self._vocabulary)
        if len(runs) == 1 and codes.gregorian_year in values:
            runs = (in_gregorian_years(runs[0], values[codes.gregorian_year], self._vocabulary),)
        if field.indicator2 == UNPUBLISHED:
            return Coded(field, link, name, unpublished=runs)
        if pattern is None:
            record.warn(WarningCode.NO_CAPTIONS, field.tag, f"$8 {link}" if link else "")
        if faulty:
            record.warn(WarningCode.BACKWARD_RANGE if runs else WarningCode.TEXT_NOT_UNDERSTOOD, field.tag, faulty)
        elif not runs and not name:
            record.warn(WarningCode.EMPTY_EXTENT, field.tag, f"$8 {link}" if link else "")
        mark = values.get(codes.break_mark, "").lower()
        mark = mark if mark in (NO_GAP, "") else GAP
        note = SEPARATOR.join(subfield_values(field, codes.note)) if codes.note in values else ""
        described = pattern, is_detailed, note, values.get(codes.copy, "")
        own = [
            Run(run.start, run.end, run.break_after or mark, run.doubt, *described, by_months=run.by_months)
            for run in runs
        ]
        return Coded(field, link, name, tuple(own), "" if runs else faulty)

    def _before_unpublished(self, coded: Coded, later: list[Coded]) -> Coded:
        """Parts that never came out leave a break, which is a gap if a field says so or other parts lie in it too."""
        unpublished = list(takewhile(lambda each: each.field.indicator2 == UNPUBLISHED, later))
        if not unpublished or not coded.runs or coded.runs[-1].break_after == GAP:
            return coded
        last, after = coded.runs[-1], [run for each in later[len(unpublished) :][:1] for run in each.runs[:1]]
        chain = [last, *(run for each in unpublished for run in each.unpublished), *after]
        is_gap = any(gaps_between([one._replace(break_after=""), other]) for one, other in pairwise(chain))
        is_gap = is_gap or any(each.field.get(self._codes.break_mark) == GAP for each in unpublished)
        return coded._replace(runs=(*coded.runs[:-1], last._replace(break_after=GAP if is_gap else NO_GAP)))

    def has_detailed_level(self, fields: Fields) -> bool:
        """Leader/17 speaks for a field without a first indicator."""
        level = (fields[LEADER][0].data or "")[17:18] if LEADER in fields else ""
        return bool(level) and level in self._codes.detailed_levels

    def read(self, record: TitleRecord, fields: Fields, family: Family) -> list[Coded]:
        """The result is in the order of the links."""
        if not fields.get(family.values):
            return []
        by_link = self._captions_by_link(fields, family)
        detailed = (*DETAILED, " ") if self.has_detailed_level(fields) else DETAILED
        found = []
        for field in fields[family.values]:
            link = next(iter(links_of(field, self._tables)), "")
            captions = by_link.get(link.partition(".")[0]) or _Captions()
            if len(by_link) == 1 and (not link or "#0" in by_link):
                ((only_link, captions),) = by_link.items()
                link = link or only_link.lstrip("#")
            found.append(self._read(record, field, link, captions, field.indicator1 in detailed))
        found.sort(key=lambda coded: link_order(coded.link))
        found = [self._before_unpublished(each, found[at : at + _MOST_UNPUBLISHED]) for at, each in enumerate(found, 1)]
        return _with_titled_parts(found) if family.unit is UnitType.basic else found
