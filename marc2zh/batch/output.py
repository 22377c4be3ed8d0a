"""Output files appear whole or not at all."""

import bz2
import gzip
import hashlib
import lzma
import os
import re
import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from marc2zh.batch.database import temporary_database
from marc2zh.errors import UsageError

PathLike = str | os.PathLike[str]

_DESCRIPTOR = re.compile(r"/dev/(stdout|stderr)|/(?:dev|proc/self)/fd/(\d{1,6})")
_STANDARD = {"stdout": 1, "stderr": 2}
_MOST_LINKS = 40
_COMPRESSIONS: dict[str, Callable[[IO[bytes]], Any]] = {
    # Without a name and a time, so that the same input gives the same bytes.
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".bz2": lambda file: bz2.BZ2File(file, "wb"),
    ".xz": lambda file: lzma.LZMAFile(file, "wb", preset=1),  # noqa: SIM115
}
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d")


def _identity(path: PathLike) -> object:
    try:
        status = os.stat(path)
    except OSError:
        return os.path.realpath(path)
    return status.st_dev, status.st_ino


def _descriptor(path: PathLike) -> int | None:
    """Return the descriptor behind /dev/stdout and its like.

    To open one by name would empty the log that it leads to.
    """
    name = os.path.abspath(path)
    for _ in range(_MOST_LINKS):
        if found := _DESCRIPTOR.fullmatch(name):
            return _STANDARD.get(found[1]) or int(found[2])
        if not os.path.islink(name):
            break
        name = os.path.abspath(os.path.join(os.path.dirname(name), os.readlink(name)))
    return None


def _is_device(path: PathLike) -> bool:
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def check_distinct(outputs: Sequence[PathLike], inputs: Iterable[PathLike]) -> None:
    taken = dict.fromkeys(map(_identity, inputs), "an input")
    for path in outputs:
        if not _is_device(path):
            if role := taken.get(_identity(path)):
                raise UsageError(f"{path}: this is also {role}; choose another name")
            if _descriptor(path) is None:
                taken[_identity(path)] = "another output"


@contextmanager
def atomic(path: PathLike, *, sync: bool = True) -> Iterator[IO[bytes]]:
    """The file appears only if the block succeeds, and is compressed if its name ends in .gz, .bz2 or .xz."""
    compressing = _COMPRESSIONS.get(Path(path).suffix.lower(), nullcontext)
    with _whole(path, sync) as file, compressing(file) as compressed:
        yield compressed


@contextmanager
def _whole(path: PathLike, sync: bool) -> Iterator[IO[bytes]]:
    if (descriptor := _descriptor(path)) is not None or _is_device(path):
        try:
            with open(path if descriptor is None else descriptor, "wb", closefd=descriptor is None) as file:
                yield file
        except OSError as error:
            error.filename = error.filename or (os.fspath(path) if descriptor is None else None)
            raise
        return
    target = Path(os.path.realpath(path))
    if target.is_dir() or os.fspath(path).endswith(("/", os.sep)):
        raise UsageError(f"{path}: this is a folder, not a file; to fill one with titles, use --split")
    partial = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
    try:
        with open(partial, "xb") as file:
            yield file
            file.flush()
            if sync:
                os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, partial)
        os.replace(partial, target)
    except OSError as error:
        if error.filename in (None, str(partial)):
            error.filename = os.fspath(path)
        raise
    finally:
        partial.unlink(missing_ok=True)


def safe_name(title_id: str | None) -> str:
    """Distinct ids give distinct names, even where the file system ignores case."""
    if title_id is None:
        return "no-id~"
    if re.fullmatch("[a-z0-9][a-z0-9_-]{0,79}", title_id) and not _RESERVED_ON_WINDOWS.fullmatch(title_id):
        return title_id
    stem = re.sub("[^A-Za-z0-9_-]+", "_", title_id)[:60].strip("_-")
    return f"{stem}~{hashlib.sha256(title_id.encode()).hexdigest()[:16]}".lstrip("~") + ("~" if not stem else "")


class Stale(NamedTuple):
    """These are documents in a --split folder that this run did not write."""

    files: int
    example: str


def write_split(
    folder: PathLike, extension: str, titles: Iterable[tuple[str | None, bytes]], inputs: Iterable[PathLike]
) -> Stale | None:
    protected = set(map(_identity, inputs))
    with closing(temporary_database()) as names:
        names.execute("CREATE TABLE names (name TEXT PRIMARY KEY, uses INTEGER)")
        names.execute("CREATE TABLE written (name TEXT PRIMARY KEY)")
        for number, (title_id, document) in enumerate(titles):
            if not number:
                os.makedirs(folder, exist_ok=True)
            name = safe_name(title_id)
            names.execute("INSERT INTO names VALUES (?, 1) ON CONFLICT (name) DO UPDATE SET uses = uses + 1", (name,))
            (uses,) = names.execute("SELECT uses FROM names WHERE name = ?", (name,)).fetchone()
            suffix = str(uses) if title_id is None else (f"~{uses}" if uses > 1 else "")
            path = Path(folder, f"{name}{suffix}.{extension}")
            if _identity(path) in protected:
                raise UsageError(f"{path}: this is also an input; choose another folder")
            with atomic(path, sync=False) as file:
                file.write(document)
            names.execute("INSERT OR IGNORE INTO written VALUES (?)", (path.name,))
        os.makedirs(folder, exist_ok=True)
        stale = None
        with os.scandir(folder) as entries:
            for entry in (each for each in entries if each.name.endswith(f".{extension}") and each.name.isascii()):
                is_written = names.execute("SELECT 1 FROM written WHERE name = ?", (entry.name,)).fetchone()
                if not is_written and _identity(entry) not in protected:
                    stale = Stale(stale.files + 1, min(stale.example, entry.name)) if stale else Stale(1, entry.name)
        return stale
