"""This module runs zebrasrv on a catalogue, in the foreground."""

import ctypes
import os
import re
import shlex
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode
from xml.sax.saxutils import escape

from marc2zh.catalogue import zebra
from marc2zh.catalogue.element_sets import NAMES, OPAC, ElementSet, usual
from marc2zh.catalogue.folder import CURRENT, Folder
from marc2zh.catalogue.sources import first_title
from marc2zh.errors import Marc2zhError, UsageError

_PR_SET_PDEATHSIG = 1
_SECONDS_TO_STOP = 5


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def for_clients(self) -> "Address":
        return self._replace(host={"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.host, self.host))


def address_of(text: str) -> Address:
    found = re.fullmatch(r"(?:([A-Za-z0-9.-]+)|\[([0-9A-Fa-f:.]+)\]):([0-9]{1,5})", text)
    if not found or not 0 < int(found[3]) < 1 << 16:
        raise UsageError(f"--listen {text!r} is not HOST:PORT, such as 127.0.0.1:2100, or 0.0.0.0:2100 for all")
    return Address(found[1] or found[2], int(found[3]))


def _check_free(address: Address) -> None:
    try:
        socket.create_server(address, family=socket.AF_INET6 if ":" in address.host else socket.AF_INET).close()
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0]
        raise UsageError(f"cannot listen on {address}: {cause}") from None


def _front_end(address: Address, folder: Path) -> str:
    """It knows every name, so that it need not start again when a catalogue gets other element sets."""
    names = {"F": "F", **{name: name for name in NAMES}, "opacxml": OPAC}
    rows = [
        f'<retrieval syntax="xml" name="{name}"><backend syntax="xml" name="{own}"/></retrieval>'
        for name, own in names.items()
    ]
    rows.append(f'<retrieval syntax="opac"><backend syntax="xml" name="{OPAC}"/></retrieval>')
    return (
        f'<yazgfs><listen id="public">tcp:{address}</listen><server listenref="public">'
        f"<config>{escape(str(folder / 'zebra.cfg'))}</config><cql2rpn>{CURRENT}/cql.properties</cql2rpn>"
        f"<retrievalinfo>{''.join(rows)}</retrievalinfo></server></yazgfs>"
    )


def _follow_parent() -> None:
    """Where the system can, a killed marc2zh leaves no server behind."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


def _answers(address: Address) -> bool:
    with suppress(OSError), socket.create_connection(address.for_clients, timeout=1):
        return True
    return False


def _stop(server: subprocess.Popen[bytes]) -> None:
    """Stop the server, with the process that it has forked for each client."""
    for number in (signal.SIGTERM, signal.SIGKILL):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(server.pid, number)
        with suppress(subprocess.TimeoutExpired):
            server.wait(_SECONDS_TO_STOP)


def examples(folder: Folder, address: Address) -> list[str]:
    """Return requests for one of the catalogue's titles."""
    title, chosen = first_title(folder.current)
    name, target = usual(tuple(ElementSet(*each) for each in chosen)).name, f"{address.for_clients}/{zebra.DATABASE}"
    term = title if title.isalnum() else '"' + re.sub(r'(["\\])', r"\\\1", title) + '"'
    steps = (
        "set preferredRecordSyntax xml",
        f"set elementSetName {name}",
        f"connect {target}",
        f"search @attr 1=12 {term}",
        "show 0 1",
        "quit",
    )
    query = urlencode(
        {
            "version": "1.2",
            "operation": "searchRetrieve",
            "maximumRecords": 1,
            "recordSchema": name,
            "query": f"rec.id={term}",
        }
    )
    return [
        f"Serving {folder.path} on {address}. Try:",
        f"  {shlex.join(['zoomsh', *steps])}",
        f"  http://{target}?{query}",
    ]


def serve(folder: Folder, address: Address, on_ready: Callable[[], None]) -> None:
    """Serving ends only by an exception, such as that of a signal."""
    program = zebra.program("zebrasrv")
    folder.check_published()
    _check_free(address)
    with tempfile.TemporaryDirectory(prefix="marc2zh-") as name:
        own = Path(name).absolute()
        (own / "zebra.cfg").write_text(zebra.configuration(CURRENT))
        (own / "server.xml").write_text(_front_end(address, own), "utf-8")
        command = [program, "-f", str(own / "server.xml"), "-v", "none,fatal,warn"]
        server = subprocess.Popen(
            command, cwd=folder.path, stdin=subprocess.DEVNULL, process_group=0, preexec_fn=_follow_parent
        )
        try:
            while server.poll() is None and not _answers(address):
                time.sleep(0.05)
            if server.poll() is None:
                on_ready()
            raise Marc2zhError(f"zebrasrv stopped with exit status {server.wait()}")
        finally:
            _stop(server)
