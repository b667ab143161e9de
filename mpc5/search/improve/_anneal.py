# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: simulated annealing over the subgraphs of maximum degree two.

A piece of the subgraph is a path, or a cycle of five or more vertices. A path of fewer than five
loses its vertices, and the energy is the total loss. Since cycles are allowed, no move has to
look more than four steps along a piece.
"""

import cython
import numpy as np
from cython.cimports.libc.math import exp
from cython.cimports.mpc5.core._poll import poll
from cython.cimports.mpc5.core._random import below, draw

from mpc5.core.arrays import Ints, filled

COLD = cython.declare(cython.double, 0.1)

Node = cython.struct(
    link=cython.int[2],  # the neighbours in the subgraph; a lone one comes first
    # The order of the part that the vertex would be left in if the other link were cut, up to 5.
    part=cython.int[2],
    stamp=cython.int,  # the last window that held it
)
_NODE = np.dtype([("link", "i4", 2), ("part", "i4", 2), ("stamp", "i4")])


@cython.final
@cython.cclass
class Annealer:
    """The subgraph, improved one window at a time, so that the work stays in the cache."""

    offsets: cython.const[cython.int][::1]
    targets: cython.const[cython.int][::1]
    node: Node[::1]
    state: cython.ulonglong
    window: cython.int[::1]
    saved: cython.int[:, ::1]  # the links of the window's vertices in the best state seen
    size: cython.int
    stamp: cython.int
    change: cython.int  # in the energy, since that state
    work: cython.longlong
    loss: cython.int[11]  # by the order of a piece
    threshold: cython.uint[9]  # by the rise in energy: its chance of being accepted, out of 2^32

    def __init__(self, offsets: Ints, targets: Ints, links: Ints, seed: int) -> None:
        """Start from the subgraph ``links``, which has no short cycle."""
        order = len(links)
        self.offsets, self.targets, self.state = offsets, targets, seed
        nodes = np.zeros(order, _NODE)
        nodes["link"], nodes["part"] = -1, 1
        self.node, self.window, self.saved = nodes, filled(order), filled((order, 2))
        self.loss = [0, 1, 2, 3, 4, 0, 0, 0, 0, 0, 0]
        self.threshold[0] = 0xFFFFFFFF
        link: cython.const[cython.int][:, ::1] = links
        with cython.nogil:
            for v in range(link.shape[0]):
                poll(v)
                for side in range(2):
                    if link[v, side] > v:
                        self.join(v, link[v, side])

    def links(self) -> Ints:
        """The subgraph, in the form in which it was given."""
        return self.node.base["link"].copy()

    def run(
        self, size: cython.int, sweeps: cython.int, hot: cython.double, work: cython.longlong
    ) -> int:
        """Anneal windows of ``size`` vertices for about ``work`` steps, and return the steps taken.

        Each window is heated to ``hot`` and cooled over ``sweeps``. It ends no worse than it began.
        """
        self.work = 0
        with cython.nogil:
            while self.work < work and self.gather(size):
                for sweep in range(sweeps):
                    self.set_temperature(hot + (COLD - hot) * sweep / sweeps)
                    for index in range(self.size):
                        if self.node[self.window[index]].link[1] < 0:
                            self.propose(self.window[index])
                    self.work += self.size // 8 + 4
                    if self.change < 0:
                        self.save()
                if self.change > 0:
                    self.restore()
        return max(self.work, work)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def gather(self, size: cython.int) -> cython.bint:
        """Choose the next window, breadth-first from an uncovered vertex, if there is one."""
        order: cython.int = self.node.shape[0]
        v = below(draw(cython.address(self.state)), order)
        for _ in range(order):
            self.work += v % 8 == 0
            v = v + 1 if v + 1 < order else 0
            if (
                self.node[v].part[0] + self.node[v].part[1] < 6
                and self.offsets[v] < self.offsets[v + 1]
            ):
                break
        else:
            return False
        self.stamp += 1
        self.size = 0
        self.include(v)
        head = 0
        while head < self.size < size:
            v = self.window[head]
            start, degree = self.offsets[v], self.offsets[v + 1] - self.offsets[v]
            shift = below(draw(cython.address(self.state)), degree)
            for arc in range(min(degree, size - self.size)):
                self.include(self.targets[start + (arc + shift) % degree])
            self.work += degree
            head += 1
        self.save()
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def include(self, v: cython.int) -> cython.void:
        """Add ``v`` to the window, with what lies within four steps along its piece."""
        if self.node[v].stamp == self.stamp:
            return
        self.node[v].stamp, self.window[self.size] = self.stamp, v
        self.size += 1
        for side in range(2):
            source, w = v, self.node[v].link[side]
            for _ in range(4):
                if w < 0 or self.node[w].stamp == self.stamp:
                    break
                self.node[w].stamp, self.window[self.size] = self.stamp, w
                self.size += 1
                source, w = w, self.onward(w, source)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def save(self) -> cython.void:
        self.change = 0
        for index in range(self.size):
            for side in range(2):
                self.saved[index, side] = self.node[self.window[index]].link[side]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def restore(self) -> cython.void:
        """Put back the saved links inside the window. Those that leave it never change."""
        for index in range(self.size):
            v = self.window[index]
            for side in range(1, -1, -1):
                w = self.node[v].link[side]
                if w >= 0 and self.node[w].stamp == self.stamp:
                    self.cut(v, w)
        for index in range(self.size):
            for side in range(2):
                v, w = self.window[index], self.saved[index, side]
                if w > v and self.node[w].stamp == self.stamp:
                    self.join(v, w)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def set_temperature(self, temperature: cython.double) -> cython.void:
        factor = exp(-1 / temperature)
        for rise in range(1, 9):
            self.threshold[rise] = cython.cast(cython.uint, self.threshold[rise - 1] * factor)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propose(self, u: cython.int) -> cython.void:
        """Toggle an edge from the end ``u`` to a random neighbour, which may shed a link for it."""
        self.work += 1
        bits = draw(cython.address(self.state))
        v = self.targets[self.offsets[u] + below(bits, self.offsets[u + 1] - self.offsets[u])]
        there = cython.address(self.node[v])
        if there.stamp != self.stamp:
            return
        chance: cython.uint = bits >> 32
        own = self.node[u].part[0]
        if self.node[u].link[0] == v:
            rise = 1 + self.loss[self.beyond(v, u)] - self.loss[own]
            if chance <= self.threshold[max(rise, 0)]:
                self.cut(u, v)
                self.change += rise
        elif there.link[1] < 0:
            if own >= 5 or self.tip(v, -1) != u:
                self.change += (
                    self.loss[own + there.part[0]] - self.loss[own] - self.loss[there.part[0]]
                )
                self.join(u, v)
        else:
            side = bits & 1
            w, kept = there.link[side], there.part[1 - side]
            shed = self.beyond(w, v)
            rise = self.loss[own + kept] + self.loss[shed] - self.loss[own] - self.loss[kept + shed]
            if shed < 5 and own == min(kept + shed, 5) and self.tip(w, v) == u:
                rise = 0  # the part that is shed comes back by its other end
            if chance > self.threshold[max(rise, 0)] or self.node[w].stamp != self.stamp:
                return
            if kept >= 5 or self.tip(v, w) != u:
                self.cut(v, w)
                self.join(u, v)
                self.change += rise

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def onward(self, v: cython.int, source: cython.int) -> cython.int:
        return self.node[v].link[self.node[v].link[0] == source]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def beyond(self, v: cython.int, source: cython.int) -> cython.int:
        """The order of the part that ``v`` would be left in if its link to ``source`` were cut."""
        return self.node[v].part[self.node[v].link[0] == source]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def tip(self, v: cython.int, source: cython.int) -> cython.int:
        """The end of a short part, going from ``v`` away from ``source``."""
        for _ in range(4):
            w = self.onward(v, source)
            if w < 0:
                break
            source, v = v, w
        return v

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cut(self, u: cython.int, v: cython.int) -> cython.void:
        self.drop(u, v)
        self.drop(v, u)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def drop(self, v: cython.int, former: cython.int) -> cython.void:
        here = cython.address(self.node[v])
        if here.link[0] == former:
            here.link[0], here.part[0] = here.link[1], here.part[1]
        here.link[1], here.part[1] = -1, 1
        self.announce(here.link[0], v, 2)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def join(self, u: cython.int, v: cython.int) -> cython.void:
        self.work += 4
        at_u, at_v = self.node[u].part[0], self.node[v].part[0]
        self.node[u].link[self.node[u].link[0] >= 0] = v
        self.node[v].link[self.node[v].link[0] >= 0] = u
        self.announce(u, v, min(at_v + 1, 5))
        self.announce(v, u, min(at_u + 1, 5))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def announce(self, v: cython.int, source: cython.int, part: cython.int) -> cython.void:
        """Tell ``v``, and those behind it, the order of the part on the side of ``source``."""
        while v >= 0:
            side: cython.int = self.node[v].link[1] == source
            if self.node[v].part[side] == part:
                return
            self.node[v].part[side] = part
            source, v, part = v, self.node[v].link[1 - side], min(part + 1, 5)
