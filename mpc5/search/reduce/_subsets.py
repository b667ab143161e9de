# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: the best cover of a small connected component, by dynamic programming over subsets."""

import cython
import numpy as np

from mpc5.core.arrays import Ints

LARGEST = 14
"""The most vertices of a component: about half a millisecond of work at worst."""


@cython.final
@cython.cclass
class Subsets:
    """Writes optimal covers into ``links``, for components whose vertices are consecutive."""

    offsets: cython.const[cython.int][::1]
    targets: cython.const[cython.int][::1]
    link: cython.int[:, ::1]
    neighbours: cython.int[::1]
    # ends[s, k] has a bit for each v such that the set s splits into complete paths and one more,
    # which ends at v and has k + 1 vertices, or for k = 4 at least that many.
    ends: cython.ushort[:, ::1]

    def __init__(self, offsets: Ints, targets: Ints, links: Ints) -> None:
        self.offsets, self.targets, self.link = offsets, targets, links
        self.neighbours = np.zeros(LARGEST, np.int32)
        self.ends = np.zeros((1 << LARGEST, 5), np.uint16)

    def solve(self, first: cython.int, order: cython.int) -> None:
        """Cover the component of the ``order`` vertices from ``first`` on."""
        with cython.nogil:
            for v in range(order):
                self.neighbours[v] = 0
                for arc in range(self.offsets[first + v], self.offsets[first + v + 1]):
                    self.neighbours[v] |= 1 << (self.targets[arc] - first)
            self.trace(first, self.tabulate(order))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def tabulate(self, order: cython.int) -> cython.int:
        """Fill the table, and return a largest set that splits into complete paths."""
        best, most = 0, 0
        for subset in range(1, 1 << order):
            size = 0
            for k in range(5):
                self.ends[subset, k] = 0
            for v in range(order):
                if subset >> v & 1:
                    size += 1
                    rest = subset ^ 1 << v
                    self.ends[subset, 0] |= (rest == 0 or self.ends[rest, 4] != 0) << v
                    for k in range(5):
                        reached: cython.int = self.ends[rest, k] & self.neighbours[v] != 0
                        self.ends[subset, min(k + 1, 4)] |= reached << v
            if self.ends[subset, 4] and size > most:
                best, most = subset, size
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def trace(self, first: cython.int, subset: cython.int) -> cython.void:
        """Take the paths of ``subset`` apart from the last vertex back, and link their vertices."""
        k, later = 4, -1
        while subset:
            choices: cython.int = self.ends[subset, k]
            if later >= 0:
                choices &= self.neighbours[later]
            v = 0
            while not choices >> v & 1:
                v += 1
            if later >= 0:
                self.link[first + v, 0] = first + later
                self.link[first + later, 1 if self.link[first + later, 0] >= 0 else 0] = first + v
            subset ^= 1 << v
            if k == 0:
                k, later = 4, -1
            else:
                if self.ends[subset, k - 1] & self.neighbours[v]:
                    k -= 1
                later = v
