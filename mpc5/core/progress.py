"""What a ``progress`` callback is told."""

from dataclasses import dataclass


def relative_gap(covered: int, upper_bound: int) -> float:
    """The share of the bound that a cover falls short by, and 0 for a bound of 0."""
    return (upper_bound - covered) / upper_bound if upper_bound else 0.0


@dataclass(frozen=True)
class Progress:
    """The best cover and bound so far, and the seconds since the call began."""

    covered: int
    upper_bound: int
    seconds: float

    @property
    def gap(self) -> float:
        """``(upper_bound - covered) / upper_bound``."""
        return relative_gap(self.covered, self.upper_bound)
