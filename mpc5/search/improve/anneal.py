"""The improvers."""

from random import Random

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import NONE, Ints
from mpc5.core.budget import Budget
from mpc5.core.paths import Paths
from mpc5.search.connected import merge
from mpc5.search.improve._anneal import Annealer
from mpc5.search.improve._forest import Forest
from mpc5.search.links import to_links, to_paths

_FOREST_SHARE = 0.45  # of a round's work
_BATCH = 200_000  # steps between looks at the clock


class AnnealImprover:
    """Alternates two moves, mostly on the edges of the guide.

    Solving a random spanning forest that contains the cover finds long chains of exchanges.
    Annealing small windows round uncovered vertices finds those that run round cycles.
    """

    def improve(self, graph: Adjacency, paths: Paths, guide: Ints | None, budget: Budget) -> Paths:
        random = Random(budget.seed)
        graph, links = _ground(graph, paths, guide, random)
        if not budget.expired():
            _solve_forests(graph, links, budget, random)
        if not budget.expired():
            links = _anneal(graph, links, budget, random)
        improved = to_paths(links)
        if improved.covered >= paths.covered:
            return improved
        return paths if budget.expired() else merge(graph.order, paths, improved)


class NoImprover:
    """Leaves the cover as the approximation and the reductions made it."""

    def improve(self, graph: Adjacency, paths: Paths, guide: Ints | None, budget: Budget) -> None:
        return None


def _ground(
    graph: Adjacency, paths: Paths, guide: Ints | None, random: Random
) -> tuple[Adjacency, Ints]:
    """The edges that this round may use, and the links that it starts from."""
    links, choice = to_links(graph.order, paths), random.random()
    if guide is None or choice < 0.1:  # now and then all edges, in case the guide misses some
        return graph, links
    if choice < 0.7:
        return Adjacency.from_edges(graph.order, np.concatenate([guide, paths.edges()])), links
    # The guide alone: a loss at first, but it frees the cover from edges that it is stuck on.
    guided = Adjacency.from_edges(graph.order, guide)
    vertices, sides = np.nonzero(links >= 0)
    outside = ~guided.has_edges(np.column_stack([vertices, links[vertices, sides]]))
    links[vertices[outside], sides[outside]] = NONE
    return guided, links


def _solve_forests(graph: Adjacency, links: Ints, budget: Budget, random: Random) -> None:
    forest = Forest(graph.edges(), links, random.getrandbits(64), noise=0.01)
    steps = 6 * graph.order + 2 * graph.size + 100
    for _ in range(max(1, round(_FOREST_SHARE * budget.work / steps))):
        if budget.expired():
            break
        forest.run()


def _anneal(graph: Adjacency, links: Ints, budget: Budget, random: Random) -> Ints:
    annealer = Annealer(graph.offsets, graph.targets, links, random.getrandbits(64))
    left = int((1 - _FOREST_SHARE) * budget.work)
    while left > 0 and not budget.expired():
        # No one size or schedule suits every graph, so each batch draws its own, mostly small.
        size, sweeps = int(30 * 16 ** random.random() ** 2), int(15 * 12 ** random.random() ** 2)
        left -= annealer.run(size, sweeps, random.uniform(0.3, 0.65), min(left, _BATCH))
    return annealer.links()
