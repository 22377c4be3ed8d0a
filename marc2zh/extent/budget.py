"""How much listing one title may cost, however small its records are."""

MAX_PARTS = 60_000
# Issues leave this many, so that later runs can still be listed by their volumes.
_KEPT_FOR_VOLUMES = 15_000
# A prediction may try several beginnings, and so takes more steps than it gives parts.
_MAX_STEPS = 400_000


class TooLong(Exception):
    """The run has more parts than may be listed."""


class Budget:
    def __init__(self, parts: int = MAX_PARTS) -> None:
        self.parts, self.listed, self._steps = parts, 0, _MAX_STEPS

    @property
    def issues(self) -> int:
        """How many may be predicted."""
        return self.parts - _KEPT_FOR_VOLUMES if self._steps > 0 else 0

    def spend(self, parts: int) -> None:
        self.parts -= parts
        self.listed += parts

    def step(self) -> None:
        self._steps -= 1
        if self._steps < 0:
            raise TooLong

    def waste(self, parts: int) -> None:
        """A prediction that came to nothing is charged as far as issues go, and leaves the volumes theirs."""
        self.parts -= max(min(parts, self.issues), 0)
