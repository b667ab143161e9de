"""The problem of Step 2.2, and the rescue-edges that Operations 1 to 3 leave."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from mpc5.approx.values.components import Components
from mpc5.approx.values.trunk import Leg
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, frozen, where

_LENGTHS = np.array([0, *(leg.length for leg in Leg)], np.int32)


@dataclass(frozen=True, eq=False)
class RescueProblem:
    """Choose edges, at most two at a vertex, that touch bad components of the most weight.

    Attributes
    ----------
    edges
        The edges of G', each once, as an ``(m, 2)`` array. The ends of an edge lie in two
        components, and the first end's is bad.
    component
        For each vertex, the number of its component of H, or -1.
    weights
        For each component, 1 or 2 if it is bad, and 0 if it is a 5-path.
    reach
        For each vertex, the order of a longest path that it starts inside its component. Among
        covers of equal weight, those with more reach at their edges' ends give longer paths.
    """

    edges: Ints
    component: Ints
    weights: Ints
    reach: Ints

    @classmethod
    def from_components(cls, graph: Adjacency, components: Components) -> RescueProblem:
        """Collect the edges of G': Step 2.1."""
        component, bad = components.component, components.leg > 0
        sources, targets = graph.arcs_from(where(bad))
        keep = (component[sources] != component[targets]) & ((sources < targets) | ~bad[targets])
        edges = np.column_stack([sources[keep], targets[keep]])
        reach = _LENGTHS[components.leg]
        on_path = ~bad & (component >= 0)
        reach[on_path] = 3 + abs(components.position[on_path] - 2)
        return cls(frozen(edges), component, components.weights, frozen(reach))

    def rescued_weight(self, edges: Ints) -> int:
        """The weight of a set of edges of G' (Definition 5)."""
        rescued = np.zeros(len(self.weights), bool)
        rescued[self.component[edges]] = True
        return int(self.weights[rescued].sum())


@dataclass(frozen=True, eq=False)
class Schedule:
    """The outcome of Operations 1 to 3.

    Attributes
    ----------
    rescues
        The cover C, with a row ``(entry, anchor)`` for each satellite: its own end of its
        rescue-edge, then the end in its centre.
    operations
        How many times each of the three operations ran.
    """

    rescues: Ints
    operations: tuple[int, int, int]
