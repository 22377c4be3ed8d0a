"""Write what a cataloguer takes back: the changed records, the whole files, or their conversion."""

import itertools
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePath
from typing import IO

from marc2zh.api.converter import Converter
from marc2zh.errors import UsageError
from marc2zh.formats.writer import find_writer
from marc2zh.readers import marcjson
from marc2zh.readers.frames import ISO_2709, Damaged, Frame
from marc2zh.recoding.copying import copy_with_edits
from marc2zh.workbench.index import Index
from marc2zh.workbench.record_text import MARCXML, MRK, one_record, serialized

# For each serialization, a file's extension and what stands before, between and after its records.
_FILES = {
    ISO_2709: ("mrc", b"", b"", b""),
    MARCXML: (
        "xml",
        b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n',
        b"\n",
        b"\n</collection>\n",
    ),
    marcjson.NAME: ("json", b"[", b",\n", b"]\n"),
    MRK: ("mrk", b"", b"\n\n", b"\n\n"),
}


def _one_or_zip(files: list[tuple[str, Path]], name: str, output: IO[bytes]) -> str:
    if len(files) == 1:
        with open(files[0][1], "rb") as file:
            shutil.copyfileobj(file, output)
        return files[0][0]
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, (own, path) in enumerate(files, 1):
            archive.write(path, f"{number}-{PurePath(own).name}")
    return name


def changed_records(index: Index, output: IO[bytes]) -> str:
    """Write them in the serialization that they came in, and return a name for the file."""
    by_kind: dict[str, list[bytes]] = {}
    for record, text in sorted(index.export.edits().items()):
        stored = index.stored(record)
        assert stored is not None
        original = one_record(stored.raw)
        kind = original.serialization if original.serialization in _FILES else MRK
        by_kind.setdefault(kind, []).append(text.encode() if kind == MRK else serialized(text, original))
    if not by_kind:
        raise UsageError("No record has been changed yet.")
    with tempfile.TemporaryDirectory() as folder:
        files = []
        for kind, records in by_kind.items():
            extension, before, between, after = _FILES[kind]
            (path := Path(folder, f"changed.{extension}")).write_bytes(before + between.join(records) + after)
            files.append((path.name, path))
        return _one_or_zip(files, "changed.zip", output)


def _edited_files(index: Index, folder: str) -> Iterator[tuple[str, Path]]:
    edits, numbers = index.export.edits(), itertools.count(1)

    def edit(frame: Frame | Damaged, as_it_stood: bytes | None) -> bytes | None:
        text = edits.get(next(numbers))
        if text is None or isinstance(frame, Damaged):
            return None
        if as_it_stood is None or frame.serialization not in _FILES:
            raise UsageError(
                "A changed record cannot be put back into a file of this kind. Take the changed records alone."
            )
        return serialized(text, frame, as_it_stood)

    for name, path in zip(index.export.about.names, index.export.files, strict=True):
        if edits:
            with open(path, "rb") as source, open(path := Path(folder, path.name), "wb") as copy:
                copy_with_edits(source, name, copy, None, edit)
        yield name, path


def whole_files(index: Index, output: IO[bytes]) -> str:
    """Every record that was not changed keeps its bytes."""
    with tempfile.TemporaryDirectory() as folder:
        files = [(f"mended-{PurePath(name).name}", path) for name, path in _edited_files(index, folder)]
        return _one_or_zip(files, "mended.zip", output)


def conversion(index: Index, form: str, level: str, output: IO[bytes]) -> str:
    converter = Converter(level or None, profiles=index.profiles, institution=index.export.about.institution)
    with tempfile.TemporaryDirectory() as folder:
        report = converter.write([path for _, path in _edited_files(index, folder)], output, format=form)
    # A download has no summary, so its name says that it is not whole.
    return "holdings" + f"-{report.rejected}-rejected" * bool(report.rejected) + f".{find_writer(form).extension}"
