# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: maximum matching by Edmonds' blossoms, with Gabow's labels and a Karp-Sipser start."""

import cython
import numpy as np
from cython.cimports.mpc5.core._poll import poll
from cython.cimports.mpc5.core._prefetch import prefetch

from mpc5.core.arrays import Ints, filled, records

UNREACHED = cython.declare(cython.int, 0)
EVEN = cython.declare(cython.int, 1)
ODD = cython.declare(cython.int, 2)

Node = cython.struct(
    parity=cython.int,
    root=cython.int,  # of the alternating tree that holds the vertex
    mate=cython.int,
    base=cython.int,  # the union-find parent among blossoms
    # How an even vertex became so. With `far` < 0, the tree grew to its mate from the even vertex
    # `near`. Otherwise the edge {near, far} closed a blossom round it.
    near=cython.int,
    far=cython.int,
    following=cython.int,  # the next vertex in its tree's list of members
    visit=cython.int,  # the last search for a common base that came by
)


def maximize(offsets: Ints, targets: Ints, mate: Ints) -> None:
    """Grow the matching ``mate`` to a maximum one, in place."""
    KarpSipser(offsets, targets, mate).run()
    Forest(offsets, targets, mate).run()


@cython.final
@cython.cclass
class KarpSipser:
    """A greedy start. Matching a vertex that has one neighbour left is never a mistake."""

    offsets: cython.const[cython.int][::1]
    targets: cython.const[cython.int][::1]
    mate: cython.int[::1]
    degree: cython.int[::1]  # the unmatched neighbours of an unmatched vertex, else at most 0
    pendants: cython.int[::1]  # a queue of the vertices that have come down to one
    queued: cython.int

    def __init__(self, offsets: Ints, targets: Ints, mate: Ints) -> None:
        self.offsets, self.targets, self.mate = offsets, targets, mate
        self.degree = np.diff(offsets) * (mate < 0)
        self.pendants = filled(len(mate))

    def run(self) -> None:
        """Make the matching maximal."""
        head = 0
        with cython.nogil:
            for v in range(self.mate.shape[0]):
                self.note_if_pendant(v)
            for v in range(self.mate.shape[0]):
                poll(v)
                if self.mate[v] >= 0:
                    self.withdraw(v)
            for v in range(self.mate.shape[0]):
                poll(v)
                while head < self.queued:
                    poll(head)
                    if head + 8 < self.queued:
                        prefetch(cython.address(self.offsets[self.pendants[head + 8]]))
                        prefetch(
                            cython.address(self.targets[self.offsets[self.pendants[head + 4]]])
                        )
                    self.match(self.pendants[head])
                    head += 1
                self.match(v)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def match(self, v: cython.int) -> cython.void:
        """Match ``v``, if it still can be, to the neighbour with the fewest other choices."""
        if self.degree[v] <= 0:
            return
        best: cython.int = -1
        for arc in range(self.offsets[v], self.offsets[v + 1]):
            w = self.targets[arc]
            if self.degree[w] > 0 and (best < 0 or self.degree[w] < self.degree[best]):
                best = w
        self.mate[v], self.mate[best] = best, v
        self.degree[v] = self.degree[best] = 0
        self.withdraw(v)
        self.withdraw(best)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def withdraw(self, v: cython.int) -> cython.void:
        for arc in range(self.offsets[v], self.offsets[v + 1]):
            self.degree[self.targets[arc]] -= 1
            self.note_if_pendant(self.targets[arc])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_if_pendant(self, v: cython.int) -> cython.void:
        if self.degree[v] == 1:
            self.pendants[self.queued] = v
            self.queued += 1


@cython.final
@cython.cclass
class Forest:
    """Alternating trees, grown breadth-first from all unmatched vertices at once.

    Two trees that meet give an augmenting path, and are spent. When nothing can grow, the spent
    trees are cleared and the others grow into the space. So a tree is never built twice, and one
    that leads nowhere costs nothing in later rounds.
    """

    offsets: cython.const[cython.int][::1]
    targets: cython.const[cython.int][::1]
    mate: cython.int[::1]
    node: Node[::1]
    queue: cython.int[::1]  # the even vertices of this round, in the order of scanning
    queued: cython.int
    spent: cython.int[::1]  # the roots that were matched in this round
    spent_count: cython.int
    is_spent: cython.int[::1]
    stack: cython.int[::1]
    visits: cython.int

    def __init__(self, offsets: Ints, targets: Ints, mate: Ints) -> None:
        order = len(mate)
        self.offsets, self.targets, self.mate = offsets, targets, mate
        self.node = records(order, cython.sizeof(Node))
        self.queue, self.spent, self.is_spent = filled(order), filled(order), filled(order, 0)
        self.stack = filled(2 * order + 2)

    def run(self) -> None:
        """Augment until a round finds no path, which proves the matching maximum."""
        steps: cython.longlong = 0
        with cython.nogil:
            self.plant()
            while self.queued:
                head = 0
                while head < self.queued:
                    poll(steps)
                    if head + 12 < self.queued:
                        self.look_ahead(head)
                    self.scan(self.queue[head])
                    head += 1
                    steps += 1
                self.queued = 0
                self.regrow()
            for v in range(self.mate.shape[0]):
                self.mate[v] = self.node[v].mate

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def plant(self) -> cython.int:
        for v in range(self.mate.shape[0]):
            poll(v)
            self.node[v].mate = self.mate[v]
            if self.mate[v] < 0:
                self.node[v].root = self.node[v].base = v
                self.node[v].following = -1
                self.make_even(v, -1, -1)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def make_even(self, v: cython.int, near: cython.int, far: cython.int) -> cython.void:
        self.node[v].parity = EVEN
        self.node[v].near, self.node[v].far = near, far
        self.queue[self.queued] = v
        self.queued += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def look_ahead(self, head: cython.int) -> cython.void:
        """Fetch, in three stages, what the next scans will read."""
        prefetch(cython.address(self.offsets[self.queue[head + 12]]))
        prefetch(cython.address(self.node[self.queue[head + 12]]))
        v = self.queue[head + 8]
        if self.offsets[v] < self.offsets[v + 1]:
            prefetch(cython.address(self.targets[self.offsets[v]]))
        v = self.queue[head + 4]
        for arc in range(self.offsets[v], min(self.offsets[v + 1], self.offsets[v] + 8)):
            prefetch(cython.address(self.node[self.targets[arc]]))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def scan(self, u: cython.int) -> cython.void:
        """Follow each edge of the even vertex ``u``."""
        root = self.node[u].root
        if self.is_spent[root]:
            return
        for arc in range(self.offsets[u], self.offsets[u + 1]):
            v = self.targets[arc]
            if self.node[v].parity == UNREACHED:
                self.grow(u, v)
            elif self.node[v].parity == EVEN:
                if self.node[v].root == root:
                    self.shrink(u, v)
                elif not self.is_spent[self.node[v].root]:
                    self.rematch(u, v)
                    self.rematch(v, u)
                    return

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def grow(self, u: cython.int, v: cython.int) -> cython.void:
        """Hang ``v`` and its mate below the even vertex ``u``."""
        root, w = self.node[u].root, self.node[v].mate
        self.node[v].parity = ODD
        self.node[v].root = self.node[w].root = root
        self.node[v].base, self.node[w].base = v, w
        self.node[w].following = self.node[root].following
        self.node[v].following = w
        self.node[root].following = v
        self.make_even(w, u, -1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def base_of(self, v: cython.int) -> cython.int:
        while self.node[v].base != v:
            self.node[v].base = self.node[self.node[v].base].base
            v = self.node[v].base
        return v

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def shrink(self, u: cython.int, v: cython.int) -> cython.void:
        """Make a blossom of the odd cycle that the edge {u, v} closes."""
        one, other = self.base_of(u), self.base_of(v)
        if one == other:
            return
        # Climb from both sides in turn, so that the cost is that of the cycle and not of the tree.
        self.visits += 1
        while one < 0 or self.node[one].visit != self.visits:
            if one >= 0:
                self.node[one].visit = self.visits
                one = self.base_of(self.node[one].near) if self.node[one].mate >= 0 else -1
            one, other = other, one
        self.absorb(u, v, one)
        self.absorb(v, u, one)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def absorb(self, near: cython.int, far: cython.int, base: cython.int) -> cython.void:
        """Merge the tree path from ``near`` up to ``base`` into the blossom of ``base``."""
        even = self.base_of(near)
        while even != base:
            odd = self.node[even].mate
            self.make_even(odd, near, far)
            self.node[even].base = self.node[odd].base = base
            even = self.base_of(self.node[even].near)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def rematch(self, v: cython.int, w: cython.int) -> cython.void:
        """Match ``v`` to ``w``, flip the alternating path up to the root, and spend the tree."""
        self.is_spent[self.node[v].root] = True
        self.spent[self.spent_count] = self.node[v].root
        self.spent_count += 1
        depth = 0
        while True:
            former = self.node[v].mate
            self.node[v].mate = w
            if former >= 0 and self.node[former].mate == v:
                near, far = self.node[v].near, self.node[v].far
                if far < 0:
                    self.node[former].mate = near
                    v, w = near, former
                else:
                    self.stack[depth], self.stack[depth + 1] = far, near
                    depth += 2
                    v, w = near, far
            elif depth:
                depth -= 2
                v, w = self.stack[depth], self.stack[depth + 1]
            else:
                return

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def regrow(self) -> cython.int:
        """Clear the spent trees, and let the trees beside them take their vertices."""
        cleared = 0
        for index in range(self.spent_count):
            v = self.spent[index]
            while v >= 0:
                poll(cleared)
                self.node[v].parity = UNREACHED
                self.stack[cleared] = v
                cleared += 1
                v = self.node[v].following
        self.spent_count = 0
        # Find all the even neighbours first. Growing at once would let one tree take everything.
        for index in range(cleared):
            poll(index)
            v = self.stack[index]
            self.node[v].near = -1
            for arc in range(self.offsets[v], self.offsets[v + 1]):
                if self.node[self.targets[arc]].parity == EVEN:
                    self.node[v].near = self.targets[arc]
                    break
        for index in range(cleared):
            poll(index)
            v = self.stack[index]
            if self.node[v].parity == UNREACHED and self.node[v].near >= 0:
                self.grow(self.node[v].near, v)
        return 0
