# mypy: disable-error-code="attr-defined, index, no-any-return, untyped-decorator, valid-type"
"""Kernel: the best cover of a small connected component, by dynamic programming over subsets."""

import cython
import numpy as np

from mpc5.core.arrays import Ints, Longs
from mpc5.core.problem import Problem

LARGEST = 14
"""The most vertices of a component: a few milliseconds of work at worst."""


@cython.final
@cython.cclass
class Subsets:
    """Writes optimal covers into ``links``, for components whose vertices are consecutive."""

    offsets: cython.const[cython.int][::1]
    targets: cython.const[cython.int][::1]
    link: cython.int[:, ::1]
    neighbours: cython.int[::1]
    units: cython.const[cython.longlong][::1]
    least: cython.int
    width: cython.int
    tight: cython.bint
    # ends[s, j] has a bit for each v such that the set s splits into complete paths and one more,
    # which ends at v and has j + 1 vertices. If the maximum does not matter, the last j stands for
    # that many or more.
    ends: cython.ushort[:, ::1]
    complete: cython.uchar[::1]  # by set: an order at which that last path is complete too, or 0

    def __init__(
        self, offsets: Ints, targets: Ints, units: Longs, problem: Problem, links: Ints
    ) -> None:
        self.offsets, self.targets, self.units, self.link = offsets, targets, units, links
        self.least, self.tight = problem.min_order, problem.is_tight
        self.width = min(problem.longest_piece if self.tight else self.least, LARGEST)
        largest = min(len(units), LARGEST)
        self.neighbours = np.zeros(largest, np.int32)
        self.ends = np.zeros((1 << largest, self.width), np.uint16)
        self.complete = np.zeros(1 << largest, np.uint8)

    def solve(self, first: cython.int, order: cython.int) -> None:
        """Cover the component of the ``order`` vertices from ``first`` on."""
        with cython.nogil:
            for v in range(order):
                self.neighbours[v] = 0
                for arc in range(self.offsets[first + v], self.offsets[first + v + 1]):
                    self.neighbours[v] |= 1 << (self.targets[arc] - first)
            self.trace(first, self.tabulate(first, order))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def tabulate(self, first: cython.int, order: cython.int) -> cython.int:
        """Fill the table, and return a heaviest set that splits into complete paths."""
        best: cython.int = 0
        most: cython.longlong = 0
        last = self.width - 1
        for subset in range(1, 1 << order):
            weight: cython.longlong = 0
            for j in range(self.width):
                self.ends[subset, j] = 0
            for v in range(order):
                if subset >> v & 1:
                    weight += self.units[first + v]
                    rest = subset ^ 1 << v
                    self.ends[subset, 0] |= (rest == 0 or self.complete[rest] != 0) << v
                    for j in range(last if self.tight else last + 1):
                        reached: cython.int = self.ends[rest, j] & self.neighbours[v] != 0
                        self.ends[subset, min(j + 1, last)] |= reached << v
            self.complete[subset] = 0
            for j in range(self.least - 1, self.width):
                if self.ends[subset, j]:
                    self.complete[subset] = j + 1
            if self.complete[subset] and weight > most:
                best, most = subset, weight
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def trace(self, first: cython.int, subset: cython.int) -> cython.void:
        """Take the paths of ``subset`` apart from the last vertex back, and link their vertices."""
        j, later = self.complete[subset] - 1, -1
        while subset:
            choices: cython.int = self.ends[subset, j]
            if later >= 0:
                choices &= self.neighbours[later]
            v = 0
            while not choices >> v & 1:
                v += 1
            if later >= 0:
                self.link[first + v, 0] = first + later
                self.link[first + later, 1 if self.link[first + later, 0] >= 0 else 0] = first + v
            subset ^= 1 << v
            if j == 0:
                j, later = self.complete[subset] - 1, -1
            else:
                if self.ends[subset, j - 1] & self.neighbours[v]:
                    j -= 1
                later = v
