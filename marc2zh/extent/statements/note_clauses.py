"""A note's words are grouped into clauses, each with one verb at most."""

from collections.abc import Container, Iterator, Sequence

from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.statements.note_words import Word

Clause = list[Word]

GONE = {Role.ABSENT, Role.REMOVED}
# These beat a word about use or place in their clause, and the weak ones do not.
STRONG = {*GONE, Role.DEFECTIVE, Role.SCATTERED}
WEAK = {Role.UNAVAILABLE, Role.EXCEPTION}
ENDING = {Role.CEASED, Role.CANCELLED, Role.SUSPENDED, Role.CONTINUED}
VERBS = STRONG | WEAK | ENDING
UNITS = {Role.INDEX, Role.SUPPLEMENT}
HARMLESS = {Role.TOPIC, Role.BEGUN, Role.PUBLISHED, Role.THING, Role.COMMITMENT, *UNITS}
PREDICATES = {Role.TOPIC, Role.BEGUN, Role.FORM, Role.ONLINE, Role.HELD, Role.AVAILABLE, Role.RESTORED, Role.KEEP}
LINKS = {Role.PREPOSITION, Role.AT, Role.FROM, Role.AFTER, Role.BEFORE}

_SUBJECTS = {Role.PARTS, Role.EMPTY, Role.COPY, Role.NOUN, Role.THING, Role.HEDGE, Role.AND, *LINKS, *UNITS}
_BETWEEN_NEGATION_AND_VERB = {Role.EMPTY, Role.NOUN, Role.PARTS, Role.PREPOSITION, Role.HEDGE, Role.LATEST}
# What a verb becomes after "not". "Not missing" says that a part is there.
_NEGATED = {
    Role.HELD: Role.ABSENT,
    Role.PUBLISHED: Role.ABSENT,
    Role.KEEP: Role.REMOVED,
    Role.AVAILABLE: Role.UNAVAILABLE,
}
_NEGATED |= dict.fromkeys(VERBS, Role.HELD)


def has(clause: Sequence[Word], *roles: Role | Container[Role]) -> bool:
    return any(word.role is role if isinstance(role, Role) else word.role in role for role in roles for word in clause)


def without_roles(clause: Sequence[Word], *roles: Role) -> Clause:
    return [word for word in clause if word.role not in roles]


def _is_name(words: Sequence[Word], index: int) -> bool:
    return 0 <= index < len(words) and words[index].role is Role.UNKNOWN and words[index].text[0].isupper()


def _with_names(words: Sequence[Word]) -> Iterator[Word]:
    """A name after "in" is a place. The verb in a name, such as `Lost Creek`, is none."""
    for index, word in enumerate(words):
        before = next(
            (each.role for each in reversed(words[max(index - 3, 0) : index]) if each.role is not Role.EMPTY), None
        )
        if before is Role.AT and _is_name(words, index):
            yield word._replace(role=Role.TOPIC)
        elif word.role in VERBS and word.text.istitle() and before not in (None, Role.STOP, Role.PAUSE, Role.PARTS):
            is_in_name = _is_name(words, index - 1) or _is_name(words, index + 1)
            is_in_name = is_in_name and not has(words[index + 1 : index + 3], Role.PARTS)
            yield word._replace(role=Role.UNKNOWN) if is_in_name else word
        else:
            yield word


def _with_paperwork(words: Sequence[Word]) -> Iterator[Word]:
    """In `v.4 lacks barcode` the barcode is what is lacking. In `v.4 lost fee paid` more is said of the fee."""
    follows_parts = False
    for index, word in enumerate(words):
        if word.role is Role.PAPERWORK:
            after = words[index + 1 : index + 3]
            has_own_words = has(after[:1], Role.UNKNOWN, Role.TOPIC, Role.PARTS, Role.EMPTY)
            is_subject = has(after[:1], Role.EMPTY) and has(after, VERBS)
            word = word._replace(role=Role.TOPIC if follows_parts and has_own_words and not is_subject else Role.THING)
        follows_parts = word.role is Role.PARTS or (follows_parts and word.role not in (Role.STOP, Role.PAUSE))
        yield word


def _states_loss(pair: Sequence[Word]) -> bool:
    return has(pair, STRONG) and has(pair, Role.PARTS)


def _with_negations(words: Sequence[Word]) -> list[Word]:
    result: list[Word] = []
    negation = None
    for word in words:
        if negation is not None and word.role in _NEGATED:
            result[negation] = result[negation]._replace(role=Role.EMPTY)
            word = word._replace(role=_NEGATED[word.role])
        if word.role in (Role.NEGATION, Role.NO_LONGER):
            negation = len(result)
        elif word.role not in _BETWEEN_NEGATION_AND_VERB:
            negation = None
        result.append(word)
    return result


def _goes_on(clause: Clause, rest: Sequence[Word]) -> bool:
    """A comma or a bracket ends no subject that waits for its verb, nor a heading that waits for its parts."""
    if all(word.role in _SUBJECTS for word in clause) or has(rest[:1], Role.EXCEPTION, Role.HEDGE):
        return True
    return has(rest[:1], Role.PARTS) and not has(clause, Role.PARTS) and not has(rest[1:3], VERBS)


def _second_starts(clause: Clause) -> int:
    """Return where the words start that belong to a second verb, which follows these."""
    first = next(index for index, word in enumerate(clause) if word.role in VERBS)
    later = range(first + 1, len(clause))
    if joints := [index for index in later if clause[index].role is Role.AND]:
        return joints[-1]
    if has(clause[:first], Role.PARTS):
        return next((index for index in later if clause[index].role is Role.PARTS), len(clause))
    return len(clause)


def clauses_of(note: Sequence[Word]) -> Iterator[tuple[Clause, bool]]:
    """Each clause comes with whether it begins a sentence."""
    words = list(_with_paperwork(_with_negations(list(_with_names(note)))))
    clause: Clause = []
    is_first, is_title, is_quoted = True, False, False
    for index, word in enumerate(words):
        # A title may have full stops and commas, so it ends at one only where a loss is stated after it.
        ends_title = word.role in (Role.STOP, Role.PAUSE) and _states_loss(words[index + 1 : index + 3])
        if word.text == ";" or (ends_title and not is_quoted):
            is_title = False
        if is_title or (word.role is Role.PAUSE and _goes_on(clause, words[index + 1 : index + 4])):
            continue
        if word.role in (Role.STOP, Role.PAUSE, Role.BUT):
            yield clause, is_first
            clause, is_first = [], word.role is Role.STOP
            continue
        if word.role in VERBS and has(clause, VERBS) and clause[-1].role not in VERBS | LINKS:
            start = _second_starts(clause)
            yield clause[:start], is_first
            clause, is_first = clause[start:], False
        is_quoted = word.role is Role.QUOTATION
        clause.append(word._replace(role=Role.TITLE) if is_quoted else word)
        is_title = clause[-1].role in (Role.TITLE, Role.CONTINUED)
    yield clause, is_first
