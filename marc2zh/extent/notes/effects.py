"""Turn a clause and the pattern that it matched into claims."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from marc2zh.extent.algebra.cutting import without
from marc2zh.extent.algebra.order import bounds, volumes_of
from marc2zh.extent.algebra.volume_years import year_part
from marc2zh.extent.claims.claim import BY_NOTATION, Among, Cause, Claim, Kind, MovingWall, Region, Side, Source
from marc2zh.extent.claims.placing import top_key
from marc2zh.extent.note_patterns import Effect, Match
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.notes.clauses import LINKS, LOSS, VERBS, has
from marc2zh.extent.notes.parts import BARE, YEAR_IN_TEXT, NamedParts, named_parts
from marc2zh.extent.notes.words import Word
from marc2zh.extent.runs import Part, Run
from marc2zh.extent.vocabulary import Vocabulary


class _Form(NamedTuple):
    """A claim that waits for its parts."""

    kind: Kind
    side: Side = Side.AT
    among: Among = Among.ALL
    cause: Cause = Cause.NOTE

    def of(self, parts: Run | None = None, wall: MovingWall | None = None) -> Claim:
        return Claim(self.kind, Region(parts, self.side if parts else Side.AT, self.among, wall), Source(self.cause))


_DOUBT, _LACKING = _Form(Kind.IN_DOUBT), _Form(Kind.LACKING)
_BEFORE, _AFTER = _Form(Kind.IN_DOUBT, Side.BEFORE), _Form(Kind.IN_DOUBT, Side.AFTER)
_END = _Form(Kind.ENDS, Side.AFTER, Among.OPEN, Cause.ENDED)
_UNSURE_END, _LAST_PART = _END._replace(kind=Kind.IN_DOUBT), _Form(Kind.IN_DOUBT, Side.AT, Among.OPEN, Cause.ENDED)
_OF_EACH_PART = {
    Effect.ENDS: [_END],
    Effect.ENDS_WITHIN: [_END, _LAST_PART],
    Effect.MAY_END: [_UNSURE_END],
    Effect.MAY_END_WITHIN: [_UNSURE_END, _LAST_PART],
    Effect.NOTHING_BEFORE: [_BEFORE],
    Effect.NOTHING_AFTER: [_AFTER._replace(cause=Cause.ENDED)],
    Effect.HELD: [_Form(Kind.HELD)],
}
_WALLS = {
    Effect.KEEPS_LATEST: _Form(Kind.WALL, among=Among.OPEN, cause=Cause.RETENTION),
    Effect.MAY_KEEP_LATEST: _Form(Kind.IN_DOUBT, among=Among.OPEN),
    Effect.EMBARGO: _Form(Kind.WALL, cause=Cause.EMBARGO),
    Effect.MAY_BE_EMBARGO: _Form(Kind.IN_DOUBT),
}
# The statement of a closed run may be older than the last discard.
_DISCARDED = _Form(Kind.IN_DOUBT, among=Among.CLOSED, cause=Cause.RETENTION)
_JOINTS = {Role.BEFORE, Role.PREPOSITION, Role.UNKNOWN}
_LONGEST_JOINT = 3

# These say where an open run ends or how much of it is kept, and name no lacking part.
OF_OPEN_RUNS = {*_WALLS, *_OF_EACH_PART, Effect.ENDED} - {Effect.HELD, Effect.NOTHING_BEFORE}


def end_claims(last: Part | None, *, is_last_held: bool, is_sure: bool) -> list[Claim]:
    """Claim that open runs end at a part, as an 008 does. Without a part, they are in doubt."""
    forms = [_END if is_sure else _UNSURE_END, *([] if is_last_held else [_LAST_PART])]
    return [form.of(Run(last, last)) for form in forms] if last else [_UNSURE_END.of()]


def _wall_claims(effect: Effect, words: Sequence[Word]) -> list[Claim]:
    is_embargo = effect in (Effect.EMBARGO, Effect.MAY_BE_EMBARGO)
    periods = [MovingWall(w.number, w.period.unit, is_embargo) for w in words if w.role is Role.COUNT and w.period]
    wall = periods[0] if len(periods) == 1 and not has(words, Role.PARTS, Role.AND) else None
    form = _WALLS[effect] if wall else _WALLS[effect]._replace(kind=Kind.IN_DOUBT, among=Among.OPEN)
    return [form.of(wall=wall), *([] if is_embargo else [_DISCARDED.of()])]


def _spanning(first: Run, last: Run) -> Run | None:
    """Return the run from one to the other, if they count alike and stand in this order."""
    one, other = bounds(first), bounds(last)
    is_in_order = one and other and one.keys[0] == other.keys[0] and one.high < other.low
    return Run(first.start, last.end) if is_in_order else None


def _only(runs: Sequence[Run]) -> list[Claim]:
    whole = runs[0] if len(runs) == 1 else _spanning(runs[0], runs[-1])
    if whole is None or any(run.doubt for run in runs):
        return [_DOUBT.of()]
    between = [_DOUBT.of(run._replace(doubt=None)) for run in without([whole], runs)] if len(runs) > 1 else []
    after = [_AFTER.of(Run(whole.end, whole.end))] if whole.end else []
    return [_BEFORE.of(Run(whole.start, whole.start)), *between, *after]


class ClauseClaims:
    """Makes the claims of one clause."""

    def __init__(self, words: Sequence[Word], vocabulary: Vocabulary) -> None:
        self._words, self._vocabulary = words, vocabulary

    def _role(self, at: int) -> Role | None:
        return self._words[at].role if 0 <= at < len(self._words) else None

    def named(self, at: int) -> NamedParts:
        word = self._words[at]
        if word.role is Role.DATE and (year := YEAR_IN_TEXT.search(word.text)):
            return NamedParts((Run(year_part(int(year[0])), year_part(int(year[0]))),))
        return named_parts(word.text, self._vocabulary)

    def _in_slots(self, slots: Sequence[int]) -> NamedParts:
        """Read the parts in angle brackets. Two such words are a volume and its issues: `v.3 lacks no.2`."""
        if len(slots) == 1:
            return self.named(slots[0])
        in_order = sorted((self._words[at] for at in slots), key=lambda word: word.kind.startswith("ISSUE"))
        volume, text = self.named(self._words.index(in_order[0])), ":".join(word.text for word in in_order)
        joined = named_parts(text, self._vocabulary)
        if joined.is_complete and all(len(run.start.levels) > 1 for run in joined.runs):
            return joined
        return volume._replace(runs=tuple([run._replace(doubt=BY_NOTATION) for run in volume.runs]))

    def _far_end(self, at: int) -> Run | None:
        """Return the range that these parts open, as in `from v.2 until v.4`."""
        for end in range(at + 1, min(at + 2 + _LONGEST_JOINT, len(self._words))):
            if end > at + 1 and self._role(end - 1) not in _JOINTS:
                break
            if self._role(end) is Role.PARTS and (first := self.named(at).runs) and (last := self.named(end).runs):
                return _spanning(first[-1], last[0])
        return None

    def _widened(self, at: int, is_end_of_range: bool) -> Iterator[Claim]:
        """Doubt some parts, and all that a word such as "after", "before" or "between" may add to them."""
        named, before, after = self.named(at), self._role(at - 1), self._role(at + 1)
        runs = named.runs
        yield from map(_DOUBT.of, runs if named.is_complete else [None])
        if not runs or is_end_of_range:
            return
        is_one = len(runs) == 1 and volumes_of(runs[0]).is_single
        is_left_hanging = after is Role.AT and at + 2 == len(self._words)
        if span := self._far_end(at) or (before is Role.BETWEEN and _spanning(runs[0], runs[-1])):
            yield _DOUBT.of(span)
        elif before is Role.BEFORE or after is Role.BACKWARDS:
            yield _BEFORE.of(runs[0])
        elif (
            before is Role.AFTER
            or after is Role.ET_CETERA
            or is_left_hanging
            or (before in (Role.FROM, Role.BEGUN) and is_one)
        ):
            yield _AFTER.of(runs[-1])

    def _doubts(self, places: Sequence[int]) -> list[Claim]:
        """Beside a volume or a year, an issue or a bare number lies within it."""
        wide = [at for at in places if self._words[at].kind not in ("ISSUE", "ISSUES", *BARE)]
        claims: list[Claim] = []
        is_end_of_range = False
        for at in wide or places:
            claims += self._widened(at, is_end_of_range)
            is_end_of_range = self._far_end(at) is not None
        return claims

    def _unclear(self, follows_loss: bool) -> list[Claim]:
        """Doubt the parts that a clause names. Without a word of loss, a number may be of anything."""
        places = [at for at, word in enumerate(self._words) if word.role is Role.PARTS]
        if has(self._words, LOSS):
            return self._doubts(places) or [_DOUBT.of()]
        if follows_loss or has(self._words, VERBS):
            return self._doubts(places)
        claims = self._doubts([at for at in places if self._words[at].kind not in BARE and self.named(at).runs])
        return [each._replace(region=each.region._replace(may_be_no_part=True)) for each in claims if each.region.parts]

    def _lacking(self, named: NamedParts, *, is_of_issues: bool) -> list[Claim]:
        """Under `missing issues`, a whole volume or year only has some that are missing."""
        lexicon = self._vocabulary.lexicon()

        def is_whole(run: Run) -> bool:
            key = top_key(run)
            return len(run.start.levels) == 1 and (not key or lexicon.counts_volumes(key))

        claims = [(_DOUBT if run.doubt or (is_of_issues and is_whole(run)) else _LACKING).of(run) for run in named.runs]
        return claims if named.is_complete else [*claims, _DOUBT.of()]

    def claims(self, match: Match, *, follows_loss: bool = False) -> list[Claim]:
        effect, slots = match.effect, match.slots
        if effect is Effect.UNCLEAR:
            return self._unclear(follows_loss)
        if effect in _WALLS:
            return _wall_claims(effect, self._words)
        if effect is Effect.HARMLESS:
            return []
        if effect is Effect.GONE:
            return [_LACKING.of()]
        if effect is Effect.ENDED:
            named = [at for at, word in enumerate(self._words) if word.role is Role.PARTS and word.kind not in BARE]
            spelled_out = [
                at for at in named if self._words[at].kind in ("LIST", "OPEN") and self._role(at - 1) not in LINKS
            ]
            return [_UNSURE_END.of(), *self._doubts(spelled_out)]
        if effect is Effect.IN_DOUBT:
            return self._doubts([at for at in slots if self._role(at) is Role.PARTS]) or [_DOUBT.of()]
        parts = self._in_slots(slots) if slots else NamedParts(is_complete=False)
        if effect in (Effect.LACKING, Effect.LACKING_ISSUES):
            return self._lacking(parts, is_of_issues=effect is Effect.LACKING_ISSUES)
        if not parts.runs:
            return [] if effect is Effect.HELD else [_DOUBT.of()]
        if effect is Effect.ONLY:
            return _only(parts.runs)
        runs = [Run(run.start, run.start) for run in parts.runs] if effect is Effect.NOTHING_BEFORE else parts.runs
        return [form.of(run) for run in runs for form in _OF_EACH_PART[effect]]
