"""The search proper: the improver and the bound take turns or run side by side, in rounds.

They exchange results only between rounds, and a round is measured in steps. So the outcome does
not depend on how fast either thread runs.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from random import Random
from typing import TypeVar

from mpc5.core.arrays import Ints
from mpc5.core.budget import Bound, Budget
from mpc5.core.paths import Paths
from mpc5.core.stopwatch import Stopwatch
from mpc5.search.connected import merge
from mpc5.search.incumbent import Incumbent
from mpc5.search.protocols import Bounder, Improver
from mpc5.search.reduce.reduction import Reduction

_THREADED = 1000  # the size from which a second thread gains more than it costs

A = TypeVar("A")
B = TypeVar("B")


class Search:
    """Improves and bounds the core of a reduction, and offers each round's result."""

    def __init__(
        self,
        reduction: Reduction,
        improver: Improver,
        bounder: Bounder,
        incumbent: Incumbent,
        watch: Stopwatch,
        seed: int,
    ) -> None:
        self.core, self.paths = reduction.core, reduction.start
        self.upper_bound = self.core.order
        self.rounds = 0
        self._watch = watch
        self._reduction, self._incumbent, self._random = reduction, incumbent, Random(seed)
        self._size = self.core.order + self.core.size
        self._guide: Ints | None = None
        self._improver: Improver | None = improver
        self._bounds: Iterator[Bound] | None = bounder.bounds(self.core, self.paths, self._budget())
        self.offer(self.paths, self.upper_bound)

    @property
    def default_rounds(self) -> int:
        """The rounds of a call with no time limit. A round's work is linear in the size."""
        return round(min(8 + self._size / 20, 48, max(16, 1300 / max(self._size, 1) ** (1 / 3))))

    def offer(self, paths: Paths, upper_bound: int) -> None:
        """Take a cover of the core that is no worse, and a bound on the core."""
        self.paths, self.upper_bound = paths, min(self.upper_bound, upper_bound)
        solved = self._reduction.solved.covered
        self._incumbent.offer(self._reduction.lift(paths), solved + self.upper_bound)

    def run(self, rounds: float) -> None:
        """Go on until there have been ``rounds`` in all, or nothing more can be done in time."""
        with ThreadPoolExecutor(1, thread_name_prefix="mpc5") as pool:
            try:
                while self.rounds < rounds and (self._improver or self._bounds):
                    if self._incumbent.optimal or self._incumbent.expired():
                        break
                    self._round(pool)
                    self.rounds += 1
            except BaseException:
                self._incumbent.cancel()  # or leaving the pool would wait for the other thread
                raise

    def _round(self, pool: ThreadPoolExecutor) -> None:
        improve = partial(self._improve, self._budget())
        bound = None
        if self._bounds is None:  # its thread is free for a second try at the cover
            covers = self._both(pool, improve, partial(self._improve, self._budget()))
        else:
            cover, bound = self._both(pool, improve, partial(self._next_bound, self._bounds))
            covers = cover, None
            if bound is None:
                self._bounds = None
            else:
                self._guide = bound.guide

        paths = self.paths
        match [cover for cover in covers if cover is not None]:
            case []:
                self._improver = None
            case [one, other] if not self._incumbent.expired():
                paths = merge(self.core.order, one, other)
            case some:
                paths = max(some, key=lambda cover: cover.covered)
        self.offer(paths, self.upper_bound if bound is None else bound.value)

    def _both(
        self, pool: ThreadPoolExecutor, first: Callable[[], A], second: Callable[[], B]
    ) -> tuple[A, B]:
        if self._size < _THREADED:
            return first(), second()
        future = pool.submit(second)
        return first(), future.result()

    def _budget(self) -> Budget:
        work = 20 * self._size + min(40 * self._size, 2 * 10**6) + 20_000
        return Budget(work, self._random.getrandbits(64), self._incumbent.expired)

    def _improve(self, budget: Budget) -> Paths | None:
        if self._improver is None:
            return None
        with self._watch.phase("improver"):
            return self._improver.improve(self.core, self.paths, self._guide, budget)

    def _next_bound(self, bounds: Iterator[Bound]) -> Bound | None:
        with self._watch.phase("bound"):
            return next(bounds, None)
