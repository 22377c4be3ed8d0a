"""One clause of a note is read for its subject, its verb and its parts."""

from collections.abc import Iterator

from marc2zh.extent.algebra.lacking import volumes_of
from marc2zh.extent.algebra.order import years_of
from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.runs import MovingWall, Run
from marc2zh.extent.statements.findings import Effect, Finding
from marc2zh.extent.statements.note_clauses import (
    ENDING,
    GONE,
    HARMLESS,
    LINKS,
    PREDICATES,
    STRONG,
    UNITS,
    VERBS,
    WEAK,
    Clause,
    has,
    without_roles,
)
from marc2zh.extent.statements.note_parts import YEAR_IN_TEXT, NamedParts, named_parts
from marc2zh.extent.statements.note_ranges import spanning
from marc2zh.extent.statements.note_words import Word
from marc2zh.extent.statements.numbering import parse
from marc2zh.extent.vocabulary import VOLUME_RANK, Vocabulary

_TIME_UNITS = ("year", "month", "week", "day")


class ClauseReader:
    """It reads one clause."""

    def __init__(self, clause: Clause, vocabulary: Vocabulary) -> None:
        self._words, self._vocabulary = without_roles(clause, Role.EMPTY, Role.COPY, Role.NUMBERING), vocabulary
        verbs = [at for at, word in enumerate(self._words) if word.role in VERBS]
        self._verb, self._is_one_word = next(iter(verbs), None), len(clause) == 1
        # In "withdrawn because of missing pages" the second verb only gives a reason.
        if verbs[1:] and self._role(verbs[1] - 1) in LINKS and not has(self._words[verbs[1] :], Role.PARTS):
            del self._words[verbs[1] - 1 :]

    def _has(self, *roles: Role | set[Role]) -> bool:
        return has(self._words, *roles)

    def _role(self, index: int) -> Role | None:
        return self._words[index].role if 0 <= index < len(self._words) else None

    def _places(self, role: Role) -> list[int]:
        return [at for at, word in enumerate(self._words) if word.role is role]

    def _parts(self, index: int) -> NamedParts:
        return named_parts(self._words[index].text, self._vocabulary)

    def _follows_link(self, at: int) -> bool:
        """After the verb, other words may stand between: `withdrawn in favour of JSTOR access`."""
        before = at - 1
        while self._verb is not None and before > self._verb and self._role(before) in (Role.UNKNOWN, Role.ONLINE):
            before -= 1
        return self._role(before) in LINKS

    def _subject(self) -> Role | None:
        """Return THING, INDEX or SUPPLEMENT, if the verb is about such a thing and not about the parts themselves."""
        found = [
            word.role
            for at, word in enumerate(self._words)
            if word.role in (Role.THING, *UNITS)
            and not self._follows_link(at)
            and (self._role(at + 1) is not Role.UNKNOWN or at > (self._verb or 0))
        ]
        return Role.THING if Role.THING in found else next(iter(found), None)

    def _wall(self, *, is_embargo: bool) -> MovingWall | None:
        """Return the period, if the clause names just one: `2 years`, or `current year`."""
        periods = [(word.number, word.period) for word in self._words if word.role is Role.COUNT and word.period]
        latest = [self._words[at + 1].period for at in self._places(Role.LATEST) if self._role(at + 1) is Role.NOUN]
        periods = periods or [(1, period) for period in latest if period and period.is_one and not self._has(Role.AND)]
        if len(periods) != 1 or self._has(Role.PARTS):
            return None
        return MovingWall(periods[0][0], periods[0][1].unit, is_embargo)

    def _moving_wall(self) -> Finding | None:
        is_harmless, wall = self._has(HARMLESS), self._wall(is_embargo=False)
        if self._has(Role.EMBARGO) or (self._has(WEAK) and self._has(Role.LATEST) and not is_harmless):
            return Finding(Effect.EMBARGO, wall=self._wall(is_embargo=True), is_sure=not self._has(Role.HEDGE))
        if self._has(Role.REMOVED):
            is_limited = wall is not None and wall.unit in _TIME_UNITS and not self._has(Role.LATEST)
        elif self._verb is not None:
            return None
        elif self._has(Role.KEEP):
            is_until = any(self._role(at + 1) is not Role.PARTS for at in self._places(Role.BEFORE))
            is_limited = is_until or self._has(Role.COUNT, Role.LATEST)
            is_limited = is_limited and (not is_harmless or (self._has(Role.ONLY) and wall is not None))
        else:
            is_limited = self._has(Role.LATEST) and (self._has(Role.ONLY) or wall is not None)
            is_limited = is_limited or (self._has(Role.HELD) and wall is not None and wall.unit in _TIME_UNITS)
            is_limited = is_limited and not is_harmless and (self._has(Role.ONLY) or not self._has(Role.UNKNOWN))
        is_sure = self._has(Role.KEEP, Role.REMOVED, Role.ONLY) and not self._has(Role.UNKNOWN, Role.HEDGE, HARMLESS)
        return Finding(Effect.RETENTION, wall=wall, is_sure=is_sure) if is_limited else None

    def _ending(self, verb: int) -> Iterator[Finding]:
        role, places = self._role(verb), self._places(Role.PARTS)
        at = next((each for each in places if each > verb), places[-1] if places else None)
        if at is None:
            dates = (YEAR_IN_TEXT.search(self._words[each].text) for each in self._places(Role.DATE))
            year = next((found[0] for found in dates if found), "")
            yield Finding(
                Effect.ENDED, parse(year, self._vocabulary) or () if year else (), is_last_held=False, is_sure=False
            )
            return
        runs, is_exact, has_caption = self._parts(at)
        runs = runs if has_caption or all(years_of(run.start) for run in runs) else ()
        is_one = is_exact and len(runs) == 1 and runs[0].is_single
        if runs and (role is Role.SUSPENDED or not is_one) and at > verb and self._role(at - 1) is not Role.AFTER:
            yield Finding(Effect.INCOMPLETE, runs)
            if runs[-1].end and not is_one and role is Role.SUSPENDED:
                return
        is_last_held = self._role(at - 1) is Role.AFTER or (role is Role.CEASED and self._role(at - 1) is not Role.FROM)
        is_sure = role is not Role.SUSPENDED and not self._has(Role.HEDGE, Role.RESTORED, Role.ONLINE)
        is_sure = is_sure and not has(self._words[:verb], Role.UNKNOWN, Role.TOPIC)  # something else may have ended
        is_known = is_one and self._role(at - 1) is not Role.BEFORE
        yield Finding(Effect.ENDED, runs if is_known else (), is_last_held=is_last_held, is_sure=is_sure)

    def _relative(self, at: int, effect: Effect) -> Iterator[Finding]:
        """A word such as "after" or "before" widens the parts. Without one they have the effect as they stand."""
        runs, link = self._parts(at).runs, self._role(at - 1)
        is_one = len(runs) == 1 and volumes_of(runs[0]).is_single
        if not runs:
            yield Finding(Effect.INCOMPLETE)
        elif link is Role.BETWEEN:
            span = spanning(runs[0], runs[-1])
            yield Finding(Effect.INCOMPLETE, (span,) if span else runs)
        elif link is Role.BEFORE or self._role(at + 1) is Role.BACKWARDS:
            yield Finding(Effect.ONLY, (Run(runs[-1].end or runs[-1].start, None),))
            yield Finding(Effect.INCOMPLETE, runs)
        elif link is Role.AFTER or self._role(at + 1) is Role.ONWARDS or (link in (Role.FROM, Role.BEGUN) and is_one):
            if link is Role.AFTER and runs[0].is_single:
                yield Finding(Effect.ENDED, runs[:1], is_sure=False)
            yield Finding(Effect.INCOMPLETE, (Run(runs[0].start, None),))
        else:
            yield Finding(effect, runs)

    def _counts_issues(self, word: Word) -> bool:
        return word.role is Role.NOUN and self._vocabulary.rank(word.text.lower()) > VOLUME_RANK

    def _is_plain(self, verb: int, at: int) -> bool:
        """Tell whether the clause says no more than that these very parts are gone."""
        last = max(verb, at)
        core = self._words[: next((each for each in range(last, len(self._words)) if self._role(each) in LINKS), None)]
        if self._role(verb) not in GONE or self._has(Role.HEDGE, Role.RESTORED) or not self._parts(at).is_exact:
            return False
        is_finer = all(len(run.start.levels) > 1 or len(run.start.chronology) > 1 for run in self._parts(at).runs)
        if any(map(self._counts_issues, core)) and not is_finer:
            return False
        return not has(core, Role.UNKNOWN, Role.SOME, Role.COUNT, Role.ONLINE, Role.FORM, STRONG - GONE, WEAK)

    def _of_parts(self, verb: int, at: int) -> Iterator[Finding]:
        runs, _, has_caption = self._parts(at)
        is_number = not has_caption and any(not years_of(run.start) for run in runs)
        if is_number and (
            any(map(self._counts_issues, self._words)) or self._role(at + 1) in (Role.NOUN, Role.UNKNOWN)
        ):
            yield Finding(Effect.INCOMPLETE)  # it counts issues, or numbers those of some volume
            return
        effect = Effect.LACKING if self._is_plain(verb, at) else Effect.INCOMPLETE
        beyond = self._words[at + 1 :] if at > verb else self._words[:at]
        if effect is Effect.LACKING and len(runs) > 1 and has(beyond, PREDICATES):
            # In "lacks v.3, v.5 damaged" the list may end anywhere.
            nearest, others = (runs[:1], runs[1:]) if at > verb else (runs[-1:], runs[:-1])
            yield from (Finding(effect, nearest), Finding(Effect.INCOMPLETE, others))
            return
        yield from self._relative(at, effect)

    def _is_date_of_event(self, verb: int, at: int) -> bool:
        """Tell whether this is the year of `withdrawn 2019`, or of `v.3 missing since 2019`."""
        if at < verb or not self._parts(at).is_one_date:
            return False
        is_second = any(each < at for each in self._places(Role.PARTS)) and not self._has(Role.ONWARDS)
        return self._role(verb) is Role.REMOVED or self._role(at - 1) is Role.FROM or is_second

    def _lacking(self, verb: int) -> Iterator[Finding]:
        places = [at for at in self._places(Role.PARTS) if not self._is_date_of_event(verb, at)]
        if not places and self._has(Role.HEDGE) and self._has(Role.TOPIC):
            return  # "Ask at the desk if an issue is missing"
        if self._has(STRONG) and (exception := next(iter(self._places(Role.EXCEPTION)), None)) is not None:
            yield from self._all_but(places, exception)
        elif not places:
            is_whole = self._role(verb) in GONE and not self._has(Role.NOUN, Role.SOME, Role.COUNT, Role.UNKNOWN)
            yield Finding(Effect.LACKING if is_whole else Effect.INCOMPLETE)
        elif len(places) == 1:
            yield from self._of_parts(verb, places[0])
        else:
            yield from self._one_within_another(verb, places)

    def _all_but(self, places: list[int], exception: int) -> Iterator[Finding]:
        """In `withdrawn except v.3` the verb is about all other parts, and in `v.1-5 lost except v.3` about those."""
        named = [self._parts(at).runs for at in places if at < exception]
        kept = self._parts(places[0]).runs if len(places) == 1 and not named else ()
        yield Finding(Effect.ONLY, kept) if kept else Finding(Effect.INCOMPLETE, named[0] if len(named) == 1 else ())

    def _one_within_another(self, verb: int, places: list[int]) -> Iterator[Finding]:
        """In `v.3 lacks no.2` and `lacks no.2 of v.3`, only v.3 is in doubt."""
        named = [self._parts(at) for at in places]
        if not all(each.runs for each in named):
            yield Finding(Effect.INCOMPLETE)
            return
        firsts = [each.runs[0].start.levels[0] for each in named]
        if firsts[0].key == firsts[1].key and places[0] < verb and not named[0].runs[0].is_single:
            yield from self._of_parts(verb, places[1])  # v.1-9 lacks v.3
            return
        is_low = [self._vocabulary.rank(level.key) > VOLUME_RANK if level.key else places[0] < verb for level in firsts]
        is_low[0] = is_low[0] and bool(firsts[0].key)
        for at, is_within in zip(places, is_low, strict=True):
            if not is_within or all(is_low):
                yield from self._relative(at, Effect.INCOMPLETE)

    def _is_unclear(self, at: int) -> bool:
        """An unknown word beside a part may take it away, unless it only qualifies a harmless word."""
        if not self._has(HARMLESS, PREDICATES, Role.TITLE):
            return True
        if not self._has(HARMLESS, Role.TITLE) and self._has(Role.UNKNOWN, Role.NEGATION):
            return True
        return (
            any(self._role(at + step) is Role.UNKNOWN and self._role(at + 2 * step) not in HARMLESS for step in (-1, 1))
            and self._subject() is None
        )

    def _is_online_only(self) -> bool:
        return self._has(Role.ONLINE) and self._has(Role.ONLY, Role.CHANGED)

    def _implied_end(self, named: list[int]) -> list[Finding]:
        """`Last volume: v.3`, `received until 1993` and `switched to online in 1994` end an open run without a verb."""
        runs = self._parts(named[0]).runs if len(named) == 1 else ()
        if len(runs) != 1 or not runs[0].is_single:
            return [Finding(Effect.ENDED, is_sure=False)] if self._has(Role.NO_LONGER) and not named else []
        before, link = self._words[: named[0]], self._role(named[0] - 1)
        if self._is_online_only() and link not in (Role.AFTER, Role.BEFORE, Role.FROM):
            return [Finding(Effect.ENDED, runs, is_last_held=False, is_sure=False), Finding(Effect.INCOMPLETE, runs)]
        is_last = has(before, Role.LAST, Role.LATEST) and link is not Role.BEFORE
        is_held_to = has(before, Role.HELD) and link in (Role.BEFORE, Role.PREPOSITION)
        is_plain = not self._has(Role.UNKNOWN, Role.ONLY, Role.SOME, Role.NEGATION)
        return [Finding(Effect.ENDED, runs, is_sure=False)] if is_plain and (is_last or is_held_to) else []

    def _bounds_of_holding(self, at: int) -> list[Finding]:
        """`Holdings begin with v.3` and `nothing after 1995` leave in doubt what a statement has beyond that."""
        runs, _, has_caption = self._parts(at)
        said = {word.role for word in self._words} - {Role.PARTS, Role.PREPOSITION, Role.AT}
        is_of_holdings, said = Role.NOUN in said, said - {Role.NOUN}
        if len(runs) != 1 or not runs[0].is_single:
            return []
        has_start = said in ({Role.BEGUN}, {Role.FROM}, {Role.ONWARDS}) and is_of_holdings
        is_held_from = said == {Role.HELD, Role.ONWARDS} or (said == {Role.HELD, Role.FROM} and has_caption)
        if has_start or is_held_from or said == {Role.NEGATION, Role.BEFORE}:
            return [Finding(Effect.ONLY, (Run(runs[0].start, None),))]
        if said == {Role.NEGATION}:
            return [Finding(Effect.INCOMPLETE, runs)]  # "Nothing for 1993"
        if (said == {Role.LAST} and is_of_holdings) or said == {Role.NEGATION, Role.AFTER}:
            return [Finding(Effect.ENDED, runs, is_sure=False, ends_closed_runs=True)]
        return []

    def _without_verb(self) -> Iterator[Finding]:
        places = self._places(Role.PARTS)
        named = [at for at in places if self._parts(at).has_caption or YEAR_IN_TEXT.search(self._words[at].text)]
        is_about_parts = (
            bool(named) or self._has(Role.NOUN, Role.COUNT, Role.HELD, Role.KEEP, Role.RESTORED) or self._is_one_word
        )
        is_limiting = is_about_parts and not self._has(HARMLESS, Role.TITLE)
        is_denied = any(self._role(at + 1) in (Role.NOUN, Role.PARTS) for at in self._places(Role.NEGATION))
        is_replaced = self._has(Role.ONLINE) and self._has(Role.CHANGED, Role.RESTORED)
        if len(named) == 1 and (outer := self._bounds_of_holding(named[0])):
            yield from outer
        elif not self._has(HARMLESS, Role.TITLE) and (ends := self._implied_end(named)):
            yield from ends
        elif is_limiting and (self._has(Role.SOME) or is_denied or is_replaced or (named and self._is_online_only())):
            yield from (each for at in named for each in self._relative(at, Effect.INCOMPLETE))
            if not named:
                yield Finding(Effect.INCOMPLETE)
        elif is_limiting and self._has(Role.ONLY) and not self._has(Role.ONLINE, Role.FORM):
            is_plain = (
                len(named) == 1 and not self._has(Role.UNKNOWN, Role.NOUN, LINKS) and self._parts(named[0]).is_exact
            )
            yield Finding(Effect.ONLY, self._parts(named[0]).runs) if is_plain else Finding(Effect.INCOMPLETE)
        else:
            for at in places:
                if self._parts(at).has_caption and self._is_unclear(at):
                    yield from self._relative(at, Effect.UNCLEAR)

    def _with_verb(self, verb: int) -> Iterator[Finding]:
        if self._role(verb) in ENDING:
            return self._ending(verb)
        if not self._has(STRONG):
            is_about_parts = self._has(Role.PARTS, Role.NOUN, Role.COUNT) or not self._has(Role.UNKNOWN)
            if self._has(Role.TOPIC, Role.THING, Role.COMMITMENT) or not is_about_parts:
                return iter(())
        return self._lacking(verb)

    def findings(self) -> list[Finding]:
        subject = self._subject()
        if self._has(Role.HARMLESS) or (self._has(Role.COMMITMENT) and not self._has(STRONG, ENDING)):
            return []
        if subject and [word.role for word in self._words] == [Role.PARTS, subject, Role.ONLY] and self._parts(0).runs:
            return [Finding(Effect.INCOMPLETE, self._parts(0).runs, has_verb=False)]  # "v.4 index only"
        if wall := self._moving_wall():
            found = [wall]
        elif subject is Role.THING:
            return []
        elif self._verb is None:
            found = [each._replace(has_verb=False) for each in self._without_verb()]
        else:
            found = list(self._with_verb(self._verb))
        return [each._replace(unit=subject) for each in found] if subject in UNITS else found
