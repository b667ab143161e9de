"""What the search hands to an improver or a bound, and what a bound hands back."""

from collections.abc import Callable
from dataclasses import dataclass

from mpc5.core.arrays import Ints


@dataclass(frozen=True)
class Budget:
    """The allowance for one round of the search.

    Attributes
    ----------
    work
        How many steps to take, a step being about ten nanoseconds of compiled code. Counting
        steps rather than seconds keeps results independent of the machine's load.
    seed
        The only source of randomness: an integer below 2^64.
    expired
        Says whether time is up. Call it often, and return at once when it says so.
    """

    work: int
    seed: int
    expired: Callable[[], bool]


@dataclass(frozen=True, eq=False)
class Bound:
    """A proved limit on the value of any cover: its weight, or without weights its vertices.

    Attributes
    ----------
    value
        The limit.
    guide
        Optionally, an ``(m, 2)`` array of the edges that the best covers are likely to use.
    """

    value: float
    guide: Ints | None = None
