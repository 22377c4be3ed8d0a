"""CSV files as spreadsheets save them: any separator, encoding and header case, and a title above the header."""

import codecs
import csv
import io
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from marc2zh.errors import InputError
from marc2zh.readers import charsets
from marc2zh.text import tidy

_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 50
_MAX_LINE = 1 << 20


def _encoding(path: str | os.PathLike[str]) -> tuple[str, str | None]:
    with open(path, "rb") as file:
        head = file.read(1 << 16)
        if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise InputError(f"{path}: this is a workbook; save it as CSV")
        if wide := charsets.wide_encoding(head):
            return wide, None
        decoder, chunk = codecs.getincrementaldecoder("utf-8")(), head
        while chunk:
            try:
                decoder.decode(chunk)
            except UnicodeDecodeError:
                sample = chunk + file.read(1 << 20)
                return charsets.guess_encoding(sample).replace("utf-8", "utf-8-sig"), charsets.decode(sample)[1]
            chunk = file.read(1 << 20)
    return "utf-8-sig", None


def _heading(cell: str) -> str:
    return re.sub(r"[\W_]+", "", cell.casefold())


class Sheet:
    """Rows by column name, with their line numbers.

    `columns` gives each name's accepted headings. The header must have one name of each group in `required`.
    """

    def __init__(
        self, path: str | os.PathLike[str], columns: Mapping[str, Sequence[str]], required: Sequence[Sequence[str]]
    ) -> None:
        self.path, self._required = path, required
        self._names = {_heading(word): name for name, words in columns.items() for word in (name, *words)}
        try:
            self._codec, self.remark = _encoding(path)
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}") from None

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.path}, line {line}: {cause}")

    def _lines(self, file: io.TextIOWrapper) -> Iterator[str]:
        while line := file.readline(_MAX_LINE):
            if len(line) == _MAX_LINE:
                raise InputError(f"{self.path}: a line is longer than the limit of {_MAX_LINE >> 20} MiB")
            yield line.replace("\x00", "").replace("\x1a", "")

    def _header(self, lines: Iterator[str]) -> tuple[int, str, list[str | None]]:
        for number, line in enumerate(islice(lines, _HEADER_WITHIN), 1):
            for separator in _SEPARATORS:
                names = [
                    self._names.get(_heading(cell))
                    for cell in next(csv.reader([line[:10_000]], delimiter=separator), [])
                ]
                if all(any(name in names for name in either) for either in self._required):
                    if twice := [name for name in names if name and names.count(name) > 1]:
                        raise self.error(number, f"two columns are {twice[0]}")
                    return number, separator, names
        wanted = " and ".join(either[0] for either in self._required)
        raise InputError(f"{self.path}: no header row with the columns {wanted}")

    def __iter__(self) -> Iterator[tuple[int, dict[str, str]]]:
        with open(self.path, encoding=self._codec, errors=charsets.STRAY_BYTES, newline=None) as file:
            lines = self._lines(file)
            above, separator, names = self._header(lines)
            rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
            line = above + 1
            try:
                for cells in rows:
                    if any(cell.count("\n") and cell.count(separator) >= len(names) for cell in cells):
                        raise self.error(line, "a quotation mark is not closed")
                    if any(cell.strip() for cell in cells[len(names) :]):
                        raise self.error(
                            line, f"more cells than headings; a value with {separator!r} needs quotation marks"
                        )
                    row = {
                        name: text for name, cell in zip(names, cells, strict=False) if name and (text := tidy(cell))
                    }
                    if row and any(self._names.get(_heading(text)) != name for name, text in row.items()):
                        yield line, row
                    line = above + rows.line_num + 1
            except csv.Error as error:
                raise self.error(line, str(error)) from None
