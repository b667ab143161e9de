"""Reductions that keep the optimum, and exact answers for the components that are easy."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import NONE, Ints, Mask, filled, offsets_of, positions, where
from mpc5.core.paths import Paths
from mpc5.core.problem import Problem
from mpc5.search.allowance import Allowance
from mpc5.search.connected import Connected
from mpc5.search.improve._forest import Forest
from mpc5.search.improve.start import forest_cover
from mpc5.search.instance import Instance
from mpc5.search.links import to_paths
from mpc5.search.reduce import _subsets
from mpc5.search.reduce.barren import barren_vertices
from mpc5.search.reduce.pendants import spare_pendants
from mpc5.search.reduce.twins import spare_twins

SMALL = _subsets.LARGEST
"""Components of up to this many vertices are solved over their subsets."""


@dataclass(frozen=True, eq=False)
class Steps:
    """What was done, in order and in the graph's numbers, as a certificate needs it."""

    barren: Ints  # vertices that were dropped
    twins: Ints  # likewise
    pendants: Ints  # the roots of trees that were cut off
    trees: Ints  # a vertex of each tree that was solved
    small: Ints  # and of each small component


@dataclass(frozen=True, eq=False)
class Reduction:
    """A graph split into a part that is solved and a core that is left to search.

    In the core's units, the optimum of the graph is ``solved_units`` plus that of the core.
    """

    solved: Paths
    solved_units: int
    core: Instance  # one component after the other, each numbered as `Connected` lists it
    offsets: Ints  # of its components
    names: Ints  # for each vertex of the core, its number in the graph
    start: Paths  # a cover of the core
    steps: Steps


def reduce(graph: Adjacency, problem: Problem, paths: Paths, allowance: Allowance) -> Reduction:
    """Reduce ``graph`` and lose nothing of the cover ``paths``, or raise `OutOfTimeError`."""
    barren = barren_vertices(graph, problem, paths)
    names = np.arange(graph.order, dtype=np.int32)
    if len(barren):
        names = np.delete(names, barren)
        graph, paths = graph.induced(names), paths.renamed(positions(names, graph.order))
        problem = problem.on(names)
    instance = Instance.of(graph, problem)
    allowance.check()

    twins, paths = spare_twins(instance, paths)
    kept = np.delete(np.arange(graph.order, dtype=np.int32), twins)
    if len(twins):
        instance, paths = instance.induced(kept), paths.renamed(positions(kept, graph.order))
    twins, names = names[twins], names[kept]
    allowance.check()

    parts = Connected.of(instance.graph)
    pendants = spare_pendants(instance, parts)
    allowance.check()
    if len(pendants):
        instance, paths = _cut_off(instance, paths, pendants)
    if instance.is_large:
        parts = Connected.along(instance.graph, paths)
    elif len(pendants):
        parts = Connected.of(instance.graph)
    allowance.check()

    done = parts.covered(paths, instance.units) == parts.total(instance.units)
    trees = ~done & (parts.total(instance.graph.degrees) < 2 * parts.orders)
    small = ~done & ~trees & (parts.orders <= max(SMALL, instance.least - 1))
    hard = ~(done | trees | small)
    solved = Paths.union(
        [
            parts.paths_in(done, paths),
            _solve_trees(instance, parts.vertices_in(trees)),
            _solve_small(instance, parts, small & (parts.orders >= instance.least), allowance),
        ]
    )
    allowance.check()

    core, firsts = parts.vertices_in(hard), names[parts.vertices[parts.offsets[:-1]]]
    return Reduction(
        solved.renamed(names),
        instance.value(solved),
        instance.induced(core),
        offsets_of(parts.orders[hard]),
        names[core],
        parts.paths_in(hard, paths).renamed(positions(core, instance.order)),
        Steps(barren, twins, names[pendants[:, 0]], firsts[trees], firsts[small]),
    )


def _cut_off(instance: Instance, paths: Paths, pendants: Ints) -> tuple[Instance, Paths]:
    """The graph without these edges, and a cover of it that is no worse than ``paths``.

    Any spanning forest has all pendant trees whole, so its optimum does not need the edges either.
    """
    parent, edges = filled(instance.order, NONE), instance.graph.edges()
    parent[pendants[:, 0]] = pendants[:, 1]

    def is_cut(one: Ints, other: Ints) -> Mask:
        cut: Mask = (parent[one] == other) | (parent[other] == one)
        return cut

    edges = edges.compress(~is_cut(*edges.T), axis=0)
    instance = replace(instance, graph=Adjacency.from_edges(instance.order, edges))
    breaks = where(is_cut(paths.vertices[:-1], paths.vertices[1:])) + 1
    remains = Paths(paths.vertices, np.union1d(paths.offsets, breaks))
    return instance, forest_cover(instance, remains, 0)


def _solve_trees(instance: Instance, vertices: Ints) -> Paths:
    links = filled((len(vertices), 2))
    if len(vertices):
        forest = instance.induced(vertices)
        Forest(forest.graph.edges(), forest.units, forest.problem, 0).solve(links)
    return to_paths(links).renamed(vertices)


def _solve_small(instance: Instance, parts: Connected, chosen: Mask, allowance: Allowance) -> Paths:
    if not chosen.any():
        return Paths.from_lists()
    vertices, offsets = parts.vertices_in(chosen), offsets_of(parts.orders[chosen]).tolist()
    small, links = instance.induced(vertices), filled((len(vertices), 2))

    def solve(start: int, stop: int) -> None:
        graph = small.graph
        subsets = _subsets.Subsets(graph.offsets, graph.targets, small.units, small.problem, links)
        for part in range(start, stop):
            if not allowance.expired():
                subsets.solve(offsets[part], offsets[part + 1] - offsets[part])

    allowance.tasks.ranges(solve, len(where(chosen)), grain=256)
    return to_paths(links).renamed(vertices)
