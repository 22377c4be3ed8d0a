"""Spreadsheets save tables as .xlsx, or as CSV in any separator and encoding, with a title above the header."""

import codecs
import csv
import difflib
import io
import os
import re
import shutil
import tempfile
import weakref
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from marc2zh.diagnostic_codes import WarningCode
from marc2zh.errors import InputError
from marc2zh.lookups.given_rows import GivenRows
from marc2zh.lookups.workbooks import UNSAVED, copy_as_csv, visible_sheets
from marc2zh.readers import charsets
from marc2zh.text import tidy

_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 50
_MAX_LINE = 1 << 20
_SUPPRESS = "suppress"
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

SheetSource = str | os.PathLike[str] | GivenRows


class SheetWarning(NamedTuple):
    """This is a warning about a lookup file."""

    code: WarningCode
    detail: str


class _Header(NamedTuple):
    line: int
    separator: str
    headings: list[str]
    names: list[str | None]  # None for a column that is not known


def _encoding(path: str | os.PathLike[str]) -> tuple[str, str | None]:
    with open(path, "rb") as file:
        head = file.read(1 << 16)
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
    """These are rows by column name, with their line numbers.

    `columns` gives each name's accepted headings. The header must have one name of each group in `required`.
    """

    def __init__(
        self, path: SheetSource, columns: Mapping[str, Sequence[str]], required: Sequence[Sequence[str]]
    ) -> None:
        self.path, self._required = path, required
        self._names = {_heading(word): name for name, words in columns.items() for word in (name, *words)}
        self._is_workbook = False
        try:
            self._csv = self._as_csv(path)
            self._codec, guess = _encoding(self._csv)
            with self._opened() as file:
                header = self._header(self._lines(file))
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}") from None
        self.warnings = [SheetWarning(WarningCode.ENCODING_GUESSED, guess)] if guess else []
        if unsaved := [heading.strip(UNSAVED) for heading in header.headings if UNSAVED in heading]:
            raise self.error(header.line, f"the heading in {unsaved[0]} is a formula without a saved value")
        self.own_columns: list[str] = []  # the library's, which are not read
        for heading in (tidy(each)[:80] for each, name in zip(header.headings, header.names, strict=True) if not name):
            if likely := self._likely_name(heading):
                self.warnings.append(SheetWarning(WarningCode.IGNORED_COLUMN, f"{heading}; perhaps {likely}"))
            elif heading:
                self.own_columns.append(heading)

    def _likely_name(self, heading: str) -> str | None:
        close = difflib.get_close_matches(_heading(heading), self._names, 1, 0.8)
        # A column such as "Suppress from OPAC" was meant to hide, and must not pass for the library's own.
        close += [word for word, name in self._names.items() if name == _SUPPRESS and word in _heading(heading)]
        return self._names[close[0]] if close else None

    def _temporary(self) -> str:
        descriptor, path = tempfile.mkstemp(prefix="marc2zh-")
        os.close(descriptor)
        weakref.finalize(self, os.unlink, path)
        return path

    def _as_csv(self, path: SheetSource) -> str | os.PathLike[str]:
        """Give a CSV file that can be read more than once, as a pipe cannot."""
        if isinstance(path, GivenRows):
            with open(written := self._temporary(), "wb") as copy:
                copy.write(path.data)
            return written
        if not os.path.isfile(path):
            with open(path, "rb") as pipe, open(path := self._temporary(), "wb") as copy:
                shutil.copyfileobj(pipe, copy)
        with open(path, "rb") as file:
            head = file.read(len(_ZIP))
            if head == _OLD_EXCEL:
                raise InputError(f"{self.path}: this is an old or encrypted workbook; save it as .xlsx or CSV")
            self._is_workbook = head == _ZIP
            if self._is_workbook:
                with open(path := self._temporary(), "wb") as copy:
                    try:
                        copy_as_csv(file, copy)
                    except ValueError as error:
                        raise InputError(f"{self.path}: not an .xlsx workbook that can be read: {error}") from None
        return path

    def _opened(self) -> io.TextIOWrapper:
        return open(self._csv, encoding=self._codec, errors=charsets.STRAY_BYTES, newline=None)

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.path}, line {line}: {cause}")

    def _lines(self, file: io.TextIOWrapper) -> Iterator[str]:
        while line := file.readline(_MAX_LINE):
            if len(line) == _MAX_LINE:
                raise InputError(f"{self.path}: a line is longer than the limit of {_MAX_LINE >> 20} MiB")
            yield line.replace("\x00", "").replace("\x1a", "")

    def _header(self, lines: Iterator[str]) -> _Header:
        for number, line in enumerate(islice(lines, _HEADER_WITHIN), 1):
            for separator in _SEPARATORS:
                headings = next(csv.reader([line[:10_000]], delimiter=separator), [])
                names = [self._names.get(_heading(cell)) for cell in headings]
                if all(any(name in names for name in either) for either in self._required):
                    if twice := [name for name in names if name and names.count(name) > 1]:
                        raise self.error(number, f"two columns are {twice[0]}")
                    return _Header(number, separator, headings, names)
        wanted = " and ".join(either[0] for either in self._required)
        raise InputError(f"{self.path}: no header row with the columns {wanted}{self._of_other_sheets()}")

    def _of_other_sheets(self) -> str:
        if not self._is_workbook or isinstance(self.path, GivenRows) or not os.path.isfile(self.path):
            return ""
        first, *others = visible_sheets(self.path)
        advice = f"only the first sheet is read, so move the one with the data ({', '.join(others[:5])}) before it"
        return f" in the sheet {first}; {advice}" if others else ""

    def __iter__(self) -> Iterator[tuple[int, dict[str, str]]]:
        with self._opened() as file:
            lines = self._lines(file)
            above, separator, _, names = self._header(lines)
            rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
            line = above + 1
            try:
                for cells in rows:
                    if any(cell.count("\n") and cell.count(separator) >= len(names) for cell in cells):
                        raise self.error(line, "a quotation mark is not closed")
                    if not self._is_workbook and any(cell.strip() for cell in cells[len(names) :]):
                        raise self.error(
                            line, f"more cells than headings; a value with {separator!r} needs quotation marks"
                        )
                    if unsaved := [cell for name, cell in zip(names, cells, strict=False) if name and UNSAVED in cell]:
                        cause = "is a formula without a saved value; open the workbook in a spreadsheet and save it"
                        raise self.error(line, f"cell {unsaved[0].strip(UNSAVED)} {cause}")
                    row = {
                        name: text for name, cell in zip(names, cells, strict=False) if name and (text := tidy(cell))
                    }
                    if row and any(self._names.get(_heading(text)) != name for name, text in row.items()):
                        yield line, row
                    line = above + rows.line_num + 1
            except csv.Error as error:
                raise self.error(line, str(error)) from None
