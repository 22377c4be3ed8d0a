"""Find where a claim falls on a run: by its number first, and else by its years.

`missing v.6-8` falls on the volumes 6 to 8 of `1(1965)-11(1975)`, and so on the years 1970 to 1972.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from marc2zh.extent.algebra.cutting import count_alike, without
from marc2zh.extent.algebra.order import NO_END, bounds, volumes_of, years_of, years_spanned
from marc2zh.extent.algebra.volume_years import volume_of, year_part, yearly, years_at
from marc2zh.extent.claims.claim import Cause, Claim, Kind, Side
from marc2zh.extent.numerals import Span, is_year, numbers, overlap
from marc2zh.extent.runs import Level, Part, Run
from marc2zh.extent.vocabulary import ISSUE_RANK, YEAR, Lexicon

_TWO_DIGITS = re.compile("[0-9]{2}")
_LETTER_AFTER_NUMBER = re.compile(r"(?<=[0-9])[A-Za-z]\b")
_USUAL_ISSUES = 12  # in a volume
_MOST_NUMBERINGS = 50  # that a note's part is compared with, which keeps the work linear


class Reach(NamedTuple):
    """How far a claim reaches on one run. With neither numbers nor years, it may touch any of it."""

    claim: Claim
    numbers: Run | None = None  # undated, and with the run's own captions
    years: Span | None = None  # that it may touch
    whole_years: Span | None = None  # that it has all of
    is_exact: bool = False  # else the claim's parts only lie somewhere in it

    @property
    def takes_out(self) -> bool:
        return self.is_exact and self.claim.kind is Kind.LACKING


def top_key(run: Run) -> str | None:
    """Return the key of the caption that a run counts by, or None if it goes by years."""
    levels = run.start.enumeration
    return levels[0].key if levels and levels[0].key != YEAR else None


def renamed(named: Run, like: Run) -> Run:
    """Give the named parts the run's top caption, so that `v.6` can be compared with `1(1965)-11(1975)`."""
    top = like.start.enumeration[0]

    def part(old: Part) -> Part:
        if not old.enumeration:
            return old
        return old._replace(enumeration=(top._replace(value=old.enumeration[0].value), *old.enumeration[1:]))

    return named._replace(start=part(named.start), end=named.end and part(named.end))


def _undated(run: Run) -> Run:
    return Run(Part(run.start.enumeration), run.end and Part(run.end.enumeration))


def _unlettered(volumes: Run) -> Run:
    """`v.51A` is some of v.51."""

    def part(old: Part) -> Part:
        return Part(tuple([each._replace(value=_LETTER_AFTER_NUMBER.sub("", each.value)) for each in old.enumeration]))

    return Run(part(volumes.start), volumes.end and part(volumes.end))


def _whole_years(named: Run) -> Span | None:
    """Return the years that some dates cover whole: `1992/93-1995:Mar.` has 1993 and 1994."""
    first, last = years_of(named.start), years_of(named.end) if named.end else (NO_END, NO_END)
    if not first or not last:
        return None
    is_start_cut, is_end_cut = (bool(part and len(part.levels) > 1) for part in (named.start, named.end))
    low, high = first[1] + is_start_cut, last[0] - is_end_cut
    return (low, high) if low <= high else None


def _volumes_in(named: Run, run: Run) -> tuple[Run, bool] | None:
    """Return a yearly run's volumes of some dates, and whether they are nothing but those dates."""
    by_year, when = yearly([run]), years_spanned(named)
    if by_year is None or when is None:
        return None
    ends = [part for part in (named.start, named.end) if part]
    is_exact = all(
        len(part.levels) == 1 and not part.enumeration and (own := years_of(part)) and own[1] - own[0] == by_year.extra
        for part in ends
    )
    margin = 0 if is_exact else by_year.extra
    first, last = when[0] - by_year.offset - margin, when[1] - by_year.offset - by_year.extra + margin
    if last < 1:
        return None
    return _undated(Run(by_year.volume(max(first, 1)), by_year.volume(last) if named.end else None)), is_exact


def _by_years(claim: Claim, named: Run, run: Run, *, is_exact: bool) -> Reach:
    """Place parts by their dates. They are exact only if the note names nothing but dates, or a year's issues."""
    when, whole = years_spanned(named), _whole_years(named) if is_exact else None
    if volumes := _volumes_in(named, run):
        return Reach(claim, volumes[0], when, whole, is_exact and volumes[1])
    if top_key(named) is not None:
        return Reach(claim, None, when)
    is_comparable = bool(named.start.enumeration) or top_key(run) is None
    return Reach(claim, named if is_comparable and bounds(named) else None, when, whole, is_exact)


def _by_number(claim: Claim, named: Run, run: Run, *, is_exact: bool) -> Reach:
    """Place parts that have the run's own caption."""
    undated = _undated(named)
    if bounds(undated._replace(pattern=run.pattern)) is None:
        undated, is_exact = _unlettered(volumes_of(undated)), False  # such as the issue `2a`
    span = bounds(undated._replace(pattern=run.pattern))
    if span is None:
        return Reach(claim, None, years_spanned(named))
    is_exact = is_exact and not named.by_months
    first, last = years_at(run, span.low[0]), years_at(run, span.high[0])
    when, by_year = years_spanned(named), yearly([run])
    if by_year is None:
        return Reach(claim, undated, when or (first[0], last[1]), None, is_exact)
    when = when or (first[0], last[1])
    whole = first[1] + (len(span.low) > 1), last[0] - (len(span.high) > 2)
    outer = min(when[0], first[0]), max(when[1], last[1])
    return Reach(claim, undated, outer, whole if is_exact and whole[0] <= whole[1] else None, is_exact)


def _fits_its_years(named: Run, run: Run) -> bool:
    """Whether the years that a note gives its numbers can be the run's. An issue may fall in a neighbouring year."""
    for part in filter(None, (named.start, named.end)):
        number, when = numbers(part.enumeration[0].value) if part.enumeration else None, years_of(part)
        if number and when:
            margin = int(len(part.enumeration) > 1 or len(part.chronology) > 1)
            first, last = years_at(run, number[0])[0], years_at(run, number[1])[1]
            if not overlap(when, (first - margin, last + margin)):
                return False
    return True


def _has_numbers_of(run: Run, named: Run) -> bool:
    first = numbers(run.start.enumeration[0].value)
    is_numbered = run.end is not None and top_key(Run(run.end, None)) == top_key(run)
    last = numbers(run.end.enumeration[0].value) if run.end and is_numbered else None
    span = bounds(volumes_of(named))
    return bool(span and first and span.high[0] >= first[0] and (last is None or span.low[0] <= last[1]))


def _as_years(named: Run) -> Run | None:
    """Read `vols. 1938-1939` as years."""
    ends = [part for part in (named.start, named.end) if part]
    if not all(len(part.enumeration) == 1 and is_year(part.enumeration[0].value) for part in ends):
        return None
    start, *end = (Part((), (Level(YEAR, part.enumeration[0].value, YEAR),)) for part in ends)
    return Run(start, end[0] if end else None)


def _short_years(named: Run) -> list[Run]:
    """Return the years that a bare `92` or `92-94` may mean."""
    ends = [each.enumeration + each.chronology for each in (named.start, named.end or named.start)]
    if not all(len(end) == 1 and not end[0].key and _TWO_DIGITS.fullmatch(end[0].value) for end in ends):
        return []
    first, last = (int(end[0].value) for end in ends)
    return [Run(year_part(century + first), year_part(century + last)) for century in (1900, 2000)]


def _beside(reach: Reach, side: Side) -> Reach:
    """Turn the reach of some parts into that of all after them, or all before them."""
    own, years, whole = reach.numbers, reach.years, reach.whole_years
    if own and own.start.enumeration:
        lowest = Part((own.start.enumeration[0]._replace(value="0"),))
        around = Run(own.start, None) if side is Side.AFTER else Run(lowest, own.end)
        others = without([around], [own]) if reach.is_exact else []
        own = _undated(others[0]) if len(others) == 1 else around
    else:
        own = None
    if years and side is Side.AFTER:
        years = (whole[1] + 1 if whole and whole[1] == years[1] else years[0], NO_END)
    elif years:
        years = (0, whole[0] - 1 if whole and whole[0] == years[0] else years[1])
    return Reach(reach.claim, own, years)


class Placer:
    """Places claims on the runs of one holding, which it knows so as to tell which numbering a note means."""

    def __init__(self, runs: Sequence[Run], lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._by_key: dict[str | None, list[Run]] = {}
        self._is_own: dict[Run, bool] = {}
        for run in runs:
            self._by_key.setdefault(top_key(run), []).append(run)

    def _runs_like(self, named: Run) -> list[Run]:
        """Return the runs that surely count as the named parts do."""
        key = top_key(named)
        own = self._by_key.get(key) or (self._by_key.get("", []) if key and self._lexicon.counts_volumes(key) else [])
        return own[:_MOST_NUMBERINGS]

    def _is_of_own_numbering(self, named: Run) -> bool:
        if named not in self._is_own:
            runs = self._runs_like(named)
            self._is_own[named] = any(_has_numbers_of(run, named) and _fits_its_years(named, run) for run in runs)
        return self._is_own[named]

    def _names_a_gap(self, named: Run, key: str | None) -> bool:
        """`no.22-62` is the gap of `1-21, 63-216`, whatever its caption. A small number may fit by chance."""
        span = bounds(_undated(named))
        own = [each for run in self._by_key.get(key, [])[:_MOST_NUMBERINGS] if (each := bounds(volumes_of(run)))]
        if span is None or len(span.keys) > 1 or any(span.overlaps(each) for each in own):
            return False
        follows = any(each.high[0] + 1 == span.low[0] for each in own)
        precedes = any(span.high[0] + 1 == each.low[0] for each in own)
        return (follows and precedes) or ((follows or precedes) and span.high[0] > _USUAL_ISSUES)

    def counts_alike(self, named: Run, run: Run) -> bool | None:
        """Whether the named numbers are the run's: surely (True), perhaps (False), or not (None)."""
        key, own = top_key(named), top_key(run)
        if key is None or own is None:
            return None
        if key == own:
            return True
        (series, _, caption), (own_series, _, own_caption) = key.rpartition(":"), own.rpartition(":")
        if caption and not self._lexicon.counts_volumes(caption):
            are_issues = self._lexicon.rank(caption) == self._lexicon.rank(own_caption) == ISSUE_RANK
            return False if caption == own_caption or are_issues else None
        if caption and own_caption and not self._lexicon.counts_volumes(own_caption):
            return None
        is_same_caption = caption == own_caption or not caption or not own_caption
        has_rival = key in self._by_key or (not key and len(self._by_key.keys() - {None}) > 1)
        return series == own_series and is_same_caption and not has_rival

    def _of_numbers(self, claim: Claim, named: Run, run: Run) -> list[Reach] | None:
        is_alike, when = self.counts_alike(named, run), years_spanned(named)
        key = top_key(named) or ""
        if key != top_key(run) and ":" in key and key in self._by_key:
            return []  # it names its series, and that has runs of its own
        if is_alike is None and not when:
            is_elsewhere = self._is_of_own_numbering(named) or self._names_a_gap(named, top_key(run))
            return [] if is_elsewhere and top_key(run) is not None else None
        if top_key(run) is None:
            return [_by_years(claim, named, run, is_exact=False)]
        own = renamed(named, run)
        if not _fits_its_years(own, run):
            # Either may be the slip, unless the number is plainly of another numbering.
            by_years = _by_years(claim, named, run, is_exact=False)
            if is_alike is None or self._is_of_own_numbering(named):
                return [by_years]
            return [by_years, _by_number(claim, _undated(own), run, is_exact=False)]
        if is_alike is None and (key in self._by_key or not yearly([run])):
            return [_by_years(claim, named, run, is_exact=False)]
        return [_by_number(claim, own, run, is_exact=is_alike is not False)]

    def _of_parts(self, claim: Claim, named: Run, run: Run) -> list[Reach] | None:
        """Return None if the parts cannot be placed, as a running number cannot among volumes."""
        if top_key(named) is None:
            return [_by_years(claim, named, run, is_exact=True)]
        if self._is_of_own_numbering(named):
            return self._of_numbers(claim, named, run)
        if (years := _as_years(named)) and not (top_key(run) and _has_numbers_of(run, named)):
            return [_by_years(claim, years, run, is_exact=top_key(run) is None)]
        reaches, dated = self._of_numbers(claim, named, run), years_spanned(run)
        if not dated or (top_key(run) is not None and _has_numbers_of(run, named)):
            return reaches
        short = [each for each in _short_years(named) if overlap(years_spanned(each) or dated, dated)]
        return (
            [*(reaches or ()), *(_by_years(claim, each, run, is_exact=False) for each in short)] if short else reaches
        )

    def _stood_by(self, claim: Claim, run: Run) -> list[Reach]:
        """Reach what the claim's field states. Another field's single issue stays certain in a doubtful volume."""
        own = claim.source.runs
        if not own or any((each.start, each.end) == (run.start, run.end) for each in own):
            return [Reach(claim)]
        is_issue = len(run.start.enumeration) > 1 and volumes_of(run).is_single
        if is_issue and all(len(each.start.enumeration) == 1 for each in own):
            return []
        return [
            _by_number(claim, renamed(each, run), run, is_exact=False)
            if top_key(run) is not None
            else _by_years(claim, each, run, is_exact=False)
            for each in own
            if (self.counts_alike(each, run) and _fits_its_years(each, run)) or count_alike(run, volumes_of(each))
        ]

    def reaches(self, claim: Claim, run: Run) -> list[Reach]:
        """Return where the claim falls in the run's numbering and years, which may be outside the run."""
        named, side = claim.region.parts, claim.region.side
        if named is None:
            return self._stood_by(claim, run)
        found = self._of_parts(claim, named, run)
        if found is None:
            own = claim.source.runs or (run,)
            is_of_one_volume = all(volumes_of(each).is_single and volume_of(each.start) for each in own)
            return [] if claim.region.may_be_no_part and not is_of_one_volume else self._stood_by(claim, run)
        if side is not Side.AT:
            return [_beside(each, side) for each in found]
        # Of a run that its own field calls incomplete, something is there.
        is_marked = run.doubt is not None and run.doubt.source.cause is Cause.NOTE
        return [each._replace(is_exact=False) for each in found] if is_marked or named.doubt else found
