"""An export says the same things over and over, so some results are kept for the next record."""

from collections.abc import Hashable
from typing import Generic, TypeVar

_Kept = TypeVar("_Kept")


class Memory(Generic[_Kept]):
    """It keeps results up to a total size and then starts afresh, so that it stays small however large they are."""

    def __init__(self, room: int) -> None:
        self._room, self._used = room, 0
        self._kept: dict[Hashable, _Kept] = {}
        self.get = self._kept.get

    def keep(self, key: Hashable, result: _Kept, size: int = 1) -> _Kept:
        """The result is handed back. One that is too large for the room is not kept."""
        if size <= self._room:
            if self._used + size > self._room:
                self._kept.clear()
                self._used = 0
            self._kept[key] = result
            self._used += size
        return result
