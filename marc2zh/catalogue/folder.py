"""A catalogue lives in one folder.

A run builds a new edition beside the served one, and one rename makes it current.
"""

import fcntl
import json
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from marc2zh.errors import UsageError

FORMAT = 1
CURRENT = "current"
_MARK, _LOCK, _EDITION, _NEXT = "marc2zh-catalogue.json", "publishing.lock", "edition-", "current.next"
_OWNER_ONLY, _ROOT = 0o700, 0


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


class Folder:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self.current = self.path / CURRENT

    def _check_format(self) -> None:
        try:
            # A first run that was killed at once may have left the mark empty.
            version = json.loads((self.path / _MARK).read_bytes() or json.dumps({"format": FORMAT}))["format"]
        except (ValueError, KeyError, TypeError):
            raise UsageError(f"{self.path / _MARK}: this file is damaged; publish into a new folder") from None
        if version != FORMAT:
            raise UsageError(
                f"{self.path}: catalogue format {version!r} is not known; this release reads format {FORMAT}"
            )

    def check_published(self) -> None:
        if (self.path / _MARK).is_file():
            self._check_format()
        if not (self.path / _MARK).is_file() or not self.current.is_dir():
            raise UsageError(f"{self.path}: no catalogue is published here; make one with marc2zh publish --into")

    def _claim(self) -> None:
        if self.path.exists() and not self.path.is_dir():
            raise UsageError(f"{self.path}: this is a file, not a folder")
        self.path.mkdir(_OWNER_ONLY, parents=True, exist_ok=True)
        mark = self.path / _MARK
        if mark.exists():
            self._check_format()
        elif any(self.path.iterdir()) and not mark.exists():  # another run may just have made it
            raise UsageError(f"{self.path}: the folder is not empty and not a catalogue; choose another")
        self.path.chmod(_OWNER_ONLY)  # it holds staff notes
        if not mark.exists() or not mark.stat().st_size:
            mark.write_text(json.dumps({"format": FORMAT}) + "\n")
        self._give_to_owner(mark)

    def _sweep(self) -> None:
        """It takes out every edition but the current one: the last, and any that a run left half done."""
        for path in self.path.glob(f"{_EDITION}*"):
            if not self.current.exists() or not path.samefile(self.current):
                shutil.rmtree(path, ignore_errors=True)

    def _give_to_owner(self, path: Path) -> None:
        """What root makes in a service user's folder must be that user's, or the service could not read it."""
        folder = self.path.stat()
        if path.lstat().st_uid != folder.st_uid and os.geteuid() == _ROOT:
            os.chown(path, folder.st_uid, folder.st_gid, follow_symlinks=False)

    def _make_current(self, edition: Path) -> None:
        for path in (*edition.rglob("*"), edition):
            self._give_to_owner(path)
            _sync(path)
        link = self.path / _NEXT
        link.unlink(missing_ok=True)
        link.symlink_to(edition.name)  # relative, so that the folder can be moved
        self._give_to_owner(link)
        if self.current.is_dir() and not self.current.is_symlink():  # a copy has followed the link
            self.current.rename(f"{edition}-old")
        link.replace(self.current)
        _sync(self.path)

    @contextmanager
    def new_edition(self) -> Iterator[Path]:
        """Return an empty folder, which becomes the current edition unless the block fails."""
        usual_mask = os.umask(0o077)
        try:
            self._claim()
            with open(os.open(self.path / _LOCK, os.O_WRONLY | os.O_CREAT | os.O_NOFOLLOW, 0o600), "w") as lock:
                self._give_to_owner(self.path / _LOCK)
                try:
                    fcntl.lockf(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except (BlockingIOError, PermissionError):
                    raise UsageError(f"{self.path}: another publish is at work here; try again after it") from None
                self._sweep()
                try:
                    edition = Path(tempfile.mkdtemp(prefix=_EDITION, dir=self.path.absolute()))
                    yield edition
                    self._make_current(edition)
                finally:
                    self._sweep()
        finally:
            os.umask(usual_mask)
