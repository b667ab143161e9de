"""What an improver and a bound must do."""

from collections.abc import Iterator
from typing import Protocol

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints
from mpc5.core.budget import Bound, Budget
from mpc5.core.paths import Paths


class Improver(Protocol):
    """Makes a cover better. The search calls it once a round, from several threads at once.

    One that sets ``takes_problem = True`` also gets a `Problem`, as the keyword ``problem``, and
    can then be used with any limits and weights. Any other is for the paper's problem alone.
    """

    def improve(
        self, graph: Adjacency, paths: Paths, guide: Ints | None, budget: Budget
    ) -> Paths | None:
        """A cover at least as good as ``paths``, or None to say that more rounds would not help.

        ``guide`` is that of the latest `Bound`.
        """


class Bounder(Protocol):
    """Proves how much a cover can be worth. It may set ``takes_problem``, as an `Improver` may."""

    def bounds(self, graph: Adjacency, paths: Paths, budget: Budget) -> Iterator[Bound]:
        """Yield a bound after each ``budget.work`` steps, until there is no better one to find.

        ``paths`` is a good cover to start from.
        """
