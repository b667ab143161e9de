"""Step 2.2 as a bipartite problem, for the factor solvers that use matching or flow.

Let each bad component claim one adjacent vertex outside it, no vertex being claimed more than
twice. A path-cycle cover gives a claim to each component that it rescues, and claims give a cover
that rescues each component with one. So the best claims and the best cover weigh the same.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from mpc5.approx import _claims
from mpc5.approx.values.rescue import RescueProblem
from mpc5.core.adjacency import Adjacency
from mpc5.core.arrays import NONE, Ints, filled, positions, where

CAPACITY = 2

Bipartite: TypeAlias = Callable[[int, int, Ints], Ints]
"""From the sizes of two sides and the edges: each left node's mate in a maximum matching, or -1."""


@dataclass(frozen=True, eq=False)
class Claims:
    """Who can claim what, as a bipartite ``graph``: the components, then the claimable vertices.

    A solution is an array with the node that each component claims, or -1.
    """

    problem: RescueProblem
    graph: Adjacency
    arcs: Ints  # the edges of G', in each direction that starts in a bad component
    offers: Ints  # for each of the arcs, its component and the node at its far end

    @classmethod
    def from_problem(cls, problem: RescueProblem) -> Claims:
        """The claims that the edges of G' allow."""
        edges, component, count = problem.edges, problem.component, len(problem.weights)
        arcs = np.concatenate([edges, edges[problem.weights[component[edges[:, 1]]] > 0, ::-1]])
        claimable = np.zeros(len(component), bool)
        claimable[arcs[:, 1]] = True
        vertices = where(claimable)
        nodes = count + positions(vertices, len(component))[arcs[:, 1]]
        offers = np.column_stack([component[arcs[:, 0]], nodes])
        return cls(problem, Adjacency.from_edges(count + len(vertices), offers), arcs, offers)

    def by_matching(self, match: Bipartite) -> Ints:
        """The best claims, from two unweighted bipartite matchings."""
        claim, room = filled(len(self.problem.weights)), filled(self.graph.order, CAPACITY)
        return self._complete(claim, room, match)

    def by_peeling(self, match: Bipartite) -> Ints:
        """The same, with the matchings left only the claims that are not forced. Those are few."""
        weights = self.problem.weights
        claim, room = filled(len(weights)), filled(self.graph.order, CAPACITY)
        peeling = _claims.Peeling(self.graph.offsets, self.graph.targets, weights, claim, room)
        peeling.run()
        forced = claim.copy(), room.copy()
        waiting, _ = self._open_offers(*forced)
        peeling.guess()
        # If guessing serves every component that still had a choice, nothing can be better.
        return claim if (claim[waiting] >= 0).all() else self._complete(*forced, match)

    def _open_offers(self, claim: Ints, room: Ints) -> tuple[Ints, Ints]:
        components, nodes = self.graph.arcs_from(where(claim < 0))
        is_open = room[nodes] > 0
        return components[is_open], nodes[is_open]

    def _complete(self, claim: Ints, room: Ints, match: Bipartite) -> Ints:
        """Add the best claims that there is still ``room`` for."""
        weights, (components, nodes) = self.problem.weights, self._open_offers(claim, room)
        if not len(components):
            return claim
        components, left = np.unique(components, return_inverse=True)
        nodes, right = np.unique(nodes, return_inverse=True)
        # A vertex with room for two stands on the right side twice.
        offers = np.column_stack([left, CAPACITY * right]).astype(np.int32)
        offers = np.concatenate(
            [offers, offers[room[nodes[right]] == CAPACITY] + np.arange(2, dtype=np.int32)]
        )
        sides = len(components), CAPACITY * len(nodes)
        heavy = offers[weights[components[offers[:, 0]]] == 2]
        seat = _merge(match(*sides, heavy).tolist(), match(*sides, offers).tolist())
        claim[components[seat >= 0]] = nodes[seat[seat >= 0] // CAPACITY]
        return claim

    def cover(self, claim: Ints) -> Ints:
        """A path-cycle cover that rescues every component with a claim."""
        granted = where(claim[self.offers[:, 0]] == self.offers[:, 1])
        arc = filled(len(claim))
        np.maximum.at(arc, self.offers[granted, 0], granted)
        edge, problem = filled((len(claim), 2)), self.problem
        edge[arc >= 0] = self.arcs[arc[arc >= 0]]
        _claims.Spreading(problem, edge).run()
        parent = filled(len(claim))
        parent[arc >= 0] = problem.component[edge[arc >= 0, 1]]
        return edge[_claims.kept_claims(parent)]


def _merge(heavy: list[int], largest: list[int]) -> Ints:
    """A matching as large as ``largest`` that seats all whom ``heavy`` seats.

    The sets that can be seated form a matroid, so with two weights that one is the heaviest.
    """
    sitter = {seat: node for node, seat in enumerate(largest)}
    for node in range(len(heavy)):
        while largest[node] == NONE and heavy[node] != NONE:
            largest[node] = heavy[node]
            node = sitter[heavy[node]]
            largest[node] = NONE
    return np.array(largest, np.int32)
