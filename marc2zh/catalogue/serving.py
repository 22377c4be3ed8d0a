"""This module runs zebrasrv on a catalogue, in the foreground."""

import asyncio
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
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.parse import urlencode

from marc2zh.catalogue import zebra
from marc2zh.catalogue.element_sets import usual
from marc2zh.catalogue.folder import CURRENT, Folder
from marc2zh.catalogue.front_end import Address, configure
from marc2zh.catalogue.relay import relay
from marc2zh.catalogue.sources import first_title
from marc2zh.errors import Marc2zhError, UsageError

_PR_SET_PDEATHSIG = 1
_SECONDS_TO_STOP = 5


def address_of(text: str) -> Address:
    found = re.fullmatch(r"(?:([A-Za-z0-9.-]+)|\[([0-9A-Fa-f:.]+)\]):([0-9]{1,5})", text)
    if not found or not 0 < int(found[3]) < 1 << 16:
        raise UsageError(f"--listen {text!r} is not HOST:PORT, such as 127.0.0.1:2100, or 0.0.0.0:2100 for all")
    return Address(found[1] or found[2], int(found[3]))


def _listening(address: Address) -> socket.socket:
    try:
        return socket.create_server(address, family=socket.AF_INET6 if ":" in address.host else socket.AF_INET)
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0]
        raise UsageError(f"cannot listen on {address}: {cause}") from None


def _follow_parent() -> None:
    """Where the system can, a killed marc2zh leaves no server behind."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


def _answers(zebra_socket: Path) -> bool:
    with socket.socket(socket.AF_UNIX) as probe:
        return probe.connect_ex(str(zebra_socket)) == 0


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
    name, target = usual(chosen).name, f"{address.for_clients}/{zebra.DATABASE}"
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
    with ExitStack() as stack:
        own = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="marc2zh-"))).absolute()
        listener, zebra_socket = stack.enter_context(_listening(address)), own / "socket"
        settings = configure(own, zebra_socket, address, first_title(folder.current)[1], CURRENT)
        command = [program, "-f", str(settings), "-v", "none,fatal,warn"]
        server = subprocess.Popen(
            command, cwd=folder.path, stdin=subprocess.DEVNULL, process_group=0, preexec_fn=_follow_parent
        )
        stack.callback(_stop, server)
        while server.poll() is None and not _answers(zebra_socket):
            time.sleep(0.05)
        if server.poll() is None:
            on_ready()
            asyncio.run(relay(listener, zebra_socket, lambda: server.poll() is None))
        raise Marc2zhError(f"zebrasrv stopped with exit status {server.wait()}")
