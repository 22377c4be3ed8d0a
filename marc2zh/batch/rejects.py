"""The --rejects file must read back whole."""

import shutil
import tempfile
import zipfile
from typing import IO

from marc2zh.readers.frames import Raw


class Rejects:
    """One file cannot hold several serializations, so those become the members of a zip archive."""

    def __init__(self) -> None:
        self._spools: dict[str, IO[bytes]] = {}

    def add(self, raw: Raw) -> None:
        if raw.data:
            if raw.serialization not in self._spools:
                self._spools[raw.serialization] = tempfile.TemporaryFile()  # noqa: SIM115
            self._spools[raw.serialization].write(raw.data)

    def write(self, file: IO[bytes]) -> None:
        for spool in self._spools.values():
            spool.seek(0)
        if len(self._spools) < 2:
            for spool in self._spools.values():
                shutil.copyfileobj(spool, file)
            return
        with tempfile.TemporaryFile() as packed:
            with zipfile.ZipFile(packed, "w") as archive:
                for serialization, spool in self._spools.items():
                    name = serialization.strip(".").lower().replace(" ", "-")
                    with archive.open(zipfile.ZipInfo(name), "w", force_zip64=True) as member:
                        shutil.copyfileobj(spool, member)
            packed.seek(0)
            shutil.copyfileobj(packed, file)

    def close(self) -> None:
        for spool in self._spools.values():
            spool.close()
