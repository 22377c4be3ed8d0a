"""Case, accents and signs do not count in a search. Zebra folds what is searched for, by the ICU chains here.

A chain takes a millisecond for each text, so a title's own terms come folded, by the functions beside each rule.
ICU's own classes and transforms are not used, since loading them takes 16 ms for each connection.
"""

import re
from collections.abc import Iterator
from unicodedata import normalize
from xml.sax.saxutils import quoteattr

# ICU and Python read these ranges alike.
_SIGNS = (
    r"\u0021-\u0026\u0028-\u002F\u003A-\u0040\u005B-\u005F\u007B-\u007E\u00A1-\u00A9\u00AB-\u00B1\u00B6\u00B7\u00BB"
    r"\u00BF\u05BE\u060C\u061B\u061F\u0964\u0965\u2010-\u2017\u201A-\u205E\u3001-\u3003\u3008-\u301F\u30FB"
    r"\uFF01-\uFF0F\uFF1A-\uFF20\uFFFD"
)
_BETWEEN_WORDS = _SIGNS + r"\u0009-\u0020\u00A0\u2000-\u200B\u3000"
# Apostrophes, accents that stand by themselves, and Hebrew and Arabic vowel points.
_DROPPED = r"[\u0027\u0060\u2018\u2019\u02B9-\u02BF\u0300-\u036F\uFE20-\uFE2F\u0591-\u05BD\u05C1\u05C2\u064B-\u0652]"
_SIGN, _GAP, _LETTER = f"[{_SIGNS}]", f"[{_BETWEEN_WORDS}]", rf"[^{_BETWEEN_WORDS}\uFFFF]"
# Latin, Greek and Cyrillic letters that may have an accent.
_ACCENTED = (*range(0xC0, 0x250), *range(0x386, 0x3D0), *range(0x450, 0x452), *range(0x1E00, 0x2000))
_WITH_STROKE = {"ð": "d", "đ": "d", "ħ": "h", "ı": "i", "ł": "l", "ø": "o", "æ": "ae", "œ": "oe", "þ": "th"}


def _plain_letters() -> Iterator[tuple[str, str]]:
    yield from _WITH_STROKE.items()
    for letter in map(chr, _ACCENTED):
        base = normalize("NFD", letter)[0]
        if base != letter and base.isalpha() and letter == letter.casefold():
            yield letter, _WITH_STROKE.get(base, base)


_PLAIN = dict(_plain_letters())
_TRANSLATION = str.maketrans(_PLAIN)
_PLAIN_RULES = f"{_DROPPED} > ;" + "".join(f"{letter} > {plain};" for letter, plain in _PLAIN.items())


def plain(text: str) -> str:
    """The other functions take what this one gives."""
    return re.sub(_DROPPED, "", text.casefold()).translate(_TRANSLATION)


_WORDS_RULES = f"^ {_GAP}+ > ; [0-9] {{ {_SIGN} }} {_LETTER} > '_'; {_LETTER} {{ {_SIGN} }} [0-9] > '_'; {_GAP} > ' ';"
_WORD = re.compile(f"{_LETTER}+(?:(?:(?<=[0-9]){_SIGN}|{_SIGN}(?=[0-9])){_LETTER}+)*")
_A_GAP, _LETTERS = re.compile(_GAP), re.compile(f"{_LETTER}+")


def as_words(text: str) -> str:
    """A sign beside a digit joins, so that 17 is no word of 841-17."""
    return " ".join([_A_GAP.sub("_", word) for word in _WORD.findall(text)])


_FIRST_WORDS_RULES = f"({_LETTER}+) > $1 '_'; {_GAP} > ;"


def as_first_words(text: str) -> str:
    """Each word ends in a mark, so that a truncated search finds whole words."""
    return "".join([f"{word}_" for word in _LETTERS.findall(text)])


_WHOLE_RULES = f"{_GAP} > ;"


def as_whole(text: str) -> str:
    return _A_GAP.sub("", text)


def _step(rules: str) -> str:
    return f"<transliterate rule={quoteattr(rules)}/>"


def chains(*, folds: bool) -> dict[str, str]:
    """Each comes under the name of its file, as zebra_files/default.idx has it."""
    rules = {"words.xml": _WORDS_RULES, "whole.xml": _WHOLE_RULES, "first_words.xml": _FIRST_WORDS_RULES}
    steps = {
        name: '<casemap rule="f"/>' + _step(_PLAIN_RULES) + _step(own) if folds else "" for name, own in rules.items()
    }
    # It also finds the words of scripts that have no blanks.
    steps["words.xml"] += '<tokenize rule="l"/>' + _step("' ' > ;")
    return {name: f'<icu_chain locale="">{own}</icu_chain>' for name, own in steps.items()}
