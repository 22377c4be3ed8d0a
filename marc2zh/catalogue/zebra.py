"""This module finds the programs of Index Data's Zebra, configures it, and feeds its indexer."""

import re
import shutil
import subprocess
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from marc2zh.catalogue.element_sets import ElementSet
from marc2zh.catalogue.folding import chains
from marc2zh.catalogue.indexes import INDEXES
from marc2zh.errors import Marc2zhError, UsageError

DATABASE = "holdings"
_FILES = Path(__file__).parent / "zebra_files"
_REGISTER, _LOCKS, _FOR_INDEXING = "register", "locks", "indexing"
# Each file costs a merge of the indexes, and waits on disk until then.
_FILE_BYTES = 128 << 20
_COUNTS = re.compile(r"Records: \d+ i/u/d (\d+)/(\d+)/(\d+)")


def program(name: str) -> str:
    """Distributions name it with or without a version."""
    found = shutil.which(name) or shutil.which(f"{name}-2.0")
    if not found:
        raise UsageError(f"{name} was not found; install Index Data's Zebra (on Debian, the package idzebra-2.0)")
    return found


def configuration(edition: str, *, is_for_indexing: bool = False) -> str:
    """`edition` is its folder, as seen from where Zebra runs. No name that a user chose stands in it."""
    settings = {
        "profilePath": f"{edition}/{_FOR_INDEXING}:{edition}" if is_for_indexing else edition,
        "attset": "bib1.att",
        "recordType": "dom.dom.xml",
        "database": DATABASE,
        "encoding": "UTF-8",
        "register": f"{edition}/{_REGISTER}:1000G",
        **dict.fromkeys(("lockDir", "keyTmpDir", "setTmpDir"), f"{edition}/{_LOCKS}"),
        "storeKeys": "1",
        "storeData": "1",
        "recordCompression": "zlib",
        "perm.anonymous": "r",
    }
    return "".join(f"{name}: {value}\n" for name, value in settings.items())


def checksums(edition: Path) -> dict[str, int]:
    """Zebra reads a damaged file without a word, so each file of its register has one."""
    found = {}
    for path in (edition / _REGISTER).glob("*"):
        found[path.name] = 0
        with open(path, "rb") as file:
            while block := file.read(1 << 20):
                found[path.name] = zlib.crc32(block, found[path.name])
    return found


def prepare(edition: Path, current: Path, chosen: Iterable[ElementSet], *, keeps_titles: bool) -> None:
    # The locks count Zebra's transactions. By a new count, a client that is connected notices the new edition.
    for name, is_kept in (_LOCKS, current.is_dir()), (_REGISTER, keeps_titles):
        (edition / name).mkdir()
        if is_kept:
            for path in (current / name).glob("state*" if name == _LOCKS else "*"):
                shutil.copyfile(path, edition / name / path.name)
    for path in _FILES.iterdir():
        shutil.copyfile(path, edition / path.name)
    (edition / _FOR_INDEXING).mkdir()
    for folder in edition, edition / _FOR_INDEXING:
        for name, chain in chains(folds=folder == edition).items():
            (folder / name).write_text(chain, "utf-8")
    uses = "".join(f"att {index.use} {index.name}\n" for index in INDEXES)
    (edition / "bib1.att").write_text(f"name bib1\nreference Bib-1\n{uses}")
    names = "F", *(each.name for each in chosen)
    (edition / "dom.xml").write_text(
        '<dom xmlns="http://indexdata.com/zebra-2.0">\n<input><xmlreader level="1"/></input>\n'
        '<extract><xslt stylesheet="index.xsl"/></extract>\n'
        + "".join(f'<retrieve name="{name}"><xslt stylesheet="retrieve.xsl"/></retrieve>\n' for name in names)
        + "</dom>\n"
    )
    (edition / "zebra.cfg").write_text(configuration(".", is_for_indexing=True))


class Indexer:
    """It gathers titles in a file, and has zebraidx take each full file while the next is written."""

    def __init__(self, edition: Path) -> None:
        self._edition, self._program = edition, program("zebraidx")
        self._gathering, self._taken, self._log = (
            edition / name for name in ("next.xml", "titles.xml", "zebraidx.log")
        )
        self._file: IO[bytes] | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._gathered = self._expected = 0

    def add(self, document: bytes) -> None:
        if self._file is None:
            self._file = open(self._gathering, "wb")  # noqa: SIM115
            self._file.write(b"<titles>\n")
        self._file.write(document)
        self._gathered += 1
        if self._file.tell() > _FILE_BYTES:
            self._hand_over()

    def _hand_over(self) -> None:
        self._wait()
        if self._file is None:
            return
        self._file.write(b"</titles>\n")
        self._file.close()
        self._gathering.replace(self._taken)
        self._file, self._expected, self._gathered = None, self._gathered, 0
        with open(self._log, "wb") as log:
            command = [self._program, "-c", "zebra.cfg", "-f", "0", "update", self._taken.name]
            self._process = subprocess.Popen(
                command, cwd=self._edition, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )

    def _wait(self) -> None:
        """zebraidx exits 0 even where it passes over titles, so they are counted."""
        if self._process is None:
            return
        status = self._process.wait()
        self._process, log = None, self._log.read_text(errors="replace")
        taken = sum(map(int, [("0",), *_COUNTS.findall(log)][-1]))
        if status or taken != self._expected:
            faults = [line for line in log.splitlines() if "[fatal]" in line or "[warn]" in line]
            cause = faults[-1] if faults else f"exit status {status}"
            raise Marc2zhError(
                f"zebraidx took {taken:,} of {self._expected:,} titles, so nothing was published: {cause}"
            )
        self._taken.unlink()
        self._log.unlink()

    def finish(self) -> None:
        self._hand_over()
        self._wait()

    def close(self) -> None:
        if self._file:
            self._file.close()
        if self._process:
            self._process.kill()
            self._process.wait()
