"""The improvers."""

import os
from random import Random

import numpy as np

from mpc5.search._anneal import Annealer
from mpc5.search._forest import Forest
from mpc5.search.links import to_links, to_paths
from mpc5.values.adjacency import Adjacency
from mpc5.values.arrays import Ints
from mpc5.values.budget import Budget
from mpc5.values.paths import Paths

_FOREST_SHARE = float(os.environ.get("FS", 0.3))  # of the work
_UNGUIDED = float(
    os.environ.get("UG", 0.15)
)  # the share of rounds that ignore the guide, in case it misses something
_BATCH = 200_000  # steps between looks at the clock


class AnnealImprover:
    """Alternates two moves on the edges of the guide and the cover.

    Solving a random spanning forest that contains the cover finds long chains of exchanges.
    Annealing small windows round uncovered vertices finds those that run round cycles.
    """

    def improve(self, graph: Adjacency, paths: Paths, guide: Ints | None, budget: Budget) -> Paths:
        random = Random(budget.seed)
        if guide is not None and random.random() >= _UNGUIDED:
            graph = Adjacency.from_edges(graph.order, np.concatenate([guide, paths.edges()]))
        links = to_links(graph.order, paths)

        forest = Forest(graph.edges(), links, random.getrandbits(64), 0.01)
        cost = 4 * graph.order + 2 * graph.size + 100
        passes = max(1, round(_FOREST_SHARE * budget.work / cost))
        for _ in range(passes):
            if budget.expired():
                break
            forest.run()

        annealer = Annealer(graph.offsets, graph.targets, links, random.getrandbits(64))
        left = int((1 - _FOREST_SHARE) * budget.work)
        while left > 0 and not budget.expired():
            size, sweeps = (
                int(30 * 16 ** random.random() ** 2),
                int(15 * 12 ** random.random() ** 2),
            )
            left -= annealer.run(size, sweeps, random.uniform(0.3, 0.65), min(left, _BATCH))
        improved = to_paths(annealer.links())
        # The forest's noise can, rarely, add up to more than a vertex.
        return improved if improved.covered >= paths.covered else paths


class NoImprover:
    """Leaves the cover as the approximation and the reductions made it."""

    def improve(self, graph: Adjacency, paths: Paths, guide: Ints | None, budget: Budget) -> None:
        return None
