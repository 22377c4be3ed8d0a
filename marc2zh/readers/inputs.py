"""Whatever a caller gives as input: paths, folders, streams, bytes, pymarc records or MARC-in-JSON dicts."""

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import IO, Any

from pymarc import Record

from marc2zh.errors import InputError, UsageError
from marc2zh.readers import marcjson
from marc2zh.readers.containers import Meter, is_hidden, read_file, read_members
from marc2zh.readers.detection import NotMarc
from marc2zh.readers.frames import Damaged, FileWarning, Found, Frame, HarvestPage, control_body, data_body, text_frame
from marc2zh.readers.harvests import unanswered

OneSource = str | os.PathLike[str] | bytes | IO[bytes] | IO[str] | Record | Mapping[str, Any]
Source = OneSource | Iterable[OneSource | None]

_RECORDS = "<records>"


def files_in(folder: Path) -> list[Path]:
    found = (path for path in folder.rglob("*") if not is_hidden(path.relative_to(folder).as_posix()))
    return sorted((path for path in found if path.is_file()), key=Path.as_posix)


def _is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def _paths_in(source: Any) -> list[str | os.PathLike[str]]:
    return [each for each in (source if isinstance(source, list | tuple) else [source]) if _is_path(each)]


def check_paths(source: Any) -> None:
    """Files are read lazily, but a wrong path should be known at once."""
    for path in _paths_in(source):
        try:
            os.stat(path)
        except OSError as error:
            raise InputError(f"{os.fspath(path)}: {error.strerror}") from None


def input_files(source: Any) -> list[Path]:
    """Return the files among the input, as far as they can be known before it is read."""
    paths = map(Path, _paths_in(source))
    return [file for path in paths for file in (files_in(path) if os.path.isdir(path) else [path])]


def _from_record(record: Record | None) -> Found:
    if record is None:  # what pymarc's reader gives for a record that it cannot read
        return Damaged("pymarc could not read the record", b"")

    def text(value: str | bytes | None) -> str:
        return value.decode("latin-1") if isinstance(value, bytes) else value or ""

    fields = [
        (
            field.tag,
            control_body(text(field.data))
            if field.control_field
            else data_body(
                field.indicator1, field.indicator2, [(code, text(value)) for code, value in field.subfields]
            ),
        )
        for field in record.fields
    ]
    frame = text_frame(str(record.leader), fields, b"")
    if isinstance(frame, Damaged):
        return frame
    if not record.to_unicode:
        frame = frame._replace(data=frame.data.decode().encode("latin-1", "replace"), charset="")
    return frame


class Inputs:
    def __init__(self, source: Source, encoding: str | None = None, *, may_be_empty: bool = False) -> None:
        """`may_be_empty` lets a harvest say that it has no records."""
        self._source, self._encoding, self._may_be_empty = source, encoding, may_be_empty
        self._pages: dict[HarvestPage, str] = {}  # with their files
        self._meter, self._done = Meter(), 0

    @property
    def bytes_read(self) -> int:
        return self._done + self._meter.packed

    def check_harvest_is_whole(self) -> None:
        """This can be asked once all has been read."""
        if page := unanswered(list(self._pages)):
            raise InputError(
                f"{self._pages[page]}: the harvest ends on the resumption token {page.continues[:80]!r}, "
                "so nothing was published; give its other pages too"
            )

    def __iter__(self) -> Iterator[tuple[str, Frame | Damaged | FileWarning]]:
        has_records = False
        for name, found in self._found():
            if isinstance(found, HarvestPage):
                self._pages[found] = name
            else:
                has_records = has_records or not isinstance(found, FileWarning)
                yield name, found
        if self._pages and not has_records and not self._may_be_empty:
            raise InputError(f"{name}: no MARC records; it is an OAI-PMH reply that has none")

    def _found(self) -> Iterator[tuple[str, Found]]:
        source: Any = self._source
        is_one = _is_path(source) or isinstance(source, bytes | bytearray | Record | Mapping) or hasattr(source, "read")
        for each in [source] if is_one or not isinstance(source, Iterable) else source:
            if isinstance(each, Record) or (each is None and each is not source):
                yield _RECORDS, _from_record(each)
                continue
            if isinstance(each, Mapping):
                yield _RECORDS, marcjson.from_mapping(each)
                continue
            name = os.fspath(each) if _is_path(each) else getattr(each, "name", None)
            name = name if isinstance(name, str) else "<input>"
            try:
                yield from self._read(name, each)
            except InputError as error:
                if isinstance(error, NotMarc) and isinstance(each, bytes | bytearray) and each is not source:
                    yield _RECORDS, Damaged(str(error), bytes(each))  # one of a pipeline's many values
                    continue
                raise InputError(f"{name}: {error}") from None
            except OSError as error:
                raise InputError(f"{error.filename or name}: {error.strerror or error}") from None

    def _read(self, name: str, source: Any) -> Iterator[tuple[str, Found]]:
        if _is_path(source) and os.path.isdir(source):
            members = ((str(path), self._read(str(path), path)) for path in files_in(Path(source)))
            yield from read_members(members, "a folder of other files")
        elif _is_path(source):
            with open(source, "rb") as file:
                yield from self._read(name, file)
        elif isinstance(source, bytes | bytearray):
            yield from self._read(name, io.BytesIO(source))
        elif hasattr(source, "read"):
            self._meter, self._done = Meter(), self.bytes_read
            encoding = "utf-8" if isinstance(source, io.TextIOBase) else self._encoding
            yield from read_file(name, source, encoding, self._meter)
        else:
            raise UsageError(
                f"input must be a path, a stream, bytes, pymarc records or dicts, not {type(source).__name__}"
            )
