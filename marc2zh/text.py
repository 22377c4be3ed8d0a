"""Text is made fit for XML, a terminal and a spreadsheet."""

import csv
import difflib
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence

# It stands between several values in one element.
SEPARATOR = "; "
FORBIDDEN_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_FORMULA = re.compile(r"[\t\r]|\s*[=+@\uff1d\uff0b\uff0d\uff20-]")


def joined(texts: Sequence[str]) -> str:
    return texts[0] if len(texts) == 1 else SEPARATOR.join(dict.fromkeys(texts))


def tidy(text: str) -> str:
    """Return text from an option or a lookup file, fit for any output."""
    return " ".join(unicodedata.normalize("NFC", FORBIDDEN_IN_XML.sub(" ", text)).split())


def printable(text: str) -> str:
    """Return text that cannot steer a terminal: control characters are spelled out."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def as_cell(text: str) -> str:
    """Return text that a spreadsheet does not run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def csv_lines(rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([as_cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return text.getvalue().encode("utf-8", "backslashreplace")  # file names need not be valid Unicode


def from_cell(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text[1:]) else text


def is_empty_cell(cell: object) -> bool:
    """An empty cell is None, or what a data frame has in its place."""
    return not isinstance(cell, str) and str(cell) in ("None", "nan", "<NA>", "NaT")


def with_nearest(key: str, known: Iterable[str], what: str) -> str:
    """The message names the right key that is most like a wrong one, and else all of them."""
    by_lower_case = {each.lower(): each for each in known}
    if nearest := difflib.get_close_matches(key.lower(), by_lower_case, 1):
        return f"there is no such {what}; did you mean {by_lower_case[nearest[0]]}?"
    return f"there is no such {what}; the {what}s are {', '.join(by_lower_case.values())}"
