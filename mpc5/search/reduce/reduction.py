"""Reductions that keep the optimum, and exact answers for the components that are easy."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, filled, positions, where
from mpc5.core.paths import Paths
from mpc5.core.problem import PAPER_ORDER
from mpc5.search import _structure
from mpc5.search.connected import Connected
from mpc5.search.improve import _forest
from mpc5.search.links import to_paths
from mpc5.search.reduce import _subsets


@dataclass(frozen=True, eq=False)
class Reduction:
    """A graph split into a part that is solved and a core that is left to search.

    The optimum of the graph is ``solved.covered`` plus the optimum of ``core``.
    """

    solved: Paths
    core: Adjacency  # numbered breadth-first, so that neighbours are near in memory
    names: Ints  # for each vertex of the core, its number in the graph
    start: Paths  # the part of the given cover that lies in the core

    def lift(self, paths: Paths) -> Paths:
        """A cover of the core, as one of the whole graph."""
        return Paths.union([self.solved, paths.renamed(self.names)])


def reduce(graph: Adjacency, paths: Paths, expired: Callable[[], bool]) -> Reduction | None:
    """Reduce ``graph`` and lose nothing of the cover ``paths``. None if time runs out first."""
    names = _needed_twins(graph, paths)
    if expired():
        return None
    graph, paths = graph.induced(names), paths.renamed(positions(names, graph.order))
    if expired():
        return None
    parts = Connected.of(graph)
    done = (parts.orders < PAPER_ORDER) | (parts.covered(paths) == parts.orders)
    trees = ~done & (parts.total(graph.degrees) == 2 * (parts.orders - 1))
    small = ~done & ~trees & (parts.orders <= _subsets.LARGEST)
    hard = ~(done | trees | small)

    solved = [parts.paths_in(done, paths)]
    for chosen, solve in ((trees, _solve_forest), (small, _solve_small)):
        vertices = parts.vertices_in(chosen)
        if len(vertices):
            links = solve(graph.induced(vertices), expired)
            solved.append(to_paths(links).renamed(vertices))
        if expired():
            return None
    core = parts.vertices_in(hard)
    start = parts.paths_in(hard, paths).renamed(positions(core, graph.order))
    return Reduction(Paths.union(solved).renamed(names), graph.induced(core), names[core], start)


def _needed_twins(graph: Adjacency, paths: Paths) -> Ints:
    """All vertices but the twins that no cover has room for. Those on ``paths`` stay.

    A path that takes j of the d common neighbours takes at most j + 1 twins, and that many only by
    alternating, when j >= 2. So a cover takes at most 3d / 2, and one leaf of a vertex.
    """
    family = _structure.twins(graph.offsets, graph.targets)
    room = graph.degrees * 3 // 2
    crowded = where(np.bincount(family)[family] > room)
    spare = filled(graph.order, 1)
    spare[paths.vertices] = 0
    crowded = crowded[np.argsort(2 * family[crowded] + spare[crowded], kind="stable")]
    rank = np.arange(len(crowded)) - np.searchsorted(family[crowded], family[crowded])
    keep = np.ones(graph.order, bool)
    keep[crowded] = rank < room[crowded]
    return where(keep)


def _solve_forest(forest: Adjacency, expired: Callable[[], bool]) -> Ints:
    links = filled((forest.order, 2))
    if not expired():
        _forest.Forest(forest.edges(), links, 0, 0).run()
    return links


def _solve_small(graph: Adjacency, expired: Callable[[], bool]) -> Ints:
    links, parts = filled((graph.order, 2)), Connected.of(graph)
    subsets = _subsets.Subsets(graph.offsets, graph.targets, links)
    for first, order in zip(parts.offsets[:-1].tolist(), parts.orders.tolist(), strict=True):
        if expired():
            break
        subsets.solve(first, order)
    return links
