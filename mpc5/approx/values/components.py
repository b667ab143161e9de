"""The subgraph H of Section 3.1."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from mpc5.approx.values.trunk import MAX_ANCHORS, Leg, Trunk
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import NONE, Ints, filled, frozen, indices, where
from mpc5.core.errors import InputError


@dataclass(frozen=True, eq=False)
class Components:
    """The components of H: edges, triangles, stars, bi-stars and 5-paths (Invariant 1).

    Build them with `from_spines`. All arrays are read-only int32.

    Attributes
    ----------
    spines
        A row for each component: its 2, 4 or 5 possible anchors in path order (Notation 5),
        padded with -1. The first two are matched to each other, and so are the last two.
    component
        For each vertex, its row in ``spines``, or -1 outside H.
    hub, second_hub
        For a vertex added in Step 1.3, the spine vertex that it hangs on, and the other one if it
        closes a triangle. Otherwise -1.
    triples, pairs
        How many augmenting triples and pairs Step 1.1 applied.
    """

    spines: Ints
    component: Ints
    hub: Ints
    second_hub: Ints
    triples: int
    pairs: int

    @classmethod
    def from_spines(
        cls, graph: Adjacency, spines: ArrayLike, triples: int = 0, pairs: int = 0
    ) -> Components:
        """Complete H from the edges, 4-paths and 5-paths that Step 1.2 leaves: Step 1.3."""
        rows = indices(spines, "the spines", graph.order, columns=MAX_ANCHORS, low=NONE).copy()
        used = rows >= 0
        if (
            not used[:, :2].all()
            or (used[:, 2] != used[:, 3]).any()
            or (used[:, 4] > used[:, 3]).any()
        ):
            raise InputError("a spine must be 2, 4 or 5 vertices, followed by -1")
        component = filled(graph.order)
        component[rows[used]] = np.nonzero(used)[0]
        if np.count_nonzero(component >= 0) != np.count_nonzero(used):
            raise InputError("the spines must not repeat a vertex")

        in_bad = np.zeros(graph.order, bool)
        in_bad[rows[used & ~used[:, 4:]]] = True
        leaves, hubs = graph.arcs_from(where(component < 0))
        added = in_bad[hubs]
        leaves, hubs = leaves[added], hubs[added]
        again = np.diff(leaves, prepend=NONE) == 0
        hub, second_hub = filled(graph.order), filled(graph.order)
        hub[leaves[~again]] = hubs[~again]
        second_hub[leaves[again]] = hubs[again]
        component[leaves] = component[hub[leaves]]
        return cls(frozen(rows), frozen(component), frozen(hub), frozen(second_hub), triples, pairs)

    def __len__(self) -> int:
        return len(self.spines)

    @cached_property
    def sizes(self) -> Ints:
        """The length of each spine: 2 for an edge, triangle or star; 4 for a bi-star; or 5."""
        sizes = filled(len(self), 2)
        sizes[self.spines[:, 3] >= 0] = 4
        sizes[self.spines[:, 4] >= 0] = 5
        return frozen(sizes)

    @cached_property
    def weights(self) -> Ints:
        """The weight of each bad component (Definition 5), and 0 for a 5-path."""
        return frozen(np.where(self.sizes == 5, 0, self.sizes // 2).astype(np.int32))

    @cached_property
    def position(self) -> Ints:
        """For each vertex, its place along its spine, or -1 if it is on none."""
        position = filled(len(self.component))
        for place, column in enumerate(self.spines.T):
            position[column[column >= 0]] = place
        return frozen(position)

    @cached_property
    def apex(self) -> Ints:
        """For each triangle its unmatched vertex, and -1 for every other component."""
        apex = filled(len(self))
        vertices = where(self.second_hub >= 0)
        apex[self.component[vertices]] = vertices
        return frozen(apex)

    @cached_property
    def leg(self) -> Ints:
        """For each vertex of a bad component, the `Leg` that enters there. Otherwise 0."""
        vertices = where(self.component >= 0)
        vertices = vertices[self.weights[self.component[vertices]] > 0]
        home, place = self.component[vertices], self.position[vertices]
        bistar = self.sizes[home] == 4
        cases = {
            Leg.TRIANGLE: self.apex[home] >= 0,
            Leg.BISTAR_LEAF: bistar & (place < 0),
            Leg.BISTAR_CENTRE: bistar & ((place == 1) | (place == 2)),
            Leg.BISTAR_END: bistar,
            Leg.STAR_LEAF: place < 0,
        }
        leg = filled(len(self.component), 0)
        leg[vertices] = np.select(list(cases.values()), list(map(int, cases)), int(Leg.EDGE))
        return frozen(leg)

    def spine(self, index: int) -> list[int]:
        """The possible anchors of one component, in path order."""
        return [vertex for vertex in self.spines[index].tolist() if vertex >= 0]

    def trunk(self, centre: int, rescues: Iterable[tuple[int, int]]) -> Trunk:
        """The trunk around component ``centre``, given its ``(entry, anchor)`` rescue-edges."""
        legs: list[list[Leg]] = [[] for _ in range(self.sizes[centre])]
        for entry, anchor in rescues:
            legs[self.position[anchor]].append(Leg(self.leg[entry]))
        return Trunk(tuple(tuple(sorted(held, reverse=True)) for held in legs))

    def matched_edges(self) -> Ints:
        """The edges of the matching M."""
        spines, sizes = self.spines, self.sizes
        return np.concatenate([spines[:, :2], spines[sizes == 4, 2:4], spines[sizes == 5, 3:]])

    def edges(self) -> Ints:
        """The edges of H."""
        steps = np.column_stack([self.spines[:, :-1].ravel(), self.spines[:, 1:].ravel()])
        vertices = np.arange(len(self.component), dtype=np.int32)
        added = [np.column_stack([vertices, hubs]) for hubs in (self.hub, self.second_hub)]
        edges = np.concatenate([steps, *added])
        return edges[edges[:, 1] >= 0]
