"""A schema document is read back into the model, as far as its extents go. Nothing else parses our own words."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from marc2zh.extent.algebra.cutting import may_overlap
from marc2zh.extent.algebra.order import volumes_of, with_months_counted
from marc2zh.extent.claims.claim import Among, Cause, Claim, Kind, Region, Side, Source, doubt
from marc2zh.extent.note_patterns import Effect
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.notes.reading import claims_of, findings_in
from marc2zh.extent.runs import Level, Levels, Part, Run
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
    SummaryEnumSeq,
)
from marc2zh.tables.messages import Messages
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


def _may_touch(claim: Claim, about: Sequence[Run]) -> bool:
    """A note that names its runs says nothing of the others."""
    named = claim.region.parts
    return (
        not about or named is None or claim.region.side is not Side.AT or any(may_overlap(run, named) for run in about)
    )


def _places(site: SiteLocation | None) -> Iterator[Place]:
    while site:
        yield Place(site.institutionOrSiteId or "", site.locationName)
        site = site.subLocation


class DocumentReader:
    def __init__(self, vocabulary: Vocabulary, is_retention_policy: Callable[[str], bool], messages: Messages) -> None:
        self._vocabulary, self._is_retention_policy = vocabulary, is_retention_policy
        self._in_doubt, self._unstated = messages.label("inDoubt"), messages.label("unstated")
        self._unknown = Extent(vocabulary.lexicon())

    def _of_runs(self, *runs: Run) -> Extent:
        return Extent.of_runs(self._unknown.lexicon, runs)

    def of_text(self, text: str) -> Extent:
        read = read_statement(text, self._vocabulary)
        holdings = (read.judged(text, self._vocabulary),) if read.runs else ()
        return Extent(self._unknown.lexicon, holdings, read.unread if read.runs else (text,), text)

    def _of_range(self, summary: SummaryEnumSeq) -> Extent:
        first, second = summary.primaryEnum, summary.alternativeEnum
        if not first.startingEnum:
            return self.of_text(first.unstructuredSummaryEnum or "")
        run = run_of(first, self._vocabulary)
        if second:
            start, end = (levels_of(each, self._vocabulary) for each in (second.startingEnum, second.endingEnum))
            run = run._replace(
                start=run.start._replace(alternative=start), end=run.end and run.end._replace(alternative=end)
            )
        return self._of_runs(run)

    def _of_summary(self, summary: ChildEnumChronSummary) -> Extent:
        if summary.childEnumChronSummaryStructured:
            return self._of_range(summary.childEnumChronSummaryStructured)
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
            elif rest in (self._in_doubt, self._unstated):
                notes.append(_Note(self._in_doubt))
            elif notes and notes[-1].text != self._in_doubt and parse(piece, self._vocabulary):
                notes[-1] = notes[-1]._replace(text=notes[-1].text + SEPARATOR + piece)
            elif piece and not self._is_link(piece):
                notes.append(_Note(piece))
        return notes

    def _doubts(self, about: Sequence[Run], extent: Extent, source: Source) -> Iterator[Claim]:
        """Doubt the runs that a note names, whether or not the summary has them."""
        for named in about:
            has_issues = any(_is_finer(run, named) and may_overlap(run, named) for run in extent.recorded)
            yield Claim(Kind.IN_DOUBT, Region(None if has_issues else named), source._replace(runs=(named,)))
            yield Claim(Kind.HELD, Region(named), source)

    def _claims(self, note: _Note, extent: Extent, kind: UnitType) -> Iterable[Claim]:
        """What a note says is lacking has been taken out already, so a part that is still stated is another copy's."""
        text, about = note
        source = Source(Cause.NOTE, "note", text, about)
        if text in (self._in_doubt, self._unstated):
            return self._doubts(about, extent, source) if about else [Claim(Kind.IN_DOUBT, source=source)]
        if self._is_retention_policy(text):
            return [Claim(Kind.IN_DOUBT, Region(among=Among.OPEN), source)]
        quoted = read_statement(text, self._vocabulary)
        is_statement = quoted.has_remarks and bool(quoted.runs)
        findings = [
            each.as_doubt()
            for each in findings_in(text, self._vocabulary)
            if each.unit in (None, _UNITS.get(kind))
            and not (is_statement and each.effect is Effect.UNCLEAR and not each.has_loss)
        ]
        return [
            claim._replace(copy="")
            for claim in claims_of(findings, source)
            if claim.region.among is not Among.CLOSED and _may_touch(claim, about)
        ]

    def _under(self, extent: Extent, notes: str | None, kind: UnitType = UnitType.basic) -> Extent:
        # A statement that is quoted as a note has been read already.
        own_words = [note.text for note in self._notes(extent.words)]
        others = [note for note in self._notes(notes or "") if note.about or note.text not in own_words]
        return extent.limited_by([claim for note in others for claim in self._claims(note, extent, kind)])

    def _flat(self, extent: Extent, runs: Sequence[Run]) -> Extent:
        """Make one holding of a list of parts, so that a note on their unit is placed among them all."""
        return replace(extent, holdings=self._of_runs(*runs).holdings)

    def _of_part(self, part: BibPart, above: Levels) -> Extent:
        numbers = (*above, *levels_of(part.bibPartEnumeration, self._vocabulary))
        own = _part(numbers, levels_of(part.bibPartChronology, self._vocabulary))
        own = own._replace(alternative=levels_of(part.alternativeEnumeration, self._vocabulary))
        if part.childEnumChronSummary:
            extent = self._of_summary(part.childEnumChronSummary)
        elif part.childBibParts:
            extent = self._of_parts(part, numbers)
        else:
            extent = (
                self._of_runs(with_months_counted(Run(own, own), self._vocabulary)) if own.levels else self._unknown
            )
        if part.childCompletenessDesig is Completeness.complete and own.enumeration and not part.childEnumChronSummary:
            extent = self._flat(extent, [Run(own, own), *extent.derived])
        if not part.numberOfPieces:  # it is stated, but its only pieces are gone
            extent = extent.limited_by([doubt(Cause.PIECE)])
        return self._under(extent, part.bibPartNotes)

    def _of_parts(self, parent: BibPart, above: Levels) -> Extent:
        extent = Extent.together([self._of_part(part, above) for part in parent.childBibParts])
        return self._flat(extent, extent.derived)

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
            self._under(self._of_range(summary), copy.copyNotes) if summary else self._unknown,
        )

    def location(self, statement: HoldingsStatement) -> Location:
        units = [] if statement.localHoldings else [Unit(UnitType.basic, self._unknown)]
        for local in statement.localHoldings:
            units += [*map(self.unit, local.bibView), *map(self.unit_of_copy, local.copyView)]
        noted = [replace(unit, extent=self._under(unit.extent, statement.holdingsNotes, unit.kind)) for unit in units]
        return Location(tuple(_places(statement.holdingsSiteLocation)), units=tuple(noted))

    def title(self, structure: HoldingsStructure) -> Title:
        return Title(structure.bibItemInfo.targetItemId, tuple(map(self.location, structure.holdingsStatement)))
