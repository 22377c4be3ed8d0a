"""A note is cut into words. Each has a role, and the numbering that names some parts is one word.

`Lacks v.3, v.5; ask staff` is a verb, parts, a stop, and two words about access.
"""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from marc2zh.extent.note_vocabulary import WORD, PeriodWord, Role, plain
from marc2zh.extent.notes.parts import AND_AFTER, kind_of
from marc2zh.extent.numerals import from_roman, is_year
from marc2zh.extent.vocabulary import VOLUME_RANK, Vocabulary

_ADDRESS = r"[a-zA-Z][a-zA-Z0-9+.-]{0,20}://\S*[^\s;,.)]|www\.\S+|(?<![\w.-])[\w.-]{1,64}@[\w.-]+"
_DATE = (
    r"(?<![\w./:-])(?<!\. )(?:(?:\d\d?/\d\d?/|\d\d?-\d\d?-)(?:\d\d){1,2}|\d\d?/\d{4}|\d{4}-?[01]\d-?[0-3]\d)(?![\d/-])"
)
_TOKEN = re.compile(rf"{_ADDRESS}|\(s\)|(?P<date>{_DATE})|(?P<digits>[0-9]+)|(?P<word>{WORD.pattern})|(?P<mark>[^\s.])")
_DECADE = re.compile(r"((?:1[5-9]|20)\d)0['’]?s\b")
_WITHIN_PHRASE = " .-'’/\xa0"
_IN_NUMBERING = set("-–—/:,;()[]=&№#")
_MARKS = {";": Role.STOP, "!": Role.STOP, "。": Role.STOP, "&": Role.AND, "+": Role.AND, "?": Role.HEDGE}
_MARKS |= dict.fromkeys(",()[]<>{}", Role.PAUSE)
_VERBS = (Role.ABSENT, Role.REMOVED, Role.DEFECTIVE, Role.NEGATION, Role.EMPTY)
_CLOSERS = {"(": ")", "[": "]"}
_SERIAL_WORDS = ("caption", "series")
_LONGEST_ABBREVIATION, _LONGEST_SENTENCE = 4, 20
_TIME_UNITS = ("year", "month", "week", "day")
_LIST_MARKS = (",", ";", ":")


class Word(NamedTuple):
    role: Role
    text: str
    start: int
    end: int
    number: int = 0  # of a count
    period: PeriodWord | None = None
    kind: str = ""  # the class that patterns know it by

    def in_role(self, role: Role) -> "Word":
        return self._replace(role=role, kind=role.name)

    def as_count(self, number: int) -> "Word":
        is_time = self.period is not None and self.period.unit in _TIME_UNITS
        return self._replace(role=Role.COUNT, number=number, kind="TIME" if is_time else Role.COUNT.name)


class _Token(NamedTuple):
    kind: str  # date, digits, word or mark, or else the role of a code
    text: str
    start: int
    end: int


def _is_glued_caption(word: str, vocabulary: Vocabulary) -> int:
    """Return where the caption starts in a word such as the `Lacksv` of `Lacksv.3`, or 0."""
    roles = vocabulary.of_notes.roles
    if len(word) > 30 or (plain(word),) in roles or vocabulary.is_caption(word):
        return 0
    known = (at for at in range(len(word) - 1, 2, -1) if (plain(word[:at]),) in roles)
    return next((at for at in known if vocabulary.is_caption(word[at:])), 0)


def _tokens(text: str, vocabulary: Vocabulary) -> list[_Token]:
    tokens = []
    for role, pattern in vocabulary.of_notes.codes.items():
        tokens += [_Token(role, found[0], *found.span()) for found in pattern.finditer(text) if found[0]]
        text = pattern.sub(lambda found: " " * len(found[0]), text)
    for found in _TOKEN.finditer(text):
        kind, (start, end) = found.lastgroup, found.span()
        is_numbered = kind == "word" and text[end : end + 3].lstrip(". ")[:1].isdigit()
        if is_numbered and (at := _is_glued_caption(found[0], vocabulary)):
            tokens.append(_Token("word", text[start : start + at], start, start + at))
            start += at
        if kind:
            tokens.append(_Token(kind, text[start:end], start, end))
    return sorted(tokens, key=lambda token: token.start)


class _Cutter:
    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self._text, self._vocabulary, self._known = text, vocabulary, vocabulary.of_notes
        self._tokens = _tokens(text, vocabulary)
        self._words: list[Word] = []
        self._numbering_starts = 0

    def _at(self, index: int) -> _Token:
        return self._tokens[index] if 0 <= index < len(self._tokens) else _Token("", "", *[len(self._text)] * 2)

    def _gap(self, index: int) -> str:
        return self._text[self._at(index - 1).end : self._at(index).start] if index else ""

    def _kind_in_statements(self, index: int) -> str:
        token = self._at(index)
        if token.kind != "word":
            return ""
        return self._vocabulary.phrases.get((plain(token.text),), ("", None))[0]

    def _phrase(self, index: int) -> tuple[Role, int]:
        """Return the role and the length of the longest phrase that starts here."""
        phrase: tuple[str, ...] = ()
        found, at = (Role.UNKNOWN, 1), index
        while self._at(at).kind == "word":
            phrase += (plain(self._at(at).text),)
            if phrase in self._known.roles:
                found = self._known.roles[phrase], at + 1 - index
            if phrase not in self._known.beginnings:
                break
            at += 2 if self._at(at + 1).text in _WITHIN_PHRASE else 1
        return found

    def _is_value(self, index: int) -> bool:
        token = self._at(index + (self._at(index).text == "["))
        is_roman = token.text.isupper() or (token.text.islower() and self._gap(index).startswith("."))
        return token.kind == "digits" or (token.kind == "word" and is_roman and bool(from_roman(token.text)))

    def _is_caption(self, index: int) -> bool:
        """A caption without a number, as in "some issues", is only a noun."""
        if self._kind_in_statements(index) not in _SERIAL_WORDS or self._phrase(index)[0] is Role.SUPPLEMENT:
            return False
        if is_year(self._at(index + 1).text) and self._at(index).text.endswith("s") and self._gap(index + 1) == " ":
            return False  # "issues 1992-1993"
        is_ordinal = self._at(index - 1).kind == "digits" and self._gap(index).startswith(".")
        return self._is_value(index + 1) or is_ordinal or self._is_glued(index - 1)

    def _is_glued(self, index: int) -> bool:
        """Tell whether this is the ending of `3rd` or the letter of `3a`."""
        token = self._at(index)
        if token.kind != "word" or self._at(index - 1).kind != "digits" or self._gap(index):
            return False
        return (len(token.text) == 1 and token.text.isascii()) or (
            token.text.lower(),
        ) in self._vocabulary.ordinal_endings

    def _series_length(self, index: int) -> int:
        for length in (2, 1):
            phrase = tuple(plain(self._at(index + ahead).text) for ahead in range(length))
            if self._vocabulary.phrases.get(phrase, ("", None))[0] == "named series":
                return length
        return 0

    def _count(self, index: int) -> Word | None:
        """Return a count such as `2 years`, `12-month` or `two issues`."""
        token = self._at(index)
        number = int(token.text) if token.kind == "digits" and len(token.text) < 4 else 0
        number = number or self._known.numbers.get(plain(token.text), 0)
        at = index + 1 + (self._at(index + 1).text == "-")
        period = self._known.periods.get(plain(self._at(at).text))
        if not number or not period or "." in self._gap(at) or self._at(at + 1).kind == "digits":
            return None
        end = self._at(at).end
        return Word(Role.COUNT, self._text[token.start : end], token.start, end, period=period).as_count(number)

    def _opens_run(self, index: int) -> int:
        """Return the length of `and after`, or of a plus sign that joins no two parts."""
        role, length = self._phrase(index)
        if self._at(index).text == "+":
            following = self._at(index + 1)
            is_joint = following.kind == "digits" or (
                following.kind == "word" and self._phrase(index + 1)[0] not in _VERBS
            )
            return int(not is_joint)
        return length if role is Role.ONWARDS else 0

    def _is_unit_in_list(self, index: int) -> bool:
        """Whether a supplement or an index is one member of a list, and not the subject of the clause."""
        if not self._vocabulary.unit_of(self._at(index).text):
            return False
        earlier = self._text[self._numbering_starts : self._at(index).start]
        return any(mark in earlier for mark in _LIST_MARKS) or self._at(index + 1).text in _LIST_MARKS[:2]

    def _numbering_length(self, index: int, is_inside: bool) -> int:
        """Return how many tokens from here may belong to some numbering."""
        token, (role, length) = self._at(index), self._phrase(index)
        if token.kind == "digits":
            return int(self._is_caption(index - 1) or not self._count(index))
        if is_inside and (own := self._opens_run(index) or self._is_unit_in_list(index)):
            return int(own)
        if token.text == "+":
            return int(is_inside and self._is_caption(index + 1))  # `v.2 + v.4`
        if token.kind != "word":
            is_bracketed_year = token.text == "(" and is_year(self._at(index + 1).text) and self._follows_verb()
            is_unsure_year = token.text == "?" and self._at(index + 1).text == ")"
            return int(
                token.text in "№#"
                or is_bracketed_year
                or (is_inside and (token.text in _IN_NUMBERING or is_unsure_year))
            )
        if series := self._series_length(index):
            return series
        if role is Role.NUMBERING or self._is_glued(index) or (self._is_caption(index - 1) and self._is_value(index)):
            return 1
        if self._at(index - 1).text == "-" and token.text.isupper() and self._is_value(index):
            return int(is_inside)
        kind = self._kind_in_statements(index)
        if length > 1:
            return 0
        if kind == "month":
            follows_month = is_inside and (
                self._at(index - 1).text in ":-/" or self._kind_in_statements(index - 2) == kind
            )
            return int(role is Role.UNKNOWN or token.text[0].isupper() or follows_month)
        return int(self._is_caption(index) or (is_inside and kind in ("and", "through")))

    def _follows_verb(self) -> bool:
        """Whether a year in parentheses here is a part, as in `missing (1982)`, and no aside."""
        return not self._words or self._words[-1].role in (Role.ABSENT, Role.STOP, Role.PAUSE)

    def _is_sentence_end(self, index: int) -> bool:
        """Tell whether a full stop before this token ends a sentence, and no abbreviation."""
        before, gap = self._at(index - 1), self._gap(index)
        if "." not in gap or not gap[-1].isspace():
            return False
        if before.kind != "word":
            return True
        if self._kind_in_statements(index - 1):
            return False
        is_whole_word = len(before.text) > _LONGEST_ABBREVIATION and self._phrase(index - 1)[0] is not Role.DEFECTIVE
        return is_whole_word or self._starts_afresh(index)

    def _starts_afresh(self, index: int) -> bool:
        """A short word may be an abbreviation, but not where parts stand before it and parts or their verb follow."""
        sentence = takewhile(lambda word: word.role is not Role.STOP, reversed(self._words[-_LONGEST_SENTENCE:]))
        token, (role, _) = self._at(index), self._phrase(index)
        is_start = self._is_caption(index) or is_year(token.text) or (token.text.istitle() and role is not Role.UNKNOWN)
        goes_on = self._phrase(index - 1)[0] is Role.EXCEPTION or self._vocabulary.rank(plain(token.text)) > VOLUME_RANK
        return is_start and not goes_on and any(word.role is Role.PARTS for word in sentence)

    def _end_of_numbering(self, start: int) -> int:
        end, opened = start, []
        self._numbering_starts = self._at(start).start
        while self._at(end).kind and (length := self._numbering_length(end, end > start)):
            mark = self._at(end).text
            if mark in _CLOSERS:
                opened.append(end)
            elif mark in _CLOSERS.values() and (not opened or _CLOSERS[self._at(opened.pop()).text] != mark):
                break
            end += length
        end = opened[0] if opened else end
        if not self._has_number(takewhile(lambda at: self._at(at).text != ";", range(start, end))):
            return start  # such as months alone
        # In "Lacks v.3; v.5 in storage" the last of the list belongs to the words after it.
        if self._at(end).kind not in ("", "mark") and not self._is_sentence_end(end):
            has_head = bool(self._words) and self._words[-1].role is not Role.STOP
            for at in range(end - 1, start, -1):
                is_stop = has_head and self._at(at - 1).kind != "word" and self._is_sentence_end(at)
                if self._at(at).text == ";" or is_stop:
                    return self._trimmed(start, at)
        return self._trimmed(start, end)

    def _trimmed(self, start: int, end: int) -> int:
        while end > start:
            last = self._at(end - 1)
            is_open = last.text in "-–" and not self._gap(end - 1).strip(".") and self._at(end - 2).kind != "word"
            if last.text == "+" or (is_open and (self._at(end).kind != "word" or self._gap(end))):
                break
            is_joint = self._kind_in_statements(end - 1) in ("and", "through")
            if not is_joint and (last.kind != "mark" or last.text in _CLOSERS.values()):
                break
            end -= 1
        return end if self._has_number(range(start, end)) else start

    def _has_number(self, places: Iterable[int]) -> bool:
        return any(self._at(at).kind == "digits" or self._is_caption(at) for at in places)

    def _word(self, index: int) -> Word | None:
        token = self._at(index)
        if token.kind == "mark":
            is_dash = token.text in "-–—" and bool(self._gap(index) or self._gap(index + 1))
            role = Role.PAUSE if is_dash else _MARKS.get(token.text)
            return Word(role, *token[1:]) if role else None
        if token.kind != "word":
            return Word(Role(token.kind), *token[1:])
        role, length = self._phrase(index)
        end = self._at(index + length - 1).end
        if role is Role.COPY:
            if not (self._at(index + 1).kind == "digits" and len(self._at(index + 1).text) < 4):
                return Word(Role.EMPTY, *token[1:])
            return Word(role, token.text, token.start, self._at(index + 1).end, int(self._at(index + 1).text))
        period = self._known.periods.get(plain(token.text)) if length == 1 else None
        is_noun = length == 1 and len(token.text) > 1 and self._kind_in_statements(index) == "caption"
        # "Issues" is a noun, though a statement may leave it out. The English "an" is none.
        if (is_noun or period) and (role is Role.UNKNOWN or (role is Role.EMPTY and len(token.text) > 2)):
            role = Role.NOUN
        elif role is Role.UNKNOWN:
            role = self._known.role_of_form(plain(token.text))
        counts_issues = role is Role.NOUN and self._vocabulary.rank(plain(token.text)) > VOLUME_RANK
        return Word(role, self._text[token.start : end], token.start, end, 0, period, "ISSUE_NOUN" * counts_issues)

    def _parts(self, start: int, end: int) -> Word:
        """Make one word of some numbering, with a plus sign for each `and after`."""
        text, at, read_to = "", start, self._at(start).start
        while at < end:
            if length := self._opens_run(at):
                text += self._text[read_to : self._at(at).start].rstrip() + AND_AFTER
                read_to = self._at(at + length - 1).end
            elif self._at(at).text == "+":
                text, read_to = text + self._text[read_to : self._at(at).start] + "&", self._at(at).end
            at += length or 1
        first, last = self._at(start).start, self._at(end - 1).end
        text += self._text[read_to:last]
        if decade := _DECADE.match(self._text, first):
            text = f"{decade[1]}0-{decade[1]}9" if decade.end() >= last else text
        return Word(Role.PARTS, text, first, last, kind=kind_of(text, self._vocabulary))

    def _next(self, index: int) -> Word | None:
        end = self._end_of_numbering(index)
        if end > index:
            return self._parts(index, end)
        if self._at(index).kind == "digits":
            return self._count(index)
        return self._count(index) or self._word(index)

    def words(self) -> list[Word]:
        read_to = 0
        for index, token in enumerate(self._tokens):
            if token.start < read_to:
                continue
            if self._is_sentence_end(index):
                self._words.append(Word(Role.STOP, ".", token.start, token.start))
            if word := self._next(index):
                self._words.append(word if word.kind else word.in_role(word.role))
                read_to = word.end
        return self._words


@lru_cache(256)
def words_in(note: str, vocabulary: Vocabulary) -> Sequence[Word]:
    """Cut a note into words, with all the numbering of a list as one."""
    return tuple(_Cutter(note, vocabulary).words())
