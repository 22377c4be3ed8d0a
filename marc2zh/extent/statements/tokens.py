"""A statement is cut into tokens. Blanks and full stops only leave a mark on the next token."""

import re
from dataclasses import dataclass
from typing import Any

from marc2zh.extent.note_vocabulary import EAST_ASIAN
from marc2zh.extent.numerals import is_year
from marc2zh.extent.vocabulary import Vocabulary, words_of

_TOKEN = re.compile(r"([\s.]*)(?:([0-9]{1,12}\?{0,2})|([^\W\d_]+°?)|(//|--|.)|\Z)", re.DOTALL)
_LETTER = re.compile(f"[^{EAST_ASIAN}]")
_SAME_AS = {"–": "-", "—": "-", "‐": "-", "‑": "-", "−": "-", "--": "-", "&": ",", "through": "-", "and": ","}


class NotUnderstood(Exception):
    """The statement stays text. `reason` is a key of [advice], and `at` the index of the character, if it is known."""

    def __init__(self, reason: str = "notation", at: int | None = None) -> None:
        self.reason, self.at = reason, at


@dataclass(slots=True)
class Token:
    kind: str  # number, ordinal, label, word, a kind of phrase, a punctuation mark, or end
    text: str = ""
    meaning: Any = None
    gap: str = ""  # the blanks and full stops before it
    doubtful: bool = False
    at: int = 0

    @property
    def is_year(self) -> bool:
        return self.kind == "number" and is_year(self.text)


def _is_letter_before_number(before: Token | None, token: Token, following: Token, tokens: list[Token]) -> bool:
    """Tell whether this is a letter like the A of `no.A101-A240`."""
    is_letter = len(token.text) == 1 and token.text.isupper()
    if before is None or not is_letter or following.kind != "number" or following.gap:
        return False
    ends_range = before.kind == "-" and len(tokens) > 1 and tokens[-2].kind == "label"
    return before.kind == "caption" or (ends_range and tokens[-2].text[0] == token.text)


def _phrases(raw: list[Token], vocabulary: Vocabulary) -> list[Token]:
    tokens: list[Token] = []
    index = 0
    while index < len(raw):
        token, length = raw[index], 1
        before = tokens[-1] if tokens else None
        if token.kind == "word":
            if before and before.kind == "number" and not token.gap:
                following = raw[index + 1]
                if words_of(token.text) in vocabulary.ordinal_endings:
                    before.kind, index = "ordinal", index + 1
                    continue
                if _LETTER.fullmatch(token.text) and following.kind != "number":
                    before.kind, before.text, index = "label", before.text + token.text, index + 1
                    continue
            if _is_letter_before_number(before, token, raw[index + 1], tokens):
                token.kind, token.text = "label", token.text + raw[index + 1].text
                tokens.append(token)
                index += 2
                continue
            phrase: tuple[str, ...] = ()
            for size, word in enumerate(raw[index : index + vocabulary.longest_phrase], 1):
                if word.kind != "word" and size > 1:
                    break
                phrase += words_of(word.text)
                if phrase in vocabulary.phrases:
                    (token.kind, token.meaning), length = vocabulary.phrases[phrase], size
        token.kind = _SAME_AS.get(token.kind, token.kind)
        tokens.append(token)
        index += length
    return tokens


def _unbracketed(tokens: list[Token]) -> list[Token]:
    """Brackets around one number mean "supplied". Around more they may mean "incomplete" (ISO 10324)."""
    kept: list[Token] = []
    opened = None
    for token in tokens:
        if token.kind == "[" and opened is None:
            opened = len(kept)
        elif token.kind == "]" and opened is not None:
            inside, opened = kept[opened:], None
            kinds = [each.kind for each in inside]
            if kinds in (["number"], ["caption", "number"], ["ordinal"]):
                inside[-1].text = f"[{inside[-1].text}]"
            elif not inside or ("month" in kinds and not any(each.is_year for each in inside)):
                raise NotUnderstood(at=token.at)  # in `1 (9 [Sep])` the 9 is an issue, not a day
            elif kinds not in (["caption"], ["named series"]):
                for each in inside:
                    each.doubtful = True
        else:
            kept.append(token)
    if opened is not None:
        raise NotUnderstood("brackets", kept[opened].at)
    return kept


class Tokens:
    """This is a cursor over the tokens. Looking past the last token gives the end token again."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        raw = []
        for found in _TOKEN.finditer(text):
            gap, number, word, mark = found.groups("")
            word, gap, mark = ("no", gap + " ", "") if mark == "#" else (word, gap, mark)
            kind = "number" if number else "word" if word else mark or "end"
            raw.append(Token(kind, number or word or mark, None, gap, at=found.end(1)))
        self._tokens = _unbracketed(_phrases(raw, vocabulary))
        self._count, self.index = len(self._tokens), 0
        self.has_coded_months = False

    def peek(self, ahead: int = 0) -> Token:
        index = self.index + ahead
        return self._tokens[index if index < self._count else -1]

    def kind(self, ahead: int = 0) -> str:
        index = self.index + ahead
        return self._tokens[index].kind if index < self._count else "end"

    def next(self) -> Token:
        self.index += 1
        return self.peek(-1)

    def take(self, *kinds: str) -> Token | None:
        return self.next() if self.kind() in kinds else None

    def fault(self) -> NotUnderstood:
        """Say why the grammar stopped here."""
        for token in self._tokens[max(self.index - 1, 0) : self.index + 1]:
            if token.kind == "word":
                return NotUnderstood("word", token.at)
        return NotUnderstood("brackets" if self.kind() in "()" else "notation", self.peek().at)

    def doubtful_since(self, index: int) -> bool:
        return any(token.doubtful for token in self._tokens[index : self.index])
