"""One 863-865 states one run."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from marc2zh.extent.algebra.order import runs_backwards, with_months_counted
from marc2zh.extent.claims.claim import BY_NOTATION
from marc2zh.extent.numerals import full_year, is_number, is_year
from marc2zh.extent.pattern import Numbering, Pattern
from marc2zh.extent.runs import Level, Part, Run
from marc2zh.extent.statements.numbering import parse
from marc2zh.extent.vocabulary import DAY, MONTH, SEASON, YEAR, Vocabulary

_LIST = re.compile(r"[,;]\s*\w")
_HYPHEN = re.compile("[-–—]")
_ENCLOSED_RANGE = re.compile(r"\[([^][,-]*[-,][^][]*)\]")
_MONTHS_OF_A_YEAR = 12
_NO_PATTERN = Pattern()


def _is_list(values: Mapping[str, str], vocabulary: Vocabulary) -> bool:
    """`$a1-3,7` has a gap in it, so it must not be split like a range."""
    return any(_LIST.search(values.get(code, "")) for group in vocabulary.subfields for code in group)


def _date_level(slot: Numbering, value: str, above: list[Level], vocabulary: Vocabulary) -> Level:
    pieces = [piece.strip() for piece in value.split("/")]
    months = [vocabulary.month(piece) for piece in pieces]
    key = slot.key
    if not key:
        # Without a caption, a date is what its place and shape make it.
        before = above[-1].key if above else ""
        if is_year(pieces[0]) and not before:
            key = YEAR
        elif all(months) or before == YEAR:
            key = MONTH
        elif before == MONTH:
            key = DAY
    if key == YEAR:
        pieces[1:] = [full_year(piece, pieces[0]) or piece for piece in pieces[1:]]
    elif key in (MONTH, SEASON, DAY):
        pieces = [
            (key != DAY and month) or (piece.zfill(2) if is_number(piece) else piece)
            for piece, month in zip(pieces, months, strict=True)
        ]
        if key != DAY and is_number(pieces[0]):
            key = SEASON if "21" <= pieces[0] <= "24" else MONTH if slot.key != SEASON or pieces[0] > "04" else key
    return Level(slot.caption, "/".join(pieces) if key else value, key)


def _slots(values: Mapping[str, str], pattern: Pattern, vocabulary: Vocabulary) -> list[list[Numbering]]:
    """Return the captions of each kind of level, with blank ones for values that the pattern forgot."""
    groups = [list(group) for group in (pattern.levels, pattern.dates, pattern.alternative, pattern.alternative_dates)]
    captioned = {slot.code for group in groups for slot in group}
    for group, codes in zip(groups, vocabulary.subfields, strict=True):
        if extra := [Numbering(code, "", "") for code in codes if code in values and code not in captioned]:
            group[:] = sorted(group + extra)
    return groups


def _ends(
    values: Mapping[str, str], pattern: Pattern | None, vocabulary: Vocabulary
) -> tuple[Part, Part | None] | None:
    """Return the first and last part, or None if the field names no part. Ranges split level by level."""
    starts: list[list[Level]] = [[], [], [], []]
    ends: list[list[Level]] = [[], [], [], []]
    dangling, closed = False, False
    for kind, slots in enumerate(_slots(values, pattern or _NO_PATTERN, vocabulary)):
        for slot in slots:
            sides = [side.strip(" .,;:") for side in _HYPHEN.split(values.get(slot.code, ""), 1)]
            first, last = sides[0], sides[-1]
            if len(sides) == 2:
                dangling = dangling or bool(first and not last)
                # Below an open level, a range only says which issues the first volume has.
                closed = closed or bool(last and not (dangling and starts[kind] and not ends[kind]))
            if slot.key == YEAR or (kind == 1 and is_year(first)):
                head, slash, tail = last.partition("/")
                last = (full_year(head, first[:4]) or head) + slash + tail
            for value, levels in ((first, starts[kind]), (last, ends[kind])):
                if value and (kind == 1 or slot.key == YEAR):
                    levels.append(_date_level(slot, value, levels, vocabulary))
                elif value:
                    levels.append(Level(slot.caption, value, slot.key))
        if starts[kind] and ends[kind] and starts[kind][0].key != ends[kind][0].key and dangling:
            ends[kind] = []  # an issue without its volume names nothing
    start, end = _part(starts), _part(ends)
    if not start.levels:
        return (end, end) if end.levels else None
    return start, None if (dangling and not closed) or not end.levels else end


def _part(groups: list[list[Level]]) -> Part:
    enumeration, chronology, alternative, alternative_dates = map(tuple, groups)
    if len(enumeration) == 1 and enumeration[0].key == YEAR and not any(c.key == YEAR for c in chronology):
        enumeration, chronology = (), enumeration + chronology
    if not enumeration and not chronology:
        return Part(alternative, alternative_dates)
    return Part(enumeration, chronology, alternative, alternative_dates)


def _as_text(values: Mapping[str, str], pattern: Pattern | None, vocabulary: Vocabulary) -> str:
    """Return a field's values as they stand, with their captions."""
    numbers, dates, alternative, alternative_dates = (
        ":".join(
            ("" if slot.caption.startswith("(") else slot.caption) + values[slot.code]
            for slot in slots
            if values.get(slot.code)
        )
        for slots in _slots(values, pattern or _NO_PATTERN, vocabulary)
    )
    numbers = "=".join(filter(None, (numbers, alternative)))
    dates = "=".join(filter(None, (dates, alternative_dates)))
    return f"{numbers}({dates})" if numbers and dates else numbers or dates


class Reading(NamedTuple):
    runs: tuple[Run, ...]
    faulty: str = ""  # the values, if they run backwards or, with no runs, could not be read


@lru_cache(4096)
def read_values(subfields: tuple[tuple[str, str], ...], pattern: Pattern | None, vocabulary: Vocabulary) -> Reading:
    values = dict(reversed(subfields))
    if repeated := {code for code, value in subfields if value and values[code] and value != values[code]}:
        # MARC repeats no level, and the second value may be another run, or a level under a wrong code.
        values |= {code: ", ".join(value for each, value in subfields if each == code and value) for code in repeated}
        return Reading((), _as_text(values, pattern, vocabulary))
    # Brackets around a range are no part of its numbers, and may mean that it is incomplete.
    enclosed = {code: found[1] for code, value in values.items() if (found := _ENCLOSED_RANGE.fullmatch(value))}
    values |= enclosed
    if _is_list(values, vocabulary):
        text = _as_text(values, pattern, vocabulary)
        runs = parse(text, vocabulary)
        runs = runs and tuple(run.in_doubt(BY_NOTATION) if enclosed else run for run in runs)
        return Reading(runs) if runs else Reading((), text)
    ends = _ends(values, pattern, vocabulary)
    if ends is None:
        return Reading(())
    run = Run(*ends, doubt=BY_NOTATION if enclosed else None)
    # An annual's month is only its date, while another volume with a month may be only some of that volume.
    is_annual = pattern is not None and len(pattern.levels) == 1 and pattern.frequency.months >= _MONTHS_OF_A_YEAR
    run = run if is_annual else with_months_counted(run, vocabulary)
    return Reading((run,), _as_text(values, pattern, vocabulary) if not run.is_single and runs_backwards(run) else "")


def in_gregorian_years(run: Run, years: str, vocabulary: Vocabulary) -> Run:
    """A request cites the Gregorian year, so that becomes the chronology, and the other calendar's the alternative."""
    converted = parse(years, vocabulary)
    if not converted or len(converted) > 1 or converted[0].start.enumeration or not run.start.chronology:
        return run
    first, last = converted[0].start, converted[0].end
    if run.is_single and last and last != first:
        first = last = Part(
            (), (first.chronology[0]._replace(value=f"{first.chronology[0].value}/{last.chronology[0].value}"),)
        )

    def dated(part: Part, year: Part | None) -> Part:
        return part._replace(chronology=year.chronology, alternative_chronology=part.chronology) if year else part

    if (
        run.end
        and not run.is_single
        and (last is None or (last == first and run.start.chronology != run.end.chronology))
    ):
        return run
    return run._replace(start=dated(run.start, first), end=run.end and dated(run.end, last), by_months=False)
