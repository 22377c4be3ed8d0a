"""A schema document is read back into the model, as far as its extents go. Nothing else parses our own words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from marc2zh.extent.algebra.cutting import count_alike, may_overlap, within, without
from marc2zh.extent.algebra.lacking import all_in_doubt
from marc2zh.extent.algebra.order import with_months_counted
from marc2zh.extent.runs import Level, Levels, Part, Run
from marc2zh.extent.statements.notes import reading_of, under_notes, verdict_of
from marc2zh.extent.statements.numbering import parse
from marc2zh.extent.vocabulary import MONTH, Vocabulary
from marc2zh.model import Extent, Location, Place, Title, Unit
from marc2zh.schema.codes import UnitType
from marc2zh.schema.models import (
    BibPart,
    ChildEnumChronSummary,
    Chronology,
    CopyLocation,
    Enumeration,
    HoldingsStatement,
    HoldingsStructure,
    SiteLocation,
    SummaryEnum,
)
from marc2zh.text import SEPARATOR

_URI = re.compile(r"\b[a-zA-Z][a-zA-Z0-9+.-]*:(?://\S+|[\w-]+[:@]\S+)")
_LINK = re.compile(rf"(?:.*: )?{_URI.pattern}(?: \(.*)?")


def levels_of(top: Enumeration | Chronology | None, vocabulary: Vocabulary) -> Levels:
    if top is None:
        return ()
    depth, caption, value, below = top.__dict__.values()
    key = vocabulary.key(caption or "")
    if not key and isinstance(top, Chronology) and depth == 2:
        key = MONTH
    return Level(caption or "", value, key), *levels_of(below[0] if below else None, vocabulary)


def _part(numbers: Levels, dates: Levels) -> Part:
    only_dates = not dates and all(level.key.startswith("(") for level in numbers)
    return Part((), numbers) if only_dates else Part(numbers, dates)


def run_of(summary: SummaryEnum, vocabulary: Vocabulary) -> Run:
    start = _part(levels_of(summary.startingEnum, vocabulary), levels_of(summary.startingChron, vocabulary))
    end = _part(levels_of(summary.endingEnum, vocabulary), levels_of(summary.endingChron, vocabulary))
    return with_months_counted(Run(start, end if summary.endingEnum else None), vocabulary)


def _places(site: SiteLocation | None) -> Iterator[Place]:
    while site:
        yield Place(site.institutionOrSiteId or "", site.locationName)
        site = site.subLocation


class DocumentReader:
    def __init__(self, vocabulary: Vocabulary, retained: str, in_doubt: str) -> None:
        """By these words a note says that retention is limited, and that runs are in doubt."""
        self._vocabulary, self._retained, self._in_doubt = vocabulary, retained, in_doubt
        self._unknown = Extent(vocabulary.lexicon())

    def _of_runs(self, *runs: Run) -> Extent:
        return replace(self._unknown, recorded=runs)

    def _of_text(self, text: str) -> Extent:
        runs = reading_of(text, "", self._vocabulary).runs
        return self._of_runs(*runs) if runs else replace(self._unknown, texts=(text,))

    def _of_range(self, summary: SummaryEnum) -> Extent:
        if summary.startingEnum:
            return self._of_runs(run_of(summary, self._vocabulary))
        return self._of_text(summary.unstructuredSummaryEnum or "")

    def _of_summary(self, summary: ChildEnumChronSummary) -> Extent:
        if summary.childEnumChronSummaryStructured:
            return self._of_range(summary.childEnumChronSummaryStructured.primaryEnum)
        return self._of_text(summary.childEnumChronSummaryUnstructured or "")

    def _is_link(self, note: str) -> bool:
        """A link may be labelled with years, but says nothing of what is on the shelf."""
        found = _LINK.fullmatch(note)
        return bool(found) and not verdict_of(_URI.sub("", note), self._vocabulary).says_lacking

    def _effect(self, runs: Sequence[Run], text: str) -> list[Run]:
        """What a note says is lacking has been taken out already, so a part that is still stated is another copy's."""
        if text == self._in_doubt:
            return all_in_doubt(runs)
        if self._retained in text:
            runs = [run._replace(doubtful=True) if run.end is None else run for run in runs]
        return under_notes(runs, [text], self._vocabulary, only_doubts=True)

    def _under_note(self, runs: Sequence[Run], note: str) -> Sequence[Run]:
        """A note that names its runs, as in `v.1-v.5: Scattered`, says nothing of the others."""
        label, _, text = note.partition(": ")
        about = parse(label, self._vocabulary) if text else None
        if not about:
            return self._effect(runs, note)
        named = [run for run in runs if any(may_overlap(run, each) for each in about)]
        inside = within(named, about)
        left = self._effect(inside, text)
        if not all(count_alike(run, each) for run in named for each in about):
            return [*self._effect(named, text), *(run for run in runs if run not in named)]
        return runs if left == inside else [*left, *without(runs, about)]

    def _under(self, extent: Extent, notes: str | None) -> Extent:
        runs: Sequence[Run] = extent.recorded
        for note in (notes or "").split(SEPARATOR):
            if note and not self._is_link(note):
                runs = self._under_note(runs, _URI.sub("", note))
        return replace(extent, recorded=tuple(runs))

    def _of_part(self, part: BibPart, above: Levels) -> Extent:
        numbers = (*above, *levels_of(part.bibPartEnumeration, self._vocabulary))
        own = _part(numbers, levels_of(part.bibPartChronology, self._vocabulary))
        if part.childEnumChronSummary:
            extent = self._of_summary(part.childEnumChronSummary)
        elif part.childBibParts:
            extent = self._of_parts(part, numbers)
        else:
            extent = (
                self._of_runs(with_months_counted(Run(own, own), self._vocabulary)) if own.levels else self._unknown
            )
        if not part.numberOfPieces:  # it is stated, but its only pieces are gone
            extent = replace(extent, recorded=tuple(all_in_doubt(extent.recorded)))
        return self._under(extent, part.bibPartNotes)

    def _of_parts(self, parent: BibPart, above: Levels) -> Extent:
        return Extent.together([self._of_part(part, above) for part in parent.childBibParts])

    def unit(self, unit: BibPart) -> Unit:
        summary = unit.childEnumChronSummary
        extent = self._under(self._of_summary(summary) if summary else self._of_parts(unit, ()), unit.bibPartNotes)
        return Unit(unit.typeofUnitDesignator or UnitType.basic, extent, unit.physicalFormDesignator, unit.unitName)

    def unit_of_copy(self, copy: CopyLocation) -> Unit:
        """A copy has an element for its basic unit only."""
        summary = copy.copySummaryEnumeration
        return Unit(
            UnitType.basic,
            self._under(self._of_range(summary.primaryEnum), copy.copyNotes) if summary else self._unknown,
        )

    def location(self, statement: HoldingsStatement) -> Location:
        units = [] if statement.localHoldings else [Unit(UnitType.basic, self._unknown)]
        for local in statement.localHoldings:
            units += [*map(self.unit, local.bibView), *map(self.unit_of_copy, local.copyView)]
        noted = [replace(unit, extent=self._under(unit.extent, statement.holdingsNotes)) for unit in units]
        return Location(tuple(_places(statement.holdingsSiteLocation)), units=tuple(noted))

    def title(self, structure: HoldingsStructure) -> Title:
        return Title(structure.bibItemInfo.targetItemId, tuple(map(self.location, structure.holdingsStatement)))
