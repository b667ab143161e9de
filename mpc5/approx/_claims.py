"""Kernel: the linear-time parts of solving Step 2.2 by claims."""

import cython
from cython.cimports.mpc5._poll import poll

from mpc5.values.arrays import Ints, Mask, filled


@cython.final
@cython.cclass
class Peeling:
    """Grants the claims that some best solution is sure to contain.

    The bipartite graph has the components first, then the vertices that they can claim. ``claim``
    and ``room``, the number of claims that a vertex can still take, are changed in place.
    """

    offsets: cython.const[cython.int][::1]
    targets: cython.const[cython.int][::1]
    weights: cython.const[cython.int][::1]
    claim: cython.int[::1]
    room: cython.int[::1]
    degree: cython.int[::1]  # open neighbours; a component is open until it has claimed
    heavy: cython.int[::1]  # for a vertex, the open bi-stars among its neighbours
    stack: cython.int[::1]
    height: cython.int

    def __init__(
        self, offsets: Ints, targets: Ints, weights: Ints, claim: Ints, room: Ints
    ) -> None:
        self.offsets, self.targets, self.weights = offsets, targets, weights
        self.claim, self.room = claim, room
        self.degree = offsets[1:] - offsets[: len(room)]
        self.heavy = filled(len(room), 0)
        self.stack = filled(4 * len(room))

    def run(self) -> None:
        """Apply both rules until neither does."""
        with cython.nogil:
            for component in range(self.weights.shape[0]):
                for arc in range(self.offsets[component], self.offsets[component + 1]):
                    self.heavy[self.targets[arc]] += self.weights[component] == 2
            for node in range(self.room.shape[0] - 1, -1, -1):
                poll(node)
                self.revisit(node)
                while self.height:
                    self.height -= 1
                    self.visit(self.stack[self.height])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def visit(self, node: cython.int) -> cython.void:
        if node >= self.weights.shape[0]:
            # With room for all, a vertex takes all; with no bi-star left, those with no choice.
            if self.room[node] and (self.degree[node] <= self.room[node] or not self.heavy[node]):
                enough: cython.bint = self.degree[node] <= self.room[node]
                for arc in range(self.offsets[node], self.offsets[node + 1]):
                    if enough or self.degree[self.targets[arc]] == 1:
                        self.grant(self.targets[arc], node)
        elif self.degree[node] == 1:
            # A component with one choice takes it, unless a heavier one may need it.
            for arc in range(self.offsets[node], self.offsets[node + 1]):
                if self.weights[node] == 2 or not self.heavy[self.targets[arc]]:
                    self.grant(node, self.targets[arc])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def grant(self, component: cython.int, vertex: cython.int) -> cython.void:
        if self.claim[component] >= 0 or not self.room[vertex]:
            return
        self.claim[component] = vertex
        self.room[vertex] -= 1
        is_heavy: cython.bint = self.weights[component] == 2
        for arc in range(self.offsets[component], self.offsets[component + 1]):
            v = self.targets[arc]
            self.degree[v] -= 1
            self.heavy[v] -= is_heavy
            if 0 < self.degree[v] <= self.room[v] or (is_heavy and not self.heavy[v]):
                self.revisit(v)
        if not self.room[vertex]:
            for arc in range(self.offsets[vertex], self.offsets[vertex + 1]):
                self.degree[self.targets[arc]] -= 1
                if self.degree[self.targets[arc]] == 1:
                    self.revisit(self.targets[arc])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def revisit(self, node: cython.int) -> cython.void:
        """Queue ``node``, which happens at most four times in all."""
        self.stack[self.height] = node
        self.height += 1


def spread(
    edges: cython.const[cython.int][:, ::1],
    component: cython.const[cython.int][::1],
    reach: cython.const[cython.int][::1],
    claim: cython.int[:, ::1],
) -> None:
    """Trade claims, given as edges, for ones that make longer paths. The weight stays the same.

    Components pair off by their best edges, since two of them lose least when they hold only each
    other. The rest move to unclaimed vertices with more reach.
    """
    load: cython.int[::1] = filled(component.shape[0], 0)
    paired: cython.int[::1] = filled(claim.shape[0], 0)
    with cython.nogil:
        for one in range(claim.shape[0]):
            if claim[one, 1] >= 0:
                load[claim[one, 1]] += 1
        for least in range(8, 5, -1):
            for edge in range(edges.shape[0]):
                poll(edge)
                u, v = edges[edge, 0], edges[edge, 1]
                one, other = component[u], component[v]
                if reach[u] + reach[v] < least or paired[one] or paired[other]:
                    continue
                if claim[one, 1] < 0 or claim[other, 1] < 0:
                    continue
                if load[v] - (claim[one, 1] == v) < 2 and load[u] - (claim[other, 1] == u) < 2:
                    load[claim[one, 1]] -= 1
                    load[claim[other, 1]] -= 1
                    claim[one, 0] = claim[other, 1] = u
                    claim[one, 1] = claim[other, 0] = v
                    load[u] += 1
                    load[v] += 1
                    paired[one] = paired[other] = True
        for edge in range(edges.shape[0]):
            poll(edge)
            u, v = edges[edge, 0], edges[edge, 1]
            one = component[u]
            if paired[one] or claim[one, 1] < 0 or load[v]:
                continue
            if (
                reach[u] + reach[v] + load[claim[one, 1]]
                > reach[claim[one, 0]] + reach[claim[one, 1]] + 1
            ):
                load[claim[one, 1]] -= 1
                claim[one, 0], claim[one, 1] = u, v
                load[v] += 1


def kept_claims(parent: cython.const[cython.int][::1]) -> Mask:
    """Which components keep their claim, when each claims a vertex of its ``parent``, or -1.

    From the leaves up, a component keeps its claim unless a kept one already rescues it. What is
    left is cycles, which are walked in the same way from any start. Only that start can end up
    with its own edge and another's, and then it has no third.
    """
    order: cython.int = parent.shape[0]
    children: cython.int[::1] = filled(order, 0)  # those not yet seen; -1 once a node is seen
    rescued: cython.int[::1] = filled(order, 0)
    result = filled(order, 0)
    keep: cython.int[::1] = result
    with cython.nogil:
        for node in range(order):
            if parent[node] >= 0:
                children[parent[node]] += 1
        for allowed in range(2):  # first the trees, then the cycles
            for start in range(order):
                poll(start)
                node = start
                while 0 <= children[node] <= allowed and parent[node] >= 0:
                    children[node] = -1
                    keep[node] = not rescued[node]
                    rescued[parent[node]] |= keep[node]
                    node = parent[node]
                    children[node] -= 1
    return result > 0
