"""A schema document is read back into the model, as far as its extents go. Nothing else parses our own words."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from marc2zh.extent.algebra.cutting import count_alike, may_overlap, within, without
from marc2zh.extent.algebra.lacking import all_in_doubt, less, volumes_of
from marc2zh.extent.algebra.order import with_months_counted
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.runs import Cause, Level, Levels, Part, Run, Why
from marc2zh.extent.statements.findings import Effect, only_doubt
from marc2zh.extent.statements.note_grammar import findings_in
from marc2zh.extent.statements.notes import under_findings
from marc2zh.extent.statements.numbering import parse
from marc2zh.extent.statements.reading import read_statement
from marc2zh.extent.vocabulary import MONTH, Vocabulary
from marc2zh.model import Extent, Location, Place, Title, Unit
from marc2zh.schema.codes import Completeness, UnitType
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

_UNITS = {UnitType.indexUnit: Role.INDEX, UnitType.supplement: Role.SUPPLEMENT}


class _Note(NamedTuple):
    text: str
    about: tuple[Run, ...] = ()  # the runs that stand before it, as in `v.1-v.5: Scattered`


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


def _is_finer(run: Run, named: Run) -> bool:
    """Some issues of a volume may be certain while the volume is not."""
    return (
        volumes_of(run).is_single
        and len(run.start.enumeration) > len(named.start.enumeration) > 0
        and (volumes_of(named) == named)
    )


def _places(site: SiteLocation | None) -> Iterator[Place]:
    while site:
        yield Place(site.institutionOrSiteId or "", site.locationName)
        site = site.subLocation


class DocumentReader:
    def __init__(self, vocabulary: Vocabulary, is_retention_policy: Callable[[str], bool], in_doubt: str) -> None:
        """`in_doubt` has the words by which a note says that runs are in doubt."""
        self._vocabulary, self._is_retention_policy, self._in_doubt = vocabulary, is_retention_policy, in_doubt
        self._unknown = Extent(vocabulary.lexicon())

    def _of_runs(self, *runs: Run) -> Extent:
        return replace(self._unknown, recorded=runs)

    def of_text(self, text: str) -> Extent:
        read = read_statement(text, self._vocabulary)
        return replace(self._unknown, recorded=read.runs, texts=read.unread if read.runs else (text,), words=text)

    def _of_range(self, summary: SummaryEnum) -> Extent:
        if summary.startingEnum:
            return self._of_runs(run_of(summary, self._vocabulary))
        return self.of_text(summary.unstructuredSummaryEnum or "")

    def _of_summary(self, summary: ChildEnumChronSummary) -> Extent:
        if summary.childEnumChronSummaryStructured:
            return self._of_range(summary.childEnumChronSummaryStructured.primaryEnum)
        return self.of_text(summary.childEnumChronSummaryUnstructured or "")

    def _is_link(self, note: str) -> bool:
        """A link may be labelled with years, but says nothing of what is on the shelf."""
        return bool(_LINK.fullmatch(note)) and not any(each.has_verb for each in findings_in(note, self._vocabulary))

    def _notes(self, text: str) -> list[_Note]:
        """The separator of notes may also stand within one, as in `Lacks v.3; v.5`."""
        notes: list[_Note] = []
        for piece in text.split(SEPARATOR):
            label, _, rest = piece.partition(": ")
            if rest and not self._is_link(piece) and (about := parse(label, self._vocabulary)):
                notes.append(_Note(rest, about))
            elif rest == self._in_doubt:
                notes.append(_Note(rest))
            elif notes and notes[-1].text != self._in_doubt and parse(piece, self._vocabulary):
                notes[-1] = notes[-1]._replace(text=notes[-1].text + SEPARATOR + piece)
            elif piece and not self._is_link(piece):
                notes.append(_Note(piece))
        return notes

    def _effect(self, runs: Sequence[Run], text: str, kind: UnitType) -> list[Run]:
        """What a note says is lacking has been taken out already, so a part that is still stated is another copy's."""
        if text == self._in_doubt:
            return all_in_doubt(runs)
        if self._is_retention_policy(text):
            return [run if run.end else run.in_doubt() for run in runs]
        left = list(runs)
        quoted = read_statement(text, self._vocabulary)
        is_statement = quoted.has_remarks and bool(quoted.runs)
        for finding in findings_in(text, self._vocabulary):
            if finding.unit in (None, _UNITS.get(kind)) and not (is_statement and finding.effect is Effect.UNCLEAR):
                closed = [run for run in left if run.end] if finding.effect is Effect.RETENTION else []
                others = [run for run in left if not run.end] if closed else left
                left = closed + under_findings(others, [only_doubt(finding)], Why(Cause.NOTE, text), self._vocabulary)
        return left

    def _under_note(self, runs: Sequence[Run], note: _Note, kind: UnitType) -> Sequence[Run]:
        """A note that names its runs says nothing of the others."""
        text, about = note
        if not about:
            return self._effect(runs, text, kind)
        named = [run for run in runs if any(may_overlap(run, each) for each in about)]
        unlisted = []
        if text == self._in_doubt:
            unlisted = all_in_doubt(about)
            named = [run for run in named if not all(_is_finer(run, each) for each in about if may_overlap(run, each))]
        others = [run for run in runs if run not in named] + unlisted
        if not all(count_alike(run, each) for run in named for each in about):
            left = less(named, incomplete=about) if text == self._in_doubt else self._effect(named, text, kind)
            return [*left, *others]
        inside = within(named, about)
        left = self._effect(inside, text, kind)
        return [*named, *others] if left == inside else [*left, *without(named, about), *others]

    def _under(self, extent: Extent, notes: str | None, kind: UnitType = UnitType.basic) -> Extent:
        runs: Sequence[Run] = extent.recorded
        # A statement that is quoted as a note has been read already.
        own_words = [note.text for note in self._notes(extent.words)]
        for note in self._notes(notes or ""):
            if note.about or note.text not in own_words:
                runs = self._under_note(runs, note, kind)
        return replace(extent, recorded=tuple(runs))

    def _of_part(self, part: BibPart, above: Levels) -> Extent:
        numbers = (*above, *levels_of(part.bibPartEnumeration, self._vocabulary))
        own = _part(numbers, levels_of(part.bibPartChronology, self._vocabulary))
        if part.childEnumChronSummary:
            extent = self._of_summary(part.childEnumChronSummary)
        elif part.childBibParts:
            extent = self._of_parts(part, numbers)
            if part.childCompletenessDesig is Completeness.complete and own.enumeration:
                extent = replace(extent, recorded=(Run(own, own), *extent.recorded))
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
        summary, kind = unit.childEnumChronSummary, unit.typeofUnitDesignator or UnitType.basic
        extent = self._under(
            self._of_summary(summary) if summary else self._of_parts(unit, ()), unit.bibPartNotes, kind
        )
        return Unit(kind, extent, unit.physicalFormDesignator, unit.unitName)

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
        noted = [replace(unit, extent=self._under(unit.extent, statement.holdingsNotes, unit.kind)) for unit in units]
        return Location(tuple(_places(statement.holdingsSiteLocation)), units=tuple(noted))

    def title(self, structure: HoldingsStructure) -> Title:
        return Title(structure.bibItemInfo.targetItemId, tuple(map(self.location, structure.holdingsStatement)))
