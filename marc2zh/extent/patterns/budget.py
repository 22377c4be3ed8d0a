"""How much listing one title may cost, however small its records are."""

from typing import NamedTuple

MAX_PARTS = 60_000
# Issues leave this many, so that later runs can still be listed by their volumes.
_KEPT_FOR_VOLUMES = 15_000
# A prediction may try several beginnings, and so takes more steps than it gives parts.
_MAX_STEPS = 400_000
# What takes about as much memory as a plain part does.
_USUAL_CHARACTERS, _CHARACTERS_PER_PART, _HOLDERS_PER_PART = 120, 400, 100


class TooLong(Exception):
    """The run has more parts than may be listed."""


class BudgetState(NamedTuple):
    spent: float
    weight: float
    steps: int


class Budget:
    def __init__(self, parts: int = MAX_PARTS) -> None:
        self._whole, self._spent, self._weight, self._steps = parts, 0.0, 1.0, _MAX_STEPS

    def weigh_parts(self, characters: int, holders: int) -> None:
        """From here on, each part repeats so much text and counts so many holders, and may cost more than one."""
        beyond_usual = max(characters - _USUAL_CHARACTERS, 0)
        self._weight = 1 + beyond_usual / _CHARACTERS_PER_PART + max(holders - 1, 0) / _HOLDERS_PER_PART

    @property
    def state(self) -> BudgetState:
        """A listing that is known already sets it, as if it had been made again."""
        return BudgetState(self._spent, self._weight, self._steps)

    @state.setter
    def state(self, state: BudgetState) -> None:
        self._spent, self._weight, self._steps = state

    @property
    def listed(self) -> int:
        return int(self._spent)

    @property
    def parts(self) -> int:
        """How many may still be listed."""
        return int((self._whole - self._spent) / self._weight)

    @property
    def issues(self) -> int:
        """How many may be predicted."""
        return int((self._whole - self._spent - _KEPT_FOR_VOLUMES) / self._weight) if self._steps > 0 else 0

    def spend(self, parts: int) -> None:
        self._spent += parts * self._weight

    def step(self) -> None:
        self._steps -= 1
        if self._steps < 0:
            raise TooLong

    def waste(self, parts: int) -> None:
        """A prediction that came to nothing is charged as far as issues go, and leaves the volumes theirs."""
        self.spend(max(min(parts, self.issues), 0))
