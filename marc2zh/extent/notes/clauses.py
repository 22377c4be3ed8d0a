"""Group a note's words into clauses, and give each word the class that its neighbours show it to have."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from marc2zh.extent.note_vocabulary import Role
from marc2zh.extent.notes.parts import BARE
from marc2zh.extent.notes.words import Word

SENTENCE, SEMICOLON = ".", ";"
GONE = {Role.ABSENT, Role.REMOVED}
# A clause with one of these limits its run, unless a pattern says otherwise.
LOSS = {*GONE, Role.DEFECTIVE, Role.SCATTERED}
VERBS = {*LOSS, Role.UNAVAILABLE, Role.EXCEPTION, Role.CEASED, Role.CANCELLED, Role.SUSPENDED, Role.CONTINUED}
UNITS = {Role.INDEX, Role.SUPPLEMENT}
LINKS = {Role.PREPOSITION, Role.WITH, Role.REASON, Role.AT, Role.FROM, Role.AFTER, Role.BEFORE}

_SUBJECTS = {Role.PARTS, Role.EMPTY, Role.COPY, Role.NOUN, Role.THING, Role.PAPERWORK, Role.HEDGE, Role.AND}
_SUBJECTS |= LINKS | UNITS
_SILENT = (Role.EMPTY, Role.COPY, Role.NUMBERING)
_TOPICS = (Role.TOPIC, Role.THING, Role.PAPERWORK, Role.COMMITMENT, Role.OBTAINED, *UNITS)


class Clause(NamedTuple):
    words: list[Word]  # without those that say nothing, such as "the"
    after: str  # the mark before it: a full stop, a semicolon, or else nothing
    copy: str  # that it names


def has(words: Sequence[Word], *roles: Role | Container[Role]) -> bool:
    """Whether any of the words has one of these roles."""
    return any(word.role is role if isinstance(role, Role) else word.role in role for role in roles for word in words)


def _is_name(words: Sequence[Word], index: int) -> bool:
    return 0 <= index < len(words) and words[index].role is Role.UNKNOWN and words[index].text[0].isupper()


def _with_names(words: Sequence[Word]) -> Iterator[Word]:
    """A name after "in" is a place. The verb in a name, such as `Lost Creek`, is none."""
    before, is_in_place = None, False
    for index, word in enumerate(words):
        is_in_place = _is_name(words, index) and (before is Role.AT or is_in_place)
        if is_in_place:
            yield word.in_role(Role.TOPIC)
        elif word.role in VERBS and word.text.istitle() and before not in (None, Role.STOP, Role.PAUSE, Role.PARTS):
            is_in_name = _is_name(words, index - 1) or _is_name(words, index + 1)
            is_in_name = is_in_name and not has(words[index + 1 : index + 3], Role.PARTS)
            yield word.in_role(Role.UNKNOWN) if is_in_name else word
        else:
            yield word
        before = before if word.role is Role.EMPTY else word.role


def _in_context(words: list[Word]) -> Iterator[Word]:
    """`current year` is a period. An unknown word beside a part may be its verb, unless it is like `tightly bound`."""
    for index, word in enumerate(words):
        before, after = words[max(index - 1, 0) : index], words[index + 1 : index + 2]
        if word.role is Role.NOUN and word.period and word.period.is_one and has(before, Role.LATEST):
            yield word.as_count(1)
        elif word.role is Role.UNKNOWN and not has(before + after, _TOPICS):
            is_beside_part = any(
                each.role is Role.PARTS and each.kind not in (*BARE, "YEAR") for each in before + after
            )
            yield word._replace(kind="STRANGE") if is_beside_part else word
        else:
            yield word


def _goes_on(words: Sequence[Word], rest: Sequence[Word]) -> bool:
    """A comma or a bracket ends no subject that waits for its verb, nor a heading that waits for its parts."""
    if all(word.role in _SUBJECTS for word in words) or has(rest[:1], Role.EXCEPTION, Role.HEDGE):
        return True
    return has(rest[:1], Role.PARTS) and not has(words, Role.PARTS) and not has(rest[1:3], VERBS)


def _clause(words: list[Word], after: str) -> Clause:
    copy = next((str(word.number) for word in words if word.role is Role.COPY), "")
    return Clause(list(_in_context([word for word in words if word.role not in _SILENT])), after, copy)


def clauses_of(note: Sequence[Word]) -> Iterator[Clause]:
    """Divide a note at its punctuation. The words of a title are left out, since they mean nothing here."""
    words = list(_with_names(note))
    own: list[Word] = []
    after, is_title, is_quoted = SENTENCE, False, False
    for index, word in enumerate(words):
        # A title may have full stops and commas, so it ends at one only where a loss is stated after it.
        following = words[index + 1 : index + 3]
        ends_title = word.role in (Role.STOP, Role.PAUSE) and has(following, LOSS) and has(following, Role.PARTS)
        if word.text == SEMICOLON or (ends_title and not is_quoted):
            is_title = False
        if is_title or (word.role is Role.PAUSE and _goes_on(own, words[index + 1 : index + 4])):
            continue
        if word.role in (Role.STOP, Role.PAUSE, Role.BUT):
            yield _clause(own, after)
            own, after = [], SEMICOLON if word.text == SEMICOLON else SENTENCE if word.role is Role.STOP else ""
            continue
        is_quoted = word.role is Role.QUOTATION
        own.append(word.in_role(Role.TITLE) if is_quoted else word)
        is_title = own[-1].role in (Role.TITLE, Role.CONTINUED)
    yield _clause(own, after)
