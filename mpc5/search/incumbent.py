"""The best cover and bound so far, and the clock that they are found against."""

import math
from collections.abc import Callable
from time import perf_counter

from mpc5.core.errors import StrategyError
from mpc5.core.paths import Paths
from mpc5.core.problem import Problem
from mpc5.core.progress import Progress, is_optimal


class Incumbent:
    """The state of one call. It always holds a valid answer, so the call can stop at any time."""

    def __init__(
        self,
        problem: Problem,
        upper_bound: float,
        began: float,
        progress: Callable[[Progress], object] | None,
    ) -> None:
        self.paths, self.upper_bound = Paths.from_lists(), upper_bound
        self.value = problem.value(self.paths)
        self.deadline = math.inf
        self.stopped = False
        """Whether the callback has asked to stop."""
        self._problem, self._began, self._progress = problem, began, progress

    @property
    def optimal(self) -> bool:
        """Whether cover and bound have met."""
        return is_optimal(self.value, self.upper_bound)

    def expired(self) -> bool:
        """Whether the deadline has passed."""
        return perf_counter() >= self.deadline

    def offer(self, paths: Paths, upper_bound: float = math.inf) -> None:
        """Keep whichever of the two is no worse than what is held."""
        value = self._problem.value(paths)
        if value >= self.value:
            self.paths, self.value = paths, value
        self.upper_bound = min(self.upper_bound, upper_bound)
        if self.upper_bound < self.value:
            raise StrategyError(
                f"the bound strategy is wrong: it allows {self.upper_bound}, "
                f"and a cover of {self.value} exists"
            )

    def report(self) -> bool:
        """Tell the callback, and say whether to go on."""
        if self._progress is not None:
            seconds = perf_counter() - self._began
            try:
                self._progress(Progress(self.paths.covered, self.upper_bound, seconds, self.value))
            except StopIteration:
                self.stopped = True
        return not (self.stopped or self.optimal or self.expired())
