"""Clients reach Zebra through this relay, which sets the attributes of their searches and passes all else on."""

import asyncio
import socket
from collections.abc import Callable
from pathlib import Path
from typing import cast

from marc2zh.catalogue import z3950
from marc2zh.catalogue.indexes import for_zebra

_LONGEST_REQUEST, _SECONDS_BETWEEN_CHECKS = 1 << 20, 0.5


class _Side(asyncio.Protocol):
    """This is one end of a relayed connection. The other is not read while this one cannot be written to."""

    own: asyncio.Transport
    other: asyncio.Transport | None = None

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.own = cast(asyncio.Transport, transport)

    def data_received(self, data: bytes) -> None:
        if self.other:
            self.other.write(data)

    def pause_writing(self) -> None:
        if self.other:
            self.other.pause_reading()

    def resume_writing(self) -> None:
        if self.other:
            self.other.resume_reading()

    def connection_lost(self, error: Exception | None) -> None:
        if self.other:
            self.other.close()


class _Client(_Side):
    def __init__(self, zebra: Path) -> None:
        self._zebra, self._waiting, self._is_http = zebra, b"", False

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        super().connection_made(transport)
        self.own.pause_reading()
        self._connecting = asyncio.create_task(self._connect())

    async def _connect(self) -> None:
        answers = _Side()
        answers.other = self.own
        try:
            self.other, _ = await asyncio.get_running_loop().create_unix_connection(lambda: answers, str(self._zebra))
        except OSError:
            return self.own.close()
        return self.other.close() if self.own.is_closing() else self.own.resume_reading()

    def _pass_on(self, request: bytes) -> None:
        try:
            super().data_received(z3950.with_attributes(request, for_zebra) if z3950.is_search(request) else request)
        except z3950.Refused as refused:
            self.own.write(z3950.refusal(request, refused))

    def data_received(self, data: bytes) -> None:
        self._is_http = self._is_http or (not self._waiting and data[:1].isalpha())
        if self._is_http:  # SRU's attributes are set by CQL's indexes
            return super().data_received(data)
        self._waiting += data
        try:
            while self._waiting and (length := z3950.request_length(self._waiting)):
                request, self._waiting = self._waiting[:length], self._waiting[length:]
                self._pass_on(request)
        except (LookupError, RecursionError):
            self.own.abort()  # as Zebra does with a request that is not well-formed
        if len(self._waiting) > _LONGEST_REQUEST:
            self.own.abort()

    def eof_received(self) -> bool:
        """A client that has sent all it will send still gets its answers."""
        if self.other:
            self.other.write_eof()
        return True


async def relay(listener: socket.socket, zebra: Path, is_running: Callable[[], bool]) -> None:
    """`zebra` is the socket on which Zebra listens, and the relay ends once that no longer runs."""
    server = await asyncio.get_running_loop().create_server(lambda: _Client(zebra), sock=listener)
    while is_running():
        await asyncio.sleep(_SECONDS_BETWEEN_CHECKS)
    server.close()
