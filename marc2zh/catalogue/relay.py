"""Clients reach Zebra through this relay, which sets the attributes of their searches and passes all else on."""

import socket
import socketserver
from contextlib import suppress
from pathlib import Path
from threading import Thread

from marc2zh.catalogue import z3950
from marc2zh.catalogue.indexes import for_zebra

_CHUNK, _LONGEST_REQUEST = 1 << 16, 1 << 20


def _copy(source: socket.socket, target: socket.socket) -> None:
    while data := source.recv(_CHUNK):
        target.sendall(data)


def _pass_answers(zebra: socket.socket, client: socket.socket) -> None:
    with suppress(OSError):
        _copy(zebra, client)
    for each in (client, zebra):
        with suppress(OSError):
            each.shutdown(socket.SHUT_RDWR)


def _pass_request(request: bytes, client: socket.socket, zebra: socket.socket) -> None:
    try:
        zebra.sendall(z3950.with_attributes(request, for_zebra) if z3950.is_search(request) else request)
    except z3950.Refused as refused:
        client.sendall(z3950.refusal(request, refused))


def _pass_requests(client: socket.socket, zebra: socket.socket) -> None:
    waiting = b""
    while len(waiting) < _LONGEST_REQUEST and (data := client.recv(_CHUNK)):
        waiting += data
        if waiting[:1].isalpha():  # it is HTTP, and SRU's indexes are set in cql.properties
            zebra.sendall(waiting)
            return _copy(client, zebra)
        while waiting and (length := z3950.request_length(waiting)):
            _pass_request(waiting[:length], client, zebra)
            waiting = waiting[length:]


class _Connection(socketserver.BaseRequestHandler):
    server: "Relay"

    def handle(self) -> None:
        client = self.request
        with socket.socket(socket.AF_UNIX) as zebra, suppress(OSError):
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
            zebra.connect(str(self.server.zebra))
            answers = Thread(target=_pass_answers, args=(zebra, client), daemon=True)
            answers.start()
            # A request that is not well-formed ends its connection, as it does in Zebra.
            with suppress(OSError, LookupError, RecursionError):
                _pass_requests(client, zebra)
            zebra.shutdown(socket.SHUT_WR)
            answers.join()


class Relay(socketserver.ThreadingTCPServer):
    allow_reuse_address = daemon_threads = True
    request_queue_size = socket.SOMAXCONN
    timeout = 0.5

    def __init__(self, host: str, port: int, zebra: Path) -> None:
        """`zebra` is the socket on which Zebra listens."""
        self.address_family, self.zebra = socket.AF_INET6 if ":" in host else socket.AF_INET, zebra
        super().__init__((host, port), _Connection)
