# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: the best cover of a spanning forest, by dynamic programming from the leaves up."""

import cython
import numpy as np
from cython.cimports.mpc5.core._poll import poll
from cython.cimports.mpc5.core._random import below, draw

from mpc5.core.arrays import Ints, filled

UNIT = cython.declare(cython.int, 1 << 16)  # the worth of a covered vertex
IMPOSSIBLE = cython.declare(cython.int, -(1 << 29))

# Gains are counted from the best covers of the subtrees below the vertex, each taken alone.
Node = cython.struct(
    arm=cython.int[5],  # the gain of an open path that hangs below it, by its least order
    child=cython.int[5],  # where that path starts, or -1
    closed=cython.int,  # the gain of the best two arms that make a long enough path through it
    left=cython.int,  # where those arms start
    right=cython.int,
    need=cython.int,  # the least order of the left one
    degree=cython.int,  # its neighbours that are still to be folded, or -1 once it is folded
    parent=cython.int,  # the exclusive-or of those neighbours, so in the end its parent
)
_NODE = np.dtype([("arm", "i4", 5), ("child", "i4", 5), *[("", "i4")] * 6])


@cython.final
@cython.cclass
class Forest:
    """Replaces the subgraph ``links``, in place, by the best cover of a forest that contains it."""

    edges: cython.int[:, ::1]
    link: cython.int[:, ::1]
    node: Node[::1]
    leader: cython.int[::1]  # union-find
    order: cython.int[::1]  # children before their parents
    demand: cython.int[::1]  # the least order of the arm that a vertex must head, or 0
    state: cython.ulonglong
    noise: cython.int

    def __init__(self, edges: Ints, links: Ints, seed: int, noise: float) -> None:
        """``noise`` varies the worth of vertices and edges by up to that much, to break ties."""
        order = len(links)
        self.edges, self.link, self.state, self.noise = edges, links, seed, int(noise * UNIT)
        self.node = np.zeros(order, _NODE)
        self.leader, self.order, self.demand = filled(order), filled(order), filled(order)

    def run(self) -> None:
        """Draw one forest and solve it. On a forest, with no noise, that gives an optimum."""
        with cython.nogil:
            self.span()
            self.fold()
            self.unfold()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def span(self) -> cython.int:
        """Take the links, then the other edges in random order, as far as they close no cycle."""
        for v in range(self.node.shape[0]):
            poll(v)
            here = cython.address(self.node[v])
            self.leader[v] = v
            here.degree = here.parent = here.arm[0] = 0
            here.child[0] = -1
            here.closed = here.arm[1] = here.arm[2] = here.arm[3] = here.arm[4] = IMPOSSIBLE
        for v in range(self.node.shape[0]):
            poll(v)
            for side in range(2):
                if self.link[v, side] > v:
                    self.add(v, self.link[v, side])
        size: cython.int = self.edges.shape[0]
        for edge in range(size):
            poll(edge)
            other = edge + self.random(size - edge)
            for end in range(2):
                self.edges[edge, end], self.edges[other, end] = (
                    self.edges[other, end],
                    self.edges[edge, end],
                )
            self.add(self.edges[edge, 0], self.edges[edge, 1])
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def add(self, u: cython.int, v: cython.int) -> cython.void:
        one, other = self.find(u), self.find(v)
        if one != other:
            self.leader[max(one, other)] = min(one, other)
            self.node[u].degree += 1
            self.node[v].degree += 1
            self.node[u].parent ^= v
            self.node[v].parent ^= u

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find(self, v: cython.int) -> cython.int:
        while self.leader[v] != v:
            self.leader[v] = self.leader[self.leader[v]]
            v = self.leader[v]
        return v

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def fold(self) -> cython.int:
        """Fold each leaf into its parent, until only roots are left."""
        size = 0
        for start in range(self.node.shape[0] - 1, -1, -1):
            poll(start)
            v = start
            while v >= start and 0 <= self.node[v].degree <= 1:
                here = cython.address(self.node[v])
                self.order[size] = v
                size += 1
                self.demand[v] = 0
                self.link[v, 0] = self.link[v, 1] = -1
                worth = UNIT + self.random(self.noise)
                here.closed = max(0, here.closed + worth)
                if here.degree:
                    self.offer(v, worth + self.random(self.noise) - self.noise // 2 - here.closed)
                v, here.degree = here.parent if here.degree else -1, -1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def offer(self, v: cython.int, worth: cython.int) -> cython.void:
        """Offer the arms that ``v`` can head to its parent."""
        here = cython.address(self.node[v])
        above = cython.address(self.node[here.parent])
        above.degree -= 1
        above.parent ^= v
        for need in range(1, 5):
            gain = worth + here.arm[need - 1] + above.arm[4 - need]
            if gain > above.closed:
                above.closed, above.need = gain, need
                above.left, above.right = v, above.child[4 - need]
        for need in range(5):
            gain = worth + here.arm[max(need - 1, 0)]
            if gain > above.arm[need]:
                above.arm[need], above.child[need] = gain, v

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def unfold(self) -> cython.int:
        """Read the best choices off, from the roots down."""
        for index in range(self.node.shape[0] - 1, -1, -1):
            poll(index)
            v = self.order[index]
            here = cython.address(self.node[v])
            if self.demand[v]:
                self.hang(v, here.child[self.demand[v] - 1], self.demand[v] - 1)
            elif here.closed > 0:
                self.hang(v, here.left, here.need)
                self.hang(v, here.right, 4 - here.need)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def hang(self, v: cython.int, child: cython.int, need: cython.int) -> cython.void:
        if child >= 0:
            self.demand[child] = max(need, 1)
            self.link[child, 0] = v
            self.link[v, 1 if self.link[v, 0] >= 0 else 0] = child

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def random(self, stop: cython.int) -> cython.int:
        return below(draw(cython.address(self.state)), stop)
