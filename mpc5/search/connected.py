"""Connected components."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import Ints, Longs, Mask, filled
from mpc5.core.paths import Paths
from mpc5.search import _links
from mpc5.search._regions import Regions

_STRETCH = 32  # vertices


@dataclass(frozen=True, eq=False)
class Connected:
    """The connected components of a graph."""

    vertices: Ints  # one component after the other, each in about breadth-first order
    offsets: Ints
    label: Ints  # for each vertex, its component

    @classmethod
    def of(cls, graph: Adjacency) -> Connected:
        """Find them."""
        return cls.listed(*graph.breadth_first())

    @classmethod
    def along(cls, graph: Adjacency, paths: Paths) -> Connected:
        """Find them, and list long stretches of ``paths`` together.

        Later paths share many edges with these, so in that order they touch less memory.
        """
        regions = Regions(graph, None)
        stretches = paths.pieces(_STRETCH)
        links = _links.of_paths(graph.order, stretches.vertices, stretches.offsets)
        return cls.listed(*regions.components(links))

    @classmethod
    def listed(cls, vertices: Ints, offsets: Ints) -> Connected:
        """Components that are known."""
        label = filled(len(vertices))
        label[vertices] = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
        return cls(vertices, offsets, label)

    @property
    def orders(self) -> Ints:
        """The number of vertices in each component."""
        return np.diff(self.offsets)

    def total(self, values: Ints | Longs) -> Longs:
        """The sum, over each component, of a value for each vertex."""
        return np.add.reduceat(values[self.vertices], self.offsets[:-1], dtype=np.int64)

    def covered(self, paths: Paths, values: Longs) -> Longs:
        """The sum, over each component, of the ``values`` of the vertices on ``paths``."""
        taken = np.zeros_like(values)
        taken[paths.vertices] = values[paths.vertices]
        return self.total(taken)

    def vertices_in(self, chosen: Mask) -> Ints:
        """The vertices of the ``chosen`` components, in the order of `vertices`."""
        return self.vertices[np.repeat(chosen, self.orders)]

    def paths_in(self, chosen: Mask, paths: Paths) -> Paths:
        """The paths that lie in the ``chosen`` components."""
        return paths.select(chosen[self.label[paths.firsts]])
