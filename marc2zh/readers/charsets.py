"""This module decides what characters a file's bytes stand for."""

import codecs
import re
import unicodedata

MARC8 = "marc-8"

# UTF-32 first: its little-endian mark starts like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What editors and spreadsheets on Windows, DOS and the Mac write; the first wins a tie.
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "mac_roman", "cp850")
_ACCENTED_WORD = re.compile(r"[A-Za-z]*(?:[^\x00-\x7f][A-Za-z]*)+")
# CESU-8, which Voyager writes: a character beyond U+FFFF as its two UTF-16 halves.
_HALVES = re.compile(rb"\xed[\xa0-\xaf][\x80-\xbf]\xed[\xb0-\xbf][\x80-\xbf]")
_EVERYDAY_SIGNS = "–—‘’“”„«»€£§©°´¿¡…\xa0"


def codec_name(name: str) -> str:
    """Return the canonical name of an encoding; LookupError if there is no such text encoding."""
    if name.lower().replace("-", "").replace("_", "") in ("marc8", "ansel"):
        return MARC8
    "a".encode(name)
    return codecs.lookup(name).name


def wide_encoding(head: bytes) -> str | None:
    """Return UTF-16 or UTF-32, if a byte-order mark or the rhythm of zero bytes says so."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    even, odd = head[0:64:2], head[1:64:2]
    if len(odd) >= 4:
        if odd.count(0) > 0.7 * len(odd) and even.count(0) == 0:
            return "utf-16-le"
        if even.count(0) > 0.7 * len(even) and odd.count(0) == 0:
            return "utf-16-be"
    return None


def _oddness(word: str) -> int:
    accented = [char for char in word if not char.isascii() and char not in _EVERYDAY_SIGNS]
    score = 2 * sum(not unicodedata.name(char, "").startswith(("LATIN", "CYRILLIC")) for char in accented)
    letters = "".join(filter(str.isalpha, word))
    if accented and not (letters.islower() or letters.isupper() or letters.istitle()):
        score += 1
    cyrillic = sum("Ѐ" <= char <= "ӿ" for char in accented)
    if cyrillic:
        return score + 2 * (cyrillic < len(letters))
    return score + (len(accented) >= 3 and len(accented) == len(letters))


def guess_encoding(data: bytes) -> str:
    """Return the encoding that makes the most word-like text of bytes that are not clean UTF-8."""
    as_utf8 = data.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    if len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) >= 2 * broken:
        return "utf-8"
    sample = b" ".join([word for word in data.split() if not word.isascii()][:500])[:20_000]

    def oddness(name: str) -> int:
        words = (word for run in sample.decode(name, "replace").split() for word in _words(run))
        return sum(map(_oddness, words))

    return min(_CODE_PAGES, key=oddness)


def _words(text: str) -> list[str]:
    return _ACCENTED_WORD.findall(text[:200])


def has_halves(data: bytes) -> bool:
    return _HALVES.search(data) is not None


def _joined(halves: re.Match[bytes]) -> bytes:
    return halves[0].decode("utf-8", "surrogatepass").encode("utf-16", "surrogatepass").decode("utf-16").encode()


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """Return the text, and a remark if the encoding was guessed or did not fit."""
    try:
        return data.decode(encoding or "utf-8"), None
    except UnicodeDecodeError:
        if encoding in (None, "utf-8") and has_halves(data):
            return decode(_HALVES.sub(_joined, data), encoding)
        chosen = encoding or guess_encoding(data)
    if encoding:
        return data.decode(encoding, "replace"), f"some bytes are not valid {encoding} and became U+FFFD"
    if chosen == "utf-8":
        return data.decode(chosen, STRAY_BYTES), "some bytes are not UTF-8 and were read as cp1252"
    return data.decode(chosen, "replace"), f"the text is not UTF-8 and was read as {chosen}"


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# An error handler for text that was pasted into UTF-8 from an older program.
STRAY_BYTES = "marc2zh.cp1252"
codecs.register_error(STRAY_BYTES, _as_windows_text)
