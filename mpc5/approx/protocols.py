"""What a strategy for each phase of the paper must do."""

from collections.abc import Callable, Sequence
from typing import Protocol

from mpc5.approx.values.components import Components
from mpc5.approx.values.rescue import RescueProblem, Schedule
from mpc5.approx.values.trunk import Trunk
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints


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
