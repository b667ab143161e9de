"""A graph with its problem, in the whole numbers that the kernels and the proofs use."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, Longs
from mpc5.core.paths import Paths
from mpc5.core.problem import PAPER_ORDER, Problem
from mpc5.core.progress import rounded_up

WEIGHT_BITS = 46
"""Of the largest weight, in units. That leaves room for 128 times it on each of 127 vertices."""
_LARGE = 1 << 14  # vertices
_TOTAL_BITS = 60  # of all weights together
_WHOLE_BITS = 28  # a whole weight of 1 needs no more units than this to be split into prices


@dataclass(frozen=True, eq=False)
class Instance:
    """A graph and its problem. ``units[v]`` is the weight of ``v`` times 2^shift, rounded up.

    Rounding up keeps a bound on the units a bound on the weights.
    """

    graph: Adjacency
    problem: Problem
    units: Longs
    shift: int

    @classmethod
    def of(cls, graph: Adjacency, problem: Problem) -> Instance:
        """Choose the finest unit that cannot overflow, and drop a maximum that does not matter."""
        if not problem.is_tight and problem.max_order is not None:
            problem = replace(problem, max_order=None)
        weights = problem.weights
        if weights is None:
            return cls(graph, problem, np.full(graph.order, 1 << _WHOLE_BITS), _WHOLE_BITS)
        shift = min(
            WEIGHT_BITS - math.frexp(weights.max(initial=0))[1],
            _TOTAL_BITS - math.frexp(weights.sum())[1],
        )
        shift = min(shift, _WHOLE_BITS) if problem.is_whole else shift
        # A weight that is tiny beside the largest may underflow, and must not become zero.
        units = np.maximum(np.ceil(np.ldexp(weights, shift)), weights > 0)
        return cls(graph, problem, units.astype(np.int64), shift)

    @property
    def order(self) -> int:
        """The number of vertices."""
        return self.graph.order

    @property
    def size(self) -> int:
        """The vertices and the edges, which is what most passes take time for."""
        return self.graph.order + self.graph.size

    @property
    def least(self) -> int:
        """The fewest vertices of a piece."""
        return self.problem.min_order

    @property
    def most(self) -> int:
        """The most vertices of a piece. Every cover can be cut into pieces with no loss."""
        return self.problem.longest_piece

    @property
    def stretch(self) -> float:
        """How much longer the pieces are than the paper's, for which the search is sized."""
        return max(1, self.least / PAPER_ORDER)

    @property
    def is_large(self) -> bool:
        """Whether its search is about the last hundreds of vertices, more than the last one."""
        return self.graph.order > _LARGE

    @cached_property
    def mean(self) -> float:
        """The mean weight in units, and at least 1."""
        return max(1.0, int(self.units.sum()) / max(self.order, 1))

    def value(self, paths: Paths) -> int:
        """The units that ``paths`` cover."""
        if self.problem.weights is None:
            return paths.covered << self.shift
        return int(self.units[paths.vertices].sum())

    def induced(self, vertices: Ints) -> Instance:
        """The same problem on a subgraph, in the same units."""
        return self.on(self.graph.induced(vertices), vertices)

    def on(self, subgraph: Adjacency, vertices: Ints | slice) -> Instance:
        """As `induced`, for a subgraph that is at hand."""
        return Instance(subgraph, self.problem.on(vertices), self.units[vertices], self.shift)

    def relaxed(self, least: int) -> Instance:
        """The problem of paths of ``least`` or more, which allows every cover of this one."""
        return replace(self, problem=Problem(least, None, self.problem.weights))

    def plain_bound(self) -> float:
        """The weight of all vertices, less the isolated ones if a path needs an edge."""
        units = self.units if self.least == 1 else self.units[self.graph.degrees > 0]
        return self.to_weight(int(units.sum()), self.problem.is_whole)

    def to_units(self, bound: float) -> int:
        """A bound on the weight of a cover, as one on its units."""
        scale = Fraction(2) ** self.shift
        if self.problem.is_whole and self.shift >= 0:
            return int(math.floor(bound) * scale)
        return math.floor(Fraction(bound) * scale) + self.order

    def to_weight(self, units: int, whole: bool) -> float:
        """A bound on the units of a cover, as one on its weight: an int if that is ``whole``."""
        exact = units / Fraction(2) ** self.shift
        return math.floor(exact) if whole else rounded_up(exact)
