"""Each level of an element set allows some elements."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from marc2zh.errors import UsageError
from marc2zh.schema.declaration import M, Model, elements, models_below, trusted
from marc2zh.schema.models import HoldingsStructure

RULES = "rules"


@cache
def element_names() -> dict[str, dict[str, bool]]:
    """For each type, return its elements and whether the XSD requires them."""
    return {
        model.__name__: {element.name: element.required for element in elements(model, "bath")}
        for model in models_below(HoldingsStructure, "bath")
    }


def column_of(level: str, table: Mapping[str, Any]) -> int | None:
    """`b2` and `B2` are B-2."""
    wanted = level.upper().replace("-", "").strip()
    return next((column for column, name in enumerate(table["levels"]) if name.replace("-", "") == wanted), None)


class Level:
    def __init__(self, element_set: str, name: str, table: Mapping[str, Any]) -> None:
        names, column = table["levels"], column_of(name, table)
        if column is None:
            raise UsageError(f"{name!r} is not a level of {element_set}; its levels are {', '.join(names)}")
        self.name: str = names[column]
        self.element_set = element_set
        self._letters = {
            kind: {element: row.replace(" ", "")[column] for element, row in rows.items()}
            for kind, rows in table.items()
            if kind != "levels"
        }
        self.allowed = {
            kind: frozenset(
                element
                for element, required in members.items()
                if required or kind not in self._letters or self._letters[kind].get(element, "-") != "-"
            )
            for kind, members in element_names().items()
        }

    def allows(self, model: type[Model], element: str) -> bool:
        return element in self.allowed[model.__name__]

    def requires(self, model: type[Model], element: str) -> bool:
        return bool(self._letters.get(model.__name__, {}).get(element) == "M")

    def has_rule(self, rule: str) -> bool:
        return bool(self._letters.get(RULES, {}).get(rule, "-") != "-")

    def make(self, model: type[M], values: dict[str, Any]) -> M:
        """Return the object, with only those of the values that this level allows."""
        allowed = self.allowed[model.__name__]
        if not allowed.issuperset(values):
            values = {name: value for name, value in values.items() if name in allowed}
        return trusted(model, values)
