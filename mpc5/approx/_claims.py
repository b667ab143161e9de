# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: the linear-time parts of solving Step 2.2 by claims."""

import cython
import numpy as np
from cython.cimports.mpc5.core._poll import poll

from mpc5.approx.values.rescue import RescueProblem
from mpc5.core.arrays import Ints, Mask, filled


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
    steps: cython.longlong

    def __init__(
        self, offsets: Ints, targets: Ints, weights: Ints, claim: Ints, room: Ints
    ) -> None:
        self.offsets, self.targets, self.weights = offsets, targets, weights
        self.claim, self.room = claim, room
        self.degree = offsets[1:] - offsets[: len(room)]
        self.heavy = filled(len(room), 0)
        self.stack = filled(4 * len(room))

    def run(self) -> None:
        """Grant claims until no more are forced."""
        with cython.nogil:
            for component in range(self.weights.shape[0]):
                poll(component)
                for arc in range(self.offsets[component], self.offsets[component + 1]):
                    self.heavy[self.targets[arc]] += self.weights[component] == 2
            for node in range(self.room.shape[0] - 1, -1, -1):
                self.revisit(node)
                self.drain()

    def guess(self) -> None:
        """Go on greedily: grant any one claim, then those that it forces, until none is left."""
        with cython.nogil:
            for component in range(self.weights.shape[0]):
                poll(component)
                for arc in range(self.offsets[component], self.offsets[component + 1]):
                    self.grant(component, self.targets[arc])
                self.drain()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def drain(self) -> cython.int:
        while self.height:
            self.steps += 1
            poll(self.steps)
            self.height -= 1
            self.visit(self.stack[self.height])
        return 0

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


@cython.final
@cython.cclass
class Spreading:
    """Trades claims, held as edges, for ones that make longer paths. The weight stays the same.

    This only breaks ties, which the paper leaves open. Two bi-stars that share a vertex of a
    component with a third claim may be critical satellites, and are left to Operations 1 to 3.
    """

    edges: cython.const[cython.int][:, ::1]
    component: cython.const[cython.int][::1]
    reach: cython.const[cython.int][::1]
    claim: cython.int[:, ::1]
    load: cython.int[::1]  # the claims on each vertex
    movable: cython.uchar[::1]

    def __init__(self, problem: RescueProblem, claim: Ints) -> None:
        self.edges, self.component, self.reach = problem.edges, problem.component, problem.reach
        self.claim = claim
        order, claims = len(problem.component), claim[:, 1] >= 0
        claimed = claim[claims, 1]
        homes = problem.component[claimed]
        self.load = np.bincount(claimed, minlength=order).astype(np.int32)
        bistars = np.bincount(claimed[problem.weights[claims] == 2], minlength=order)
        claims[claims] = (bistars[claimed] < 2) | (np.bincount(homes)[homes] < 3)
        self.movable = claims.view(np.uint8)

    def run(self) -> None:
        """Pair components off by their best edges, then move the rest to unclaimed vertices."""
        with cython.nogil:
            for least in range(8, 5, -1):
                for edge in range(self.edges.shape[0]):
                    poll(edge)
                    u, v = self.edges[edge, 0], self.edges[edge, 1]
                    if self.reach[u] + self.reach[v] >= least and self.can(u, v) and self.can(v, u):
                        self.move(u, v)
                        self.move(v, u)
                        self.movable[self.component[u]] = self.movable[self.component[v]] = False
            for edge in range(self.edges.shape[0]):
                poll(edge)
                u, v = self.edges[edge, 0], self.edges[edge, 1]
                if self.can(u, v) and not self.load[v]:
                    a, b = self.claim[self.component[u], 0], self.claim[self.component[u], 1]
                    gain = self.reach[u] + self.reach[v] - self.reach[a] - self.reach[b]
                    if gain + self.load[b] > 1:  # a tie is worth it if it parts two claims
                        self.move(u, v)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def can(self, u: cython.int, v: cython.int) -> cython.bint:
        """Whether the component of ``u`` may claim ``v``."""
        one = self.component[u]
        return self.movable[one] and (self.load[v] < 2 or self.claim[one, 1] == v)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def move(self, u: cython.int, v: cython.int) -> cython.void:
        one = self.component[u]
        self.load[self.claim[one, 1]] -= 1
        self.load[v] += 1
        self.claim[one, 0], self.claim[one, 1] = u, v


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
