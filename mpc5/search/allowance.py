"""A `Budget`, with what the built-in strategies need besides."""

from __future__ import annotations

from dataclasses import dataclass, field

from mpc5.core.arrays import Floats
from mpc5.core.budget import Budget
from mpc5.core.tasks import Tasks


@dataclass(frozen=True)
class Allowance(Budget):
    """Adds the threads to work on, and the latest prices, as multiples of the mean weight."""

    tasks: Tasks = field(default_factory=Tasks)
    prices: Floats | None = None

    @classmethod
    def of(cls, budget: Budget) -> Allowance:
        """``budget`` itself if it is one, or else the same budget on one thread."""
        if isinstance(budget, Allowance):
            return budget
        return cls(budget.work, budget.seed, budget.expired)

    def check(self) -> None:
        """Raise `OutOfTimeError` if time is up."""
        if self.expired():
            raise OutOfTimeError


class OutOfTimeError(Exception):
    """Abandons a step whose partial result is of no use.

    It is caught within the task that raised it, or it would abandon the others too.
    """
