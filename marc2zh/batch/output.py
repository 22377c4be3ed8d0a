"""Files that appear whole or not at all."""

import hashlib
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import IO

from marc2zh.batch.store import temporary_database
from marc2zh.errors import UsageError

PathLike = str | os.PathLike[str]

_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d")


def _identity(path: PathLike) -> object:
    try:
        status = os.stat(path)
    except OSError:
        return os.path.realpath(path)
    return status.st_dev, status.st_ino


def _is_device(path: PathLike) -> bool:
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def check_distinct(outputs: Sequence[PathLike], inputs: Iterable[PathLike]) -> None:
    taken = dict.fromkeys(map(_identity, inputs), "an input")
    for path in outputs:
        if not _is_device(path):
            if role := taken.get(_identity(path)):
                raise UsageError(f"{path}: this is also {role}; choose another name")
            taken[_identity(path)] = "another output"


@contextmanager
def atomic(path: PathLike, *, sync: bool = True) -> Iterator[IO[bytes]]:
    if _is_device(path):
        with open(path, "wb") as file:
            yield file
        return
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise UsageError(f"{path}: this is a folder, not a file")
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
    return f"{stem}~{hashlib.sha256(title_id.encode()).hexdigest()[:16]}".lstrip("~") + "~" * (not stem)


def write_split(
    folder: PathLike, extension: str, titles: Iterable[tuple[str | None, bytes]], inputs: Iterable[PathLike]
) -> None:
    protected = set(map(_identity, inputs))
    with closing(temporary_database()) as names:
        names.execute("CREATE TABLE names (name TEXT PRIMARY KEY, uses INTEGER)")
        for number, (title_id, document) in enumerate(titles):
            if not number:
                os.makedirs(folder, exist_ok=True)
            name = safe_name(title_id)
            names.execute("INSERT INTO names VALUES (?, 1) ON CONFLICT (name) DO UPDATE SET uses = uses + 1", (name,))
            (uses,) = names.execute("SELECT uses FROM names WHERE name = ?", (name,)).fetchone()
            suffix = str(uses) if title_id is None else f"~{uses}" * (uses > 1)
            path = Path(folder, f"{name}{suffix}.{extension}")
            if _identity(path) in protected:
                raise UsageError(f"{path}: this is also an input; choose another folder")
            with atomic(path, sync=False) as file:
                file.write(document)
    os.makedirs(folder, exist_ok=True)
