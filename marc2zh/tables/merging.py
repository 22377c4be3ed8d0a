"""One set of values stands for several copies."""

from collections.abc import Mapping
from datetime import datetime
from enum import Enum
from typing import Any

from marc2zh.schema.declaration import Values
from marc2zh.schema.models import ServiceInfo
from marc2zh.text import joined

# For each type of code, the place of its members in some order.
Ranking = Mapping[type, Mapping[Enum, int]]


class Merger:
    """A merger keeps the most favourable code, the latest date, and all the texts."""

    def __init__(self, favour: Ranking) -> None:
        self._favour = favour

    def __call__(self, copies: list[Values]) -> Values:
        if len(copies) == 1:
            return copies[0]
        by_name: dict[str, list[Any]] = {}
        for values in copies:
            for name, value in values.items():
                by_name.setdefault(name, []).append(value)
        return {name: self._standing_for(values) for name, values in by_name.items()}

    def _standing_for(self, values: list[Any]) -> Any:
        first = values[0]
        if values.count(first) == len(values):
            return first
        if isinstance(first, ServiceInfo):
            return min(values, key=lambda service: (self._rank(service.servicePolicy), bool(service.serviceNotes)))
        if isinstance(first, Enum):
            return min(values, key=self._rank)
        if isinstance(first, str):
            return joined(values)
        return max(values) if isinstance(first, datetime) else first

    def _rank(self, code: Enum) -> tuple[int, bool]:
        ranks = self._favour.get(type(code), {})
        return ranks.get(code, len(ranks)), not code.value
