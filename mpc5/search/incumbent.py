"""The best cover and bound so far, and the clock that they are found against."""

import math
from collections.abc import Callable
from time import perf_counter

from mpc5.core.errors import StrategyError
from mpc5.core.paths import Paths
from mpc5.core.progress import Progress


class Incumbent:
    """The state of one call. It always holds a valid answer, so the call can stop at any time."""

    def __init__(
        self, order: int, began: float, progress: Callable[[Progress], object] | None
    ) -> None:
        self.paths = Paths.from_lists()
        self.upper_bound = order
        self.deadline = math.inf
        self._began, self._progress = began, progress

    @property
    def optimal(self) -> bool:
        """Whether cover and bound have met."""
        return self.paths.covered == self.upper_bound

    def seconds_left(self) -> float:
        """The time until the deadline, which is infinite if there is none."""
        return self.deadline - perf_counter()

    def expired(self) -> bool:
        """Whether the deadline has passed."""
        return self.seconds_left() <= 0

    def cancel(self) -> None:
        """Make every thread that watches the clock stop."""
        self.deadline = -math.inf

    def offer(self, paths: Paths, upper_bound: int) -> None:
        """Keep whichever of the two is no worse than what is held, and report progress."""
        if paths.covered >= self.paths.covered:
            self.paths = paths
        self.upper_bound = min(self.upper_bound, upper_bound)
        if self.upper_bound < self.paths.covered:
            raise StrategyError(
                f"the bound strategy is wrong: it allows {self.upper_bound} vertices, "
                f"and a cover of {self.paths.covered} exists"
            )
        if self._progress is not None:
            seconds = perf_counter() - self._began
            self._progress(Progress(self.paths.covered, self.upper_bound, seconds))
