"""What a note says is applied to the runs that it stands by. Doubt covers only the parts that it can touch."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from marc2zh.extent.algebra.cutting import count_alike, within, without
from marc2zh.extent.algebra.endings import behind_wall, ended, in_doubt_after
from marc2zh.extent.algebra.lacking import Mark, all_in_doubt, explained, less, questioned, volumes_of
from marc2zh.extent.algebra.order import years_of, years_spanned
from marc2zh.extent.algebra.uniting import with_captions
from marc2zh.extent.algebra.volume_years import year_part
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.numerals import overlap
from marc2zh.extent.runs import Cause, Part, Run, Why
from marc2zh.extent.statements.findings import Effect, Finding, only_doubt
from marc2zh.extent.statements.note_grammar import findings_in
from marc2zh.extent.vocabulary import Lexicon, Vocabulary

_TWO_DIGITS = re.compile("[0-9]{2}")


def _in_doubt(runs: list[Run], own: Sequence[Run], mark: Mark) -> list[Run]:
    """Another field may state the same parts, and a doubt holds for those too, but not for single issues of them."""
    if not own:
        return list(map(mark, runs))
    ends = {(run.start, run.end) for run in own}
    is_of_volumes = all(len(run.start.enumeration) == 1 for run in own)
    left = []
    for run in runs:
        if (run.start, run.end) in ends:
            left.append(mark(run))
        elif is_of_volumes and len(run.start.enumeration) > 1 and volumes_of(run).is_single:
            left.append(run)
        else:
            left += less([run], incomplete=[each for each in own if count_alike(run, volumes_of(each))], mark=mark)
    return left


def _top_key(run: Run) -> str | None:
    return run.start.enumeration[0].key if run.start.enumeration else None


def _with_key(run: Run, like: Run) -> Run:
    def renamed(part: Part) -> Part:
        top = [like.start.enumeration[0]._replace(value=level.value) for level in part.enumeration[:1]]
        return Part(tuple(top), part.chronology[:1])

    return Run(renamed(run.start), run.end and renamed(run.end))


def _under_named(runs: list[Run], named: list[Run], is_lacking: bool, lexicon: Lexicon) -> list[Run]:
    """The runs count alike. Of another series or caption, a part may still be theirs: t.3 is probably v.3."""
    key = _top_key(runs[0])
    own, unsure = [], []
    for part in named:
        other = _top_key(part)
        is_other_volume = bool(
            key and other and key != other and lexicon.counts_volumes(key) and lexicon.counts_volumes(other)
        )
        if is_other_volume and not years_of(part.start):
            unsure.append(_with_key(part, runs[0]))
        else:
            own.append(part)
    return less(runs, own, unsure) if is_lacking else less(runs, (), own + unsure)


def _short_years(finding: Finding, runs: list[Run]) -> list[Run]:
    """In `Missing 92`, a bare number that is no volume of these runs may be a year."""
    years = []
    for part in finding.parts:
        ends = [each.levels for each in (part.start, part.end or part.start)]
        is_short = all(len(end) == 1 and not end[0].key and _TWO_DIGITS.fullmatch(end[0].value) for end in ends)
        if is_short and not within(runs, with_captions([part], runs)):
            first, last = (int(end[0].value) for end in ends)
            years += [(century + first, century + last) for century in (1900, 2000)]
    dated = [span for run in runs if (span := years_spanned(run))] if years else []
    return [
        Run(year_part(first), year_part(last))
        for first, last in years
        if any(overlap(span, (first, last)) for span in dated)
    ]


def _under_parts(runs: list[Run], finding: Finding, own: Sequence[Run], vocabulary: Vocabulary) -> list[Run]:
    lexicon, keys = vocabulary.lexicon(), set(map(_top_key, runs))
    parts = with_captions(finding.parts, runs)
    if years := _short_years(finding, runs):
        runs = less(runs, incomplete=years)
    named = [
        part
        for part in parts
        if not (key := _top_key(part)) or {key, ""} & keys or years_of(part.start) or lexicon.counts_volumes(key)
    ]
    is_lacking, is_issue_named = finding.effect is Effect.LACKING, len(named) < len(parts)
    runs = [
        run for _, alike in groupby(runs, _top_key) for run in _under_named(list(alike), named, is_lacking, lexicon)
    ]
    # An issue without its volume is of the field's own parts. In unknown words, its number may be of anything.
    is_one_volume = all(volumes_of(run).is_single for run in own or runs)
    if is_issue_named and (finding.effect is not Effect.UNCLEAR or is_one_volume):
        return _in_doubt(runs, own, Run.in_doubt)
    return runs


def _only(runs: list[Run], parts: Sequence[Run], own: Sequence[Run]) -> list[Run]:
    parts = with_captions(parts, runs)
    if own and len(own) < len(runs) and parts[-1].end:
        return _in_doubt(runs, own, Run.in_doubt)
    left = []
    for run in runs:
        inside, outside = within([run], parts), all_in_doubt(without([run], parts))
        before = outside[:1] if outside and years_of(outside[0].start) == years_of(run.start) else []
        is_by_years = not run.start.enumeration or all(count_alike(run, part) for part in parts)
        left += [*before, *inside, *outside[len(before) :]] if is_by_years else _only_by_years(run, parts)
    return left


def _only_by_years(run: Run, parts: Sequence[Run]) -> list[Run]:
    """The run keeps its numbers, and the years before those that are named are in doubt."""
    first, when = years_of(run.start), years_spanned(parts[0])
    if len(parts) > 1 or parts[0].end or first is None or when is None:
        return [run.in_doubt()]
    earlier = Run(Part((), run.start.chronology[:1]), Part((), parts[0].start.chronology[:1]))
    return less([run], incomplete=[earlier], mark=Run.in_doubt) if first[0] < when[0] else [run]


def _behind_wall(run: Run, finding: Finding, words: str) -> Run:
    cause = Cause.RETENTION if finding.effect is Effect.RETENTION else Cause.EMBARGO
    if run.end and cause is Cause.RETENTION:
        return explained([run.in_doubt()], cause)[0]  # the statement may be older than the last discard
    if run.end and finding.wall is None:
        return run
    return behind_wall(run, Why(cause if finding.is_sure else Cause.NOTE, words, finding.wall))


def _is_date_of_loss(finding: Finding, runs: Sequence[Run]) -> bool:
    """The year of `Missing 2019` names no part if the runs ended long before."""
    if finding.effect is not Effect.LACKING or len(finding.parts) != 1 or finding.parts[0].start.enumeration:
        return False
    when, ends = years_of(finding.parts[0].start), [years_of(run.end) for run in runs]
    return finding.parts[0].is_single and all(when and end and end[1] + 1 < when[0] for end in ends)


def _under(runs: list[Run], finding: Finding, own: Sequence[Run], words: str, vocabulary: Vocabulary) -> list[Run]:
    if finding.effect is Effect.ENDED:
        last = finding.parts[0].start if finding.parts else None
        if last and finding.ends_closed_runs:
            runs = [each for run in runs for each in in_doubt_after(run, last)]
        return ended(runs, last, is_last_held=finding.is_last_held, is_sure=finding.is_sure)
    if finding.effect in (Effect.RETENTION, Effect.EMBARGO):
        starts = {run.start for run in own}
        return [
            run if own and run.end and run.start not in starts else _behind_wall(run, finding, words) for run in runs
        ]
    if not finding.parts or _is_date_of_loss(finding, runs):
        return _in_doubt(runs, own, questioned if finding.effect is Effect.LACKING else Run.in_doubt)
    if finding.effect is Effect.ONLY:
        return _only(runs, finding.parts, own)
    return _under_parts(runs, finding, own, vocabulary)


def under_findings(
    runs: Sequence[Run], findings: Iterable[Finding], why: Why, vocabulary: Vocabulary, own: Sequence[Run] = ()
) -> list[Run]:
    """`own` has the runs that the note's field states. Without any, the note stands by all."""
    left = explained(runs, Cause.NOTATION)
    for finding in findings:
        left = explained(_under(left, finding, own, why.words, vocabulary), why.cause, why.words)
    return left


def under_note(runs: Sequence[Run], note: str, vocabulary: Vocabulary, unit: Role | None = None) -> list[Run]:
    """The note stands in no record, so it is not known which copy the runs are of."""
    findings = [
        only_doubt(each) if each.copy else each for each in findings_in(note, vocabulary) if each.unit in (None, unit)
    ]
    return under_findings(runs, findings, Why(Cause.NOTE, note), vocabulary)
