"""A fractional packing at rest: what is handed to a dive, a branch or a smaller part."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Floats, Ints, Mask, offsets_of, positions
from mpc5.core.paths import Paths
from mpc5.search.bound._tables import MAX_PRICE
from mpc5.search.bound.rows import CUT, Rows
from mpc5.search.instance import Instance

_STIFFNESS = 0.6  # the rise in a vertex's pressure for each unit of overuse, in local weights


@dataclass(frozen=True, eq=False)
class Fractional:
    """A fractional packing with its prices: all that a `Relaxation` needs to resume."""

    paths: Paths
    shares: Floats
    prices: Floats  # of the vertices
    rows: Rows
    tolls: Floats  # the prices of the rows
    stiffness: Floats  # by vertex: the rise in price for each unit of overuse

    @classmethod
    def of_cover(cls, instance: Instance, paths: Paths) -> Fractional:
        """The cover itself. Each piece's weight is spread over its vertices as their prices.

        More goes to a vertex on which neighbours of low degree depend, as it will in the end.
        """
        graph, pieces = instance.graph, paths.pieces(instance.least)
        prices, taken = np.zeros(graph.order), pieces.vertices
        if len(pieces):
            demand = np.sqrt(_neighbour_sums(graph, 1 / np.maximum(graph.degrees, 1)))[taken]
            claims, starts = demand * (instance.units[taken] + 1), pieces.offsets[:-1]
            rates = np.add.reduceat(instance.units[taken], starts) / np.add.reduceat(claims, starts)
            prices[taken] = claims * np.repeat(rates, pieces.lengths)
        stiffness = _STIFFNESS * _local_weights(instance)
        return cls(pieces, np.ones(len(pieces)), prices, Rows.none(), np.zeros(0), stiffness)

    def on(self, vertices: Ints) -> Fractional:
        """What lies in the subgraph on ``vertices``. Its cuts are cuts of that subgraph."""
        names = positions(vertices, len(self.prices))
        paths, rows = self.paths.renamed(names), self.rows.renamed(names)
        inside = np.diff(offsets_of(paths.vertices < 0)[paths.offsets]) == 0
        prices, stiffness = self.prices[vertices], self.stiffness[vertices]
        state = Fractional(paths, self.shares, prices, rows, self.tolls, stiffness)
        useful = (rows.members.lengths > 1) & (rows.sums >= rows.divisors)
        return state.with_columns(inside).with_rows(useful)

    def with_columns(self, keep: Mask) -> Fractional:
        """With only some of the columns."""
        return replace(self, paths=self.paths.select(keep), shares=self.shares[keep])

    def with_rows(self, keep: Mask, new: Rows | None = None) -> Fractional:
        """With only some of the rows, and ``new`` ones after them."""
        rows, tolls = self.rows.select(keep), self.tolls[keep]
        if new is not None:
            rows = Rows.union([rows, new])
            tolls = np.append(tolls, np.where(new.kinds == CUT, 0.0, MAX_PRICE))
        return replace(self, rows=rows, tolls=tolls)


def _local_weights(instance: Instance) -> Floats:
    """For each vertex, about the mean weight near it: the scale on which its price moves."""
    graph, near = instance.graph, instance.units.astype(float)
    if instance.problem.weights is not None:
        for _ in range(3):
            near = (near + _neighbour_sums(graph, near)) / (1 + graph.degrees)
    floored: Floats = np.maximum(near, instance.mean / 100)
    return floored


def _neighbour_sums(graph: Adjacency, values: Floats) -> Floats:
    sums = np.add.reduceat(np.append(values[graph.targets], 0), graph.offsets[:-1])
    return np.where(graph.degrees > 0, sums, 0)
