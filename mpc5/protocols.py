"""What a strategy for each phase must do, and the values that it takes and returns.

A strategy is any object with the one method of its phase's protocol. It keeps nothing between
calls and changes none of its arguments. `mpc5.testing` checks one against its contract.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

from mpc5.graph import Graph
from mpc5.values.adjacency import Adjacency
from mpc5.values.arrays import Ints
from mpc5.values.budget import Bound, Budget
from mpc5.values.components import Components
from mpc5.values.paths import Paths
from mpc5.values.progress import Progress
from mpc5.values.rescue import RescueProblem, Schedule
from mpc5.values.trunk import Leg, Trunk

__all__ = [
    "Adapter",
    "Adjacency",
    "Augmenter",
    "Bound",
    "Bounder",
    "Budget",
    "Components",
    "FactorSolver",
    "Graph",
    "Improver",
    "Leg",
    "Matcher",
    "Paths",
    "Progress",
    "RescueProblem",
    "Schedule",
    "Scheduler",
    "Trunk",
    "TrunkOptimizer",
]


class Adapter(Protocol):
    """Presents another library's graph as a `Graph`."""

    def adapt(self, graph: object) -> Graph | None:
        """The labels and edges of ``graph``, or None if it is not of this adapter's kind."""


class Matcher(Protocol):
    """Computes maximum matchings: M in Step 1, and the auxiliary one in Steps 1.1 and 1.2."""

    def match(self, graph: Adjacency, start: Ints | None = None) -> Ints:
        """Each vertex's mate in a maximum matching, or -1.

        ``start`` is a matching in the same form. Resuming from it saves time, and is optional.
        """


class Augmenter(Protocol):
    """Steps 1.1 to 1.3: grows a maximum matching into the subgraph H."""

    def augment(self, graph: Adjacency, mate: Ints, matcher: Matcher) -> Components:
        """The components of H, for which Invariant 1 and Lemmas 5 and 11 hold."""


class FactorSolver(Protocol):
    """Step 2.2: rescues bad components."""

    def rescue(self, problem: RescueProblem) -> Ints:
        """The ``(k, 2)`` edges of a maximum-weight path-cycle cover. It need not be minimal."""


class Scheduler(Protocol):
    """Step 4: applies Operations 1 to 3 in some order, until none applies."""

    def schedule(
        self,
        graph: Adjacency,
        components: Components,
        rescues: Ints,
        optimum: Callable[[Trunk], int],
    ) -> Schedule:
        """Rescue-edges of the same weight, for which Lemma 26 holds.

        ``rescues`` has a row ``(entry, anchor)`` for each satellite, and ``optimum`` gives η.
        """


class TrunkOptimizer(Protocol):
    """Solves a trunk exactly: Definition 7 and Step 5.1."""

    def optimize(self, trunk: Trunk) -> Sequence[Sequence[int]]:
        """Disjoint paths of five or more of the trunk's vertices that cover the most."""


class Improver(Protocol):
    """Makes a cover larger. The search calls it once a round, at times from two threads at once."""

    def improve(
        self, graph: Adjacency, paths: Paths, guide: Ints | None, budget: Budget
    ) -> Paths | None:
        """A cover at least as large as ``paths``, or None to say that more rounds would not help.

        ``guide`` is that of the latest `Bound`.
        """


class Bounder(Protocol):
    """Proves how large a cover can be."""

    def bounds(self, graph: Adjacency, paths: Paths, budget: Budget) -> Iterator[Bound]:
        """Yield a bound after each ``budget.work`` steps, until there is no better one to find.

        ``paths`` is a good cover to start from.
        """
