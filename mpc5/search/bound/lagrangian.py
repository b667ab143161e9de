"""Upper bounds: Lemma 7's, and a Lagrangian one from prices on the vertices."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from mpc5.approx.driver import Driver
from mpc5.core.adjacency import Adjacency
from mpc5.core.budget import Bound, Budget
from mpc5.core.paths import Paths
from mpc5.core.problem import PAPER, Problem
from mpc5.search.allowance import Allowance, OutOfTimeError
from mpc5.search.bound.ascent import Ascent
from mpc5.search.bound.ledger import Ledger
from mpc5.search.instance import Instance


@dataclass(frozen=True)
class MatchingBound:
    """Lemma 7: 5/4 of the matched vertices on 5-paths and in rescued components."""

    driver: Callable[[], Driver]

    def bounds(
        self, graph: Adjacency, paths: Paths, budget: Budget, problem: Problem = PAPER
    ) -> Iterator[Bound]:
        yield Bound(self.driver().prepare(graph).upper_bound)


class LagrangianBound:
    """Prices on vertices and cuts, under which no piece is worth more than it costs.

    Any cover splits into pieces, so it is worth no more than the sum of all prices. The search
    runs the `Ascent` behind this itself, to keep each component's bound and its proof.
    """

    takes_problem = True

    def bounds(
        self, graph: Adjacency, paths: Paths, budget: Budget, problem: Problem = PAPER
    ) -> Iterator[Bound]:
        instance = Instance.of(graph, problem)
        yield Bound(instance.to_weight(int(instance.units.sum()), problem.is_whole))
        if problem.min_order == 1 or not graph.size:
            return
        ledger = Ledger(instance, np.array([0, graph.order], np.int32), problem.is_whole)
        ledger.cover(paths)
        with suppress(OutOfTimeError):
            ascent = Ascent.starting(ledger, paths, None, Allowance.of(budget))
            while ledger.open.any() and not ascent.stalled:
                ascent.advance(budget.work)
                value = instance.to_weight(int(ledger.limits[0]), problem.is_whole)
                yield Bound(value, ascent.relaxation.guide().edges)
                ascent = ascent.next_rung(paths)
