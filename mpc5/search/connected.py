"""Connected components, and the choice between two covers that they allow."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, Mask, filled
from mpc5.core.paths import Paths


@dataclass(frozen=True, eq=False)
class Connected:
    """The connected components of a graph."""

    vertices: Ints  # one component after the other, each in breadth-first order
    offsets: Ints
    label: Ints  # for each vertex, its component

    @classmethod
    def of(cls, graph: Adjacency) -> Connected:
        """Find them."""
        vertices, offsets = graph.breadth_first()
        label = filled(graph.order)
        label[vertices] = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
        return cls(vertices, offsets, label)

    @property
    def orders(self) -> Ints:
        """The number of vertices in each component."""
        return np.diff(self.offsets)

    def total(self, values: Ints) -> NDArray[np.int64]:
        """The sum, over each component, of a value for each vertex."""
        return np.add.reduceat(values[self.vertices], self.offsets[:-1], dtype=np.int64)

    def covered(self, paths: Paths) -> NDArray[np.intp]:
        """The vertices of each component that ``paths`` cover."""
        return np.bincount(self.label[paths.vertices], minlength=len(self.offsets) - 1)

    def vertices_in(self, chosen: Mask) -> Ints:
        """The vertices of the ``chosen`` components, in the order of `vertices`."""
        return self.vertices[np.repeat(chosen, self.orders)]

    def paths_in(self, chosen: Mask, paths: Paths) -> Paths:
        """The paths that lie in the ``chosen`` components."""
        return paths.select(chosen[self.label[paths.firsts]])


def merge(order: int, old: Paths, new: Paths) -> Paths:
    """The better of two covers in each region where they overlap, and ``new`` in a tie."""
    regions = Connected.of(Adjacency.from_edges(order, np.concatenate([old.edges(), new.edges()])))
    keep = regions.covered(old) > regions.covered(new)
    return Paths.union([regions.paths_in(keep, old), regions.paths_in(~keep, new)])
